"""An account of a table's gaps, and of values that may be gaps in disguise."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable

import numpy as np
import pandas as pd

from .notes import note

_CODE = re.compile(r"-\d+|-?([89])\1+(\.9+)?|-?[\d.]+e\+\d+")


def settle_gaps(
    table: pd.DataFrame, missing: str, first_gap: Callable[[Hashable], str]
) -> pd.DataFrame:
    """Refuse, drop or keep the rows with gaps, and say which columns have the most."""
    gaps = np.array([np.isnan(column.to_numpy()) for _, column in table.items()])
    counts = pd.Series(np.count_nonzero(gaps, axis=1), table.columns)
    if not counts.any():
        return table
    counts = counts[counts > 0].sort_values(ascending=False, kind="stable")
    places = [f"{count} in {name!r} ({first_gap(name)})" for name, count in counts.head(5).items()]
    where = ", ".join(places) + (f" and {len(counts) - 5} more columns" * (len(counts) > 5))
    complete = ~gaps.any(axis=0)
    account = (
        f"{np.sum(~complete)} of {len(table)} rows have gaps or missing codes, which leaves "
        f"{complete.sum()} complete: {where}."
    )
    keep = "Keep the gaps with missing='keep' (--pairwise)"
    if missing != "keep" and not complete.any():
        raise ValueError(f"{account} {keep}, or leave out some columns with columns (--columns).")
    if missing == "error":
        raise ValueError(
            f"{account} {keep}, or drop those rows with missing='drop' (--drop-missing). If a code "
            "is a real value, set missing_codes (--missing-codes)."
        )
    note(f"{account} {'Those rows were dropped.' if missing == 'drop' else 'The gaps are NaN.'}")
    return table[complete] if missing == "drop" else table


def warn_of_codes(table: pd.DataFrame) -> None:
    """Name values that recur far from all the others of their columns."""
    counts: Counter[float] = Counter()
    names = defaultdict(list)
    for name, column in table.items():
        values = column.to_numpy()
        for sign in (1, -1):
            for value, count in _outlying(sign * values, sign).items():
                counts[value] += count
                names[value].append(name)
    for value, count in counts.items():
        if count > 1:
            note(
                f"The value {value:.10g} occurs {count} times in {names[value][:5]}, far from the "
                "other values. If it stands for a gap, list it in missing_codes (--missing-codes)."
            )


def warn_of_usual_codes(table: pd.DataFrame, codes: Iterable[float]) -> None:
    """Name the usual codes for a gap that are left because the user's own replaced them."""
    found = [code for code in codes if (table == code).any(axis=None)]
    if found:
        note(
            f"Your missing_codes replace the usual ones, so {found} stayed in the data. If these "
            "stand for gaps, list them too."
        )


def _outlying(values: np.ndarray, sign: int) -> dict[float, int]:
    """Count the lowest one, two or three values, if they lie apart from the rest."""
    found: dict[float, int] = {}
    for _ in range(3):
        low = np.fmin.reduce(values, initial=np.inf)
        count, value = int(np.count_nonzero(values == low)), float(sign * low) + 0
        codelike = bool(_CODE.fullmatch(f"{value:.10g}"))
        if count < 2 and not codelike:
            break
        found[value] = count
        values = values[values > low]
        distinct = len(np.unique(values[:: len(values) // 200 + 1]))
        if distinct < 5:
            break
        distance, spread = values.min() - low, np.ptp(values)
        wrong_sign = sign == 1 and low < 0 <= values.min() and distinct >= 10
        nines = codelike and abs(value) >= 99 and distance > 0.1 * spread
        if distance > spread or wrong_sign or nines:
            return found
        if not codelike:
            break
    return {}
