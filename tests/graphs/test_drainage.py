import itertools
from unittest import mock

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.graphs import drainage
from lsemlib.graphs.drainage import best_outlets
from lsemlib.rivers import DATASETS
from lsemlib.studies.basins import draw_basin
from lsemlib.studies.nulls import KINDS, draw_unrelated

GAPS = {"missing": "pairwise"}
FLOWS = draw_basin(np.random.default_rng(0), n=2000, d=7, dams=0, travel=12)[0]


def test_the_outlets_are_the_best_of_all_forests():
    rng, none = np.random.default_rng(0), np.zeros((4, 4), dtype=bool)
    choices = ([(i, j) for i, j in enumerate(c) if i != j] for c in np.ndindex(4, 4, 4, 4))
    forests = [edges for edges in choices if nx.is_directed_acyclic_graph(nx.DiGraph(edges))]
    for _ in range(40):
        scores = rng.normal(0.3, 1, (4, 4)) * ~np.eye(4, dtype=bool)
        best = max(forests, key=lambda edges: sum(scores[edge] for edge in edges))
        assert list(map(tuple, np.argwhere(best_outlets(scores, none, none)))) == best


def test_no_path_leads_against_a_known_order():
    scores, (required, before) = np.zeros((3, 3)), np.zeros((2, 3, 3), dtype=bool)
    scores[0, 1], scores[1, 2], before[2, 0] = 2, 1, True
    assert np.argwhere(best_outlets(scores, required, before)).tolist() == [[0, 1]]


@pytest.mark.usefixtures("rhine_extract")
def test_one_step_beats_two_on_the_nine_rivers(dataset):
    f1, marks = [], []
    for river in map(dataset, list(DATASETS)[:9]):
        data = ls.prepare(river)
        one = ls.drainage_tree(data, **GAPS)
        two = ls.fit_graph(data, ls.lead_order(data, **GAPS), shape="tree", **GAPS)
        f1.append([ls.edge_scores(river.graph, tree).f1 for tree in (one, two)])
        marks += [(firm, river.graph.has_edge(u, v)) for u, v, firm in one.graph.edges(data="firm")]
    one, two = np.mean(f1, axis=0)
    firm, right = np.transpose(marks)
    assert one > max(0.72, two) and firm.mean() > 0.3 and right[firm].mean() > 0.85


def test_delayed_water_gives_the_forest_with_its_lone_gauge():
    shocks = abs(np.random.default_rng(0).standard_t(3, (3000, 7)))
    flows = pd.DataFrame(shocks, pd.date_range("2000", periods=3000), list("abcdefg"))
    for cause, effect in (forest := [("a", "c"), ("b", "c"), ("c", "d"), ("e", "f")]):
        flows[effect] += flows[cause].shift(fill_value=0)
    assert sorted(ls.drainage_tree(flows).graph.edges) == forest


def test_the_result_drains_in_its_order_whatever_the_columns_and_scales():
    tree = ls.drainage_tree(FLOWS)
    assert ls.sid(tree.graph, tree.order) == 0
    assert max(degree for _, degree in tree.graph.out_degree) == 1
    other = ls.drainage_tree(np.log(FLOWS).iloc[::-1, ::-1])
    assert other.order == tree.order
    pd.testing.assert_frame_equal(other.edges, tree.edges)


def test_weights_are_those_of_the_fit_with_the_same_edges():
    tree = ls.drainage_tree(FLOWS)
    others = set(itertools.permutations(FLOWS, 2)) - set(tree.graph.edges)
    only = ls.Knowledge(forbidden=others)
    fitted = ls.fit_graph(
        FLOWS, tree.order, shape="tree", lag=tree.parameters["lag"], knowledge=only
    )
    pd.testing.assert_frame_equal(tree.edges.iloc[:, :3], fitted.edges.iloc[:, :3])


