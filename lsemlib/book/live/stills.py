"""The figures that stand in for the live ones, in print and where scripts do not run."""

import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...angular import angular_atoms
from ...estimators import delta_matrix
from ...model import LSEM
from ...orders.consensus import ancestor_evidence
from ...plots import METHOD_COLOURS, draw_matrix, figure
from ..examples.valley import brook_model, draw_example

TWO_GAUGES: dict[str, Any] = {"days": 3000, "steps": 8, "own": 0.5, "hours": 3, "recession": 0.6}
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
        ax.set_title(f"the {candidate} reads {a - 1:.0%} too high")
        ax.legend(loc="lower right", fontsize=9, frameon=True, framealpha=1, handletextpad=0)
    axes[0].set_ylabel("stream")
    return fig


def losses(contests: list[dict[str, Any]], role: str, a: float = 1.3) -> Figure:
    fig, axes = figure(1, 2, height=3.3)
    for ax, contest in zip(axes, contests, strict=False):
        rival, held, shocks = np.array(contest["rival"]), np.array(contest["team"]), np.arange(1, 5)
        added = (a**2 - 1) * held
        lost = (rival - held).clip(0, added)
        ax.bar(shocks - 0.2, rival, 0.4, color="#999999", label="the rival")
        ax.bar(shocks + 0.2, held, 0.4, color="#4c8fd6", label=f"the {role}")
        hatched: dict[str, Any] = {"fill": False, "hatch": "/////", "ec": _LOST, "lw": 0}
        ax.bar(shocks + 0.2, lost, 0.4, held, label="added, but lost", **hatched)
        gained: dict[str, Any] = {"fc": (_EXTRA, 0.25), "ec": _EXTRA, "lw": 0.8}
        ax.bar(shocks + 0.2, added - lost, 0.4, held + lost, label="added and gained", **gained)
        ax.hlines(rival, shocks - 0.4, shocks + 0.45, "k", ":", lw=1)
        ax.set_xticks(
            shocks, [f"{h}\n{own:.3f}" if own else f"{h}\n0" for h, own in enumerate(lost, 1)]
        )
        ax.set(title=contest["name"], xlabel="shock, and the loss on it")
    axes[0].set_ylabel("share")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return fig


def valley(model: LSEM, panels: Sequence[str]) -> Figure:
    widths = [2, 1, 1] if "atoms" in panels and "delta" not in panels else [1, 1]
    fig, (left, *right) = figure(1, len(widths), width_ratios=widths)
    placed = [3, 4] if "order" in panels else []
    draw_example(left, placed, weights=True)
    if "delta" in panels:
        _draw_delta(model.delta(placed), right[0], "Δ, with 3 and 4 placed" if placed else "Δ")
    elif "atoms" in panels:
        for ax, pair in zip(right, [(4, 2), (2, 1)], strict=True):
            _draw_atoms(model, pair, ax)
    else:
        table = pd.DataFrame(model.shares, model.labels, model.labels)
        draw_matrix(table.rename_axis(index="gauge", columns="shock"), right[0]).set_title("shares")
    return fig


def estimation(model: LSEM, steps: bool, eps: float = 0.4) -> Figure:
    exact, estimated = model.delta(), first_estimate(model)
    fig = plt.figure(figsize=(6.8, 4.8 if steps else 3.2), layout="constrained")
    axes = fig.subplot_mosaic("LR;LR;LR;MM" if steps else "LR")
    _draw_delta(exact, axes["L"], "exact Δ")
    _draw_delta(estimated, axes["R"], "estimated, n = 1000, k = 100")
    if steps:
        ax, minima = axes["M"], estimated.min()
        ax.plot(exact.min(), range(model.d), "ko", mfc="none", ms=8, label="exact")
        ax.plot(minima, range(model.d), "ko", ms=5, label="estimated")
        cutoff = minima.max() - eps * abs(minima.max())
        ax.axvspan(cutoff, minima.max(), color=_EXTRA, alpha=0.35, label=f"band, ε = {eps}")
        ax.set(xlabel="column minimum", ylabel="candidate j", ylim=(model.d - 0.4, -0.6))
        ax.set_yticks(range(model.d), minima.index)
        fig.legend(loc="outside lower center", ncols=3)
    return fig


