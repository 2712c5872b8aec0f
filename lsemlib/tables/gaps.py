"""An account of a table's gaps."""

from collections.abc import Hashable

import numpy as np
import pandas as pd


def settle_gaps(
    table: pd.DataFrame, missing: str, lines: list[int] | None, notes: list[str]
) -> pd.DataFrame:
    """Refuse, drop or keep the rows with gaps, and say which columns have the most."""

    def first_gap(name: Hashable) -> str:
        row = table[name].isna().argmax()
        place = f"at line {lines[row]}" if lines else f"on {table.index[row]}"
        return f"first {place}".removesuffix(" 00:00:00")

    gaps = np.array([np.isnan(column.to_numpy()) for _, column in table.items()])
    counts = pd.Series(np.count_nonzero(gaps, axis=1), table.columns)
    if (counts := counts[counts > 0].sort_values(ascending=False, kind="stable")).empty:
        return table
    places = [f"{count} in {name!r} ({first_gap(name)})" for name, count in counts.head(5).items()]
    where = ", ".join(places) + (f" and {len(counts) - 5} more columns" * (len(counts) > 5))
    complete = ~gaps.any(axis=0)
    account = (
        f"{np.sum(~complete)} of {len(table)} rows have missing values, which leaves "
        f"{complete.sum()} complete: {where}."
    )
    keep = "Keep those rows with missing='keep' (--pairwise)"
    if missing != "keep" and counts.iloc[0] == len(table):
        raise ValueError(
            f"Column {counts.index[0]!r} holds no number. Leave it out of columns (--columns), "
            "or check decimal (--decimal) and missing_codes (--missing-codes)."
        )
    if missing != "keep" and not complete.any():
        raise ValueError(f"{account} {keep}, or leave out some columns with columns (--columns).")
    if missing == "error":
        raise ValueError(
            f"{account} {keep}, or drop those rows with missing='drop' (--drop-missing). If a code "
            "is a real value, set missing_codes (--missing-codes)."
        )
    notes.append(f"{account} {'Those were dropped' if missing == 'drop' else 'They hold NaN'}.")
    return table[complete] if missing == "drop" else table
