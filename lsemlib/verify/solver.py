"""Questions for Z3, in SMT-LIB text, with only certified facts about the shares."""

import re
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

import z3

from .expressions import Expression
from .watch import Undecided

_MAX = "(define-fun max ((x Real) (y Real)) Real (ite (>= x y) x y))"
# Products of unknowns can stall Z3, so they are mere names until `weights_for` defines them.
_TIMES = z3.Function("times", *[z3.RealSort()] * 3)
_INVERSE = z3.Function("inverse", *[z3.RealSort()] * 2)
_NONLINEAR = """import sys; sys.path.append(sys.argv[1]); import z3
solver = z3.SolverFor("QF_NRA"); solver.from_string(sys.stdin.read())
print(outcome := solver.check(), solver.model() if outcome == z3.sat else "")"""
_LONGEST_QUESTION = 2
"""In seconds. A question that takes longer counts as open, which can prove nothing."""


class Solver:
    """Positive weights, and the rows of shares that a prover has made so far."""

    def __init__(self, prover: Any) -> None:
        self.prover, self.facts, self.rows_told = prover, z3.SimpleSolver(), 0
        self.unknowns = {weight.term: z3.Real(weight.term) for weight in prover.weights}
        self.facts.add([weight > 0 for weight in self.unknowns.values()])

    def allows(self, *conditions: str) -> bool:
        """Say whether the facts leave room for all these conditions."""
        for index in range(self.rows_told, len(self.prover.rows)):
            self.facts.add(self._parse(list(self._facts_of_row(index))))
            self.rows_told += 1
        self.facts.set(timeout=1 + int(1000 * self._time_left()))
        return self.facts.check(self._parse(conditions)) != z3.unsat

    def weights_for(self, conditions: Sequence[str]) -> list[Fraction] | bool:
        """Tie the shares to the weights, and find some that fit, or say whether any may exist."""
        ties = [
            f"(= (* {share.term} {sum(entry**alpha for entry in row).term}) {(own**alpha).term})"
            for shares, row, alpha in self.prover.rows[: self.rows_told]
            for share, own in zip(shares, row, strict=True)
            if isinstance(alpha, int)
        ]
        whole = z3.And(*self.facts.assertions(), *self._parse([*conditions, *ties]))
        x, y = z3.Var(0, z3.RealSort()), z3.Var(1, z3.RealSort())
        whole = z3.substitute_funs(whole, (_TIMES, x * y), (_INVERSE, 1 / x))
        weights = [self.unknowns[weight.term] for weight in self.prover.weights]
        units = [(weight, z3.RealVal(1)) for weight in weights if str(weight).startswith("s")]
        for formula in z3.substitute(whole, units), whole:  # the first is quicker, and mostly does
            (problem := z3.Solver()).add(formula)
            answer = _in_a_process(problem.sexpr(), self._time_left())
            if answer.startswith("sat"):
                values = dict(re.findall(r"(\w+) = ([\d./]+)", answer))
                return [Fraction(values.get(str(weight), 1)) for weight in weights]
        return not answer.startswith("unsat")

    def _facts_of_row(self, index: int) -> Iterator[str]:
        """State the signs and the sum of some shares, and how they compare with earlier ones."""
        shares, row, alpha = self.prover.rows[index]
        yield f"(= 1 (+ {' '.join(share.term for share in shares)}))"
        for h, share in enumerate(shares):
            if share.value is not None:
                continue
            self.unknowns[share.term] = z3.Real(share.term)
            yield f"(> {share.term} 0)"
            for others, other_row, other_alpha in self.prover.rows[: index + 1]:
                for g, other in enumerate(others):
                    if other.term not in self.unknowns:
                        continue
                    signs = (share - other).signs
                    if len(signs) > 1 and (g, other_alpha, len(others)) == (h, alpha, len(row)):
                        signs &= _dilution(row, other_row, h) & _dilution(other_row, row, h, -1)
                    for sign, name in {-1: "<", 0: "=", 1: ">"}.items():
                        if sign not in signs:
                            yield f"(not ({name} {share.term} {other.term}))"

    def _parse(self, conditions: Sequence[str]) -> list[Any]:
        text = _MAX + "".join(f"(assert {condition})" for condition in conditions)
        names = {"times": _TIMES, "inverse": _INVERSE}
        return list(z3.parse_smt2_string(text, decls=self.unknowns | names))

    def _time_left(self) -> float:
        if (left := self.prover.deadline - time.time()) <= 0:
            raise Undecided("The time is up. Raise `seconds`, or try fewer nodes.")
        return min(left, _LONGEST_QUESTION)


def _in_a_process(problem: str, seconds: float) -> str:
    """Solve with products of unknowns, on which Z3 can overrun any limit that it is given."""
    command = [sys.executable, "-P", "-c", _NONLINEAR, str(Path(z3.__file__).parents[1])]
    try:
        return subprocess.check_output(command, input=problem, text=True, timeout=seconds)
    except subprocess.SubprocessError:
        return "unknown"


def _dilution(x: Sequence[Expression], y: Sequence[Expression], h: int, side: int = 1) -> set[int]:
    """Return the signs that `side` times (share of h in row x - that in y) can have.

    For any tail index, a share is the smaller if the other coefficients of its row, measured
    against its own, are all at least as large. This needs no share to be a ratio of polynomials.
    """
    pairs = [(p * y[h], q * x[h]) for p, q in zip(x, y, strict=True)]
    if not all(p.outweighs(q) for p, q in pairs):
        return {-1, 0, 1}
    return {-side} if any((p - q).signs == {1} for p, q in pairs) else {-side, 0}
