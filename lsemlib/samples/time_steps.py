"""The regular steps of a dated series, so that a lag never jumps over missing rows."""

import math
import warnings
from typing import TypeGuard

import numpy as np
import pandas as pd

from .checks import MIN_OVERLAP, Data, OverlapWarning
from .series import DAY, checked_times


class OffsetError(ValueError):
    """The rows are regular, but no time on the step that the columns share suits them all."""


def is_dated(data: Data) -> TypeGuard[pd.DataFrame]:
    """Tell whether the data are a DataFrame with dates or times as its index."""
    return isinstance(data, pd.DataFrame) and isinstance(data.index, pd.DatetimeIndex)


def in_time_order(frame: Data, purpose: str) -> tuple[pd.DataFrame, np.ndarray]:
    """Sort dated rows, and number them by the series' own step: an hour, a day, a month.

    Days of the week that never occur, as weekends do not in trading data, are not counted.
    """
    if not is_dated(frame):
        raise TypeError(
            f"{purpose} compares each row with a later one, so it needs a DataFrame with dates as "
            "its index. Set one with frame.set_index(pandas.to_datetime(dates))."
        )
    if not frame.index.is_monotonic_increasing:  # a prepared table stays so if it can
        frame = frame.sort_index(kind="stable")
    frame = _on_shared_step(frame, checked_times(frame, purpose))
    return frame, _steps(frame, purpose)


def in_sequence(frame: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
    """Do as :func:`in_time_order` where the dates allow it, and otherwise count the rows."""
    if is_regular(frame):
        return in_time_order(frame, "This")
    if is_dated(frame) and frame.index.is_unique and not frame.index.is_monotonic_increasing:
        frame = frame.sort_index()
    return frame, np.arange(len(frame))


def is_regular(frame: Data) -> bool:
    """Tell whether these rows are dated, and spaced as :func:`in_time_order` needs."""
    try:
        with warnings.catch_warnings(action="ignore", category=OverlapWarning):
            in_time_order(frame, "This")
    except (TypeError, ValueError) as error:
        return isinstance(error, OffsetError)
    return True


def shifted(values: np.ndarray, steps: np.ndarray, by: int) -> np.ndarray:
    """Return the values of a (d, n) array `by` steps later, and NaN where there is no such row."""
    rows = steps.searchsorted(steps + by).clip(max=len(steps) - 1)
    later = values.take(rows, axis=1)
    later[:, steps[rows] != steps + by] = np.nan
    return later


def _on_shared_step(frame: pd.DataFrame, times: np.ndarray) -> pd.DataFrame:
    """Keep the times that suit all columns, if some were read less often than others.

    A column that is read far more seldom than most is not allowed to thin out the rest.
    """
    present = frame.notna().to_numpy().T
    if present.all():
        return frame
    own = {column: times[rows] for column, rows in enumerate(present) if rows.sum() >= MIN_OVERLAP}
    steps = {column: round(_commonest(np.diff(own[column][:2000]))) for column in own}
    usual = sorted(steps.values())[len(steps) // 2] if steps else 0
    steps = {column: step for column, step in steps.items() if step <= min(12 * usual, 14 * DAY)}
    if len(set(steps.values())) < 2:
        return frame
    shared, slowest = math.lcm(*steps.values()), max(steps, key=steps.__getitem__)
    kept = times % shared == (phase := _commonest(own[slowest] % shared))
    for column in (column for column in steps if not present[column, kept].any()):
        offset = (_commonest(own[column] % steps[column]) - phase) % steps[column]
        raise OffsetError(
            f"The readings of {frame.columns[column]!r} are offset by {offset / 60:g} minutes from "
            f"those of {frame.columns[slowest]!r}, so no time suits both. Leave one of them out "
            f"(--columns), or average over one step with data.resample('{shared // 60}min').mean()."
        )
    warnings.warn(
        f"The columns have different steps, so only one row in {shared / 60:,g} minutes is "
        f"used. For finer timing, leave out the slowest, such as {frame.columns[slowest]!r}.",
        OverlapWarning,
        stacklevel=5,
    )
    return frame[kept]


def _steps(frame: pd.DataFrame, purpose: str) -> np.ndarray:
    times = checked_times(frame, purpose)
    dates, spacings = frame.index.tz_localize(None), np.diff(times)
    if not len(spacings):
        return np.zeros(1, dtype=int)
    if _commonest(spacings) == DAY and not (spacings % DAY).any() and len(dates) >= 28:
        days, week = dates.to_numpy("datetime64[D]"), np.isin(range(7), dates.day_of_week)
        spacings = np.busday_count(days[:-1], days[1:], weekmask=week.tolist())
    ratios = spacings / _commonest(spacings)
    moves = ratios.round().astype(int)
    uneven = np.abs(ratios - moves) > 0.15  # months differ by less
    if uneven.mean() > 0.1 or not moves.all():
        row = uneven.argmax() if moves.all() else moves.argmin()
        raise ValueError(
            f"{purpose} needs a series with a regular step, but these rows are unevenly spaced, as "
            f"declustered events are: {dates[row + 1]} follows {dates[row]}. Pass the series as it "
            "was before declustering, or give it one step, as in frame.resample('D').mean()."
        )
    return np.append(0, moves.cumsum())


def _commonest(spacings: np.ndarray) -> float:
    sizes, counts = np.unique(spacings, return_counts=True)
    return float(sizes[counts.argmax()])
