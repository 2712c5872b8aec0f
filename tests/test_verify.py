import inspect

import numpy as np
import pytest

import lsemlib as ls
from lsemlib import verify
from lsemlib.book import example_model
from lsemlib.verify import results


def test_every_result_holds_exactly_on_all_dags_with_five_nodes():
    report = verify.check_all_dags(5, rng=0)
    assert report.holds, report
    assert set(report.checked) == set(results.RESULTS)
    assert report.checked["Corollary 1"] == 1024 * 5**3
    assert report.checked["Theorem 1"] == 1024 * 20 * 3


def test_larger_models_hold():
    assert verify.check_random_dags(15, 0.2, 3, rng=0).holds
    assert ls.check_model(ls.LSEM.random(10, 0.3, rng=0)).holds


@pytest.mark.parametrize("name", ["Proposition 1", "Corollary 1", "Lemma 2", "Theorem 2"])
def test_the_heaviest_path_in_place_of_the_sum_is_caught(monkeypatch, name):
    monkeypatch.setattr(results, "path_sums", lambda model: model.max_linear_coefficients)
    assert not verify.check_all_dags(4, results=[name], rng=0).holds


@pytest.mark.parametrize(
    ("name", "shape"),
    [("Lemma 1", np.ones_like), ("Theorem 1", np.transpose), ("Corollary 2", np.tril)],
)
def test_a_wrong_coefficient_matrix_is_caught(monkeypatch, name, shape):
    right = results.path_sums

    def wrong(model):
        return shape(right(model)) * model.innovation_weights[0]

    monkeypatch.setattr(results, "path_sums", wrong)
    monkeypatch.setattr(ls.LSEM, "coefficients", property(wrong))
    assert not verify.check_all_dags(3, results=[name], rng=0).holds


@pytest.mark.parametrize(
    ("dropped", "nodes"),
    [("negative weight", 3), ("hidden confounder", 3), ("unstandardised margins", 2),
     ("missing ancestor", 3)],
)  # fmt: skip
def test_each_assumption_is_needed(dropped, nodes):
    report = verify.smallest_counterexample(dropped)
    assert report.model.d == nodes
    assert "First failure" in repr(report)


def test_an_unknown_result_is_named():
    with pytest.raises(ValueError, match="'Theorem 9'.*'Theorem 1'"):
        ls.check_model(example_model(), results=["Theorem 9"])


WRONG_STATEMENTS = [
    ("Proposition 1", "a[u, j] / a[u, u]", "a[u, j]"),
    ("Proposition 1", '"<" if j in bypassing else "="', '"="'),
    ("Corollary 1", 'u, "<=")', 'u, "=")'),
    ("Lemma 1", "right[j][j]", "right[i][i]"),
    ("Lemma 2", '"=" if closed else "<"', '"="'),
    ("Lemma 2", "path_shares.diagonal()", "path_shares.max(axis=1)"),
    ("Theorem 1", "max(bottom * x, top * m)", "max(top * x, bottom * m)"),
    ("Theorem 1", '"<=" if waiting_for else "="', '"="'),
    ("Theorem 2", "(top - bottom) * own", "(top - bottom) * unit"),
    ("Theorem 2", "left[r] for r in (j, *known)", "left[r] for r in (j,)"),
    ("Corollary 2", "c.left != c.right", "c.left > c.right"),
]


@pytest.mark.parametrize(("name", "right", "wrong"), WRONG_STATEMENTS)
def test_a_wrong_statement_is_rejected(monkeypatch, name, right, wrong):
    code, spoilt = inspect.getsource(results), dict(vars(results))
    assert code.count(right) == 1
    exec(code.replace(right, wrong), spoilt)
    monkeypatch.setitem(results.RESULTS, name, spoilt["RESULTS"][name])
    assert not verify.check_all_dags(4, results=[name], rng=0).holds
