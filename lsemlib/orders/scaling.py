"""Algorithm 1 of the paper: a causal order from the scalings of maxima."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from ..estimators import default_k
from ..samples.checks import Data, check_a, check_eps, choose_k, warn_of_ties
from ..samples.ranks import Observations, columns_by_content
from .assumptions import checked_for
from .contract import Contract
from .result import CausalOrder
from .scaling_engines import DeltaFunction, OwnDelta, filled_minima, quickest_minima
from .scaling_explanation import explain_estimates as _explain  # stored results name it so

ColumnMinima: TypeAlias = Callable[[list[int], list[int]], np.ndarray]


@Contract(("k", "a", "eps"))
def scaling_order(
    data: Data,
    *,
    k: int | None = None,
    a: float = 1.3,
    eps: float = 0.4,
    delta: DeltaFunction | None = None,
) -> CausalOrder:
    """Order variables, causes first, with Algorithm 1 of Krali (2025).

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Observations × variables, on any scale. Only ranks are used.
    k : int, optional
        Number of exceedances, from 1 to n; floor(n^0.7) by default.
    a : float
        Inflation factor, above 1.
    eps : float
        A step takes every variable whose column minimum of Delta lies within ``eps * |best|``
        of the best such minimum.
    delta : callable, optional
        Your own estimator, in place of :func:`delta_matrix`. Each step calls
        ``delta(data, identified, k=k, a=a)`` with the data as a DataFrame and the labels taken so
        far. It returns a DataFrame with a row and a column for each other label, whose diagonal
        is ignored.

    Returns
    -------
    CausalOrder
        Within a step, larger minima come first, and ties go by the minima of the first step.
        In ``explain()``, ``score`` is the column minimum, ``rival`` the row where it lies and
        ``cutoff`` the lowest score that the step accepts.

    Notes
    -----
    A table of up to about 5000 × 40 is ordered in NumPy. Compiled loops give the same result
    faster on a larger one, in a study, and on a table from :func:`prepare`. Compiling them takes
    about ten seconds, once after installing. Where no folder is writable, every process compiles
    them anew; set ``NUMBA_CACHE_DIR`` to one that is.

    Examples
    --------
    The model's own Delta gives the exact algorithm.

    >>> import lsemlib as ls
    >>> model = ls.LSEM([[0, 0], [1, 0]], [1, 1], labels=["cause", "effect"])
    >>> def exact(data, identified, *, k, a):
    ...     return model.delta(identified, a=a)
    >>> ls.scaling_order(model.sample(10, rng=0), delta=exact).order
    ['cause', 'effect']
    """
    observations = checked_for(scaling_order, data)
    k, a, eps = _checked_settings(observations, k, a, eps)
    if delta is None:
        steps = _take_steps(observations, quickest_minima(data, observations, k, a, eps), eps)
        return _result(observations, steps, k, a, eps)
    own = OwnDelta(delta, data, observations.labels, k, a)
    steps = _take_steps(observations, own.minima, eps)
    result = _result(observations, steps, k, a, eps, delta=own.name)
    return replace(result, explainer=own.explainer(steps, eps))


@Contract(("k", "a", "eps"))
def plain_scaling_order(
    data: Data, *, k: int | None = None, a: float = 1.3, eps: float = 0.4
) -> CausalOrder:
    """Do as :func:`scaling_order`, but fill all of Delta at every step, in NumPy.

    This is the oracle of the tests and the baseline of the benchmark.
    """
    observations = checked_for(plain_scaling_order, data)
    k, a, eps = _checked_settings(observations, k, a, eps)
    steps = _take_steps(observations, filled_minima(observations, k, a), eps)
    return _result(observations, steps, k, a, eps)


def _take_steps(observations: Observations, minima_of: ColumnMinima, eps: float) -> list[list[int]]:
    """Run the loop of Algorithm 1.

    ``minima_of(known, rest)`` gives the column minima of Delta. For a column that falls outside
    the band, any value outside the band will do.
    """
    known: list[int] = []
    rest = list(range(observations.d))
    steps: list[list[int]] = []
    while len(rest) > 1:
        minima = minima_of(known, rest)  # line 3
        if not steps:
            precedence = _precedence(minima, observations.ranks)
        best = minima.max()
        in_band = np.flatnonzero(best - minima <= eps * abs(best))  # lines 4 and 5
        nodes = np.array(rest)[in_band]
        steps.append(nodes[np.lexsort((precedence[nodes], -minima[in_band]))].tolist())
        known += steps[-1]  # line 6
        rest = [node for node in rest if node not in steps[-1]]
    return [*steps, rest] if rest else steps


def _precedence(first_minima: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """Break ties by the first step, and then by the data, but never by position or name."""
    if len(set(first_minima)) == len(first_minima):
        return -first_minima
    return np.lexsort((np.argsort(columns_by_content(ranks)), -first_minima)).argsort()


def _checked_settings(
    observations: Observations, k: int | None, a: float, eps: float
) -> tuple[int, float, float]:
    k = choose_k(k, observations.n, default_k(observations.n))
    a, eps = check_a(a), check_eps(eps)
    warn_of_ties(observations, k)
    return k, a, eps


def _result(
    observations: Observations, steps: list[list[int]], k: int, a: float, eps: float, **more: Any
) -> CausalOrder:
    return CausalOrder(
        [[observations.labels[node] for node in step] for step in steps],
        "Algorithm 1",
        {"k": k, "a": a, "eps": eps, **more},
        # A result keeps the data, but not what other runs have worked out from them.
        partial(_explain, replace(observations), steps, k, a, eps),
    )
