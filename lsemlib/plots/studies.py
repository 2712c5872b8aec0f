"""The results of a simulation study, for any methods and settings."""

import itertools
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .basic import draw_boxes
from .contestants import by_size, contestants, describe
from .style import colours_for, figure


def draw_differences(differences: pd.DataFrame, label: str, method: str) -> Figure:
    """Draw ``mean`` and ``half_width``, indexed by n and other settings: one panel for each n."""
    panels, colour = differences.groupby("n"), colours_for([method])[method]
    fig, axes = figure(1, len(panels), height=4.2, sharex=True, sharey=True, squeeze=False)
    for ax, (n, rows) in zip(axes.flat, panels, strict=True):
        settings = rows.index.to_frame().drop(columns="n").to_dict("records")
        names = [describe(setting) for setting in settings]
        ax.errorbar(rows["mean"], names, xerr=rows.half_width, fmt="o", ms=4, color=colour)
        ax.axvline(0, color="grey", lw=1)
        ax.set(title=f"n = {n}", xlabel=label)
        ax.locator_params(axis="x", nbins=4)
    axes[0, 0].invert_yaxis()
    return fig


def draw_setting_boxes(study: pd.DataFrame) -> Figure:
    """Draw the SID of every method of a simulation study, by k, with one panel a setting."""
    names = [name for name in study.loc[:, :"replicate"].columns[:-1] if name != "n"]
    names += ["n"] * ("n" in study and (study.n.nunique() > 1 or not names))
    study = contestants(study)
    looks, ks = _looks(study), by_size(study.tick)
    study["tick"] = study.tick.where(study.tick != "", study.label)
    ticks = list(dict.fromkeys([*ks, *study.tick]))
    beside = {tick: list(own) for tick, own in study.groupby("tick").label.unique().items()}
    width = 0.8 / max(2, *map(len, beside.values()))
    fig, panels = _panels(study, names, row_height=1.75, sharex=True)
    for ax, rows in panels:
        for (label, tick), sids in rows.groupby(["label", "tick"], sort=False).sid:
            shift = beside[tick].index(label) - (len(beside[tick]) - 1) / 2
            place = ticks.index(tick) + shift * width
            draw_boxes(ax, [sids], [place], label, 0.8 * width, **looks[label])
        ax.set_xticks(range(len(ticks)), ticks, size=9, rotation=90 * (len(ticks) > 3))
    _finish(fig, "number of exceedances k, or method" if ks else "method", "SID")
    return fig


def draw_paired(pairs: pd.DataFrame) -> Figure:
    """Plot each column of SIDs against "EASE", or else the last one; a panel for each (d, p)."""
    rival = "EASE" if "EASE" in pairs else pairs.columns[-1]
    colours = colours_for(pairs.columns.drop(rival))
    names = [name for name in pairs.index.names if name not in ("alpha", "replicate")]
    fig, panels = _panels(pairs, names, row_height=2.1)
    for ax, rows in panels:
        tails = rows.groupby("alpha") if "alpha" in rows.index.names else [(None, rows)]
        markers = itertools.cycle("o^sDvP")
        for (method, colour), (alpha, own) in itertools.product(colours.items(), tails):
            label = f"{method}, α = {alpha}" if alpha else method
            marker = next(markers)
            face = (colour, 0.6) if marker in "osv" else "none"
            edge = "black" if face == "none" and len(colours) == 1 else colour
            look: dict[str, Any] = {"c": edge, "mfc": face, "ms": 3.5, "mew": 0.7}
            ax.plot(own[rival], own[method], marker, label=label, **look)
        top = 1.05 * rows.max().max() + 0.001
        ax.axline((0, 0), slope=1, color="grey", lw=1)
        ax.set(xlim=(-0.02 * top, top), ylim=(-0.02 * top, top))
    _finish(fig, f"SID of {rival}", f"SID of {' and of '.join(colours)}")
    return fig


def _looks(study: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """Give each label its method's colour. Its last variant is filled, and the others differ."""
    looks = {}
    for method, colour in colours_for(study.method).items():
        *others, last = study.label[study.method == method].unique()
        for label, hatch in zip(others, itertools.cycle(["", "/////", "....", "xxxx"])):
            looks[label] = {"colour": colour, "facecolor": "white", "hatch": hatch}
        looks[last] = {"colour": colour}
    return looks


def _panels(
    table: pd.DataFrame, names: list[str], row_height: float, **options: Any
) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """Open a titled panel for each setting, in rows of three along which d grows."""
    keys = sorted(names, key=lambda name: name == "d")
    groups = list(table.groupby(keys, dropna=False))
    columns = 2 if len(groups) == 4 else min(len(groups), 3)
    rows = -(-len(groups) // columns)
    fig, axes = figure(rows, columns, height=0.9 + row_height * rows, squeeze=False, **options)
    for ax, (values, _) in zip(axes.flat, groups, strict=False):
        setting = dict(zip(keys, values, strict=True))
        ax.set_title(describe({name: setting[name] for name in names}), size=9.5)
        ax.tick_params(labelsize=9)
        ax.locator_params(nbins=4)
    for ax in axes.flat[len(groups) :]:
        ax.set_axis_off()
    return fig, [(ax, own) for ax, (_, own) in zip(axes.flat, groups, strict=False)]


def _finish(fig: Figure, across: str, up: str) -> None:
    keys: dict[str, Any] = {}
    for ax in fig.axes:
        handles, labels = ax.get_legend_handles_labels()
        keys.update(zip(labels, handles, strict=True))
    fig.legend(keys.values(), keys, loc="outside upper center", ncols=2 if len(keys) == 4 else 3)
    fig.supxlabel(across, size=11)
    fig.supylabel(up, size=11)
