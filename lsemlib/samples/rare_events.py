"""The chance that one of several weighted sums of shocks passes a high level."""

import warnings

import numpy as np

from .shocks import Law, density, draw_shocks, survival

_LOG_LARGEST = 300  # of a simulated shock, well within floating point
_FEWEST_CARRIERS = 30
_NEGLIGIBLE_ERROR = 0.005  # of the value


def tail_of_maxima(rows: np.ndarray, t: float, law: Law, alpha: float) -> float:
    """Return P(rows[i, h] Z_h > t for some i and h), exactly."""
    reach = rows.max(axis=0)
    with np.errstate(divide="ignore"):
        return float(-np.expm1(np.log1p(-survival(law, alpha, t / reach[reach > 0])).sum()))


def tail_of_sums(
    rows: np.ndarray,
    t: float,
    law: Law,
    alpha: float,
    draws: int,
    generator: np.random.Generator,
) -> tuple[float, float]:
    """Estimate P(max(rows @ Z) > t), and give the standard error.

    After Asmussen and Kroese (2006), the event is split by which shock is largest. Given the other
    shocks, that one's exact tail says how likely each part is.
    """
    rows = rows[:, rows.any(axis=0)]
    reach = rows.max(axis=0)
    levels = t / abs(rows).max(axis=0)
    # A shock that lowers a sum may have to be tiny for the event to happen.
    lowest = np.where(rows.min(axis=0) < 0, np.minimum(levels / 10_000, 1), 1)
    shocks, weights = _draw_at_all_scales(lowest, levels, law, alpha, draws, generator)
    chances = np.zeros(draws)
    for h in np.flatnonzero(reach > 0):
        others = shocks.copy()
        others[h] = 0
        largest = (reach[:, None] * others).max(axis=0) / reach[h]
        low, high = _silent_range(rows[:, h], t - rows @ others)
        chances += survival(law, alpha, np.maximum(high, largest))
        below = np.minimum(low, high) > largest  # only a negative coefficient brings this about
        ends = np.array([largest[below], np.minimum(low, high)[below]])
        chances[below] += np.subtract(*survival(law, alpha, ends))
    value = np.average(chances, weights=weights)
    deviations = weights * (chances - value) / weights.sum()
    error = np.hypot.reduce(deviations)
    if error > _NEGLIGIBLE_ERROR * value:
        carriers = 1 / np.sum((deviations / error) ** 4)
        if carriers < _FEWEST_CARRIERS:
            warnings.warn(
                f"About {carriers:.0f} of the {draws:,} draws carry this estimate's error, so the "
                "value and its standard error may both be too small. Raise draws.",
                stacklevel=3,
            )
    return min(float(value), 1.0), float(error)


def _silent_range(slopes: np.ndarray, room: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the ends of the range of z in which slopes[i] * z <= room[i] for every i."""
    rising, falling = slopes > 0, slopes < 0
    low = (room[falling] / slopes[falling, None]).max(axis=0, initial=0)
    high = (room[rising] / slopes[rising, None]).min(axis=0)
    return low, np.where((room[slopes == 0] < 0).any(axis=0), 0, high)


def _draw_at_all_scales(
    lowest: np.ndarray,
    levels: np.ndarray,
    law: Law,
    alpha: float,
    draws: int,
    generator: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray]:
    """Draw a row of each shock, with some values spread evenly in log z, to beyond its level.

    Plain draws would never show two large shocks on one day. For a small alpha such days hold
    most of the distance to the limit, and the standard error would not know of them. The weights
    of the days undo the spreading.
    """
    shape, spread = (len(levels), draws), 1 / (2 * len(levels))
    start = np.log(lowest)[:, None]
    span = np.minimum(np.log1p(levels) + np.log(1000) / alpha, _LOG_LARGEST)[:, None] - start
    shocks = np.where(
        generator.random(shape) < spread,
        np.exp(start + span * generator.random(shape)),
        draw_shocks(law, alpha, generator, shape),
    )
    if not (np.isfinite(shocks) & (shocks > 0)).all():
        raise ValueError(f"Shocks with alpha={alpha} overflow floating point. Choose 0.05 or more.")
    true = density(law, alpha, shocks)
    added = ((shocks >= lowest[:, None]) & (np.log(shocks) <= start + span)) / (span * shocks)
    return shocks, (true / ((1 - spread) * true + spread * added)).prod(axis=0)
