import itertools
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

import lsemlib as ls
from lsemlib.book import example_model
from lsemlib.graphs.linear_model import _significant
from lsemlib.graphs.quantile_fit import QUANTILE, _best_line, _limiting_leverage, quantile_fit

pytestmark = pytest.mark.filterwarnings("error")
VALLEY, ORDER = example_model(), [4, 3, 2, 1]


def test_the_line_is_the_best_of_all_lines_through_two_points():
    rng = np.random.default_rng(0)
    x, shocks = abs(rng.standard_t(1, (2, 60)))
    y, weights = 2 * x + shocks, _limiting_leverage(np.c_[np.ones(60), x])

    def loss(line):
        residuals = y - np.polyval(line, x)
        return weights @ (residuals * (QUANTILE - (residuals < 0)))

    lines = [np.polyfit(x[[i, j]], y[[i, j]], 1) for i, j in itertools.combinations(range(60), 2)]
    assert weights.min() < 0.5
    assert quantile_fit(x[:, None], y)[0] == pytest.approx(min(lines, key=loss)[0])


@pytest.mark.slow
def test_the_papers_models_come_back_with_honest_intervals():
    rng, tables, true = np.random.default_rng(0), [], 0
    for _ in range(60):
        model = ls.LSEM.random(10, 0.3, rng=rng)
        edges = ls.fit_model(model.sample(1000, rng=rng), range(9, -1, -1)).edges
        tables.append(edges.assign(true=model.edge_weights[edges.effect, edges.cause]))
        true += model.graph.size()
    edges = pd.concat(tables)
    right = edges[edges.true > 0]
    assert len(right) > 0.98 * max(true, len(edges))
    assert (right.weight - right.true).abs().median() <= 0.006
    assert 0.93 <= right.true.between(right.low, right.high).mean() <= 0.97


def test_the_model_is_in_the_units_of_the_data_and_can_be_used():
    units = np.array([1e-6, 1, 1e8, 30])
    data = VALLEY.sample(20_000, rng=0) * units + 5 * units
    model = ls.fit_model(data, ORDER).model
    assert model.labels == [1, 2, 3, 4] and set(model.graph.edges) == set(VALLEY.graph.edges)
    np.testing.assert_allclose(model.coefficients / units[:, None], VALLEY.coefficients, rtol=0.05)
    assert ls.check_model(model).holds
    reversed_columns = ls.fit_model(data[ORDER], ORDER).model
    np.testing.assert_allclose(reversed_columns.edge_weights[::-1, ::-1], model.edge_weights)


def test_a_negative_weight_is_kept_and_noise_gets_no_edge():
    drained = ls.LSEM([[0, -1], [0, 0]], [1, 1], allow_negative=True).sample(2000, rng=0)
    assert ls.fit_model(drained, [1, 0]).model.edge_weights[0, 1] == pytest.approx(-1, abs=0.02)
    noise = np.random.default_rng(0).pareto(2, (40, 500, 4))
    assert np.mean([not ls.fit_model(table, range(4)).edges.empty for table in noise]) <= 0.1


def with_memory(data):
    return data.rolling(5, min_periods=1).mean()


@pytest.mark.parametrize(
    ("data", "order"),
    [
        (VALLEY.sample(1000, rng=0, max_linear=True), ORDER),
        (np.log(VALLEY.sample(1000, rng=0)), ORDER),
        (with_memory(VALLEY.sample(1000, rng=0)), ORDER),
        (VALLEY.sample(1000, rng=0), ORDER[::-1]),
    ],
    ids=["max-linear", "logarithms", "memory", "wrong order"],
)
def test_residuals_that_are_no_shocks_give_a_warning(data, order):
    with pytest.warns(ls.MisfitWarning, match="cannot be trusted"):
        ls.fit_model(data, order)


def test_a_daily_river_gives_a_warning(dataset):
    severn = dataset("severn")
    with pytest.warns(ls.MisfitWarning):
        ls.fit_model(severn.dropna()[:2000], list(nx.topological_sort(severn.graph)))


def test_dry_spells_are_fitted():
    def shocks(rng, shape):
        return rng.pareto(2, shape) * (rng.random(shape) < 0.3)

    data = VALLEY.sample(2000, rng=0, innovations=shocks)
    with warnings.catch_warnings(action="ignore", category=ls.MisfitWarning):
        model = ls.fit_model(data, ORDER).model
    np.testing.assert_allclose(model.edge_weights, VALLEY.edge_weights, atol=1e-3)
    assert ls.fit_model(shocks(np.random.default_rng(0), (1000, 8)), range(8)).edges.empty


