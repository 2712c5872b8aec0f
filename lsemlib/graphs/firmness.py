"""Which edges can be relied on. The data must show both that an edge is there and its direction.

The limits were chosen on nine rivers and on simulations. The book measures their record.
"""

import numpy as np

from ..orders.correlations import partial_correlations
from ..orders.tail_means import asymmetry, tail_means, tail_scores
from ..orders.witnesses import Series, evidence
from ..ranks import Observations, ranks_among
from .outlets import RIDGE

CLOSE = 0.9
MARGIN = 0.15
LEAD = 0.25
DIRECT = 0.2
ASYMMETRY = 0.4
STANDARD_ERRORS = 3


def firm_by_timing(series: Series, strengths: np.ndarray) -> np.ndarray:
    """Mark the pairs in which the row leads, and is either close and clear, or delayed.

    `strengths` holds the score of each outlet that the row could choose, and 0 elsewhere.
    """
    d, changes = len(strengths), series.change_correlations
    same_time, ahead = changes[:d, :d], changes[d:, :d]
    unanimous = np.all([evidence(series, name) > 0 for name in ("levels", "rises", "changes")], 0)
    beyond_noise = (ahead - ahead.T) * np.sqrt(series.overlaps) > STANDARD_ERRORS
    leads = unanimous & beyond_noise & (evidence(series) > LEAD)

    close = series.level_correlations[:, :d].reshape(2, d, d).max(axis=0) > CLOSE
    clear = strengths > np.sort(strengths, axis=1)[:, [-2]].clip(0) + MARGIN
    # A common cause, such as rain, mostly strikes both at once.
    delayed = (ahead > 2 * same_time) & (partial_correlations(changes, RIDGE)[d:, :d] > DIRECT)
    return leads & (close & clear | delayed)


def firm_by_tails(observations: Observations, matrix: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Mark the edges that are direct by the correlations, and directed by the pair's own tails."""
    firm = edges & (partial_correlations(matrix, RIDGE) > DIRECT)
    for i, j in np.argwhere(firm):
        pair = observations.ranks[[i, j]]
        pair = np.array([ranks_among(own) for own in pair.compress(pair.all(axis=0), axis=1)])
        weights, heights = tail_scores(pair, pair)
        terms = weights[0] * heights[1] - weights[1] * heights[0]
        beyond_noise = terms.sum() > STANDARD_ERRORS * np.linalg.norm(terms)
        firm[i, j] = beyond_noise and asymmetry(tail_means(pair, pair))[0, 1] > ASYMMETRY
    return firm
