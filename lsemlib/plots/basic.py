"""Graphs, matrices and box plots."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .fonts import families_for
from .style import ON_DEEP, ON_PALE, PALETTE, colours_for, figure


def draw_dag(
    graph: nx.DiGraph,
    positions: Mapping[Hashable, Any] | None = None,
    ax: Axes | None = None,
    highlight: Collection[Hashable] = (),
    weights: bool = False,
) -> Axes:
    """Draw a small DAG, by default with causes above effects. Highlighted nodes are filled."""
    ax = ax or figure(height=2.6)[1]
    positions = positions or {
        node: (place - (len(layer) - 1) / 2 + 0.3 * (depth % 2), -depth)
        for depth, layer in enumerate(nx.topological_generations(graph))
        for place, node in enumerate(layer)
    }
    fills = [PALETTE[0] if node in highlight else "white" for node in graph]
    nx.draw_networkx_nodes(
        graph, positions, ax=ax, node_size=620, node_color=fills, edgecolors="#333333"
    )
    nx.draw_networkx_edges(
        graph, positions, ax=ax, node_size=620, arrowsize=15, width=1.3, edge_color="#555555"
    )
    lettering: dict[str, Any] = {"family": families_for(graph), "parse_math": False}
    for node in graph:
        x, y = positions[node]
        colour = "white" if node in highlight else "black"
        ax.text(x, y, str(node), ha="center", va="center", color=colour, **lettering)
    if weights:
        labels = {(u, v): f"{float(w):.3g}" for u, v, w in graph.edges(data="weight", default=1)}
        nx.draw_networkx_edge_labels(
            graph, positions, labels, ax=ax, rotate=False, font_size=11, label_pos=0.35
        )
    ax.margins(0.18)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    return ax


def draw_matrix(frame: pd.DataFrame, ax: Axes | None = None, limit: float | None = None) -> Axes:
    """Draw a small matrix with its entries: brown below 0, white at 0, green above.

    `limit` is the absolute value that gets the darkest colour.
    """
    ax = ax or figure()[1]
    values = frame.to_numpy(dtype=float)
    limit = limit or float(np.nan_to_num(np.abs(values)).max()) or 1.0
    ax.set_facecolor("#d9d9d9")
    ax.imshow(values, cmap="BrBG", vmin=-limit, vmax=limit)
    for (row, column), value in np.ndenumerate(values):
        if not np.isnan(value):
            colour = ON_DEEP if abs(value) > 0.65 * limit else ON_PALE
            text = "0" if value == 0 else f"{value:.2f}".replace("-", "−")
            ax.text(column, row, text, ha="center", va="center", color=colour, fontsize=10.5)
    ax.set_xticks(range(frame.shape[1]), map(str, frame.columns), parse_math=False)
    ax.set_yticks(range(frame.shape[0]), map(str, frame.index), parse_math=False)
    ax.set(xlabel=frame.columns.name, ylabel=frame.index.name)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    return ax


def draw_boxes(
    ax: Axes,
    samples: Sequence[Any],
    positions: Sequence[float],
    method: str,
    width: float = 0.6,
    *,
    colour: str | None = None,
    **filling: Any,
) -> None:
    """Draw one box a sample, by default in a method's colour, with one legend entry."""
    colour = colour or colours_for([method])[method]
    ax.boxplot(
        [np.asarray(sample) for sample in samples],
        positions=list(positions),
        widths=width,
        patch_artist=True,
        manage_ticks=False,
        label=method,
        boxprops={"facecolor": (colour, 0.45), "edgecolor": colour, **filling},
        medianprops={"color": "black"},
        whiskerprops={"color": colour},
        capprops={"color": colour},
        flierprops={"marker": ".", "markersize": 3, "markeredgecolor": colour},
    )
