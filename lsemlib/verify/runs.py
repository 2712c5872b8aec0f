"""The checks on one model, on all small DAGs, on random ones, and with an assumption dropped."""

import itertools
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ..model import LSEM, Number, as_fraction
from ..samples.checks import Seed, check_a, check_count, positions_of
from .report import Report
from .results import RESULTS, Setting
from .small_dags import MAX_NODES, all_dags, model_on

FACTORS = (Fraction(101, 100), Fraction(13, 10), Fraction(3))

_DROPPED: dict[str, dict[str, Any]] = {
    "negative weight": {"results": ["Proposition 1", "Corollary 1", "Lemma 1"]},
    "hidden confounder": {"results": ["Theorem 1"]},
    "unstandardised margins": {"results": ["Theorem 1"], "standardise": False},
    "missing ancestor": {"results": ["Theorem 2"], "any_identified": True},
}


def check_model(
    model: LSEM,
    *,
    results: Sequence[str] | None = None,
    a: Number | Iterable[Number] = FACTORS,
    hidden: Iterable[Hashable] = (),
    standardise: bool = True,
    any_identified: bool = False,
    alpha: int = 2,
    max_linear: bool = False,
) -> Report:
    """Check the paper's results on one model, in exact arithmetic.

    Parameters
    ----------
    model : LSEM
        Floating-point weights are taken as the fractions that they are. Up to 8 nodes, every
        admissible set I is checked; beyond, the beginnings of one causal order.
    results : list of str, optional
        Some of "Proposition 1", "Corollary 1", "Lemma 1", "Lemma 2", "Theorem 1", "Theorem 2"
        and "Corollary 2". All by default.
    a : number or numbers
        Inflation factors.
    hidden : labels
        Treat these nodes as unobserved.
    standardise : bool
        False leaves the margins on their own scales.
    any_identified : bool
        True also admits sets I that lack an ancestor.
    alpha : int
        A whole tail index, which takes the place of every square.
    max_linear : bool
        Check the same statements in the max-linear model.
    """
    if not isinstance(model, LSEM):
        raise TypeError(f"model is a {type(model).__name__}. Build one with LSEM first.")
    factors = list(a) if isinstance(a, Iterable) else [a]
    if not factors:
        raise ValueError("a is empty. Give at least one inflation factor.")
    for factor in factors:
        check_a(factor)
    unseen = positions_of(hidden, model.labels, "hidden")
    assumptions = (unseen, standardise, any_identified, check_count(alpha, "alpha"), max_linear)
    if not model.exact:
        own = np.array([Fraction(weight) for weight in model.innovation_weights.tolist()])
        model = LSEM(model.edge_weights, own, labels=model.labels, allow_negative=True)
    return run([Setting(model, list(map(as_fraction, factors)), *assumptions)], results, Report())


def check_all_dags(
    d: int = 5,
    *,
    results: Sequence[str] | None = None,
    rng: Seed,
    alpha: int = 2,
    max_linear: bool = False,
    hidden: Iterable[int] = (),
) -> Report:
    """Check every well-ordered DAG on d nodes exactly, each with random rational weights.

    The last three options are those of :func:`~lsemlib.check_model`. Edges run from larger numbers
    to smaller ones, so ``hidden=[d - 1]`` hides a source.
    """
    generator = np.random.default_rng(rng)

    def weights(count: int) -> list[Fraction]:
        return [Fraction(*pair) for pair in generator.integers(1, 10, (count, 2)).tolist()]

    dags = all_dags(check_count(d, "d", 2, MAX_NODES))
    models = (model_on(edges, weights(len(edges)), weights(d)) for edges in dags)
    assumptions = _assumptions(d, alpha, max_linear, hidden)
    return run((Setting(model, FACTORS, **assumptions) for model in models), results, Report())


def check_random_dags(
    d: int,
    p: float,
    count: int,
    *,
    results: Sequence[str] | None = None,
    rng: Seed,
    alpha: int = 2,
    max_linear: bool = False,
    hidden: Iterable[int] = (),
) -> Report:
    """Check the paper's random models in floating point, to a relative 1e-11.

    Corollary 2 is left out by default: it needs exact equalities to select its nodes. The last
    three options are as in :func:`check_all_dags`.
    """
    generator = np.random.default_rng(rng)
    assumptions = _assumptions(check_count(d, "d"), alpha, max_linear, hidden)
    models = (LSEM.random(d, p, rng=generator) for _ in range(check_count(count, "count")))
    settings = (Setting(model, list(map(float, FACTORS)), **assumptions) for model in models)
    return run(settings, results or list(RESULTS)[:-1], Report(exact=False))


def smallest_counterexample(dropped: str) -> Report:
    """Drop an assumption, and search by nodes and then by edges until a result fails.

    `dropped` is "negative weight", "hidden confounder" (the last node is hidden),
    "unstandardised margins" or "missing ancestor". Edge weights tried are 1 and 2, or 1 and -1.
    """
    if dropped not in _DROPPED:
        raise ValueError(f"dropped={dropped!r} is unknown. Choose from {list(_DROPPED)}.")
    choices = (1, -1) if dropped == "negative weight" else (1, 2)
    for d in range(2, 5):
        hidden = [d - 1] if dropped == "hidden confounder" else []
        for edges in all_dags(d):
            for weights in itertools.product(choices, repeat=len(edges)):
                model = model_on(edges, weights, [Fraction(1)] * d)
                report = check_model(model, a=FACTORS[1], hidden=hidden, **_DROPPED[dropped])
                if report.failed:
                    return report
    raise RuntimeError(f"No model with up to 4 nodes fails with a {dropped}.")


def _assumptions(d: int, alpha: int, max_linear: bool, hidden: Iterable[int]) -> dict[str, Any]:
    unseen = positions_of(hidden, range(d), "hidden")
    return {"hidden": unseen, "alpha": check_count(alpha, "alpha"), "max_linear": max_linear}


def run(settings: Iterable[Setting], results: Sequence[str] | None, report: Report) -> Report:
    """Add the cases of some results, or of all, to a report."""
    names = list(RESULTS)
    chosen = [names[i] for i in positions_of(results or names, names, "results")]
    report.checked.update(dict.fromkeys(chosen, 0))
    for setting in settings:
        for name in chosen:
            for case in RESULTS[name](setting):
                report.record(name, setting.model, case)
    return report
