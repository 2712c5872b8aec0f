"""The model X = C X + S Z itself, estimated from data and an order."""

import math
import warnings
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..model import LSEM
from ..orders.result import nodes_in_order
from ..samples.checks import Data, LsemlibWarning, as_frame, check_data
from ..samples.ranks import exponential_scale, normal_scale
from ..samples.sorting import highest_ranks
from ..samples.time_steps import in_sequence
from .quantile_fit import quantile_fit

LEVEL = 0.05
MISFIT_LEVEL = 1e-4
"""So low, since the errors of the slopes make the scores wider than normal."""
_FEWEST_ROWS = 50
_NOTHING = 1e-9
_COARSEST = 0.35
"""The step of a column's values, in innovation weights, up to which intervals are honest."""
_ROWS_A_COLUMN = 5
_SHOCK_SPREAD = math.sqrt(18 / 7) - math.sqrt(2 / 15)
"""The interquartile range of the shocks that :meth:`LSEM.sample` draws by default."""
_SHOCK_MEDIAN = math.sqrt(2 / 3)


class MisfitWarning(LsemlibWarning):
    """The residuals of a linear model are not independent shocks."""


@dataclass(frozen=True, eq=False)
class FittedModel:
    """An estimated linear model.

    Attributes
    ----------
    model : LSEM
        A model of ``data - offsets``, in the units of the data. The law of the shocks and their
        tail index are not estimated. An innovation weight only gives the default shocks of
        :meth:`LSEM.sample` the interquartile range of the residuals.
    edges : DataFrame
        A row for each edge, with ``cause``, ``effect``, its ``weight``, and the ends ``low`` and
        ``high`` of a 95% interval, which takes the order and the other edges as right.
    constants : Series
        The constant term of each equation, which gives its shock the median of the residuals.
    """

    model: LSEM
    edges: pd.DataFrame
    constants: pd.Series = field(default_factory=lambda: pd.Series(dtype=float))

    @property
    def offsets(self) -> pd.Series:
        """What the constant terms add to each variable, both its own and those that reach it."""
        constants = self.constants.reindex(self.model.labels, fill_value=0)
        paths = self.model.coefficients / self.model.innovation_weights
        return pd.Series(paths @ constants.to_numpy(), constants.index)

    def __repr__(self) -> str:
        return (
            f"Fitted {self.model!r}\n{self.edges.to_string(index=False)}\n"
            "The model leaves out the constant terms: add .offsets to its samples,\n"
            "and take them off a level. It knows neither the tail index nor the law\n"
            "of the shocks, so its tail probabilities rest on those that you give it."
        )


def fit_model(data: Data, order: Iterable[Hashable]) -> FittedModel:
    """Estimate the edge weights and innovation weights, given an order. This is not in the paper.

    Each variable gets a quantile regression on its predecessors, which needs no finite variance.
    The weakest is dropped until all are significant, at 5% over all pairs. Unlike our other
    methods, this one assumes that *every row* is linear on the measured scale.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Independent observations × variables, in their own units and without gaps. The intervals
        allow for rounding, but a variable that moves in steps as large as its shocks is refused.
    order : CausalOrder or sequence of labels
        Every variable once, causes first. A wrong order gives wrong edges, some of them negative.

    Warns
    -----
    MisfitWarning
        If a variable's residuals depend on its parents, or on the row before, far beyond chance.

    Examples
    --------
    >>> data = ls.LSEM([[0, 0], [1, 0]], [1, 1], labels=["X", "Y"]).sample(2000, rng=1)
    >>> ls.fit_model(data, ["X", "Y"]).edges.weight.round(1).tolist()
    [1.0]
    """
    from tqdm import tqdm

    observations = check_data(in_sequence(as_frame(data))[0])
    labels, (d, n) = observations.labels, observations.values.shape
    nodes = nodes_in_order(order, labels)
    if n < (needed := max(_FEWEST_ROWS, _ROWS_A_COLUMN * d)):
        raise ValueError(f"{n} rows are too few to fit {d} variables. Pass at least {needed}.")
    # Tolerances must not depend on the units, so each column gets the same spread.
    centres = np.median(observations.values, axis=1)
    units = np.array([_innovation_weight(column) for column in observations.values])
    values = (observations.values - centres[:, None]) / units[:, None]
    steps, limit = np.array([_step(column) for column in values]), _limit(LEVEL, d * (d - 1) / 2)
    weights, own, levels, rows, misfits = np.zeros((d, d)), np.zeros(d), np.zeros(d), [], {}
    for place, node in enumerate(tqdm(nodes, "Fitting", leave=False, delay=5, unit="variable")):
        parents, slopes, errors = _parents(values, node, nodes[:place], steps[node], limit)
        explained = slopes @ values[parents]
        residuals = values[node] - explained
        own[node], levels[node] = _innovation_weight(residuals), np.median(residuals)
        if place:
            _check_shock(labels[node], own[node], steps[node], abs(slopes) * steps[parents])
        misfits[labels[node]] = _misfits(residuals, explained) if parents else []
        weights[node, parents] = slopes * units[node] / units[parents]
        margins = _limit(LEVEL, 1) * errors * units[node] / units[parents]
        for parent, slope, margin in zip(parents, weights[node, parents], margins, strict=True):
            rows.append((labels[parent], labels[node], slope, slope - margin, slope + margin))
    _warn_of_misfits(misfits)
    edges = pd.DataFrame(rows, columns=["cause", "effect", "weight", "low", "high"])
    constants = centres - weights @ centres + units * (levels - _SHOCK_MEDIAN * own)
    model = LSEM(weights, units * own, labels=labels, allow_negative=True)
    return FittedModel(model, edges, pd.Series(constants, labels))


