"""The angular measure of a standardised model, and the variance of its estimate."""

from collections.abc import Hashable, Mapping
from typing import Literal

import numpy as np

from .model import LSEM
from .samples.checks import positions_of


def angular_atoms(
    model: LSEM, factors: Mapping[Hashable, float] | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Return the atoms (one a row) and masses of the angular measure, by Proposition 5.

    `factors` selects and rescales variables: ``{i: 1, j: a}`` stands for (X_i, a X_j).
    """
    factors = dict({} if factors is None else factors) or dict.fromkeys(model.labels, 1)
    rows = model.standardised()[positions_of(factors, model.labels, "factors")]
    columns = rows.T * np.array(list(factors.values()), dtype=float)
    masses = (columns**2).sum(axis=1)
    return columns[masses > 0] / np.sqrt(masses[masses > 0, None]), masses[masses > 0]


def asymptotic_variance(
    model: LSEM, factors: Mapping[Hashable, float], *, margins: Literal["known", "ranks"] = "known"
) -> float:
    """Return v^2, which is k times the variance of the estimate (C.3) in the limit.

    With known `margins` this is Theorem 4. The formula for "ranks" is derived and checked in the
    chapter on errors, but not proved, and records of a usual length can be far from its limit.
    """
    if margins not in ("known", "ranks"):
        raise ValueError(f"margins={margins!r} is unknown. Choose 'known' or 'ranks'.")
    atoms, masses = angular_atoms(model, factors)
    if (atoms < 0).any():
        raise ValueError(
            "Theorem 4 needs the total mass to be known, which it is not when a coefficient or a "
            "factor is negative. Choose nodes that no shock lowers, and positive factors."
        )
    if margins == "ranks":
        squares = (atoms**2 * masses[:, None]).T
        return _variance_on_ranks(squares[squares.any(axis=1)])
    peaks = masses * (atoms**2).max(axis=1)
    return float(masses.sum() * (peaks**2 / masses).sum() - peaks.sum() ** 2)


def _variance_on_ranks(squares: np.ndarray) -> float:
    """Add up the squared influence of each shock's floods. A gauge has a row, a shock a column."""
    shares, total = squares / squares.sum(axis=1, keepdims=True), squares.sum()
    mix, angles = squares.sum(axis=0) / total, squares / squares.sum(axis=0)
    peaks = angles.max(axis=0)
    is_peak = np.isclose(angles, peaks, rtol=1e-9, atol=0)
    if (is_peak.sum(axis=0) > 1).any():
        raise ValueError(
            "Two coordinates of an atom tie for the maximum, so on ranks the limit need not be "
            "normal. Change a factor, or simulate the estimate."
        )
    excess = peaks - mix @ peaks
    by_selection, by_tilt = -shares * excess * angles, -shares * peaks * (is_peak - angles)
    variance = 0.0
    for g in range(len(mix)):
        i, h = np.nonzero((shares > 0) & (shares[:, [g]] > 0))
        variance += _integral_of_square(
            ends=np.append(mix[g], mix[h] * shares[i, g] / shares[i, h]),
            steps=np.append(excess[g], by_selection[i, h]),
            slopes=np.append(0, by_tilt[i, h]),
        )
    return float(total**2 * variance)


def _integral_of_square(ends: np.ndarray, steps: np.ndarray, slopes: np.ndarray) -> float:
    """Integrate, over u > 0, the square of the sum of (step + slope log(end / u)) 1{u < end}."""
    overlap = np.minimum.outer(ends, ends)
    means = steps + slopes * (1 + np.log(ends / overlap))  # of each term, below the overlap
    return float(np.sum(overlap * (means * means.T + np.outer(slopes, slopes))))
