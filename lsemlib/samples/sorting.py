"""Ranking in less time than scipy.stats.rankdata, which takes longer than all of Algorithm 1."""

import numpy as np

_CELLS_AT_ONCE = 16_000


def highest_ranks(values: np.ndarray) -> np.ndarray:
    """Rank each row of a (d, n) array: how many of its values are at most this one."""
    n = values.shape[1]
    ranks, size = np.empty(values.shape, dtype=np.int32), max(_CELLS_AT_ONCE // n, 1)
    for start in range(0, len(values), size):
        cells, ascending = _sorted(values[start : start + size])
        places = np.arange(1, n + 1, dtype=np.int32)
        tied = ascending[:, :-1] == ascending[:, 1:]
        if tied.any():
            run_ends = np.full(cells.shape, n, dtype=np.int32)
            np.copyto(run_ends[:, :-1], places[:-1], where=~tied)
            places = np.minimum.accumulate(run_ends[:, ::-1], axis=1)[:, ::-1]
        ranks[start : start + size].reshape(-1)[cells] = places
    return ranks


def _sorted(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Sort each row. Return the flat positions that the values came from, and the values."""
    # NumPy sorts much faster than it argsorts, so each value carries its position in its last bits.
    last_bits, largest = (1 << values.size.bit_length()) - 1, np.finfo(float).max
    keys = values.clip(-largest, largest, dtype=float)
    cells = keys.view(np.int64)
    cells &= ~last_bits
    cells |= np.arange(values.size).reshape(values.shape)
    keys.sort(axis=1)
    cells &= last_bits
    ascending = values.take(cells)
    if (ascending[:, :-1] > ascending[:, 1:]).any():  # those bits mattered
        cells = np.take_along_axis(cells, ascending.argsort(axis=1, kind="stable"), axis=1)
        ascending = values.take(cells)
    return cells, ascending
