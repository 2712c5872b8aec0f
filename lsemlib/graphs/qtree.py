"""QTree, by Tran, Buck and Klüppelberg (2024): a tree that drains to one root."""

import networkx as nx
import numpy as np

from ..orders.assumptions import checked_for
from ..orders.contract import Contract
from ..orders.pairs import gap_rule
from ..samples.checks import Data, Missing, Seed, check_count
from ..samples.ranks import columns_by_content
from .result import CausalGraph

_FEWEST_EXTREMES = 5


@Contract(("missing", "subsamples", "rng"))
def qtree(
    data: Data, *, missing: Missing = "error", subsamples: int = 0, rng: Seed | None = None
) -> CausalGraph:
    """Find the tree along whose edges a high value upstream sets a sharp floor downstream.

    Over the rows where X_i is in its top fifth, let D = log X_j - log X_i. The edge i -> j costs
    (the 5% quantile of D - the mean of D)^2 / n_j, where X_j has n_j values. The result is the
    cheapest spanning tree directed to a root. The authors' tuning of the two levels is left out.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Positive observations x variables. Their units do not matter, but their scale does.
    missing : "error" or "pairwise"
        Refuse NaN, or use each pair's common rows and take a value of 0 or less for NaN.
    subsamples : int
        If positive, fit that many random three quarters of the rows, and return the tree with
        the most votes. This needs `rng`.

    Returns
    -------
    CausalGraph
        An edge's weight is exp(the 5% quantile of D): the floor of X_j / X_i.
    """
    observations = checked_for(qtree, data, missing)
    nodes = columns_by_content(observations.ranks)
    labels, values = [observations.labels[node] for node in nodes], observations.values[nodes]
    if missing == "error" and (values <= 0).any():
        raise ValueError(
            f"Column {labels[(values <= 0).any(axis=1).argmax()]!r} has values of 0 or less, and "
            "QTree takes logarithms. Pass missing='pairwise' to treat them as missing."
        )
    logs = np.log(np.where(values > 0, values, np.nan))
    costs, floors = _costs(logs)
    if check_count(subsamples, "subsamples", 0):
        if rng is None:
            raise ValueError("Subsamples are random. Pass a seed, as in rng=0.")
        generator, n, votes = np.random.default_rng(rng), observations.n, np.zeros_like(costs)
        for _ in range(subsamples):
            rows = generator.permutation(n)[: 3 * n // 4]
            votes[*np.transpose(_cheapest_tree(_costs(logs[:, rows])[0]))] += 1
        costs = costs / (len(costs) * np.nanmax(costs)) - votes  # the costs settle equal votes
    tree = nx.DiGraph()
    tree.add_weighted_edges_from(
        (labels[i], labels[j], float(np.exp(floors[i, j]))) for i, j in _cheapest_tree(costs)
    )
    graph = nx.empty_graph(list(nx.topological_sort(tree)), nx.DiGraph)
    graph.update(tree)
    return CausalGraph(graph, "QTree", {"subsamples": subsamples} | gap_rule(missing))


def _costs(logs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    costs, floors = np.full((2, len(logs), len(logs)), np.nan)
    counts = np.isfinite(logs).sum(axis=1)
    for i in np.flatnonzero(counts):
        high = logs[i] > np.nanquantile(logs[i], 0.8)
        differences = logs[:, high] - logs[i, high]
        enough = np.isfinite(differences).sum(axis=1) >= _FEWEST_EXTREMES
        if enough.any():
            floors[i, enough] = np.nanquantile(differences[enough], 0.05, axis=1)
            means = np.nanmean(differences[enough], axis=1)
            costs[i, enough] = (floors[i, enough] - means) ** 2 / counts[enough]
    np.fill_diagonal(costs, np.nan)
    return costs, floors


def _cheapest_tree(costs: np.ndarray) -> list[tuple[int, int]]:
    possible = np.argwhere(np.isfinite(costs)).tolist()
    upstream = nx.empty_graph(len(costs), nx.DiGraph)
    upstream.add_weighted_edges_from((j, i, costs[i, j]) for i, j in possible)
    try:
        return [(i, j) for j, i in nx.minimum_spanning_arborescence(upstream).edges]
    except nx.NetworkXException as error:
        raise ValueError(
            "No tree can join all columns: some have too few high values in common with the rest. "
            "Remove them, or add observations."
        ) from error
