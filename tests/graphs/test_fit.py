import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.studies import draw_lsem
from lsemlib.studies.basins import draw_lagged_lsem

pytestmark = pytest.mark.filterwarnings("error")
DIAMOND = [("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")]
FOREST = [("a", "c"), ("b", "c"), ("c", "d"), ("e", "f")]
ORDER = list("abcdefg")


def sample(edges, n=4000):
    graph = nx.empty_graph(ORDER, nx.DiGraph)
    graph.add_edges_from(edges, weight=0.8)
    return ls.LSEM.from_graph(graph).sample(n, rng=0)[ORDER[::-1]]


def edges(*arguments, **options):
    return sorted(ls.fit_graph(*arguments, **options).graph.edges)


@pytest.mark.parametrize("tail_only", [False, True])
@pytest.mark.parametrize(("truth", "shape"), [(DIAMOND, "dag"), (FOREST, "tree")])
def test_a_small_graph_is_recovered_with_its_lone_nodes(truth, shape, tail_only):
    result = ls.fit_graph(sample(truth), ORDER, shape=shape, tail_only=tail_only)
    assert (sorted(result.graph.edges), result.order) == (truth, ORDER)


def test_weights_are_standardised_coefficients_on_the_exponential_scale():
    data = sample(DIAMOND)
    z = -np.log(1 - data.rank() / (len(data) + 1))
    z = (z - z.mean()) / z.std()
    found = ls.fit_graph(np.sqrt(data), ORDER).edges.set_index(["effect", "cause"]).weight["d"]
    assert found.to_numpy() == pytest.approx(np.linalg.lstsq(z[["b", "c"]], z.d)[0], abs=1e-4)


def test_the_threshold_is_a_correlation():
    data = sample([("a", "b")])[["a", "b"]]
    r = (-np.log(1 - data.rank() / (len(data) + 1))).corr().iloc[0, 1]
    for shape in ("dag", "tree"):
        assert edges(data, ["a", "b"], shape=shape, threshold=r - 0.001) == [("a", "b")]
        assert edges(data, ["a", "b"], shape=shape, threshold=r + 0.001) == []


def test_only_the_tail_version_sees_a_tail_that_the_bulk_opposes():
    rng = np.random.default_rng(0)
    u = rng.random(5000)
    data = pd.DataFrame({"a": u, "b": np.where(u > 0.99, u, 0.99 - u) + rng.random(5000) / 100})
    with pytest.warns(ls.NegativeDependenceWarning):
        assert edges(data, ["a", "b"]) == []
        assert edges(data, ["a", "b"], tail_only=True, k=5000) == []
    assert edges(data, ["a", "b"], tail_only=True) == [("a", "b")]


def test_the_papers_settings_give_a_high_f1():
    rng = np.random.default_rng(0)
    samples = [draw_lsem(rng, **setting) for setting in ls.paper_settings()]
    scores = [ls.edge_scores(g, ls.fit_graph(x, ls.consensus_order(x))).f1 for x, g in samples]
    assert np.mean(scores) >= 0.9


def test_the_lag_of_a_lead_order_finds_edges_that_take_time():
    data, graph = draw_lagged_lsem(np.random.default_rng(0), n=4000, d=10, p=0.3, recession=0)
    order = ls.lead_order(data)
    assert ls.edge_scores(graph, ls.fit_graph(data, order)).f1 > 0.85
    assert ls.edge_scores(graph, ls.fit_graph(data, order, lag=0)).f1 < 0.5
    assert "lag" not in ls.fit_graph(ls.decluster(data), order).parameters