@pytest.mark.parametrize("unit", [1e9, 1e-12])
def test_the_unit_of_a_column_changes_no_edge(unit):
    data, order = ls.LSEM.random(8, 0.5, rng=1).sample(1000, rng=1), range(7, -1, -1)
    plain, units = ls.fit_model(data, order).model, np.where(np.arange(8) == 5, unit, 1)
    weights = ls.fit_model(data * units, order).model.edge_weights
    np.testing.assert_allclose(weights * units / units[:, None], plain.edge_weights, rtol=1e-6)


def test_small_counts_are_refused_and_large_ones_get_no_false_edge():
    rng = np.random.default_rng(0)
    for table in rng.poisson(5, (5, 1000, 5)):
        with pytest.raises(ValueError, match="counts or rounded readings"):
            ls.fit_model(table, range(5))
    assert all(ls.fit_model(t, range(5)).edges.empty for t in rng.poisson(30, (5, 1000, 5)))


def test_intervals_allow_for_rounding():
    model, rng = ls.LSEM([[0, 1.35], [0, 0]], [1, 1]), np.random.default_rng(0)
    tables = ((model.sample(4000, rng=rng) * 5).round() for _ in range(30))
    with warnings.catch_warnings(action="ignore", category=ls.MisfitWarning):
        edges = pd.concat(ls.fit_model(table, [1, 0]).edges for table in tables)
    assert len(edges) == 30 and ((edges.low < 1.35) & (edges.high > 1.35)).mean() >= 0.9
    assert (edges.high - edges.low).max() < 0.15


def test_a_coarse_parent_gives_a_warning():
    data = ls.LSEM([[0, 1.35], [0, 0]], [1, 1]).sample(1000, rng=0)
    with pytest.warns(ls.MisfitWarning) as caught:
        ls.fit_model(data.round({1: 0}), [1, 0])
    assert "coarse steps" in str(caught[0].message)


def test_the_constant_terms_come_back():
    data = VALLEY.sample(20_000, rng=0) + 20
    fitted = ls.fit_model(data, ORDER)
    np.testing.assert_allclose(fitted.offsets, 20, atol=0.1)
    np.testing.assert_allclose(fitted.constants, 20 - 20 * VALLEY.edge_weights.sum(1), atol=0.2)
    level = data[1].median() - fitted.offsets[1]
    assert fitted.model.tail_probability([1], level, rng=0)[0] == pytest.approx(0.5, abs=0.03)
    assert "tail index" in repr(fitted)


def test_of_two_twins_the_one_that_stays_takes_over_the_others_slope():
    covariance = np.array([[1, -0.99], [-0.99, 1]])
    assert _significant(np.array([0.3, 0.25]), covariance, 3) == [0]


@pytest.mark.parametrize("law", [1, 3])
def test_a_long_table_gets_the_line_of_the_whole_programme(law):
    rng = np.random.default_rng(law)
    basis = np.c_[np.ones(3000), rng.standard_t(law, (3000, 2))]
    response = basis @ [1, 2, -1] + abs(rng.standard_t(law, 3000))
    response[::4] += basis[::4, 1] / law  # which misleads the first fit
    whole = linprog(-response, A_eq=basis.T, b_eq=[0] * 3, bounds=(QUANTILE - 1, QUANTILE))
    np.testing.assert_allclose(_best_line(basis, response), -whole.eqlin.marginals, rtol=1e-6)


@pytest.mark.parametrize(
    ("change", "order", "reason"),
    [
        (lambda data: data[:30], ORDER, "at least 50"),
        (lambda data: data, ORDER[1:], r"lacks \[4\]"),
        (lambda data: data.mask(data > 20), ORDER, "gap|missing"),
        (lambda data: data.assign(total=data[3] + data[4]), [*ORDER, "total"], "'total' is a lin"),
        (lambda data: data.assign(copy=data[4]), [4, "copy", 3, 2, 1], "'copy' is a linear"),
    ],
)
def test_bad_input_is_named(change, order, reason):
    with pytest.raises(ValueError, match=reason), warnings.catch_warnings(action="ignore"):
        ls.fit_model(change(VALLEY.sample(500, rng=0)), order)
