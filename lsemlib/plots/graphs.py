"""An estimated graph, with how sure we are of each edge. Names are drawn as plain text."""

import itertools
import unicodedata
from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..graphs.result import FIRM_ASSUMES, CausalGraph, standing
from ..samples.checks import positions_of
from .arrows import draw_arrows
from .fonts import families_for
from .layouts import layered_layout, map_layout, tree_layout
from .style import METHOD_COLOURS, figure

_INK = "#333333"
_COLOURS = {"missed": "#999999", "wrong": "#D55E00", "right": METHOD_COLOURS["Lead"]}
_LOOKS: dict[str, dict[str, Any]] = {
    "firm": {"ls": "-"},
    "unsure": {"ls": (0, (2.5, 1.5)), "alpha": 0.5},
    "imposed": {"ls": (0, (6, 1.2, 1, 1.2))},
}


def draw_graph(
    result: CausalGraph,
    ax: Axes | None = None,
    *,
    stations: pd.DataFrame | None = None,
    truth: nx.DiGraph | None = None,
) -> Axes:
    """Draw a graph. Firm edges are solid, unsure ones pale and dashed, imposed ones dash-dotted.

    The legend says what firm assumes. After a bootstrap, an edge is as thick as it is frequent.

    Parameters
    ----------
    stations : DataFrame, optional
        A ``longitude`` and ``latitude`` for each variable, to draw on a map. Stations that would
        hide each other are moved apart, and long names go into a key.
    truth : networkx.DiGraph, optional
        The known network, to tell right edges from wrong ones and show those that were missed.
    """
    graph = result.graph
    texts = {node: str(node) for node in graph}
    long = max(map(_columns, texts.values())) > 3
    radius, font_size = (6.9, 8.0) if len(graph) < 40 else (5.5, 6.5)
    if stations is None:
        drains = max(degree for _, degree in graph.out_degree) <= 1
        positions = tree_layout(graph) if drains else layered_layout(graph)
        ax = ax or _axes_for(positions, texts)
        low, high = np.quantile(list(positions.values()), [0, 1], axis=0) + [[-0.5], [0.5]]
        ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        ax.set_axis_off()
    else:
        ax = ax or figure(height=6)[1]
        rows = positions_of(graph, stations.index.tolist(), "the graph, as a row of stations,")
        if long:
            texts, long = _numbered(ax, texts), False
    styles, handles = edge_styles(result, truth)
    if handles:
        note = FIRM_ASSUMES if any(firm for *_, firm in graph.edges(data="firm")) else None
        place: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1)}
        ax.legend(handles=handles, ncols=3, title=note, title_fontsize="small", **place)
    if stations is not None:
        positions = map_layout(stations.iloc[rows], ax, diameter=2.6 * radius)

    lettering: dict[str, Any] = {"size": font_size, "parse_math": False}
    lettering["family"] = families_for(texts.values())
    if long:
        lettering["bbox"] = {"boxstyle": "round,pad=0.3", "fc": "white", "ec": _INK, "lw": 0.6}
    else:
        x, y = np.transpose([positions[node] for node in graph])
        ax.scatter(x, y, (2 * radius) ** 2, "white", edgecolors=_INK, lw=0.6, clip_on=False)
    half_lengths = {}
    for node, text in texts.items():
        label = ax.text(*positions[node], text, ha="center", va="center", c="black", **lettering)
        half_lengths[node] = long * max(label.get_window_extent().width * 36 / ax.figure.dpi - 3, 0)
    draw_arrows(ax, positions, styles, radius, half_lengths)
    return ax


def edge_styles(
    result: CausalGraph, truth: nx.DiGraph | None, *, missed: bool = True
) -> tuple[dict[Any, dict[str, Any]], list[Line2D]]:
    """Return the look of each edge, and a legend in which each edge is counted once."""
    graph, styles, handles = result.graph, {}, []
    for (kind, firmness), edges in _edges_by_kind(result, truth).items():
        if kind == "missed" and not missed:
            continue
        plain = {"missed": ":", "wrong": "--"}.get(kind, "-")
        look = {"color": _COLOURS[kind], "ls": plain} | _LOOKS.get(firmness, {})
        for edge in edges:
            frequency = graph.edges.get(edge, {"frequency": 0.3}).get("frequency", 0.5)
            styles[edge] = look | {"lw": _width(frequency), "crossed": kind == "wrong"}
        if name := ", ".join(filter(None, [kind * (truth is not None), firmness])):
            handles.append(_entry(f"{name} ({len(edges)})", marker="x" * (kind == "wrong"), **look))
    if result.frequencies is not None:
        handles += [
            _entry(f"in {share:.0%} of replicates", lw=_width(share)) for share in (1, 0.25)
        ]
    return styles, handles


def _entry(label: str, color: str = _COLOURS["right"], **look: Any) -> Line2D:
    return Line2D([], [], color=color, label=label, **look)


def _width(share: float) -> float:
    return 0.3 + 1.8 * share


def _columns(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def _axes_for(positions: Mapping[Hashable, Any], texts: Mapping[Hashable, str]) -> Axes:
    columns, rows = np.ptp(list(positions.values()), axis=0) + 1
    column_width = 0.4 + 0.072 * max(map(_columns, texts.values()))
    fig, ax = figure(height=min(1.5 + 0.35 * rows, 40))
    fig.set_figwidth(float(np.clip(columns * column_width, 6.8, 40)))
    return ax


def _numbered(ax: Axes, texts: Mapping[Hashable, str]) -> dict[Hashable, str]:
    """Replace names by numbers, and list the names beside the axes."""
    numbers = {
        node: str(place) for place, node in enumerate(sorted(texts, key=texts.__getitem__), 1)
    }
    key = "\n".join(f"{number:>2} {texts[node]}" for node, number in numbers.items())
    ax.text(1.06, 1, key, transform=ax.transAxes, va="top", size=min(8, 300 / len(texts)),
            family=["monospace", *families_for([key])], parse_math=False)  # fmt: skip
    return numbers


def _edges_by_kind(
    result: CausalGraph, truth: nx.DiGraph | None
) -> dict[tuple[str, str], list[Any]]:
    """Sort the edges into right, wrong and missed ones, and those that were found by firmness."""
    graph = result.graph
    kinds: dict[tuple[str, str], list[Any]] = {
        key: [] for key in itertools.product(("right", "wrong", "missed"), (*_LOOKS, ""))
    }
    for *edge, about in graph.edges(data=True):
        kind = "right" if truth is None or truth.has_edge(*edge) else "wrong"
        kinds[kind, standing(about) if result.marked else ""].append(tuple(edge))
    if truth is not None:
        kinds["missed", ""] = [e for e in truth.subgraph(graph).edges if e not in graph.edges]
    return {key: edges for key, edges in kinds.items() if edges}