def test_a_tree_follows_delayed_water_and_adds_up_both_weights():
    data = sample([])[list("abcd")].set_axis(pd.date_range("2000", periods=4000))
    data["b"] += 2 * data.a.shift(1, fill_value=0)
    data["d"] += data.c + data.c.shift(1, fill_value=0)
    graph = ls.fit_graph(data, list("abcd"), shape="tree", lag=1).graph
    assert sorted(graph.edges) == [("a", "b"), ("c", "d")]
    z = -np.log(1 - data.rank() / 4001)
    expected = z.d.corr(z.c) + z.d.corr(z.c.shift(1))
    assert graph["c"]["d"]["weight"] == pytest.approx(expected, abs=0.04)


def test_gaps_are_refused_or_taken_pair_by_pair():
    data = sample(FOREST)
    data = data.mask(np.random.default_rng(0).random(data.shape) < 0.2)
    with pytest.raises(ValueError, match="pairwise"):
        ls.fit_graph(data, ORDER)
    assert edges(data, ORDER, missing="pairwise") == FOREST
    data.loc[:1990, "e"] = data.loc[2010:, "f"] = np.nan
    with pytest.warns(ls.OverlapWarning):
        assert edges(data, ORDER, missing="pairwise", shape="tree") == FOREST[:3]


@pytest.mark.parametrize("shape", ["dag", "tree"])
def test_required_and_forbidden_edges_are_obeyed(shape):
    known = ls.Knowledge(required=[("d", "g")], forbidden=[("c", "d"), ("e", "f")])
    found = edges(sample(FOREST), ORDER, shape=shape, knowledge=known)
    assert {("d", "g"), ("a", "c")} <= set(found)
    assert not {("c", "d"), ("e", "f")} & set(found)


@pytest.mark.parametrize(
    ("order", "options", "reason"),
    [
        (ORDER[1:], {}, r"lacks \['a'\]"),
        (ORDER, {"shape": "star"}, "'dag' or 'tree'"),
        (ORDER, {"k": 10}, "tail_only"),
        (ORDER, {"threshold": 1}, "below 1"),
        (ORDER, {"knowledge": ls.Knowledge(required=[("c", "a")])}, "c -> a -> c"),
        (ORDER, {"shape": "tree", "knowledge": ls.Knowledge(required=DIAMOND)}, "out of a"),
    ],
)
def test_bad_arguments_are_refused(order, options, reason):
    with pytest.raises(ValueError, match=reason):
        ls.fit_graph(sample(FOREST, 100), order, **options)


def test_exports_read_back_the_same(tmp_path):
    result = ls.fit_graph(sample(FOREST).rename(columns={"a": "<ä>"}), ["<ä>", *ORDER[1:]])
    for name in ("g.csv", "g.graphml"):
        result.write(tmp_path / name)
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "g.csv"), result.edges)
    again = nx.read_graphml(tmp_path / "g.graphml")
    assert list(again) == result.order
    assert list(again.edges(data=True)) == list(result.graph.edges(data=True))


def test_a_bootstrap_tells_steady_edges_from_marginal_ones():
    data = sample([("a", "b"), ("c", "d")], 1000)
    r = (-np.log(1 - data.rank() / 1001)).corr()
    data = data[list("abcd")].assign(b=data.b + 3 * data.a)
    result = ls.bootstrap_graph(
        data, replicates=40, rng=0, progress=False, threshold=r.loc["c", "d"] - 0.001
    )
    assert result.graph["a"]["b"]["frequency"] == 1
    assert 0.2 < result.graph["c"]["d"]["frequency"] == result.frequencies.loc["c", "d"] < 0.8
    assert result.frequencies.loc["a", "d"] == 0


@pytest.mark.filterwarnings("ignore::lsemlib.OverlapWarning")
def test_a_bootstrap_survives_a_short_record_and_passes_knowledge_on():
    data = sample(FOREST, 1000)
    data.loc[40:, "g"] = np.nan
    result = ls.bootstrap_graph(
        data, replicates=15, block=200, rng=0, progress=False, missing="pairwise",
        knowledge=ls.Knowledge(required=[("d", "a")]),
    )  # fmt: skip
    assert result.frequencies.loc["d", "a"] == 1
