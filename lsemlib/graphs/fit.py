"""Our own estimator of the edges, given an order."""

from collections.abc import Hashable, Iterable
from typing import Literal

import numpy as np

from ..orders.knowledge import Knowledge
from ..orders.pairs import gap_rule
from ..orders.result import CausalOrder, nodes_in_order
from ..orders.witnesses import Series
from ..samples.checks import Data, Missing, as_frame, check_count, check_data
from ..samples.time_steps import in_sequence, in_time_order, is_regular
from .result import CausalGraph
from .steps import FirstRecipe, Pairs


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
    seasons explain. That test aims to give independent series any edge in at most 2% of tables.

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
        Refuse NaN, or correlate each pair where both have values. A pair with fewer than 30 such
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
        An edge is ``firm`` if timing or tails clearly favour its direction, and no other column
        explains it. That assumes that every common cause is among the columns, and that their
        clocks agree: shared rain, or a clock that is a day late, can make a false edge firm. An
        edge is ``imposed`` if the knowledge requires it. Take any other edge for a guess.

        A weight is the non-negative coefficient of a parent in the regression of its child, with
        every z standardised, and a lagged coefficient added in. It is not in the units of the data,
        and does not estimate the edge weight of an LSEM+, as :func:`fit_model` does. The fit is not
        consistent: in a "dag", two variables with the same several parents can get a false edge.

    Warns
    -----
    NegativeDependenceWarning
        If one variable falls when another rises. No edge is drawn for that.
    WrongTailWarning
        If the upper tails are too light to show a direction.

    Examples
    --------
    >>> data = ls.LSEM([[0, 0], [1, 0]], [1, 1], labels=["X", "Y"]).sample(2000, rng=1)
    >>> list(ls.fit_graph(data, ["X", "Y"]).graph.edges)
    [('X', 'Y')]
    """
    if shape not in ("dag", "tree"):
        raise ValueError(f"shape={shape!r} is unknown. Choose 'dag' or 'tree'.")
    if k is not None and not tail_only:
        raise ValueError("k counts the rows of the tail. Add tail_only=True, or leave k out.")
    kind = FirstRecipe if check_count(recipe, "recipe", highest=2) == 1 else Pairs
    step, lag = _timing(data, order, lag)
    frame, steps = (
        in_time_order(data, f"A graph with lag={lag}") if lag else in_sequence(as_frame(data))
    )
    observations = check_data(frame, missing)
    nodes = nodes_in_order(order, observations.labels)
    series = Series.of(observations, steps, step, lag) if lag else None
    pairs = kind(frame, steps, observations, series, knowledge, tail_only, k, threshold)

    allowed = pairs.possible & _forwards(nodes, pairs)
    chosen, limits = allowed, pairs.thresholds
    if shape == "tree":
        chosen, limits = _outlets(pairs, allowed), pairs.least_outlet_weights
    options = {"tail_only": tail_only, "k": k, "lag": lag, "threshold": threshold}
    options["recipe"] = recipe if recipe == 1 else None
    parameters = {"shape": shape} | {name: value for name, value in options.items() if value}
    parameters |= gap_rule(missing)
    return pairs.graph(nodes, chosen, limits, allowed, "Fitted graph", parameters)


def _timing(data: Data, order: Iterable[Hashable], lag: int | None) -> tuple[int, int]:
    """Return how many steps apart to compare the changes, and the levels."""
    if lag is not None:
        return 1, check_count(lag, "lag", 0)
    timing = order.parameters if isinstance(order, CausalOrder) else {}
    return timing.get("lag", 1), timing["span"] if "span" in timing and is_regular(data) else 0


def _forwards(nodes: list[int], pairs: Pairs) -> np.ndarray:
    """Mark the pairs that the order lists cause first, and hold the knowledge to them."""
    forwards = np.less.outer(places := np.argsort(nodes), places)
    if len(reversed_ := np.argwhere(pairs.before & ~forwards)):
        first, second = (pairs.labels[node] for node in reversed_[0])
        raise ValueError(
            f"The knowledge puts {first} first and the order {second}, which makes the cycle "
            f"{first} -> {second} -> {first}. Give the knowledge to the ordering method too."
        )
    return forwards


def _outlets(pairs: Pairs, allowed: np.ndarray) -> np.ndarray:
    """Let each variable choose the best of its allowed edges, or none."""
    pairs.check_that_it_can_drain()
    scores = np.where(pairs.required, np.inf, pairs.outlet_scores * allowed * pairs.correlated)
    return (np.arange(pairs.d) == scores.argmax(axis=1, keepdims=True)) & (scores > 0)
