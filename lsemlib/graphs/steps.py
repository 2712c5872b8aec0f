"""The steps from a table to a graph, which `fit_graph` and `drainage_tree` share."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from ..orders.assumptions import warn_of_opposed
from ..orders.correlations import (
    correlations,
    lagged_correlations,
    positive_definite,
)
from ..orders.knowledge import Knowledge, known_pairs
from ..orders.tail_means import tail_size
from ..orders.witnesses import Series
from ..orders.wrong_tail import warn_if_wrong_tail
from ..samples.checks import check_real, choose_k, usable_pairs
from ..samples.persistence import is_persistent
from ..samples.ranks import Observations, exponential_scale, exponential_values
from ..samples.time_steps import shifted
from .firmness import firm_by_tails, firm_by_timing
from .outlets import outlet_strengths, timing_strengths
from .pruning import edge_weights
from .result import CausalGraph
from .shift_test import ShiftTest, shift_test

_DAG_RIDGE = 1e-6
_GAP_RIDGE = 0.01
_OPPOSED = -0.2


@dataclass
class Pairs:
    """What a table says about each pair of its variables. Matrices run from row to column.

    `series` is None without a lag. The options are those of :func:`fit_graph`.
    """

    frame: pd.DataFrame
    steps: np.ndarray
    observations: Observations
    series: Series | None
    knowledge: Knowledge | None
    tail_only: bool = False
    k: int | None = None
    threshold: float | None = None

    def __post_init__(self) -> None:
        self.labels, self.d = self.observations.labels, self.observations.d
        self.before, self.required, forbidden = known_pairs(self.knowledge, self.labels)
        self.usable = usable_pairs(self.observations)
        self.possible = self.usable & ~forbidden & ~np.eye(self.d, dtype=bool) | self.required

    @cached_property
    def matrix(self) -> np.ndarray:
        """Correlate the d variables, followed by their d earlier values if there is a lag."""
        series = self.series
        if series and not self.tail_only:
            return series.level_correlations
        z = self._excesses() if self.tail_only else self.observations.once(exponential_values)
        if series:
            return lagged_correlations(z, shifted(z, self.steps, -series.span), self.usable)
        return correlations(z) * (self.usable | np.eye(self.d, dtype=bool))

    @cached_property
    def thresholds(self) -> np.ndarray:
        """The weakest correlation that makes an edge."""
        if self.threshold is None:
            return np.where(self.required, 0, 0.8 * self._overlaps**-0.25)
        remedy = "Choose a correlation above 0 and below 1."
        if not 0 < check_real(self.threshold, "threshold", remedy) < 1:
            raise ValueError(f"threshold={self.threshold} is out of range. {remedy}")
        return np.where(self.required, 0, self.threshold)

    @property
    def correlated(self) -> np.ndarray:
        """Mark the pairs whose plain correlation, at once or after the lag, is enough."""
        return self._plain.max(axis=0) >= self.thresholds

    @property
    def linked(self) -> np.ndarray:
        """Mark the pairs that pass the test against chance, or need not."""
        return self._test.linked | self.required

    @cached_property
    def outlet_scores(self) -> np.ndarray:
        """Score each column as the outlet of each row."""
        scores = outlet_strengths(self.matrix, self.d, recipe=2)
        if self.series and not self.tail_only:
            return scores + timing_strengths(self.series)
        return scores

    @property
    def least_outlet_weights(self) -> np.ndarray:
        """An outlet need only have a weight beyond one standard error."""
        return np.where(self.required, 0, self._overlaps**-0.5)

    def check_that_it_can_drain(self) -> None:
        outlets = self.required.sum(axis=1)
        if outlets.max() > 1:
            raise ValueError(
                f"Several edges out of {self.labels[outlets.argmax()]} are required, but in a tree "
                "each variable has at most one. Keep one, or use fit_graph with shape='dag'."
            )

    def graph(
        self,
        nodes: Sequence[int],
        chosen: np.ndarray,
        limits: np.ndarray,
        rivals: np.ndarray,
        method: str,
        parameters: dict[str, Any],
    ) -> CausalGraph:
        """Weigh the `chosen` edges, drop those below their `limits`, and mark the firm ones.

        `nodes` is the order, and `rivals` marks all the edges that could have been chosen.
        """
        opposed = (self._test.scores < -self._test.limit) & (self._plain.min(axis=0) < _OPPOSED)
        warn_of_opposed(opposed | opposed.T, self.labels, stacklevel=4)
        ridge = _DAG_RIDGE if self.observations.ranks.all() else _GAP_RIDGE
        weights = edge_weights(positive_definite(self.matrix, ridge), chosen & self.linked, limits)
        edges = ~np.isnan(weights)
        firm = self._firm(edges, rivals)
        graph = nx.empty_graph([self.labels[node] for node in nodes], nx.DiGraph)
        for i, j in np.take(nodes, np.argwhere(edges[np.ix_(nodes, nodes)])):
            marks = {"firm": firm.item(i, j), "imposed": self.required.item(i, j)}
            graph.add_edge(self.labels[i], self.labels[j], weight=weights.item(i, j), **marks)
        return CausalGraph(graph, method, parameters, marked=True)

    def _firm(self, edges: np.ndarray, rivals: np.ndarray) -> np.ndarray:
        observations, firm = self.observations, np.zeros_like(edges)
        if self.series:
            firm = firm_by_timing(self.series, self.outlet_scores * rivals)
        if not (is_persistent(self.frame, observations) or warn_if_wrong_tail(observations, 5)):
            firm |= firm_by_tails(observations, self.matrix[: self.d, : self.d], edges & ~firm)
        return firm & self._test.linked

    @cached_property
    def _test(self) -> ShiftTest:
        return shift_test(self.observations, self.steps, self.series.span if self.series else 0)

    @property
    def _plain(self) -> np.ndarray:
        return self.matrix[:, : self.d].reshape(-1, self.d, self.d)

    @cached_property
    def _overlaps(self) -> np.ndarray:
        present = (self.observations.ranks > 0).astype(np.float32)
        return (present @ present.T).clip(1).astype(float)

    def _excesses(self) -> np.ndarray:
        ranks = self.observations.ranks
        counts = ranks.max(axis=1).tolist()
        levels = [[(n + 1) / (choose_k(self.k, n, tail_size(n)) + 1)] for n in counts]
        return (exponential_scale(ranks) - np.log(levels)).clip(0)


class FirstRecipe(Pairs):
    """All in which ``recipe=1``, the fit of version 0.1.0, differs."""

    @property
    def linked(self) -> np.ndarray:
        return np.ones((self.d, self.d), dtype=bool)

    @cached_property
    def outlet_scores(self) -> np.ndarray:
        return outlet_strengths(self.matrix, self.d, recipe=1)

    @property
    def least_outlet_weights(self) -> np.ndarray:
        return np.where(self.required, 0, 1e-9)
