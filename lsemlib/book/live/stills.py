"""The figures that stand in for the live ones, in print and where scripts do not run."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...angular import angular_atoms
from ...estimators import delta_matrix
from ...model import LSEM
from ...plots import draw_matrix, figure
from ..example import brook_model, draw_example

_EXTRA, _LOST = "#2a9d8f", "#d9566f"


def alarm_box(t: float = 40, a: float = 1.3) -> Figure:
    days = brook_model().sample(280_000, rng=1, innovations="frechet") / [1, np.sqrt(2)]
    days = days[days.index < len(days) * (days.max(axis=1) / (t / 2)) ** 3]  # thin the bulk
    fig, axes = figure(1, 2, height=3.5, sharey=True)
    for ax, (candidate, rival) in zip(axes, [days.columns, days.columns[::-1]], strict=True):
        near = days[days[candidate].between(t / a, t)]
        extra, lost = near[near[rival] <= t], near[near[rival] > t]
        ax.plot(days.brook, days.stream, ".", ms=2, c="#999999")
        ax.plot(extra.brook, extra.stream, "o", ms=3, c=_EXTRA, label=f"extra alarms: {len(extra)}")
        ax.plot(lost.brook, lost.stream, "x", ms=4, c=_LOST, label=f"rung already: {len(lost)}")
        ax.plot([0, t, t], [t, t, 0], "k", lw=1)
        ax.plot(*[[t / a] * 2, [0, t]][:: 1 if candidate == "brook" else -1], "--", c=_EXTRA)
        ax.set(xlim=(0, 1.7 * t), ylim=(0, 1.7 * t), xlabel="brook")
        ax.set_xticks([t / a, t], ["t/a", "t"])
        ax.set_yticks([t / a, t], ["t/a", "t"])
        ax.set_title(f"the {candidate} inflated by {a}")
        ax.legend(loc="lower right", fontsize=8, frameon=True, handletextpad=0)
    axes[0].set_ylabel("stream")
    return fig


def valley(model: LSEM, panels: Sequence[str]) -> Figure:
    fig, (left, right) = figure(1, 2)
    draw_example(left, weights=True)
    if "delta" in panels:
        _draw_delta(model.delta(), right, "Δ at a = 1.3")
    elif "atoms" in panels:
        atoms, masses = angular_atoms(model, {4: 1, 2: 1})
        arc = np.linspace(0, np.pi / 2)
        right.plot(np.cos(arc), np.sin(arc), c="#999999", lw=1)
        right.scatter(*atoms.T, 400 * masses, zorder=3, clip_on=False)
        right.set(xlabel="west brook 4", ylabel="mill 2", title="atoms, by mass", aspect=1)
    else:
        table = pd.DataFrame(model.shares, model.labels, model.labels)
        draw_matrix(table.rename_axis(index="gauge", columns="shock"), right).set_title("shares")
    return fig


def estimation(model: LSEM) -> Figure:
    fig, (left, right) = figure(1, 2)
    _draw_delta(model.delta(), left, "exact Δ")
    _draw_delta(delta_matrix(model.sample(1000, rng=1), k=100), right, "n = 1000, k = 100")
    return fig


def _draw_delta(delta: pd.DataFrame, ax: Axes, title: str) -> None:
    draw_matrix(delta.rename_axis(index="rival i", columns="candidate j"), ax, 0.4).set_title(title)
