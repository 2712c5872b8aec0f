"""From the command's files and flags to the table that a method sees."""

import warnings
from argparse import Namespace

import pandas as pd

from ..declustering import decluster
from ..samples.series import log_returns
from ..tables import read_table
from ..tables.codes import MISSING_CODES, Codes
from ..tables.gaps import settle_gaps

_READING = (
    "columns", "header", "separator", "decimal", "date_format", "encoding",
    "sheet", "value", "station", "table",
)  # fmt: skip


def load(options: Namespace, keep_gaps: bool) -> pd.DataFrame:
    """Read the files, and apply the flags that choose the data."""
    if options.pairwise and options.drop_missing:
        raise ValueError("--pairwise keeps the rows that --drop-missing drops. Choose one.")
    # Dropping rows of prices first would make returns over several days.
    drop_later = options.drop_missing and options.log_returns
    data = read_table(
        options.file,
        missing="keep" if keep_gaps or drop_later else "drop" if options.drop_missing else "error",
        missing_codes=_codes(options.missing_codes),
        **{name: getattr(options, name) for name in _READING},
    ).rename(columns=str)
    dated = isinstance(data.index, pd.DatetimeIndex)
    if not dated and (options.months or options.merge_dates or options.decluster is not None):
        raise ValueError("--months, --merge-dates and --decluster need dates. Add a column.")
    if not data.index.is_monotonic_increasing:
        warnings.warn("The dates were out of order, and have been sorted.", stacklevel=1)
        data = data.sort_index(kind="stable")
    if options.log_returns:
        data = log_returns(data)
    if drop_later:
        notes: list[str] = []
        data = settle_gaps(data, "drop", None, notes)
        for note in notes:
            warnings.warn(f"Of the returns, {note}", stacklevel=1)
    if options.lower_tail:
        data = -data
    if options.months:
        data = data[data.index.month.isin(options.months)]
    if dated:
        data = _without_repeats(data, options)
    return data if options.decluster is None else decluster(data, window=options.decluster)


def _codes(words: list[str] | None) -> Codes:
    if words is None:
        return MISSING_CODES
    each: dict[str, list[float | str]] = {}
    for name, _, code in (word.rpartition("=") for word in words):
        each.setdefault(name, []).append(_float_or_text(code))
    if "" in each and len(each) > 1:
        raise ValueError("Give --missing-codes all as NAME=X, or all as plain codes.")
    return each.get("", each or [])


def _float_or_text(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _without_repeats(data: pd.DataFrame, options: Namespace) -> pd.DataFrame:
    dates = data.index.normalize() if options.merge_dates else data.index
    if dates.is_unique:
        return data
    again, flag = dates[dates.duplicated()], merging_flag(data)
    repeats = f"{len(again)} row(s) repeat a date, first {again[0]:%Y-%m-%d}"
    if options.merge_dates or options.merge_times:
        unit = "day" if options.merge_dates else "time"
        warnings.warn(f"{repeats}; each {unit} keeps its most extreme values.", stacklevel=1)
        return data.groupby(dates).max()
    if options.decluster is not None or options.method == "lead":
        raise ValueError(f"{repeats}. Correct the file, or add {flag}.")
    warnings.warn(f"{repeats}. All are used; {flag} keeps one of each.", stacklevel=1)
    return data


def merging_flag(data: pd.DataFrame) -> str:
    """Name the flag that removes repeated dates and keeps the series' step."""
    daily = data.index.nunique() == data.index.normalize().nunique()
    return "--merge-dates" if daily else "--merge-times"
