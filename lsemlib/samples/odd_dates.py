"""Remarks on a table whose times may not be what they seem."""

import re

import pandas as pd

from .time_steps import is_dated


def shifted_clocks(frame: pd.DataFrame) -> list[str]:
    """Name the columns that are read during the fullest one's record, but never at its times."""
    if not is_dated(frame) or frame.iloc[:2].notna().all(axis=None):
        return []
    fullest, shifts = frame.count().idxmax(), []
    clock = frame[fullest].dropna().index.unique().sort_values()
    for name, column in frame[(clock.min() < frame.index) & (frame.index < clock.max())].items():
        if len(times := column.dropna().index) > 2 and not times.isin(clock).any():
            shift = pd.Series(times - clock[clock.get_indexer(times, "nearest")]).median()
            shifts.append(f"{name!r} by {shift.total_seconds() / 60:+g} minutes")
    remark = (
        f"Some times are shifted against those of {fullest!r}, and share no row with them: "
        f"{', '.join(shifts[:5])}. Save all readings for the same times."
    )
    return [remark] * bool(shifts)


def days_as_columns(table: pd.DataFrame) -> list[str]:
    """Recognise a row for each month, with a column for each of its days."""
    days = {int(day[0]): name for name in table if (day := re.search(r"\d+", str(name)))}
    if set(days) != set(range(1, 32)):
        return []
    if isinstance(table.index, pd.DatetimeIndex):
        fits = table.index.day.nunique() == 1 or table.index.is_month_end.all()
    else:
        fits = table[days[31]].count() < 0.7 * table[days[28]].count()
    remark = (
        f"The columns {days[1]!r} to {days[31]!r} look like the days of a month, but were read as "
        "variables. To make one daily series, see 'Any other layout' in the manual."
    )
    return [remark] * bool(fits)


def stray_dates(index: pd.Index) -> list[str]:
    """Name the few dates that lie further from the record than it is long."""
    if not isinstance(index, pd.DatetimeIndex) or len(dates := index.unique().sort_values()) < 10:
        return []
    few = max(2, len(dates) // 100)
    days = dates.as_unit("s").asi8 / 86_400
    low, high = days[few], days[-1 - few]
    reach = max(high - low, 365)
    strays = [f"{date:%Y-%m-%d}" for date in dates[(days < low - reach) | (days > high + reach)]]
    remark = f"The date(s) {strays[:5]} lie far from all others, and were kept. Check them."
    return [remark] * bool(strays)
