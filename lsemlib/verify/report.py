"""The outcome of a check."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..model import LSEM

TOLERANCE = 1e-11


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
        Strict inequalities whose two sides were too close for floating point to tell apart.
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
        """Whether no case failed."""
        return not self.failed

    @property
    def cases(self) -> int:
        """The number of cases checked."""
        return self.checked.total()

    def record(self, result: str, model: LSEM, case: Case) -> None:
        """Judge one case and count it."""
        self.checked[result] += 1
        gap = case.left - case.right
        if not self.exact and abs(gap) <= TOLERANCE * max(abs(case.left), abs(case.right)):
            self.undecided += case.relation == "<"
        elif gap > 0 or case.relation == ("=" if gap < 0 else "<"):
            self.failed[result] += 1
            if self.model is None:
                self.model, self.offence = model, _describe(result, model, case)

    def __repr__(self) -> str:
        lines = [
            f"{result}: {self.failed[result]:,} of {count:,} cases fail"
            if self.failed[result]
            else f"{result}: holds in all {count:,} cases"
            for result, count in self.checked.items()
        ] or ["No case to check."]
        if not self.exact:
            lines.append(f"In floating point; {self.undecided:,} strict cases too close to call.")
        return "\n".join([*lines, self.offence]).strip()


def _describe(result: str, model: LSEM, case: Case) -> str:
    def named(key: str, value: Any) -> Any:
        if key == "I":
            return [model.labels[node] for node in value]
        return value if key == "a" else model.labels[value]

    where = ", ".join(f"{key} = {named(key, value)}" for key, value in case.where.items())
    edges = ", ".join(f"{u} -> {v} ({w})" for u, v, w in model.graph.edges(data="weight"))
    left, right = (float(side / case.unit) for side in (case.left, case.right))
    return (
        f"First failure: {result} at {where}\n"
        f"  it needs {left:.6g} {case.relation} {right:.6g}\n"
        f"  in a model of {model.d} nodes\n"
        f"  with edges (weights) {edges or 'none'}"
    )
