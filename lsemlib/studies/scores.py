"""How far an order or a graph is from a known graph."""

from collections.abc import Hashable, Iterable

import gadjid
import networkx as nx
import numpy as np
import pandas as pd

from ..graphs.result import CausalGraph
from ..orders.result import nodes_in_order
from ..samples.checks import positions_of


def sid(graph: nx.DiGraph, order: Iterable[Hashable] | CausalGraph) -> float:
    """Return the normalised structural intervention distance of Peters and Bühlmann (2015).

    Parameters
    ----------
    graph : networkx.DiGraph
        The true DAG, with edges from cause to effect.
    order : CausalOrder, sequence of labels, or graph
        Every node once, causes first. It stands for the complete DAG with that order. An estimated
        graph is scored by its own edges.

    Returns
    -------
    float
        The share of the d(d - 1) ordered pairs (i, j) for which the effect of i on j would be
        computed wrongly. For an order it is 0 exactly when no node precedes one of its ancestors.

    Examples
    --------
    >>> ls.sid(nx.DiGraph([("X", "Y"), ("Y", "Z")]), ["Y", "X", "Z"])
    0.5
    """
    estimate = order.graph if isinstance(order, CausalGraph) else order
    if not isinstance(estimate, nx.DiGraph):
        return sids(graph, [estimate])[0]
    return _sid(_in_order(_adjacency(graph), graph, list(estimate)), _adjacency(estimate))


def sids(graph: nx.DiGraph, orders: Iterable[Iterable[Hashable]]) -> list[float]:
    """Return the :func:`sid` of each order, checking the graph only once."""
    truth = _adjacency(graph)
    complete = np.triu(np.ones_like(truth), 1)
    return [_sid(_in_order(truth, graph, order), complete) for order in orders]


def reversed_pairs(graph: nx.DiGraph, order: Iterable[Hashable]) -> float:
    """Return the share of (ancestor, descendant) pairs that an order has the wrong way round.

    A random order scores 1/2 on average, whatever the graph; a graph with no edge gives 0.
    """
    closure = nx.transitive_closure_dag(nx.DiGraph(_in_order(_adjacency(graph), graph, order)))
    pairs = [ancestor > descendant for ancestor, descendant in closure.edges]
    return float(np.mean(pairs)) if pairs else 0.0


def edge_scores(graph: nx.DiGraph, estimate: CausalGraph | nx.DiGraph) -> pd.Series:
    """Compare an estimate's edges with those of the true graph. A reversed edge is not right.

    Returns
    -------
    Series
        The number of edges that are ``right``; their share among those found, ``precision``, and
        among the true ones, ``recall``; and the harmonic mean of the two, ``f1``. A share of no
        edges is 1. The structural Hamming distance, ``shd``, counts the edges that must be added,
        removed or turned round.
    """
    found_graph = estimate.graph if isinstance(estimate, CausalGraph) else estimate
    if not isinstance(graph, nx.DiGraph) or not isinstance(found_graph, nx.DiGraph):
        raise TypeError("Pass the true networkx.DiGraph first, and then the estimated graph.")
    positions_of(found_graph, list(graph), "the estimate")
    true, found = set(graph.edges), set(found_graph.edges)
    right = len(true & found)
    return pd.Series(
        {
            "right": right,
            "precision": right / len(found) if found else 1,
            "recall": right / len(true) if true else 1,
            "f1": 2 * right / (len(true) + len(found)) if true or found else 1,
            "shd": len({frozenset(edge) for edge in true ^ found}),
        },
        dtype=float,
    )


def _sid(truth: np.ndarray, estimate: np.ndarray) -> float:
    return float(gadjid.sid(truth, estimate, edge_direction="from row to column")[0])


def _adjacency(graph: nx.DiGraph) -> np.ndarray:
    if not isinstance(graph, nx.DiGraph):
        raise TypeError(
            f"graph is a {type(graph).__name__}. Pass a networkx.DiGraph, such as model.graph."
        )
    if len(graph) < 2:
        raise ValueError(f"The graph has {len(graph)} node(s). Pass one with at least 2.")
    if not nx.is_directed_acyclic_graph(graph):
        raise ValueError(f"The graph has the cycle {nx.find_cycle(graph)}. Remove one such edge.")
    return (nx.to_numpy_array(graph, weight=None) > 0).astype(np.int8)


def _in_order(adjacency: np.ndarray, graph: nx.DiGraph, order: Iterable[Hashable]) -> np.ndarray:
    places = nodes_in_order(order, list(graph))
    return adjacency[np.ix_(places, places)]
