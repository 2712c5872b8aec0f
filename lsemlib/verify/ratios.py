"""Ratios of polynomials in positive weights, and the signs that their coefficients certify."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

ANY_SIGN = frozenset({-1, 0, 1})


@dataclass
class Ratio:
    """The denominator is positive for all weights."""

    numerator: Any
    denominator: Any

    @cached_property
    def signs(self) -> frozenset[int]:
        """A numerator whose coefficients share a sign is the certificate of that sign."""
        signs = {1 if number > 0 else -1 for number in self.numerator.coeffs()}
        return ANY_SIGN if len(signs) == 2 else frozenset(signs or {0})

    def __add__(self, other: "Ratio") -> "Ratio":
        common = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / common, other.denominator / common
        return Ratio(self.numerator * theirs + other.numerator * mine, self.denominator * theirs)

    def __sub__(self, other: "Ratio") -> "Ratio":
        return self + Ratio(-other.numerator, other.denominator)

    def __mul__(self, other: "Ratio") -> "Ratio":
        return Ratio(self.numerator * other.numerator, self.denominator * other.denominator)

    def __str__(self) -> str:
        top, bottom = self.numerator, self.denominator
        return str(top) if bottom == 1 or not top else f"({top}) / ({bottom})"
