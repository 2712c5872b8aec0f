"""The tasks of the labs: how inputs are drawn, what is right, and which slips are common."""

import itertools
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ...estimators import delta_matrix, estimate_delta, frechet_margins
from ...model import LSEM
from ...orders.scaling import scaling_order
from ...studies.scores import reversed_pairs, sid

Inputs = dict[str, Any]
Matrix = NDArray[Any]


class Task(NamedTuple):
    points: int
    parameters: str
    """The names of the inputs, in the order in which the student's function takes them."""
    right: Callable[..., Any]
    slips: Mapping[str, Callable[..., Any]] = {}
    """For each hint, the wrong function that calls for it."""
    is_fair: Callable[..., bool] = lambda *_: True
    """Tells whether the inputs leave only one right answer."""
    parts: str = ""
    """The earlier tasks on which this one builds."""


class Entries(dict[tuple[int, int, frozenset[int]], float]):
    """An invented Delta for every identified set, which is called like an estimator."""

    def __call__(self, i: int, j: int, known: list[int]) -> float:
        if (i, j, frozenset(known)) not in self:
            raise ValueError(f"entry({i}, {j}, {known}) needs two different gauges outside known.")
        return self[i, j, frozenset(known)]

    def __repr__(self) -> str:
        lines = [f"entry({i}, {j}, {sorted(team)}) = {own}" for (i, j, team), own in self.items()]
        return "\n".join(lines[:12] + ["..."] * (len(lines) > 12))


def draw_river(rng: Generator, d: int) -> LSEM:
    """Draw a connected model with short weights, whose numbering gives nothing away."""
    while not nx.is_weakly_connected((model := LSEM.random(d, 0.6, rng=rng)).graph):
        pass
    mixed = rng.permutation(d)
    return LSEM(model.edge_weights[mixed][:, mixed].round(2), model.innovation_weights.round(2))


