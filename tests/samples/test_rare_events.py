from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate, stats

import lsemlib as ls
from lsemlib.book import example_model

PAIR = ls.LSEM([[0, 2], [0, 0]], [1, 1])
PUMPED = ls.LSEM([[0, 1, -3], [0, 0, 2], [0, 0, 0]], [1, 2, 1], allow_negative=True)
DRAINED = ls.LSEM([[0, -2], [0, 0]], [1, 1], allow_negative=True)


def quadrature(t, alpha, law):
    """P(Z_0 + 2 Z_1 > t) = P(both are above t / 2) + the two ways in which one is not."""
    shock, twice = (stats.t(alpha), 2) if law == "t" else (stats.invweibull(alpha), 1)

    def part(small, large):
        def integrand(log_z):
            z = np.exp(log_z)
            return z * shock.pdf(z) * shock.sf((t - small * z) / large)

        ends = np.linspace(-30, np.log(t / 2 / small), 4001)
        with np.errstate(over="ignore", invalid="ignore"):
            return integrate.simpson(np.nan_to_num(integrand(ends)), x=ends)

    return twice**2 * (shock.sf(t / 2) * shock.sf(t / 4) + part(1, 2) + part(2, 1))


@pytest.mark.parametrize("law", ["t", "frechet"])
@pytest.mark.parametrize("alpha", [0.5, 1, 2, 3.5])
@pytest.mark.parametrize("t", [3, 100, 1e6])
def test_two_nodes_agree_with_quadrature(t, alpha, law):
    value, error = PAIR.tail_probability([0], t, alpha=alpha, innovations=law, rng=0)
    assert abs(value - quadrature(t, alpha, law)) < 4 * error
    assert error < value * {3: 2e-3, 100: 1e-3, 1e6: 1e-5}[t]


@pytest.mark.parametrize("alpha", [0.5, 1, 2])
def test_the_standard_error_is_honest_far_out(alpha):
    truth = quadrature(1e7, alpha, "frechet")
    options = {"alpha": alpha, "innovations": "frechet", "draws": 2000}
    runs = [PAIR.tail_probability([0], 1e7, rng=seed, **options) for seed in range(200)]
    z = np.array([(value - truth) / error for value, error in runs])
    assert abs(z.mean()) < 0.3 and 0.8 < z.std() < 1.2


def test_a_huge_negative_weight_gets_honest_errors():
    """The event then needs one shock to be a million times smaller than usual."""
    shock, model = stats.t(2), ls.LSEM([[0, -1e6], [0, 0]], [1, 1], allow_negative=True)
    truth = 4e-6 * integrate.quad(lambda x: shock.pdf(x / 1e6) * shock.sf(1 + x), 0, np.inf)[0]
    runs = [model.tail_probability([0], 1, draws=10_000, rng=seed) for seed in range(100)]
    z = np.array([(value - truth) / error for value, error in runs])
    assert abs(z.mean()) < 0.4 and 0.8 < z.std() < 1.25


@pytest.mark.parametrize("seed", range(5))
def test_an_event_of_many_moderate_shocks_is_warned_of(seed):
    star = ls.LSEM(np.outer(np.arange(50) == 0, np.arange(50) > 0) * 1.0, np.ones(50))
    with pytest.warns(UserWarning, match="draws carry this estimate's error"):
        star.tail_probability([0], 75, alpha=6, draws=10_000, rng=seed)


def test_the_largest_shock_may_lower_the_gauge_that_floods():
    weights = np.zeros((5, 5))
    weights[0, 1:] = [-0.01, 1, 1, 1]
    model = ls.LSEM(weights, np.ones(5), allow_negative=True)
    count = (model.sample(200_000, alpha=5, rng=1)[[0, 1]].max(axis=1) > 3).mean()
    value, _ = model.tail_probability([0, 1], 3, alpha=5, rng=2)
    assert value == pytest.approx(count, abs=0.01)


@pytest.mark.parametrize("max_linear", [False, True])
@pytest.mark.parametrize(("law", "alpha"), [("t", 2), ("frechet", 1.3)])
@pytest.mark.parametrize(
    ("model", "factors"),
    [
        (example_model(exact=True), {1: 1, 2: Fraction(3, 2)}),
        (example_model(), {3: 2, 4: 1, 1: 0}),
        (PUMPED, {0: 1}),
        (PUMPED, {0: 3, 2: 1}),
        (DRAINED, {0: 4, 1: 0.5}),
    ],
)
def test_low_levels_agree_with_a_plain_count(model, factors, law, alpha, max_linear):
    options, n = {"alpha": alpha, "innovations": law, "max_linear": max_linear}, 300_000
    rows = model.sample(n, rng=1, **options)
    top = np.max([float(f) * rows[node] for node, f in factors.items()], axis=0)
    for t in (1, 8):
        value, error = model.tail_probability(factors, t, rng=2, draws=50_000, **options)
        noise = np.hypot(error, np.sqrt(value * (1 - value) / n))
        assert abs(value - np.mean(top > t)) <= 4 * noise + 1 / n


@pytest.mark.parametrize("max_linear", [False, True])
@pytest.mark.parametrize("alpha", [1, 2, 2.5])
@pytest.mark.parametrize("model", [example_model(), PUMPED, DRAINED])
def test_high_levels_give_the_scaling_to_six_digits(model, alpha, max_linear):
    factors, t = dict(zip(model.labels, [1, 1.5], strict=False)), 1e10
    kind = {"alpha": alpha, "max_linear": max_linear}
    standard = model.in_standard_units(**kind)
    value, _ = standard.tail_probability(factors, t, innovations="frechet", rng=0, **kind)
    assert value * t**alpha == pytest.approx(model.squared_scaling(factors, **kind), rel=1e-6)


def test_a_list_of_nodes_has_factors_of_one_and_follows_its_seed():
    first, again, other = (PAIR.tail_probability([0, 1], 9, rng=seed) for seed in (1, 1, 2))
    assert first == again == PAIR.tail_probability({0: 1, 1: 1}, 9, rng=1) != other
    assert PAIR.tail_probability({0: 0}, 9, rng=0) == (0, 0)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"t": 0}, "positive level"),
        ({"t": np.inf}, "not finite"),
        ({"nodes": []}, "empty"),
        ({"nodes": {0: -1}}, "negative"),
        ({"alpha": 0.001}, "overflow"),
        ({"draws": 1}, "at least 100"),
        ({"innovations": np.random.Generator.standard_exponential}, "count the rows"),
    ],
)
def test_bad_arguments_are_named(change, message):
    with pytest.raises(ValueError, match=message):
        PAIR.tail_probability(**{"nodes": [0], "t": 5, "rng": 0} | change)
