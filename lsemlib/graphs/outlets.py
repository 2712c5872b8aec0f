"""How much one variable looks like the outlet of another, in a network that drains."""

import numpy as np

from ..orders.correlations import partial_correlations
from ..orders.witnesses import Series, evidence

LEAD_WEIGHT = 0.2
RIDGE = 0.03


def outlet_strengths(matrix: np.ndarray, d: int, recipe: int) -> np.ndarray:
    """Score each edge from row to column by the levels.

    `matrix` correlates the d variables, followed by their earlier values if there is a lag.
    """
    if len(matrix) == d:
        return partial_correlations(matrix, RIDGE)
    if recipe == 1:
        earlier = partial_correlations(matrix, RIDGE)[d:, :d]
        return np.maximum(partial_correlations(matrix[:d, :d], RIDGE), earlier)
    return _link(matrix)


def timing_strengths(series: Series) -> np.ndarray:
    """Return what the changes and the lead add to each score."""
    return _link(series.change_correlations) + LEAD_WEIGHT * evidence(series)


def _link(matrix: np.ndarray) -> np.ndarray:
    """Add a column's partial correlations with the row's variable now and with it earlier."""
    d, partial = len(matrix) // 2, partial_correlations(matrix, RIDGE)
    return partial[:d, :d] + partial[d:, :d]
