"""Ranks, ties, gaps, and the margins that the methods take from them."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np

from .sorting import highest_ranks

Result = TypeVar("Result")


@dataclass(frozen=True)
class Observations:
    """Checked data. Both arrays hold one variable a row, so their shape is (d, n)."""

    labels: list[Hashable]
    values: np.ndarray
    ranks: np.ndarray
    """From 1 to the variable's number of values; ties all take the highest rank, and a gap 0."""

    @property
    def n(self) -> int:
        return self.values.shape[1]

    @property
    def d(self) -> int:
        return self.values.shape[0]

    def take(self, nodes: list[int]) -> "Observations":
        """Return some of the variables, in the given order."""
        labels = [self.labels[node] for node in nodes]
        return Observations(labels, self.values[nodes], self.ranks[nodes])

    def once(self, compute: Callable[..., Result], *settings: Hashable) -> Result:
        """Return ``compute(self, *settings)``, from memory if it was asked for before."""
        key = (compute, *settings)
        if key not in self._computed:
            self._computed[key] = compute(self, *settings)
        return self._computed[key]

    @cached_property
    def _computed(self) -> dict[Hashable, Any]:
        return {}


def ranks_with_gaps(values: np.ndarray) -> np.ndarray:
    """Do as :func:`highest_ranks`, but give NaN the rank 0."""
    gaps = np.isnan(values)
    if not gaps.any():
        return highest_ranks(values)
    ranks = highest_ranks(np.where(gaps, -np.inf, values))
    return ranks - gaps.sum(axis=1, keepdims=True, dtype=np.int32)


def ranks_among(ranks: np.ndarray) -> np.ndarray:
    """Rank some of one variable's values among themselves, from their ranks among all."""
    return np.bincount(ranks).cumsum().take(ranks)


def tie_sizes(observations: Observations) -> dict[int, np.ndarray]:
    """Count, for each variable that has a tie, its values at each rank from 1 upwards."""
    ranks = observations.ranks
    counts = ranks.max(axis=1).astype(np.int64)
    tied = np.flatnonzero(ranks.sum(axis=1) > counts * (counts + 1) // 2)
    return {node: np.bincount(ranks[node])[1:] for node in tied.tolist()}


def tie_averaged(scores: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """Look up one variable's scores by rank, averaged over all ways of breaking its ties.

    ``scores[r]`` belongs to the rank r, and ``scores[0]`` to a gap.
    """
    sizes = np.bincount(ranks)
    tied = np.flatnonzero(sizes[1:] > 1) + 1
    if len(tied):
        sums, scores = np.append(0, scores[1:].cumsum()), scores.copy()
        scores[tied] = (sums[tied] - sums[tied - sizes[tied]]) / sizes[tied]
    return scores.take(ranks)


def rank_scores(ranks: np.ndarray, scores: Callable[[int], np.ndarray]) -> np.ndarray:
    """Score each row of (d, n) ranks with ``scores(its number of values)``, averaging over ties."""
    scores = lru_cache(maxsize=1)(scores)
    return np.array([tie_averaged(scores(int(own.max())), own) for own in ranks])


def exponential_scale(ranks: np.ndarray) -> np.ndarray:
    """Return -log(1 - U) for (d, n) ranks, and NaN for a gap."""
    return rank_scores(ranks, lambda n: np.append(np.nan, -np.log(np.arange(n, 0, -1) / (n + 1))))


def normal_scale(ranks: np.ndarray) -> np.ndarray:
    """Return the normal quantiles of U for (d, n) ranks, and NaN for a gap."""
    from scipy.special import ndtri

    return rank_scores(ranks, lambda n: np.append(np.nan, ndtri(np.arange(1, n + 1) / (n + 1))))


def exponential_values(observations: Observations) -> np.ndarray:
    """Return the data on the exponential scale, in the form that ``once`` can remember."""
    return exponential_scale(observations.ranks)


def neighbour_correlations(ranks: np.ndarray, rows: int) -> np.ndarray:
    """Correlate each variable's ranks with its next ones, at up to `rows` evenly spread rows.

    A correlation that is negative, or within 5.5 standard errors of 0, gives 0.
    """
    stride = -(-ranks.shape[1] // rows)
    pairs = np.array([ranks[:, :-1:stride], ranks[:, 1::stride]], dtype=float)
    present = pairs.all(axis=0)
    counts = present.sum(axis=1, keepdims=True).clip(1)
    pairs *= present
    pairs -= pairs.sum(axis=2, keepdims=True) / counts * present
    sizes = np.sqrt(np.einsum("tdn,tdn->td", pairs, pairs).prod(axis=0)).clip(1e-9)
    alike = (np.einsum("dn,dn->d", *pairs) / sizes).clip(0, 0.9999)
    return alike * (np.arctanh(alike) ** 2 * (counts[:, 0] - 3) > 5.5**2)


def squared_frechet(observations: Observations) -> np.ndarray:
    """Return the squares of the Fréchet(2) margins, one variable a row."""
    return squared_quantiles(observations.n).take(observations.ranks)


def squared_quantiles(n: int) -> np.ndarray:
    """Return the squared Fréchet(2) value of each rank from 1 to n, indexed by that rank."""
    return np.append(0.0, -1 / np.log(np.arange(1, n + 1) / (n + 1)))


def columns_by_content(ranks: np.ndarray) -> list[int]:
    """Sort the variables of a (d, n) array of ranks by their content alone.

    This is the last resort for a tie. Position or name would not do: simulated nodes and river
    stations are numbered along the true order. The order of the rows matters only between
    variables that the first, symmetric key cannot tell apart.
    """
    row_totals = ranks.sum(axis=0, dtype=np.int64)
    keys = [(np.sort(own.astype(float) ** 2 * row_totals).sum(), own.tobytes()) for own in ranks]
    return sorted(range(len(ranks)), key=keys.__getitem__)
