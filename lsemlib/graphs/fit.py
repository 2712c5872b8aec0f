"""Our own estimator of the edges, given an order."""

from collections.abc import Hashable, Iterable
from typing import Literal

import networkx as nx
import numpy as np

from ..checks import (
    Data,
    Missing,
    as_frame,
    check_count,
    check_data,
    check_real,
    choose_k,
    positions_of,
    usable_pairs,
)
from ..orders.contract import warn_of_opposed
from ..orders.correlations import correlations, lagged_correlations, positive_definite
from ..orders.knowledge import Knowledge, known_pairs
from ..orders.pairs import gap_rule
from ..orders.result import CausalOrder
from ..orders.tail_means import tail_size
from ..orders.witnesses import Series
from ..persistence import is_persistent
from ..ranks import Observations, exponential_scale, exponential_values
from ..time_steps import in_sequence, in_time_order, is_regular, shifted
from .firmness import firm_by_tails, firm_by_timing
from .outlets import outlet_strengths, timing_strengths
from .pruning import edge_weights
from .result import CausalGraph
from .shift_test import shift_test

_DAG_RIDGE = 1e-6
_GAP_RIDGE = 0.01
_ANY_WEIGHT = 1e-9
_OPPOSED = -0.2


def fit_graph(
    data: Data,
    order: Iterable[Hashable],
    *,
    shape: Literal["dag", "tree"] = "dag",
    missing: Missing = "error",
    tail_only: bool = False,
    k: int | None = None,
    lag: int | None = None,
    threshold: float | None = None,
    knowledge: Knowledge | None = None,
    recipe: int = 2,
) -> CausalGraph:
    """Find the edges between variables whose order is given. This is not in the paper.

    An edge needs its two variables to move together beyond what their own persistence and their
    seasons explain. That test aims to give unrelated series any edge in at most 2% of tables.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Observations × variables, on any scale. Only ranks are used, through z = -log(1 - U).
    order : CausalOrder or sequence of labels
        Every variable once, causes first. No edge runs against it.
    shape : "dag" or "tree"
        For a "dag", regress each variable on its predecessors with non-negative weights, and drop
        the weakest while its partial correlation is below the threshold. For a "tree", a network
        that drains, join each variable to the later one with which its partial correlation is
        highest, among those whose plain correlation reaches the threshold. There may be none.
        With a `lag`, that score adds the partial correlations at both times, the same for the
        changes, and a fifth of the :func:`lead_evidence`.
    missing : "error" or "pairwise"
        Refuse gaps, or correlate each pair where both have values. A pair with fewer than 30 such
        rows gets no edge.
    tail_only : bool
        Use only how far the k largest values of each variable exceed the others.
    k : int, optional
        For `tail_only`. The default is floor(n^0.8).
    lag : int, optional
        Let a cause also act this many steps later, which needs dated rows. The default is the
        ``span`` of an order from :func:`lead_order` if the rows allow it, and otherwise 0.
    threshold : float, optional
        From 0 to 1. The default is 0.8 m^(-1/4), where a pair has m rows in common.
    knowledge : Knowledge, optional
        Edges that are required or forbidden. The order must respect it already.
    recipe : 1 or 2
        The first recipe, that of version 0.1.0, keeps the edges that fail the test. In a tree with
        a `lag`, it scores an edge by the higher of its two partial correlations alone.

    Returns
    -------
    CausalGraph
        An edge is ``firm`` if the data show both its direction and that it is direct, and
        ``imposed`` if the knowledge requires it. Take any other edge for a guess.

        A weight is the non-negative coefficient of a parent in the regression of its child, with
        every z standardised, and a lagged coefficient added in. It is not in the units of the data,
        and does not estimate the edge weight of an LSEM+. The fit is not consistent: in a "dag",
        two variables with the same several parents can get a false edge.

    Warns
    -----
    NegativeDependenceWarning
        If one variable falls when another rises. No edge is drawn for that.
    """
    if shape not in ("dag", "tree"):
        raise ValueError(f"shape={shape!r} is unknown. Choose 'dag' or 'tree'.")
    if k is not None and not tail_only:
        raise ValueError("k counts the rows of the tail. Add tail_only=True, or leave k out.")
    check_count(recipe, "recipe", highest=2)
    timing = order.parameters if isinstance(order, CausalOrder) else {}
    step = timing.get("lag", 1) if lag is None else 1
    if lag is None:
        lag = timing["span"] if "span" in timing and is_regular(data) else 0
    if check_count(lag, "lag", 0):
        frame, steps = in_time_order(data, f"A graph with lag={lag}")
    else:
        frame, steps = in_sequence(as_frame(data))
    observations = check_data(frame, missing)
    labels, d = observations.labels, observations.d
    nodes = _nodes_in(order, labels)
    forwards = np.less.outer(places := np.argsort(nodes), places)
    required, forbidden = _known_edges(knowledge, labels, forwards, shape)
    usable = usable_pairs(observations)
    series = Series.of(observations, steps, step, lag) if lag else None
    matrix = _correlations(observations, series, usable, k, tail_only)
    plain = matrix[:, :d].reshape(-1, d, d)
    present = (observations.ranks > 0).astype(np.float32)
    overlaps = (present @ present.T).clip(1).astype(float)
    limits = np.where(required, 0, _thresholds(overlaps, threshold))

    allowed, test = forwards & usable & ~forbidden | required, shift_test(observations, steps, lag)
    linked = test.linked | required | (recipe == 1)
    opposed = (test.scores < -test.limit) & (plain.min(axis=0) < _OPPOSED)
    warn_of_opposed(opposed | opposed.T, labels, stacklevel=3)
    strengths = outlet_strengths(matrix, d, recipe) * allowed
    if series and recipe == 2 and not tail_only:
        strengths += timing_strengths(series) * allowed
    if shape == "tree":
        allowed = _outlets(strengths * (plain.max(axis=0) >= limits), required)
        # An outlet need only have a weight beyond one standard error.
        limits = np.where(required, 0, overlaps**-0.5 if recipe == 2 else _ANY_WEIGHT)
    ridge = _DAG_RIDGE if observations.ranks.all() else _GAP_RIDGE
    weights = edge_weights(positive_definite(matrix, ridge), allowed & linked, limits)

    edges = ~np.isnan(weights)
    firm = firm_by_timing(series, strengths) if series else np.zeros_like(edges)
    if not is_persistent(frame, observations):
        firm |= firm_by_tails(observations, matrix[:d, :d], edges & ~firm)
    firm &= test.linked
    graph = nx.empty_graph([labels[node] for node in nodes], nx.DiGraph)
    for i, j in np.take(nodes, np.argwhere(edges[np.ix_(nodes, nodes)])):
        marks = {"firm": firm.item(i, j), "imposed": required.item(i, j)}
        graph.add_edge(labels[i], labels[j], weight=weights.item(i, j), **marks)
    chosen = {"tail_only": tail_only, "k": k, "lag": lag, "threshold": threshold}
    chosen["recipe"] = recipe if recipe == 1 else None
    parameters = {"shape": shape} | {name: value for name, value in chosen.items() if value}
    return CausalGraph(graph, "Fitted graph", parameters | gap_rule(missing), marked=True)


