"""A network that drains, found from dated series in one step."""

import networkx as nx
import numpy as np
import pandas as pd

from ..orders.contract import Contract
from ..orders.knowledge import Knowledge
from ..orders.lead import lead_order
from ..orders.pairs import gap_rule
from ..orders.witnesses import Series
from ..samples.checks import Missing, check_data, positions_of, prepare
from ..samples.time_steps import in_time_order
from .result import CausalGraph
from .steps import Pairs

LEAST_SCORE = 0.05


@Contract(("missing", "knowledge"), rows="series")
def drainage_tree(
    frame: pd.DataFrame, *, missing: Missing = "error", knowledge: Knowledge | None = None
) -> CausalGraph:
    """Find where each of some dated series drains, with no order given. This is not in the paper.

    Every pair is scored as in a tree of :func:`fit_graph`, in both directions. The edges are then
    chosen together, as the branching with the highest total score (Edmonds, 1967), so that one
    mistake in an order cannot spoil them. No edge has a score below 0.05. The search takes
    seconds at 200 variables, and grows with the cube of their number.

    Parameters
    ----------
    frame : DataFrame of shape (n, d)
        As for :func:`lead_order`, whose span it uses and whose warnings it gives.
    missing : "error" or "pairwise"
        Refuse empty cells, or judge each pair where both have values.
    knowledge : Knowledge, optional
        Edges that are required or forbidden, and pairs whose order is known.

    Returns
    -------
    CausalGraph
        Each variable has at most one outlet. The test against chance, the weights and the marks
        are those of :func:`fit_graph`. Where the edges leave the order free, it follows the lead.

    Examples
    --------
    >>> data = ls.LSEM(np.zeros((2, 2)), [1, 1], labels=["X", "Y"]).sample(1000, rng=1)
    >>> data.index = pd.date_range("2000", periods=1000)
    >>> data["Y"] += data["X"].shift(1, fill_value=0)  # a day later
    >>> list(ls.drainage_tree(data).graph.edges)
    [('X', 'Y')]
    """
    frame, steps = in_time_order(frame, "Finding a drainage tree")
    frame = prepare(frame)
    lead = lead_order(frame, missing=missing, knowledge=knowledge)
    observations, span = check_data(frame, missing), lead.parameters["span"]
    pairs = Pairs(frame, steps, observations, Series.of(observations, steps, 1, span), knowledge)
    pairs.check_that_it_can_drain()
    scores = pairs.outlet_scores
    eligible = pairs.possible & pairs.correlated & pairs.linked & (scores >= LEAST_SCORE)
    places = np.argsort(positions_of(lead, pairs.labels, "the order"))
    chosen = best_outlets(scores * eligible, pairs.required, pairs.before)
    ordering = nx.DiGraph(chosen | pairs.before)
    nodes = list(nx.lexicographical_topological_sort(ordering, key=places.__getitem__))
    upstream = _closure(chosen | pairs.before).T
    parameters = {"shape": "tree", "lag": span} | gap_rule(missing)
    limits = pairs.least_outlet_weights
    return pairs.graph(
        nodes, chosen, limits, pairs.possible & ~upstream, "Drainage tree", parameters
    )


def best_outlets(scores: np.ndarray, required: np.ndarray, before: np.ndarray) -> np.ndarray:
    """Mark at most one edge out of each node, with no cycle and the highest sum of positive scores.

    If the edges lead against a known order, the weakest on the offending path is given up.
    """
    scores = np.where(required, scores.clip(0).sum() + 1, scores.clip(0) * ~_closure(before).T)
    while True:
        # NetworkX gives each node one edge in, and a river gives it one edge out.
        branching = nx.maximum_branching(nx.DiGraph(scores.T))
        chosen = nx.to_numpy_array(branching, range(len(scores))).T > 0
        try:
            cycle = nx.find_cycle(nx.DiGraph(chosen | before))
        except nx.NetworkXNoCycle:
            return chosen
        scores[min((edge for edge in cycle if not before[edge]), key=scores.__getitem__)] = 0


def _closure(edges: np.ndarray) -> np.ndarray:
    closure = nx.transitive_closure_dag(nx.DiGraph(edges))
    return nx.to_numpy_array(closure, range(len(edges)), weight=None) > 0
