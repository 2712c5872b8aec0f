"""LiNGAM, which uses every row and not the extremes alone, behind our interface."""

import itertools
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from ..samples.checks import Data, Seed, check_count
from ..samples.ranks import Observations, columns_by_content
from ..samples.time_steps import in_time_order
from .assumptions import checked_for
from .contract import Contract
from .result import CausalOrder


@Contract(negative_effects=True)
def direct_lingam_order(data: Data) -> CausalOrder:
    """Order variables, causes first, with DirectLiNGAM (Shimizu et al., 2011).

    It needs causal-learn, which the extra ``lingam`` installs.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Observations × variables, with n > d. All rows are used, and their values, not their
        ranks: the variables must be on scales on which their relations are linear.

    Returns
    -------
    CausalOrder
    """
    observations = checked_for(direct_lingam_order, data)
    return CausalOrder(_fitted_steps(_model("DirectLiNGAM"), observations), "DirectLiNGAM")


@Contract(("rng",), negative_effects=True)
def ica_lingam_order(data: Data, *, rng: Seed) -> CausalOrder:
    """Order variables, causes first, with ICA-LiNGAM (Shimizu et al., 2006).

    It needs causal-learn, which the extra ``lingam`` installs.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        As for :func:`direct_lingam_order`. The result also depends on the columns' units.
    rng : int or numpy.random.Generator
        Seed or source of randomness for the start of the independent component analysis.

    Returns
    -------
    CausalOrder
        If the analysis does not converge, scikit-learn warns and the last iterate is used.
    """
    observations = checked_for(ica_lingam_order, data)
    seed = int(np.random.default_rng(rng).integers(2**32))
    steps = _fitted_steps(_model("ICALiNGAM", random_state=seed), observations)
    return CausalOrder(steps, "ICA-LiNGAM")


@Contract(("lags",), rows="series", negative_effects=True)
def var_lingam_order(frame: pd.DataFrame, *, lags: int = 1) -> CausalOrder:
    """Order dated series, causes first, with VAR-LiNGAM (Hyvärinen et al., 2010).

    This is DirectLiNGAM on the residuals of a vector autoregression, so it orders the effects that
    arrive within one step. It needs causal-learn, which the extra ``lingam`` installs.

    Parameters
    ----------
    frame : DataFrame of shape (n, d)
        Dated rows without empty cells. The values are used, and not their ranks. A row is taken to
        follow the one before it, even if some dates are absent.
    lags : int
        The most steps to look back. The Bayesian information criterion chooses how many.

    Returns
    -------
    CausalOrder
    """
    observations = checked_for(var_lingam_order, in_time_order(frame, "VAR-LiNGAM")[0])
    lags = check_count(lags, "lags", highest=max(observations.n // (observations.d + 1) - 1, 1))
    centred = observations.values - observations.values.mean(axis=1, keepdims=True)
    model = _library().VARLiNGAM(lags, lingam_model=_model("DirectLiNGAM"))
    model._calc_b = lambda *_: None  # the weights, which do not affect the order
    steps = _fitted_steps(model, replace(observations, values=centred))
    return CausalOrder(steps, "VAR-LiNGAM", {"lags": lags})


def _library() -> Any:
    try:
        from causallearn.search.FCMBased import lingam
    except ImportError as error:
        raise ImportError(
            "The LiNGAM methods need the package causal-learn, which could not be imported. "
            "Run `pip install 'causal-learn<=0.1.4.8'`, or install lsemlib with its extra `lingam`."
        ) from error
    return lingam


def _model(name: str, **options: Any) -> Any:
    model = getattr(_library(), name)(**options)
    # fit() ends with a lasso for the edge weights, which is slow and does not affect the order.
    model._estimate_adjacency_matrix = lambda *_, **__: model
    model._estimate_causal_order = _order_of_strongest_edges
    model._search_causal_order = _most_exogenous
    return model


def _fitted_steps(model: Any, observations: Observations) -> list[list[Hashable]]:
    _check_full_rank(observations)
    nodes = columns_by_content(observations.ranks)
    model.fit(observations.values[nodes].T)
    return [[observations.labels[nodes[place]]] for place in model.causal_order_]


def _most_exogenous(data: np.ndarray, rest: np.ndarray) -> int:
    """Take DirectLiNGAM's step, by the likelihood ratios of Hyvärinen and Smith (2013).

    causal-learn takes the same step one pair at a time, which is up to fifty times as slow.
    """
    n, x = len(data), data.T[rest]
    x = (x - x.mean(axis=1, keepdims=True)) / x.std(axis=1, keepdims=True)
    slopes = x @ x.T / (n - 1)  # as in causal-learn, whose covariance and variance differ so
    joint = _entropy(x)[:, None] + [_entropy(x - np.outer(slopes[i], x[i])) for i in range(len(x))]
    against = (joint - joint.T).clip(0)
    return rest[(against**2).sum(axis=1).argmin()]


def _entropy(centred: np.ndarray) -> np.ndarray:
    """Approximate the entropy of each standardised row, up to a constant (Hyvärinen, 1998)."""
    u = centred / centred.std(axis=1, keepdims=True)
    even, odd = np.log(np.cosh(u)).mean(axis=1), (u * np.exp(-0.5 * u**2)).mean(axis=1)
    return -79.047 * (even - 0.37457) ** 2 - 7.4129 * odd**2


def _order_of_strongest_edges(weights: np.ndarray) -> list[int]:
    """Keep ICA-LiNGAM's largest weights, for as long as they form no cycle.

    causal-learn drops one weight too many, which for two variables leaves none.
    """
    graph = nx.empty_graph(len(weights), nx.DiGraph)
    pairs = itertools.permutations(range(len(weights)), 2)
    for effect, cause in sorted(pairs, key=lambda pair: -abs(weights[pair])):
        if nx.has_path(graph, effect, cause):
            break
        graph.add_edge(cause, effect)
    return list(nx.topological_sort(graph))


def _check_full_rank(observations: Observations) -> None:
    if observations.n <= observations.d:
        raise ValueError(
            f"LiNGAM needs more rows than columns, but the data are {observations.n} x "
            f"{observations.d}. Add observations, or use a method that works on ranks."
        )
    centred = observations.values - observations.values.mean(axis=1, keepdims=True)
    centred /= np.linalg.norm(centred, axis=1, keepdims=True)
    unexplained = np.abs(np.linalg.qr(centred.T).R.diagonal())
    if unexplained.min() < 1e-10:
        label = observations.labels[np.argmax(unexplained < 1e-10)]
        raise ValueError(
            f"Column {label!r} is a linear function of the columns before it, so LiNGAM finds "
            "no innovation for it. Remove it."
        )
