"""The linear structural equation model with non-negative weights (LSEM+)."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from numbers import Rational, Real
from typing import Any, ClassVar, Self, TypeAlias

import networkx as nx
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .samples.checks import Seed, check_a, check_count, check_distinct, check_real, positions_of
from .samples.factors import read_factors
from .samples.rare_events import tail_of_maxima, tail_of_sums
from .samples.shocks import Innovations, Law, draw_shocks

Number: TypeAlias = float | Fraction
Nodes: TypeAlias = Iterable[Hashable] | Mapping[Hashable, Number]


class Symbol(Fraction):
    """A weight that stands for many fractions at once. :mod:`lsemlib.verify` makes them.

    A model computes with symbols by the same code as with numbers, but for these three functions.
    """

    maximum: ClassVar[np.ufunc]
    minimum: ClassVar[np.ufunc]
    shares: ClassVar[Any]


class LSEM:
    """The model X = C X + S Z of Krali (2025), equation (1.1).

    Parameters
    ----------
    edge_weights : array of shape (d, d)
        The matrix C. Entry ``[i, j]`` is the weight of the edge j -> i, and 0 means no edge.
    innovation_weights : array of shape (d,) or (d, d)
        The positive diagonal of S, or S itself.
    labels : sequence, optional
        Names of the nodes; 0, ..., d - 1 by default.
    allow_negative : bool
        Accept negative edge weights, to build a counterexample. The theorems need not hold.
        Shares and scalings still describe the upper tails, to which a shock with a negative
        coefficient adds nothing.

    Notes
    -----
    If any weight is a :class:`~fractions.Fraction`, all become fractions and the model computes
    exactly. So it does with the symbols that a claim meets in a proof. Its arrays are read-only.

    Examples
    --------
    >>> print(ls.LSEM([[0, 0], [2, 0]], [1, 1]).equations())
    X_0 = Z_0
    X_1 = 2 X_0 + Z_1
    """

    def __init__(
        self,
        edge_weights: ArrayLike,
        innovation_weights: ArrayLike,
        *,
        labels: Iterable[Hashable] | None = None,
        allow_negative: bool = False,
    ) -> None:
        edges = _real_array(edge_weights, "edge_weights")
        own = _diagonal_for(edges, _real_array(innovation_weights, "innovation_weights"))
        self.d = len(own)
        self.labels: list[Hashable] = list(range(self.d) if labels is None else labels)
        if len(self.labels) != self.d:
            raise ValueError(f"{len(self.labels)} labels for {self.d} nodes. Give one a node.")
        check_distinct(self.labels, "The node label")
        self.exact = any(
            isinstance(w, Fraction)
            for part in (edges, own)
            if part.dtype == object
            for w in part.flat
        )
        edges, own = (
            _as_fractions(edges, own) if self.exact else (a.astype(float) for a in (edges, own))
        )
        self.edge_weights, self.innovation_weights = _read_only(edges), _read_only(own)
        self._check_signs(allow_negative)
        self._causes_first = self._sort_nodes()

    @classmethod
    def from_graph(cls, graph: nx.DiGraph, *, allow_negative: bool = False) -> Self:
        """Build the model on a directed graph, whose nodes become the labels.

        Edges carry the attribute ``weight`` and nodes ``innovation_weight``. Both default to 1.
        """
        if not isinstance(graph, nx.DiGraph) or graph.is_multigraph():
            raise TypeError(f"Got a {type(graph).__name__}. Pass a networkx.DiGraph.")
        position = {node: index for index, node in enumerate(graph)}
        edges = np.zeros((len(graph), len(graph)), dtype=object)
        for cause, effect, weight in graph.edges(data="weight", default=1):
            edges[position[effect], position[cause]] = weight
        own = [weight for _, weight in graph.nodes(data="innovation_weight", default=1)]
        return cls(edges, own, labels=graph, allow_negative=allow_negative)

    @classmethod
    def random(cls, d: int, p: float, *, rng: Seed) -> Self:
        """Draw a model as in Section 5.2 of the paper.

        Each edge j -> i with j > i is present with probability `p`, and all weights are uniform
        on [0.1, 1.5]. The numbering gives the order away: shuffle columns before a comparison.
        """
        d = check_count(d, "d")
        remedy = "Choose an edge probability from 0 to 1."
        if not 0 <= check_real(p, "p", remedy) <= 1:
            raise ValueError(f"p={p} is out of range. {remedy}")
        generator = np.random.default_rng(rng)
        present = np.triu(generator.random((d, d)) < p, 1)
        return cls(present * generator.uniform(0.1, 1.5, (d, d)), generator.uniform(0.1, 1.5, d))

    @property
    def graph(self) -> nx.DiGraph:
        """A new copy of the DAG, with the attributes that :meth:`from_graph` reads."""
        graph = nx.DiGraph()
        for label, weight in zip(self.labels, self.innovation_weights.tolist(), strict=True):
            graph.add_node(label, innovation_weight=weight)
        for i, j in np.argwhere(self.edge_weights != 0).tolist():
            graph.add_edge(self.labels[j], self.labels[i], weight=self.edge_weights.item(i, j))
        return graph

    @cached_property
    def coefficients(self) -> np.ndarray:
        """``A = inv(Id - C) @ S``. Entry [i, j] adds up the weights of all paths from j to i."""
        return _read_only(self._solve(self._identity(), np.add))

    @cached_property
    def max_linear_coefficients(self) -> np.ndarray:
        """The max-linear analogue of A. Entry [i, j] weighs the heaviest path from j to i."""
        return _read_only(self._solve(self._identity(), arithmetic_of(self).maximum))

    @property
    def shares(self) -> np.ndarray:
        """The squared standardised coefficients for alpha = 2; exact if the model is.

        Entry [i, j] is the share of the extremes of X_i that are due to Z_j. Rows sum to 1.
        """
        return self.shares_for()

    def shares_for(self, alpha: float = 2, *, max_linear: bool = False) -> np.ndarray:
        """Return the shares for another tail index, or in the max-linear model.

        They are exact if the model is and `alpha` is whole. Hiding a node changes no share.
        """
        kind = (_check_alpha(alpha), max_linear)
        if kind not in self._known_shares:
            self._known_shares[kind] = _read_only(
                shares_of(self._coefficients(max_linear), kind[0])
            )
        return self._known_shares[kind]

    def standardised(self, alpha: float = 2) -> np.ndarray:
        """Return A in floating point, with each row scaled so that its tail is that of a shock."""
        return self.coefficients.astype(float) / self._scalings(alpha, False)[:, None]

    def in_standard_units(self, alpha: float = 2, *, max_linear: bool = False) -> "LSEM":
        """Return the model of the standardised variables, in floating point."""
        units = self._scalings(alpha, max_linear)
        edges = self.edge_weights.astype(float) * units / units[:, None]
        own = self.innovation_weights.astype(float) / units
        return LSEM(edges, own, labels=self.labels, allow_negative=True)

    def squared_scaling(
        self, nodes: Nodes, *, alpha: float = 2, max_linear: bool = False
    ) -> Number:
        """Return the squared scaling of the maximum M of some standardised variables (Lemma 2).

        A mapping gives each node a factor: ``{i: 1, j: a}`` stands for max(X_i, a X_j). For any
        `alpha`, the result is the size of the tail, the limit of P(M > t) / P(Z > t).
        """
        positions, factors = read_factors(nodes, self.labels)
        rows = self.shares_for(alpha, max_linear=max_linear)[positions]
        factors = [as_fraction(f) if isinstance(f, Rational) else f for f in factors]
        rows = rows * np.array([[f ** _check_alpha(alpha)] for f in factors], dtype=rows.dtype)
        return sum(arithmetic_of(self).maximum.reduce(rows).tolist())

    def delta(
        self,
        identified: Iterable[Hashable] = (),
        *,
        a: Number = 1.3,
        alpha: float = 2,
        max_linear: bool = False,
        hidden: Iterable[Hashable] = (),
    ) -> pd.DataFrame:
        """Return the population Delta of equation (4.6) on the nodes not yet identified.

        Row i and column j are as in :func:`delta_matrix`, and the diagonal is NaN. Entries are
        fractions when the weights and `a` are, and `alpha` is whole; that power then takes the
        place of every square. A `hidden` node has no row or column, but its shock still acts.
        """
        check_a(a)
        known = positions_of(identified, self.labels, "identified")
        unseen = positions_of(hidden, self.labels, "hidden")
        if both := set(known) & set(unseen):
            label = self.labels[min(both)]
            raise ValueError(f"Node {label!r} is identified and hidden. Name it only once.")
        rest = [node for node in range(self.d) if node not in known + unseen]
        shares = self.shares_for(alpha, max_linear=max_linear)
        delta = self._delta(shares, rest, known, a, _check_alpha(alpha))
        return delta_frame(delta, [self.labels[node] for node in rest])

    def tail_probability(
        self,
        nodes: Nodes,
        t: float,
        *,
        alpha: float = 2,
        innovations: Law = "t",
        max_linear: bool = False,
        draws: int = 100_000,
        rng: Seed,
    ) -> tuple[float, float]:
        """Return P(max f_i X_i > t) and its standard error, however rare the event is.

        X is as :meth:`sample` draws it, so to meet a scaling, start from
        :meth:`in_standard_units`. `nodes` is as in :meth:`squared_scaling`. On each of `draws`
        simulated days, the largest shock is replaced by its exact tail (Asmussen and Kroese,
        2006). The max-linear model has a formula, and its standard error is 0. There is a warning
        if a few draws carry the error, as when many moderate shocks make the event.
        """
        remedy = "Choose a positive level."
        if check_real(t, "t", remedy) <= 0:
            raise ValueError(f"t={t} is out of range. {remedy}")
        if innovations not in ("t", "frechet"):
            raise ValueError(
                f"The exact tail of innovations={innovations!r} is unknown. Choose 't' or "
                "'frechet', or count the rows of a sample."
            )
        positions, factors = read_factors(nodes, self.labels)
        rows = self._coefficients(max_linear)[positions].astype(float)
        rows *= np.array(factors, dtype=float)[:, None]
        event = (rows, float(t), innovations, float(_check_alpha(alpha)))
        if max_linear or not rows.any():
            return tail_of_maxima(*event), 0.0
        return tail_of_sums(*event, check_count(draws, "draws", 100), np.random.default_rng(rng))

    def equations(self) -> str:
        """Write the structural equations, one a line, with causes first."""
        lines = []
        for node in self._causes_first:
            terms = [(self.edge_weights[node, j], "X", j) for j in range(self.d)]
            terms.append((self.innovation_weights[node], "Z", node))
            total = " + ".join(_term(w, f"{kind}_{self.labels[j]}") for w, kind, j in terms if w)
            lines.append(f"X_{self.labels[node]} = {total.replace('+ -', '- ')}")
        return "\n".join(lines)

    def sample(
        self,
        n: int,
        *,
        alpha: float = 2,
        rng: Seed,
        innovations: Innovations = "t",
        max_linear: bool = False,
    ) -> pd.DataFrame:
        """Draw n independent observations of the (unstandardised) model.

        Parameters
        ----------
        n : int
            Number of rows.
        alpha : float
            Tail index of the innovations.
        rng : int or numpy.random.Generator
            Seed or source of randomness.
        innovations : "t", "frechet" or callable
            Absolute Student t with `alpha` degrees of freedom, as in the paper; standard
            Fréchet(`alpha`); or your own ``innovations(generator, (n, d))``.
        max_linear : bool
            Replace every sum by a maximum, as in equation (2.3).
        """
        shape = (check_count(n, "n"), self.d)
        generator = np.random.default_rng(rng)
        shocks = draw_shocks(innovations, float(_check_alpha(alpha)), generator, shape)
        values = self._solve(shocks.T, np.maximum if max_linear else np.add)
        return pd.DataFrame(values.T, columns=self.labels, copy=False)

    def __repr__(self) -> str:
        edges = np.count_nonzero(self.edge_weights)
        return f"<LSEM with {self.d} nodes and {edges} edges{', exact' if self.exact else ''}>"

    def _coefficients(self, max_linear: bool) -> np.ndarray:
        return self.max_linear_coefficients if max_linear else self.coefficients

    @cached_property
    def _known_shares(self) -> dict[tuple[float, bool], np.ndarray]:
        return {}

    def _scalings(self, alpha: float, max_linear: bool) -> np.ndarray:
        raising = self._coefficients(max_linear).astype(float).clip(0)
        return np.linalg.norm(raising, ord=_check_alpha(alpha), axis=1)

    def _delta(
        self, shares: np.ndarray, rest: list[int], known: list[int], a: Number, alpha: float
    ) -> np.ndarray:
        # An exact model rounds only the result, so that a tiny loss is not taken for none.
        rounded = isinstance(a, float | np.floating)
        factor = float(a) if shares.dtype == float else as_fraction(a)
        delta = np.empty((len(rest), len(rest)), dtype=shares.dtype)
        maximum, minimum = arithmetic_of(self).maximum, arithmetic_of(self).minimum
        for column, j in enumerate(rest):
            # The three scalings collapse to one sum, whose zeros are exact even in floats.
            held = maximum.reduce(shares[[j, *known]])
            lost = minimum(maximum(shares[rest] - held, 0 * held), (factor**alpha - 1) * held)
            delta[:, column] = 0 - lost.sum(axis=1)
        if not rounded:
            return delta
        return delta.astype(float) if arithmetic_of(self) is np else 1.0 * delta

    def _identity(self) -> np.ndarray:
        return np.eye(self.d, dtype=self.edge_weights.dtype)

    def _solve(self, shocks: np.ndarray, combine: np.ufunc) -> np.ndarray:
        edges = self.edge_weights.astype(shocks.dtype)
        values = np.multiply(
            self.innovation_weights.astype(shocks.dtype)[:, None], shocks, order="C"
        )
        for node in self._causes_first:
            for parent in np.flatnonzero(edges[node]):
                values[node] = combine(values[node], edges[node, parent] * values[parent])
        return values

    def _check_signs(self, allow_negative: bool) -> None:
        for label, weight in zip(self.labels, self.innovation_weights, strict=True):
            if weight <= 0:
                raise ValueError(
                    f"Node {label!r} has innovation weight {weight}. Make every one positive."
                )
        negative = np.argwhere(self.edge_weights < 0)
        if len(negative) and not allow_negative:
            i, j = negative[0]
            raise ValueError(
                f"The edge {self.labels[j]!r} -> {self.labels[i]!r} has the negative weight "
                f"{self.edge_weights[i, j]}. Use weights of 0 or more, or pass "
                "allow_negative=True to build a counterexample."
            )

    def _sort_nodes(self) -> list[int]:
        graph = self.graph
        try:
            return positions_of(nx.topological_sort(graph), self.labels, "the graph")
        except nx.NetworkXUnfeasible:
            cycle = [cause for cause, _ in nx.find_cycle(graph)]
            path = " -> ".join(map(repr, [*cycle, cycle[0]]))
            raise ValueError(
                f"The edges form the cycle {path}. Set one of its weights to 0."
            ) from None


def arithmetic_of(model: LSEM) -> Any:
    """Return what has the `maximum` and `minimum` for a model: NumPy, or its kind of symbol."""
    weight = model.innovation_weights[0]
    return type(weight) if isinstance(weight, Symbol) else np


def shares_of(coefficients: np.ndarray, alpha: float) -> np.ndarray:
    """Return the part of each row's upper tail that each term accounts for."""
    if isinstance(first := coefficients[0, 0], Symbol):
        return np.array([first.shares(row, alpha) for row in tail_sizes(coefficients, 1)])
    sizes = tail_sizes(coefficients, alpha)
    return sizes / sizes.sum(axis=1, keepdims=True)


