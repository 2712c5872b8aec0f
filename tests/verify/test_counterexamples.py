from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import lsemlib as ls
from lsemlib import verify

A = Fraction(13, 10)


def gap_is_at_least(bound):
    def claim(model):
        minima = model.delta(a=A).fillna(0).min()
        return all(minimum == 0 or minimum <= -bound for minimum in minima)

    return claim


def delta_orients_every_pair(model):
    delta, graph = model.delta(a=A), model.graph
    return all(delta.at[i, j] < delta.at[j, i] for j in graph for i in nx.ancestors(graph, j))


def a_minimum_lies_at_an_ancestor(model):
    delta, graph = model.delta(a=A).fillna(0), model.graph
    above = {j: list(nx.ancestors(graph, j)) for j in graph if graph.in_degree(j)}
    return all(delta.loc[rows, j].min() == delta[j].min() for j, rows in above.items())


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("claim", "nodes", "edges"),
    [
        (gap_is_at_least(Fraction(1, 100)), 2, 1),
        (gap_is_at_least(Fraction(1, 10**6)), 2, 1),
        (delta_orients_every_pair, 3, 3),
        (lambda m: ls.check_model(m, results=["Proposition 1"], max_linear=True), 3, 3),
        (lambda m: ls.check_model(m, results=["Theorem 1"], hidden=[m.d - 1]), 3, 2),
    ],
)
def test_a_false_claim_gets_a_smallest_plain_counterexample(claim, nodes, edges, seed):
    model = verify.find_counterexample(claim, rng=seed)
    answer = claim(model)
    assert model.exact and not getattr(answer, "holds", answer)
    assert (model.d, model.graph.number_of_edges()) == (nodes, edges)
    assert all(1 in w.as_integer_ratio() for *_, w in model.graph.edges(data="weight"))


@pytest.mark.slow
def test_a_column_minimum_need_not_lie_at_an_ancestor():
    model = verify.find_counterexample(a_minimum_lies_at_an_ancestor, rng=0)
    assert model.d <= 4 and not a_minimum_lies_at_an_ancestor(model)


def test_innovation_weights_are_tried_too():
    model = verify.find_counterexample(lambda m: m.coefficients[0, 0] <= 1, rng=0)
    assert model.equations() == "X_0 = 2 Z_0\nX_1 = Z_1"


def test_a_lucky_find_is_stripped_of_what_it_does_not_need():
    weights = np.triu(np.full((4, 4), Fraction(7, 9)), 1)
    model = verify.counterexamples.simplified(
        ls.LSEM(weights, [Fraction(5, 3)] * 4), lambda m: not m.edge_weights.any()
    )
    assert model.equations() == "X_1 = Z_1\nX_0 = X_1 + Z_0"


def test_finding_nothing_says_how_far_it_looked(capsys):
    seen = []
    assert verify.find_counterexample(lambda m: not seen.append(m), rng=0, max_nodes=3) is None
    said = capsys.readouterr().out
    assert f"{len(seen):,} models" in said and "10 well-ordered DAGs" in said
    assert "up to 3 nodes" in said and "no proof" in said
    sizes = [(model.d, np.count_nonzero(model.edge_weights)) for model in seen]
    assert sizes == sorted(sizes)
    verify.find_counterexample(lambda m: True, rng=0, max_nodes=3, effort=2)
    assert f"{2 * len(seen):,} models" in capsys.readouterr().out


def test_a_report_without_a_case_is_no_counterexample(capsys):
    def claim(model):
        return ls.check_model(model, results=["Theorem 2"])

    assert verify.find_counterexample(claim, rng=0, max_nodes=2) is None
    assert "in 0 models" in capsys.readouterr().out
    with pytest.raises(UserWarning, match="leave out `.holds`"):
        verify.find_counterexample(lambda model: claim(model).holds, rng=0)
    with pytest.raises(UserWarning, match="leave out `.holds`"):
        verify.prove_all_dags(2, results=[lambda model: claim(model).holds])


def test_rounding_does_not_refute_theorem_1():
    strong = ls.LSEM([[0, Fraction(10**9)], [0, 0]], [1, 1])
    assert strong.delta().loc[1, 0] == pytest.approx(-1e-18, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("claim", "message"),
    [(lambda m: None, "returned a NoneType"), (lambda m: m.shares > 0, "all"), (3, "no function")],
)
def test_a_claim_must_answer_yes_or_no(claim, message):
    with pytest.raises(TypeError, match=message):
        verify.find_counterexample(claim, rng=0)


def test_an_error_in_a_claim_names_the_model():
    with pytest.raises(IndexError, match="X_1 = Z_1"):
        verify.find_counterexample(lambda model: model.shares[2, 2] > 0, rng=0)


def test_a_weight_that_serves_as_a_factor_is_not_taken_for_floating_point():
    def claim(model):
        return model.squared_scaling({0: 1, 1: model.innovation_weights[0] / 3}) > 1

    report = verify.prove_all_dags(2, results=[claim])
    assert report.failed and "floating point" not in repr(report)
