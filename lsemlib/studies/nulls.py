"""Records in which no variable has anything to do with another, though it looks so."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.random import Generator

from ..samples.checks import positions_of


def draw_unrelated(rng: Generator, kind: str, *, n: int, d: int) -> pd.DataFrame:
    """Draw d independent daily series of one of the `KINDS`."""
    positions_of([kind], list(KINDS), "kind")
    return pd.DataFrame(KINDS[kind](rng, n, d), pd.date_range("2000-01-01", periods=n))


def shift_by_years(rng: Generator, record: pd.DataFrame, *, d: int) -> pd.DataFrame:
    """Take up to d gauges of a daily record, and let each begin in another of its whole years.

    Each keeps its floods and its seasons, but shares its weather with no other.
    """
    days = record[(record.index.month != 2) | (record.index.day != 29)]
    lengths = days.groupby(days.index.year).size()
    days = days[days.index.year.isin(lengths.index[lengths == lengths.max()])]
    years = len(days) // lengths.max()
    gauges = days.columns[rng.permutation(days.shape[1])[: min(d, years)]]
    shifts = lengths.max() * rng.permutation(years)
    moved = {name: np.roll(days[name], shift) for name, shift in zip(gauges, shifts, strict=False)}
    return pd.DataFrame(moved, days.index)


def _walks(rng: Generator, n: int, d: int) -> np.ndarray:
    return rng.standard_normal((n, d)).cumsum(axis=0)


def _prices(rng: Generator, n: int, d: int) -> np.ndarray:
    volatility = 0.01 * np.exp(_fading(0.1 * rng.standard_normal((n, d)), 0.97))
    return (100 * np.exp((0.0005 + volatility * rng.standard_t(4, (n, d))).cumsum(axis=0))).round(2)


def _seasons(rng: Generator, n: int, d: int) -> np.ndarray:
    wetness = np.exp(rng.uniform(0.5, 2) * np.sin(2 * np.pi * np.arange(n) / 365.25))
    return _fading(wetness[:, None] * np.abs(rng.standard_t(2, (n, d))), rng.uniform(0, 0.95))


def _weekends(rng: Generator, n: int, d: int) -> np.ndarray:
    return 3.0 * (np.arange(n) % 7 < 5)[:, None] + _fading(rng.standard_t(3, (n, d)), 0.7)


def _fading(shocks: np.ndarray, kept: float) -> np.ndarray:
    from scipy.signal import lfilter

    return lfilter([1], [1, -kept], shocks, axis=0)


KINDS: dict[str, Callable[[Generator, int, int], np.ndarray]] = {
    "random walks": _walks,
    "prices": _prices,
    "shared season": _seasons,
    "shared week": _weekends,
    "independent rows": lambda rng, n, d: np.abs(rng.standard_t(2, (n, d))),
}
