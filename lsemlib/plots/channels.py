"""The true network of a river, drawn as water: wider where more flows, with names and dams."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.markers import MarkerStyle

from ..rivers import River
from .arrows import route

WATER = "#8ebfdf"
_NAME_INK = "#0072b2"
_DETOUR = 0.75
"""What a unit of the way costs along a channel that is there already, where a new one costs 1."""
_NAMES = {
    "Danube": {
        "Danube": (10.55, 48.84), "Iller": (9.98, 48.0), "Lech": (11.05, 48.22),
        "Isar": (12.0, 48.27), "Inn": (13.38, 48.33), "Salzach": (12.58, 48.08),
        "Saalach": (12.52, 47.66), "Naab": (11.8, 49.27), "Regen": (12.5, 49.33),
    },
    "Rhine": {
        "Rhine": (9.78, 47.1), "Thur": (9.25, 47.23), "Reuss": (8.85, 46.72),
        "Aare": (8.22, 46.68), "Saane": (6.95, 46.68), "Doubs": (6.68, 47.23),
    },
    "Delaware": {
        "Delaware": (-75.12, 40.95), "Schuylkill": (-75.78, 40.1), "Lehigh": (-75.6, 40.58),
    },
}  # fmt: skip


def draw_channels(
    river: River, ax: Axes, positions: Mapping[Hashable, Any], radius: float, *, joining: bool
) -> None:
    """Draw a channel from each station to the next one down, round all other stations.

    If `joining`, those to one station meet on the way. Where they do is a matter of drawing.
    """
    flows, scale = river.discharge.mean(), 72 / ax.figure.dpi
    places = {node: scale * complex(*ax.transData.transform(xy)) for node, xy in positions.items()}
    for below in river.graph:
        points, ways = np.array([places[below]]), np.zeros(1)
        for above in sorted(river.graph.pred[below], key=lambda node: -flows[node]):
            junction = np.argmin(abs(points - places[above]) + _DETOUR * ways) if joining else 0
            ends = np.array([places[above], points[junction]])
            others = np.array([at for node, at in places.items() if node not in (above, below)])
            course = route(ends, others, np.zeros(len(others)), radius, scale * ax.bbox.intervaly)
            clear = course[abs(course - course[0]) > 3.5 * radius]  # or it would feed that station
            points = np.r_[points, clear]
            ways = np.r_[ways, ways[junction] + abs(clear - course[-1])]
            x, y = ax.transData.inverted().transform(np.c_[course.real, course.imag] / scale).T
            width = 1 + 8 * (flows[above] / flows.max()) ** 0.5
            ax.plot(x, y, c=WATER, lw=width, solid_capstyle="round", zorder=0.5)
            if river.graph.edges[above, below].get("dam"):
                across = MarkerStyle("|").rotated(rad=np.angle(ends[1] - ends[0]))
                ax.plot(x[len(x) // 2], y[len(y) // 2], marker=across, c="k", ms=8, mew=2.5)


def name_rivers(river: River, ax: Axes) -> None:
    """Write the names of the larger rivers on a map."""
    for name, place in _NAMES.get(river.name, {}).items():
        ax.text(*place, name, c=_NAME_INK, style="italic", ha="center", va="center")
