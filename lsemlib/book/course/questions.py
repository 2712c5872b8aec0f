"""The further numbers that each meeting's sheet draws, and the answers that follow from them."""

import itertools
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np
from numpy.random import Generator

from .small_river import NODES, SQUARED_FACTOR, SmallRiver

Numbers = dict[str, Any]
_DIRECTIONS = [(1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (0, 1)]


def paths_and_shares(river: SmallRiver, rng: Generator) -> Numbers:
    shocks = dict(zip(NODES, rng.choice(range(1, 10), 4, replace=False).tolist(), strict=True))
    readings = {i: sum(river.A[i][h] * shocks[h] for h in NODES) for i in NODES}
    effect = river.graph.edges[river.middle, river.bottom]["weight"]  # the only path between them
    return {"shocks": shocks, "readings": readings, "effect": effect}


def tails_and_atoms(river: SmallRiver, rng: Generator) -> Numbers:
    upper, lower = river.w[river.middle], river.w[river.bottom]
    atoms: dict[Fraction, list[int]] = {}
    for h in NODES:
        if upper[h] + lower[h]:
            atoms.setdefault(upper[h] / (upper[h] + lower[h]), []).append(h)
    mass = {square: sum(upper[h] + lower[h] for h in shocks) for square, shocks in atoms.items()}
    powers, threshold = sorted(rng.integers(1, 4, 4).tolist())[::-1], 64 * int(rng.integers(2, 10))
    largest = [threshold * Fraction(5, 4) ** power for power in powers]
    return {
        "level": int(rng.choice([100, 200, 500])),
        "atoms": atoms,
        "mass": mass,
        "largest": [*largest, threshold],
        "powers": powers,
        "mean_power": Fraction(sum(powers), 4),
        "hill": 4 / (sum(powers) * np.log(1.25)),
    }


def gains_and_losses(river: SmallRiver, rng: Generator) -> Numbers:
    def larger(rival: int, candidate: int, square: int) -> list[Fraction]:
        return [max(river.w[rival][h], square * river.w[candidate][h]) for h in NODES]

    top, middle = river.top, river.middle
    return {
        "plain": larger(top, middle, 1),
        "inflated": {
            top: larger(middle, top, SQUARED_FACTOR),
            middle: larger(top, middle, SQUARED_FACTOR),
        },
    }


def teams_and_estimates(river: SmallRiver, rng: Generator) -> Numbers:
    while True:
        directions = rng.permutation(_DIRECTIONS) * rng.integers(1, 7, (6, 1))
        days = dict(enumerate(map(tuple, directions.tolist()), 1))
        radius = {day: x**2 + y**2 for day, (x, y) in days.items()}
        if len(set(radius.values())) == len(days):
            break
    top_days = sorted(days, key=radius.__getitem__, reverse=True)[:3]
    terms = [Fraction(max(days[day]) ** 2, radius[day]) for day in top_days]
    estimate = Fraction(2, 3) * sum(terms)
    return {
        "days": days,
        "radius": radius,
        "chosen": top_days,
        "terms": terms,
        "estimate": estimate,
    }


def noise_and_bands(river: SmallRiver, rng: Generator) -> Numbers:
    """Blur Delta, in hundredths, so that a tolerance of 0.4 just holds and no minima are equal."""
    while True:
        blurred = {
            (i, j): min(round(100 * river.delta(i, j)) + int(rng.integers(-6, 3)), -1)
            for i, j in itertools.permutations(NODES, 2)
        }
        minima = {j: min(blurred[i, j] for i in NODES if i != j) for j in NODES}
        best, cutoff = max(minima.values()), Fraction(7, 5) * max(minima.values())
        taken = sorted((j for j in NODES if minima[j] >= cutoff), key=lambda j: -minima[j])
        if len({*minima.values(), cutoff}) == 5 and best < -1 and set(taken) <= set(river.sources):
            break
    intruder = max((j for j in NODES if j not in river.sources), key=minima.__getitem__)
    return {
        "blurred": blurred,
        "minima": minima,
        "best": best,
        "taken": taken,
        "intruder": intruder,
        "overtaken": [i for i in river.ancestors[intruder] if minima[i] < minima[intruder]],
        "too_wide": Fraction(minima[intruder] - best, best),
        "k": int(rng.choice([25, 40, 50])),
        "finer": int(rng.integers(2, 5)),
    }


def ease_and_sid(river: SmallRiver, rng: Generator) -> Numbers:
    """Swap a parent and its child in a causal order, early enough to endanger a later gauge."""
    graph = river.graph
    slips = [(o, n) for o in river.orders for n in range(2) if graph.has_edge(o[n], o[n + 1])]
    order, place = slips[rng.integers(len(slips))]
    parent, child, *later = order[place:]
    bypassed = nx.descendants(nx.restricted_view(graph, [child], []), parent)
    faults = {(child, parent), (parent, child)}
    faults |= {(child, j) for j in later if j in bypassed}
    faults |= {(parent, j) for j in later if child in river.ancestors[j]}
    return {
        "order": [*order[:place], child, parent, *later],
        "parent": parent,
        "child": child,
        "later": later,
        "faults": faults,
        "sid": Fraction(len(faults), 12),
    }


MEETINGS = (
    paths_and_shares, tails_and_atoms, gains_and_losses, teams_and_estimates, noise_and_bands,
    ease_and_sid,
)  # fmt: skip
