"""The column minima of Delta, found without filling Delta.

Every value equals, bit for bit, what `delta_sums.fill_delta` gives. All arrays hold squares: of
the margins, of radii and of `a`. The chapter on speed explains the short cuts.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba import njit

from ..samples.delta_sums import summation_unit
from ..samples.ranks import Observations, squared_quantiles

# Widens every bound far beyond rounding error, so that no short cut can change a result.
SLACK = 1 + 1e-9


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    try:
        return njit(function, cache=True, error_model="numpy")
    except RuntimeError:  # numba found no folder that it may write to
        return njit(function, error_model="numpy")


class Constants(NamedTuple):
    k: int
    a2: float
    eps: float
    unit: float


class PrunedSearch:
    """The state that one run of Algorithm 1 carries from step to step."""

    def __init__(self, observations: Observations, k: int, a: float, eps: float) -> None:
        n = observations.n
        self.constants = Constants(k, a * a, eps, summation_unit(n))
        self.squares, row_sums = observations.once(_largest_rows_first)
        self.reach = a * a * SLACK * row_sums
        self.total, self.peak = np.zeros((2, n))
        self.absorbed = 0
        worst_rival, self.last_minimum = observations.once(_first_step, k, a)
        self.worst_rival = worst_rival.copy()

    def minima(self, known: list[int], rest: list[int]) -> np.ndarray:
        """Return the column minima; a column outside the band gets some entry outside it."""
        if not known:
            return self.last_minimum.copy()
        for node in known[self.absorbed :]:
            self.total += self.squares[node]
            np.maximum(self.peak, self.squares[node], out=self.peak)
        self.absorbed = len(known)
        nodes = np.array(rest)
        promising_first = nodes[np.argsort(-self.last_minimum[nodes])]
        losses = _largest_losses(
            self.squares, self.reach, self.total, self.peak,
            promising_first, self.worst_rival, self.constants,
        )  # fmt: skip
        k, a2, _, unit = self.constants
        self.last_minimum = 0 - (1 + a2 * (len(known) + 1)) * (losses / unit / k)
        return self.last_minimum[nodes]


def _largest_rows_first(observations: Observations) -> tuple[np.ndarray, np.ndarray]:
    """Return the squared margins and their sums by row, sorted by those sums.

    No radius exceeds a^2 times its row's sum, so the rows that can reach the top k come first.
    """
    quantiles = squared_quantiles(observations.n)
    row_sums = _row_sums(observations.ranks, quantiles)
    rows = np.argsort(-row_sums)
    return _look_up(observations.ranks, quantiles, rows), row_sums[rows]


def _first_step(observations: Observations, k: int, a: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the row and the value of each column minimum of the first Delta, for any eps."""
    squares, _ = observations.once(_largest_rows_first)
    delta = _first_delta(squares, Constants(k, a * a, 0.0, summation_unit(observations.n)))
    return delta.argmin(axis=0), delta.min(axis=0)


@compiled
def _row_sums(ranks: np.ndarray, quantiles: np.ndarray) -> np.ndarray:
    sums = np.zeros(ranks.shape[1])
    for node in range(ranks.shape[0]):
        for row in range(ranks.shape[1]):
            sums[row] += quantiles[np.uint32(ranks[node, row])]
    return sums


@compiled
def _look_up(ranks: np.ndarray, quantiles: np.ndarray, rows: np.ndarray) -> np.ndarray:
    squares = np.empty(ranks.shape)
    for node in range(ranks.shape[0]):
        for place in range(len(rows)):
            squares[node, place] = quantiles[np.uint32(ranks[node, np.uint64(rows[place])])]
    return squares


@compiled
def _count_from(values: np.ndarray, level: float) -> int:
    count = 0
    for index in range(len(values)):
        count += values[index] >= level
    return count


@compiled
def _top_k_level(values: np.ndarray, k: int, guess: float) -> float:
    """Find a level that exactly the k largest values reach, along with any that tie with them.

    Counting is far quicker than sorting, and in a Fréchet tail the count is nearly linear in
    1 / level, so a few secant steps come close. The rest of the way is walked value by value.
    """
    low, high = 0.0, np.inf
    from_low, from_high = len(values), 0
    level = guess
    for _ in range(16):
        count = _count_from(values, level)
        if count == k:
            return level
        if count > k:
            low, from_low = level, count
        else:
            high, from_high = level, count
        if k - from_high <= 2:
            break
        if low == 0 or high == np.inf:
            level *= (count + 0.5) / (k + 0.5) * (1 + 1 / k if count > k else 1)
        else:
            weight = (k - from_high) / (from_low - from_high)
            level = 1 / (weight / low + (1 - weight) / high)
    while from_high < k:
        high = _largest_below(values, high)
        from_high = _count_from(values, high)
    return high


@compiled
def _largest_below(values: np.ndarray, level: float) -> float:
    # Positive floats sort as their bits do, and only an integer maximum compiles to SIMD.
    bits, largest = values.view(np.int64), 0
    for index in range(len(values)):
        largest = max(largest, bits[index] if values[index] < level else 0)
    return np.int64(largest).view(np.float64)


@compiled
def _mean_peak(
    rival: np.ndarray,
    own: np.ndarray,
    factor: float,
    guess: float,
    radius: np.ndarray,
    c: Constants,
) -> tuple[float, float]:
    """Average max(rival, factor * own) / radius over the top k; also return the level."""
    for row in range(len(own)):
        radius[row] = rival[row] + factor * own[row]
    level = _top_k_level(radius, c.k, guess)
    total = np.int64(0)
    for row in range(len(own)):
        term = max(rival[row], factor * own[row]) / radius[row]
        total += np.int64(term * c.unit) if radius[row] >= level else 0
    return total / c.unit / c.k, level


