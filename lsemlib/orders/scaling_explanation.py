"""The table that says why each step of Algorithm 1 took what it took."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..samples.delta_sums import fill_delta
from ..samples.ranks import Observations, squared_frechet
from .result import explanation


def explain_estimates(
    observations: Observations, steps: list[list[int]], k: int, a: float, eps: float
) -> pd.DataFrame:
    """Explain a run on the paper's estimator, whose entries are computed anew."""
    delta_of = partial(fill_delta, squared_frechet(observations), k=k, a=a)
    return explain_steps(delta_of, observations.labels, steps, eps)


def explain_steps(
    delta_of: Callable[[list[int], list[int]], np.ndarray],
    labels: list[Hashable],
    steps: list[list[int]],
    eps: float,
) -> pd.DataFrame:
    """Explain each step from its matrix ``delta_of(known, rest)``."""
    order = [node for step in steps for node in step]
    explained, done = [], 0
    for step in steps:
        known, rest = order[:done], order[done:]
        done += len(step)
        names = [labels[node] for node in rest]
        if len(rest) > 1:
            candidates = _candidates(delta_of(known, rest), names, eps)
        else:
            candidates = {names[0]: {"score": np.nan, "rival": None, "cutoff": np.nan}}
        explained.append(([labels[node] for node in step], candidates))
    return explanation(explained).astype({"cutoff": float})


def _candidates(
    delta: np.ndarray, names: list[Hashable], eps: float
) -> dict[Hashable, dict[str, Any]]:
    minima, rivals = np.nanmin(delta, axis=0), np.nanargmin(delta, axis=0)
    cutoff = minima.max() - eps * abs(minima.max())
    return {
        names[j]: {"score": minima[j], "rival": names[rivals[j]], "cutoff": cutoff}
        for j in np.argsort(-minima, kind="stable")
    }
