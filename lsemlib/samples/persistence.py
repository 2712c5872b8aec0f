"""How much each row resembles the one before it, and what a user should do about that."""

import warnings

import numpy as np
import pandas as pd

from .checks import Data, LsemlibWarning, check_data
from .prepared import is_for_study
from .ranks import Observations, neighbour_correlations
from .time_steps import is_dated, is_regular

_ALIKE = 0.5
_ONE_ALIKE = 0.8
_EVENTS_ALIKE = 0.9
_ROWS_TO_JUDGE = 1000
_FEWEST_BLOCKS = 8


class PersistenceWarning(LsemlibWarning):
    """Neighbouring rows are much alike, and the method takes its rows as independent."""


def is_persistent(data: Data, observations: Observations | None = None) -> bool:
    """Tell whether the rank correlation of neighbouring rows is high, far beyond noise.

    It must exceed 0.5 in the median column, or 0.8 in any. Unevenly spaced dates are taken for
    declustered events, which still share their season, and then the median must exceed 0.9.
    """
    alike = _correlations(data, observations or check_data(data, "pairwise"), _ROWS_TO_JUDGE)
    if np.median(alike) <= _ALIKE and alike.max() <= _ONE_ALIKE:
        return False
    return bool(np.median(alike) > _EVENTS_ALIKE or not _are_events(data))


def warn_if_persistent(data: Data, observations: Observations, stacklevel: int = 3) -> bool:
    """Warn on behalf of a method that takes rows as independent, and tell whether it did."""
    if persistent := not is_for_study(data) and is_persistent(data, observations):
        alike = _correlations(data, observations, _ROWS_TO_JUDGE)
        warnings.warn(
            f"Neighbouring rows are much alike (rank correlation {np.median(alike):.2f} in the "
            f"median column, {alike.max():.2f} at most), but this method takes rows as "
            f"independent, and can then put effects before causes. {_remedy(data, observations)}",
            PersistenceWarning,
            stacklevel=stacklevel,
        )
    return persistent


def advice_on_prices(data: Data) -> str:
    """Suggest returns if the series wander as prices do, and otherwise say nothing."""
    observations = check_data(data, "pairwise")
    frame = pd.DataFrame(observations.values.T[: 5 * _ROWS_TO_JUDGE])
    moves = np.sign(frame.diff())
    # A walk rises as often as it falls, has no runs, and spreads in proportion to the time.
    if not (
        np.median(observations.once(_as_given, _ROWS_TO_JUDGE)) > 0.85
        and abs(_share_of_rises(moves.to_numpy()) - 0.5) < 0.1
        and abs((moves * moves.shift()).mean().median()) < 0.1
        and (frame.diff(5).var() / frame.diff().var()).median() < 1.5 * 5
    ):
        return ""
    if np.nanmin(observations.values) > 0:
        return "These look like prices: use their returns, from log_returns (--log-returns)."
    return "These look like random walks: use their changes, or for prices their returns."


def block_length(data: Data) -> int:
    """Choose how many consecutive rows to resample together.

    This is the rule of Politis and White (2004), for an autoregression with the median column's
    rank correlation between neighbours. Rows without one get 1.
    """
    observations = check_data(data, "pairwise")
    n, alike = observations.n, np.median(_correlations(data, observations, observations.n))
    length = (1.5 * n) ** (1 / 3) * (2 * alike / (1 - alike**2)) ** (2 / 3)
    return max(min(round(length), n // _FEWEST_BLOCKS), 1)


def as_series(frame: pd.DataFrame) -> pd.DataFrame:
    """Give persistent rows that lack regular dates a step each, so that timing can be used."""
    if is_dated(frame):
        frame, taken = frame.sort_index(kind="stable"), "in the order of their dates"
    elif _share_of_rises(np.diff(check_data(frame, "pairwise").values)) > 0.6:
        raise ValueError(
            "Neighbouring rows are much alike, so the order must come from their timing. But they "
            "have no dates, and they rise slowly and fall fast, as floods do when the newest row "
            "comes first. Add a column of dates."
        )
    else:
        taken = "oldest first. If the newest comes first, every arrow is reversed"
    warnings.warn(
        "Neighbouring rows are much alike, but have no regular dates. They are taken as "
        f"consecutive steps, {taken}. Supply regular dates to be sure.",
        PersistenceWarning,
        stacklevel=4,
    )
    return frame.set_axis(pd.date_range("2000", periods=len(frame), freq="s"))


def _correlations(data: Data, observations: Observations, rows: int) -> np.ndarray:
    index = data.index if is_dated(data) else None
    if index is None or index.is_monotonic_increasing:
        return observations.once(_as_given, rows)
    return neighbour_correlations(observations.ranks[:, index.argsort(kind="stable")], rows)


def _as_given(observations: Observations, rows: int) -> np.ndarray:
    return neighbour_correlations(observations.ranks, rows)


def _are_events(data: Data) -> bool:
    return is_dated(data) and not is_regular(data[~data.index.duplicated() & data.index.notna()])


def _share_of_rises(moves: np.ndarray) -> float:
    return int(np.sum(moves > 0)) / max(int(np.sum(np.abs(moves) > 0)), 1)


def _remedy(data: Data, observations: Observations) -> str:
    if advice := advice_on_prices(data):
        return advice
    timing = (
        "lead_order (--method lead), which reads their timing, or keep one row an event with "
        "decluster (--decluster)."
    )
    if _are_events(data):
        return "Decluster the series with a longer window, or use lead_order on it as it was."
    if is_dated(data):
        return f"Use {timing}"
    steps = np.diff(observations.ranks)
    ordered = ((steps >= 0).all(axis=1) | (steps <= 0).all(axis=1)).any()
    return f"Give the rows their dates and use {timing}" + (
        " If the table was merely sorted by a column, shuffle its rows." * bool(ordered)
    )
