"""Running a method many times, blind to labels and reproducibly on any number of workers."""

import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

import numpy as np
import pandas as pd

from ..orders.assumptions import ASSUMPTIONS
from ..orders.result import OrderFunction, as_list
from ..orders.scaling_engines import expecting_runs
from ..samples.checks import Seed, positions_of, prepare
from ..samples.prepared import PreparedFrame

Case = TypeVar("Case")
Outcome = TypeVar("Outcome")


def map_seeded(
    task: Callable[[Case, np.random.Generator], Outcome],
    cases: Sequence[Case],
    *,
    rng: Seed,
    n_jobs: int | None = None,
    progress: bool = True,
) -> list[Outcome]:
    """Call ``task(case, generator)`` for each case through joblib, and list the outcomes.

    Each case has a random stream of its own, so the workers cannot affect the numbers.
    """
    from joblib import Parallel, delayed
    from tqdm import tqdm

    root = np.random.SeedSequence(np.random.default_rng(rng).integers(2**63, size=2).tolist())
    generators = map(np.random.default_rng, root.spawn(len(cases)))
    calls = (delayed(_one_of_many)(task, *case) for case in zip(cases, generators, strict=True))
    outcomes = Parallel(n_jobs=n_jobs, return_as="generator")(calls)
    return list(tqdm(outcomes, total=len(cases), leave=False) if progress else outcomes)


def _one_of_many(
    task: Callable[[Case, np.random.Generator], Outcome], case: Case, rng: np.random.Generator
) -> Outcome:
    with expecting_runs():
        return task(case, rng)


def resample_rows(n: int, block: int, rng: np.random.Generator) -> np.ndarray:
    """Draw n row numbers with replacement, in blocks that wrap round the end of the data."""
    starts = rng.integers(n, size=-(-n // block))
    return ((starts[:, None] + np.arange(block)) % n).ravel()[:n]


@contextmanager
def ignoring_assumptions() -> Iterator[None]:
    """Let methods break their assumptions in silence, where a study measures the harm."""
    with warnings.catch_warnings():
        for category in ASSUMPTIONS:
            warnings.simplefilter("ignore", category)
        yield


def shuffle_columns(frame: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Copy a frame with its columns in a random order."""
    return frame.take(rng.permutation(frame.shape[1]), axis=1)


def hide_labels(
    frame: pd.DataFrame, rng: np.random.Generator
) -> tuple[pd.DataFrame, list[Hashable]]:
    """Prepare a frame with shuffled, renumbered columns, and list the label of each number."""
    shuffled = shuffle_columns(frame, rng)
    hidden = shuffled.set_axis(range(frame.shape[1]), axis="columns")
    return PreparedFrame.copy_of(hidden, for_study=True), shuffled.columns.tolist()


def blind_orders(
    methods: Iterable[OrderFunction], frame: pd.DataFrame, rng: np.random.Generator
) -> list[list[Hashable]]:
    """Run each method on shuffled, renumbered columns, and give its order the labels back."""
    (hidden, labels), numbers = hide_labels(frame, rng), range(frame.shape[1])
    with ignoring_assumptions():
        results = [as_list(method(prepare(hidden)), "The method's result") for method in methods]
    orders = [positions_of(result, numbers, "the method's order") for result in results]
    return [[labels[number] for number in order] for order in orders]
