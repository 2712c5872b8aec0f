"""The test of Pasche, Chavez-Demoulin and Davison (2023) for a cause beside a measured one."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from ..samples.checks import Data, Seed, as_frame, check_count, check_data, choose_k, positions_of
from ..samples.delta_sums import exceeds
from ..samples.persistence import warn_if_persistent
from ..samples.ranks import tie_averaged

_TAIL = 0.05
_FEWEST_EXCESSES = 25
_SWAPS_AT_ONCE = 100


class ConfounderTest(NamedTuple):
    """The outcome of :func:`confounder_test`."""

    statistic: float
    """The effect's mean height where the cause is extreme, less the same the other way round."""
    p_value: float
    """How often a statistic at least as large comes about if the two are interchangeable."""


def confounder_test(
    data: Data,
    cause: Hashable,
    effect: Hashable,
    *,
    given: Hashable | None = None,
    rng: Seed,
    k: int | None = None,
    permutations: int = 999,
) -> ConfounderTest:
    """Test whether the extremes of `cause` force those of `effect` more than the other way round.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Independent observations x variables. Only the named columns are used.
    cause, effect : label
        The edge to be tested.
    given : label, optional
        A measured common cause. Without it, a height is a rank over n + 1. With it, a value in the
        top 5% gets its height from a generalised Pareto law whose scale is linear in `given`, so
        that a flood counts for less if `given` explains it. This needs 500 rows.
    rng : int or numpy.random.Generator
        Seed or source of randomness, for swapping the two heights in half of the rows.
    k : int, optional
        Number of extreme rows; floor(n^0.4) by default.
    permutations : int
        How often to swap.

    Returns
    -------
    ConfounderTest
        A small ``p_value`` shows an asymmetry. A common cause that is not given, or only poorly
        measured, can produce one too.
    """
    frame = as_frame(data)
    named = [cause, effect] if given is None else [cause, effect, given]
    columns = positions_of(named, frame.columns.tolist(), "cause, effect and given")
    observations = check_data(chosen := frame.iloc[:, columns])
    warn_if_persistent(chosen, observations)
    n, permutations = observations.n, check_count(permutations, "permutations")
    k = choose_k(k, n - 1, int(n**0.4))
    uniform = np.arange(n + 1) / (n + 1)
    heights = np.array([tie_averaged(uniform, ranks) for ranks in observations.ranks[:2]])
    if given is not None:
        for own, values, label in zip(heights, observations.values, named, strict=False):
            _condition_the_tail(own, values, observations.values[2], label)

    # However the heights are swapped, no other row can be among the k highest of either.
    heights = heights[:, heights.max(axis=0) >= np.sort(heights.min(axis=0))[-k]]
    statistic, generator = _asymmetry(heights[0], heights[1], k), np.random.default_rng(rng)
    as_large = 0
    for done in range(0, permutations, _SWAPS_AT_ONCE):
        swap = generator.random((min(_SWAPS_AT_ONCE, permutations - done), heights.shape[1])) < 0.5
        swapped = _asymmetry(np.where(swap, *heights[::-1]), np.where(swap, *heights), k)
        as_large += int(np.sum(swapped >= statistic - 1e-12))
    return ConfounderTest(float(statistic), float((1 + as_large) / (1 + permutations)))


def _asymmetry(first: np.ndarray, second: np.ndarray, k: int) -> np.ndarray:
    def gamma(given: np.ndarray, of: np.ndarray) -> np.ndarray:
        return of.mean(axis=-1, where=exceeds(given, k))

    return gamma(first, second) - gamma(second, first)


def _condition_the_tail(
    heights: np.ndarray, values: np.ndarray, confounder: np.ndarray, label: Hashable
) -> None:
    """Replace the heights above the threshold by those of the fitted law."""
    threshold = np.quantile(values, 1 - _TAIL)
    above = values > threshold
    if above.sum() < _FEWEST_EXCESSES:
        raise ValueError(
            f"Column {label!r} has {above.sum()} values above its 95% quantile, and a fit of its "
            f"tail needs {_FEWEST_EXCESSES}. Add observations, or leave `given` out."
        )
    excesses = values[above] - threshold
    shape, scales = fit_pareto(excesses, confounder[above])
    heights[above] = 1 - above.mean() * np.exp(-np.log1p(shape * excesses / scales) / shape)


def fit_pareto(excesses: np.ndarray, covariate: np.ndarray) -> tuple[float, np.ndarray]:
    """Return the likeliest shape and scales of a generalised Pareto law with a linear scale."""
    from scipy.optimize import minimize

    # The line is set by its two ends, whose logarithms are free, so every scale is positive.
    along = (covariate - covariate.min()) / (np.ptp(covariate) or 1)
    ends = np.array([1 - along, along])

    def loss(parameters: np.ndarray) -> float:
        shape, scales = parameters[0] or 1e-9, np.exp(parameters[1:]) @ ends
        ratios = shape * excesses / scales
        if shape <= -1 or ratios.min() <= -1:
            return np.inf
        return float(np.sum(np.log(scales) + (1 + 1 / shape) * np.log1p(ratios)))

    start = np.array([0.2, *[np.log(np.median(excesses))] * 2])
    simplex = np.vstack([start, start + np.diag([0.2, 0.5, 1])])
    best = minimize(loss, start, method="Nelder-Mead", options={"initial_simplex": simplex}).x
    return best[0] or 1e-9, np.exp(best[1:]) @ ends
