"""The one input check that every method goes through."""

import math
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .prepared import PreparedFrame
from .ranks import Observations, neighbour_correlations, ranks_with_gaps, tie_sizes
from .sorting import highest_ranks

Data: TypeAlias = pd.DataFrame | ArrayLike
Seed: TypeAlias = int | np.random.SeedSequence | np.random.Generator
Missing: TypeAlias = Literal["error", "pairwise"]

MIN_ROWS = 10
MIN_OVERLAP = 30
MAX_A = 1_000_000


class LsemlibWarning(UserWarning):
    """The base class of the library's warnings."""


class IdenticalColumnsWarning(LsemlibWarning):
    """Two columns have the same ranks, so the data cannot order them."""


class TiesWarning(LsemlibWarning):
    """Many equal values reach into the rows on which a method relies."""


class OverlapWarning(LsemlibWarning):
    """Some pairs of variables were seldom or never measured together."""


def prepare(data: Data) -> pd.DataFrame:
    """Return a copy of a table that is checked and ranked once, however many methods it goes to.

    Runs of Algorithm 1 with the same `k` and `a` also share their first step, and all use its
    compiled loops. The copy is a DataFrame like any other, and gives the same results; if you
    change it, it is ranked anew. The studies and :func:`stable_order` prepare their own samples.
    """
    return PreparedFrame.copy_of(as_frame(data))


def check_data(data: Data | Observations, missing: Missing = "error") -> Observations:
    """Copy and rank observations x variables, or say what stands in the way."""
    if isinstance(data, Observations):
        return data
    if missing not in ("error", "pairwise"):
        raise ValueError(f"missing={missing!r} is unknown. Choose 'error' or 'pairwise'.")
    frame = as_frame(data)
    if isinstance(frame, PreparedFrame):
        observations = frame.observations(lambda: _observe(frame, missing))
        if missing == "error" and not observations.ranks.all():
            finite_values(frame)  # refuses the gaps that an earlier method accepted
    else:
        observations = _observe(frame, missing)
    _warn_of_identical_columns(observations.ranks, observations.labels)
    return observations


def _observe(frame: pd.DataFrame, missing: Missing) -> Observations:
    n, d = frame.shape
    if d < 2:
        raise ValueError(
            f"An order needs at least 2 columns, but the data have {d}. "
            "Pass one column a variable and one row an observation."
        )
    if n < MIN_ROWS:
        remedy = "transpose the table if its rows are variables"
        if isinstance(frame.index, pd.DatetimeIndex):
            remedy = "if these are events, decluster with a shorter window"
        raise ValueError(
            f"The data have {n} rows, but at least {MIN_ROWS} are needed. "
            f"Add observations, or {remedy}."
        )
    labels = frame.columns.tolist()
    values = finite_values(frame, allow_gaps=missing == "pairwise")
    varies = np.fmin.reduce(values, axis=1) < np.fmax.reduce(values, axis=1)
    if not varies.all():
        fault = "empty" if np.isnan(values[varies.argmin()]).all() else "constant"
        raise ValueError(
            f"Column {labels[varies.argmin()]!r} is {fault}, so it has no extremes. Remove it."
        )
    ranks = highest_ranks(values) if missing == "error" else ranks_with_gaps(values)
    return Observations(labels, values, ranks)


def as_frame(data: Data) -> pd.DataFrame:
    """View the data as a DataFrame with distinct column labels."""
    if isinstance(data, pd.DataFrame):
        check_distinct(data.columns, "The column label")
        return data
    if isinstance(data, str | Path):
        raise TypeError(f"Expected data, not the name {str(data)!r}. Read it with read_table.")
    # The tables of pyarrow and Polars, which NumPy would strip of their names.
    if isinstance(names := getattr(data, "column_names", getattr(data, "columns", None)), list):
        check_distinct(names, "The column label")
        table: Any = data
        return pd.DataFrame({name: np.asarray(table[name]) for name in names})
    remedy = "Pass a DataFrame or a 2-D array, one row an observation and one column a variable."
    try:
        array = np.asanyarray(data)
    except ValueError as error:
        raise ValueError(f"The rows of the data differ in length. {remedy}") from error
    if array.ndim != 2:
        raise ValueError(f"The data have {array.ndim} dimension(s) in place of 2. {remedy}")
    return pd.DataFrame(array, copy=False)


