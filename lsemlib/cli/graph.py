"""What ``lsemlib graph`` does."""

import sys
import warnings
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..graphs.drainage import drainage_tree
from ..graphs.fit import fit_graph
from ..orders.choice import FEWEST_ROWS_FOR_LEAD, default_method
from ..orders.correlations import correlations
from ..orders.lead import NoLeadWarning
from ..orders.votes import respecting
from ..samples.checks import prepare
from ..samples.persistence import advice_on_prices, is_persistent
from ..samples.time_steps import is_dated, is_regular
from ..studies.bootstrap import lag_of
from ..studies.edge_stability import bootstrap_graph
from ..studies.stability import warn_if_no_tail_dependence
from ..tables.networks import read_network
from ..tables.output_files import check_destination, write_whole
from ..tables.reader import list_files
from .data import load, merging_flag
from .figures import save_figure
from .graph_report import Report
from .methods import METHODS, configured, knowledge_of, workers
from .places import read_places
from .printing import print_result, remark

_WIDE = 200
"""Columns beyond which each stage takes long, and the search for a branching too long."""


def run(options: Namespace) -> None:
    inputs = [*list_files(options.file), *filter(None, [options.network, options.map])]
    if options.output:
        check_destination(options.output, [".csv", ".json", ".graphml"], inputs)
    if options.figure:
        check_destination(options.figure, [".png", ".svg", ".pdf"], inputs)
    if options.map and not options.figure:
        raise ValueError("--map places the stations in the drawing. Add --figure FILE.")
    knowledge = knowledge_of(options)
    data = prepare(load(options, keep_gaps=not options.drop_missing))
    labels, gaps = data.columns.tolist(), bool(data.isna().any(axis=None))
    truth = read_network(options.network, labels) if options.network else None
    stations = read_places(options.map, labels) if options.map else None

    def announce(stage: str) -> None:
        if len(labels) > _WIDE:
            remark(f"{stage} {len(labels):,} variables ...")

    announce("Ordering")
    jobs = workers(options, data.size)
    name, why_method, data = _choose_method(options, data, gaps)
    shape, why_shape = _choose_shape(options, data, name)
    reasons = [f"Method: {name}, {why_method}.", f"Shape: {shape}, {why_shape}."]
    if in_one_step := (name, shape) == ("lead", "tree") and _suits_one_step(options, data):
        reasons.append("Edges: chosen all at once, as by drainage_tree. The order follows them.")
    if gaps:
        reasons.append("Gaps: each pair of variables is judged on the rows that it has in common.")
    if advice := advice_on_prices(data):
        reasons.append(advice)
    if options.format != "text":
        remark("\n".join(reasons))
    method: Callable[..., Any] = configured(name, options, gaps)
    order = respecting(own := method(data), knowledge)
    if order is not own:
        reasons.append(f"The order of {name} was moved to respect what you know.")
    announce("Comparing the tails of")
    warn_if_no_tail_dependence(data, missing="pairwise", lag=lag_of(order.parameters))
    fitting: dict[str, Any] = {"missing": "pairwise" if gaps else "error", "knowledge": knowledge}
    if in_one_step:
        method = drainage_tree
    else:
        fitting |= {"shape": shape, "tail_only": options.tail_only, "threshold": options.threshold}
    announce("Finding the edges between")
    if options.bootstrap:
        remark(f"Resampling {options.bootstrap} times ...")
        resampling = {"replicates": options.bootstrap, "block": options.block, "rng": options.seed}
        result = bootstrap_graph(
            data, method, n_jobs=jobs, progress=sys.stderr.isatty(), **resampling, **fitting
        )
        remark(f"Resampled in blocks of {result.parameters['block']} row(s).")
    else:
        result = method(data, **fitting) if in_one_step else fit_graph(data, order, **fitting)

    order = replace(order, steps=[[label] for label in result.order]) if in_one_step else order
    report = Report(result, order, reasons, truth)
    if options.figure:
        from ..plots.graphs import draw_graph

        drawing: Any = draw_graph(result, stations=stations, truth=truth).figure
        save_figure(options.figure, drawing)
    elif options.format == "text":
        remark("Add --figure network.png for a picture.")
    if options.output:
        write_whole(options.output, report.render(options.output.suffix[1:].lower()).encode())
    print_result(report.render(options.format))


