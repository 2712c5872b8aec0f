"""Which nodes a maximum is taken over, and with what factors."""

import warnings
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from numbers import Real
from typing import Any

import pandas as pd

from .checks import check_real, positions_of


def read_factors(nodes: Any, labels: Sequence[Hashable]) -> tuple[list[int], list[Any]]:
    """Return positions and factors, from a mapping or Series of these, or from labels alone."""
    if isinstance(nodes, pd.Series) and _holds_factors(nodes, labels):
        positions, factors = positions_of(nodes.index, labels, "nodes"), nodes.tolist()
    else:
        positions = positions_of(nodes, labels, "nodes")
        factors = list(nodes.values()) if isinstance(nodes, Mapping) else [1] * len(positions)
    if not positions:
        raise ValueError("nodes is empty. Name at least one node.")
    remedy = "Give each node a factor of 0 or more."
    for factor in factors:
        if not isinstance(factor, Fraction):  # which is finite, and may stand for many numbers
            check_real(factor, "factor", remedy)
        if factor < 0:
            raise ValueError(f"The factor {factor} is negative. {remedy}")
    return positions, factors


def _holds_factors(series: pd.Series, labels: Sequence[Hashable]) -> bool:
    if series.dtype.kind == "f" or not (series.is_unique and series.isin(labels).all()):
        return all(isinstance(value, Real) for value in series)
    if not (series.index.isin(labels).all() and series.dtype.kind in "iu"):
        return False
    has_own_index = not isinstance(series.index, pd.RangeIndex)
    warnings.warn(
        "This Series could hold labels or factors, and is read as "
        f"{'factors' if has_own_index else 'labels'}. Pass its .tolist() or its .to_dict().",
        stacklevel=4,
    )
    return has_own_index
