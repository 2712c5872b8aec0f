import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import lsemlib as ls
from lsemlib.cli import main
from lsemlib.studies.basins import draw_basin
from lsemlib.studies.nulls import draw_unrelated

NAMES = ["Mündung", r"$\bad$", "=1+1", "brook", "spring"]
DATA = draw_basin(np.random.default_rng(0), n=1500, d=5, dams=0, travel=24)[0]
DATA = DATA.set_axis(NAMES, axis="columns").rename_axis("date").round(6)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    DATA.to_csv("in.csv")


def graph(capsys, *arguments):
    assert main(["graph", *arguments, "--format", "json"]) == 0
    return json.loads(capsys.readouterr().out)


def shuffled(data):
    return data.sample(frac=1, random_state=0).set_axis(data.index)


def test_station_files_with_gaps_become_a_drawn_tree(capsys):
    Path("gauges").mkdir()
    data = DATA.set_axis(list("abcde"), axis="columns")
    data.iloc[:300, 1] = np.nan
    for name in data:
        data[name].dropna().rename("flow").to_csv(f"gauges/{name}.csv")
    record = graph(capsys, *["gauges", "--bootstrap", "5", "--figure", "g.png", "-o", "g.graphml"])
    expected = ls.drainage_tree(data, missing="pairwise")
    assert record["order"] == expected.order
    assert (record["format_version"], record["method"]) == (1, "Lead")
    assert [(e["cause"], e["effect"]) for e in record["edges"]] == list(expected.graph.edges)
    stored = nx.read_graphml("g.graphml")
    assert [f for *_, f in stored.edges(data="frequency")] == [
        e["frequency"] for e in record["edges"]
    ]
    assert Path("g.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("change", "flags", "reason"),
    [
        (lambda data: shuffled(data).reset_index(drop=True), [], "no dates"),
        (lambda data: data, ["--decluster"], "declustering"),
        (lambda data: shuffled(data)[:60], [], "too few"),
        (lambda data: ls.decluster(data, window=3), [], "no regular series"),
        (shuffled, [], "beyond noise"),
    ],
)
def test_without_timing_the_consensus_is_chosen_with_the_reason(capsys, change, flags, reason):
    data = change(DATA)
    data.to_csv("in.csv", index=isinstance(data.index, pd.DatetimeIndex))
    record = graph(capsys, "in.csv", "--bootstrap", "0", *flags)
    assert (record["method"], record["graph_parameters"]["shape"]) == ("Consensus", "dag")
    assert reason in record["reasons"][0]


def test_persistent_rows_without_dates_do_not_get_the_consensus(capsys):
    DATA.to_csv("in.csv", index=False)
    assert main(["graph", "in.csv", "--bootstrap", "3", "--format", "json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["order"] == ls.lead_order(DATA).order
    assert "oldest first" in printed.err and "consensus" not in printed.err
    DATA[:60].to_csv("in.csv")
    assert graph(capsys, "in.csv", "--bootstrap", "0")["method"] == "EASE"


def test_prices_get_no_edge_and_the_advice_to_use_returns(capsys):
    draw_unrelated(np.random.default_rng(0), "prices", n=1000, d=5).to_csv("in.csv")
    assert main(["graph", "in.csv", "--bootstrap", "3"]) == 0
    printed = capsys.readouterr().out
    assert "No edge stands out" in printed and "--log-returns" in printed
    assert main(["graph", "in.csv", "--bootstrap", "0", "--log-returns"]) == 0
    assert "largest values together" in capsys.readouterr().err


def test_a_published_method_survives_knowledge_in_every_replicate(capsys):
    flags = "in.csv --method ease --before Mündung spring --bootstrap 20 --jobs 2"
    order = graph(capsys, *flags.split())["order"]
    assert order.index("Mündung") < order.index("spring")


def test_a_message_names_no_flag_that_was_not_given(capsys):
    DATA.mask(DATA.quantile(0.99) < DATA).to_csv("in.csv")
    assert main(["graph", "in.csv", "--method", "scaling"]) == 1
    error = capsys.readouterr().err
    assert "--drop-missing" in error and "--pairwise" not in error


@pytest.mark.parametrize("shape", ["tree", "dag"])
def test_the_text_marks_each_edge_and_our_own_list_serves_as_a_network(capsys, shape):
    flags = ["graph", "in.csv", "--bootstrap", "0", "--shape", shape, "--require", "spring", "=1+1"]
    river = draw_basin(np.random.default_rng(1), n=1500, d=5, dams=0)[0]
    river.set_axis(NAMES, axis="columns").to_csv("in.csv")
    assert main([*flags, "-o", "edges.csv"]) == 0
    printed, edges = capsys.readouterr().out, pd.read_csv("edges.csv")
    listing = printed.split("\n\n")[2]
    assert "every common cause is a column" in " ".join(printed.split())
    assert listing.count("imposed") == edges.imposed.sum() == 1
    assert listing.count("firm") == (edges.firm & ~edges.imposed).sum() > 0
    assert "'=1+1" in edges.effect.tolist()
    assert graph(capsys, *flags[1:], "--network", "edges.csv")["scores"]["f1"] == 1


def test_knowledge_and_a_network_reach_the_result(capsys):
    Path("net.csv").write_text("cause,effect\nMündung,spring\n", "utf-8")
    flags = "in.csv --bootstrap 3 --require Mündung spring --network net.csv"
    record = graph(capsys, *flags.split())
    assert record["scores"]["recall"] == 1
    assert record["scores"]["shd"] == len(record["edges"]) - 1


def test_the_text_and_the_map_name_every_station(capsys):
    places = pd.DataFrame({"Lat": range(45, 50), "Name": NAMES, "Lon": [7, 8, 7, 9, 8]})
    places.to_csv("map.csv", index=False)
    assert (
        main(["graph", "in.csv", "--bootstrap", "3", "--map", "map.csv", "--figure", "g.svg"]) == 0
    )
    printed = capsys.readouterr().out
    assert printed.startswith("Method: lead, because")
    assert all(
        f"-- {name}" in printed and name in Path("g.svg").read_text("utf-8") for name in NAMES
    )
    places[1:].to_csv("map.csv", index=False)
    assert main(["graph", "in.csv", "--map", "map.csv", "--figure", "g.svg"]) == 1
    assert "0 rows for 'Mündung'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("graph in.csv --before brook spring --require spring brook", "brook -> spring -> brook"),
        ("graph in.csv -o in.csv", "is an input file"),
        ("graph in.csv --map in.csv", "Add --figure"),
        ("graph in.csv --method consensus --lag 2", "no --lag"),
        ("order in.csv --method lead --decluster", "declustered"),
        ("order in.csv --method lead --figure k.png", "Add --bootstrap"),
        ("graph in.csv --jobs 0", "--jobs=0"),
        ("order in.csv --before brook spring", "takes no knowledge"),
    ],
)
def test_contradictions_are_refused(capsys, arguments, reason):
    assert main(arguments.split()) == 1
    assert reason in capsys.readouterr().err


