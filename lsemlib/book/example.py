"""The running example: the DAG of the paper's Example 1, with weights of our choosing."""

from collections.abc import Hashable
from fractions import Fraction

import numpy as np

from ..model import LSEM

EXAMPLE_POSITIONS: dict[Hashable, tuple[int, int]] = {4: (0, 1), 3: (1, 1), 2: (0, 0), 1: (1, 0)}


def example_model(exact: bool = False) -> LSEM:
    """Return the model on nodes 1 to 4, whose sources are 3 and 4; in fractions if `exact`."""
    tenths = np.array([[0, 8, 5, 3], [0, 0, 6, 9], [0, 0, 0, 0], [0, 0, 0, 0]], dtype=object)
    return LSEM(tenths * Fraction(1, 10) if exact else tenths / 10, [1] * 4, labels=[1, 2, 3, 4])
