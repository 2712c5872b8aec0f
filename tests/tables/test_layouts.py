"""One record, written in many layouts."""

import warnings

import numpy as np
import pandas as pd
import pytest

import lsemlib as ls

DATES = pd.date_range("2001-01-25", periods=45, name="date")
RNG = np.random.default_rng(0)
CLEAN = pd.DataFrame(RNG.gamma(2, 9, (45, 3)).round(2), DATES, ["0071", "Ulm", "Bad Tölz"])
CLEAN.iloc[[0, 7, 44], 0] = CLEAN.iloc[20:23, 2] = np.nan
TEXT = CLEAN.to_csv()
HEADER, BODY = TEXT.split("\n", 1)
LONG = CLEAN.melt(ignore_index=False, var_name="site", value_name="flow").reset_index()
CLOCK = {"year": DATES.year, "month": DATES.month, "day": DATES.day}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        files = content if isinstance(content, dict) else {"table.csv": content}
        for name, text in files.items():
            (tmp_path / name).write_text(text, "utf-8")
        path = tmp_path if isinstance(content, dict) else tmp_path / "table.csv"
        with warnings.catch_warnings(record=True, action="always") as caught:
            table = ls.read_table(path, **{"missing": "keep"} | options)
        read.said = " ".join(str(warning.message) for warning in caught)
        return table

    return read


def assert_same(table, expected=CLEAN):
    pd.testing.assert_frame_equal(
        table, expected, check_like=True, check_index_type=False, check_freq=False,
        check_column_type=False,
    )  # fmt: skip


def beside(**columns):
    return pd.concat([pd.DataFrame(columns, DATES), CLEAN], axis=1).to_csv(index=False)


def with_flags(flag, name="flag"):
    parts = [CLEAN[[column]].assign(**{name: flag}) for column in CLEAN]
    return pd.concat(parts, axis=1).to_csv()


def two_rows(measure_first, merged=False):
    table = pd.concat({"Open": CLEAN + 1, "Close": CLEAN, "Adj Close": CLEAN * 2}, axis=1)
    if not measure_first:
        table = table.swaplevel(axis=1)[list(CLEAN)]
    top, rest = table.to_csv().split("\n", 1)
    names = top.split(",")
    if merged:
        top = ",".join(n if n != left else "" for left, n in zip(["", *names], names, strict=False))
    return f"{top}\n{rest}"


LAYOUTS = {
    "year, month, day": beside(**CLOCK),
    "day first": beside(Tag=DATES.day, Monat=DATES.month, Jahr=DATES.year),
    "named months": beside(Year=DATES.year, Month=DATES.month_name(), Day=DATES.day),
    "day of year": beside(Year=DATES.year, DOY=DATES.day_of_year),
    "date and its parts": beside(Date=DATES, **CLOCK),
    "compact and unnamed": "," + beside(x=DATES.strftime("%Y%m%d")).split(",", 1)[1],
    "dates last": CLEAN.assign(when=DATES).to_csv(index=False),
    "two-digit years": CLEAN.to_csv(date_format="%d.%m.%y"),
    "row names of R": f"{HEADER.split(',', 1)[1]}\n{BODY}",
    "counter": beside(id=range(1, 46), date=DATES),
    "words": CLEAN.to_csv(na_rep="kein Wert"),
    "stars": CLEAN.to_csv(na_rep="***", sep=";", decimal=","),
    "spreadsheet errors": CLEAN.to_csv(na_rep="#VALUE!"),
    "letter flags": with_flags(RNG.choice(["A", "A:e", ""], 45)),
    "number flags": with_flags(RNG.choice([10, 90, 140], 45), "Quality Code"),
    "true and false": with_flags(RNG.choice([True, False], 45), "checked"),
    "remarks": CLEAN.assign(note=["gauge cleaned, twice\n(2 men)", *[""] * 44]).to_csv(),
    "unnamed remark": TEXT.replace("\n2001-02-03", ",see logbook\n2001-02-03"),
    "constants": CLEAN.assign(area=412.5, river="Iller", spare=np.nan).to_csv(),
    "a copy": pd.concat([CLEAN, CLEAN[["Ulm"]]], axis=1).to_csv(),
    "units": f"{HEADER}\n-,[m³/s],[l/s],cfs\n{BODY}",
    "no units": f"{HEADER}\n,-,-,-\n{BODY}",
    "rule": f"{HEADER}\n----,----,----,----\n{BODY}",
    "rows about the stations": f"{HEADER}\narea,41.2,7.5,88.0\nriver,Iller,Donau,Isar\n{BODY}",
    "names above units": f",{HEADER.split(',', 1)[1]}\nDate,Flow,Flow,Flow\n{BODY}",
    "metadata": f"From,2001-01-25\nTo,2001-03-10\nLat,47.1\nLon,9.2\nHeight,400\n{TEXT}",
    "long metadata": "".join(f"Note {n}: see the yearbook, part {n}\n" for n in range(90)) + TEXT,
    "inch mark": f'Read with a 12" gauge\n{TEXT}',
    "summary": f"{TEXT}Mean,1.5,2.5,3.5\nMin,1,2,3\nMax,4,5,6\n\n2024 Water Office\n",
    "hash header": f"# made by hand\n# {TEXT}",
    "hash header and units": f"#{HEADER}\n#,m3/s,m3/s,m3/s\n{BODY}",
    "aligned": CLEAN.to_csv(sep=" ", na_rep="NA").replace(" 2", "   2").replace(" N", "\tN"),
    "long": LONG.to_csv(index=False),
    "long without gaps": LONG.dropna().sample(frac=1, random_state=0).to_csv(index=False),
    "long by any name": LONG.rename(columns={"site": "Ort"}).to_csv(sep=";", decimal=","),
    "long with attributes": LONG.assign(
        label=LONG.site + " gauge", lat=LONG.site.str.len() + 40.5,
        status=RNG.choice(["P", "A"], 135),
    ).to_csv(index=False),
    "long with a calendar": LONG.assign(
        year=LONG.date.dt.year, month=LONG.date.dt.month, day=LONG.date.dt.day
    ).drop(columns="date").to_csv(index=False),
    "long with a row twice": pd.concat([LONG, LONG[5:6]]).to_csv(index=False),
}  # fmt: skip


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_needs_no_option(read, name):
    assert_same(read(LAYOUTS[name]))