def _parents(
    values: np.ndarray, node: int, candidates: list[int], step: float, limit: float
) -> tuple[list[int], np.ndarray, np.ndarray]:
    """Return the candidates that stay significant, with their slopes and standard errors."""
    while candidates:
        slopes, covariance = quantile_fit(values[candidates].T, values[node], step)
        kept = _significant(slopes, covariance, limit)
        if len(kept) == len(candidates):
            return candidates, slopes, np.sqrt(covariance.diagonal())
        candidates = [candidates[index] for index in kept]
    return [], np.zeros(0), np.zeros(0)


def _step(column: np.ndarray) -> float:
    """Return the spacing of counts or rounded readings, or 0 if values seldom repeat."""
    gaps = np.diff(np.unique(column))
    return float(np.quantile(gaps, 0.1)) if len(gaps) < 0.95 * len(column) else 0


def _check_shock(label: Hashable, size: float, step: float, steps_passed_on: np.ndarray) -> None:
    if size <= _NOTHING:
        raise ValueError(
            f"Column {label!r} is a linear function of earlier ones, so it has no shock "
            "of its own. Remove it."
        )
    if step > _COARSEST * size:
        raise ValueError(
            f"Column {label!r} holds counts or rounded readings, whose steps are too coarse beside "
            "its shocks for honest weights. Pass more digits, sum the counts over longer "
            "periods, or use fit_graph, which needs only ranks."
        )
    if steps_passed_on.max(initial=0) > _COARSEST * size:
        warnings.warn(
            f"A parent of {label!r} moves in coarse steps. If these come from rounding, the "
            "weights may be off by more than their intervals. Pass more digits.",
            MisfitWarning,
            stacklevel=3,
        )


def _significant(slopes: np.ndarray, covariance: np.ndarray, limit: float) -> list[int]:
    """Set the weakest slope to 0, let the others make up for it, and repeat."""
    kept = list(range(len(slopes)))
    while kept:
        errors = np.sqrt(covariance.diagonal()[kept].clip(0)) + _NOTHING
        sizes = np.abs(slopes[kept]) / errors
        if sizes.min() > limit:
            break
        weakest = kept.pop(int(sizes.argmin()))
        if covariance[weakest, weakest] > 0:
            shift = covariance[weakest] / covariance[weakest, weakest]
            slopes = slopes - shift * slopes[weakest]
            covariance = covariance - np.outer(shift, covariance[weakest])
    return kept


def _innovation_weight(residuals: np.ndarray) -> float:
    """Match the interquartile range, or if half of the residuals are equal, their mean distance."""
    spread = np.ptp(np.quantile(residuals, [0.25, 0.75]))
    mean_distance = np.mean(np.abs(residuals - np.median(residuals)))
    return float(spread if spread > 1e-9 * mean_distance else mean_distance) / _SHOCK_SPREAD


def _misfits(residuals: np.ndarray, explained: np.ndarray) -> list[float]:
    """Score, by ranks, how the residuals' level and spread follow the parents or the row before."""
    ranks = highest_ranks(np.array([residuals, explained]))
    level, height = normal_scale(ranks)
    signs = [height, np.abs(height), exponential_scale(ranks[1:])[0]]
    pairs = [(x, y) for x in (level, np.abs(level)) for y in signs] + [(level[1:], level[:-1])]
    return [abs(np.corrcoef(x, y)[0, 1]) * len(x) ** 0.5 for x, y in pairs if np.ptp(x) * np.ptp(y)]


def _warn_of_misfits(misfits: dict[Hashable, list[float]]) -> None:
    limit = _limit(MISFIT_LEVEL, max(sum(map(len, misfits.values())), 1))
    if bad := [label for label, scores in misfits.items() if max(scores, default=0) > limit]:
        warnings.warn(
            f"The residuals of {bad[:8]}{' and others' * (len(bad) > 8)} depend on their parents "
            "or on the row before, so the weights and their intervals cannot be trusted. The rows "
            "may not be linear on this scale, or not independent, or the order may be wrong. Undo "
            "any transformation such as a logarithm, or use fit_graph, which needs only ranks.",
            MisfitWarning,
            stacklevel=3,
        )


def _limit(level: float, tests: float) -> float:
    """Return the size that any of several normal scores exceeds with at most this chance."""
    from scipy.special import ndtri

    return float(-ndtri(level / 2 / tests))
