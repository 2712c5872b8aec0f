"""Stand-ins for `max` and `min`, whose comparisons would each double the branches of a claim."""

from collections.abc import Callable
from contextlib import ExitStack
from fractions import Fraction
from functools import reduce
from typing import Any

import pandas as pd

from .expressions import Expression


def extreme(pick: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Do as `pick` does, but merge symbols into one expression.

    With an integer or a float among the values, the type of the result depends on which one wins.
    """
    if "key" in options or not arguments:
        return pick(*arguments, **options)
    values = list(arguments[0] if len(arguments) == 1 else arguments)
    symbol = next((value for value in values if type(value) is Expression), None)
    if symbol is None or not all(isinstance(value, Fraction) for value in values):
        return pick(values, **options)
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
