"""Stand-ins for `max` and `min`, whose comparisons would each double the branches of a claim."""

from collections.abc import Callable
from contextlib import ExitStack
from fractions import Fraction
from functools import reduce
from operator import gt, lt
from typing import Any

import pandas as pd

from .expressions import Expression


def extreme(pick: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Do as `pick` does, but merge symbols into one expression."""
    if "key" in options or not arguments:
        return pick(*arguments, **options)
    values = list(arguments[0] if len(arguments) == 1 else arguments)
    symbol = next((value for value in values if type(value) is Expression), None)
    if symbol is None or not all(isinstance(value, Fraction | int) for value in values):
        return pick(values, **options)
    merge, beats = (Expression.maximum, gt) if pick is max else (Expression.minimum, lt)

    def merged(some: list[Any]) -> list[Any]:
        own = [symbol.prover.expression(value) for value in some if isinstance(value, Fraction)]
        return [reduce(merge, own)] if own else []

    # An integer behaves otherwise than a fraction, so we ask if one wins. A tie goes to the first.
    if integers := [place for place, value in enumerate(values) if isinstance(value, int)]:
        best = values[place := pick(integers, key=values.__getitem__)]
        leads = all(beats(best, earlier) for earlier in merged(values[:place]))
        if leads and not any(beats(later, best) for later in merged(values[place:])):
            return best
    return merged(values)[0]


def merge_in_tables(pick: Callable[..., Any], cleanup: ExitStack) -> None:
    """Until the `cleanup`, let the columns of pandas find their extreme in the same way."""
    for kind in pd.Series, pd.DataFrame:
        original = getattr(kind, pick.__name__)

        def method(table: Any, *given: Any, original: Any = original, **options: Any) -> Any:
            if given or options or Expression not in map(type, table.to_numpy().flat):
                return original(table, *given, **options)
            if table.ndim == 2:
                return table.apply(getattr(pd.Series, pick.__name__)).astype(object)
            return extreme(pick, table.dropna())

        setattr(kind, pick.__name__, method)
        cleanup.callback(setattr, kind, pick.__name__, original)
