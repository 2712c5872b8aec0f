"""The marks for a student's network of the mystery river, beside those of some baselines."""

import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

from ...graphs.fit import fit_graph
from ...studies.scores import edge_scores
from ...tables import read_table
from ...tables.networks import read_edges, read_network
from .mystery import GAUGES, plain_trees

FULL_MARKS = 20
CHANCE = "random order (mean of 10)"
_NOWHERE = ("none", "na", "nan", "null", "-", "sea", "outlet", "mouth")


def score_networks(folder: Path, files: list[Path]) -> tuple[pd.DataFrame, list[str]]:
    """Score some networks above the baselines' trees, and list the files that cannot be read."""
    truth_file = folder / "instructor/truth.csv"
    if not truth_file.is_file():
        raise FileNotFoundError(f"{truth_file} is missing. Name the folder that `mystery` wrote.")
    truth = read_network(truth_file, GAUGES)
    scores, remarks, faults = {}, {}, []
    for file in files:
        try:
            scores[str(file)], remarks[str(file)] = _score(truth, file)
        except (ValueError, OSError) as error:
            faults.append(f"Not scored: {error}")
    table = pd.DataFrame(scores | _baselines(truth, folder / "student/stations")).T
    gained = (table.f1 - table.f1[CHANCE]) / (1 - table.f1[CHANCE])
    table["marks"] = (FULL_MARKS * gained).clip(0).round().astype(int)
    return table.assign(remarks=[remarks.get(name, "") for name in table.index]), faults


def _score(truth: nx.DiGraph, file: Path) -> tuple[pd.Series, str]:
    """A misspelt station costs only the edges in which it stands."""
    found = nx.DiGraph()
    for row in read_edges(file, GAUGES, _spelt) if file.read_bytes().strip() else []:
        if len(row) > 2:
            raise ValueError(f"{file} has the row {row}. Head two columns cause and effect.")
        is_outlet = len(set(row)) < 2 or row[1].lower() in _NOWHERE
        if not is_outlet:
            found.add_edge(*row)
    strangers = sorted(set(found) - set(GAUGES))
    scores = edge_scores(nx.compose(truth, nx.empty_graph(strangers, nx.DiGraph)), found)
    if not found:
        scores["precision"] = 0
        return scores, "It lists no edge."
    return scores, f"Edges of the unknown {strangers} count as wrong." if strangers else ""


def _spelt(cell: str) -> str:
    name = cell.strip().lower().removesuffix(".csv").capitalize()
    return name if name in GAUGES else cell


def _baselines(truth: nx.DiGraph, stations: Path) -> dict[str, pd.Series]:
    """Score methods on the files as they were handed out, with no fault mended."""
    with warnings.catch_warnings(action="ignore"):  # of the faults, which we made ourselves
        flows = read_table(stations, missing="keep")
        scores = {name: edge_scores(truth, tree) for name, tree in plain_trees(flows)}
        rng = np.random.default_rng(0)
        orders = (rng.permutation(GAUGES).tolist() for _ in range(10))
        trees = (fit_graph(flows, order, shape="tree", missing="pairwise") for order in orders)
        scores[CHANCE] = pd.DataFrame(edge_scores(truth, tree) for tree in trees).mean()
    return scores