@compiled
def _first_delta(squares: np.ndarray, c: Constants) -> np.ndarray:
    d, n = squares.shape
    # A pair's k-th radius is at least either margin's k-th value, so in an exceedance one of
    # the two margins reaches half of that.
    level, high = n / c.k, np.inf
    for node in range(d):
        level = _top_k_level(squares[node], c.k, level)
        high = min(high, level / 2 / SLACK)
    high_rows, sizes = np.empty((d, n), dtype=np.uint32), np.zeros(d, dtype=np.int64)
    for node in range(d):
        size = np.uint64(0)
        for row in range(n):
            high_rows[node, size] = row
            size += np.uint64(squares[node, row] >= high)
        sizes[node] = size

    delta = np.full((d, d), np.inf)
    first, second, radii = np.empty(n + 1), np.empty(n + 1), np.empty(n)
    for i in range(d):
        for j in range(i):
            size = np.uint64(0)
            for place in range(sizes[i]):
                row = high_rows[i, place]
                u, v = squares[i, row], squares[j, row]
                first[size], second[size] = u, v
                size += np.uint64(u + v >= 2 * high)
            for place in range(sizes[j]):
                row = high_rows[j, place]
                u, v = squares[i, row], squares[j, row]
                first[size], second[size] = u, v
                size += np.uint64((u < high) & (u + v >= 2 * high))
            x, y, radius = first[:size], second[:size], radii[:size]
            plain, level = _mean_peak(x, y, 1.0, level, radius, c)
            forward, guess = _mean_peak(x, y, c.a2, level * (1 + c.a2) / 2, radius, c)
            backward, _ = _mean_peak(y, x, c.a2, guess, radius, c)
            delta[i, j] = (1 + c.a2) * forward - 2 * plain - (c.a2 - 1)
            delta[j, i] = (1 + c.a2) * backward - 2 * plain - (c.a2 - 1)
    return delta


@compiled
def _loss(
    rival: np.ndarray,
    own: np.ndarray,
    total: np.ndarray,
    peak: np.ndarray,
    rows: np.ndarray,
    level: float,
    c: Constants,
) -> int:
    """Add up the collapsed terms of one entry over the given rows whose radius reaches level."""
    loss = np.int64(0)
    for place in range(len(rows)):
        row = rows[place]
        radius = rival[row] + c.a2 * (own[row] + total[row])
        held = max(own[row], peak[row])
        lost = min(max(rival[row] - held, 0.0), (c.a2 - 1) * held)
        loss += np.int64(lost / radius * c.unit) if radius >= level else 0
    return int(loss)


@compiled
def _entry_level(
    rival: np.ndarray, own: np.ndarray, total: np.ndarray, guess: float, radius: np.ndarray,
    c: Constants,
) -> float:  # fmt: skip
    for row in range(len(radius)):
        radius[row] = rival[row] + c.a2 * (own[row] + total[row])
    return _top_k_level(radius, c.k, guess)


@compiled
def _largest_losses(
    squares: np.ndarray,
    reach: np.ndarray,
    total: np.ndarray,
    peak: np.ndarray,
    rest: np.ndarray,
    worst_rival: np.ndarray,
    c: Constants,
) -> np.ndarray:
    """Find each column's largest loss, which is its minimum of Delta up to a negative factor."""
    d, n = squares.shape
    nothing, radii = np.zeros(n), np.empty(n)
    floor = _entry_level(nothing, nothing, total, c.a2 * total.sum() / c.k / 8, radii, c)
    radius = radii[: _count_from(reach, floor)]

    # A rival adds to a loss only where it beats the candidate and all of I.
    leads, sizes = np.empty((d, len(radius)), dtype=np.uint32), np.zeros(d, dtype=np.int64)
    for i in rest:
        size = np.uint64(0)
        for row in range(len(radius)):
            value = squares[i, row]
            leads[i, size] = row
            size += np.uint64((value > peak[row]) & (value + c.a2 * (value + total[row]) >= floor))
        sizes[i] = size

    waiting = np.zeros(d, dtype=np.bool_)
    waiting[rest] = True
    losses, bounds = np.zeros(d, dtype=np.int64), np.empty(d, dtype=np.int64)
    give_up, level = np.inf, floor
    for j in rest:
        own, tried = squares[j], worst_rival[j]
        if waiting[tried]:
            level = _entry_level(squares[tried], own, total, level, radius, c)
            rows = leads[tried, : sizes[tried]]
            losses[j] = _loss(squares[tried], own, total, peak, rows, level, c)
            if losses[j] > give_up:
                continue
        # The level without any rival is too low, so it overstates every loss.
        own_floor = _entry_level(nothing, own, total, floor, radius, c)
        bounds[:] = 0
        for i in rest:
            if i != j and i != tried:
                bounds[i] = _loss(squares[i], own, total, peak, leads[i, : sizes[i]], own_floor, c)
        while losses[j] <= give_up:
            i = bounds.argmax()
            if bounds[i] <= losses[j]:
                give_up = min(give_up, losses[j] * (1 + c.eps) * SLACK)
                break
            bounds[i] = 0
            level = _entry_level(squares[i], own, total, level, radius, c)
            loss = _loss(squares[i], own, total, peak, leads[i, : sizes[i]], level, c)
            if loss > losses[j]:
                losses[j], worst_rival[j] = loss, i
    return losses
