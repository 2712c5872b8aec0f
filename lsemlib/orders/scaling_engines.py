"""Where Algorithm 1 gets the column minima of Delta: from NumPy, compiled loops or the user."""

import itertools
import math
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..samples.checks import Data, prepare
from ..samples.delta_sums import fill_delta
from ..samples.prepared import PreparedFrame
from ..samples.ranks import Observations, squared_frechet
from .scaling_explanation import explain_steps

DeltaFunction: TypeAlias = Callable[..., pd.DataFrame]

_WORTH_COMPILING = 10_000_000
"""In rows × pairs of variables × runs. Less than that does not repay the loading of numba."""
_runs: ContextVar[float] = ContextVar("runs", default=0)


@contextmanager
def expecting_runs(count: float = math.inf) -> Iterator[None]:
    """Let a caller say that it will run a method so many times, or without a count, very many."""
    token = _runs.set(count * (_runs.get() or 1))
    try:
        yield
    finally:
        _runs.reset(token)


def quickest_minima(
    data: Data, observations: Observations, k: int, a: float, eps: float
) -> Callable[..., np.ndarray]:
    """Choose by the table's size and the runs to come, of which a prepared table has many."""
    runs = _runs.get() or (math.inf if isinstance(data, PreparedFrame) else 1)
    if runs * observations.n * observations.d**2 <= _WORTH_COMPILING:
        return filled_minima(observations, k, a)
    from .scaling_search import PrunedSearch  # numba is slow to import

    return PrunedSearch(observations, k, a, eps).minima


def filled_minima(observations: Observations, k: int, a: float) -> Callable[..., np.ndarray]:
    """Fill all of Delta at every step."""
    squares = squared_frechet(observations)
    return lambda known, rest: np.nanmin(fill_delta(squares, known, rest, k, a), axis=0)


class OwnDelta:
    """A user's estimator. It may be slow or random, so it is asked only once a step."""

    def __init__(
        self, function: DeltaFunction, data: Data, labels: list[Hashable], k: int, a: float
    ) -> None:
        if not callable(function):
            raise TypeError(
                f"delta is a {type(function).__name__}. Pass a function "
                "delta(data, identified, *, k, a), since Delta changes from step to step."
            )
        self.function, self.frame, self.labels = function, prepare(data), labels
        self.name = getattr(function, "__name__", "own")
        self.settings = {"k": k, "a": a}
        self.answers: dict[int, pd.DataFrame] = {}

    def minima(self, known: list[int], rest: list[int]) -> np.ndarray:
        identified = [self.labels[node] for node in known]
        table = self.function(prepare(self.frame), identified, **self.settings)
        delta = _entries(table, [self.labels[node] for node in rest], identified)
        self.answers[len(known)] = pd.DataFrame(delta, rest, rest)
        return np.nanmin(delta, axis=0)

    def explainer(self, steps: list[list[int]], eps: float) -> Callable[[], pd.DataFrame]:
        """Explain at once, so that the result can be stored without the user's function."""

        def answer(known: list[int], rest: list[int]) -> np.ndarray:
            return self.answers[len(known)].loc[rest, rest].to_numpy()

        return explain_steps(answer, self.labels, steps, eps).copy


def _entries(table: object, rest: list[Hashable], identified: list[Hashable]) -> np.ndarray:
    """Read the entries among the remaining labels, with NaN on the diagonal."""
    remedy = (
        "Return a DataFrame whose index and columns are the labels that are not identified, "
        "each once, as delta_matrix does."
    )
    if not isinstance(table, pd.DataFrame):
        raise TypeError(f"delta returned a {type(table).__name__}. {remedy}")
    axes = [axis.tolist() for axis in table.axes]
    for label, axis in itertools.product(rest, axes):
        if axis.count(label) != 1:
            raise ValueError(
                f"With {identified} identified, the table from delta lacks or repeats {label!r}. "
                f"{remedy}"
            )
    places = [[axis.index(label) for label in rest] for axis in axes]
    delta = table.to_numpy(dtype=float, na_value=np.nan)[np.ix_(*places)]
    np.fill_diagonal(delta, 0)
    for i, j in np.argwhere(~np.isfinite(delta)):
        raise ValueError(
            f"With {identified} identified, delta gave {delta[i, j]} in row {rest[i]!r} and column "
            f"{rest[j]!r}. Give every entry off the diagonal a finite value."
        )
    np.fill_diagonal(delta, np.nan)
    return delta
