"""The search for a small model on which a claim is false."""

import copy
import itertools
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Literal, TypeAlias

import numpy as np

from ..model import LSEM
from ..samples.checks import Seed, check_count
from .prover import Prover
from .report import NoCaseWarning, Report, indented_equations, verdict_of
from .small_dags import MAX_NODES, Edges, all_dags, model_on

Claim: TypeAlias = Callable[[LSEM], bool | np.bool_ | Report]

ROUNDING = """This counterexample rests on floating point, so rounding may be its
only cause. To be sure, keep to fractions and a whole tail index."""
ONE = Fraction(1)
TRIES = {2: 40, 3: 150, 4: 40, 5: 5, 6: 2}
"""Weightings of each graph, by its number of nodes."""


def _with_reciprocals(*numbers: int) -> list[Fraction]:
    return [ONE, *(weight for n in numbers for weight in (ONE * n, ONE / n))]


_TELLING = _with_reciprocals(2, 10, 100, 10_000)
_SIMPLEST_FIRST = _with_reciprocals(2, 3, 4, 5, 10, 20, 100, 1000, 10_000)


@contextmanager
def refusing_empty_reports() -> Iterator[None]:
    """Stop a claim that would take a report without a case for a counterexample."""
    with warnings.catch_warnings(action="error", category=NoCaseWarning):
        yield


@refusing_empty_reports()
def find_counterexample(
    claim: Claim, *, rng: Seed, max_nodes: int = 5, effort: int = 1
) -> LSEM | None:
    """Search for the smallest exact model on which a claim is false.

    The search goes through the well-ordered DAGs by nodes and then by edges, with equal, large,
    tiny and random weights. What it finds, it simplifies for as long as the claim stays false.

    Parameters
    ----------
    claim : function
        Takes an exact :class:`~lsemlib.LSEM`, and returns True, False or a :class:`Report`. The
        nodes are 0 to d - 1, and edges run from larger numbers to smaller ones.
    rng : int or numpy.random.Generator
        Seed or source of randomness.
    max_nodes : int
        From 2 to 6.
    effort : int
        Multiplies the number of weightings that each graph gets.

    Returns
    -------
    LSEM or None
        None if the claim held every time, which is no proof. How far the search went is then
        printed. A failure that exact arithmetic shows to come from rounding is passed over, and
        one that it cannot confirm comes with a printed note.
    """
    generator, tried = np.random.default_rng(rng), 0
    sizes = range(2, check_count(max_nodes, "max_nodes", 2, MAX_NODES) + 1)
    check_count(effort, "effort")
    graphs = [(d, edges) for d in sizes for edges in all_dags(d)]
    for d, edges in graphs:
        for model in itertools.islice(candidates(d, edges, generator), effort * TRIES[d]):
            verdict = judge(claim, model)
            if verdict is False and refutation(claim, model):
                model = simplified(model, claim)
                if refutation(claim, model) == "rounded":
                    print(ROUNDING)
                return model
            tried += verdict is not None
    print(
        f"No counterexample in {tried:,} models, on the {len(graphs):,} well-ordered DAGs\n"
        f"with up to {max_nodes} nodes and weights from {min(_TELLING)} to {max(_TELLING)}. "
        "That is no proof."
    )
    return None


def judge(claim: Claim, model: LSEM) -> bool | None:
    """Say whether a claim is true of a model, or None if it gave a report without a case."""
    if not callable(claim):
        raise TypeError(f"The claim {claim!r} is no function. Pass one that takes a model.")
    try:
        return verdict_of(claim(copy.copy(model)))  # in case the claim replaces an attribute
    except Exception as error:
        error.add_note(f"The claim was being tried on the model\n{indented_equations(model)}")
        if isinstance(error, TypeError):
            error.add_note("Its numbers are fractions. In place of a root, square both sides.")
        raise


def refutation(claim: Claim, model: LSEM) -> Literal["", "exact", "rounded"]:
    """Say how a model refutes a claim, if it does, by repeating a failure without any rounding."""
    if judge(claim, model) is not False:
        return ""
    prover = Prover(["unused"], time.time() + 5)
    own = prover.expression(0) + model.innovation_weights  # numbers that notice floating point
    verdicts = set()
    for verdict, watch in prover.branches(claim, LSEM(model.edge_weights, own)):
        if "floats" not in watch.events:
            return "" if verdict and not watch.doubt else "exact"  # NumPy's integers overflow
        verdicts.add(verdict)
        if watch.doubt or len(verdicts) > 1 or ("rounding" in watch.events and not verdict):
            return "rounded"
    return "exact" if verdicts == {False} else ""


def telling_models(d: int, edges: Edges) -> Iterator[LSEM]:
    """Give a graph equal weights of every size, and then each edge in turn a large or tiny one."""
    for weight in _TELLING if edges else [ONE]:
        yield model_on(edges, [weight] * len(edges), [ONE] * d)
    for odd, weight in itertools.product(edges, (ONE * 10, ONE / 10)):
        yield model_on(edges, [weight if edge == odd else ONE for edge in edges], [ONE] * d)


def simplified(model: LSEM, claim: Claim, fewest_nodes: int = 2) -> LSEM:
    """Drop nodes and edges, and make weights plainer, for as long as the claim stays false."""
    kinds = {"exact", refutation(claim, model)} - {""}
    for simpler in _simpler(model):
        if simpler.d >= fewest_nodes and refutation(claim, simpler) in kinds:
            return simplified(simpler, claim, fewest_nodes)
    return model


def candidates(d: int, edges: Edges, generator: np.random.Generator) -> Iterator[LSEM]:
    def telling(count: int) -> list[Fraction]:
        return [_TELLING[k] for k in generator.integers(len(_TELLING), size=count)]

    def moderate(count: int) -> list[Fraction]:
        return [Fraction(*pair) for pair in generator.integers(1, 10, (count, 2)).tolist()]

    fixed = telling_models(d, edges)
    while True:
        yield from itertools.islice(fixed, 1)
        yield model_on(edges, moderate(len(edges)), moderate(d))
        if edges:
            yield model_on(edges, telling(len(edges)), [ONE] * d)
        yield from itertools.islice(fixed, 1)
        yield model_on(edges, telling(len(edges)), telling(d))


def _simpler(model: LSEM) -> Iterator[LSEM]:
    edges, own = model.edge_weights, model.innovation_weights
    for node in range(model.d):
        kept = np.arange(model.d) != node
        yield LSEM(edges[kept][:, kept], own[kept])
    rescaled = edges * own / own[:, None]  # other units, which leave the shares as they are
    if (own != 1).any() and max(map(_intricacy, rescaled.flat)) <= max(_TELLING):
        yield LSEM(rescaled, np.full(model.d, ONE))
    weights = edges + np.diag(own)
    for plainer in (0 * ONE, *_SIMPLEST_FIRST):
        for i, j in np.argwhere(weights != 0):
            if (plainer or i != j) and _intricacy(plainer) < _intricacy(weights[i, j]):
                changed = weights.copy()
                changed[i, j] = plainer
                yield LSEM(np.triu(changed, 1), ONE * changed.diagonal())


def _intricacy(weight: Fraction) -> int:
    return weight.numerator * weight.denominator
