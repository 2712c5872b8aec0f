"""What a lab's notebook calls: its own river, and the check of a student's function."""

import copy
import sys
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, suppress
from types import FrameType
from typing import Any

import numpy as np

from ...model import LSEM
from .lab_tasks import TASKS, Entries, Inputs, Task, draw_inputs, draw_river

_SIZES = [3] * 6 + [4] * 8 + [5] * 10
_FORBIDDEN = ("lsemlib", "gadjid")


class NotYet(AssertionError):
    """A task is not solved. The first line says why, and the rest shows the call."""

    def _render_traceback_(self) -> list[str]:
        return [f"Not yet. {self}"]  # Jupyter would otherwise print the checker's own code


class Lab:
    """The rivers and the checks of one lab. All their numbers follow from the `code`."""

    def __init__(self, code: int) -> None:
        self.code = code

    def river(self, d: int) -> LSEM:
        """Return a model with d gauges, the same one at every call."""
        return draw_river(np.random.default_rng([self.code, d]), d)

    def unknown_days(self) -> np.ndarray:
        """Return a record of ``river(6)``, in which each gauge has a unit of its own."""
        rng = np.random.default_rng(self.code)
        return self.river(6).sample(10_000, rng=rng).to_numpy() * 10 ** rng.uniform(0, 3, 6)

    def check(self, name: str, function: Callable[..., Any], *counterexample: Any) -> None:
        """Try a function on many inputs, the smallest first, and show its first mistake."""
        task = TASKS[name]
        cases, answers, is_right = self._try(name, function)
        if not all(is_right):
            first = is_right.index(False)
            fault = self._fault_in_parts(task, function, 0) or _hint(task, function, cases, answers)
            raise NotYet(f"{fault}\n\n{_shown(cases[first] | {'your answer': answers[first]})}")
        # A pasted part can have a fault that whole records seldom meet. One that is seldom right
        # must be a helper of the student's own, with the same name.
        if name == "discover" and (fault := self._fault_in_parts(task, function, len(cases) // 3)):
            raise NotYet(fault)
        for model in counterexample:
            if not isinstance(model, LSEM) or (model.edge_weights < 0).any():
                raise NotYet("The counterexample must be an LSEM with no negative weight.")
            if task.right(model.shares.astype(float)):
                raise NotYet("Your function is right, but the conjecture holds for this model.")
        print(f"Right, on all {len(_SIZES)} inputs.")

    def _try(self, name: str, function: Any) -> tuple[list[Inputs], list[Any], list[bool]]:
        task, rng = TASKS[name], np.random.default_rng([self.code, *name.encode()])
        with warnings.catch_warnings(action="ignore"):  # of short records
            cases = [_fair_inputs(task, rng, d) for d in _SIZES]
            rights = [task.right(*inputs.values()) for inputs in cases]
        answers = [_call(function, inputs) for inputs in cases]
        return cases, answers, list(map(_agree, answers, rights))

    def _fault_in_parts(self, task: Task, function: Any, fewest_right: int) -> str:
        """Check the student's earlier functions, on which this one is meant to build."""
        for part in task.parts.split():
            with suppress(Exception):  # it is missing, or takes other arguments
                own = function.__globals__[part]
                cases, answers, is_right = self._try(part, own)
                if fewest_right <= sum(is_right) < len(is_right):
                    return f"First mend `{part}`. {_hint(TASKS[part], own, cases, answers)}"
        return ""


def _fair_inputs(task: Task, rng: np.random.Generator, d: int) -> Inputs:
    while True:
        drawn = draw_inputs(rng, d)
        inputs = {parameter: drawn[parameter] for parameter in task.parameters.split()}
        if task.is_fair(*inputs.values()):
            return inputs


def _call(function: Callable[..., Any], inputs: Inputs) -> Any:
    """Call a student's function on copies, and watch whose code it runs."""
    copies, borrowed = copy.deepcopy(inputs), []

    def watch(frame: FrameType, event: str, called: Any) -> None:
        module = called.__module__ if event == "c_call" else frame.f_globals.get("__name__")
        is_given = frame.f_code in (Entries.__call__.__code__, _call.__code__)
        is_import = module == "lsemlib._moved"  # which Python asks about any module that it lacks
        if str(module).startswith(_FORBIDDEN) and not (is_given or is_import):
            borrowed.append(module)

    former = sys.getprofile()
    sys.setprofile(watch)
    try:
        with redirect_stderr(sys.stdout):  # nbgrader fails a check that writes to stderr
            answer = function(*copies.values())
    except NotImplementedError:
        raise NotYet("This task is still to be done.") from None
    except Exception as error:
        error.add_note(f"\nYour function was called with\n{_shown(inputs)}")
        raise
    finally:
        sys.setprofile(former)
    if borrowed:
        raise NotYet(f"Your function calls {borrowed[0]}. Write it in plain Python and NumPy.")
    for name, value in inputs.items():
        if isinstance(value, np.ndarray | list) and not _agree(copies[name], value):
            raise NotYet(f"Your function changes its input `{name}`. Work on a copy.")
    return answer


def _agree(answer: Any, right: Any) -> bool:
    try:
        if isinstance(right, set):
            return sorted(map(tuple, answer)) == sorted(right)
        numbers, expected = np.asarray(answer, float), np.asarray(right, float)
    except (TypeError, ValueError):
        return False
    return numbers.shape == expected.shape and np.allclose(numbers, expected, equal_nan=True)


def _hint(task: Task, function: Any, cases: list[Inputs], answers: list[Any]) -> str:
    """Name a slip only if it explains every answer, since one could agree with it by chance."""
    with warnings.catch_warnings(action="ignore"):
        for hint, wrong in task.slips.items():
            if all(map(_agree, answers, (wrong(*inputs.values()) for inputs in cases))):
                return hint
        trials = zip(cases, answers, (task.right(*own.values()) for own in cases), strict=True)
        failed = [trial for trial in trials if not _agree(*trial[1:])]
    with suppress(Exception):  # the student's function need not take these inputs
        if "X" in (inputs := failed[-1][0]) and not _agree(-failed[-1][1], failed[-1][2]):
            branch = f"With `known` {'not ' * bool(inputs.get('known'))}empty: "
            return branch * ("known" in inputs) + _fault_of_estimator(task, function, inputs)
    return _difference(*failed[0][1:])


def _fault_of_estimator(task: Task, function: Any, inputs: Inputs) -> str:
    """Let every day be an exceedance, which tells the terms apart from their selection."""
    halves = [inputs | {"X": X, "k": len(X)} for X in np.split(inputs["X"], 2)]
    answers = np.array([_call(function, own) for own in halves])
    rights = np.array([task.right(*own.values()) for own in halves])
    if _agree(answers, rights):
        return (
            "Your terms are right. Take the k days on which their own R² is largest; divide by k."
        )
    if _agree(*(answers - rights)):
        return "You are off by a constant, whatever the days. Check the last term, a² - 1."
    if _agree(answers[0] * rights[1], answers[1] * rights[0]):
        return "Your sum is right, but not its factor. T is the sum of all the squared factors."
    return "A day's term is wrong. Check the squares, who is inflated in R², and the numerator."


def _difference(answer: Any, right: Any) -> str:
    """Say how an answer is wrong, but not what is right."""
    if answer is None:
        return "Your function returns nothing. Is a `return` missing?"
    if isinstance(right, set):
        return "A path is missing, repeated or false. Give each as a list of nodes, ends included."
    try:
        numbers, expected = np.asarray(answer, float), np.asarray(right, float)
    except (TypeError, ValueError):
        return "Your answer is neither a number nor a regular array of numbers."
    if isinstance(right, list) and numbers.shape != expected.shape:
        return f"Your list has {numbers.size} numbers, and should have {expected.size}."
    if isinstance(right, list):
        return f"Your list first goes wrong at the place {np.argmax(numbers != expected)}."
    if isinstance(right, bool):
        return "This is the wrong verdict. Work the case below by hand."
    if _agree(numbers.T, expected):
        return "You have exchanged the rows and the columns."
    if _agree(-numbers, expected):
        return "The sign is wrong."
    if numbers.shape != expected.shape:
        return f"Your answer has the shape {numbers.shape}, and should have {expected.shape}."
    if not expected.ndim:
        return "This is the wrong number. Print your terms for the case below, and check each."
    wrong = np.argwhere(~np.isclose(numbers, expected, equal_nan=True))
    return f"Wrong in {len(wrong)} of {expected.size} places, and first at {wrong[0].tolist()}."


def _shown(values: Inputs) -> str:
    with np.printoptions(precision=4, suppress=True, threshold=40):
        texts = {name: str(value) for name, value in values.items()}
    return "\n".join(f"{n} =" + ("\n" if "\n" in text else " ") + text for n, text in texts.items())
