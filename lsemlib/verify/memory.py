"""Whether a claim could answer from what earlier models left behind."""

import dis
import gc
import itertools
import sys
import sysconfig
from collections import deque
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from types import (
    CellType,
    CodeType,
    FrameType,
    FunctionType,
    MethodType,
    ModuleType,
    SimpleNamespace,
)
from typing import Any

REMEMBERS = "The claim uses an outer iterator, or stores values that a later call may read."

_LIBRARIES = (sysconfig.get_path("stdlib"), str(Path(__file__).parents[1]), "<frozen", "<class")
_READS = {"get", "items", "keys", "values", "index", "count", "copy"}
_MUTABLE = (list, set, dict, deque)
_HOLDERS = (*_MUTABLE, tuple, frozenset, CellType, MethodType, SimpleNamespace, partial)


def may_remember(frame: FrameType, words: set[str]) -> bool:
    """Tell from a function's text whether it stores values, even if this call will store none."""
    code, given = frame.f_code, frame.f_locals
    outer = [*map(frame.f_globals.get, code.co_names), *map(given.get, code.co_freevars)]
    has_table = any(isinstance(value, dict) for value in [*outer, *given.values()])
    stores = has_table and not words.isdisjoint({"[]=", "setdefault"})
    changes = any(isinstance(value, _MUTABLE) for value in outer) and any(
        then.opname in ("LOAD_ATTR", "LOAD_METHOD") and then.argval not in _READS
        for first, then in itertools.pairwise(dis.get_instructions(code))
        if first.opname == "LOAD_GLOBAL" and isinstance(frame.f_globals.get(first.argval), _MUTABLE)
    )
    return stores or changes or "global" in words


def state_of(claim: Any) -> list[object]:
    """Describe all that a claim can reach without a model, to see later whether it has changed."""
    state: list[object] = []
    seen, waiting = {}, [claim]
    while waiting:
        if id(thing := waiting.pop()) in seen:
            continue
        seen[id(thing)] = thing
        if isinstance(thing, FunctionType) and not is_installed(thing.__code__.co_filename):
            named = map(thing.__globals__.get, _names_in(thing.__code__))
            waiting += [*named, thing.__closure__, thing.__defaults__, thing.__kwdefaults__]
            waiting.append(vars(thing))
        elif isinstance(thing, ModuleType) and _is_readers_module(thing):
            waiting += [value for name, value in vars(thing).items() if not name.startswith("__")]
        elif isinstance(thing, _HOLDERS) or _is_readers(thing):
            state.append(str(len(inside := gc.get_referents(thing))))
            waiting += inside
        elif isinstance(thing, Iterator):
            state.append(object())  # its place cannot be read, so it counts as changed
        elif not isinstance(thing, FunctionType | ModuleType):
            state.append(str(thing))
    return state


@cache
def is_installed(file: str) -> bool:
    """Tell the code of Python, of a package or of this library from the reader's."""
    return file.startswith(_LIBRARIES) or "-packages" in file


def _is_readers(thing: Any) -> bool:
    """Tell a class of the reader's, an instance of one, and a cached function of theirs."""
    owner = thing if isinstance(thing, type) or hasattr(thing, "cache_info") else type(thing)
    if owner.__module__ == "builtins":  # of these, only what `exec` has defined says so itself
        return vars(owner).get("__module__") == "builtins"
    module = sys.modules.get(owner.__module__)
    return module is None or _is_readers_module(module)


def _is_readers_module(module: ModuleType) -> bool:
    file = getattr(module, "__file__", "")
    return module.__name__ == "__main__" or bool(file) and not is_installed(file)


def _names_in(code: CodeType) -> list[str]:
    nested = (own for own in code.co_consts if isinstance(own, CodeType))
    return [*code.co_names, *(name for own in nested for name in _names_in(own))]
