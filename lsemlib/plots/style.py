"""One look for every figure, with colours from Okabe and Ito and from Paul Tol."""

import itertools
from collections.abc import Iterable
from typing import Any

import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.figure import Figure

METHOD_COLOURS = {
    "Algorithm 1": "#0072B2",
    "EASE": "#E69F00",
    "Consensus": "#009E73",
    "Klüppelberg-Krali": "#CC79A7",
    "DirectLiNGAM": "#D55E00",
    "ICA-LiNGAM": "#56B4E9",
    "Random order": "#888888",
    "Mean flow": "#000000",
    "Lead": "#332288",
}
METHOD_MARKERS = dict(zip(METHOD_COLOURS, "osD^vPX*h", strict=True))
PALETTE = ["#332288", "#CC6677", "#44AA99", "#999933", "#882255", "#777777"]
_FOR_OTHER_METHODS = ["#882255", "#999933", "#44AA99", "#CC6677"]

ON_PALE, ON_DEEP = "#101020", "#fffff8"
"""For text on a colour map. They are no greys, which dark mode would turn round."""

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "figure.dpi": 130,
    "figure.facecolor": "white",
    "figure.figsize": (6.8, 3.2),
    "font.size": 10.5,
    "legend.fontsize": 9.5,
    "legend.frameon": False,
}


def colours_for(methods: Iterable[str]) -> dict[str, str]:
    """Give the book's methods their colours, and any others colours that none of those has."""
    spare = itertools.cycle(_FOR_OTHER_METHODS)
    return {name: METHOD_COLOURS.get(name) or next(spare) for name in dict.fromkeys(methods)}


def figure(
    rows: int = 1, columns: int = 1, height: float = 3.2, **options: Any
) -> tuple[Figure, Any]:
    """Open a figure as wide as the book's text, and return it with its axes."""
    return plt.subplots(rows, columns, figsize=(6.8, height), layout="constrained", **options)
