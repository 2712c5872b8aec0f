"""What could make a claim treat symbols otherwise than numbers, noted where it happens."""

import dis
import itertools
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cache
from types import CodeType, FrameType
from typing import Any

import numpy as np

from .memory import REMEMBERS, is_installed, may_remember

_PRYING = {"type", "id", "vars", "dir", "hasattr", "getattr", "eval", "exec", "is", "__class__"}
_PRYING |= {"__dict__", "Symbol", "Expression", "signs", "ratios", "prover", "term", "value"}
_PRYING |= {"dtype", "dtypes", "select_dtypes", "numeric_only", "except", "is_", "is_not"}
_PRYING |= {"types", "getsizeof", "memory_usage"}
_NUMPYS_FUNCTIONS = (np.ufunc, type(np.sum))
_ASKS_FOR_TYPES = {"isinstance", "match"}
_STATEMENTS = {"PUSH_EXC_INFO": "except", "MATCH_CLASS": "match", "IS_OP": "is"}
_STATEMENTS |= {"STORE_SUBSCR": "[]=", "STORE_GLOBAL": "global", "UNARY_INVERT": "~"}
# A table of floats has a numeric dtype, and one of symbols has not. These work alike on both.
_BLIND_TO_DTYPES = {"at", "iat", "loc", "iloc", "shape", "T", "drop", "fillna", "items", "__get__"}
_BLIND_TO_DTYPES |= {"sum", "abs", "all", "any", "new_method", "__abs__", "__neg__", "__getitem__"}
_BLIND_TO_DTYPES |= {"__getattr__", "__iter__", "__len__", "__contains__", "__instancecheck__"}


class Undecided(BaseException):
    """An answer is not certain for all weights. A proof learns of it even if it is caught."""

    def __init__(self, reason: str = "") -> None:
        super().__init__(reason)
        for watch in WATCHES:
            watch.open_questions.append(reason)


@dataclass
class Watch:
    """What happened in one call of a claim, whose functions may borrow some `stand_ins`.

    `events` may hold "floats", if numbers would have become floats, "overflow", if they would have
    met NumPy's integers, and "rounding", if a rounding error could change an answer.
    """

    stand_ins: dict[str, Callable[..., Any]]
    cleanup: ExitStack
    home: object
    open_questions: list[str] = field(default_factory=list)
    events: set[str] = field(default_factory=set)
    words: set[str] = field(default_factory=set)
    entered: set[str] = field(default_factory=set)

    @property
    def has_numpy(self) -> bool:
        """Whether numbers might be inexact, and compare to NumPy's kind of truth value."""
        return not self.events.isdisjoint({"floats", "overflow"})

    @property
    def doubt(self) -> str:
        """Why numbers might have given another answer, or nothing."""
        prying = self.words & (_PRYING | _ASKS_FOR_TYPES if self.events else _PRYING)
        if self.open_questions:
            return self.open_questions[0]
        if prying:
            return f"The claim uses `{min(prying)}`, which can tell a symbol from a number."
        if "memory" in self.words:
            return REMEMBERS
        if self.has_numpy and "~" in self.words:
            return "The claim uses `~`, which negates only NumPy's truth values. Write `not`."
        in_numpy = {"numpy"} & self.words if "floats" in self.events else set()
        if unsafe := self.entered | in_numpy:
            return (
                f"The claim has floats, which `{min(unsafe)}` may treat otherwise than symbols. "
                "Keep to fractions, such as a=Fraction(13, 10)."
            )
        return ""

    def see_call(self, frame: FrameType, event: str, argument: object) -> None:
        """Note what the reader's functions mention, and what they call once there are floats."""
        code, names = frame.f_code, frame.f_globals
        if self.is_readers(frame):
            values = [*map(names.get, code.co_names), *frame.f_locals.values()]
            aliases = {f.__name__ for f in (type, id, isinstance) if any(f is v for v in values)}
            self.words |= aliases | _words(code) - names.keys()
            if any(
                value is np or value is np.array or isinstance(value, _NUMPYS_FUNCTIONS)
                for value in values
            ):
                self.words.add("numpy")
            if may_remember(frame, _words(code)):
                self.words.add("memory")
            for name in self.stand_ins.keys() - names.keys():
                names[name] = self.stand_ins[name]
                self.cleanup.callback(names.pop, name)
        elif "numeric_only" in code.co_varnames and frame.f_locals.get("numeric_only"):
            self.words.add("numeric_only")
        elif "floats" in self.events:
            ours = names.get("__name__", "").startswith(("lsemlib", "networkx", "fractions"))
            blind = ours or code.co_name in _BLIND_TO_DTYPES or code.co_filename.startswith("<")
            if not blind and frame.f_back and self.is_readers(frame.f_back):
                self.entered.add(code.co_qualname)

    def is_readers(self, frame: FrameType) -> bool:
        file = frame.f_globals.get("__file__") or frame.f_code.co_filename
        return frame.f_globals is self.home or not is_installed(file)


WATCHES: list[Watch] = []


@contextmanager
def watching(claim: Any, **stand_ins: Callable[..., Any]) -> Iterator[Watch]:
    """Record the open questions in a block, and unless the claim is ours, its calls too."""
    home = getattr(getattr(claim, "func", claim), "__globals__", {})
    with ExitStack() as cleanup:
        WATCHES.append(watch := Watch(stand_ins, cleanup, home))
        cleanup.callback(WATCHES.pop)
        if home.get("__package__") != __package__:
            cleanup.callback(sys.settrace, sys.gettrace())
            sys.settrace(watch.see_call)
        yield watch


def note(*events: str) -> None:
    """Record some of the events that :class:`Watch` lists."""
    for watch in WATCHES:
        watch.events.update(events)


@cache
def _words(code: CodeType) -> set[str]:
    """List the names, the dunder strings and the telling statements that a function has."""
    words = {*code.co_names, *(text for text in code.co_consts if text == "__class__")}
    for before, step in itertools.pairwise(dis.get_instructions(code)):
        is_none = step.opname == "IS_OP" and (before.opname, before.argval) == ("LOAD_CONST", None)
        if step.opname in _STATEMENTS and not is_none:
            words.add(_STATEMENTS[step.opname])
    return words
