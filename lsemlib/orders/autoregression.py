"""A vector autoregression, the usual first choice for dated series."""

import numpy as np
import pandas as pd

from ..samples.checks import MIN_OVERLAP, Missing, check_count, usable_pairs
from ..samples.time_steps import in_time_order, shifted
from .assumptions import checked_for
from .contract import Contract
from .correlations import correlations, positive_definite, strongest
from .pairs import gap_rule
from .result import CausalOrder
from .votes import voted_order

_RIDGE = 1e-6
_GAP_RIDGE = 0.01


@Contract(("lags", "missing"), rows="series", negative_effects=True)
def var_order(frame: pd.DataFrame, *, lags: int = 1, missing: Missing = "error") -> CausalOrder:
    """Order dated series, causes first, by the coefficients of a vector autoregression.

    Each standardised variable is regressed on the last `lags` values of all. The vote for i before
    j is the sum of i's coefficients in j's regression, less the same with the two exchanged. It
    changes its sign if the pair's dependence is negative.

    Parameters
    ----------
    frame : DataFrame of shape (n, d)
        As for :func:`lead_order`. The values are used, and not their ranks.
    lags : int
        How many steps to look back.
    missing : "error" or "pairwise"
        Refuse empty cells, or solve the regressions from the correlations of each pair's common
        rows.

    Returns
    -------
    CausalOrder
        In ``explain()``, ``score`` is a variable's votes against those not yet placed.
    """
    frame, steps = in_time_order(frame, "An autoregression")
    observations = checked_for(var_order, frame, missing)
    values, d = observations.values, observations.d
    lags = check_count(lags, "lags", highest=len(frame))
    whole = np.all([np.isin(steps - lag, steps) for lag in range(1, lags + 1)], axis=0)
    if whole.sum() < (needed := MIN_OVERLAP + d * lags):
        raise ValueError(
            f"Only {whole.sum()} rows have {lags} step(s) before them, and {needed} are needed. "
            "Pass a longer unbroken record, or lower lags."
        )
    x = (values - np.nanmean(values, 1, keepdims=True)) / np.nanstd(values, 1, keepdims=True)
    stacked = np.vstack([shifted(x, steps, -lag) for lag in range(lags + 1)])[:, whole]
    usable = usable_pairs(observations)
    matrix = correlations(stacked) * np.tile(usable, (lags + 1, lags + 1))
    matrix = positive_definite(matrix, _RIDGE if observations.ranks.all() else _GAP_RIDGE)
    effects = np.linalg.solve(matrix[d:, d:], matrix[d:, :d]).reshape(lags, d, d).sum(axis=0)
    signs = np.where(strongest(matrix[: 2 * d, : 2 * d]) < -4 / whole.sum() ** 0.5, -1, 1)
    votes = ((effects - effects.T) * signs * usable).round(8)
    return voted_order(votes, observations, None, "VAR", {"lags": lags} | gap_rule(missing))
