"""The linear structural equation model with non-negative weights (LSEM+)."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from numbers import Integral, Real
from typing import Any, Literal, Self, TypeAlias

import networkx as nx
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .checks import Seed, check_a, check_count, check_distinct, check_real, positions_of

Number: TypeAlias = float | Fraction
Innovations: TypeAlias = (
    Literal["t", "frechet"] | Callable[[np.random.Generator, tuple[int, int]], np.ndarray]
)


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

    Notes
    -----
    If any weight is a :class:`~fractions.Fraction`, all become fractions and the model computes
    exactly. Its arrays are read-only.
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
        self.edge_weights = _read_only(_as_fractions(edges) if self.exact else edges.astype(float))
        self.innovation_weights = _read_only(
            _as_fractions(own) if self.exact else own.astype(float)
        )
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
        return _read_only(self._solve(self._identity(), np.maximum))

    @cached_property
    def shares(self) -> np.ndarray:
        """The squared standardised coefficients for alpha = 2; exact if the model is.

        Entry [i, j] is the share of the extremes of X_i that are due to Z_j. Rows sum to 1.
        """
        squares = self.coefficients**2
        return _read_only(squares / squares.sum(axis=1, keepdims=True))

    def standardised(self, alpha: float = 2) -> np.ndarray:
        """Return A with each row scaled to have alpha-norm 1, in floating point."""
        coefficients = self.coefficients.astype(float)
        norms = np.linalg.norm(coefficients, ord=_check_alpha(alpha), axis=1, keepdims=True)
        return coefficients / norms

    def squared_scaling(self, nodes: Iterable[Hashable] | Mapping[Hashable, Number]) -> Number:
        """Return the squared scaling of the maximum of some standardised variables (Lemma 2).

        A mapping gives each node a factor: ``{i: 1, j: a}`` stands for max(X_i, a X_j).
        """
        rows = self.shares[positions_of(nodes, self.labels, "nodes")]
        if not len(rows):
            raise ValueError("nodes is empty. Name at least one node.")
        if isinstance(nodes, Mapping):
            rows = rows * np.array([[factor**2] for factor in nodes.values()], dtype=rows.dtype)
        return sum(rows.max(axis=0).tolist())

    def delta(self, identified: Iterable[Hashable] = (), *, a: Number = 1.3) -> pd.DataFrame:
        """Return the population Delta of equation (4.6) on the nodes not yet identified.

        Row i and column j are as in :func:`delta_matrix`, and the diagonal is NaN. Entries are
        fractions when the weights and `a` are.
        """
        check_a(a)
        known = positions_of(identified, self.labels, "identified")
        rest = [node for node in range(self.d) if node not in known]
        exact = self.exact and not isinstance(a, float | np.floating)
        shares, factor = (self.shares, a) if exact else (self.shares.astype(float), float(a))
        delta = np.empty((len(rest), len(rest)), dtype=shares.dtype)
        for column, j in enumerate(rest):
            # The three scalings collapse to one sum, whose zeros are exact even in floats.
            held = shares[[j, *known]].max(axis=0)
            lost = np.clip(shares[rest] - held, 0 * held, (factor**2 - 1) * held)
            delta[:, column] = 0 - lost.sum(axis=1)
        return delta_frame(delta, [self.labels[node] for node in rest])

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
        shocks = _draw(innovations, _check_alpha(alpha), np.random.default_rng(rng), shape)
        values = self._solve(shocks.T, np.maximum if max_linear else np.add)
        return pd.DataFrame(values.T, columns=self.labels, copy=False)

    def __repr__(self) -> str:
        edges = np.count_nonzero(self.edge_weights)
        return f"<LSEM with {self.d} nodes and {edges} edges{', exact' if self.exact else ''}>"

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


def delta_frame(delta: np.ndarray, labels: list[Hashable]) -> pd.DataFrame:
    """Label a Delta matrix and blank its diagonal, which takes no part in a column's minimum."""
    np.fill_diagonal(delta, np.nan)
    return pd.DataFrame(delta, index=labels, columns=labels).rename_axis(index="i", columns="j")


def _real_array(weights: ArrayLike, name: str) -> np.ndarray:
    if isinstance(weights, np.ndarray) and weights.dtype == float and np.isfinite(weights).all():
        return np.asarray(weights)
    array = np.array(weights, dtype=object)
    remedy = "Pass finite numbers, in rows of equal length."
    for weight in array.flat:
        if not isinstance(weight, Real):
            raise TypeError(f"{name} holds {weight!r}, which is not a number. {remedy}")
        if not np.isfinite(float(weight)):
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


def _as_fractions(array: np.ndarray) -> np.ndarray:
    def exactly(weight: Any) -> Fraction:
        # Inside a Fraction, a NumPy integer would overflow.
        return Fraction(int(weight) if isinstance(weight, Integral) else weight)

    return np.vectorize(exactly, otypes=[object])(array)


def _read_only(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def _check_alpha(alpha: float) -> float:
    remedy = "Choose a positive tail index; the paper uses 2 and 3."
    if check_real(alpha, "alpha", remedy) <= 0:
        raise ValueError(f"alpha={alpha} is out of range. {remedy}")
    return float(alpha)


def _draw(
    innovations: Innovations, alpha: float, generator: np.random.Generator, shape: tuple[int, int]
) -> np.ndarray:
    if innovations == "t":
        return np.abs(generator.standard_t(alpha, shape))
    if innovations == "frechet":
        return generator.standard_exponential(shape) ** (-1 / alpha)
    if not callable(innovations):
        raise ValueError(
            f"innovations={innovations!r} is unknown. Choose 't' or 'frechet', or pass a function."
        )
    shocks = np.asarray(innovations(generator, shape), dtype=float)
    if shocks.shape != shape:
        raise ValueError(f"innovations returned shape {shocks.shape}. Return shape {shape}.")
    return shocks
