"""Score every method once on the five test rivers, and store the table for the book.

    uv run --with tigramite python benchmarks/held_out.py

The rivals that use time have the settings that did best on the other rivers, and all else has its
defaults. No method may be changed because of what this gives.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
from rivals import pcmci, var, var_lingam

import lsemlib as ls
from lsemlib.book.contests import views
from lsemlib.rivers import TEST_RIVERS

GAPS: dict[str, Any] = {"missing": "pairwise"}


def on(view: Callable[..., pd.DataFrame], method: Callable[..., Any]) -> Callable[..., Any]:
    return lambda table: method(view(table))


def with_k(power: float) -> Callable[..., Any]:
    return lambda table: ls.scaling_order(table, k=int(len(table) ** power))


def order_then_tree(table: pd.DataFrame) -> ls.CausalGraph:
    return ls.fit_graph(table, ls.lead_order(table, **GAPS), shape="tree", **GAPS)


def firm_record(name: str) -> dict[str, Any]:
    river = ls.load_dataset(name)
    edges = ls.drainage_tree(river, **GAPS).graph.edges(data="firm")
    marks = [(firm, river.graph.has_edge(cause, effect)) for cause, effect, firm in edges]
    counts = {"edges": len(marks), "right": sum(right for _, right in marks)}
    counts |= {"firm": sum(firm for firm, _ in marks), "firm_right": sum(map(all, marks))}
    return {"dataset": name, "method": "Drainage tree", **counts}


METHODS: dict[str, Callable[..., Any]] = {
    "Lead": partial(ls.lead_order, **GAPS),
    "PCMCI": partial(pcmci, scale="changes", lags=1),
    "VAR-LiNGAM": partial(var_lingam, scale="readings", lags=2),
    "VAR": partial(var, scale="changes", lags=1),
    "Consensus on changes": on(views.changes, partial(ls.consensus_order, **GAPS)),
    "Consensus on levels": partial(ls.consensus_order, **GAPS),
    "Consensus": on(views.events, ls.consensus_order),
    "Algorithm 1": on(views.events, ls.scaling_order),
    **{f"Algorithm 1, k = n^{power}": on(views.events, with_k(power)) for power in (0.5, 0.6, 0.8)},
    "Stable order": on(views.events, ls.stable_order),
    "EASE": on(views.events, ls.ease_order),
    "Klüppelberg-Krali": on(views.events, ls.kluppelberg_krali_order),
    "DirectLiNGAM": on(views.events, ls.direct_lingam_order),
    "ICA-LiNGAM": on(views.events, partial(ls.ica_lingam_order, rng=1)),
    "Wang-Drton": on(views.events, ls.high_dim_lingam_order),
    "Autocorrelation": views.by_autocorrelation,
    "Mean flow": lambda table: table.mean().sort_values().index,
    "Drainage tree": partial(ls.drainage_tree, **GAPS),
    "Order, then tree": order_then_tree,
    "QTree on levels": partial(ls.qtree, **GAPS),
    "QTree on events": on(views.events, partial(ls.qtree, **GAPS)),
}

if __name__ == "__main__":
    scores = ls.benchmark(METHODS, TEST_RIVERS, rng=1, n_jobs=-1)
    scores = scores.merge(pd.DataFrame(map(firm_record, TEST_RIVERS)), how="left")
    scores.round(6).to_csv(views.HELD_OUT, index=False, float_format="%g")
