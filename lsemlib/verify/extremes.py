"""Stand-ins for `max` and `min`, whose comparisons would each double the branches of a claim."""

from collections.abc import Callable
from contextlib import ExitStack
from fractions import Fraction
from functools import reduce
from typing import Any

import pandas as pd

from .expressions import Expression
from .watch import WATCHES, note


def extreme(pick: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Do as `pick` does, but merge symbols into one expression."""
    if "key" in options or not arguments:
        return pick(*arguments, **options)
    values = list(arguments[0] if len(arguments) == 1 else arguments)
    symbol = next((value for value in values if type(value) is Expression), None)
    if symbol is None or not all(isinstance(value, Fraction | int) for value in values):
        return pick(values, **options)
    if any(isinstance(value, int) for value in values):
        if any("numpy" in watch.words for watch in WATCHES):  # to which an integer is no fraction
            return pick(values, **options)
        note("integers")
    merge = Expression.maximum if pick is max else Expression.minimum
    return reduce(merge, map(symbol.prover.expression, values))


def merge_in_tables(pick: Callable[..., Any], cleanup: ExitStack) -> None:
    """Until the `cleanup`, let the columns of pandas find their extreme in the same way."""
    for kind in pd.Series, pd.DataFrame:
        original = getattr(kind, pick.__name__)

        def method(table: Any, *given: Any, original: Any = original, **options: Any) -> Any:
            if given or options or Expression not in map(type, table.to_numpy().flat):
                return original(table, *given, **options)
            if table.ndim == 2:
                return table.apply(getattr(pd.Series, pick.__name__))
            return extreme(pick, table.dropna())

        setattr(kind, pick.__name__, method)
        cleanup.callback(setattr, kind, pick.__name__, original)