def test_no_edge_scores_below_the_least(monkeypatch):
    monkeypatch.setattr(drainage, "LEAST_SCORE", 99)
    assert ls.drainage_tree(FLOWS).edges.empty


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_independent_series_seldom_get_an_edge():
    rng = np.random.default_rng(0)
    records = [draw_unrelated(rng, kind, n=400, d=5) for kind in KINDS for _ in range(12)]
    assert np.mean([not ls.drainage_tree(record).edges.empty for record in records]) <= 0.05


def test_knowledge_is_obeyed():
    (a, b), *_, (c, d) = ls.drainage_tree(FLOWS).graph.edges
    known = ls.Knowledge(required=[(b, a)], forbidden=[(c, d)], before=[(0, 6)])
    tree = ls.drainage_tree(FLOWS, knowledge=known)
    assert tree.graph.edges[b, a]["imposed"] and not tree.graph.has_edge(c, d)
    assert tree.order.index(0) < tree.order.index(6) and ls.sid(tree.graph, tree.order) == 0
    with pytest.raises(ValueError, match="Several edges out of 1"):
        ls.drainage_tree(FLOWS, knowledge=ls.Knowledge(required=[(1, 0), (1, 2)]))


def test_it_needs_dates_and_a_rule_for_gaps():
    with pytest.raises(TypeError, match="dates"):
        ls.drainage_tree(FLOWS.to_numpy())
    with pytest.raises(ValueError, match="pairwise"):
        ls.drainage_tree(FLOWS.mask(FLOWS.quantile(0.99) < FLOWS))


def test_it_can_be_bootstrapped():
    quick = {"replicates": 4, "rng": 0, "progress": False}
    result = ls.bootstrap_graph(FLOWS, ls.drainage_tree, **quick, **GAPS)
    assert result.method == "Drainage tree" and result.edges.frequency.max() == 1
    with pytest.raises(TypeError, match="takes no {'threshold'}"):
        ls.bootstrap_graph(FLOWS, ls.drainage_tree, threshold=0.5, **quick)


@pytest.mark.parametrize("hurdle", ["linked", "correlated"])
def test_a_pair_that_fails_a_hurdle_leaves_its_place_to_the_next_best(monkeypatch, hurdle):
    cause, effect = next(iter(ls.drainage_tree(FLOWS).graph.edges))
    expected = ls.drainage_tree(FLOWS, knowledge=ls.Knowledge(forbidden=[(cause, effect)])).graph
    passing = np.ones((7, 7), dtype=bool)
    passing[cause, effect] = False
    monkeypatch.setattr(drainage.Pairs, hurdle, passing)
    assert expected.out_degree(cause) == 1
    assert list(ls.drainage_tree(FLOWS).graph.edges) == list(expected.edges)


def test_a_whole_known_order_costs_only_one_search():
    scores, before = np.random.default_rng(0).random((9, 9)), np.eye(9, k=1, dtype=bool)
    with mock.patch.object(nx, "maximum_branching", wraps=nx.maximum_branching) as search:
        chosen = best_outlets(scores * ~np.eye(9, dtype=bool), before & False, before)
    assert search.call_count == 1 and not np.tril(chosen).any()


def test_a_gauge_upstream_is_no_rival_to_the_outlet(monkeypatch):
    shocks = abs(np.random.default_rng(0).standard_t(3, (3000, 3)))
    flows = pd.DataFrame(shocks, pd.date_range("2000", periods=3000), list("abc"))
    for cause, effect in "ab", "bc":
        flows[effect] += flows[cause].shift(fill_value=0)
    # b is scored as nearly as likely to drain to a as to c, but a drains to b.
    scores = np.array([[0, 0.9, 0], [0.49, 0, 0.5], [0, 0, 0]])
    monkeypatch.setattr(drainage.Pairs, "outlet_scores", scores)
    monkeypatch.setattr("lsemlib.graphs.firmness.CLOSE", 0)
    monkeypatch.setattr("lsemlib.graphs.firmness.DELAYED", 1)
    monkeypatch.setattr("lsemlib.graphs.steps.is_persistent", lambda *_: True)
    assert ls.drainage_tree(flows).graph.edges["b", "c"]["firm"]