def _choose_method(
    options: Namespace, data: pd.DataFrame, gaps: bool
) -> tuple[str, str, pd.DataFrame]:
    """Return a method, the reason for it, and the table in the form that it needs."""
    if options.method != "auto" or options.lag is not None:
        return "lead" if options.method == "auto" else options.method, "as you asked", data
    obstacle = _obstacle_to_timing(options, data)
    if not obstacle and _has_lead(options, data, gaps):
        return (
            "lead",
            "because the rows are a dated series in which some variables move first",
            data,
        )
    obstacle = obstacle or "no variable moves before another beyond noise"
    _refuse_several_series(data)
    method, table = default_method(data)
    name = next(name for name in METHODS if METHODS[name] is method)
    if name == "consensus":
        return name, f"because {obstacle}", data
    joint = "although" if name == "lead" else "and"
    return name, f"because neighbouring rows are much alike, {joint} {obstacle}", prepare(table)


def _refuse_several_series(data: pd.DataFrame) -> None:
    """Interleaved series pass for independent rows, or their neighbours for steps in time."""
    if data.index.duplicated().mean() <= 0.4:
        return
    ranks, unit = data.rank().reset_index(drop=True), data.groupby(level=0).cumcount().to_numpy()
    earlier = ranks.groupby(unit).shift()
    alike = correlations(np.hstack([ranks, earlier]).T)[: data.shape[1], data.shape[1] :]
    if is_persistent(data) or abs(alike).max() > max(0.2, 4 / data.index.nunique() ** 0.5):
        raise ValueError(
            "The dates repeat as if several units each had a series of their own, and pooled "
            "series can give a reversed order. Save each unit in its own file, or pool them "
            "with --method consensus."
        )


def _obstacle_to_timing(options: Namespace, data: pd.DataFrame) -> str:
    if not is_dated(data):
        return "the rows have no dates"
    if options.decluster is not None:
        return "declustering removes the timing"
    if data.index.has_duplicates:
        return f"dates repeat (to use the timing, add {merging_flag(data)})"
    if len(data) < FEWEST_ROWS_FOR_LEAD:
        return f"{len(data)} rows are too few to show who moves first"
    return "" if is_regular(data) else "the dates make no regular series"


def _has_lead(options: Namespace, data: pd.DataFrame, gaps: bool) -> bool:
    with warnings.catch_warnings(action="ignore"):
        warnings.simplefilter("error", NoLeadWarning)
        try:
            configured("lead", options, gaps)(data)
        except (NoLeadWarning, ValueError):  # a fault that is not about time will come up again
            return False
    return True


def _suits_one_step(options: Namespace, data: pd.DataFrame) -> bool:
    """A flag that tunes the order or its fit asks for those two steps."""
    tuned = options.method != "auto" or options.tail_only
    return not tuned and options.lag is options.threshold is None and data.shape[1] <= _WIDE


def _choose_shape(options: Namespace, data: pd.DataFrame, method: str) -> tuple[str, str]:
    if options.shape != "auto":
        return options.shape, "as you asked"
    causes = [cause for cause, _ in options.require]
    if len(set(causes)) < len(causes):
        return "dag", "because you require several edges out of one variable"
    if method == "lead" and (data < 0).mean(axis=None) < 0.01 and not advice_on_prices(data):
        return "tree", "because these look like flows (if one can feed several, add --shape dag)"
    return "dag", "which assumes least (for a river, add --shape tree)"
