"""From the text of a table to variables, dates and an account of the gaps."""

import re
import warnings
from collections.abc import Collection, Hashable, Iterable
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from ..checks import check_count, check_distinct, positions_of
from .cells import TableWarning, read_cells
from .layout import text_frame
from .values import decimal_mark, is_date, is_gap, is_number, to_dates, to_number

MISSING_CODES = (-99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999)
_DATE_NAME = re.compile(r"(date|datum|day|time|timestamp|yyyymmdd)", re.IGNORECASE)


def read_table(
    path: str | Path,
    *,
    columns: Iterable[Hashable] | None = None,
    missing: Literal["error", "drop", "keep"] = "error",
    missing_codes: Collection[float] = MISSING_CODES,
    header: int | None = None,
    separator: str | None = None,
    decimal: Literal[".", ","] | None = None,
    date_format: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Read a CSV, TSV or xlsx file as a DataFrame of variables, with dates as its index.

    The layout is detected. Where it is truly ambiguous, the error names the option that settles
    it. Titles, comment lines, empty rows and an unnamed column of row numbers are left out. A file
    may have up to 500 MB, 20 million cells and 2000 columns.

    Parameters
    ----------
    path : str or Path
        The file.
    columns : labels, optional
        The variables to keep. In a file with no header, they count from 0.
    missing : "error", "drop" or "keep"
        Refuse gaps, drop their rows, or keep them as NaN. Each says how many there are and where.
    missing_codes : numbers
        Values that stand for a gap: by default -999, -9999, -99.9 and their like.
    header : int, optional
        The header's line number, from 1; 0 if there is none.
    separator, decimal, date_format, encoding, sheet : str, optional
        For example ";", ",", "%d/%m/%Y", "cp1250" and "Flows".
    """
    if missing not in ("error", "drop", "keep"):
        raise ValueError(f"missing={missing!r} is unknown. Choose 'error', 'drop' or 'keep'.")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal={decimal!r} is unknown. Choose '.' or ','.")
    rows, separator = read_cells(Path(path), separator, encoding, sheet)
    text = text_frame(rows, None if header is None else check_count(header, "header", 0))
    text, dates = _split_off_dates(text, date_format)
    check_distinct(text.columns, "The column name")
    if columns is not None:
        wanted = columns if isinstance(columns, str) else map(str, columns)
        text = text.iloc[:, positions_of(wanted, list(map(str, text.columns)), "columns")]
    if "" in text.columns:
        raise ValueError("A column has no name. Name it, or choose the others with columns.")
    undated = [name for name in text if _DATE_NAME.fullmatch(str(name))]
    if undated and columns is None:
        raise ValueError(
            f"Column {undated[0]!r} does not hold calendar dates, and may not be a variable. "
            "Save it as dates, or list the variables with columns (--columns)."
        )
    mark = decimal or decimal_mark(text.to_numpy().flat, separator == ",")
    table = pd.DataFrame({name: _numbers(text[name], mark) for name in text}, index=text.index)
    table = table.mask(table.isin(list(missing_codes)))
    _account_for_gaps(table, text, missing)
    table.index = pd.RangeIndex(len(table)) if dates is None else dates
    return table.dropna() if missing == "drop" else table


def _split_off_dates(
    text: pd.DataFrame, date_format: str | None
) -> tuple[pd.DataFrame, pd.DatetimeIndex | None]:
    dates = None
    for place, (name, column) in enumerate(text.items()):
        start = column.iloc[:5]
        compact = start.str.fullmatch(r"(1[789]|20)\d\d[01]\d[0-3]\d").all()
        named = _DATE_NAME.fullmatch(str(name))
        if start.map(is_date).any() or compact or (date_format and named):
            dates = to_dates(column.astype(str), date_format)
            text = text.iloc[:, np.arange(text.shape[1]) != place]
            break
    if text.columns.dtype.kind == "i":
        text = text.set_axis(range(text.shape[1]), axis="columns")
    return text, dates


def _numbers(column: pd.Series, mark: str) -> list[float]:
    numbers = []
    for line, text in column.items():
        if is_number(text, mark):
            numbers.append(to_number(text, mark))
        elif is_gap(text):
            numbers.append(np.nan)
        else:
            raise ValueError(
                f"Line {line}, column {column.name!r}: {text!r} is not a number with the decimal "
                f"mark {mark!r}. Correct it, or choose other columns with columns (--columns)."
            )
    return numbers


def _account_for_gaps(table: pd.DataFrame, text: pd.DataFrame, missing: str) -> None:
    gaps = table.isna()
    if not gaps.any(axis=None):
        return
    places = [
        f"{column.sum()} in {name!r} (first at line {column.idxmax()}: "
        f"{text[name][column].iloc[0]!r})"
        for name, column in gaps.items()
        if column.any()
    ]
    where = ", ".join(places[:8]) + (f" and {len(places) - 8} more columns" * (len(places) > 8))
    account = f"{gaps.any(axis=1).sum()} of {len(table)} rows have gaps or missing codes: {where}."
    if missing == "error":
        raise ValueError(
            f"{account} Drop those rows with missing='drop' (--drop-missing). If a code is a "
            "real value, set missing_codes (--missing-codes)."
        )
    action = "Those rows were dropped." if missing == "drop" else "The gaps are NaN."
    warnings.warn(f"{account} {action}", TableWarning, stacklevel=3)
