"""The outcome of a check."""

import operator
import textwrap
import warnings
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..model import LSEM
from ..samples.checks import LsemlibWarning
from .expressions import Expression

TOLERANCE = 1e-11
_RELATIONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq}


class NoCaseWarning(LsemlibWarning):
    """A report that checked no case was asked whether it holds."""


class Case(NamedTuple):
    """One instance of a result: `left` should stand in `relation` to `right`."""

    where: dict[str, Any]
    left: Any
    relation: str
    right: Any
    unit: int = 1
    """Both sides are multiples of 1 / unit, which keeps exact sums in fast integers."""


@dataclass(repr=False)
class Report:
    """How many cases of each result were checked, and the first one that failed.

    Attributes
    ----------
    checked : Counter
        The number of cases of each result.
    failed : Counter
        The number of those that failed.
    undecided : int
        The number that neither held nor failed: strict inequalities too close for floating point,
        or in a proof, graphs with neither a certificate nor a counterexample.
    model : LSEM or None
        The model of the first failure.
    offence : str
        That failure in words, or "".
    """

    exact: bool = True
    checked: Counter[str] = field(default_factory=Counter)
    failed: Counter[str] = field(default_factory=Counter)
    undecided: int = 0
    model: LSEM | None = None
    offence: str = ""

    @property
    def holds(self) -> bool:
        """Whether some case was checked, and none failed or was left undecided."""
        if not self.cases:
            warnings.warn(
                "No case was checked, so `holds` is False although nothing failed. To ask only "
                "that nothing failed, leave out `.holds`: a report is true in that case.",
                NoCaseWarning,
                stacklevel=2,
            )
        return bool(self.cases and self)

    def __bool__(self) -> bool:
        """Whether no case failed or was left undecided, so that ``all`` can combine reports."""
        return not self.failed and not self.undecided

    @property
    def cases(self) -> int:
        """The number of cases checked."""
        return self.checked.total()

    def record(self, result: str, model: LSEM, case: Case) -> None:
        """Judge one case and count it."""
        self.checked[result] += 1
        left, right = case.left, case.right
        if not self.exact and abs(left - right) <= TOLERANCE * max(abs(left), abs(right)):
            self.undecided += case.relation == "<"
        elif not _RELATIONS[case.relation](left, right):
            self.failed[result] += 1
            if self.model is None:
                self.model, self.offence = model, _describe(result, model, case)

    def __repr__(self) -> str:
        lines = [f"{result}: {self._summary(result)}" for result in self.checked]
        lines = lines or ["No case to check."]
        if not self.exact:
            lines.append(f"In floating point; {self.undecided:,} strict cases too close to call.")
        return "\n".join([*lines, self.offence]).strip()

    def _summary(self, result: str) -> str:
        count, failed = self.checked[result], self.failed[result]
        if not count:
            return "no case to check"
        if failed or self.undecided:
            return f"{failed:,} of {count:,} cases fail"
        return f"holds in all {count:,} cases"


def verdict_of(answer: object) -> bool | None:
    """Read what a claim returned."""
    if isinstance(answer, Report):
        return bool(answer) if answer.cases else None
    if not isinstance(answer, bool | np.bool_):
        raise TypeError(
            f"The claim returned a {type(answer).__name__}. Let it return True or False, "
            "with all(...) if it has several cases."
        )
    return bool(answer)


def indented_equations(model: LSEM) -> str:
    """Write a model's equations for a message."""
    return textwrap.indent(model.equations(), "    ")


def _describe(result: str, model: LSEM, case: Case) -> str:
    def named(key: str, value: Any) -> Any:
        if key == "I":
            return [model.labels[node] for node in value]
        return value if key == "a" else model.labels[value]

    where = ", ".join(f"{key} = {named(key, value)}" for key, value in case.where.items())
    sides = (side / case.unit for side in (case.left, case.right))
    left, right = (side if isinstance(side, Expression) else f"{float(side):.6g}" for side in sides)
    return (
        f"First failure: {result} at {where}\n"
        f"  it needs {left} {case.relation} {right}\n"
        f"  in the model\n{indented_equations(model)}"
    )