def two_gauges(hours: float = 18) -> Figure:
    recession, delay = TWO_GAUGES["recession"], hours / 24
    fig, (left, right) = figure(1, 2, height=2.7)
    for start, name, look in [(0, "brook", "C0-"), (delay, "stream", "C1--")]:
        days = np.linspace(start, 4)
        left.plot([-0.6, start, *days], [0, 0, *recession ** (days - start)], look, label=name)
    left.plot(0, 0, "C1o", mfc="none")
    left.plot(delay, recession**delay, "C0o")
    left.set(xlabel="days since the storm", ylabel="flow", yticks=[])
    left.set_title(f"a delay of {hours} hours")
    delays = range(0, 25, 24 // TWO_GAUGES["steps"])
    vote, lead = np.transpose([two_votes(own, recession) for own in delays])
    right.plot(delays, vote, "D-", c=METHOD_COLOURS["Consensus"], ms=4, label="the floor's vote")
    right.plot(delays, lead, "h--", c=METHOD_COLOURS["Lead"], ms=5, label="the lead")
    right.axhline(0, c="grey", lw=0.8)
    right.set(xlabel="delay in hours", ylabel="in favour of the brook", xticks=delays[::2])
    right.set_ylim(top=0.8)
    right.set_title(f"recession ρ = {recession}")
    left.legend()
    right.legend(loc="upper left")
    return fig


def two_votes(hours: int, recession: float) -> tuple[float, float]:
    """Return the evidence and the lagged difference, on the record that two-gauges.js draws."""
    steps, days = TWO_GAUGES["steps"], TWO_GAUGES["days"]
    rain = first_sample(LSEM(np.zeros((2, 2)), [1, 1]), steps * (days + 1))
    rain.loc[0] *= (share := 1 - recession ** (1 / steps))  # pandas takes the first row unweighted
    water = rain.ewm(alpha=share, adjust=False).mean()
    water[1] = water[0].shift(hours * steps // 24) + TWO_GAUGES["own"] * water[1]
    record = water[steps::steps]
    z = -np.log(1 - record.rank() / (days + 1))
    with warnings.catch_warnings(action="ignore"):  # of persistence, which is the point
        vote = ancestor_evidence(record).loc[0, 1]
    return vote, z[0].corr(z[1].shift(-1)) - z[1].corr(z[0].shift(-1))


def first_estimate(model: LSEM) -> pd.DataFrame:
    """Return the estimated Delta with which the live figure starts."""
    return delta_matrix(first_sample(model), k=100)


def first_sample(model: LSEM, n: int = 1000) -> pd.DataFrame:
    """Draw the days with which the live figure starts, as ``drawSample`` of estimates.js does."""
    counter = np.arange(1, n * model.d + 1, dtype=np.uint32) * np.uint32(0x9E3779B9)
    u = (_scrambled(_scrambled(np.ones(1, np.uint32)) + counter).reshape(n, -1) + 0.5) / 2**32
    shocks = u * np.sqrt(2 / (1 - u**2))
    return pd.DataFrame(shocks @ model.coefficients.astype(float).T, columns=model.labels)


def _scrambled(bits: np.ndarray) -> np.ndarray:
    bits = (bits ^ (bits >> 16)) * np.uint32(0x85EBCA6B)
    bits = (bits ^ (bits >> 13)) * np.uint32(0xC2B2AE35)
    return bits ^ (bits >> 16)


def _draw_atoms(model: LSEM, pair: tuple[int, int], ax: Axes) -> None:
    atoms, masses = angular_atoms(model, dict.fromkeys(pair, 1))
    merged = pd.Series(masses).groupby(np.arctan2(*atoms.T[::-1]).round(9)).sum()
    arc = np.linspace(0, np.pi / 2)
    ax.plot(np.cos(arc), np.sin(arc), c="#999999", lw=1)
    ax.scatter(np.cos(merged.index), np.sin(merged.index), 130 * merged, zorder=3, clip_on=False)
    ax.set(xlabel=f"gauge {pair[0]}", ylabel=f"gauge {pair[1]}", xticks=[0, 1], yticks=[0, 1])
    ax.set_aspect(1)


def _draw_delta(delta: pd.DataFrame, ax: Axes, title: str) -> None:
    draw_matrix(delta.rename_axis(index="rival i", columns="candidate j"), ax, 0.4).set_title(title)