OTHER = (CLEAN + 1).to_csv()
KINDS = pd.concat([LONG.assign(what="level", flow=LONG.flow + 1), LONG.assign(what="discharge")])


@pytest.mark.parametrize(
    ("content", "option", "choice"),
    [
        (two_rows(True), {"value": "Close"}, "Adj Close"),
        (two_rows(False), {"value": "close"}, "Open"),
        (two_rows(True, merged=True), {"value": "Close"}, "Open"),
        (LONG.assign(level=LONG.flow + 1).to_csv(), {"value": "flow"}, "level"),
        (KINDS.to_csv(index=False), {"value": "discharge"}, "level"),
        (f"Levels\n{OTHER}Flows\n{TEXT}", {"table": 2}, "Levels"),
        (f"{TEXT}\nYear,a,b,c\n2001,1,2,3\n2002,4,5,6\n2003,7,8,9\n", {"table": 1}, "Year"),
        (CLEAN.to_csv(na_rep="E99"), {"missing_codes": ["E99"]}, "E99"),
    ],
    ids=range(8),
)
def test_a_choice_is_asked_for_and_then_obeyed(read, content, option, choice):
    with pytest.raises(ValueError, match=f"{choice}.*{next(iter(option))}"):
        read(content)
    assert_same(read(content, **option))


def test_a_station_column_can_be_named(read):
    two = LONG.assign(site=LONG.site.factorize()[0], code=np.tile([0, 1, 2], 45))
    two = two.rename(columns={"site": "a"}).sort_values(["date", "a"])
    two["code"] = (two.a + two.date.dt.day) % 3
    with pytest.raises(ValueError, match="'a', 'code'.*station"):
        read(two.to_csv(index=False))
    table = read(two.to_csv(index=False), station="a", value="flow", columns=["1"])
    assert_same(table, CLEAN[["Ulm"]].set_axis(["1"], axis=1))


HOURS = pd.date_range("2001-03-24 20:00", periods=45, freq="h", name="date")


@pytest.mark.parametrize(
    "clock",
    [
        {"Date": HOURS.strftime("%d.%m.%Y"), "Time": HOURS.strftime("%H:%M")},
        {"YY": HOURS.year, "MM": HOURS.month, "DD": HOURS.day, "hh": HOURS.hour, "mm": 0},
        {"MESS_DATUM": HOURS.strftime("%Y%m%d%H")},
        {"time": HOURS.strftime("%Y-%m-%dT%H:%M:%S+01:00")},
        {"time": HOURS.strftime("%m/%d/%Y %I:%M %p")},
    ],
    ids=range(5),
)
def test_hours_are_kept(read, clock):
    assert_same(read(beside(**clock)), CLEAN.set_axis(HOURS))


@pytest.mark.parametrize(
    ("name", "form", "step"),
    [("", "%Y%m", "MS"), ("Period", "%b %Y", "MS"), ("t", "%Y%m", "MS"), ("", "%Y", "YS"),
     ("Jahr", "%Y", "YS"), ("water year", "%Y", "YS"), ("Month", "%m/%Y", "MS")],
)  # fmt: skip
def test_months_and_years_are_dates(read, name, form, step):
    expected = CLEAN.set_axis(pd.date_range("1951", periods=45, freq=step, name="date"))
    assert_same(
        read(expected.to_csv(index_label=name or None, date_format=form).replace("date", "")),
        expected,
    )


def test_a_two_digit_year_is_not_put_in_the_future(read):
    assert read("date,a,b\n30.12.61,1.5,2\n31.12.61,3,4.5\n").index[0].year == 1961


