"""A message names the true cause, and its remedy works as it is printed."""

import ast
import re
import shlex
import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.cli import main
from lsemlib.cli.arguments import build_parser
from lsemlib.cli.data import load

CASES = Path(__file__).parent / "cases"
DAYS = pd.date_range("2001", periods=60, name="date")
FLOWS = pd.DataFrame(np.random.default_rng(0).pareto(3, (60, 3)).round(2) + 1, DAYS, list("abc"))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("gauges").mkdir()


def read(path="in.csv", **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        table = ls.read_table(path, missing="keep", **options)
    return table, " ".join(str(warning.message) for warning in caught)


def with_suffix(suffix, rows=slice(0, 5)):
    cells = FLOWS.astype(str)
    cells.iloc[rows] += suffix
    cells.to_csv("in.csv")


@pytest.mark.parametrize("rows", [slice(0, 5), slice(None)])
@pytest.mark.parametrize("mark", ["*", " #", "E", "(e)"])
def test_a_mark_of_quality_is_taken_off_and_reported(mark, rows):
    with_suffix(mark, rows)
    table, said = read()
    assert np.array_equal(table, FLOWS) and f"['{mark.strip()}'] for marks" in said


@pytest.mark.parametrize("multiplier", ["k", " k", "M", "m", "B", "k*"])
def test_a_multiplier_is_never_taken_off(multiplier):
    with_suffix(multiplier)
    with pytest.raises(ValueError, match="is not a number"):
        read()


def test_stars_are_classes_and_a_unit_is_no_text():
    FLOWS.assign(stars=["3*", "4*"] * 30, idle="0 b/s").to_csv("in.csv")
    assert "'stars' (text); 'idle' (constant)" in read()[1]
    FLOWS.assign(rate=["0 b/s"] * 58 + ["1.5 kb/s", "2 Mb/s"]).to_csv("in.csv")
    with pytest.raises(ValueError, match="mixes units"):
        read()


@pytest.mark.parametrize("form", ["%Y-%m-%d-%H", "%Y/%m/%d/%H", "%Y-%m-%d_%H-%M"])
def test_an_hour_may_be_joined_to_its_date(form):
    hours = pd.date_range("2001", periods=60, freq="h", name="time")
    FLOWS.set_axis(hours).to_csv("in.csv", date_format=form)
    assert read()[0].index.tolist() == hours.tolist()


def test_days_as_columns_lead_to_a_recipe_that_works():
    assert "days of a month" in read(CASES / "month-rows-a.csv")[1]
    manual = (Path(__file__).parents[2] / "chapters/files.md").read_text("utf-8")
    shutil.copy(CASES / "month-rows-a.csv", "months.csv")
    exec(re.search(r"```python\n(months =.*?)```", manual, re.S)[1], names := {"pd": pd})
    expected = pd.read_csv(CASES / "month-rows-a.expected.csv", index_col=0, parse_dates=True)
    assert names["days"].to_dict() == expected.squeeze().to_dict()
    pd.DataFrame(np.random.default_rng(0).random((60, 31)), DAYS, range(1, 32)).to_csv("in.csv")
    assert read()[1] == ""


@pytest.mark.parametrize("elsewhere", [True, False])
@pytest.mark.parametrize("given", [None, [-999, -5], {"c": [-5]}])
def test_the_printed_codes_keep_the_old_ones_and_spare_true_values(given, elsewhere):
    data = FLOWS.assign(level=np.arange(6660.0, 6720)[::-1] ** (1 if elsewhere else 0.5))
    data = data.rename(columns={"a": "wave height"})
    data.iloc[3:6, 0], data.iloc[7, 1], data.iloc[8, 2] = 6666, -999, -5 if given else 1
    data.to_csv("in.csv")
    said = read(**{"missing_codes": given} if given else {})[1]
    argument, flag = re.search(r"pass missing_codes=(.*) \((--missing-codes .*)\)\.", said).groups()
    right = data.mask(data < 0).replace({"wave height": {6666: np.nan}})
    by_function = read(missing_codes=ast.literal_eval(argument))[0]
    with warnings.catch_warnings(action="ignore"):
        by_command = load(build_parser().parse_args(["order", "in.csv", *shlex.split(flag)]), True)
    for table in by_function, by_command:
        np.testing.assert_allclose(table, right)


def test_bad_codes_for_a_column_are_named(capsys):
    FLOWS.to_csv("in.csv")
    with pytest.raises(ValueError, match="'z' in missing_codes is unknown"):
        read(missing_codes={"z": [1]})
    with pytest.raises(TypeError, match=r"Write \[99\]"):
        read(missing_codes={"a": 99})
    assert main(["order", "in.csv", "--missing-codes", "a=1", "2"])
    assert "all as NAME=X" in capsys.readouterr().err


def test_every_choice_of_value_that_is_offered_works():
    with pytest.raises(ValueError, match="Choose with value") as refusal:
        read(CASES / "three-headers-a.csv")
    choices = ast.literal_eval(re.search(r"\[.*\]", str(refusal.value))[0])
    assert "p95" in choices
    assert {read(CASES / "three-headers-a.csv", value=name)[0].shape for name in choices} == {
        (40, 3)
    }


@pytest.mark.parametrize(("column", "lone"), [("revision", "c"), ("lot", "")])
def test_versions_of_a_record_are_no_stations(column, lone):
    for name in FLOWS:
        own = FLOWS[name].rename("flow").to_frame()
        versions = [own.assign(**{column: 2})] + [(own + 1).assign(**{column: 1})] * (name != lone)
        pd.concat(versions).to_csv(f"gauges/{name}.csv")
    with pytest.raises(ValueError, match=rf"'{column}'.*\(--value\)"):
        read("gauges")
    assert np.array_equal(read("gauges", value="2")[0], FLOWS)


def test_offset_readings_are_named_and_can_be_averaged(capsys):
    times = pd.date_range("2001", periods=3600, freq="10min", name="date")
    data = pd.DataFrame(np.random.default_rng(0).pareto(3, (3600, 3)), times, list("abc"))
    data = data.rolling(30, min_periods=1).mean()
    data = data.assign(b=data.b[times.minute == 40], c=data.c[times.minute == 0])
    data.to_csv("in.csv")
    assert main(["graph", "in.csv"])
    assert re.search(r"offset by [24]0 minutes.*resample\('60min'\)", capsys.readouterr().err)
    with warnings.catch_warnings(action="ignore"):
        assert len(ls.lead_order(data.resample("60min").mean()).order) == 3


@pytest.mark.parametrize("asked", ["M\u00fchle", "Mu\u0308hle"])
def test_a_macs_file_name_is_the_name_that_one_types(asked):
    for name, column in zip(["Mu\u0308hle", "b", "c"], FLOWS, strict=True):
        FLOWS[column].to_csv(f"gauges/{name}.csv")
    assert list(read("gauges", columns=[asked, "b"])[0]) == ["M\u00fchle", "b"]
    Path("edges.csv").write_text(f"cause,effect\n{asked},b\n", "utf-8")
    assert main(["order", "gauges", "--network", "edges.csv"]) == 0
