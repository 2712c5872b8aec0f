"""Arrows that start and end at the rims of their nodes, and bend round all others."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from matplotlib.path import Path

_ALONG = np.linspace(0, 1, 120)
_BENDS = np.array([0.05, 0.1, 0.17, 0.25, 0.35, 0.5, 0.7])
_CLEARANCE = 2.5
_RIM = 1


def draw_arrows(
    ax: Axes,
    positions: Mapping[Hashable, Any],
    styles: Mapping[tuple[Hashable, Hashable], Mapping[str, Any]],
    radius: float,
    half_lengths: Mapping[Hashable, float] | None = None,
) -> None:
    """Draw each edge in its style. Call this last, since it works from the finished layout.

    A node is a circle with this radius in points, stretched to either side by its half length.
    """
    ax.figure.canvas.draw()
    ax.autoscale(False)
    scale, place = 72 / ax.figure.dpi, {node: number for number, node in enumerate(positions)}
    centres = ax.transData.transform(list(positions.values())) @ [scale, 1j * scale]
    stretches = np.array([(half_lengths or {}).get(node, 0) for node in positions])
    for (cause, effect), style in styles.items():
        ends = [place[cause], place[effect]]
        others = np.delete(centres, ends), np.delete(stretches, ends)
        curve = route(centres[ends], *others, radius, scale * ax.bbox.intervaly)
        outside = _distances(curve, centres[ends], stretches[ends]).min(axis=-1) > radius + _RIM
        curve = curve[outside] if outside.sum() > 1 else curve
        # A head takes its direction from the last segment, and must not be longer than it.
        curve = np.r_[curve[:1], curve[1:][np.abs(curve[1:] - curve[-1]) > 4], curve[-1]]
        points = ax.transData.inverted().transform(np.c_[curve.real, curve.imag] / scale)
        options = {"arrowstyle": "-|>", "mutation_scale": 9, "clip_on": False, **style}
        if options.pop("crossed", False):  # so that a colour need not say it alone
            middle = points[(len(points) - 1) // 2]
            ax.plot(*middle, "x", c=style["color"], ms=5, mew=1.3, clip_on=False)
        arrow = ax.add_artist(FancyArrowPatch(path=Path(points), **options))
        arrow.set_in_layout(False)


def route(
    ends: np.ndarray, others: np.ndarray, stretches: np.ndarray, radius: float, heights: np.ndarray
) -> np.ndarray:
    """Choose the straight line if it is clear, and otherwise the gentlest cubic that is."""
    t, chord = _ALONG, ends[1] - ends[0]
    straight = ends[0] + t * chord
    nearness = _distances(straight, others, stretches).min(axis=0, initial=np.inf)
    if (nearness > radius + _CLEARANCE).all():
        return straight
    sizes = np.r_[0, _BENDS, -_BENDS]
    bends = np.reshape(np.meshgrid(sizes, sizes), (2, -1)).T
    curves = straight + 3j * chord * (bends @ [t * (1 - t) ** 2, t**2 * (1 - t)])
    near = nearness < abs(chord) * 0.55 + 2 * radius
    gaps = _distances(curves[:, ::2], others[near], stretches[near]).min(axis=1) - radius
    intrusion = (_CLEARANCE - gaps).clip(0).sum(axis=1)
    intrusion += np.abs(curves.imag - curves.imag.clip(*heights)).max(axis=1)
    return curves[np.argmin(intrusion + np.abs(bends).sum(axis=1) + np.ptp(bends, axis=1) / 2)]


def _distances(points: np.ndarray, centres: np.ndarray, stretches: np.ndarray) -> np.ndarray:
    offsets = points[..., None] - centres
    return np.hypot((np.abs(offsets.real) - stretches).clip(0), offsets.imag)
