"""Are the tails heavy, and do the extremes keep coinciding as the threshold rises?"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..samples.checks import MIN_OVERLAP, Data, check_data, choose_k
from ..samples.ranks import ranks_among


def tail_indices(data: Data, ks: Iterable[int] | None = None) -> pd.DataFrame:
    """Return the Hill estimate of each variable's (column) tail index at each k (row).

    A heavy tail gives estimates that level off as k falls, with the relative standard error
    1 / sqrt(k). An entry is NaN if the (k + 1)-th largest value is not positive or equals the
    largest. By default k runs from about 10 to n / 4. Gaps are passed over.
    """
    observations = check_data(data, "pairwise")
    ks = _check_ks(ks, observations.n)
    top = -np.sort(-observations.values, axis=1)[:, : max(ks) + 1]
    logs = np.log(np.where(top > 0, top, np.nan))
    excess = np.array([(logs[:, :k] - logs[:, [k]]).mean(axis=1) for k in ks])
    indices = 1 / np.where(excess > 0, excess, np.nan)
    return pd.DataFrame(indices, pd.Index(ks, name="k"), observations.labels)


def tail_dependence(data: Data, ks: Iterable[int] | None = None) -> pd.DataFrame:
    """Measure how many of its k largest rows each variable shares with its closest partner.

    Returns
    -------
    DataFrame
        One row a ``variable`` and ``k``. The ``partner`` has the highest correlation with it, on
        normal margins and over all rows. ``shared`` is the fraction of the variable's k largest
        rows that are among the partner's; rows that tie with the k-th count too. ``normal`` is the
        fraction for a normal pair with that correlation, which tends to 0 with k / n. With NaNs,
        a pair uses the same fraction of its common rows.
    """
    from scipy.special import ndtri, owens_t

    observations = check_data(data, "pairwise")
    n, labels, ranks = observations.n, observations.labels, observations.ranks
    sizes = np.array(_check_ks(ks, n))
    heights = pd.DataFrame(observations.values.T).rank() / (ranks.max(axis=1) + 1)
    correlations = heights.apply(ndtri).corr(min_periods=min(MIN_OVERLAP, n)).to_numpy(copy=True)
    np.fill_diagonal(correlations, np.nan)
    tables = []
    for node in np.flatnonzero(~np.isnan(correlations).all(axis=1)):
        partner = np.nanargmax(correlations[node])
        rho = correlations[node, partner].clip(-1 + 1e-12, 1)
        common = (ranks[node] > 0) & (ranks[partner] > 0)
        own, other = (ranks_among(ranks[j, common]) * n for j in (node, partner))
        shared = [np.mean(other[own > level] > level) for level in (n - sizes) * common.sum()]
        apart = 2 * owens_t(ndtri(sizes / n), np.sqrt((1 - rho) / (1 + rho)))
        pair = {
            "variable": [labels[node]] * len(sizes),
            "k": sizes,
            "partner": [labels[partner]] * len(sizes),
        }
        tables.append(pd.DataFrame(pair | {"shared": shared, "normal": 1 - apart * n / sizes}))
    if not tables:
        raise ValueError(f"No two columns have values in {MIN_OVERLAP} common rows. Add some.")
    return pd.concat(tables).sort_values("k", kind="stable", ignore_index=True)


def _check_ks(ks: Iterable[int] | None, n: int) -> list[int]:
    if ks is None:
        return sorted({round(k) for k in np.geomspace(min(10, n // 8), n // 4, 15)})
    listed = [choose_k(k, n - 1) for k in ks]
    if not listed:
        raise ValueError("ks is empty. Give at least one number of extreme rows.")
    return listed