def tail_sizes(coefficients: np.ndarray, alpha: float) -> np.ndarray:
    """Return how much each term a Z adds to an upper tail: a ** alpha, or 0 if a is negative."""
    raising = np.where(coefficients < 0, coefficients - coefficients, coefficients)
    return raising**alpha if isinstance(alpha, int) else raising.astype(float) ** alpha


def delta_frame(delta: np.ndarray, labels: list[Hashable]) -> pd.DataFrame:
    """Label a Delta matrix and blank its diagonal, which takes no part in a column's minimum."""
    np.fill_diagonal(delta, np.nan)
    frame = pd.DataFrame(delta, index=labels, columns=labels)
    frame.index.name, frame.columns.name = "i", "j"
    return frame


def _term(weight: Any, variable: str) -> str:
    factor = f"{weight:g}" if isinstance(weight, float) else str(weight)
    return {"1": "", "-1": "-"}.get(factor, f"{factor} ") + variable


def _real_array(weights: ArrayLike, name: str) -> np.ndarray:
    if isinstance(weights, np.ndarray) and weights.dtype == float and np.isfinite(weights).all():
        return np.asarray(weights)
    array = np.array(weights, dtype=object)
    remedy = "Pass finite numbers, in rows of equal length."
    for weight in array.flat:
        if not isinstance(weight, Real):
            raise TypeError(f"{name} holds {weight!r}, which is not a number. {remedy}")
        if not isinstance(weight, Rational) and not np.isfinite(float(weight)):
            raise ValueError(f"{name} holds {weight}. {remedy}")
    return array


