"""EASE, the method of Gnecco, Meinshausen, Peters and Engelke (2021)."""

from collections.abc import Hashable
from functools import partial

import numpy as np
import pandas as pd

from ..samples.checks import Data, Missing, choose_k, warn_of_ties
from ..samples.ranks import Observations
from .assumptions import checked_for
from .contract import Contract
from .pairs import gap_rule, pair_by_pair
from .result import CausalOrder, one_at_a_time


def causal_tail_matrix(
    data: Data, *, k: int | None = None, both_tails: bool = False, missing: Missing = "error"
) -> pd.DataFrame:
    """Estimate the causal tail coefficient of every pair.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Observations × variables, on any scale. Tied values are ranked in row order.
    k : int, optional
        Number of extreme rows, below n; floor(n^0.4) by default.
    both_tails : bool
        Round k down to an even number, take half of the rows from each end, and measure a
        rank by its distance from the middle.
    missing : "error" or "pairwise"
        As for :func:`consensus_order`. A pair with too few rows in common gets NaN.

    Returns
    -------
    DataFrame
        Entry [i, j] is the mean of rank_j / n over the rows where i is extreme. It tends to 1
        when i is an ancestor of j. The diagonal is NaN.
    """
    observations = checked_for(ease_order, data, missing, either_sign=both_tails)
    gamma = _gamma(observations, k, both_tails)
    table = pd.DataFrame(gamma, index=observations.labels, columns=observations.labels)
    return table.rename_axis(index="given", columns="of")


@Contract(("k", "both_tails", "missing"))
def ease_order(
    data: Data, *, k: int | None = None, both_tails: bool = False, missing: Missing = "error"
) -> CausalOrder:
    """Order variables, causes first, with extremal ancestral search (EASE).

    Each step takes the variable with the smallest ``score``: its largest causal tail coefficient
    given any other remaining variable. As in the R package causalXtreme, a tie goes to the
    earlier column. The parameters are those of :func:`causal_tail_matrix`.

    Examples
    --------
    >>> data = ls.LSEM([[0, 0], [1, 0]], [1, 1], labels=["X", "Y"]).sample(2000, rng=1)
    >>> ls.ease_order(data[["Y", "X"]]).order
    ['X', 'Y']
    """
    observations = checked_for(ease_order, data, missing, either_sign=both_tails)
    gamma = np.nan_to_num(_gamma(observations, k, both_tails), nan=-np.inf)
    order: list[int] = []
    rest = list(range(observations.d))
    while rest:
        order.append(rest.pop(_scores(gamma, rest).argmin()))
    return CausalOrder(
        [[observations.labels[node]] for node in order],
        "EASE",
        {"k": _tail_size(k, observations.n, both_tails), "both_tails": both_tails}
        | gap_rule(missing),
        partial(_explain, gamma, order, observations.labels),
    )


def _tail_size(k: int | None, n: int, both_tails: bool) -> int:
    k = choose_k(k, n - 1, int(n**0.4), lowest=2 if both_tails else 1)
    return k - k % 2 if both_tails else k


def _gamma(observations: Observations, k: int | None, both_tails: bool) -> np.ndarray:
    warn_of_ties(observations, _tail_size(k, observations.n, both_tails))
    return pair_by_pair(observations, partial(_mean_heights, k, both_tails), k)


def _mean_heights(k: int | None, both_tails: bool, ranks: np.ndarray) -> np.ndarray:
    n = ranks.shape[1]
    k = _tail_size(k, n, both_tails)
    scores = ranks.astype(np.int64)
    for own in scores:
        if own.sum() > n * (n + 1) // 2:  # ties, which go by row
            own[np.argsort(own * n + np.arange(n))] = np.arange(1, n + 1)
    if both_tails:
        scores = np.abs(2 * scores - (n + 1))
    extreme_rows = map(np.flatnonzero, scores > n - k)
    gamma = np.array([scores[:, rows].sum(axis=1) for rows in extreme_rows]) / (k * n)
    np.fill_diagonal(gamma, np.nan)
    return gamma


def _scores(gamma: np.ndarray, rest: list[int]) -> np.ndarray:
    return gamma.take(rest, axis=0).max(axis=0).take(rest)


def _explain(gamma: np.ndarray, order: list[int], labels: list[Hashable]) -> pd.DataFrame:
    def lowest_first(rest: list[int]) -> list[tuple[Hashable, float]]:
        scores = _scores(gamma, rest) if len(rest) > 1 else np.array([np.nan])
        return [(labels[rest[place]], scores[place]) for place in scores.argsort(kind="stable")]

    steps = (lowest_first(order[done:]) for done in range(len(order)))
    return one_at_a_time([labels[node] for node in order], steps)
