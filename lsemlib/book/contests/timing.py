"""The measurements that the benchmark and the chapter on speed share."""

import time
import timeit
import tracemalloc
from collections.abc import Callable, Iterable
from functools import partial

import pandas as pd

from ...model import LSEM
from ...orders.scaling import plain_scaling_order, scaling_order
from ...samples.checks import prepare

SIZES = (
    (5000, 50, 250), (20_000, 50, 250), (100_000, 50, 250),
    (5000, 150, 250), (5000, 500, 250),
    (5000, 50, 50), (5000, 50, 1000),
    (100_000, 500, 250),
)  # fmt: skip


def best_seconds(run: Callable[[], object], repeats: int) -> float:
    """Return the least processor time of several runs."""
    return min(timeit.repeat(run, timer=time.process_time, number=1, repeat=repeats))


def side_by_side(samples: int) -> pd.DataFrame:
    """Time both versions of Algorithm 1 at d = 50, n = 5000, k = 250 and eps = 0.1."""
    rows = []
    for seed in range(samples):
        p = (0.05, 0.1)[seed % 2]
        data = LSEM.random(50, p, rng=seed).sample(5000, rng=samples + seed)
        plain = partial(plain_scaling_order, data, k=250, eps=0.1)
        pruned = partial(scaling_order, data, k=250, eps=0.1)
        same = plain() == pruned()
        slow, fast = best_seconds(plain, 2), best_seconds(pruned, 10)
        rows.append((str(p), same, 1000 * slow, 1000 * fast, slow / fast))
    return pd.DataFrame(rows, columns=["p", "same steps", "plain, ms", "pruned, ms", "ratio"])


def growth(sizes: Iterable[tuple[int, int, int]] = SIZES) -> pd.DataFrame:
    """Measure the time and peak memory of one run of Algorithm 1 at each (n, d, k)."""
    rows = []
    for n, d, k in sizes:
        data = LSEM.random(d, 2.5 / d, rng=0).sample(n, rng=1)
        scaling_order(prepare(data.iloc[:100, :10]), eps=0)  # compiling is not what we measure
        tracemalloc.start()
        seconds = best_seconds(partial(scaling_order, data, k=k, eps=0.1), repeats=1)
        rows.append((n, d, k, round(seconds, 3), round(tracemalloc.get_traced_memory()[1] / 1e6)))
        tracemalloc.stop()
    return pd.DataFrame(rows, columns=["n", "d", "k", "seconds", "peak MB"])
