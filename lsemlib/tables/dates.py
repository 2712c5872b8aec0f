"""From written dates to times on one clock."""

import re
import zoneinfo
from datetime import datetime, timedelta, timezone

import numpy as np
import pandas as pd

_DAYS = (
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y",
    "%m-%d-%Y", "%d.%m.%y", "%d/%m/%y", "%m/%d/%y", "%d-%b-%Y", "%d-%b-%y", "%d %b %Y", "%d %B %Y",
    "%b %d, %Y", "%B %d, %Y", "%d. %m. %Y",
)  # fmt: skip
_MONTHS = ("%Y-%m", "%Y/%m", "%YM%m", "%m/%Y", "%m-%Y", "%b %Y", "%B %Y", "%b-%Y")
_TIMES = (" %H:%M", " %H:%M:%S", " %H:%M:%S.%f", " %I:%M %p", " %I:%M:%S %p")
# An abbreviation that several regions use has its North American meaning.
_HOURS_AHEAD = {
    "Z UTC GMT WET": 0, "BST WEST CET MEZ": 1, "CEST MESZ EET": 2, "EEST": 3, "AWST": 8, "JST": 9,
    "ACST": 9.5, "AEST": 10, "ACDT": 10.5, "AEDT": 11, "NZST": 12, "NZDT": 13, "NDT": -2.5,
    "ADT": -3, "NST": -3.5, "AST EDT": -4, "EST CDT": -5, "CST MDT": -6, "MST PDT": -7,
    "PST AKDT": -8, "AKST": -9, "HST": -10,
}  # fmt: skip
_OFFSETS = {name: 60 * hours for names, hours in _HOURS_AHEAD.items() for name in names.split()}
_NUMERIC = r"(?:UTC|GMT)?([+-])(\d\d?)(?::?(\d\d))?"
ZONE = rf"{'|'.join(_OFFSETS)}|{_NUMERIC}|[A-Z][a-z]+/[A-Z][\w/]+"
JOINED_HOUR = r"([12]\d{3})[-/.](\d\d)[-/.](\d\d)[-_/.](\d\d)(?:[-_:.](\d\d))?(?:[-_:.](\d\d))?"


def to_dates(texts: pd.Series, date_format: str | None, notes: list[str]) -> pd.DatetimeIndex:
    """Read a column, indexed by line, in the one spelling that fits all of it."""
    spellings = [date_format] if date_format else _spellings(texts.iloc[:3].tolist())
    readings = {
        form: pd.to_datetime(texts, format=form, errors="coerce", cache=False) for form in spellings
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
    dates = pd.DatetimeIndex(first)
    if "%y" in next(iter(whole)):
        dates = _in_one_run(dates)
        notes.append(f"Took the two-digit years to end in the {max(dates.year) // 100}00s.")
    return dates


def split_zones(texts: pd.Series) -> tuple[pd.Series, pd.Series | None]:
    """Return the times on the local clock, and the zones that were written after them."""
    if re.fullmatch(JOINED_HOUR, texts.iloc[0]):
        iso = "{}-{}-{} {}:{}:{}".format
        texts = texts.str.replace(JOINED_HOUR, lambda stamp: iso(*stamp.groups("00")), regex=True)
    if re.search(r"\dT\d", texts.iloc[0]):
        texts = texts.str.replace("T", " ", n=1)
    pattern = rf"^(.*?:\d\d(?:\.\d+)?(?: [AP]M)?)(?: ?({ZONE}))?$"
    if not (found := re.match(pattern, texts.iloc[0])) or not found[2]:
        return texts, None
    parts = texts.str.extract(pattern)
    return parts[0].fillna(texts), parts[1].fillna("UTC")


def on_one_clock(dates: pd.DatetimeIndex, zones: pd.Series, notes: list[str]) -> pd.DatetimeIndex:
    """Convert times to the most westerly of their zones. Daily readings keep their local dates."""
    if dates.nunique() <= 1.5 * dates.normalize().nunique():
        return dates
    minutes = np.zeros(len(dates))
    for zone, rows in zones.groupby(zones).indices.items():
        minutes[rows] = _minutes_ahead(zone, dates[rows])
    clock = timezone(timedelta(minutes=minutes.min()))
    if np.ptp(minutes):
        notes.append(f"The times are in several zones, and were all converted to {clock}.")
    return (dates - pd.to_timedelta(minutes - minutes.min(), "min")).tz_localize(clock)


def _minutes_ahead(zone: str, times: pd.DatetimeIndex) -> float | np.ndarray:
    if numeric := re.fullmatch(_NUMERIC, zone):
        return int(f"{numeric[1]}1") * (60 * int(numeric[2]) + int(numeric[3] or 0))
    if zone in _OFFSETS:
        return _OFFSETS[zone]
    if zone not in zoneinfo.available_timezones():
        raise ValueError(f"The time zone {zone!r} is unknown. Write its offset, as in -05:00.")
    aware = times.tz_localize(zone, ambiguous=~times.duplicated(), nonexistent="shift_forward")
    return ((times - aware.tz_convert(None)) / pd.Timedelta("1min")).to_numpy()


def _in_one_run(dates: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """Give two-digit years the centuries that leave no break, and no date in the future."""
    short = dates.year.to_numpy() % 100
    seen = np.unique(short)
    first = seen[np.diff(seen, prepend=seen[-1] - 100).argmax()]
    years = np.unwrap(short, period=100) if len(seen) == 100 else short + 100 * (short < first)
    years = years + (datetime.now().year - years.max()) // 100 * 100
    written = years.astype(str).astype(object) + dates.strftime("-%m-%d %H:%M:%S")
    return pd.DatetimeIndex(written)


def _spellings(examples: list[str]) -> list[str]:
    def fits(text: str, spelling: str) -> bool:
        try:
            datetime.strptime(text, spelling)
        except ValueError:
            return False
        return True

    if examples[0].isdigit():
        return ["%Y%m%d%H%M%S"[: len(examples[0]) - 2]]
    if all(re.match(r"\d{4}-\d\d-\d\d( [\d:.]+)?$", text) for text in examples):
        return ["ISO8601"]
    timed = ":" in "".join(examples)
    spellings = [day + time for day in _DAYS for time in _TIMES] if timed else [*_DAYS, *_MONTHS]
    return [form for form in spellings if any(fits(text, form) for text in examples)]
