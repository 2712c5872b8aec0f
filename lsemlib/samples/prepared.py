"""A table that remembers its ranks, so that many methods can share the work on one sample."""

from collections.abc import Callable, Hashable
from functools import cached_property

import numpy as np
import pandas as pd

from .ranks import Observations

_COPIES_ON_WRITE = not pd.__version__.startswith("2.")


class PreparedFrame(pd.DataFrame):
    """What :func:`prepare` returns. Any table derived from it is a plain DataFrame."""

    for_study = False
    """Whether a study, which measures the harm of broken assumptions, wants no look at them."""

    @classmethod
    def copy_of(cls, frame: pd.DataFrame, *, for_study: bool = False) -> "PreparedFrame":
        """Copy a frame. The copies of a prepared one all share what any of them works out."""
        copy = cls(frame.copy(deep=not _COPIES_ON_WRITE))
        copy.attrs, copy.for_study = frame.attrs, for_study
        if isinstance(frame, cls):
            copy.for_study |= frame.for_study
            object.__setattr__(copy, "_latest", frame._latest)  # pandas would suspect a column
        return copy

    @cached_property
    def _latest(self) -> list[Observations]:
        return []

    def observations(self, check: Callable[[], Observations]) -> Observations:
        """Return the checked data, and call `check` only if the table is new or has changed."""
        labels, values = self.columns.tolist(), self.to_numpy().T
        for known in self._latest:
            if _same_labels(labels, known.labels) and _same_numbers(values, known.values):
                return known
        self._latest[:] = [fresh := check()]
        return fresh


def is_for_study(data: object) -> bool:
    return isinstance(data, PreparedFrame) and data.for_study


def _same_labels(now: list[Hashable], before: list[Hashable]) -> bool:
    return now == before and list(map(type, now)) == list(map(type, before))  # as 1 == 1.0


def _same_numbers(now: np.ndarray, before: np.ndarray) -> bool:
    # Bits are compared, since a gap does not equal itself.
    return now.dtype.kind in "iuf" and np.array_equal(
        now.astype(float, copy=False).view(np.int64), before.view(np.int64)
    )