def finite_values(frame: pd.DataFrame, allow_gaps: bool = False) -> np.ndarray:
    """Copy a frame to a (d, n) array of floats, refusing text, infinities and normally gaps."""
    for label, dtype in frame.dtypes.items():
        if dtype.kind not in "iuf":
            _check_holds_numbers(frame[label], label)
    values = np.array(frame.to_numpy(dtype=float, na_value=np.nan).T, order="C")
    if np.isfinite(values).all():
        return values
    gaps, labels = np.isnan(values), frame.columns.tolist()
    if gaps.any() and not allow_gaps:
        bad, what, remedy = gaps, "missing (NaN)", _remedy_for_gaps(gaps, labels)
    else:
        bad, what, remedy = np.isinf(values), "infinite", "Correct or drop those rows."
    if not bad.any():
        return values
    column, row = np.argwhere(bad)[0]
    raise ValueError(
        f"Column {labels[column]!r} has {bad[column].sum()} {what} value(s), the first at row "
        f"{frame.index[row]}; the table has {bad.sum()} in all. {remedy}"
    )


def usable_pairs(observations: Observations, k: int | None = None) -> np.ndarray:
    """Mark the pairs that have enough rows in common for k extremes, and warn of the others."""
    present = (observations.ranks > 0).astype(np.float32)
    needed = min(max(MIN_OVERLAP, (k or 0) + 1), observations.n)
    return warn_of_small_overlaps(present @ present.T >= needed, observations.labels, needed)


def warn_of_small_overlaps(
    usable: np.ndarray, labels: list[Hashable], needed: int, which: str = ""
) -> np.ndarray:
    """Pass on a matrix of usable pairs, unless there is none."""
    short = [(labels[i], labels[j]) for i, j in np.argwhere(np.triu(~usable, 1))]
    if len(short) == math.comb(len(labels), 2):
        raise ValueError(f"No two columns have values in {needed} common rows{which}. Add some.")
    if short:
        partners = usable.sum(axis=1) - usable.diagonal()
        alone = [label for label, count in zip(labels, partners, strict=True) if not count]
        warnings.warn(
            f"{len(short)} pair(s) have fewer than {needed} rows in common{which}, and give no "
            "evidence: "
            f"{', '.join(map(str, short[:5]))}{', ...' * (len(short) > 5)}."
            + f" That leaves nothing by which to place {alone}."
            * bool(alone),
            OverlapWarning,
            stacklevel=4,
        )
    return usable


def warn_of_ties(observations: Observations, k: int) -> None:
    """Warn a method that has no fair rule for ties, if they matter for its k extreme rows.

    They do if one value fills a fifth of those rows, or two thirds of its column. A few equal
    readings, which any rounded record has, do not.
    """
    affected = [
        observations.labels[node]
        for node, sizes in observations.once(tie_sizes).items()
        if sizes[-k:].max() >= max(5, k / 5) or 3 * sizes.max() >= 2 * len(sizes)
    ]
    if affected:
        persistent = neighbour_correlations(observations.ranks, observations.n).max() > 0.5
        fair = (
            "lead_order (--method lead)" if persistent else "consensus_order (--method consensus)"
        )
        warnings.warn(
            f"Tied values in {affected[:8]}{' and others' * (len(affected) > 8)} reach into the "
            f"k={k} extreme rows. The published rule for ties can then misplace a variable. Use "
            f"finer readings, or {fair}, which averages over ties.",
            TiesWarning,
            stacklevel=4,
        )


def check_count(value: Any, name: str, lowest: int = 1, highest: int | None = None) -> int:
    """Return a whole-number argument that lies in its range."""
    span = f"of at least {lowest}" if highest is None else f"from {lowest} to {highest}"
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name}={value!r} is not an integer. Choose a whole number {span}.")
    if int(value) < lowest or (highest is not None and int(value) > highest):
        raise ValueError(f"{name}={value} is out of range. Choose a whole number {span}.")
    return int(value)


