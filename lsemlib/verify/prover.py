"""The symbols of one graph, and the way through a claim whose questions have both answers."""

import copy
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from numbers import Rational
from typing import Any

import numpy as np

from ..model import LSEM, as_fraction
from .expressions import Expression
from .extremes import extreme, merge_in_tables
from .ratios import Ratio
from .report import verdict_of
from .truth import Truth
from .watch import Undecided, Watch, note, watching


class Prover:
    """Positive weights with these names, on which the solver may work until the `deadline`."""

    def __init__(self, names: Sequence[str], deadline: float = math.inf) -> None:
        from flint import fmpz_mpoly_ctx

        self.ring, self.deadline = fmpz_mpoly_ctx.get(tuple(names), "lex"), deadline
        ratios = (Ratio(weight, self.ring.constant(1)) for weight in self.ring.gens())
        self.weights = [Expression(self, n, [own]) for n, own in zip(names, ratios, strict=True)]
        self.known: dict[Any, Any] = {}
        self.rows: list[tuple[list[Expression], Sequence[Expression], float]] = []
        self.answers: dict[str, bool] = {}
        self.assumed: list[str] = []
        self.untried: list[tuple[dict[str, bool], list[str]]] | None = None

    @cached_property
    def solver(self) -> Any:
        from .solver import Solver  # Z3 is large, and certificates do without it

        return Solver(self)

    def expression(self, number: Any) -> Expression:
        """Return a number as an expression in these weights."""
        if type(number) is Expression and number.prover is self:
            return number
        is_finite_float = isinstance(number, float | np.float32) and math.isfinite(number)
        if type(number) is Expression or not (isinstance(number, Rational) or is_finite_float):
            raise Undecided("A symbol met another model's symbol, or no finite fraction or float.")
        if isinstance(number, Rational) and isinstance(number.numerator, np.integer):
            note("overflow")
        if isinstance(number, np.float32):  # NumPy 2.0 compares it to its own kind of truth value
            note("floats")
        if number not in self.known:
            top, bottom = as_fraction(number).as_integer_ratio()
            ratio, term = Ratio(*map(self.ring.constant, (top, bottom))), f"(/ {top} {bottom})"
            self.known[number] = Expression(self, term, [ratio], Fraction(top, bottom))
        return self.known[number]

    def shares(self, row: Sequence[Expression], alpha: float) -> list[Expression]:
        """Return the shares for a row of coefficients. To the solver they are unknowns."""
        if any(entry.signs not in ({0}, {1}) for entry in row):
            raise Undecided("A coefficient has no certificate of its sign.")
        if not isinstance(alpha, int):
            note("floats")
        key = (alpha, *(frozenset(map(str, entry.ratios)) for entry in row))
        if key not in self.known:
            self.known[key] = shares = [self._share(row, h, alpha) for h in range(len(row))]
            self.rows.append((shares, row, alpha))
        return self.known[key]

    def _share(self, row: Sequence[Expression], h: int, alpha: float) -> Expression:
        if not row[h] or sum(map(bool, row)) == 1:
            return self.expression(int(bool(row[h])))
        unknown = Expression(self, f"w{len(self.rows)}_{h}", [])
        if isinstance(alpha, int) and all(len(entry.ratios) == 1 for entry in row):
            formula = row[h] ** alpha / sum(entry**alpha for entry in row)
            unknown.ratios = formula.ratios
            return unknown if formula.value is None else formula
        return unknown

    def decide(self, question: str) -> bool:
        """Answer what no certificate does. Of two possible answers, keep one for a later call."""
        if question not in self.answers:
            denial = f"(not {question})"
            can_fail = self.solver.allows(*self.assumed, denial)
            holds = not can_fail or self.solver.allows(*self.assumed, question)
            if holds and can_fail:
                if self.untried is None:
                    raise Undecided("The answer may depend on the weights.")
                self.untried.append((self.answers | {question: False}, [*self.assumed, denial]))
                self.assumed.append(question)
            self.answers[question] = holds
        return self.answers[question]

    def branches(self, claim: Any, model: LSEM) -> Iterator[tuple[bool | None, Watch]]:
        """Yield a claim's verdict for each way of answering. Together they cover all weights."""
        self.untried = [({}, [])]
        while self.untried:
            (self.answers, self.assumed), verdict = self.untried.pop(), None
            fresh = copy.copy(model)  # what a model has computed may hold in one branch alone
            with watching(claim, max=partial(extreme, max), min=partial(extreme, min)) as watch:
                merge_in_tables(max, watch.cleanup)
                merge_in_tables(min, watch.cleanup)
                try:
                    answer = claim(fresh)
                    verdict = verdict_of(answer.holds if isinstance(answer, Truth) else answer)
                except (Undecided, Exception) as error:
                    watch.open_questions.append(f"With symbols the claim raises {error!r}.")
            yield verdict, watch