def draw_inputs(rng: Generator, d: int) -> Inputs:
    """Draw all that any task takes. With three gauges, it is small enough to check by hand."""
    river, n = draw_river(rng, d), 10 if d == 3 else 200
    k, (i, j, *others) = int(rng.integers(n // 5, n // 2)), rng.permutation(d).tolist()
    X = river.sample(n, rng=rng).to_numpy()
    # Distinct invented estimates, which at times are all positive.
    estimates = iter((rng.permutation(400) - rng.choice([400, 350, -1])).tolist())
    delta = np.array([[np.nan if u == v else next(estimates) for v in range(d)] for u in range(d)])
    minima = delta[i, np.arange(d) != i]
    minima -= max(minima) * (rng.random() < 0.2)
    order = list(nx.topological_sort(river.graph))
    return {
        "C": river.edge_weights, "s": river.innovation_weights, "A": river.coefficients,
        "w": river.shares, "B": river.standardised()[[i, j]],
        "cov": river.coefficients @ river.coefficients.T,
        "i": i, "j": j, "known": others[: rng.integers(d - 1)], "d": d, "k": k,
        "order": order if rng.random() < 0.4 else rng.permutation(d).tolist(),
        "a": round(rng.uniform(1.1, 2), 1), "eps": max(round(rng.uniform(-0.5, 1.5), 3), 0),
        "factors": rng.permutation([0, *rng.uniform(0.5, 2, d - 1).round(1)]),
        "z": rng.integers(1, 10, d).astype(float), "level": float(rng.integers(20, 50)),
        "u": rng.uniform(0.01, 0.99, (2, d)).round(2), "x": X[:, i], "pair": X[:, [i, j]], "X": X,
        "days": X, "rival": river.shares[i], "candidate": river.shares[j],
        "table": delta / 1000, "minima": minima / 1000,
        "entry": Entries({key: next(estimates) / 1000 for key in _contests(d)}),
    }  # fmt: skip


def _contests(d: int) -> Iterator[tuple[int, int, frozenset[int]]]:
    for size in range(d - 1):
        for known in map(frozenset, itertools.combinations(range(d), size)):
            yield from ((i, j, known) for i, j in itertools.permutations(set(range(d)) - known, 2))


def _plain(C: Matrix) -> LSEM:
    return LSEM(C, np.ones(len(C)))


def _paths(C: Matrix, j: int, i: int) -> set[tuple[int, ...]]:
    return set(map(tuple, nx.all_simple_paths(_plain(C).graph, j, i)))


def _pumped(C: Matrix, s: Matrix, z: Matrix, j: int, level: float) -> Matrix:
    A = LSEM(C, s).coefficients
    return A @ z + (level - A[j] @ z) * A[:, j] / s[j]


def _dammed(C: Matrix, s: Matrix, z: Matrix, j: int, level: float) -> Matrix:
    is_pumped = np.arange(len(s)) == j
    return np.linalg.solve(np.eye(len(s)) - C * ~is_pumped, np.where(is_pumped, level, s * z))


def _hill(x: Matrix, k: int, threshold: int = 1) -> float:
    logs = np.log(np.sort(x)[::-1])
    return 1 / (logs[:k].mean() - logs[k - 1 + threshold])


def _angles(pair: Matrix, k: int, norm: float = 2) -> Matrix:
    largest = pair[np.argsort(-np.linalg.norm(pair, norm, axis=1))[:k]]
    return np.angle(largest @ [1, 1j], deg=True)


def _atoms(B: Matrix) -> Matrix:
    rays = ([1, 1j] @ B)[B.any(axis=0)]
    return np.array([np.angle(rays, deg=True), abs(rays) ** 2])


def _size(w: Matrix, factors: Matrix) -> float:
    return (factors[:, None] ** 2 * w).max(axis=0).sum()


def _loss(rival: Matrix, team: Matrix, a: float) -> Matrix:
    return (a**2 - 1) * team - np.maximum(rival, a**2 * team) + np.maximum(rival, team)


def _delta(w: Matrix, i: int, j: int, known: list[int], a: float) -> float:
    return -_loss(w[i], w[[j, *known]].max(axis=0), a).sum()


def _first_delta(w: Matrix, a: float) -> Matrix:
    return np.where(np.eye(len(w)), np.nan, -_loss(w[:, None], w[None, :], a).sum(axis=2))


def _conjecture(sides: Callable[[Matrix, int, int, int], tuple[float, float]]) -> Task:
    """Claim that one side is at most the other, whenever h is above u and u is above i."""

    def holds(w: Matrix) -> bool:
        triples = itertools.permutations(range(len(w)), 3)
        both = (sides(w, h, u, i) for h, u, i in triples if w[u, h] > 0 and w[i, u] > 0)
        return all(left <= right + 1e-9 for left, right in both)

    return Task(3, "w", holds)


def _margins(days: Matrix) -> Matrix:
    return frechet_margins(days).to_numpy()


def _scaling_hat(X: Matrix, factors: Matrix, k: int) -> float:
    squares = (X * factors) ** 2
    top = squares[np.argsort(-squares.sum(axis=1))[:k]]
    return factors @ factors * np.mean(top.max(axis=1) / top.sum(axis=1))


def _delta_hat(X: Matrix, i: int, j: int, known: list[int], k: int, a: float) -> float:
    return estimate_delta(X.T[[i, j, *known]] ** 2, k, a)


def _band(minima: Matrix, eps: float) -> list[int]:
    cutoff = max(minima) - eps * abs(max(minima))
    return [int(j) for j in np.argsort(-minima, kind="stable") if minima[j] >= cutoff]


def _algorithm_1(entry: Callable[..., float], d: int, eps: float) -> list[int]:
    known: list[int] = []
    while len(rest := [j for j in range(d) if j not in known]) > 1:
        minima = np.array([min(entry(i, j, known) for i in rest if i != j) for j in rest])
        known += [rest[place] for place in _band(minima, eps)]
    return known + rest


def _discover(days: Matrix, k: int, a: float, eps: float) -> list[Hashable]:
    return scaling_order(days, k=k, a=a, eps=eps).order


def _has_no_ties(days: Matrix, k: int, a: float, eps: float) -> bool:
    """Ranks can give two days the same radius, and two columns the same minimum."""
    squares = _margins(days).T ** 2
    radii = np.sort([x + y for x, y in itertools.combinations(squares, 2)])
    order = _discover(days, k, a, eps)
    minima = (delta_matrix(days, order[:done], k=k, a=a).min() for done in range(len(order) - 1))
    gaps = [radii[:, -k] - radii[:, -k - 1], *(np.diff(np.sort(own)) for own in minima)]
    return bool(np.concatenate(gaps).min() > 1e-9)


def _recipe(cov: Matrix, order: list[int]) -> Matrix:
    """A Cholesky factor holds just these regressions, each times the spread of a residual."""
    factor, places = np.linalg.cholesky(cov[np.ix_(order, order)]), np.argsort(order)
    return (factor / np.diag(factor))[np.ix_(places, places)]


def _sid(C: Matrix, order: list[int]) -> float:
    return sid(_plain(C).graph, order)


TASKS = {
    "paths": Task(3, "C j i", _paths, {
        "Your paths run against the arrows. C[i, j] belongs to the edge from j to i.":
            lambda C, j, i: _paths(C.T, j, i),
    }),
    "path_sum": Task(2, "C s j i", lambda C, s, j, i: LSEM(C, s).coefficients[i, j], {
        "A path's weight has one factor more than the path has edges.":
            lambda C, s, j, i: _plain(C).coefficients[i, j],
    }),
    "shares": Task(2, "C s", lambda C, s: LSEM(C, s).shares, {
        "The innovation weights are left out, or cancel because S is on the wrong side of the "
        "inverse. They scale the columns of A.": lambda C, s: _plain(C).shares,
        "These are the shares for the tail index 1.": lambda C, s: LSEM(C, s).shares_for(1),
        "You divide each column by a sum, and not each row. Look up `keepdims`.":
            lambda C, s: (squares := LSEM(C, s).coefficients ** 2) / squares.sum(axis=1),
    }),
    "pumped": Task(3, "C s z j level", _pumped, {
        "Only the pumped gauge has changed. Its water goes on downstream.": lambda C, s, z, j, x:
            np.where(np.arange(len(s)) == j, x, LSEM(C, s).coefficients @ z),
        "You have cut the edges out of the pumped gauge, and not those into it.": _dammed,
    }),
    "frechet": Task(1, "u", lambda u: (-np.log(u)) ** -0.5, {
        "This is the Fréchet distribution with the tail index 1.": lambda u: -1 / np.log(u),
    }),
    "hill": Task(3, "x k", _hill, {
        "Your threshold is one of the k largest values.": lambda x, k: _hill(x, k, 0),
        "This estimates the reciprocal of the tail index.": lambda x, k: 1 / _hill(x, k),
    }),
    "angles": Task(3, "pair k", _angles, {
        "These are radians.": lambda pair, k: np.radians(_angles(pair, k)),
        "You measure from the wrong axis.": lambda pair, k: 90 - _angles(pair, k),
        "The right days, but the largest must come first.": lambda pair, k: _angles(pair, k)[::-1],
        "The radius is not the sum of the readings.": lambda pair, k: _angles(pair, k, 1),
    }),
    "atoms": Task(3, "B", _atoms, {
        "The angles are right. How does a mass depend on the length of its column?":
            lambda B: _atoms(B) ** [[1], [0.5]],
    }),
    "squared_scaling": Task(2, "w factors", _size, {
        "A factor on a reading is not that same factor on a share.": lambda w, f: _size(w, f**0.5),
    }),
    "loss": Task(2, "rival candidate a", _loss, {
        "Inflation multiplies a share by more than a.": lambda w, m, a: _loss(w, m, a**0.5),
    }),
    "first_delta": Task(3, "w a", _first_delta),
    "own_share_falls": _conjecture(lambda w, h, u, i: (w[i, i], w[u, u])),
    "share_falls": _conjecture(lambda w, h, u, i: (w[i, h], w[u, h])),
    "nearer_objects_more": _conjecture(
        lambda w, h, u, i: (_delta(w, u, i, [], 1.3), _delta(w, h, i, [], 1.3))
    ),
    "team_delta": Task(2, "w i j known a", _delta, {
        "The identified gauges have not joined the team.":
            lambda w, i, j, known, a: _delta(w, i, j, [], a),
        "The team's share is the largest of its members', and not their sum.":
            lambda w, i, j, known, a: -_loss(w[i], w[[j, *known]].sum(axis=0), a).sum(),
        "Inflation multiplies a share by more than a.":
            lambda w, i, j, known, a: _delta(w, i, j, known, a**0.5),
        "You have exchanged the rival and the candidate.":
            lambda w, i, j, known, a: _delta(w, j, i, known, a),
    }),
    "margins": Task(2, "days", _margins, {
        "These are the squares.": lambda days: _margins(days) ** 2,
        "You have the day of each rank, and need the rank of each day.":
            lambda days: _margins(days.argsort(axis=0)),
        "The lowest reading has the rank 1, and not the highest.": lambda days: _margins(-days),
        "Your ranks begin at 0.":
            lambda days: (-np.log(days.argsort(0).argsort(0) / (len(days) + 1))) ** -0.5,
        "Divide by n + 1, or the largest reading becomes infinite.":
            lambda days: (-np.log((days.argsort(0).argsort(0) + 1) / len(days))) ** -0.5,
    }),
    "scaling_hat": Task(3, "X factors k", _scaling_hat, {
        "The total mass is missing.": lambda X, f, k: _scaling_hat(X, f, k) / (f @ f),
        "The total mass is not the sum of the factors.":
            lambda X, f, k: _scaling_hat(X, f, k) * f.sum() / (f @ f),
        "You choose the days before you apply the factors.":
            lambda X, f, k: _scaling_hat(X[np.argsort(-(X**2).sum(axis=1))[:k]], f, k),
    }),
    "delta_hat": Task(3, "X i j known k a", _delta_hat, {
        "You have exchanged the rival and the candidate.":
            lambda X, i, j, known, k, a: _delta_hat(X, j, i, known, k, a),
    }, parts="scaling_hat"),
    "column_minima": Task(2, "table", lambda table: np.nanmin(table, axis=0), {
        "These are the minima of the rows.": lambda table: np.nanmin(table, axis=1),
        "You have taken the diagonal for 0.": lambda table: np.nan_to_num(table).min(axis=0),
    }),
    "band": Task(3, "minima eps", _band, {
        "The right places, but the larger minima must come first.":
            lambda minima, eps: sorted(_band(minima, eps)),
        "A minimum that lies just on the cutoff belongs to the band.":
            lambda minima, eps: _band(minima, eps) if eps * max(minima) else [],
    }),
    "algorithm_1": Task(3, "entry d eps", _algorithm_1, {
        "You never tell `entry` which gauges are identified.":
            lambda entry, d, eps: _algorithm_1(lambda i, j, _: entry(i, j, []), d, eps),
        "You have exchanged the rival and the candidate.":
            lambda entry, d, eps: _algorithm_1(lambda i, j, known: entry(j, i, known), d, eps),
        "You take only the best gauge at each step.": lambda entry, d, _: _algorithm_1(entry, d, 0),
    }, parts="column_minima band"),
    "is_causal": Task(2, "C order", lambda C, order: _sid(C, order) == 0),
    "reversed_pairs": Task(2, "C order", lambda C, order: reversed_pairs(_plain(C).graph, order), {
        "You count only the pairs that an edge joins.":
            lambda C, order: np.mean([order.index(j) > order.index(i) for i, j in np.argwhere(C)]),
    }),
    "recipe": Task(3, "cov order", _recipe, {
        "Only the diagonal is wrong.": lambda cov, order: _recipe(cov, order) - np.eye(len(cov)),
    }),
    "sid": Task(2, "C order", _sid, {
        "This is the count, and not yet the fraction.":
            lambda C, order: _sid(C, order) * len(C) * (len(C) - 1),
    }),
    "discover": Task(3, "days k a eps", _discover, is_fair=_has_no_ties,
        parts="margins scaling_hat delta_hat column_minima band algorithm_1"),
}  # fmt: skip