def _nodes_in(order: Iterable[Hashable], labels: list[Hashable]) -> list[int]:
    nodes = positions_of(order, labels, "order")
    if absent := [x for node, x in enumerate(labels) if node not in nodes]:
        raise ValueError(f"The order lacks {absent}. List every column once, or drop these.")
    return nodes


def _known_edges(
    knowledge: Knowledge | None, labels: list[Hashable], forwards: np.ndarray, shape: str
) -> tuple[np.ndarray, np.ndarray]:
    before, required, forbidden = known_pairs(knowledge, labels)
    if len(reversed_ := np.argwhere(before & ~forwards)):
        first, second = (labels[node] for node in reversed_[0])
        raise ValueError(
            f"The knowledge puts {first} first and the order {second}, which makes the cycle "
            f"{first} -> {second} -> {first}. Give the knowledge to the ordering method too."
        )
    if shape == "tree" and required.sum(axis=1).max() > 1:
        raise ValueError(
            f"Several edges out of {labels[required.sum(axis=1).argmax()]} are required, but in a "
            "tree each variable has at most one. Keep one, or choose shape='dag'."
        )
    return required, forbidden


def _correlations(
    observations: Observations,
    series: Series | None,
    usable: np.ndarray,
    k: int | None,
    tail_only: bool,
) -> np.ndarray:
    """Correlate the d variables, followed by their d earlier values if there is a lag."""
    if series and not tail_only:
        return series.level_correlations
    z = _excesses(observations, k) if tail_only else observations.once(exponential_values)
    if series:
        return lagged_correlations(z, shifted(z, series.steps, -series.span), usable)
    return correlations(z) * (usable | np.eye(len(z), dtype=bool))


def _excesses(observations: Observations, k: int | None) -> np.ndarray:
    counts = observations.ranks.max(axis=1).tolist()
    levels = [[(n + 1) / (choose_k(k, n, tail_size(n)) + 1)] for n in counts]
    return (exponential_scale(observations.ranks) - np.log(levels)).clip(0)


def _thresholds(overlaps: np.ndarray, threshold: float | None) -> np.ndarray:
    if threshold is None:
        return 0.8 * overlaps**-0.25
    remedy = "Choose a correlation above 0 and below 1."
    if not 0 < check_real(threshold, "threshold", remedy) < 1:
        raise ValueError(f"threshold={threshold} is out of range. {remedy}")
    return np.full(overlaps.shape, threshold)


def _outlets(strengths: np.ndarray, required: np.ndarray) -> np.ndarray:
    """Mark at most one edge out of each variable."""
    strengths = np.where(required, np.inf, strengths)
    return (np.arange(len(strengths)) == strengths.argmax(axis=1, keepdims=True)) & (strengths > 0)
