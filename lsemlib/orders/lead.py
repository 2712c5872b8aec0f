"""Our own estimator for dated series: the order that agrees best with who moves first."""

import math
import warnings

import numpy as np
import pandas as pd

from ..samples.checks import (
    MIN_OVERLAP,
    LsemlibWarning,
    Missing,
    check_count,
    warn_of_small_overlaps,
)
from ..samples.persistence import advice_on_prices, is_persistent
from ..samples.ranks import Observations, exponential_values
from ..samples.time_steps import in_time_order, shifted
from .assumptions import checked_for
from .contract import Contract
from .correlations import correlations
from .knowledge import Knowledge
from .pairs import gap_rule
from .result import CausalOrder
from .votes import voted_order
from .witnesses import WITNESSES, Series, evidence

_SMOOTH = 0.85
_LONGEST_SPAN = 64
_STRETCHES = 40
_IN_RUNS = " that have a reading of both a step before and after"


class NoLeadWarning(LsemlibWarning):
    """A test found no variable that moves before another."""


@Contract(("lag", "missing", "knowledge"), rows="series", negative_effects=True)
def lead_order(
    frame: pd.DataFrame,
    *,
    lag: int = 1,
    missing: Missing = "error",
    knowledge: Knowledge | None = None,
    recipe: int = 2,
) -> CausalOrder:
    """Order dated series, causes first, by who moves first. This is not in the paper.

    Parameters
    ----------
    frame : DataFrame of shape (n, d)
        Dates or times as its index, at a regular step; rows may be absent. Not declustered.
        Only ranks are used.
    lag : int
        How many of the series' own steps ahead to look. For the levels and the rises it is doubled,
        up to 64 steps, for as long as the median autocorrelation stays above 0.85, since a very
        smooth series says little in one step. The result's parameter ``span`` is their lag.
    missing : "error" or "pairwise"
        Refuse empty cells, or judge each pair where both have values.
    knowledge : Knowledge, optional
        Pairs whose order is known.
    recipe : 1 or 2
        The first recipe, that of version 0.1.0, does not use the changes, and cubes the evidence.
        It reverses an effect that is negative.

    Returns
    -------
    CausalOrder
        One variable a step. In ``explain()``, ``score`` is a variable's :func:`lead_evidence`,
        summed over the variables not yet placed.

    Warns
    -----
    NoLeadWarning
        If no pair's lagged correlation is asymmetric beyond noise, at 1% over all pairs.

    Examples
    --------
    >>> data = ls.LSEM(np.zeros((2, 2)), [1, 1], labels=["X", "Y"]).sample(1000, rng=1)
    >>> data.index = pd.date_range("2000", periods=1000)
    >>> data["Y"] += data["X"].shift(1, fill_value=0)  # a day later
    >>> ls.lead_order(data[["Y", "X"]]).order
    ['X', 'Y']
    """
    first = check_count(recipe, "recipe", highest=2) == 1
    observations, series = _prepare(frame, lag, missing)
    if not _has_lead(series):
        _warn_of_no_lead(frame, series.span)
    parameters = {"lag": series.lag, "span": series.span} | ({"recipe": 1} if first else {})
    votes = evidence(series, "both") ** 3 if first else evidence(series)
    return voted_order(votes, observations, knowledge, "Lead", parameters | gap_rule(missing))


def lead_evidence(
    frame: pd.DataFrame, *, lag: int = 1, missing: Missing = "error", witness: str = "all"
) -> pd.DataFrame:
    """Return the evidence that the row's variable moves before the column's.

    It has three witnesses, all on the scale z = -log(1 - U). That of the "levels" is the partial
    correlation of z_i now with z_j a span later, given all other values at both times, less the
    same with i and j exchanged. That of the "rises" is :func:`ancestor_evidence` between the rise
    of z_i and the largest rise of z_j from now to a span later. That of the "changes" is the
    correlation of z_i's change over one lag with the next change of z_j, less the same with i and j
    exchanged, each change being put on that scale again. Each is divided by its typical size.
    "both" averages the first two, and "all" averages that with the third. But for a pair whose
    dependence is negative, "all" is the third with its sign turned. The other parameters are those
    of :func:`lead_order`.
    """
    if witness not in WITNESSES:
        raise ValueError(f"witness={witness!r} is unknown. Choose from {list(WITNESSES)}.")
    observations, series = _prepare(frame, lag, missing)
    return pd.DataFrame(evidence(series, witness), observations.labels, observations.labels)


def _prepare(frame: pd.DataFrame, lag: int, missing: Missing) -> tuple[Observations, Series]:
    frame, steps = in_time_order(frame, "Finding who moves first")
    observations = checked_for(lead_order, frame, missing)
    span = check_count(lag, "lag", highest=len(frame))
    z = observations.once(exponential_values)
    if (count := _surrounded(steps, span).sum()) < MIN_OVERLAP:
        raise ValueError(
            f"Only {count} rows have a row {span} step(s) before and after them, and {MIN_OVERLAP} "
            "are needed. Pass a longer unbroken record, or lower the lag."
        )
    while 2 * span <= _LONGEST_SPAN and _is_smooth(z, steps, 2 * span):
        span *= 2
    series = Series.of(observations, steps, int(lag), span)
    warn_of_small_overlaps(series.usable, observations.labels, MIN_OVERLAP, _IN_RUNS)
    return observations, series


def _surrounded(steps: np.ndarray, span: int) -> np.ndarray:
    return np.isin(steps - span, steps) & np.isin(steps + span, steps)


def _is_smooth(z: np.ndarray, steps: np.ndarray, span: int) -> bool:
    if _surrounded(steps, span).sum() < max(len(steps) / 4, 10 * MIN_OVERLAP):
        return False
    pairs = zip(z, shifted(z, steps, span), strict=True)
    return bool(np.median([correlations(np.array(pair))[0, 1] for pair in pairs]) > _SMOOTH)


def _has_lead(series: Series) -> bool:
    """Test whether z_i(t) z_j(t + span) - z_j(t) z_i(t + span) keeps its sign over the record."""
    from scipy.special import stdtrit

    centred = series.z - np.nanmean(series.z, axis=1, keepdims=True)
    later = shifted(centred, series.steps, series.span)
    now, later = np.nan_to_num([centred + 0 * later, later + 0 * centred])
    count, d = min(_STRETCHES, len(series.steps) // 5), len(now)
    total, squares = np.zeros((2, d, d))
    for rows in np.array_split(np.arange(len(series.steps)), count):
        products = now[:, rows] @ later[:, rows].T
        total += products - products.T
        squares += (products - products.T) ** 2
    spread = np.sqrt((squares - total**2 / count).clip(1e-12) * count / (count - 1))
    limit = -stdtrit(count - 1, 0.005 / math.comb(d, 2))
    return bool((np.abs(total) / spread * series.usable).max() >= limit)


def _warn_of_no_lead(frame: pd.DataFrame, span: int) -> None:
    remedy = "Try another lag or finer steps, or use consensus_order, which ignores time."
    if is_persistent(frame):
        remedy = advice_on_prices(frame) or (
            "Try another lag or finer steps, or order the events that decluster gives."
        )
    warnings.warn(
        f"At a lag of {span} step(s), no lead of one variable over another stands out from noise, "
        f"so timing lends this order no support. {remedy}",
        NoLeadWarning,
        stacklevel=3,
    )
