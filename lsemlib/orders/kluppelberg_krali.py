"""The forerunner of Algorithm 1, by Klüppelberg and Krali (2021)."""

from collections.abc import Hashable
from functools import partial

import numpy as np
import pandas as pd

from ..estimators import default_k
from ..samples.checks import Data, check_a, choose_k, warn_of_ties
from ..samples.delta_sums import exceeds, summation_unit
from ..samples.ranks import columns_by_content, squared_frechet
from .assumptions import checked_for
from .contract import Contract
from .result import CausalOrder, one_at_a_time


@Contract(("k", "a"))
def kluppelberg_krali_order(data: Data, *, k: int | None = None, a: float = 1.3) -> CausalOrder:
    """Order variables, causes first, from the d-dimensional angular measure.

    This is the method of Klüppelberg and Krali (2021), with one variable taken a step.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Observations × variables, on any scale. Only ranks are used.
    k : int, optional
        Number of exceedances, from 1 to n; floor(n^0.7) by default.
    a : float
        Inflation factor, above 1.

    Returns
    -------
    CausalOrder
        In ``explain()``, ``score`` is what the squared scaling of the maximum of all variables
        gains when the candidate and its predecessors are inflated, less the most that it could
        gain. Each step takes the largest score.
    """
    observations = checked_for(kluppelberg_krali_order, data)
    k = choose_k(k, observations.n, default_k(observations.n))
    a = check_a(a)
    warn_of_ties(observations, k)
    by_content = columns_by_content(observations.ranks)
    squares = squared_frechet(observations)[by_content]
    labels = [observations.labels[node] for node in by_content]
    order: list[int] = []
    rest = list(range(observations.d))
    scores = []
    while rest:
        score = _gain_shortfalls(squares, order, rest, k, a)
        scores.append({labels[node]: value for node, value in zip(rest, score, strict=True)})
        order.append(rest.pop(score.argmax()))
    return CausalOrder(
        [[labels[node]] for node in order],
        "Klüppelberg-Krali",
        {"k": k, "a": a},
        partial(_explain, scores, [labels[node] for node in order]),
    )


def _gain_shortfalls(
    squares: np.ndarray, known: list[int], rest: list[int], k: int, a: float
) -> np.ndarray:
    a2, d, size = a * a, len(squares), len(known) + 1
    total, peak = squares.sum(axis=0), squares.max(axis=0)
    held_total = squares[rest] + squares[known].sum(axis=0)
    held_peak = np.maximum(squares[rest], squares[known].max(axis=0, initial=0))
    inflated = _mean_peak(np.maximum(peak, a2 * held_peak), total + (a2 - 1) * held_total, k)
    return (
        (d + (a2 - 1) * size) * inflated
        - d * _mean_peak(peak, total, k)
        - (a2 - 1) * size * _mean_peak(held_peak, held_total, k)
    )


def _mean_peak(peak: np.ndarray, radius: np.ndarray, k: int) -> np.ndarray:
    unit = summation_unit(radius.shape[-1])
    return (peak / radius * unit).astype(np.int64).sum(axis=-1, where=exceeds(radius, k)) / unit / k


def _explain(scores: list[dict[Hashable, float]], order: list[Hashable]) -> pd.DataFrame:
    return one_at_a_time(order, (sorted(step.items(), key=lambda c: -c[1]) for step in scores))
