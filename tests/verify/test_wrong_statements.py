"""A check that cannot fail shows nothing: spoil each result, and see it rejected."""

import inspect
import itertools
import math
from functools import partial

import pytest

from lsemlib import verify
from lsemlib.verify import proofs, results, runs
from lsemlib.verify.small_dags import all_shapes

WRONG_STATEMENTS = [
    ("Proposition 1", "a[u, j] / a[u, u]", "a[u, j]"),
    ("Proposition 1", '"<" if j in bypassing else "="', '"="'),
    ("Corollary 1", 'u, "<=")', 'u, "=")'),
    ("Lemma 1", "right[j][j]", "right[i][i]"),
    ("Lemma 2", '"=" if closed else "<"', '"="'),
    ("Theorem 1", '"<=" if waiting_for else "="', '"="'),
    ("Theorem 2", "gains((j, *known),", "gains((j,),"),
    ("Corollary 2", "all(case.left != case.right", "all(case.left > case.right"),
]
WRONG_SUMS = [
    ("Lemma 2", "path_shares.diagonal()", "path_shares.max(axis=1)"),
    ("Theorem 1", "most(bottom * x, top * m)", "most(top * x, bottom * m)"),
    ("Theorem 2", "(top - bottom) * own", "(top - bottom) * unit"),
    ("Theorem 2", "left[r] for r in team", "left[r] for r in team[:1]"),
]
WRONG_ARGUMENTS = [
    ("Theorem 1", "self.ahead(i, member, h)", "self.ahead(member, i, h)"),
    ("Theorem 1", "leads = [[self.ahead(i, member, h) for member in team] for h in felt]",
     "leads = [[self.ahead(i, member, h) for member in team] for h in self.graph]"),
    ("Theorem 2", "any(all(1 in signs", "any(any(1 in signs"),
    ("Theorem 2", "not any(all(signs == {1}", "not all(all(signs == {1}"),
    ("Lemma 2", "self.ahead(i, h, h) for", "self.ahead(h, i, h) for"),
]  # fmt: skip


def spoil(monkeypatch, module, right, wrong):
    code, spoilt = inspect.getsource(module), dict(vars(module))
    assert code.count(right) == 1
    exec(code.replace(right, wrong), spoilt)
    for user, name in itertools.product((runs, proofs), ("RESULTS", "Setting", "EveryFactor")):
        monkeypatch.setattr(user, name, spoilt[name], raising=False)


@pytest.mark.parametrize(("name", "right", "wrong"), WRONG_STATEMENTS + WRONG_SUMS)
def test_a_wrong_statement_is_refuted(monkeypatch, name, right, wrong):
    spoil(monkeypatch, results, right, wrong)
    assert verify.check_all_dags(4, results=[name], rng=0).failed
    proof = verify.prove_all_dags(4, results=[name])
    assert proof.failed and not proof.holds


@pytest.mark.parametrize(("name", "right", "wrong"), WRONG_STATEMENTS)
def test_a_wrong_statement_has_no_proof_even_without_the_search(monkeypatch, name, right, wrong):
    spoil(monkeypatch, results, right, wrong)

    monkeypatch.setattr(proofs, "refutation", lambda claim, model: "")

    def claim(model):
        return verify.check_model(model, results=[name], a=2)

    false = [edges for edges, _ in all_shapes(4) if claim(proofs._control(4, edges)).failed]
    assert false
    for edges, own in itertools.product(false[:4], (True, False)):
        tried = claim if own else partial(proofs._check, name=name, alpha=2)
        finding = proofs._prove(tried, proofs._control(4, edges), edges, math.inf, own)
        assert finding.kind == "undecided"


@pytest.mark.parametrize(("name", "right", "wrong"), WRONG_ARGUMENTS)
def test_a_wrong_argument_for_a_true_result_proves_nothing(monkeypatch, name, right, wrong):
    spoil(monkeypatch, results, right, wrong)
    proof = verify.prove_all_dags(3, results=[name])
    assert proof.undecided and not proof.failed and not proof.holds
