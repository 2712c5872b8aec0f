"""An order that does not rest on one threshold."""

import warnings
from collections.abc import Hashable, Iterable
from functools import partial

import numpy as np
import pandas as pd

from ..samples.checks import Data, Missing, check_count, prepare
from .contract import Contract, contract_of, with_gap_rule
from .knowledge import Knowledge, known_order, known_pairs
from .result import CausalOrder, OrderFunction, as_list, name_of, one_at_a_time, place_table
from .scaling import scaling_order
from .scaling_engines import expecting_runs
from .votes import order_by_votes


@Contract(("missing", "knowledge"))
def stable_order(
    data: Data,
    method: OrderFunction = scaling_order,
    *,
    ks: Iterable[int] | None = None,
    knowledge: Knowledge | None = None,
    missing: Missing = "error",
) -> CausalOrder:
    """Order variables, causes first, by their mean place over many k. This is not in the paper.

    Parameters
    ----------
    data : DataFrame or array of shape (n, d)
        Observations × variables, on any scale.
    method : callable
        Called as ``method(data, k=k)``. Set its other parameters with :func:`functools.partial`.
    ks : integers, optional
        By default 13 values, spaced geometrically from n^0.6 to n^0.85.
    knowledge : Knowledge, optional
        Pairs whose order is known. They overrule the mean places, so this is also the way to
        give knowledge to the published methods.
    missing : "error" or "pairwise"
        Refuse missing values, or hand them to a `method` that takes them.

    Returns
    -------
    CausalOrder
        One variable a step. In ``explain()``, ``score`` is the mean place. Equal means go by the
        order at the middle k.
    """
    frame = prepare(data)
    method = with_gap_rule(method, frame, missing)
    ks = _check_ks(_default_ks(len(frame)) if ks is None else ks, method)
    with warnings.catch_warnings(record=True, action="always") as caught, expecting_runs(len(ks)):
        orders = [method(frame, k=k) for k in ks]
    for warning in {entry.category: entry for entry in caught}.values():  # once, not once a k
        warnings.warn(warning.message, stacklevel=2)
    name, parameters = name_of(method, orders[0])
    listed = [as_list(order, "The method's result") for order in orders]
    labels = listed[len(ks) // 2]
    means = place_table(listed, labels).mean().to_numpy()
    nodes = means.argsort(kind="stable").tolist()
    if knowledge is not None:
        totals = (means * len(ks)).round()  # whole numbers keep equal means equal
        nodes = order_by_votes(totals - totals[:, None], known_pairs(knowledge, labels)[0])
    ranked = [(labels[node], means[node]) for node in nodes]
    others = {key: value for key, value in parameters.items() if key != "k"}
    return CausalOrder(
        [[label] for label, _ in ranked],
        f"{name}, stable",
        {"ks": ks, **others, **known_order(knowledge)},
        partial(_explain, ranked),
    )


def _check_ks(ks: Iterable[int], method: OrderFunction) -> list[int]:
    if "k" not in contract_of(method).options:
        raise TypeError("The method has no parameter k to vary. Choose one that uses extremes.")
    if not isinstance(ks, Iterable):
        raise TypeError(f"ks must list its values. Write ks=[{ks!r}].")
    listed = sorted(check_count(k, "k") for k in ks)
    if not listed:
        raise ValueError("ks is empty. Give at least one number of exceedances.")
    return listed


def _default_ks(n: int) -> list[int]:
    return sorted({max(int(n**power), 1) for power in np.linspace(0.6, 0.85, 13)})


def _explain(ranked: list[tuple[Hashable, float]]) -> pd.DataFrame:
    steps = (ranked[done:] for done in range(len(ranked)))
    return one_at_a_time([label for label, _ in ranked], steps)
