"""Whether large values coincide less often than in normal data, as they do without heavy tails."""

import warnings
from functools import lru_cache

import numpy as np

from ..samples.checks import LsemlibWarning
from ..samples.ranks import Observations, tie_averaged
from ..samples.sorting import highest_ranks
from .correlations import correlations
from .tail_means import excesses, tail_size

LIMIT = 2.33
"""In standard errors, which is a one-sided test at 1%."""
_DEPENDENT = 4
_FEWEST_ROWS = 200
_ROWS_FOR_PARTNERS = 500
_MOST_PAIRS = 12


class WrongTailWarning(LsemlibWarning):
    """The largest values coincide less than in normal data, so upper tails cannot show a cause."""


def warn_if_wrong_tail(observations: Observations, stacklevel: int) -> bool:
    """Warn on behalf of a method that reads upper tails, and tell whether it did."""
    if wrong := observations.once(tail_excess) < -LIMIT:
        warnings.warn(
            "The largest values of related variables coincide less than in normal data, as when "
            "shocks are bounded above or heavy only downwards. Upper tails then point the wrong "
            "way, so an order from them may be reversed, and they make no edge firm. If the lowest "
            "values are the extremes, negating the data (--lower-tail) may help.",
            WrongTailWarning,
            stacklevel=stacklevel,
        )
    return wrong


def tail_excess(observations: Observations) -> float:
    """Say, in standard errors, how much more the tails are correlated than in a normal copula.

    Each variable is paired with the one most correlated with it, if they are clearly dependent.
    The tail is that of the consensus, and the copula has the correlation of the normal scores.
    """
    if observations.n < _FEWEST_ROWS:
        return 0.0
    total, influence = 0.0, np.zeros(observations.n)
    for pair in _closest_pairs(observations.ranks):
        ranks = observations.ranks[list(pair)]
        rows = ranks.all(axis=0)
        if (n := int(rows.sum())) < _FEWEST_ROWS:
            continue
        ranks = ranks if rows.all() else highest_ranks(ranks.compress(rows, axis=1))
        normal, tails = _scores(n)
        rho, on_rho = _correlation([tie_averaged(normal, own) for own in ranks])
        if rho * n**0.5 > _DEPENDENT:
            found, on_found = _correlation([tie_averaged(tails, own) for own in ranks])
            expected, slope = _in_normal_copula(rho, round(tail_size(n) / n, 2))
            total += found - expected
            influence[rows] += (on_found - slope * on_rho) / n
    return total / (float(np.linalg.norm(influence)) + 1e-6)


def _closest_pairs(ranks: np.ndarray) -> list[tuple[int, ...]]:
    some = ranks[:, :: -(-ranks.shape[1] // _ROWS_FOR_PARTNERS)]
    alike = correlations(np.where(some > 0, some, np.nan))
    np.fill_diagonal(alike, -1)
    pairs = {tuple(sorted(pair)) for pair in enumerate(alike.argmax(axis=1).tolist())}
    return sorted(pairs, key=alike.__getitem__)[-_MOST_PAIRS:]


@lru_cache(maxsize=1)
def _scores(n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the normal score of each rank, and its weight in the tail."""
    from scipy.special import ndtri

    return np.append(0, ndtri(np.arange(1, n + 1) / (n + 1))), excesses(n, tail_size(n))


def _correlation(pair: list[np.ndarray]) -> tuple[float, np.ndarray]:
    """Return the correlation of two series, and how much each of their values moves it."""
    x, y = (own - own.mean() for own in pair)
    x, y = (own * (len(own) / (own @ own + 1e-12)) ** 0.5 for own in (x, y))
    value = float(x @ y / len(x))
    return value, x * y - value / 2 * (x * x + y * y)


def _in_normal_copula(rho: float, fraction: float) -> tuple[float, float]:
    """Return the correlation of the tails' excesses, and its slope in rho, by Mehler's formula."""
    terms = _hermite_terms(fraction)
    powers = np.arange(1, len(terms) + 1)
    return float(terms @ rho**powers), float(terms * powers @ rho ** (powers - 1))


@lru_cache
def _hermite_terms(fraction: float) -> np.ndarray:
    """Split the variance of an excess among the first Hermite polynomials of its normal score."""
    from scipy.special import log_ndtr

    u = np.linspace(-9, 9, 3601)
    weighted = (np.log(fraction) - log_ndtr(-u)).clip(0) * np.exp(-(u**2) / 2)
    lower, polynomial, terms = np.ones_like(u), u, []
    for degree in range(1, 41):
        terms.append((weighted @ polynomial) ** 2)
        lower, polynomial = polynomial, (u * polynomial - degree**0.5 * lower) / (degree + 1) ** 0.5
    return np.array(terms) / sum(terms)
