"""Recognising gaps, numbers and dates in text."""

import re
from collections.abc import Iterable

from .dates import JOINED_HOUR
from .dates import to_dates as to_dates  # released under this path

GAPS = frozenset(
    ["", "-", "--", "---", ".", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "--:--",
     "#div/0!"]
)  # fmt: skip

_SPACES = "' ’\u00a0\u202f"
_NUMBER = {
    mark: re.compile(
        rf"[+\-−]?(?=\{mark}?\d)([1-9]\d{{0,2}}([{group}{_SPACES}]\d{{3}})+|\d*)"
        rf"(\{mark}\d*)?([eE][+-]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_MONTH = r"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DAY_LIKE = (
    r"(\d{1,4}(?P<mark>[-/.])\d{1,2}(?P=mark)|\d{1,2}\. \d{1,2}\. "
    rf"|\d{{1,4}}[-/. ]+[A-Za-z]{{3,9}}[-/., ]+|{_MONTH} \d{{1,2}},? )\d{{1,4}}|\d{{8}}(?=[ T]\d)"
)
_MONTH_LIKE = rf"[12]\d{{3}}[-/M](0[1-9]|1[0-2])|((0?[1-9]|1[0-2])[-/]|{_MONTH}[- ])[12]\d{{3}}"
_DATE_LIKE = re.compile(rf"({_DAY_LIKE})([ T]+\d[\w:.+\-/ ]*)?|{_MONTH_LIKE}|{JOINED_HOUR}")
_QUALITY_MARK = re.compile(r"(?<=\d) ?([*#†‡!?]+|[EeAP]|\([EeAP]\))$")
_PRICE = re.compile(r"([-+−]?)([A-Z]{0,2}\$|[€£¥₹]) ?(.+)")
_WITH_UNIT = re.compile(
    r"([-+−]?[\d.,' ]*\d)( ?[%°€£$\[(]\S{0,11}| [^\W\d]\S{0,11}|[a-z][a-z3³/]+)"
)


def is_gap(text: str) -> bool:
    return text.lower() in GAPS


def is_number(text: str, marks: str = ".,") -> bool:
    return any(_NUMBER[mark].fullmatch(text) for mark in marks)


def is_date(text: str) -> bool:
    return bool(_DATE_LIKE.fullmatch(text))


def is_value(text: str) -> bool:
    return is_number(_PRICE.sub(r"\1\3", split_mark(text)[0])) or is_date(text)


def split_mark(text: str) -> tuple[str, str]:
    """Split "5.2*" into the number and its mark of quality, which is never a multiplier."""
    mark = _QUALITY_MARK.search(text)
    return (text[: mark.start()], mark[1]) if mark else (text, "")


def split_unit(text: str) -> tuple[str, str]:
    """Split "$5" or "5 [l/s]" into the number and the rest. Other text stays whole."""
    if price := _PRICE.fullmatch(text):
        return price[1] + price[3], price[2]
    amount = _WITH_UNIT.fullmatch(text)
    return (amount[1], amount[2].strip()) if amount else (text, "")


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