def _diagonal_for(edges: np.ndarray, own: np.ndarray) -> np.ndarray:
    if edges.ndim != 2 or edges.shape[0] != edges.shape[1] or not edges.size:
        raise ValueError(
            f"edge_weights has shape {edges.shape}. Pass a square matrix whose entry [i, j] is "
            "the weight of j -> i."
        )
    if own.shape == edges.shape and np.count_nonzero(own) == np.count_nonzero(own.diagonal()):
        return own.diagonal()
    if own.shape != edges.shape[:1]:
        raise ValueError(
            f"innovation_weights, of shape {own.shape}, does not fit {len(edges)} nodes. "
            "Pass one weight a node, or a diagonal matrix."
        )
    return own


def as_fraction(number: Any) -> Fraction:
    """Return a number exactly, in Python's integers, since NumPy's would overflow."""
    if isinstance(number, Symbol):
        return number
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    return Fraction(float(number))


def _as_fractions(edges: np.ndarray, own: np.ndarray) -> list[np.ndarray]:
    """Turn all weights into fractions, or all into symbols if one of them is."""
    symbol = next((w for w in (*own.flat, *edges.flat) if isinstance(w, Symbol)), None)

    def exactly(weight: Any) -> Fraction:
        return as_fraction(weight) if symbol is None else 0 * symbol + as_fraction(weight)

    return [np.vectorize(exactly, otypes=[object])(array) for array in (edges, own)]


def _read_only(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def _check_alpha(alpha: float) -> float:
    """Return the tail index, as an int if it is whole, since such powers keep fractions exact."""
    remedy = "Choose a positive tail index; the paper uses 2 and 3."
    if check_real(alpha, "alpha", remedy) <= 0:
        raise ValueError(f"alpha={alpha} is out of range. {remedy}")
    return int(alpha) if alpha == int(alpha) else float(alpha)
