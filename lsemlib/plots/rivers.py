"""Rivers, and the bootstrap studies on them."""

from collections.abc import Hashable, Iterable

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..rivers import River
from .basic import draw_boxes


def draw_river(
    river: River, ax: Axes, *, schematic: bool = False, order: Iterable[Hashable] | None = None
) -> None:
    """Draw the stations on a map or as a scheme, coloured by their place in an order if given.

    Edges that the order reverses are dashed and red.
    """
    graph, stations = river.graph, river.stations
    if schematic and "x" in stations:
        positions = {n: (row.y, -row.x) for n, row in stations.iterrows()}
    elif schematic:
        positions = _tree_layout(graph)
    else:
        positions = {n: (row.longitude, row.latitude) for n, row in stations.iterrows()}
    place = {node: number for number, node in enumerate(order or (), 1)}
    size = 190 if len(graph) < 40 else 120
    wrong = [bool(place) and place[u] > place[v] for u, v in graph.edges]
    nx.draw_networkx_edges(
        graph, positions, ax=ax, node_size=size, arrowsize=8,
        edge_color=["#B2182B" if flag else "#8a8a8a" for flag in wrong],
        style=["--" if flag else "-" for flag in wrong],
    )  # fmt: skip
    x, y = np.array([positions[node] for node in graph]).T
    colours = [place[node] for node in graph] if place else "white"
    cmap = "cividis_r" if place else None
    dots = ax.scatter(x, y, size, colours, edgecolors="#333333", lw=0.6, zorder=3, cmap=cmap)
    for node, (across, up) in positions.items():
        ink = "white" if place.get(node, 0) > len(graph) / 2 else "black"
        font = 8 if len(graph) < 40 else 6.5
        label = ax.text(across, up, str(node), ha="center", va="center_baseline", size=font, c=ink)
        if not schematic and not place:  # close gauges overlap; keep the upper one legible
            label.set_bbox({"boxstyle": "circle,pad=0.25", "fc": "w", "ec": "#333333", "lw": 0.6})
            dots.set_visible(False)
    if place:
        plt.colorbar(dots, ax=ax, label="place in the order", shrink=0.8)
    if schematic:
        ax.set_axis_off()
    else:
        ax.set(xlabel="longitude, °E", ylabel="latitude, °N")
        ax.set_aspect(1 / np.cos(np.radians(y.mean())))
        ax.tick_params(left=True, bottom=True, labelleft=True, labelbottom=True)


def draw_bootstrap(study: pd.DataFrame, ax: Axes, title: str) -> None:
    """Draw one box a method and k, with a diamond at the observed SID."""
    short = {"Random order": "random", "Mean flow": "mean flow"}
    ticks: list[str] = []
    for method, rows in study.groupby("method", sort=False):
        for k, group in rows.groupby("k", dropna=False):
            draw_boxes(ax, [group.sid[group.replicate > 0]], [len(ticks)], method)
            observed = group.sid[group.replicate == 0]
            ax.plot([len(ticks)], observed, "D", ms=5, mfc="white", mec="black", zorder=4)
            ticks.append(short.get(method, method) if np.isnan(k) else f"k = {k:.0f}")
    ax.set_xticks(range(len(ticks)), ticks, rotation=45, ha="right", rotation_mode="anchor")
    ax.set(title=title, ylabel="SID")


def _tree_layout(graph: nx.DiGraph) -> dict[Hashable, tuple[float, float]]:
    """Give each headwater a row, and put every other station level with its tributaries."""
    positions: dict[Hashable, tuple[float, float]] = {}
    rows = iter(range(len(graph)))

    def place(node: Hashable, depth: int) -> float:
        heights = [place(upstream, depth + 1) for upstream in graph.predecessors(node)]
        positions[node] = (-depth, float(np.mean(heights)) if heights else next(rows))
        return positions[node][1]

    for outlet in (node for node in graph if not graph.out_degree(node)):
        place(outlet, 0)
    return positions
