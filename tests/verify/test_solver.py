"""Proofs that need the size of Delta, and the search for real weights."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hard_claims import TRUE_BUT_FOR_ROUNDING, TRUE_BY_THE_SOLVER, a, entries

import lsemlib as ls
from lsemlib import verify
from lsemlib.verify.counterexamples import refutation
from lsemlib.verify.small_dags import all_dags, model_on


def prove(claim, d=3, **options):
    return verify.prove_all_dags(d, results=[claim], **options)


@pytest.mark.parametrize("name", [*TRUE_BY_THE_SOLVER, *TRUE_BUT_FOR_ROUNDING])
def test_a_true_claim_is_proved(name):
    d = 4 if "generations" in name or "max-linear" in name else 3  # the two with most branches
    assert prove((TRUE_BY_THE_SOLVER | TRUE_BUT_FOR_ROUNDING)[name], d).holds


def test_the_report_says_which_proof_was_found():
    assert "1 by certificates and 7 by the solver" in repr(
        prove(TRUE_BY_THE_SOLVER["the sharp bound"])
    )
    assert repr(prove("Theorem 1")).endswith("8 graphs, by certificates")


def test_both_theorems_follow_from_the_definition_without_lemma_d():
    assert prove(lambda m: ls.check_model(m, results=["Theorem 1", "Theorem 2"], a=a), 4).holds


def test_the_solver_leads_to_real_weights_that_no_search_would_try():
    proof = prove(lambda m: all(x >= 1 / a**2 - 1 + Fraction(1, 10**7) for x in entries(m, a=a)), 2)
    weight = proof.model.edge_weights[0, 1] * proof.model.innovation_weights[1]
    assert float(weight / proof.model.innovation_weights[0]) == pytest.approx(0.69**-0.5, abs=1e-5)


def test_shares_that_no_weights_give_refute_nothing():
    def claim(model):  # the facts about the shares do not say how they follow from the weights
        c, (s, t) = model.edge_weights[0, 1], model.innovation_weights
        return model.delta(a=a).at[1, 0] >= -(s**2) / (s**2 + c**2 * t**2)

    assert prove(claim, 2).holds
    irrational = prove(lambda m: m.shares[0, 1] != Fraction(1, 3), 2)
    assert irrational.undecided and not irrational.failed


@pytest.mark.parametrize("kind", [{}, {"max_linear": True}, {"alpha": 2.5}])
def test_every_fact_of_the_solver_is_true_of_random_weights(kind):
    rng, facts = np.random.default_rng(0), 0
    for edges in list(all_dags(4))[::3]:
        weights = [Fraction(*pair) for pair in rng.integers(1, 30, (len(edges) + 4, 2)).tolist()]
        model = model_on(edges, weights[4:], weights[:4])
        symbols = verify.SymbolicModel(model)
        pairs = zip(symbols.shares_for(**kind).flat, model.shares_for(**kind).flat, strict=True)
        values = [(symbol.term, Fraction(number)) for symbol, number in pairs]
        near = [f"(< (abs (- {w} (/ {x.numerator} {x.denominator}))) 0.0000001)" for w, x in values]
        assert symbols.prover.solver.allows(*near)
        facts += len(symbols.prover.solver.facts.assertions())
    assert facts > 500


def test_both_answers_to_an_open_question_are_followed():
    def claim(model, low, high):
        share = model.shares[0, 1]
        return share < high if share > Fraction(5, 11) else share != low

    assert prove(lambda m: claim(m, -1, 1), 2).holds
    assert not prove(lambda m: claim(m, Fraction(49, 218), 1), 2)
    assert not prove(lambda m: claim(m, -1, 1 - Fraction(1, 10**30)), 2)


def test_pandas_finds_minima_without_a_branch_and_is_left_as_it_was():
    calls, before = [], ls.LSEM([[0]], [1]).delta().min.__func__

    def claim(model):
        calls.append(isinstance(model.shares[0, 0], ls.model.Symbol))
        return (model.delta(a=a).fillna(0).min() > -1).all()

    prove(claim)
    assert sum(calls) == 8
    assert ls.LSEM([[0]], [1]).delta().min.__func__ is before and "min" not in globals()


def test_a_model_can_be_built_from_symbols():
    def doubled(model, cause, effect):
        weights = model.edge_weights.copy()
        weights[effect, cause] *= 2
        return ls.LSEM(weights, model.innovation_weights).shares[effect, cause]

    assert prove(lambda m: all(doubled(m, j, i) > m.shares[i, j] for j, i in m.graph.edges)).holds
    assert prove(
        lambda m: all(doubled(m, j, i) > 2 * m.shares[i, j] for j, i in m.graph.edges)
    ).failed


def test_past_the_budget_a_graph_is_undecided_and_the_report_says_why():
    proof = prove(TRUE_BY_THE_SOLVER["the sharp bound"], seconds=1e-9)
    assert proof.undecided == 7 and "The time is up" in repr(proof)


def test_certificates_do_without_the_solver():
    code = "import sys, lsemlib; lsemlib.verify.prove_all_dags(3); assert 'z3' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_rounding_is_no_counterexample(capsys):
    (claim,) = TRUE_BUT_FOR_ROUNDING.values()
    assert not claim(ls.LSEM([[0, Fraction(10**8)], [0, 0]], [1, 1]))
    assert verify.find_counterexample(claim, rng=1, max_nodes=3) is None
    assert "floating point" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("claim", "rounded"),
    [
        (lambda m: all(x > -0.1 for x in entries(m)), False),
        (lambda m: ((m.standardised() ** 2).sum(axis=1) == 1).all(), True),
        (lambda m: m.squared_scaling({1: 1.3}) == 1.69, True),
        (lambda m: all(x > -0.1 for x in entries(m, alpha=2.5)), True),
    ],
)
def test_a_counterexample_says_if_it_rests_on_rounding(capsys, claim, rounded):
    assert verify.find_counterexample(claim, rng=1)
    assert ("rests on floating point" in capsys.readouterr().out) == rounded
    assert ("rests on floating point" in repr(prove(claim, 2))) == rounded


def test_a_proof_says_if_the_claim_has_floats():
    assert "by rounding or overflow it may" in repr(prove(lambda m: 0.5 * m.shares[0, 1] < 0.5, 2))
    assert "rounding" not in repr(prove(lambda m: m.shares[0, 1] < 1, 2))


@pytest.mark.filterwarnings("ignore:overflow")
def test_an_overflow_of_numpy_is_no_counterexample():
    def claim(model):
        return model.shares[0, 0] < np.int64(2)

    model = ls.LSEM([[0, Fraction(2_200_000_000)], [0, 0]], [1, 1])
    assert not claim(model) and not refutation(claim, model)
