"""The one way in which rows are resampled, for orders, graphs and studies alike."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..orders.contract import contract_of
from ..orders.lead import NoLeadWarning
from ..orders.result import OrderFunction
from ..samples.checks import OverlapWarning, Seed, TiesWarning, check_count
from ..samples.persistence import block_length
from ..samples.prepared import PreparedFrame
from ..samples.time_steps import in_time_order, is_dated, is_regular
from .runner import Outcome, ignoring_assumptions, map_seeded, resample_rows, shuffle_columns

_LAGS_A_BLOCK = 30
_FEWEST_KEPT = 36


@dataclass(frozen=True)
class Bootstrap:
    """A table, and how its replicates are drawn.

    Blocks are drawn with replacement, up to the table's length. But a series cannot hold a date
    twice, so a method that may read the dates gets `halves`: a random half of the blocks, each in
    its place. A mean of such a half varies as much as one of a draw with replacement.
    """

    frame: pd.DataFrame
    block: int
    halves: bool

    @classmethod
    def plan(
        cls, frame: pd.DataFrame, methods: Iterable[OrderFunction], block: int | None, lag: int = 0
    ) -> "Bootstrap":
        """Suit the replicates to the methods, which look `lag` steps apart, and to the rows."""
        rows = {contract_of(method).rows for method in methods}
        lag = max(lag, "series" in rows)
        if lag and is_regular(frame):
            with warnings.catch_warnings(action="ignore"):  # the observed fit has spoken
                frame = in_time_order(frame, "A bootstrap")[0]
        if block is None:
            block = max(block_length(frame), min(_LAGS_A_BLOCK * lag, len(frame) // 4))
        block = check_count(block, "block", highest=len(frame))
        halves = is_dated(frame) and (lag > 0 or ("unknown" in rows and block > 1))
        if is_dated(frame) and (halves or block > 1):
            frame = frame.sort_index(kind="stable")
        if halves and len(frame) < 2 * _FEWEST_KEPT:
            warnings.warn(
                f"{len(frame)} rows are too few to halve, so each replicate keeps {_FEWEST_KEPT}, "
                "and the result looks steadier than it is. Use a longer record.",
                stacklevel=3,
            )
        return cls(frame, block, halves)

    def draw(self, rng: np.random.Generator) -> pd.DataFrame:
        """Return one replicate."""
        choose = _half_of_rows if self.halves else resample_rows
        for _ in range(100):  # a draw can miss a short record altogether
            replicate = self.frame.take(choose(len(self.frame), self.block, rng))
            if (replicate.min() < replicate.max()).all():
                break
        return replicate

    def run(
        self,
        estimate: Callable[[pd.DataFrame], Outcome],
        replicates: int,
        *,
        rng: Seed,
        n_jobs: int | None,
        progress: bool,
    ) -> list[Outcome]:
        """Estimate from each replicate. Its columns are shuffled, but keep their labels."""
        check_count(self.block, "block", highest=len(self.frame) // 2)
        cases, task = range(check_count(replicates, "replicates")), partial(self._one, estimate)
        return map_seeded(task, cases, rng=rng, n_jobs=n_jobs, progress=progress)

    def _one(
        self, estimate: Callable[[pd.DataFrame], Outcome], number: int, rng: np.random.Generator
    ) -> Outcome:
        try:
            with quiet_replicates():
                replicate = shuffle_columns(self.draw(rng), rng)
                return estimate(PreparedFrame.copy_of(replicate, for_study=True))
        except ValueError as error:
            held = "half of the rows" if self.halves else "rows drawn again"
            raise ValueError(
                f"The observed data were fine, but replicate {number + 1}, which holds {held} in "
                f"blocks of {self.block}, was not. {error}"
            ) from error


def lag_of(parameters: Mapping[str, Any]) -> int:
    """Read from a result's parameters how many steps apart its method looked."""
    return max(int(parameters.get(name, 0)) for name in ("span", "lag", "lags"))


@contextmanager
def quiet_replicates() -> Iterator[None]:
    """Silence the warnings that only the observed data deserve, since resampling makes ties."""
    with ignoring_assumptions():
        for category in (TiesWarning, OverlapWarning, NoLeadWarning):
            warnings.simplefilter("ignore", category)
        yield


def _half_of_rows(n: int, block: int, rng: np.random.Generator) -> np.ndarray:
    if n // 2 < _FEWEST_KEPT + 4:  # every break would cost rows that the method needs
        return np.sort(np.roll(np.arange(n), rng.integers(n))[: max(n // 2, _FEWEST_KEPT)])
    count = 2 * max(round(n / block / 2), 1)
    blocks = np.roll(np.arange(n) * count // n, rng.integers(n))
    return np.flatnonzero(rng.permutation(count)[blocks] % 2)
