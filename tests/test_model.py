from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lsemlib as ls
from lsemlib.book import example_model


def test_coefficients_invert_the_equations():
    model = ls.LSEM.random(12, 0.4, rng=0)
    expected = np.linalg.solve(np.eye(12) - model.edge_weights, np.diag(model.innovation_weights))
    np.testing.assert_allclose(model.coefficients, expected, atol=1e-12)
    np.testing.assert_allclose((model.standardised(3) ** 3).sum(axis=1), 1)
    np.testing.assert_allclose(model.standardised() ** 2, model.shares)


def test_graph_round_trip_keeps_direction_and_exactness():
    graph = nx.DiGraph()
    graph.add_edge("rain", "flow", weight=Fraction(1, 3))
    model = ls.LSEM.from_graph(graph)
    assert model.coefficients.tolist() == [[1, 0], [Fraction(1, 3), 1]]
    assert ls.LSEM.from_graph(model.graph).shares[1].tolist() == [Fraction(1, 10), Fraction(9, 10)]


@pytest.mark.parametrize("known", [[], [4], [3, 4]])
def test_delta_is_exactly_its_definition(known):
    model, a = example_model(exact=True), Fraction(13, 10)
    delta = model.delta(known, a=a)
    for i, j in [(1, 2), (2, 1)]:
        inflated = model.squared_scaling({i: 1} | dict.fromkeys([j, *known], a))
        plain, own = model.squared_scaling([i, j, *known]), model.squared_scaling([j, *known])
        assert isinstance(delta.loc[i, j], Fraction)
        assert delta.loc[i, j] == inflated - plain - (a * a - 1) * own


@pytest.mark.parametrize(
    ("name", "law"), [("t", stats.f(1, 3)), ("frechet", stats.invweibull(1.5))]
)
def test_innovations_have_their_law(name, law):
    sample = ls.LSEM([[0]], [1]).sample(5000, alpha=3, rng=0, innovations=name)
    assert stats.kstest(sample[0] ** 2, law.cdf).pvalue > 0.001


def test_samples_add_paths_or_take_the_heaviest():
    model = ls.LSEM([[0, 2, 1], [0, 0, 3], [0, 0, 0]], [1, 1, 1])
    ones = {"rng": 0, "innovations": lambda rng, shape: np.ones(shape)}
    assert model.sample(1, **ones).iloc[0].tolist() == [10, 4, 1]
    assert model.sample(1, max_linear=True, **ones).iloc[0].tolist() == [6, 3, 1]


@pytest.mark.parametrize(
    ("edges", "own", "message"),
    [
        ([[0, 1], [1, 0]], [1, 1], "cycle"),
        ([[1, 0], [0, 0]], [1, 1], "cycle 0 -> 0"),
        ([[0, -1], [0, 0]], [1, 1], "1 -> 0 has the negative"),
        ([[0, 1], [0, 0]], [1, 0], "innovation weight 0"),
        ([[0, np.nan], [0, 0]], [1, 1], "nan"),
        ([[0, 1]], [1, 1], "square"),
        ([[0, 1], [0, 0]], [1, 1, 1], "does not fit"),
    ],
)
def test_bad_weights_are_named(edges, own, message):
    with pytest.raises(ValueError, match=message):
        ls.LSEM(edges, own)


def test_a_graph_gives_its_weights_and_1_where_it_has_none():
    graph = nx.DiGraph([("a", "b", {"weight": 0.5}), ("b", "c")])
    graph.nodes["b"]["innovation_weight"] = 3
    model = ls.LSEM.from_graph(graph)
    assert model.coefficients.tolist() == [[1, 0, 0], [0.5, 3, 0], [0.5, 3, 1]]
    graph["a"]["b"]["weight"] = -1
    with pytest.raises(ValueError, match="negative"):
        ls.LSEM.from_graph(graph)
    assert ls.LSEM.from_graph(graph, allow_negative=True).coefficients[1, 0] == -1


def test_delta_in_floats_equals_delta_in_fractions():
    exact = example_model(exact=True).delta(a=Fraction(13, 10)).to_numpy(dtype=float)
    for model in (example_model(), example_model(exact=True)):
        np.testing.assert_allclose(model.delta(a=1.3).to_numpy(dtype=float), exact, atol=1e-12)


