"""Scoring methods on every real data set."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from ..graphs.result import CausalGraph
from ..orders.result import as_list
from ..rivers import DATASETS, TEST_RIVERS, Dataset, load_dataset
from ..samples.checks import Seed, positions_of, prepare
from .comparisons import Method, Methods, list_methods
from .runner import hide_labels, ignoring_assumptions, map_seeded
from .scores import edge_scores, reversed_pairs


def benchmark(
    methods: Methods,
    names: Iterable[str] | None = None,
    *,
    rng: Seed,
    n_jobs: int | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Score methods on the data sets of :func:`load_dataset`.

    Parameters
    ----------
    methods : mapping of names to functions, or list of Method
        A function gets a table with its dates and NaNs, but with shuffled and renumbered columns.
        It returns the labels, causes first, or else a graph.
    names : list of str, optional
        The data sets; by default all but the five test rivers.
    rng, n_jobs, progress
        As in :func:`simulation_study`.

    Returns
    -------
    DataFrame
        One row a ``dataset`` and ``method``. An order gets its :func:`reversed_pairs` as
        ``reversed``, and a graph its ``f1``. If a method raises a ValueError or TypeError, as one
        that needs dates does without them, ``refusal`` holds the message.
    """
    known, names = [*DATASETS, *TEST_RIVERS], DATASETS if names is None else names
    chosen = [known[i] for i in positions_of(names, known, "names")]
    if not chosen:
        raise ValueError(f"names is empty. Choose from {', '.join(known)}.")
    task = partial(_score_all, list_methods(methods, {"dataset", "reversed", "f1", "refusal"}))
    batches = map_seeded(task, chosen, rng=rng, n_jobs=n_jobs, progress=progress)
    table = pd.DataFrame([row for batch in batches for row in batch])
    for name, refusals in table.groupby("method").refusal:
        if refusals.all():
            raise ValueError(f"The method {name!r} refused every data set: {refusals.iloc[0]}")
    return table


def _score_all(methods: list[Method], name: str, rng: np.random.Generator) -> list[dict[str, Any]]:
    dataset = load_dataset(name)
    hidden, labels = hide_labels(dataset, rng)
    rows = []
    for method in methods:
        row = {"dataset": name, "method": method.name, **method.parameters}
        row |= {"reversed": np.nan, "f1": np.nan, "refusal": ""}
        try:
            with ignoring_assumptions():
                result = method(prepare(hidden))
        except (ValueError, TypeError) as error:
            rows.append(row | {"refusal": str(error) or repr(error)})
        else:
            rows.append(row | _score(result, dataset, labels))
    return rows


def _score(result: Any, dataset: Dataset, labels: list[Any]) -> dict[str, float]:
    result = result.graph if isinstance(result, CausalGraph) else result
    listed = list(result) if isinstance(result, nx.DiGraph) else as_list(result, "The result")
    nodes = positions_of(listed, range(len(labels)), "the method's result")
    if not isinstance(result, nx.DiGraph):
        return {"reversed": reversed_pairs(dataset.graph, [labels[node] for node in nodes])}
    found = nx.relabel_nodes(result, labels.__getitem__)
    found.remove_edges_from([*dataset.unknown, *(pair[::-1] for pair in dataset.unknown)])
    return {"f1": edge_scores(dataset.graph, found).f1}