def choose_k(k: Any, highest: int, default: int | None = None, lowest: int = 1) -> int:
    """Return the number of extreme rows: `k` if it is in range, or a default for None."""
    return default if k is None and default is not None else check_count(k, "k", lowest, highest)


def check_real(value: Any, name: str, remedy: str) -> float:
    """Return a finite real argument as a float."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name}={value!r} is not a number. {remedy}")
    if not math.isfinite(value):
        raise ValueError(f"{name}={value} is not finite. {remedy}")
    return float(value)


def check_a(a: Any) -> float:
    """Return the inflation factor, which must exceed 1."""
    remedy = f"Choose a above 1 and at most {MAX_A:,}; the paper uses 1.3."
    if not 1 < check_real(a, "a", remedy) <= MAX_A:
        raise ValueError(f"a={a} is out of range. {remedy}")
    return float(a)


def check_eps(eps: Any) -> float:
    """Return the relative width of Algorithm 1's band, which cannot be negative."""
    remedy = "Choose eps of 0 or more; the paper uses 0.1 and 0.4."
    if check_real(eps, "eps", remedy) < 0:
        raise ValueError(f"eps={eps} is negative. {remedy}")
    return float(eps)


def check_distinct(labels: Iterable[Hashable], what: str) -> None:
    """Refuse labels that occur more than once."""
    for label, count in Counter(labels).items():
        if count > 1:
            raise ValueError(
                f"{what} {label!r} occurs {count} times. Rename or remove the duplicates."
            )


def positions_of(chosen: Iterable[Hashable], labels: Sequence[Hashable], name: str) -> list[int]:
    """Find where each of the distinct labels in the argument `name` stands."""
    if isinstance(chosen, str) or not isinstance(chosen, Iterable):
        raise TypeError(f"{name} must be a collection of labels. Write [{chosen!r}].")
    chosen = list(chosen)
    check_distinct(chosen, f"In {name}, the label")
    position = {label: index for index, label in enumerate(labels)}
    for label in chosen:
        if label not in position:
            known = ", ".join(map(repr, labels[:12])) + (", ..." if len(labels) > 12 else "")
            raise ValueError(f"{label!r} in {name} is unknown. Choose from {known}.")
    return [position[label] for label in chosen]


def _remedy_for_gaps(gaps: np.ndarray, labels: list[Hashable]) -> str:
    counts = gaps.sum(axis=1)
    worst = [node for node in np.argsort(-counts, kind="stable")[:3] if counts[node]]
    return (
        f"That leaves {np.sum(~gaps.any(axis=0))} of {gaps.shape[1]} rows complete, and most NaNs "
        f"are in {', '.join(f'{labels[node]!r} ({counts[node]})' for node in worst)}. Drop the "
        "other rows with data.dropna(), remove such columns, or pass missing='pairwise' to a "
        "method that takes it."
    )


def _check_holds_numbers(column: pd.Series, label: Hashable) -> None:
    for value in column.dropna():
        if isinstance(value, bool) or not isinstance(value, Real):
            raise TypeError(
                f"Column {label!r} is not numeric: it holds {value!r}. Convert it with "
                "pandas.to_numeric, make it the index if it holds dates or names, or remove it."
            )


def _warn_of_identical_columns(ranks: np.ndarray, labels: list[Hashable]) -> None:
    alike: dict[bytes, list[int]] = {}
    for column, own in enumerate(ranks):
        earlier = alike.setdefault(own[:32].tobytes(), [])
        twin = next((other for other in earlier if np.array_equal(ranks[other], own)), None)
        if twin is None:
            earlier.append(column)
        else:
            warnings.warn(
                f"Columns {labels[twin]!r} and {labels[column]!r} are identical in rank, so "
                "their order cannot be told from the data. Keep only one of them.",
                IdenticalColumnsWarning,
                stacklevel=4,
            )
