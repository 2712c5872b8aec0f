"""The angular measure of a standardised model, and the variance of its estimate."""

from collections.abc import Hashable, Mapping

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


def asymptotic_variance(model: LSEM, factors: Mapping[Hashable, float]) -> float:
    """Return v^2 of Theorem 4, for the estimated squared scaling of a rescaled maximum."""
    atoms, masses = angular_atoms(model, factors)
    if (atoms < 0).any():
        raise ValueError(
            "Theorem 4 needs the total mass to be known, which it is not when a coefficient or a "
            "factor is negative. Choose nodes that no shock lowers, and positive factors."
        )
    peaks = masses * (atoms**2).max(axis=1)
    return float(masses.sum() * (peaks**2 / masses).sum() - peaks.sum() ** 2)
