"""Tables whose rows are dated."""

import numpy as np
import pandas as pd

from .checks import as_frame, finite_values

DAY = 86_400


def checked_times(frame: pd.DataFrame, purpose: str) -> np.ndarray:
    """Return the increasing times of the rows in seconds; whole days if there is one row a day."""
    if not isinstance(frame, pd.DataFrame) or not isinstance(frame.index, pd.DatetimeIndex):
        raise TypeError(
            f"{purpose} needs a DataFrame with dates as its index. "
            "Set one with frame.set_index(pandas.to_datetime(dates))."
        )
    dates = frame.index
    if frame.empty:
        raise ValueError("The table is empty. Pass at least one row and one column.")
    if dates.hasnans:
        raise ValueError(
            f"{dates.isna().sum()} row(s) have no date. Fill in the dates or drop the rows."
        )
    if dates.has_duplicates:
        raise ValueError(
            f"The date {_written(dates[dates.duplicated()][0])} is repeated "
            f"({dates.duplicated().sum()} repeat(s) in all). Keep one row for each, for example "
            "with frame.groupby(level=0).max()."
        )
    if not dates.is_monotonic_increasing:
        row = np.argmax(dates[1:] < dates[:-1])
        raise ValueError(
            f"The dates are not sorted: {_written(dates[row + 1])} follows {_written(dates[row])}. "
            "Sort them with frame.sort_index()."
        )
    days = dates.tz_localize(None).normalize()
    return (days if days.is_unique else dates).as_unit("ms").asi8 / 1000


def usual_step(times: np.ndarray) -> float:
    """Return the median time from one row to the next, or a day if there is only one row."""
    return float(np.quantile(np.diff(times), 0.5, method="lower")) if len(times) > 1 else DAY


def log_returns(prices: pd.DataFrame) -> pd.DataFrame:
    """Turn positive prices, oldest first, into the changes of their logarithms from row to row.

    The first row is lost. A change to or from NaN is NaN, so that none spans several rows.
    """
    frame = as_frame(prices)
    if isinstance(frame.index, pd.DatetimeIndex):
        checked_times(frame, "A log return")
    values = finite_values(frame, allow_gaps=True)
    if (values <= 0).any():
        column, row = np.argwhere(values <= 0)[0]
        raise ValueError(
            f"Column {frame.columns[column]!r} has the price {values[column, row]:g} at row "
            f"{frame.index[row]}, which has no logarithm. Correct it, or make it NaN."
        )
    return pd.DataFrame(np.diff(np.log(values)).T, frame.index[1:], frame.columns)


def _written(date: pd.Timestamp) -> str:
    return str(date).removesuffix(" 00:00:00")
