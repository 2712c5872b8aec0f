"""Our own estimator: the order that agrees best with the tail asymmetry of every pair."""

import numpy as np
import pandas as pd

from ..samples.checks import Data, Missing, choose_k
from ..samples.ranks import Observations
from .assumptions import checked_for
from .contract import Contract
from .knowledge import Knowledge
from .pairs import gap_rule
from .result import CausalOrder
from .tail_means import asymmetry, tail_means, tail_means_by_pair, tail_size
from .votes import _explain as _explain  # stored orders of the first release look for it here
from .votes import voted_order


@Contract(("k", "missing", "knowledge"))
def consensus_order(
    data: Data,
    *,
    k: int | None = None,
    missing: Missing = "error",
    knowledge: Knowledge | None = None,
) -> CausalOrder:
    """Order variables, causes first, by the consensus of all pairs. This is not in the paper.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Observations × variables, on any scale. Only ranks are used.
    k : int, optional
        Number of extreme rows of each variable. The default, floor(n^0.8), needs no tuning.
    missing : "error" or "pairwise"
        Refuse NaN, or judge each pair on the rows where both have a value, and with the default k
        of that many rows. A pair with fewer than 30 such rows gives no evidence.
    knowledge : Knowledge, optional
        Pairs whose order is known.

    Returns
    -------
    CausalOrder
        One variable a step. In ``explain()``, ``score`` is a variable's votes, summed over the
        variables not yet placed. A vote is artanh(E)^3, with E the :func:`ancestor_evidence`. The
        order is optimised as a whole, so a step need not take the highest score.

    Warns
    -----
    PersistenceWarning
        If neighbouring rows are much alike. On the daily flows of a river, this order is mostly
        the wrong way round.
    WrongTailWarning
        If the largest values coincide less than in normal data, which reverses it too.

    Examples
    --------
    >>> data = ls.LSEM([[0, 0], [1, 0]], [1, 1], labels=["X", "Y"]).sample(2000, rng=1)
    >>> ls.consensus_order(data[["Y", "X"]]).order
    ['X', 'Y']
    """
    observations = checked_for(consensus_order, data, missing)
    votes = votes_from(_evidence(observations, k))
    parameters = {"k": choose_k(k, observations.n, tail_size(observations.n))} | gap_rule(missing)
    return voted_order(votes, observations, knowledge, "Consensus", parameters)


def ancestor_evidence(
    data: Data, *, k: int | None = None, missing: Missing = "error"
) -> pd.DataFrame:
    """Return the evidence, from -1 to 1, that the row's variable is an ancestor of the column's.

    With U the ranks over n + 1, G[i, j] is a weighted mean of log U_j over the k rows where i is
    largest, each weighted by how far -log(1 - U_i) exceeds its threshold. The evidence is
    (G[i, j] - G[j, i]) / abs(G[i, j] + G[j, i]). A tied value gets the mean weight and the mean
    log U over all ways of breaking its tie. The parameters are those of :func:`consensus_order`.
    """
    observations = checked_for(consensus_order, data, missing)
    evidence = _evidence(observations, k)
    return pd.DataFrame(evidence, index=observations.labels, columns=observations.labels)


def votes_from(evidence: np.ndarray) -> np.ndarray:
    """Quieten weak evidence, and let none that tends to 1 be outvoted by any number of others."""
    return np.arctanh(evidence.clip(-1 + 1e-12, 1 - 1e-12)) ** 3


def _evidence(observations: Observations, k: int | None) -> np.ndarray:
    k, ranks = None if k is None else choose_k(k, observations.n), observations.ranks
    g = tail_means(ranks, ranks, k) if ranks.all() else tail_means_by_pair(observations, k)
    # Rounding removes the trace that the order of summation leaves in the last bits.
    return asymmetry(g).round(10)
