"""A program written against a release keeps working."""

import base64
import inspect
import json
import pickle
import pkgutil
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.cli import main

FOLDER = Path(__file__).parent / "reference"
API = json.loads((FOLDER / "released-api.json").read_text())
ROOT = FOLDER.parents[1]
MODULES = json.loads((FOLDER / "released-modules.json").read_text())


@pytest.mark.parametrize(("name", "released"), API["names"].items(), ids=API["names"])
def test_a_released_name_takes_its_arguments(name, released):
    found = pkgutil.resolve_name(name)
    if released:
        parameters = dict(inspect.signature(found).parameters)
        parameters.pop("self", None)
        assert list(parameters)[: len(released)] == released
        for added in list(parameters.values())[len(released) :]:
            assert added.default is not added.empty or added.kind is added.VAR_KEYWORD


@pytest.mark.parametrize("module", MODULES)
def test_a_released_module_has_all_its_names(module):
    assert set(MODULES[module]) <= set(dir(import_module(module)))


def test_an_old_path_leads_to_the_same_objects_in_a_new_process():
    code = """
import lsemlib as ls
assert ls.scaling.scaling_order is ls.scaling_order
assert ls.rivals.ica_lingam_order is ls.ica_lingam_order
import lsemlib.departures
assert lsemlib.departures is ls.studies.departures
assert not hasattr(ls, "nothing")
from lsemlib import book
assert book.estimates.Estimate is book.Estimate
"""
    subprocess.run([sys.executable, "-W", "error::ImportWarning", "-c", code], check=True)


@pytest.mark.parametrize(
    "path",
    ["checks TiesWarning", "prepared PreparedFrame", "ranks Observations", "series log_returns",
     "persistence PersistenceWarning", "time_steps shifted", "book.estimates Estimate",
     "book.example_folder write_example_folder", "book.views events"],
)  # fmt: skip
def test_a_pickle_finds_what_has_moved(path):
    module, name = path.split()
    assert pickle.loads(f"clsemlib.{module}\n{name}\n.".encode()).__name__ == name


@pytest.mark.parametrize(("command", "key"), [("order", "flags"), ("graph", "graph_flags")])
def test_the_released_flags_remain(capsys, command, key):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(API[key]) <= set(capsys.readouterr().out.replace(",", " ").split())


def test_the_released_json_is_unchanged(capsys):
    assert main(["order", str(FOLDER / "sample_d8.csv"), "--format", "json"]) == 0
    assert API["json"].items() <= json.loads(capsys.readouterr().out).items()


def test_the_version_is_the_same_everywhere(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"lsemlib {ls.__version__}\n"
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert project["version"] == ls.__version__
    assert f"\nversion: {ls.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
    newest = (ROOT / "chapters/changes.md").read_text("utf-8").split("\n## ")[1]
    assert newest.startswith(f"{ls.__version__}\n")


def test_helpers_of_the_second_release_still_work():
    from lsemlib import plots
    from lsemlib.book.outputs import png_of
    from lsemlib.plots.real_data import draw_scores

    figure, ax = plots.figure()
    draw_scores(pd.DataFrame({"river": [12.4, None]}), ax, best=0, worst=80)
    assert [text.get_text() for text in ax.texts] == ["12", "–"]
    assert base64.b64decode(png_of(figure)).startswith(b"\x89PNG")


@pytest.mark.slow
def test_a_mystery_is_scored_as_in_the_second_release(tmp_path):
    from lsemlib.book.course import mystery

    mystery.write_mystery(tmp_path, 1)
    scores, faults = mystery.score_networks(tmp_path, [tmp_path / "instructor/truth.csv"])
    assert scores.round(2).f1.iloc[0] == 1 and not faults
