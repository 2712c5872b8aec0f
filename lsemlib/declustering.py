"""One row a flood: the multivariate declustering of Asadi, Davison and Engelke (2015)."""

import warnings
from datetime import timedelta

import numpy as np
import pandas as pd

from .samples.checks import MIN_ROWS, as_frame, check_count, finite_values
from .samples.ranks import ranks_with_gaps
from .samples.series import DAY, checked_times, usual_step


def decluster(frame: pd.DataFrame, *, window: int | str | timedelta = 9) -> pd.DataFrame:
    """Reduce dated series to roughly independent events.

    Among the free rows, the one with the highest rank in any column becomes the centre of an event;
    a tie goes to the first column, then to the first row. The event is each column's maximum over
    the window of time around that row. No row whose window would overlap it is free afterwards.

    Parameters
    ----------
    frame : DataFrame
        Increasing dates or times as its index. Rows may be missing, as weekends are, and so may
        single values. An event has NaN only where a column has no value in the whole window.
    window : int, str or timedelta
        An odd number of days, or a span such as "36h".

    Returns
    -------
    DataFrame
        One row an event, indexed by its centre. Stretches of the record that lie a window apart,
        as summers do, follow each other; within one, events are listed in the order found.

    Examples
    --------
    >>> days = pd.DataFrame({"flow": [2, 8, 3, 1, 7, 9, 4]}, pd.date_range("2000", periods=7))
    >>> ls.decluster(days, window=3).flow.tolist()
    [9.0, 8.0]
    """
    times, span = checked_times(frame, "Declustering"), _span(window)
    values = finite_values(as_frame(frame), allow_gaps=True)
    step = usual_step(times)
    if span <= 2 * step:
        if len(times) > 1:
            warnings.warn(
                f"The rows are {pd.Timedelta(step, 's')} apart, so window={window!r} spans a "
                "single row and merges nothing. Choose one of over twice that step.",
                stacklevel=2,
            )
        span = min(2 * DAY, step)
    ranks = ranks_with_gaps(values)
    heights = ranks / ranks.max(axis=1, keepdims=True).clip(1)
    members, blocked = _within(times, span / 2), _within(times, span)
    free = heights.any(axis=0)
    stretches = np.append(0, np.diff(times) >= max(span, 2 * DAY)).cumsum()
    centres = []
    for row in np.lexsort((heights.argmax(axis=0), -heights.max(axis=0), stretches)):
        if free[row]:
            centres.append(row)
            free[slice(*blocked[row])] = False
    if len(centres) < MIN_ROWS and span > 100 * step:
        warnings.warn(
            f"The rows are {pd.Timedelta(step, 's')} apart, so window={window!r} spans "
            f"{span / step:,.0f} of them and leaves {len(centres)} event(s). Choose a window about "
            "as long as one event, such as '6h' (--decluster 6h).",
            stacklevel=2,
        )
    events = [np.fmax.reduce(values[:, slice(*members[row])], axis=1) for row in centres]
    return pd.DataFrame(events, index=frame.index[centres], columns=frame.columns)


def _span(window: int | str | timedelta) -> float:
    """Return a window's length in seconds."""
    if not isinstance(window, str | timedelta):
        if check_count(window, "window") % 2 == 0:
            raise ValueError(f"window={window} has no middle day. Choose an odd number, such as 9.")
        return window * DAY
    try:
        seconds = pd.Timedelta(window).total_seconds()
    except ValueError:
        seconds = 0
    if not seconds >= 1:
        raise ValueError(
            f"window={window!r} is no span of time. Choose days, or one such as '36h'."
        )
    return seconds


def _within(times: np.ndarray, distance: float) -> np.ndarray:
    """Give, for each row, the start and stop of the rows that are nearer than a distance."""
    return np.c_[
        times.searchsorted(times - distance, "right"), times.searchsorted(times + distance)
    ]
