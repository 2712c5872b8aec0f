"""Where the nodes of a network go: on a map, or from the causes on the left to the effects."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.axes import Axes


def map_layout(stations: pd.DataFrame, ax: Axes, diameter: float) -> dict[Hashable, Any]:
    """Set up a map, and find places on it at which circles of this many points do not overlap."""
    true = stations[["longitude", "latitude"]].to_numpy(dtype=float)
    margin = 0.1 * np.ptp(true, axis=0).clip(1e-3)
    (west, south), (east, north) = true.min(axis=0) - margin, true.max(axis=0) + margin
    ax.set(xlim=(west, east), ylim=(south, north), xlabel="longitude, °E", ylabel="latitude, °N")
    ax.set_aspect(1 / np.cos(np.radians(true[:, 1].mean())))
    ax.figure.canvas.draw()
    room = 1.45 * diameter * ax.figure.dpi / 72
    pixels = ax.transData.transform(true) + np.linspace(0, 0.01, len(true))[:, None]
    for _ in range(200):
        offsets = pixels[:, None] - pixels
        distances = np.linalg.norm(offsets, axis=2, keepdims=True).clip(1e-9)
        pixels += (offsets * (room / distances - 1).clip(0)).sum(axis=1) / 4
    return dict(zip(stations.index, ax.transData.inverted().transform(pixels), strict=True))


def tree_layout(graph: nx.DiGraph) -> dict[Hashable, tuple[float, float]]:
    """Give each headwater a row, and put every other station level with its tributaries."""
    positions: dict[Hashable, tuple[float, float]] = {}
    rows, upstream = iter(range(len(graph))), graph.reverse(copy=False)
    for outlet in (node for node in graph if not graph.out_degree(node)):
        depths = nx.shortest_path_length(upstream, outlet)
        for node in nx.dfs_postorder_nodes(upstream, outlet):
            heights = [positions[above][1] for above in upstream[node]]
            positions[node] = (-depths[node], float(np.mean(heights)) if heights else next(rows))
    return positions


def layered_layout(graph: nx.DiGraph) -> dict[Hashable, tuple[float, float]]:
    """Put each generation in a column, with every node near the height of its parents."""
    layers = list(nx.topological_generations(graph))
    tallest = max(map(len, layers))
    positions: dict[Hashable, tuple[float, float]] = {}
    for depth, layer in enumerate(layers):
        layer.sort(key=lambda node: np.mean([positions[p][1] for p in graph.pred[node]] or 0))
        for row, node in enumerate(layer):
            positions[node] = (depth, (row + 0.3 + 0.4 * (depth % 2)) * tallest / len(layer))
    return positions
