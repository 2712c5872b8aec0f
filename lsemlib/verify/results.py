"""Each result of the paper as a list of cases.

The two sides of a case come by different routes. One starts from the sum over paths, the other
from the model's own recursion; and which relation must hold is read off the graph alone.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from ..model import LSEM, arithmetic_of, shares_of, tail_sizes
from .extremes import extreme
from .report import Case
from .watch import Undecided

EXHAUSTIVE_UP_TO = 8


def path_sums(model: LSEM) -> np.ndarray:
    """Compute A by listing every path, or for a large model by adding paths length by length."""
    edges, term = model.edge_weights, _own_shocks(model)
    total = term.copy()
    if model.d > EXHAUSTIVE_UP_TO:
        while (term := edges @ term).any():
            total = total + term
        return total

    def extend(start: int, end: int, weight: Any) -> None:
        for child in np.flatnonzero(edges[:, end]).tolist():
            total[child, start] += weight * edges[child, end]
            extend(start, child, weight * edges[child, end])

    for node, weight in enumerate(model.innovation_weights):
        extend(node, node, weight)
    return total


def heaviest_paths(model: LSEM) -> np.ndarray:
    """Compute the max-linear A, length by length. A negative edge passes nothing on."""
    total = term = _own_shocks(model)
    maximum = arithmetic_of(model).maximum
    while (term := maximum.reduce(model.edge_weights[:, :, None] * term, axis=1)).any():
        total = maximum(total, term)
    return total


def _own_shocks(model: LSEM) -> np.ndarray:
    return np.eye(model.d, dtype=int) * model.innovation_weights


class Gain(NamedTuple):
    """What a team gains from the factor `a` beside a rival and alone, in multiples of 1 / unit."""

    rival: int
    a: Any
    beside: Any
    alone: Any
    unit: int = 1


@dataclass
class Setting:
    """A model, and the assumptions under which to check it. Nodes are positions."""

    model: LSEM
    factors: Sequence[Any]
    hidden: Sequence[int] = ()
    standardise: bool = True
    any_identified: bool = False
    alpha: int = 2
    max_linear: bool = False

    @cached_property
    def graph(self) -> nx.DiGraph:
        return nx.DiGraph((self.model.edge_weights != 0).T)

    @cached_property
    def ancestors(self) -> dict[int, set[int]]:
        """The observed ancestors of each observed node."""
        observed = set(self.graph) - set(self.hidden)
        return {node: nx.ancestors(self.graph, node) & observed for node in sorted(observed)}

    @cached_property
    def paths(self) -> np.ndarray:
        return heaviest_paths(self.model) if self.max_linear else path_sums(self.model)

    @property
    def coefficients(self) -> np.ndarray:
        return self.model.max_linear_coefficients if self.max_linear else self.model.coefficients

    @cached_property
    def path_shares(self) -> np.ndarray:
        return (shares_of if self.standardise else tail_sizes)(self.paths, self.alpha)

    @cached_property
    def own_shares(self) -> np.ndarray:
        if self.standardise:
            return self.model.shares_for(self.alpha, max_linear=self.max_linear)
        return tail_sizes(self.coefficients, self.alpha)

    @cached_property
    def whole_shares(self) -> tuple[list[list[Any]], list[list[Any]], int]:
        """The shares by both routes, as whole multiples of 1 / unit if they are exact."""
        both = np.array([self.path_shares, self.own_shares])
        if not self.model.exact or arithmetic_of(self.model) is not np:
            return both[0].tolist(), both[1].tolist(), 1
        unit = math.lcm(*(share.denominator for share in both.flat))
        left, right = ([[int(share * unit) for share in row] for row in side] for side in both)
        return left, right, unit

    def subsets(self) -> Iterable[tuple[int, ...]]:
        """All sets of nodes, or for a large model the beginnings of one causal order."""
        nodes = [node for node in nx.topological_sort(self.graph) if node in self.ancestors]
        sizes = range(1, len(nodes) + 1)
        if len(nodes) > EXHAUSTIVE_UP_TO:
            return [tuple(nodes[:size]) for size in sizes]
        return [chosen for size in sizes for chosen in itertools.combinations(nodes, size)]

    def admissible_sets(self) -> Iterator[tuple[int, ...]]:
        for chosen in self.subsets():
            if self.any_identified or all(self.ancestors[node] <= set(chosen) for node in chosen):
                yield chosen

    def at_home_and_in_all(self, chosen: tuple[int, ...]) -> tuple[Any, Any]:
        """Sum the shares that some nodes have of their own shocks, and their largest of all."""
        at_home = self.path_shares.diagonal()[list(chosen)].sum()
        nodes = [self.model.labels[node] for node in chosen]
        in_all = self.model.squared_scaling(nodes, alpha=self.alpha, max_linear=self.max_linear)
        return at_home, in_all

    def gains(self, team: tuple[int, ...], rivals: Sequence[int]) -> Iterator[Gain]:
        """Work out both sides of (4.5), for each factor and rival."""
        left, right, unit = self.whole_shares
        most: Any = max if arithmetic_of(self.model) is np else partial(extreme, max)
        held = [most(column) for column in zip(*(left[r] for r in team), strict=True)]
        own = sum(most(column) for column in zip(*(right[r] for r in team), strict=True))
        for a in self.factors:
            power = a**self.alpha
            top, bottom = Fraction(power).as_integer_ratio() if self.model.exact else (power, 1)
            for i in rivals:
                pairs = zip(left[i], held, strict=True)
                gain = sum(most(bottom * x, top * m) - bottom * most(x, m) for x, m in pairs)
                yield Gain(i, a, gain, (top - bottom) * own, unit * bottom)


class EveryFactor(Setting):
    """Symbols, and an argument shock by shock that needs only signs, and so holds for every a."""

    @cached_property
    def ahead(self) -> Callable[[int, int, int], frozenset[int]]:
        """The signs that the lead of node i over node j on shock h may have."""
        shares = self.own_shares
        return cache(lambda i, j, h: (shares[i, h] - shares[j, h]).signs)

    def gains(self, team: tuple[int, ...], rivals: Sequence[int]) -> Iterator[Gain]:
        """By Lemma D, a shock costs a team that feels it and whose every member is behind."""
        felt = [h for h in self.graph if self.own_shares[list(team), h].any()]
        for i in rivals:
            leads = [[self.ahead(i, member, h) for member in team] for h in felt]
            if any(all(1 in signs for signs in shock) for shock in leads):
                yield Gain(i, "any", -1, 0)  # it may lose
            if not any(all(signs == {1} for signs in shock) for shock in leads):
                yield Gain(i, "any", 0, 0)  # it may lose nothing

    def at_home_and_in_all(self, chosen: tuple[int, ...]) -> tuple[Any, Any]:
        """Give 0, and the number of shocks on which the largest share exceeds that at home."""
        if any(1 in self.ahead(i, h, h) for i in chosen for h in chosen):
            raise Undecided("Lemma 1 has no certificate.")
        return 0, sum(self.own_shares[list(chosen), h].any() for h in self.graph if h not in chosen)


def proposition_1(setting: Setting) -> Iterator[Case]:
    for i, ancestors in setting.ancestors.items():
        for u in ancestors:
            bypassing = nx.ancestors(nx.restricted_view(setting.graph, [u], []), i)
            for j in setting.ancestors[u]:
                yield _path_case(setting, i, j, u, "<" if j in bypassing else "=")


def corollary_1(setting: Setting) -> Iterator[Case]:
    for i, j, u in itertools.product(setting.ancestors, repeat=3):
        yield _path_case(setting, i, j, u, "<=")


def lemma_1(setting: Setting) -> Iterator[Case]:
    left, right, unit = setting.whole_shares
    for i, j in itertools.permutations(setting.ancestors, 2):
        yield Case({"i": i, "j": j}, left[i][j], "<", right[j][j], unit)


def lemma_2(setting: Setting) -> Iterator[Case]:
    """Compare the formula (i) with the sum of the members' own shares, as (ii) does.

    The two agree just when the set holds all its ancestors. That (i) is the size of a tail is
    beyond algebra, and only a simulation can test it.
    """
    for chosen in setting.subsets():
        at_home, formula = setting.at_home_and_in_all(chosen)
        closed = all(set(setting.graph.predecessors(node)) <= set(chosen) for node in chosen)
        yield Case({"I": chosen}, at_home, "=" if closed else "<", formula)


def theorem_1(setting: Setting) -> Iterator[Case]:
    return _criterion(setting, ())


def theorem_2(setting: Setting) -> Iterator[Case]:
    for known in setting.admissible_sets():
        yield from _criterion(setting, known)


def corollary_2(setting: Setting) -> Iterator[Case]:
    for known in setting.admissible_sets():
        cases = list(_criterion(setting, known))
        for a in dict.fromkeys(case.where["a"] for case in cases):
            # A loss to an ancestor is certain, and settles j before any open case is asked.
            strict_first = sorted((c for c in cases if c.where["a"] == a), key=lambda c: c.relation)
            passing = set(setting.ancestors) - set(known)
            for where, own in itertools.groupby(strict_first, lambda case: case.where):
                if where["j"] in passing and all(case.left != case.right for case in own):
                    passing.remove(where["j"])
            for i, j in itertools.permutations(passing, 2):
                related = int(i in setting.ancestors[j])
                yield Case({"i": i, "j": j, "I": known, "a": a}, related, "=", 0)


def _path_case(setting: Setting, i: int, j: int, u: int, relation: str) -> Case:
    a = setting.coefficients
    return Case(
        {"i": i, "j": j, "u": u}, a[i, u] * a[u, j] / a[u, u], relation, setting.paths[i, j]
    )


def _criterion(setting: Setting, known: tuple[int, ...]) -> Iterator[Case]:
    """Compare both sides of (4.5), or of (4.2) if no node is known.

    Equality for a node that is ready, and strictness at an ancestor of one that is not, are the
    two directions of "if and only if".
    """
    rest = [node for node in setting.ancestors if node not in known]
    for j in rest:
        waiting_for = setting.ancestors[j] - set(known)
        for i, a, beside, alone, unit in setting.gains((j, *known), [i for i in rest if i != j]):
            relation = "<" if i in waiting_for else "<=" if waiting_for else "="
            yield Case({"i": i, "j": j, "I": known, "a": a}, beside, relation, alone, unit)


RESULTS: dict[str, Callable[[Setting], Iterator[Case]]] = {
    "Proposition 1": proposition_1,
    "Corollary 1": corollary_1,
    "Lemma 1": lemma_1,
    "Lemma 2": lemma_2,
    "Theorem 1": theorem_1,
    "Theorem 2": theorem_2,
    "Corollary 2": corollary_2,
}
