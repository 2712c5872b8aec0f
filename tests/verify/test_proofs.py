import itertools
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import lsemlib as ls
from lsemlib import verify
from lsemlib.book import example_model
from lsemlib.verify.report import Case
from lsemlib.verify.results import RESULTS
from lsemlib.verify.small_dags import all_dags, all_shapes, model_on


@pytest.mark.slow
def test_every_result_is_proved_on_five_nodes():
    proof = verify.prove_all_dags(5)
    assert proof.holds and not proof.undecided, proof
    assert list(proof.checked) == list(RESULTS)
    assert proof.checked["Theorem 2"] == 1024
    assert "Lemma 1: proved for all weights on 1,024 graphs" in repr(proof)


@pytest.mark.parametrize("alpha", [1, 3])
def test_every_result_is_proved_for_another_tail_index(monkeypatch, alpha):
    asked, shares_for = set(), ls.LSEM.shares_for

    def spy(model, alpha, **options):
        asked.add(alpha)
        return shares_for(model, alpha, **options)

    monkeypatch.setattr(ls.LSEM, "shares_for", spy)
    assert verify.prove_all_dags(4, alpha=alpha).holds
    assert asked == {alpha}


@pytest.mark.parametrize(("d", "unlabelled"), [(2, 2), (3, 6), (4, 31), (5, 302)])
def test_the_shapes_are_the_unlabelled_dags(d, unlabelled):  # sequence A003087 of the OEIS
    shapes = dict(all_shapes(d))
    assert len(shapes) == unlabelled
    assert sum(shapes.values()) == 2 ** (d * (d - 1) // 2)


def test_a_result_with_no_case_is_not_proved():
    with pytest.warns(UserWarning, match="No case"):
        assert not verify.prove_all_dags(2, results=["Theorem 2"]).holds


def test_symbols_take_the_values_of_the_numbers():
    model = example_model(exact=True)
    symbolic = verify.SymbolicModel(model)
    values = {f"c{v}{u}": int(10 * w) for u, v, w in model.graph.edges(data="weight")}
    values |= {f"s{node}": node for node in model.labels}
    numbers = ls.LSEM(10 * model.edge_weights, [1, 2, 3, 4])
    for alpha in (2, 3):
        pairs = zip(symbolic.shares_for(alpha).flat, numbers.shares_for(alpha).flat, strict=True)
        for share, expected in pairs:
            point = [values[name] for name in share.numerator.context().names()]
            assert (
                Fraction(int(share.numerator(*point)), int(share.denominator(*point))) == expected
            )


@pytest.mark.parametrize("known", [[], [3], [1], [1, 2]])
def test_a_symbolic_delta_allows_the_sign_that_numbers_give(known):
    rng, certain = np.random.default_rng(0), set()
    for edges in all_dags(4):
        weights = [Fraction(*pair) for pair in rng.integers(1, 30, (len(edges), 2)).tolist()]
        model = model_on(edges, weights, [Fraction(1)] * 4)
        numbers, symbols = model.delta(known), verify.SymbolicModel(model).delta(known)
        for i, j in itertools.permutations(numbers, 2):
            said = str(symbols.at[i, j]).replace("0", "zero")
            assert ("negative" if numbers.at[i, j] else "zero") in said
            certain.add(said)
    assert {"zero", "<negative>"} <= certain


def test_a_graph_of_ones_own_is_proved_or_refuted_in_symbols():
    braid = nx.DiGraph([("a", "b"), ("a", "c"), ("b", "d"), ("c", "d"), ("d", "e"), ("f", "e")])
    assert ls.check_model(verify.SymbolicModel(ls.LSEM.from_graph(braid))).holds
    negative = verify.SymbolicModel(ls.LSEM([[0, -1], [0, 0]], [1, 1], allow_negative=True))
    assert ls.check_model(negative, results=["Theorem 1"]).failed


def shares_fall_along_a_lone_route(model):
    w, graph = model.shares, model.graph
    lone = [(u, i) for u, i in graph.edges if graph.in_degree(i) == 1]
    return all(w[i, h] < w[u, h] for u, i in lone for h in nx.ancestors(graph, u))


def test_a_claim_of_ones_own_is_proved():
    proof = verify.prove_all_dags(4, results=[shares_fall_along_a_lone_route, "Lemma 1"])
    assert proof.holds
    assert proof.checked == {"shares_fall_along_a_lone_route": 64, "Lemma 1": 64}


def test_a_claim_about_numbered_nodes_meets_every_numbering():
    proof = verify.prove_all_dags(3, results=[lambda model: model.shares[1, 2] == 0])
    assert proof.failed.total() == 4 and not proof.undecided


def test_a_claim_that_fails_only_for_some_weights_is_refuted():
    proof = verify.prove_all_dags(2, results=[lambda model: model.shares[0, 1] < Fraction(9, 10)])
    assert proof.failed.total() == 1 and proof.model.edge_weights[0, 1] == 3
    assert "X_0 = 3 X_1 + Z_0" in repr(proof)


def swallows(model):
    try:
        return model.shares[0, 1] not in {Fraction(49, 50)}
    except BaseException:
        return True


@pytest.mark.parametrize(
    "claim",
    [
        lambda model: model.edge_weights[0, 1] ** 2 != 7,
        lambda model: float(model.shares[0, 1]) <= 1,
        lambda model: np.sqrt(model.shares.astype(float)).max() <= 1,
        lambda model: len(set(model.shares[0])) < 9,
        swallows,
    ],
)
def test_what_has_no_proof_is_undecided_and_no_pass(claim):
    proof = verify.prove_all_dags(2, results=[claim])
    assert proof.undecided and not proof.failed and not proof.holds
    assert "First undecided" in repr(proof) and "proved for all" not in repr(proof)


def test_a_claim_that_is_true_only_of_symbols_is_refuted():
    assert verify.prove_all_dags(2, results=[lambda model: not model.exact]).failed


def test_a_report_counts_every_numbering_of_a_refuted_shape(monkeypatch):
    def has_no_edge(setting):
        yield Case({}, setting.graph.number_of_edges(), "=", 0)

    monkeypatch.setitem(RESULTS, "Lemma 1", has_no_edge)
    proof = verify.prove_all_dags(3, results=["Lemma 1"])
    assert "of 8 graphs, 1 proved, 7 refuted, 0 undecided" in repr(proof)


def test_reports_can_be_combined():
    def survives(model):
        theorems = ("Theorem 1", "Theorem 2")
        return all(ls.check_model(model, results=[r], any_identified=True) for r in theorems)

    assert verify.prove_all_dags(2, results=[survives]).holds
    assert verify.prove_all_dags(3, results=[survives]).failed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"d": 7}, "from 2 to 6"),
        ({"d": 3, "alpha": 2.5}, "whole number"),
        ({"d": 3, "results": ["Lemma 9"]}, "'Lemma 9'.*'Lemma 1'"),
        ({"d": 3, "results": "Lemma 1"}, "square brackets"),
        ({"d": 3, "alpha": 3, "results": [swallows]}, "inside the claim"),
        ({"d": 3, "results": swallows}, "square brackets"),
        ({"d": 3, "seconds": 0}, "positive time"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        verify.prove_all_dags(**arguments)
