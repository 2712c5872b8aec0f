from fractions import Fraction

import numpy as np
import pytest

import lsemlib as ls
from lsemlib import verify
from lsemlib.book import example_model
from lsemlib.verify import results
from lsemlib.verify.report import Case


@pytest.mark.slow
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


def test_a_negative_edge_lets_the_child_pass_as_a_source():
    model = ls.LSEM([[0, Fraction(-1)], [0, 0]], [1, 1], allow_negative=True)
    for standardise in (True, False):
        assert ls.check_model(model, results=["Theorem 1"], standardise=standardise).failed


def test_a_report_without_a_case_does_not_hold():
    pair = ls.LSEM([[0, 1], [0, 0]], [1, 1])
    for report in (verify.Report(), ls.check_model(pair, results=["Theorem 2"])):
        with pytest.warns(UserWarning, match="No case was checked"):
            assert not report.holds
        assert "holds" not in repr(report)
    assert "Theorem 2: no case to check" in repr(ls.check_model(pair))


def test_cases_too_close_for_floating_point_are_no_pass():
    report, model = verify.Report(exact=False), example_model()
    report.record("Lemma 1", model, Case({}, 1.0, "=", 1 + 1e-13))
    assert report.holds
    report.record("Lemma 1", model, Case({}, 1.0, "<", 1 + 1e-13))
    assert report.undecided and not report.failed and not report.holds
    assert "holds" not in repr(report)


@pytest.mark.parametrize("alpha", [1, 3])
def test_every_result_survives_another_tail_index(alpha):
    assert verify.check_all_dags(4, alpha=alpha, rng=0).holds
    assert verify.check_random_dags(10, 0.3, 2, alpha=alpha, rng=0).holds


def test_the_tail_index_reaches_both_sides_of_a_case():
    pumped = ls.LSEM([[0, 1, -2], [0, 0, 2], [0, 0, 0]], [1, 1, 1], allow_negative=True)
    # The mill's shock has the share 1 / (1 + 2^3) at home.
    assert "0.5 < 0.111111" in ls.check_model(pumped, results=["Lemma 1"], alpha=3).offence
    rain = ls.LSEM([[0, 0, 2], [0, 0, 1], [0, 0, 0]], [1, 1, 1])
    # Node 1 gains 8/2 - 8/9 on the rain and 7/2 on its own shock, of a full 7.
    report = ls.check_model(rain, results=["Theorem 1"], a=2, alpha=3, hidden=[2])
    assert f"{4 - 8 / 9 + 3.5:.6g} = 7" in report.offence


def test_only_the_strict_half_of_proposition_1_fails_for_maxima():
    assert set(verify.check_all_dags(4, max_linear=True, rng=0).failed) == {"Proposition 1"}
    large = verify.check_random_dags(12, 0.4, 2, max_linear=True, rng=0)
    assert not large.failed and large.undecided


def test_a_hidden_source_can_mislead_and_a_hidden_outlet_cannot():
    theorems = {"results": ["Theorem 1", "Theorem 2"], "rng": 0}
    assert verify.check_all_dags(4, hidden=[3], **theorems).failed
    assert verify.check_all_dags(4, hidden=[0], **theorems).holds
    assert verify.check_random_dags(8, 0.8, 3, hidden=[7], **theorems).failed


def test_an_exact_check_needs_a_whole_tail_index():
    with pytest.raises(TypeError, match="alpha=1.5.*whole number"):
        ls.check_model(example_model(), alpha=1.5)


@pytest.mark.parametrize("two", [np.int64(2), Fraction(np.int64(4), np.int64(2))])
def test_numpys_integers_do_not_overflow_in_an_exact_model(two):
    def model(two):
        return ls.LSEM([[0, two], [0, 0]], [Fraction(1, 10**19), Fraction(1)])

    assert ls.check_model(model(2), a=two)
    assert model(two).shares[0, 1] == model(2).shares[0, 1]
    assert model(2).delta(a=two, alpha=64).equals(model(2).delta(a=2, alpha=64))
    assert model(2).squared_scaling({0: two}, alpha=64) == 2**64
