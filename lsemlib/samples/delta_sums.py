"""All entries of Delta at once, by sums that no order of the rows can change.

`estimators.estimate_delta` is the definition. After the first step its three scalings collapse to
one sum of losses (the book's Proposition F), whose zeros are exact.
"""

from collections.abc import Sequence

import numpy as np


def fill_delta(
    squares: np.ndarray, known: Sequence[int], rest: Sequence[int], k: int, a: float
) -> np.ndarray:
    """Compute Delta from (d, n) squared margins, a column at a time. Its diagonal is NaN."""
    a2, rivals = a * a, squares[list(rest)]
    unit = summation_unit(squares.shape[1])
    total, peak = np.zeros((2, squares.shape[1]))
    for node in known:
        total, peak = total + squares[node], np.maximum(peak, squares[node])

    def extremes(radius: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        flat = np.flatnonzero(exceeds(radius, k))
        rival, row = np.divmod(flat, radius.shape[1])
        return rival, row, rivals.take(flat), radius.take(flat)

    def mean(rival: np.ndarray, terms: np.ndarray) -> np.ndarray:
        starts = np.searchsorted(rival, np.arange(len(rest)))
        return np.add.reduceat((terms * unit).astype(np.int64), starts) / unit / k

    delta = np.empty((len(rest), len(rest)))
    for column, own in enumerate(rivals):
        rival, row, value, radius = extremes(rivals + a2 * (own + total))
        if known:
            held = np.maximum(own, peak)[row]
            lost = np.clip(value - held, 0, (a2 - 1) * held)
            delta[:, column] = 0 - (1 + a2 * (len(known) + 1)) * mean(rival, lost / radius)
        else:
            inflated = mean(rival, np.maximum(value, a2 * own[row]) / radius)
            rival, row, value, radius = extremes(rivals + own)
            plain = mean(rival, np.maximum(value, own[row]) / radius)
            delta[:, column] = (1 + a2) * inflated - 2 * plain - (a2 - 1)
    np.fill_diagonal(delta, np.nan)
    return delta


def exceeds(radius: np.ndarray, k: int) -> np.ndarray:
    """Mark the entries that reach the k-th largest along the last axis."""
    return radius >= np.partition(radius, -k, axis=-1)[..., -k, None]


def summation_unit(n: int) -> float:
    """Return the largest power of 2 by which n terms in [0, 1] can be scaled and added as int64.

    Integer sums do not depend on the order of their terms. So shuffling the rows cannot change
    the last bit of Delta, and with it the outcome of a tie. At n = 5000 a term loses under 2e-15.
    """
    return 2.0 ** (62 - n.bit_length())
