"""The scores of a benchmark on the real data sets."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .style import METHOD_COLOURS, METHOD_MARKERS


def draw_contest(scores: pd.DataFrame, ax: Axes, *, chance: float | None = 50) -> None:
    """Draw percentages with a row for each method, a ring for each data set, and their mean.

    A method takes its colour from the part of its name before any comma.
    """
    for row, (name, own) in enumerate(scores.iterrows()):
        method = str(name).partition(",")[0]
        colour, marker = METHOD_COLOURS.get(method, "#555555"), METHOD_MARKERS.get(method, "o")
        ax.axhline(row, c="#dddddd", lw=0.6, zorder=0)
        ax.plot(own, [row] * len(own), "o", ms=4.5, c=colour, mfc="none", clip_on=False)
        ax.plot(own.mean(), row, marker, ms=9, c=colour, clip_on=False)
        ax.annotate(
            f"{own.mean():.0f}", (own.mean(), row), (0, 6.5), textcoords="offset points",
            ha="center", fontsize="small",
        )  # fmt: skip
    if chance is not None:
        ax.axvline(chance, c=METHOD_COLOURS["Random order"], ls=":")
    ax.set_yticks(range(len(scores)), scores.index)
    ax.set(xlim=(-3, 103), ylim=(len(scores) - 0.5, -0.8))
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)


def draw_scores(scores: pd.DataFrame, ax: Axes, *, best: float, worst: float) -> None:
    """Draw percentages, one row a method and one column a data set, darker towards `worst`."""
    badness = (scores.to_numpy() - best) / (worst - best)
    ax.imshow(badness, cmap="Purples", vmin=0, vmax=1, aspect="auto")
    for (row, column), value in np.ndenumerate(scores.to_numpy()):
        text = "–" if np.isnan(value) else f"{value:.0f}"
        colour = "white" if badness[row, column] > 0.6 else "black"
        ax.text(column, row, text, ha="center", va="center", color=colour)
    ax.set_xticks(range(scores.shape[1]), scores.columns, rotation=50, ha="right")
    ax.set_yticks(range(len(scores)), scores.index)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
