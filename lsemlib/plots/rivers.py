"""Rivers, and the bootstrap studies on them."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..graphs.result import CausalGraph
from ..orders.result import as_list
from ..rivers import River
from .arrows import draw_arrows
from .basic import draw_boxes
from .channels import WATER, draw_channels, name_rivers
from .contestants import contestants
from .graphs import edge_styles
from .layouts import map_layout, tree_layout
from .style import ON_DEEP, ON_PALE, colours_for, figure


def draw_river(
    river: River, ax: Axes, *, schematic: bool = False, order: Iterable[Hashable] | None = None
) -> None:
    """Draw the stations on a map or as a scheme, coloured by their place in an order if given.

    Edges that the order reverses are dashed and red. On a map, stations that would hide each other
    are moved apart.
    """
    place = {node: number for number, node in enumerate([] if order is None else as_list(order), 1)}
    positions, radius = _draw_stations(river, ax, schematic, place)
    if schematic or place:
        looks = {False: {"color": "#8a8a8a"}, True: {"color": "#B2182B", "ls": "--"}}
        styles = {(u, v): looks[bool(place) and place[u] > place[v]] for u, v in river.graph.edges}
        draw_arrows(ax, positions, styles, radius)
    else:
        draw_channels(river, ax, positions, radius, joining=True)


def draw_recovered(river: River, found: CausalGraph, ax: Axes) -> None:
    """Draw the edges that a method found over the true river, with a legend of how they fared."""
    styles, handles = edge_styles(found, river.graph, missed=False)
    water = Line2D([], [], c=WATER, lw=5, label="the true river")
    ax.legend(handles=[water, *handles], ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
    positions, radius = _draw_stations(river, ax, False, {})
    draw_channels(river, ax, positions, radius, joining=False)
    draw_arrows(ax, positions, styles, radius)


def _draw_stations(
    river: River, ax: Axes, schematic: bool, place: Mapping[Hashable, int]
) -> tuple[Mapping[Hashable, Any], float]:
    """Return where the stations are, and their radius in points. Long names are left out."""
    graph, stations = river.graph, river.stations
    numbered = max(len(str(node)) for node in graph) <= 3
    size = 25 if not numbered else 170 if len(graph) < 40 else 120
    if schematic and "x" in stations:
        positions = {n: (row.y, -row.x) for n, row in stations.iterrows()}
    elif schematic:
        positions = tree_layout(graph)
    else:
        positions = map_layout(stations, ax, diameter=1.15 * size**0.5 if numbered else 20)
        name_rivers(river, ax)
    x, y = np.array([positions[node] for node in graph]).T
    colours = [place[node] for node in graph] if place else "white"
    cmap = "cividis_r" if place else None
    dots = ax.scatter(x, y, size, colours, edgecolors="#333333", lw=0.6, zorder=3, cmap=cmap)
    dots.set_clip_on(False)
    for node in graph if numbered else ():
        ink = "black" if not place else ON_DEEP if place[node] > len(graph) / 2 else ON_PALE
        font = 8 if len(graph) < 40 else 6.5
        ax.text(*positions[node], str(node), ha="center", va="center_baseline", size=font, c=ink)
    if place:
        plt.colorbar(dots, ax=ax, label="place in the order", shrink=0.8)
    if schematic:
        ax.margins(0.07)
        ax.autoscale_view()
        ax.set_axis_off()
    return positions, size**0.5 / 2


def draw_bootstrap(study: pd.DataFrame, ax: Axes, title: str) -> None:
    """Draw one box for each method and its parameters, with a diamond at the observed SID."""
    colours, ticks = colours_for(study.method), []
    boxes = contestants(study).groupby(["method", "label", "tick"], sort=False)
    for place, ((method, label, k), rows) in enumerate(boxes):
        draw_boxes(ax, [rows.sid[rows.replicate > 0]], [place], method, colour=colours[method])
        observed = rows.sid[rows.replicate == 0]
        ax.plot([place] * len(observed), observed, "D", ms=5, mfc="#FF8C1A", mec="k", zorder=4)
        ticks.append(label.replace("Algorithm 1", "Alg. 1") + f", k = {k}" * bool(k))
    ax.set_xticks(range(len(ticks)), ticks, size=9, rotation=50, ha="right", rotation_mode="anchor")
    ax.set(title=title, ylabel="SID")


def draw_river_study(study: pd.DataFrame) -> Figure:
    """Draw a panel for each kind of ``data``, and for each ``network`` if the study names one."""
    panels = study.groupby([key for key in ("data", "network") if key in study])
    rows = study.data.nunique() if "network" in study else 1
    fig, axes = figure(rows, len(panels) // rows, 0.3 + 3.3 * rows, sharey=True, squeeze=False)
    for ax, (names, own) in zip(axes.flat, panels, strict=True):
        draw_bootstrap(own, ax, ", ".join(names).replace("daily", "unprocessed"))
    return fig
