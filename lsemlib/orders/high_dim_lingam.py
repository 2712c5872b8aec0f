"""The LiNGAM of Wang and Drton (2020), which regresses on a few parents at a time."""

import itertools
from functools import partial

import numpy as np

from ..samples.checks import Data, check_count
from ..samples.ranks import columns_by_content
from .assumptions import checked_for
from .contract import Contract
from .result import CausalOrder, one_at_a_time

_PRUNING = 0.5
_SETS_AT_ONCE = 200


@Contract(("max_parents", "moment"), negative_effects=True)
def high_dim_lingam_order(data: Data, *, max_parents: int = 3, moment: int = 4) -> CausalOrder:
    """Order variables, causes first, by the higher moments of their residuals.

    Let R be a variable's residual on some placed variables, Y another variable, and K the `moment`.
    Then ``E[R^(K-1) Y] E[R^2] - E[R^K] E[R Y]`` is 0 if R is the variable's own innovation. Each
    step takes the variable for which this is nearest to 0, on the best set of parents for each Y.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Observations × variables; n may be below d. The standardised values are used, and not their
        ranks. The theory needs moments that a heavy tail lacks.
    max_parents : int
        The most parents that a variable is taken to have. The time grows quickly with it.
    moment : int
        K, at least 3.

    Returns
    -------
    CausalOrder
        In ``explain()``, ``score`` is the size of that difference for the worst Y not yet placed.
    """
    observations = checked_for(high_dim_lingam_order, data)
    max_parents, moment = check_count(max_parents, "max_parents"), check_count(moment, "moment", 3)
    nodes = columns_by_content(observations.ranks)
    labels, x = [observations.labels[node] for node in nodes], observations.values[nodes]
    x = (x - x.mean(axis=1, keepdims=True)) / x.std(axis=1, keepdims=True)
    covariances = x @ x.T / observations.n
    smallest = _moment_gaps(x, x, moment)
    np.fill_diagonal(smallest, 0)
    order: list[int] = []
    rest, cutoff, scores = list(range(len(x))), 0.0, []
    while rest:
        worst = smallest[np.ix_(rest, rest)].max(axis=1)
        scores.append([(labels[rest[place]], worst[place]) for place in worst.argsort()])
        cutoff = max(cutoff, _PRUNING * worst.min())
        newest = rest.pop(worst.argmin())
        for node in rest if len(rest) > 1 else []:
            # Sets without the newest variable were tried at earlier steps.
            possible = [parent for parent in order if smallest[node, parent] > cutoff]
            others = itertools.combinations(possible, min(max_parents - 1, len(possible)))
            sets = np.array([(newest, *parents) for parents in others])
            for batch in np.array_split(sets, -(-len(sets) // _SETS_AT_ONCE)):
                gaps = _moment_gaps(_residuals(x, covariances, node, batch), x, moment)
                np.put_along_axis(gaps, batch, np.inf, axis=1)
                smallest[node] = np.minimum(smallest[node], gaps.min(axis=0))
        order.append(newest)
    listed = [labels[node] for node in order]
    parameters = {"max_parents": max_parents, "moment": moment}
    explainer = partial(one_at_a_time, listed, scores)
    return CausalOrder([[label] for label in listed], "Wang-Drton", parameters, explainer)


def _residuals(x: np.ndarray, covariances: np.ndarray, node: int, sets: np.ndarray) -> np.ndarray:
    """Regress one variable on each row of `sets`."""
    inverses = np.linalg.pinv(covariances[sets[:, :, None], sets[:, None]], hermitian=True)
    slopes = np.zeros((len(sets), len(x)))
    np.put_along_axis(slopes, sets, np.einsum("sij,sj->si", inverses, covariances[sets, node]), 1)
    return x[node] - slopes @ x


def _moment_gaps(residuals: np.ndarray, x: np.ndarray, moment: int) -> np.ndarray:
    """Return the size of the difference of moments, for each residual (row) and variable."""
    powers = residuals**2
    variances = powers.mean(axis=1, keepdims=True)
    for _ in range(moment - 3):  # far quicker than a general power
        powers *= residuals
    moments = (powers * residuals).mean(axis=1, keepdims=True)
    return np.abs((powers * variances - moments * residuals) @ x.T) / x.shape[1]
