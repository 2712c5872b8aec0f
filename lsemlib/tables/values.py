"""Recognising gaps, numbers and dates in text."""

import re
from collections.abc import Iterable

import pandas as pd

GAPS = frozenset(["", "-", "--", ".", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"])

_SPACES = "' ’\u00a0\u202f"
_NUMBER = {
    mark: re.compile(
        rf"[+\-−]?(?=\{mark}?\d)([1-9]\d{{0,2}}([{group}{_SPACES}]\d{{3}})+|\d*)"
        rf"(\{mark}\d*)?([eE][+-]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_DATE_LIKE = re.compile(
    r"(\d{1,4}[-/. ]+(\d{1,2}|[A-Za-z]{3,9})[-/., ]+|[A-Za-z]{3,9} \d{1,2},? )\d{1,4}([ T].*)?"
)
_DAYS = (
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y",
    "%m-%d-%Y", "%d.%m.%y", "%d/%m/%y", "%m/%d/%y", "%d-%b-%Y", "%d-%b-%y", "%d %b %Y", "%d %B %Y",
    "%b %d, %Y", "%B %d, %Y",
)  # fmt: skip
_TIMES = ("", " %H:%M", " %H:%M:%S", " %H:%M:%S.%f", " %I:%M %p", " %I:%M:%S %p")


def is_gap(text: str) -> bool:
    return text.lower() in GAPS


def is_number(text: str, marks: str = ".,") -> bool:
    return any(_NUMBER[mark].fullmatch(text) for mark in marks)


def is_date(text: str) -> bool:
    return bool(_DATE_LIKE.fullmatch(text))


def is_value(text: str) -> bool:
    return is_number(text) or is_date(text)


def to_number(text: str, mark: str) -> float:
    """Convert text that `is_number` accepts with this decimal mark."""
    digits = re.sub(f"[{',' if mark == '.' else '.'}{_SPACES}]", "", text)
    return float(digits.replace(",", ".").replace("−", "-"))


def decimal_mark(texts: Iterable[str], comma_separated: bool) -> str:
    """Take the mark from the first number that can be read in only one way."""
    doubtful = ""
    for text in texts:
        point, comma = is_number(text, "."), is_number(text, ",")
        if point != comma:
            return "." if point else ","
        if point and ("," in text or ("." in text and not comma_separated)):
            doubtful = text
    if doubtful:
        raise ValueError(
            f"In {doubtful!r} the mark could set off decimals or thousands. "
            "Name the decimal mark with decimal='.' or ',' (--decimal)."
        )
    return "."


def to_dates(texts: pd.Series, date_format: str | None) -> pd.DatetimeIndex:
    """Read a column, indexed by line, in the one spelling that fits all of it."""
    # Dates stay on the clock of the place where they were recorded.
    if date_format is None:
        texts = texts.str.replace(r"(?<=\d)T(?=\d)", " ", regex=True)
        texts = texts.str.replace(r"(:\d\d(?:\.\d+)?) ?(?:Z|[+-]\d\d:?\d\d)$", r"\1", regex=True)
    spellings = [date_format] if date_format else [day + time for day in _DAYS for time in _TIMES]
    readings = {
        spelling: pd.to_datetime(texts, format=spelling, errors="coerce")
        for spelling in spellings
        if pd.to_datetime(texts.iloc[:3], format=spelling, errors="coerce").notna().any()
    }
    whole = {spelling: dates for spelling, dates in readings.items() if dates.notna().all()}
    option = "date_format (--date-format)"
    if not whole:
        best = max(readings.values(), key=pd.Series.count, default=None)
        line = texts.index[0] if best is None else best.isna().idxmax()
        raise ValueError(
            f"Line {line}: {texts[line]!r} cannot be read as a date. Correct it, or set {option}."
        )
    first, *others = whole.values()
    if not all(first.equals(other) for other in others):
        raise ValueError(
            f"Dates such as {texts.iloc[0]!r} fit both {' and '.join(whole)}. Set {option} to one."
        )
    return pd.DatetimeIndex(first, name="date")
