"""The project: a simulated river to hand out, with faults that a careful student can mend."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import nbformat
import networkx as nx
import numpy as np
import pandas as pd
from numpy.random import Generator

from ...declustering import decluster
from ...graphs.drainage import drainage_tree
from ...graphs.fit import fit_graph
from ...graphs.result import CausalGraph
from ...orders.ease import ease_order
from ...orders.lead import lead_order
from ...orders.scaling import scaling_order
from ...samples.checks import check_count
from ...studies.basins import draw_basin
from ...studies.scores import edge_scores
from ..site.execution import run_notebooks
from ..site.folders import make_new_folder
from .lab_notebooks import notebook_from
from .pages import TEXTS, fill, write_document

YEARS = 20
GAUGES = (
    "Alder", "Aspen", "Beech", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Maple", "Oak", "Rowan",
    "Willow",
)  # fmt: skip
RIGHT_IF_MENDED, RIGHT_IF_NOT = 10, 5
"""Of the eleven edges, at least so many can be found, and at most so many without thought."""


class Archive(NamedTuple):
    graph: nx.DiGraph
    flows: pd.DataFrame
    late: dict[str, int]
    """The year from which a gauge's readings are dated a day late."""
    code: int
    cut_off: list[str]
    """The gauges that share a power line, and write the `code` when it fails."""


def write_mystery(folder: Path, seed: int) -> None:
    """Fill a new folder with ``student``, to hand out, and ``instructor``, to keep."""
    rng = np.random.default_rng(check_count(seed, "seed", 0))
    make_new_folder(folder)
    with warnings.catch_warnings(action="ignore"):  # of the faults, which we made ourselves
        archive = draw_archive(rng)
    facts = {"years": YEARS, "gauges": len(GAUGES)}
    write_document(folder / "student/brief.md", fill(TEXTS / "brief.md", example=GAUGES, **facts))
    (stations := folder / "student/stations").mkdir()
    for gauge in GAUGES:  # in a sequence that gives nothing away
        _as_written(archive.flows[gauge]).to_csv(stations / f"{gauge}.csv", index_label="date")

    edges = pd.DataFrame(sorted(archive.graph.edges), columns=["cause", "effect"])
    dams = sorted(gauge for gauge, dam in archive.graph.nodes(data="dam") if dam)
    bounds = {"mended": RIGHT_IF_MENDED, "unmended": RIGHT_IF_NOT}
    guide = fill(TEXTS / "marking.md", seed=seed, dams=dams, archive=archive, **bounds, **facts)
    write_document(folder / "instructor/marking.md", guide)
    edges.to_csv(folder / "instructor/truth.csv", index=False)
    report = notebook_from(TEXTS / "report.md", archive=archive)
    run_notebooks({"the model report": report}, purpose="notebooks", folder=folder / "instructor")
    nbformat.write(report, folder / "instructor/model-report.ipynb")


def draw_archive(rng: Generator) -> Archive:
    """Draw rivers until the faults spoil one that could otherwise be found."""
    while True:
        flows, graph = draw_basin(rng, n=round(365.25 * YEARS), d=len(GAUGES), seasons=0.6)
        names = dict(enumerate(rng.permutation(GAUGES).tolist()))
        flows, graph = flows.rename(columns=names)[list(GAUGES)], nx.relabel_nodes(graph, names)
        flows = flows.apply(_with_gaps, rng=rng)
        if not _can_be_found(graph, flows):
            continue
        for _ in range(4):
            archive = _with_faults(graph, flows, rng)
            scores = (edge_scores(graph, tree).right for _, tree in plain_trees(archive.flows))
            is_spoilt = all(right <= RIGHT_IF_NOT for right in scores)
            if is_spoilt and _can_be_found(graph, _mended(archive)):
                return archive


def plain_trees(flows: pd.DataFrame) -> Iterator[tuple[str, CausalGraph]]:
    """Run the book's methods as someone would who has not looked at the data."""
    yield "drainage tree", drainage_tree(flows, missing="pairwise")
    events = decluster(flows.dropna())
    orders = {
        "lead order": lead_order(flows, missing="pairwise"),
        "Algorithm 1 on events": scaling_order(events),
        "EASE on events": ease_order(events),
        "mean flow": flows.mean().sort_values().index,
    }
    for name, order in orders.items():
        yield name, fit_graph(flows, order, shape="tree", missing="pairwise")


def _can_be_found(graph: nx.DiGraph, flows: pd.DataFrame) -> bool:
    return edge_scores(graph, drainage_tree(flows, missing="pairwise")).right >= RIGHT_IF_MENDED


def _with_gaps(flow: pd.Series, rng: Generator) -> pd.Series:
    """Give a record its own unit, four digits, a late start, two outages and frozen weeks."""
    flow = (flow / flow.max() * 10 ** rng.uniform(1.5, 3.3)).map("{:.4g}".format).astype(float)
    flow.iloc[: rng.integers(3 * 365)] = np.nan
    for start in rng.integers(len(flow) - 100, size=2):
        flow.iloc[start : start + rng.integers(20, 100)] = np.nan
    dates = pd.DatetimeIndex(flow.index)
    return flow.mask(dates.year.isin(rng.choice(dates.year, 2)) & (dates.day_of_year <= 21))


def _with_faults(graph: nx.DiGraph, flows: pd.DataFrame, rng: Generator) -> Archive:
    flows, first_year = flows.copy(), flows.index[0].year
    # Below a reservoir, floods are too blurred for a student to time them.
    sharp = [g for g in GAUGES if graph.out_degree(g) and not graph.nodes[g]["dam"]]
    slow = sorted(rng.choice(sharp, 2, replace=False).tolist())
    late = {gauge: first_year + int(rng.integers(6, 10)) for gauge in slow}
    for gauge, year in late.items():
        flows.loc[str(year) :, gauge] = flows.loc[str(year) :, gauge].shift(1)
    cut_off = sorted(rng.choice([g for g in GAUGES if g not in late], 3, replace=False).tolist())
    code = int(rng.choice([6666, 7777, 8888]))
    for start in rng.integers(3 * 365, len(flows) - 5, size=40):
        flows.loc[flows.index[start : start + rng.integers(2, 6)], cut_off] = code
    return Archive(graph, flows, late, code, cut_off)


def _mended(archive: Archive) -> pd.DataFrame:
    flows = archive.flows.replace(archive.code, np.nan)
    for gauge, year in archive.late.items():
        flows.loc[str(year) :, gauge] = flows.loc[str(year) :, gauge].shift(-1)
    return flows


def _as_written(flow: pd.Series) -> pd.Series:
    """Write a gap as "ice" in January, as -999 up to June, and otherwise leave out its row."""
    flow = flow.loc[flow.first_valid_index() :]
    months = pd.DatetimeIndex(flow.index).month
    cells = flow.map("{:.4g}".format).mask(flow.isna(), np.where(months == 1, "ice", "-999"))
    return cells[flow.notna() | (months <= 6)].rename("flow")


def score_networks(folder: Path, files: list[Path]) -> tuple[pd.DataFrame, list[str]]:
    """Score networks as in 0.2.0, which gave no remarks."""
    from . import network_marks

    scores, faults = network_marks.score_networks(folder, files)
    return scores.drop(columns="remarks"), faults
