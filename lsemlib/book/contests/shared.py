"""Studies that several pages show, and that a build computes once."""

import inspect
import os
import pickle
import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

import joblib
import numpy as np
import pandas as pd

from ...rivers import River

_LONGEST_WAIT = 24 * 3600


def in_a_build() -> bool:
    """Tell whether this code runs for the book itself, and not in a reader's notebook."""
    return bool(os.environ.get("LSEMLIB_BUILDING"))


def once(study: Callable[..., pd.DataFrame], *arguments: Any, **options: Any) -> pd.DataFrame:
    """Return ``study(*arguments, **options)``. In a build, pages share the result of one call."""
    scratch, key = os.environ.get("LSEMLIB_BUILD_SCRATCH"), _key(study, arguments, options)
    if not (scratch and key):
        return study(*arguments, **options)
    result = Path(scratch, f"{key}.pickle")
    # SQLite lends a lock that works on every system, and that ends with a kernel that dies.
    with closing(sqlite3.connect(result.with_suffix(".lock"), timeout=_LONGEST_WAIT)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        if not result.exists():
            study(*arguments, **options).to_pickle(result)
        return pd.read_pickle(result)


def _key(study: Callable[..., Any], arguments: tuple[Any, ...], options: dict[str, Any]) -> str:
    """Describe a call, unless it has a page's own function, whose name says nothing of its body."""
    given = inspect.signature(study).bind(*arguments, **options)
    given.apply_defaults()
    contents = [
        (own.discharge.to_csv(), list(own.graph.edges)) if isinstance(own, River) else own
        for own in given.arguments.values()
    ]
    call = (study, contents, np.random.default_rng(0).random())  # `reseed` changes that number
    try:
        return "" if b"__main__" in pickle.dumps(call) else joblib.hash(call)
    except (pickle.PicklingError, AttributeError):
        return ""
