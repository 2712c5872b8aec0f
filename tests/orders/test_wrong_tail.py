"""Shocks with no heavy upper tail turn the tail methods round, and the user must be told."""

import warnings

import numpy as np
import pytest
from scipy.stats import norm, rankdata

import lsemlib as ls
from lsemlib.orders.tail_means import tail_size
from lsemlib.orders.wrong_tail import LIMIT, _in_normal_copula, _scores, tail_excess
from lsemlib.samples.checks import check_data

WRONG = {
    "uniform": lambda rng, shape: rng.random(shape),
    "beta": lambda rng, shape: rng.beta(5, 1, shape),
    "downwards": lambda rng, shape: -abs(rng.standard_t(2, shape)),
}
RIGHT = {
    "t": "t",
    "signed": lambda rng, shape: rng.standard_t(3, shape),
    "exponential": np.random.Generator.standard_exponential,
    "normal": np.random.Generator.standard_normal,
}


def samples(shocks, count, d=10):
    rng = np.random.default_rng(0)
    models = (ls.LSEM.random(d, 3 / d, rng=rng) for _ in range(count))
    return [ls.prepare(model.sample(3000, rng=rng, innovations=shocks)) for model in models]


def warns(method, data):
    with warnings.catch_warnings(record=True, action="always") as caught:
        method(data)
    return any(warning.category is ls.WrongTailWarning for warning in caught)


@pytest.mark.parametrize("name", WRONG | RIGHT)
def test_the_wrong_tail_is_caught_and_the_right_one_passes(name):
    rate = np.mean([warns(ls.consensus_order, x) for x in samples((WRONG | RIGHT)[name], 80)])
    assert rate >= 0.9 if name in WRONG else rate <= 0.05


@pytest.mark.parametrize(
    "method", [ls.scaling_order, ls.ease_order, lambda data: ls.fit_graph(data, list(data))]
)
def test_other_tail_methods_warn_on_any_scale_and_negating_helps(method):
    data = samples(WRONG["downwards"], 1)[0]
    with pytest.warns(ls.WrongTailWarning, match="negating"):
        method(np.exp(data / 50))
    assert not warns(method, -data)


def test_gaps_do_not_hide_it():
    data = samples(WRONG["beta"], 1)[0]
    data = data.mask(np.random.default_rng(0).random(data.shape) < 0.2)
    assert warns(lambda table: ls.consensus_order(table, missing="pairwise"), data)


@pytest.mark.filterwarnings("ignore::lsemlib.WrongTailWarning")
@pytest.mark.parametrize("name", WRONG)
def test_hardly_an_edge_is_firm_even_where_the_warning_is_missed(name):
    fits = [ls.fit_graph(x, ls.consensus_order(x)) for x in samples(WRONG[name], 40, d=4)]
    assert sum(fit.edges.firm.sum() for fit in fits) <= 1


@pytest.mark.parametrize("rho", [0.3, 0.9])
def test_the_normal_copula_agrees_with_a_simulation(rho):
    u, v = np.random.default_rng(0).multivariate_normal([0, 0], [[1, rho], [rho, 1]], 10**6).T
    found = np.corrcoef(np.log(0.2 / norm.sf([u, v])).clip(0))[0, 1]
    assert _in_normal_copula(rho, 0.2)[0] == pytest.approx(found, abs=0.004)


def test_the_score_of_normal_data_is_about_standard_normal():
    scores = [tail_excess(check_data(x)) for x in samples(RIGHT["normal"], 100, d=4)]
    assert abs(np.mean(scores)) < 0.4 and 0.8 < np.std(scores) < 1.25


def test_the_standard_error_allows_for_the_estimated_correlation():
    n = 2000
    table = np.random.default_rng(0).multivariate_normal([0, 0], [[1, 0.7], [0.7, 1]], n)
    normal, tails = (scores[rankdata(table, axis=0).astype(int)] for scores in _scores(n))

    def excess(rows):
        rho, found = (np.corrcoef(scores[rows].T)[0, 1] for scores in (normal, tails))
        return found - _in_normal_copula(rho, round(tail_size(n) / n, 2))[0]

    jackknife = np.std([excess(np.arange(n) != row) for row in range(n)]) * (n - 1) ** 0.5
    assert tail_excess(check_data(table)) == pytest.approx(excess(...) / jackknife, rel=0.03)


def test_many_unrelated_columns_do_not_hide_it():
    data = samples(WRONG["downwards"], 1)[0]
    noise = np.random.default_rng(0).random((len(data), 60))
    assert tail_excess(check_data(np.c_[data, noise])) < -LIMIT
