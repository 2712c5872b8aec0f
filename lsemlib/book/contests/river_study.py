"""The study that both river chapters run."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ...declustering import decluster
from ...orders.ease import ease_order
from ...orders.scaling import scaling_order
from ...plots.contestants import contestants
from ...rivers import River
from ...studies import Method, Methods, bootstrap_study, variants
from ...studies.comparisons import list_methods
from ...studies.scores import sids


def river_study(
    river: River,
    ks: Mapping[str, Sequence[int]],
    *,
    rng: int,
    methods: Methods | None = None,
    replicates: int = 100,
    a: float = 1.3,
) -> pd.DataFrame:
    """Score Algorithm 1, further `methods`, EASE and two baselines on a river's bootstrap.

    `ks` has the thresholds of Algorithm 1 for the "daily" and the "declustered" data. Replicate 0
    is the observed data. For the random order, every replicate is a fresh draw, and replicate 0
    the mean of 1000 draws.
    """
    own, tables = [] if methods is None else list_methods(methods, {"data"}), []
    for name, data in (("daily", river.discharge), ("declustered", decluster(river.discharge))):
        listed = [
            *variants("Algorithm 1", partial(scaling_order, a=a), k=ks[name]),
            *own,
            Method("EASE", ease_order),
            Method("Random order", list),  # the runner has shuffled the columns
            Method("Mean flow", lambda frame: frame.mean().sort_values().index),
        ]
        options: dict[str, Any] = {"replicates": replicates, "rng": rng, "n_jobs": -1}
        tables.append(bootstrap_study(listed, data, river.graph, **options))
        tables[-1].insert(0, "data", name)
    study = pd.concat(tables, ignore_index=True)
    generator, stations = np.random.default_rng(rng), list(river.graph)
    chance = np.mean(sids(river.graph, (generator.permutation(stations) for _ in range(1000))))
    study.loc[(study.method == "Random order") & (study.replicate == 0), "sid"] = chance
    return study


def summarise(study: pd.DataFrame) -> pd.DataFrame:
    """Give each method's observed SID, and the median and interquartile range of its replicates."""
    keys = [key for key in ("network", "data") if key in study] + ["method", "k"]
    named = contestants(study[[*keys[:-2], *study.columns.drop(keys[:-2])]])
    named = named.assign(method=named.label, k=[int(k) if k else "" for k in named.tick])
    replicates = named[named.replicate > 0].groupby(keys, sort=False).sid
    table = pd.DataFrame({"observed": named[named.replicate == 0].set_index(keys).sid})
    table["median"] = replicates.median()
    table["IQR"] = replicates.quantile(0.75) - replicates.quantile(0.25)
    return table.sort_index(level=keys[:-1], sort_remaining=False, kind="stable")
