"""The result of a comparison that with numbers might be Python's truth value, or NumPy's."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from .watch import Undecided


def _logical(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda self, other: Truth(operation(self.holds, other))


def _as_a_number(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def operate(self: "Truth", other: Any) -> Any:
        if isinstance(other, bool | np.bool_ | Truth):
            return NotImplemented
        return operation(int(self.holds), other)

    return operate


class Truth:
    """It does only what both kinds do alike. For two that are true, one has the sum 2 and one 1."""

    def __init__(self, holds: Any) -> None:
        self.holds = bool(holds)

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        raise Undecided("The claim turns a comparison of floats into text.")

    __and__ = __rand__ = _logical(operator.and_)
    __or__ = __ror__ = _logical(operator.or_)
    __eq__, __ne__ = _logical(operator.eq), _logical(operator.ne)
    __add__ = __radd__ = _as_a_number(operator.add)
    __mul__ = __rmul__ = _as_a_number(operator.mul)