STATIONS = {
    "header": lambda s: s.rename("Q").to_csv(),
    "only its own days": lambda s: s.dropna().to_csv(header=False),
    "read at nine": lambda s: s.shift(9 * (s.name == "Ulm"), freq="h").to_csv(),
    "metadata": lambda s: f"Station;{s.name}\nUnit;m3/s\n" + s.rename("Wert").to_csv(sep=";"),
    "no names": lambda s: pd.DataFrame({"id": "0815", **CLOCK, "q": s.fillna(-999), "f": "A"})
    .to_csv(sep=" ", header=False, index=False),
    "another period": lambda s: s[::-1].dropna().to_frame().assign(status="ok").to_csv(sep="\t"),
}  # fmt: skip


@pytest.mark.parametrize("name", STATIONS)
def test_a_folder_is_joined_on_dates(read, name):
    files = {f"{station}.txt": STATIONS[name](CLEAN[station]) for station in CLEAN}
    assert_same(read(files | {"README.txt": "About.", ".DS_Store": ""}))


def test_a_list_of_files_and_a_choice_among_them(tmp_path):
    paths = [tmp_path / f"{name}.csv" for name in CLEAN]
    for name, path in zip(CLEAN, paths, strict=True):
        CLEAN[name].to_csv(path)
    assert_same(ls.read_table(map(str, paths), columns=["Ulm"]), CLEAN[["Ulm"]])
    with pytest.raises(ValueError, match="'Ulm' occurs in another file"):
        ls.read_table([paths[1], paths[1]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("\n\n", "empty"),
        ({"a.csv": CLEAN.Ulm.to_csv(), "b.csv": ""}, "b.csv: The file is empty"),
        ({"a.csv": CLEAN.Ulm.to_csv(), "b.csv": "x,y\n1.5,A\n2.5,B\n"}, "dates.*'b' has none"),
        (TEXT.replace("2001-02-03", "2001-02-30"), "Line 11.*2001-02-30"),
        (TEXT.replace("2001-02-03", ""), "Line 11.*date"),
        (TEXT.replace("2001-01-25", "NA"), "Line 2.*date"),
        (TEXT.replace("2001-02-03,", "2001-02-03,1,"), "Line 11 has 5"),
        (TEXT.replace("2001-02-03", "gauge moved\n2001-02-03"), "gauge moved"),
        (TEXT.replace(str(CLEAN.Ulm.iloc[3]), "inf"), "Line 5.*'inf'"),
        (TEXT.replace("Ulm", '"Ulm'), "Line 1.*quote"),
        (TEXT.replace("Bad Tölz", "Bad,Tölz"), "header has 5"),
        (
            CLEAN.assign(Ulm=CLEAN.Ulm.astype(str) + [" m", " cm", " m"] * 15).to_csv(),
            "not a number",
        ),
        (beside(**CLOCK | {"day": 31}), "Line 9.*no date 2001-2-31"),
        (pd.concat([LONG, LONG[50:60].assign(flow=1)]).to_csv(), "'Ulm' has different values"),
    ],
    ids=range(14),
)
def test_damage_is_named(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_dropping_says_what_is_left_and_which_column_costs_most(read):
    holed = CLEAN.assign(Ulm=CLEAN.Ulm.where(np.arange(45) < 30))
    assert len(read(holed.to_csv(), missing="drop")) == 25
    assert "leaves 25 complete: 15 in 'Ulm'" in read.said
    with pytest.raises(ValueError, match="leaves 0 complete.*pairwise"):
        read("a,b\n1.5,\n,2.5\n", missing="drop")


@pytest.mark.parametrize("code", [-1, -9, -99, 999, 9999, 8888.0, 1e20])
def test_a_repeated_code_is_named(read, code):
    read(CLEAN.fillna(code).to_csv())
    assert f"value {code:.10g} occurs 6 times" in read.said


def test_honest_values_are_not_taken_for_codes(read):
    rng = np.random.default_rng(1)
    columns = {
        "dry": (rng.gamma(1, 5, 500) - 3).clip(0).round(2),
        "returns": rng.standard_t(2, 500).round(),
        "floods": rng.pareto(1, 500).round() + 1,
        "capped": rng.gamma(2, 9, 500).clip(max=30).round(1),
    }
    read(pd.DataFrame(columns).to_csv(index=False))
    assert read.said == ""


def test_a_word_far_down_a_large_file_is_seen(read):
    table = pd.DataFrame(np.random.default_rng(0).random((40_000, 20)).round(4)).add_prefix("s")
    text = table.astype(object).mask(table == table.iloc[-1, 3], "Eqp")
    for options in {}, {"sep": ";"}:
        content = text.to_csv(index=False, **options)
        content = content.replace(".", ",") if options else content
        assert_same(read(content), table.mask(table == table.iloc[-1, 3]))


def test_whole_numbers_without_a_header_are_all_variables(read):
    assert read("5,1.5,3\n9,2.5,1\n7,0.5,8\n2,4.5,4\n").shape == (4, 3)
