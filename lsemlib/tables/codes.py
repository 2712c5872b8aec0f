"""Numbers and texts that stand for a gap: the usual ones, the user's, and those we suspect."""

import re
import shlex
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..samples.checks import positions_of

Codes = Collection[float | str] | Mapping[Any, Collection[float | str]]

MISSING_CODES = (-99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -999999)
_CODE = re.compile(r"-\d+|-?([89])\1+(\.[89]+)?|-(\d)\3+\.\3+|-?[\d.]+e\+\d+")


def codes_for_all(given: Codes) -> list[float | str]:
    """List the codes that apply to every column. A text is never a number, so each does."""
    if not isinstance(given, Mapping):
        adds = len(given) and all(isinstance(code, str) for code in given)
        return [*given, *(MISSING_CODES if adds else ())]
    for name, own in given.items():
        if isinstance(own, str) or not isinstance(own, Collection):
            raise TypeError(f"The missing_codes of {name!r} must be a collection. Write [{own!r}].")
    return [*MISSING_CODES, *(c for own in given.values() for c in own if isinstance(c, str))]


def blank_codes(table: pd.DataFrame, given: Codes) -> pd.DataFrame:
    """Turn the codes of single columns into gaps."""
    for name, own in given.items() if isinstance(given, Mapping) else ():
        (place,) = positions_of([str(name)], list(map(str, table)), "missing_codes")
        numbers, label = [float(c) for c in own if not isinstance(c, str)], table.columns[place]
        table[label] = table[label].mask(table[label].isin(numbers))
    return table


def suspect_codes(table: pd.DataFrame, given: Codes) -> list[str]:
    """Name values that lie far from all others, and usual codes that the user's own replaced."""
    found: dict[float, dict[str, int]] = {}
    for name, column in table.items():
        for sign in (1, -1):
            for value, count in _outlying(sign * column.to_numpy(), sign).items():
                found.setdefault(value, {})[str(name)] = count
    notes = [
        f"The value {value:.10g} occurs {sum(counts.values())} times in {list(counts)[:5]}, far "
        f"from the others. If it means 'missing', pass {_argument(table, given, value, counts)}."
        for value, counts in found.items()
    ]
    used = codes_for_all(given)
    if left := [c for c in MISSING_CODES if used and c not in used and (table == c).any(axis=None)]:
        notes.append(
            f"Your missing_codes replace the usual ones, so {left} stayed in the data. If these "
            "mean 'missing', list them too."
        )
    return notes


def _argument(table: pd.DataFrame, given: Codes, value: float, names: Collection[str]) -> str:
    """Write the argument that keeps the codes in force, and adds one for some columns alone."""
    if not isinstance(given, Mapping):
        own_codes = [code for code in given if code not in MISSING_CODES]
        given = dict.fromkeys(table if own_codes else [], own_codes)
    code = int(value) if value.is_integer() else value
    each = {str(name): list(own) for name, own in given.items()}
    each |= {name: [*each.get(name, []), code] for name in names}
    words = shlex.join(f"{name}={own}" for name in each for own in each[name])
    return f"missing_codes={each} (--missing-codes {words})"


def _outlying(values: np.ndarray, sign: int) -> dict[float, int]:
    """Count the lowest one, two or three values, if they lie apart from the rest."""
    found: dict[float, int] = {}
    for _ in range(3):
        low = np.fmin.reduce(values, initial=np.inf)
        count, value = int(np.count_nonzero(values == low)), float(sign * low) + 0
        codelike = bool(_CODE.fullmatch(f"{value:.10g}"))
        if count < 2 and not codelike:
            break
        found[value], values = count, values[values > low]
        if codelike and count > len(values) and (abs(value) >= 99 or values.min(initial=0) >= 0):
            return found
        distinct = len(np.unique(values[:: len(values) // 200 + 1]))
        if not distinct:
            break
        distance, spread = values.min() - low, np.ptp(values)
        if distinct < 5:  # a few levels say little of the spread, so ask for far more
            return found if distance > 100 * np.abs(values).max() > 0 else {}
        wrong_sign = sign == 1 and low < 0 <= values.min() and distinct >= 10
        nines = codelike and abs(value) >= 99 and distance > 0.1 * spread
        if distance > spread or wrong_sign or nines:
            return found
        if not codelike:
            break
    return {}
