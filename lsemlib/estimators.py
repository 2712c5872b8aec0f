"""Estimates of squared scalings and of Delta, from Appendix C of the paper."""

import warnings
from collections.abc import Hashable, Iterable
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from .model import delta_frame
from .samples.checks import Data, as_frame, check_a, check_data, choose_k, positions_of
from .samples.delta_sums import exceeds, fill_delta
from .samples.delta_sums import summation_unit as summation_unit  # released under this path
from .samples.persistence import warn_if_persistent
from .samples.ranks import squared_frechet

Margins: TypeAlias = Literal["ranks", "known"]


class ScalingEstimates(NamedTuple):
    """The three estimators of the paper's Appendix C.1."""

    inflated: float
    """The squared scaling of ``max(X_i, a X_j, a X_I)``, by (C.3)."""
    shared: float
    """That of ``max(X_i, X_j, X_I)``, by (C.4), from the same exceedances as `inflated`."""
    separate: float
    """That of ``max(X_i, X_j, X_I)`` again, by (C.5), from exceedances of its own."""


def default_k(n: int) -> int:
    """Return floor(n^0.7), a number of exceedances that grows, but more slowly than n."""
    return int(n**0.7)


def frechet_margins(data: Data) -> pd.DataFrame:
    """Move every column to standard Fréchet(2) margins through its ranks, equation (C.10).

    Tied values all take the highest rank.
    """
    frame = as_frame(data)
    margins = np.sqrt(squared_frechet(check_data(frame)))
    return pd.DataFrame(margins.T, index=frame.index, columns=frame.columns)


def estimate_delta(squares: np.ndarray, k: int, a: float) -> float:
    """Estimate one entry of Delta, equation (4.6). The rows are the squares of X_i, X_j and X_I."""
    scalings = _three_scalings(squares, k, a)
    if len(squares) == 2:  # I is empty, and X_j alone has the scaling 1
        return scalings.inflated - scalings.separate - (a**2 - 1)
    factors = _squared_factors(squares, a)
    without_i = _scaling(squares[1:], factors * squares, factors.sum(), k)  # as in (C.4)
    return scalings.inflated - scalings.shared - (a**2 - 1) * without_i


def _three_scalings(squares: np.ndarray, k: int, a: float) -> ScalingEstimates:
    factors = _squared_factors(squares, a)
    inflated = factors * squares
    return ScalingEstimates(
        inflated=_scaling(inflated, inflated, factors.sum(), k),  # (C.3)
        shared=_scaling(squares, inflated, factors.sum(), k),  # (C.4)
        separate=_scaling(squares, squares, len(squares), k),  # (C.5)
    )


def _scaling(of: np.ndarray, given: np.ndarray, mass: float, k: int) -> float:
    """Estimate the squared scaling of the maximum `of` some rows, where those `given` are large."""
    radius = given.sum(axis=0)  # (C.1), squared
    extreme = exceeds(radius, k)
    largest_angle = of[:, extreme].max(axis=0) / radius[extreme]
    return float(mass * largest_angle.sum() / k)  # (C.2), times the total mass (A.5)


def _squared_factors(squares: np.ndarray, a: float) -> np.ndarray:
    return np.array([[1.0]] + [[a * a]] * (len(squares) - 1))


def estimate_scalings(
    data: Data,
    i: Hashable,
    j: Hashable,
    identified: Iterable[Hashable] = (),
    *,
    k: int,
    a: float = 1.3,
    margins: Margins = "ranks",
) -> ScalingEstimates:
    """Estimate the squared scalings that Theorems 1 and 2 compare.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Observations × variables.
    i, j : label
        The rival and the candidate. The candidate is the one that is inflated.
    identified : labels
        The set I.
    k : int
        Number of exceedances. Rows that tie with the k-th largest radius count too.
    a : float
        Inflation factor, above 1.
    margins : "ranks" or "known"
        Move the data to Fréchet(2) margins first, or trust that they have tail index 2 and
        unit scalings already.
    """
    squares, labels, k = _squared_margins(data, k, margins)
    known = [labels[node] for node in positions_of(identified, labels, "identified")]
    columns = positions_of([i, j, *known], labels, "i, j and identified")
    _check_not_zero(int(squares[columns].any(axis=0).sum()), k)
    return _three_scalings(squares[columns], k, check_a(a))


def delta_matrix(
    data: Data,
    identified: Iterable[Hashable] = (),
    *,
    k: int,
    a: float = 1.3,
    margins: Margins = "ranks",
) -> pd.DataFrame:
    """Estimate Delta, equation (4.6), on the variables not yet identified.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Observations × variables, on any scale.
    identified : labels
        The set I.
    k : int
        Number of exceedances. Rows that tie with the k-th largest radius count too.
    a : float
        Inflation factor, above 1.
    margins : "ranks" or "known"
        As in :func:`estimate_scalings`.

    Returns
    -------
    DataFrame
        Row i, column j, with NaN on the diagonal. A clearly negative entry is evidence that j
        has an ancestor outside I.

    Notes
    -----
    With I empty, the entries use (C.3), (C.5) and a unit scaling for X_j, and can be positive.
    Otherwise all three scalings share the exceedances of (X_i, a X_j, a X_I), and no entry is.

    Examples
    --------
    >>> data = ls.LSEM([[0, 0], [1, 0]], [1, 1], labels=["X", "Y"]).sample(2000, rng=1)
    >>> ls.delta_matrix(data, k=100).min().round(1).to_dict()  # the limits are 0 and -0.345
    {'X': -0.0, 'Y': -0.3}
    """
    squares, labels, k = _squared_margins(data, k, margins)
    known = positions_of(identified, labels, "identified")
    rest = [node for node in range(len(labels)) if node not in known]
    if not squares.all():
        zero = ((squares[rest] == 0) & ~squares[known].any(axis=0)).astype(float)
        _check_not_zero(squares.shape[1] - np.triu(zero @ zero.T, 1).max(initial=0), k)
    with np.errstate(invalid="ignore"):  # the diagonal may divide 0 by 0
        delta = fill_delta(squares, known, rest, k, check_a(a))  # estimate_delta, but faster
    return delta_frame(delta, [labels[node] for node in rest])


def _squared_margins(
    data: Data, k: int, margins: Margins
) -> tuple[np.ndarray, list[Hashable], int]:
    if margins not in ("ranks", "known"):
        raise ValueError(f"margins={margins!r} is unknown. Choose 'ranks' or 'known'.")
    observations = check_data(data)
    warn_if_persistent(data, observations, stacklevel=4)
    if margins == "known" and (negative := np.sum(observations.values < 0)):
        warnings.warn(
            f"{negative} value(s) are negative, and margins='known' counts them by their size. "
            "Raise them to 0, or use margins='ranks'.",
            stacklevel=3,
        )
    squares = squared_frechet(observations) if margins == "ranks" else observations.values**2
    return squares, observations.labels, choose_k(k, observations.n)


def _check_not_zero(rows: int, k: int) -> None:
    if rows < k:
        raise ValueError(f"Fewer than k={k} rows differ from 0. Choose a smaller k.")