def test_order_keeps_its_default_and_points_to_lead(capsys):
    assert main(["order", "in.csv"]) == 0
    printed = capsys.readouterr()
    assert printed.out.startswith("Algorithm 1") and "--method lead" in printed.err
    assert (
        main(
            [
                "order",
                "in.csv",
                "--method",
                "lead",
                "--lag",
                "2",
                "--bootstrap",
                "3",
                "--format",
                "json",
            ]
        )
        == 0
    )
    printed = capsys.readouterr()
    assert json.loads(printed.out)["order"] == ls.lead_order(DATA, lag=2).order
    assert "--method lead" not in printed.err and "blocks of 60" in printed.err
    shuffled(DATA).to_csv("in.csv", index=False)
    assert main(["order", "in.csv"]) == 0
    assert "--method lead" not in capsys.readouterr().err


def test_a_repeated_hour_is_named_and_merged_without_losing_the_step(capsys):
    hourly = DATA.set_axis(pd.date_range("2020-01-01", periods=len(DATA), freq="h", name="date"))
    pd.concat([hourly[:10], hourly[9:]]).to_csv("in.csv")
    assert "--merge-times" in graph(capsys, "in.csv", "--bootstrap", "0")["reasons"][0]
    merged = graph(capsys, "in.csv", "--bootstrap", "0", "--merge-times")
    assert merged["order"] == ls.lead_order(hourly).order


def test_series_of_both_signs_are_not_taken_for_flows(capsys):
    (DATA - DATA.median()).to_csv("in.csv")
    record = graph(capsys, "in.csv", "--bootstrap", "0")
    assert (record["method"], record["graph_parameters"]["shape"]) == ("Lead", "dag")


@pytest.mark.parametrize(
    ("flags", "one_step"),
    [("", True), ("--shape tree --bootstrap 2", True), ("--method lead", False), ("--lag 1", False),
     ("--tail-only", False), ("--threshold 0.2", False), ("--shape dag", False)],
)  # fmt: skip
def test_a_dated_tree_is_found_in_one_step_unless_a_flag_tunes_the_two(capsys, flags, one_step):
    assert main(["graph", "in.csv", "--bootstrap", "0", "--format", "graphml", *flags.split()]) == 0
    assert ("Drainage tree" in capsys.readouterr().out) == one_step


def test_a_wide_table_announces_its_stages(capsys):
    pd.DataFrame(np.random.default_rng(0).pareto(2, (60, 201))).add_prefix("v").to_csv("in.csv")
    assert main(["graph", "in.csv", "--bootstrap", "0"]) == 0
    assert "Finding the edges between 201 variables" in capsys.readouterr().err


def panel(seed, memory, days=600):
    """Six stations share their weather, and rain drives flow a day later."""
    rng = np.random.default_rng(seed)
    weather, frames = abs(rng.standard_t(3, days)), []
    for station in "abcdef":
        rain = weather + 0.3 * abs(rng.standard_t(3, days))
        inflow = np.roll(rain, 1) + 0.3 * abs(rng.standard_t(3, days))
        columns = {"station": station, "rain": rain, "flow": lfilter([1], [1, -memory], inflow)}
        frames.append(pd.DataFrame(columns, pd.date_range("2000", periods=days, name="date")))
    return pd.concat(frames)


@pytest.mark.parametrize("memory", [0, 0.6])
@pytest.mark.parametrize("shared", [True, False], ids=["shared weather", "own weather"])
def test_a_panel_is_refused_whichever_method_it_would_get(capsys, memory, shared):
    own = pd.concat(panel(seed, memory).query(f"station == '{s}'") for seed, s in enumerate("abc"))
    (panel(0, memory) if shared else own).to_csv("panel.csv")
    assert main(["graph", "panel.csv", "--columns", "rain", "flow"])
    assert "several units each had a series" in capsys.readouterr().err
    assert graph(capsys, "panel.csv", "--columns", "rain", "flow", "--method", "consensus")


def test_independent_events_may_share_their_dates(capsys):
    data = ls.LSEM([[0, 1], [0, 0]], [1, 1], labels=["b", "a"]).sample(1500, rng=0)
    data.set_axis(pd.date_range("2000", periods=500, name="date").repeat(3)).to_csv("events.csv")
    assert graph(capsys, "events.csv")["order"] == ["a", "b"]