def test_a_sample_has_the_labels_and_follows_its_seed():
    model, own = example_model(), {"innovations": np.random.Generator.standard_exponential}
    for options in ({}, {"alpha": 0.5}, own):
        first, again, other = (model.sample(5, rng=seed, **options) for seed in (1, 1, 2))
        assert first.columns.tolist() == [1, 2, 3, 4]
        assert first.equals(again) and not first.equals(other)


def test_a_model_cannot_be_changed_behind_its_cached_coefficients():
    with pytest.raises(ValueError, match="read-only"):
        example_model().edge_weights[0, 1] = 5


def test_a_negative_coefficient_adds_nothing_to_the_upper_tail():
    model = ls.LSEM([[0, Fraction(-1)], [0, 0]], [1, 1], allow_negative=True)
    assert model.shares.tolist() == [[1, 0], [0, 1]]
    assert model.standardised().tolist() == [[1, -1], [0, 1]]
    assert model.squared_scaling([0, 1]) == 2
    assert model.delta().loc[1, 0] == 0
    assert model.equations() == "X_1 = Z_1\nX_0 = -X_1 + Z_0"


def test_shares_for_another_index_and_for_maxima():
    model = ls.LSEM([[0, 2, 1], [0, 0, 3], [0, 0, 0]], [Fraction(1), 1, 1])
    assert (model.shares_for(3)[0] * 352).tolist() == [1, 8, 343]
    assert (model.shares_for(1.0, max_linear=True)[0] * 9).tolist() == [1, 2, 6]
    assert model.shares_for(0.5)[1].tolist() == pytest.approx([0, 1, 3**0.5] / np.array(1 + 3**0.5))


@pytest.mark.parametrize("kind", [{"alpha": 3}, {"alpha": 1, "max_linear": True}])
def test_delta_is_its_definition_under_other_assumptions(kind):
    model, a = example_model(exact=True), Fraction(13, 10)
    inflated = model.squared_scaling({2: 1, 1: a, 4: a}, **kind)
    plain, own = (model.squared_scaling(nodes, **kind) for nodes in ([2, 1, 4], [1, 4]))
    delta = model.delta([4], a=a, hidden=[3], **kind)
    assert delta.columns.tolist() == delta.index.tolist() == [1, 2]
    assert delta.loc[2, 1] == inflated - plain - (a ** kind["alpha"] - 1) * own < 0


def test_delta_for_a_broken_index_is_in_floats():
    exact, rounded = (example_model(exact).delta(alpha=1.5, a=Fraction(2)) for exact in (1, 0))
    np.testing.assert_allclose(exact, rounded, atol=1e-12)


def test_a_node_cannot_be_identified_and_hidden():
    with pytest.raises(ValueError, match="Node 3 is identified and hidden"):
        example_model().delta([3], hidden=[3])


def test_standard_units_divide_each_reading_by_its_scaling():
    model = ls.LSEM.random(5, 0.6, rng=0)
    np.testing.assert_allclose(model.in_standard_units(3).coefficients, model.standardised(3))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("factors", [{0: 1.0, 1: 2.0}, {2: 1.3, 0: 1}, {0: 1, 1: 1}, {0: 1, 1: 7}])
def test_a_series_of_factors_means_what_their_mapping_does(factors):
    model, series = ls.LSEM.random(3, 0.9, rng=0), pd.Series(factors)
    assert model.squared_scaling(series) == model.squared_scaling(factors)
    assert model.tail_probability(series, 9, rng=0) == model.tail_probability(factors, 9, rng=0)
    variance = ls.angular.asymptotic_variance
    assert variance(model, series) == variance(model, factors)


def test_a_series_of_labels_is_still_a_list_and_a_doubtful_one_warns():
    model = ls.LSEM.random(3, 0.9, rng=0)
    named = ls.LSEM(model.edge_weights, model.innovation_weights, labels=list("abc"))
    assert named.squared_scaling(pd.Series(["b", "c"])) == model.squared_scaling([1, 2])
    with pytest.warns(UserWarning, match="read as labels"):
        assert model.squared_scaling(pd.Series([1, 2])) == model.squared_scaling([1, 2])
    with pytest.warns(UserWarning, match="read as factors"):
        doubtful = pd.Series([1, 2], index=[2, 1])
        assert model.squared_scaling(doubtful) == model.squared_scaling({2: 1, 1: 2})
