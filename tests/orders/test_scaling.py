import subprocess
import sys

import numpy as np
import pytest
from scipy.stats import rankdata

import lsemlib as ls
from lsemlib.estimators import estimate_delta
from lsemlib.orders.scaling import plain_scaling_order

pytestmark = pytest.mark.filterwarnings("ignore::lsemlib.TiesWarning")  # the cases have ties


def awkward_sample(seed):
    """Draw data that are continuous, rounded, resampled or max-linear, by turns."""
    rng = np.random.default_rng(seed)
    d, n = int(rng.integers(2, 14)), int(rng.integers(30, 500))
    data = ls.LSEM.random(d, rng.uniform(0, 0.7), rng=rng).sample(
        n, rng=rng, max_linear=seed % 4 == 3
    )
    if seed % 4 == 1:
        data = (2 * data).round()
    if seed % 4 == 2:
        data = data.sample(frac=1, replace=True, random_state=rng)
    return data, rng


def delta_by_definition(data, i, j, known, k, a):
    x = (-np.log(rankdata(data, method="max", axis=0) / (len(data) + 1))) ** -0.5
    plain = x[:, [i, j, *known]]
    factors = np.array([1] + [a] * (len(known) + 1))

    def scaling(vector, threshold_on, mass):
        radius = np.linalg.norm(threshold_on, axis=1)
        top = radius >= np.sort(radius)[-k]
        return mass / k * np.sum((vector[top].max(axis=1) / radius[top]) ** 2)

    inflated, mass = plain * factors, np.sum(factors**2)
    top = scaling(inflated, inflated, mass)
    if not known:
        return top - scaling(plain, plain, 2) - (a * a - 1)
    return (
        top - scaling(plain, inflated, mass) - (a * a - 1) * scaling(plain[:, 1:], inflated, mass)
    )


@pytest.mark.parametrize("known", [[], [2], [4, 3]])
@pytest.mark.parametrize("decimals", [0, 9])
def test_delta_is_the_difference_of_three_scalings(known, decimals):
    data = ls.LSEM.random(5, 0.6, rng=1).sample(300, rng=2).round(decimals)
    delta = ls.delta_matrix(data, known, k=40, a=1.5)
    for i, j in [(0, 1), (1, 0)]:
        assert delta.loc[i, j] == pytest.approx(delta_by_definition(data, i, j, known, 40, 1.5))


@pytest.mark.parametrize("margins", ["ranks", "known"])
@pytest.mark.parametrize("seed", range(12))
def test_the_fast_delta_is_the_readable_one(seed, margins):
    data, rng = awkward_sample(seed)
    nodes = rng.permutation(data.shape[1]).tolist()
    i, j, *known = nodes[: rng.integers(2, len(nodes) + 1)]
    squares = (ls.frechet_margins(data) if margins == "ranks" else data).to_numpy().T ** 2
    fast = ls.delta_matrix(data, known, k=15, a=1.7, margins=margins).loc[i, j]
    assert fast == pytest.approx(estimate_delta(squares[[i, j, *known]], 15, 1.7), abs=1e-12)


def test_the_named_estimators_give_the_first_delta():
    data = ls.LSEM.random(4, 0.6, rng=1).sample(300, rng=2)
    estimates = ls.estimate_scalings(data, 0, 1, k=40, a=1.5)
    expected = delta_by_definition(data, 0, 1, [], 40, 1.5)
    assert estimates.inflated - estimates.separate - 1.25 == pytest.approx(expected)


def test_the_three_estimators_approach_the_population_scalings():
    model = ls.LSEM.random(4, 0.8, rng=3)
    data = model.sample(100_000, rng=4, innovations="frechet", max_linear=True)
    squares = model.max_linear_coefficients**2
    shares = (squares / squares.sum(axis=1, keepdims=True))[[0, 1, 3]]
    inflated = (shares * [[1], [4], [4]]).max(axis=0).sum()
    plain = shares.max(axis=0).sum()
    estimates = ls.estimate_scalings(data, 0, 1, [3], k=500, a=2)
    assert estimates == pytest.approx((inflated, plain, plain), rel=0.06)


@pytest.mark.filterwarnings("ignore::lsemlib.IdenticalColumnsWarning")
@pytest.mark.parametrize("seed", range(120))
def test_pruning_changes_nothing(seed):
    data, rng = awkward_sample(seed)
    k = int(rng.choice([1, 2, 7, len(data) // 5, len(data) // 2, len(data)]))
    settings = {"k": k, "a": rng.choice([1.0001, 1.3, 4]), "eps": rng.choice([0, 0.1, 0.4, 2])}
    pruned = ls.scaling_order(ls.prepare(data), **settings)
    assert pruned.steps == plain_scaling_order(data, **settings).steps


@pytest.mark.filterwarnings("error::lsemlib.IdenticalColumnsWarning")
@pytest.mark.parametrize("seed", [seed for seed in range(48) if seed % 4 != 3])
def test_order_survives_shuffling_and_increasing_maps(seed):
    data, rng = awkward_sample(seed)
    expected = ls.scaling_order(data, k=12, eps=0.1).steps
    changed = data.iloc[rng.permutation(len(data)), rng.permutation(data.shape[1])].copy()
    changed[0], changed[1] = np.log1p(changed[0]), changed[1] ** 3 - 7
    assert ls.scaling_order(changed, k=12, eps=0.1).steps == expected


def test_a_tie_in_the_first_step_is_not_broken_by_position():
    x = np.arange(100.0)
    y = x.copy()
    y[[0, 1, 5]] = y[[1, 5, 0]]
    forward = ls.scaling_order(np.c_[x, y], k=10).order
    assert ls.scaling_order(np.c_[y, x], k=10).order == [1 - node for node in forward]


@pytest.mark.parametrize("method", [ls.scaling_order, ls.ease_order])
def test_the_explanation_accounts_for_each_step(method):
    result = method(ls.LSEM.random(8, 0.4, rng=5).sample(1000, rng=6))
    table = result.explain()
    taken = table[table.taken].groupby("step").variable.agg(set).tolist()
    assert taken == [set(step) for step in result.steps]
    scored = table.dropna(subset="score")
    if "cutoff" in table:
        assert ((scored.score >= scored.cutoff) == scored.taken).all()
    else:
        assert scored.loc[scored.groupby("step").score.idxmin()].taken.all()


def test_labels_stay_text_in_html():
    assert "<script>" not in ls.CausalOrder([["<script>"], ["b"]], "EASE")._repr_html_()


def test_importing_the_library_leaves_the_heavy_packages_alone():
    code = "import lsemlib, sys; print({'numba', 'matplotlib', 'rdata'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_first_minima_sort_a_step_and_name_the_rivals():
    data = ls.LSEM.random(6, 0.4, rng=0).sample(500, rng=1)
    delta, result = ls.delta_matrix(data, k=50), ls.scaling_order(data, k=50, eps=1e6)
    best_first = delta.min().sort_values(ascending=False).index.tolist()
    assert result.steps == [best_first]
    table = result.explain()
    assert table.variable.tolist() == best_first
    assert table.rival.tolist() == delta.idxmin()[best_first].tolist()


def test_equal_minima_of_a_later_step_go_by_the_first_step():
    data = ls.LSEM.random(20, 0.1, rng=0).sample(500, rng=1)
    first = ls.delta_matrix(data, k=10).min()
    result = ls.scaling_order(data, k=10, eps=0)
    tied = [step for step in result.steps if len(step) > 1]
    assert tied
    assert all(first[step].is_monotonic_decreasing for step in tied)
