"""Formulas in positive weights, which pass for fractions and compare only where they can."""

import math
import operator
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from numbers import Number, Rational
from typing import Any, Self

import numpy as np

from ..model import Symbol
from .ratios import ANY_SIGN, Ratio
from .truth import Truth
from .watch import WATCHES, Undecided, note

_NEAR_TIE = 1e-11


def _arithmetic(method: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """Let an operator take a number, leave arrays to NumPy, and work out each formula once."""

    def operate(self: "Expression", other: Any) -> Any:
        if type(other) is not Expression:
            if not isinstance(other, Number):
                return NotImplemented
            if type(other) is float and math.isnan(other):  # as on the diagonal of Delta
                return other
            if not isinstance(other, Rational):
                note("floats")
        other, known = self.prover.expression(other), self.prover.known
        if (key := (method, self.term, other.term)) not in known:
            known[key] = method(self, other)
        return known[key]

    return operate


def _comparison(relation: Callable[[Any, Any], bool], name: str) -> Callable[[Any, Any], Any]:
    def compare(self: "Expression", other: Any) -> Any:
        if isinstance(other, list | tuple | range) and any(watch.has_numpy for watch in WATCHES):
            raise Undecided("The claim compares a float with a sequence. Compare with each entry.")
        if type(other) is not Expression and not isinstance(other, Number):
            return NotImplemented
        if type(other) is float and not math.isfinite(other):
            return relation(0, other)
        gap = self if type(other) is int and not other else self - self.prover.expression(other)
        near_tie = gap.value and abs(gap.value) < _NEAR_TIE
        if near_tie and (isinstance(other, float) or any("floats" in w.events for w in WATCHES)):
            note("floats", "rounding")
        answers = {relation(sign, 0) for sign in gap.signs}
        holds = answers.pop() if len(answers) == 1 else self.prover.decide(f"({name} {gap.term} 0)")
        caller = sys._getframe(1)
        in_doubt = any((w.has_numpy or "~" in w.words) and w.is_readers(caller) for w in WATCHES)
        return Truth(holds) if in_doubt else holds

    return compare


class Expression(Symbol):
    """A quantity as a `term` for the solver, and if it can be, as the largest of some `ratios`.

    A max-linear coefficient has a ratio for each path. A constant also has its `value`.
    """

    prover: Any
    term: str
    ratios: Sequence[Ratio]
    value: Fraction | None

    def __new__(cls, prover: Any, term: str, ratios: Sequence[Ratio], value: Any = None) -> Self:
        """Leave the slots of a fraction empty."""
        self = object.__new__(cls)
        self.prover, self.term, self.ratios, self.value = prover, term, ratios, value
        return self

    @cached_property
    def signs(self) -> frozenset[int]:
        """The signs, of -1, 0 and 1, that no certificate rules out."""
        each = [ratio.signs for ratio in self.ratios] or [ANY_SIGN]
        return frozenset(range(max(map(min, each)), max(map(max, each)) + 1))

    @_arithmetic
    def __add__(self, other: Self) -> Any:
        if self.value is not None and other.value is not None:
            return self.prover.expression(self.value + other.value)
        if self.value == 0 or other.value == 0:
            return other if self.value == 0 else self
        rational = len(self.ratios) == len(other.ratios) == 1
        ratios = [self.ratios[0] + other.ratios[0]] if rational else []
        return Expression(self.prover, f"(+ {self.term} {other.term})", ratios)

    @_arithmetic
    def __mul__(self, other: Self) -> Any:
        if None not in (self.value, other.value) or 0 in (self.value, other.value):
            return self.prover.expression((self.value or 0) * (other.value or 0))
        factors = [*self.ratios, *other.ratios]
        keeps_order = len(factors) == 2 or all(-1 not in factor.signs for factor in factors)
        ratios = [p * q for p in self.ratios for q in other.ratios] if keeps_order else []
        product = "times" if self.value is None and other.value is None else "*"
        first, second = sorted([self.term, other.term])
        return Expression(self.prover, f"({product} {first} {second})", ratios)

    @_arithmetic
    def larger(self, other: Self) -> Any:
        """Return the maximum, without asking which of the two it is."""
        if self.outweighs(other) or other.outweighs(self):
            return self if self.outweighs(other) else other
        ratios = [*self.ratios, *other.ratios] if self.ratios and other.ratios else []
        return Expression(self.prover, f"(max {self.term} {other.term})", ratios)

    def outweighs(self, other: "Expression") -> bool:
        """Say whether certificates show this to be at least as large as another."""
        covered = (any(-1 not in (p - q).signs for p in self.ratios) for q in other.ratios)
        return bool(other.ratios) and all(covered)

    def __truediv__(self, other: Any) -> Any:
        return self * (0 * self + other) ** -1 if isinstance(other, Number) else NotImplemented

    def __pow__(self, power: Any) -> Any:
        if not isinstance(power, Rational):
            note("floats")
        elif isinstance(power.numerator, np.integer):
            note("overflow")
        if power != int(power):
            return self.number("a root", rounded=True) ** power
        if self.value is not None or (power < 0 and not self):
            return self.prover.expression((self.value or Fraction(0)) ** int(power))
        base = self
        if power < 0:
            sign, certain = max(self.signs), len(self.signs) == len(self.ratios) == 1
            ratios = [Ratio(sign * own.denominator, sign * own.numerator) for own in self.ratios]
            base = Expression(self.prover, f"(inverse {self.term})", ratios if certain else [])
        return reduce(operator.mul, [base] * abs(int(power)), self.prover.expression(1))

    __radd__, __rmul__ = __add__, __mul__
    __sub__ = _arithmetic(lambda x, y: x * 0 if x.term == y.term else x + -y)
    __rsub__ = _arithmetic(lambda x, y: y - x)
    __lt__, __le__ = _comparison(operator.lt, "<"), _comparison(operator.le, "<=")
    __gt__, __ge__ = _comparison(operator.gt, ">"), _comparison(operator.ge, ">=")
    __eq__, __ne__ = _comparison(operator.eq, "="), _comparison(operator.ne, "distinct")
    shares = staticmethod(lambda row, alpha: row[0].prover.shares(row, alpha))
    maximum = np.frompyfunc(larger, 2, 1)
    minimum = np.frompyfunc(lambda x, y: -(-x).larger(-y), 2, 1)

    def __rtruediv__(self, other: Any) -> Any:
        return other * self**-1

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> Any:
        return self.larger(-self)

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self.number("to look up the value"))

    def __float__(self) -> float:
        return float(self.number("the floating-point value", rounded=True))

    def __str__(self) -> str:
        if any(watch.has_numpy for watch in WATCHES):
            raise Undecided("The claim turns a float into text.")
        if WATCHES:
            return str(self.number("the digits"))
        if len(self.ratios) == 1:
            return str(self.ratios[0])
        tests = {"negative": "<", "zero": "=", "positive": ">"}
        words = [
            word for word in tests if self.prover.solver.allows(f"({tests[word]} {self.term} 0)")
        ]
        return "0" if words == ["zero"] else f"<{' or '.join(words)}>"

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else str(self)

    def _itself(self, memo: Any = None) -> Any:
        return self

    __repr__ = __str__
    __pos__ = __copy__ = __deepcopy__ = _itself

    def _part(self, name: str) -> Any:
        shown = len(self.ratios) == 1 and not WATCHES
        return getattr(self.ratios[0] if shown else self.number(f"the {name}"), name)

    # A fraction's other methods all read these, so none of them can answer for a symbol.
    numerator = _numerator = property(lambda self: self._part("numerator"))
    denominator = _denominator = property(lambda self: self._part("denominator"))

    def number(self, wanted: str, rounded: bool = False) -> Fraction:
        """Return the fraction that this is, for what only a fraction can do."""
        if rounded:
            note("floats", "rounding")
        if self.value is None:
            raise Undecided(f"The claim needs {wanted} of a quantity that varies with the weights.")
        return self.value
