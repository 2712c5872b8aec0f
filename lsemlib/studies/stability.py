"""An order always comes out. These functions help to judge it."""

import warnings
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from ..orders.choice import default_method
from ..orders.consensus import consensus_order
from ..orders.contract import with_gap_rule
from ..orders.result import OrderFunction, as_list, describe, name_of, place_table
from ..orders.scaling import scaling_order
from ..orders.scaling_engines import expecting_runs
from ..samples.checks import (
    Data,
    LsemlibWarning,
    Missing,
    Seed,
    as_frame,
    check_count,
    check_data,
    prepare,
)
from ..samples.persistence import is_persistent
from ..samples.time_steps import in_time_order, shifted
from .bootstrap import Bootstrap, lag_of


class NoTailDependenceWarning(LsemlibWarning):
    """A test found no sign that the largest values of some variables coincide."""


@dataclass(frozen=True, eq=False, repr=False)
class BootstrapOrder:
    """An order with its resampled versions.

    Attributes
    ----------
    order : list
        The order of the observed data, causes first.
    places : DataFrame
        The place, from 1, of each variable (column) in each replicate (row).
    method : str
        The method that was assessed, with its parameters on the observed data.
    block : int or None
        How many consecutive rows were drawn together.
    """

    order: list[Hashable]
    places: pd.DataFrame
    method: str = "Unnamed method"
    block: int | None = None

    def __repr__(self) -> str:
        blocks = f" with blocks of {self.block} rows" if (self.block or 1) > 1 else ""
        return f"{self.method}, in {len(self.places)} replicates{blocks}\n{self.positions}"

    @property
    def precedence(self) -> pd.DataFrame:
        """How often the row's variable comes before the column's."""
        before = [self.places.gt(own, axis=0).mean() for _, own in self.places.items()]
        return pd.DataFrame(before, index=self.places.columns)

    @property
    def positions(self) -> pd.DataFrame:
        """Each variable's observed ``place``, and the range ``low`` to ``high`` of 90% of draws."""
        return pd.DataFrame(
            {
                "place": range(1, len(self.order) + 1),
                "low": self.places.quantile(0.05, interpolation="lower"),
                "high": self.places.quantile(0.95, interpolation="higher"),
            }
        )


def bootstrap_order(
    data: Data,
    method: OrderFunction | None = None,
    *,
    replicates: int = 100,
    block: int | None = None,
    rng: Seed,
    n_jobs: int | None = None,
    progress: bool = True,
    missing: Missing = "error",
) -> BootstrapOrder:
    """Order resampled rows again and again, to see which parts of an order are stable.

    A bootstrap measures noise and not bias: a pair can be the wrong way round in every replicate.

    Parameters
    ----------
    method : callable, optional
        By default the consensus, or :func:`lead_order` if neighbouring rows are much alike. The
        result names the one that it assessed.
    block : int, optional
        How many consecutive rows stay together. The default grows with the correlation between
        neighbouring rows, from 1 if there is none, and covers 30 of the method's lags. Blocks are
        drawn with replacement. But a method that reads dates gets a random half of the blocks,
        each in its place, and so does a function of your own on dated blocks.
    missing : "error" or "pairwise"
        Refuse missing values, or hand them to a `method` that takes them.
    replicates, rng, n_jobs, progress
        As in :func:`simulation_study`.
    """
    frame = as_frame(data)
    if method is None:
        method, frame = default_method(frame)
    configured = with_gap_rule(method, frame, missing)
    observed = configured(frame)
    order, (name, parameters) = as_list(observed, "The method's result"), name_of(method, observed)
    bootstrap = Bootstrap.plan(frame, [method], block, lag_of(parameters))
    reorder = partial(_listed, configured)
    orders = bootstrap.run(reorder, replicates, rng=rng, n_jobs=n_jobs, progress=progress)
    return BootstrapOrder(
        order, place_table(orders, order), describe(name, parameters), bootstrap.block
    )


def order_over_k(
    data: Data, ks: Iterable[int], method: OrderFunction | None = None
) -> pd.DataFrame:
    """Return the place, from 1, of each variable (column) at each k (row).

    The default `method` is the consensus, or Algorithm 1 if neighbouring rows are much alike.
    """
    ks = list(ks)
    if not ks:
        raise ValueError("ks is empty. Give at least one number of exceedances.")
    shared = prepare(data) if isinstance(data, pd.DataFrame) else data
    if method is None:
        method = scaling_order if is_persistent(shared) else consensus_order
    with expecting_runs(len(ks)):
        orders = [as_list(method(shared, k=k), "The method's result") for k in ks]
    return place_table(orders, orders[-1]).set_axis(pd.Index(ks, name="k"))


def warn_if_no_tail_dependence(
    data: Data, *, missing: Missing = "error", lag: int = 0
) -> list[Hashable]:
    """Warn of variables whose extremes are not seen to coincide with another's, and list them.

    This is a test of independence among the floor(n^0.6) largest values of each variable. Each
    pair's overlap gets a hypergeometric test, at 1% over all pairs, with rows taken as independent.
    A listed variable may still have a weak link, and be ordered rightly. And silence shows neither
    heavy tails nor a dependence that lasts as the threshold rises: correlated normal data pass.
    For those questions see :func:`tail_indices` and :func:`tail_dependence`. With a `lag`, the
    extremes of dated rows may also coincide that many steps apart.
    """
    from scipy.stats import hypergeom

    if check_count(lag, "lag", 0):
        data, steps = in_time_order(data, f"A test with lag={lag}")
    observations = check_data(data, missing)
    ranks, d = observations.ranks, observations.d
    counts = ranks.max(axis=1, keepdims=True)
    extreme = (ranks > counts - (counts**0.6).astype(int)).astype(float)
    present = (ranks > 0).astype(float)

    def p_values(other_extreme: np.ndarray, other_present: np.ndarray) -> np.ndarray:
        rows, shared = (present @ other_present.T).clip(1), extreme @ other_extreme.T
        return hypergeom.sf(shared - 1, rows, extreme @ other_present.T, present @ other_extreme.T)

    lowest = p_values(extreme, present)
    if lag:
        later = p_values(*(np.nan_to_num(shifted(x, steps, lag)) for x in (extreme, present)))
        lowest = 3 * np.min([lowest, later, later.T], axis=0)
    np.fill_diagonal(lowest, 1)
    unlinked = lowest.min(axis=1) > 0.01 / (d * (d - 1) / 2)
    alone = [observations.labels[node] for node in np.flatnonzero(unlinked)]
    if alone:
        message = (
            "No two variables have their largest values together significantly more often than "
            "independent ones would. If they are independent, any order is as good as another."
            if len(alone) == d
            else f"The largest values of {alone} do not coincide with another variable's "
            "significantly more often than by chance. They are unrelated to the rest, or too "
            "weakly related for this test; a bootstrap shows how steady their places are."
        )
        warnings.warn(message, NoTailDependenceWarning, stacklevel=2)
    return alone


def _listed(method: OrderFunction, frame: pd.DataFrame) -> list[Hashable]:
    return list(method(frame))
