import numpy as np
import pytest
from scipy.stats import rankdata

import lsemlib as ls
from lsemlib.angular import angular_atoms, asymptotic_variance
from lsemlib.estimators import _three_scalings

PAIR = ls.LSEM([[0, 0], [1, 0]], [1, 1])


def test_atoms_of_a_pair_worked_by_hand():
    atoms, masses = angular_atoms(PAIR)
    np.testing.assert_allclose(atoms**2, [[2 / 3, 1 / 3], [0, 1]])
    np.testing.assert_allclose(masses, [1.5, 0.5])


def test_the_variance_is_that_of_a_two_point_law():
    # f is 2 * 2/3 with probability 3/4, and otherwise 2.
    assert asymptotic_variance(PAIR, {0: 1, 1: 1}) == pytest.approx(3 / 16 * (2 / 3) ** 2)


def test_factors_rescale_the_atoms_and_unfelt_shocks_drop_out():
    atoms, masses = angular_atoms(PAIR, {0: 1, 1: 2})
    np.testing.assert_allclose(atoms**2, [[1 / 3, 2 / 3], [0, 1]])
    np.testing.assert_allclose(masses, [3, 2])
    assert asymptotic_variance(PAIR, {0: 1, 1: 2}) == pytest.approx(6 / 25 * (5 / 3) ** 2)
    assert angular_atoms(PAIR, {0: 2})[1].tolist() == [4]


def test_a_negative_coefficient_has_an_atom_but_no_variance():
    drained = ls.LSEM([[0, 0], [-1, 0]], [1, 1], allow_negative=True)
    atoms, masses = angular_atoms(drained)
    np.testing.assert_allclose(atoms * masses[:, None] ** 0.5, [[1, -1], [0, 1]])
    with pytest.raises(ValueError, match="negative"):
        asymptotic_variance(drained, {0: 1, 1: 1})


def by_quadrature(model, factors):
    """Integrate the square of each shock's influence, term by term as it is derived."""
    f2 = np.array(list(factors.values())) ** 2.0
    w = model.shares[list(factors)]
    w = w[:, w.any(axis=0)]
    S, p = f2 @ w / f2.sum(), f2[:, None] * w / (f2 @ w)
    phi, edges = p.max(axis=0), np.geomspace(1e-9, 1e4, 400_001)
    u, total = np.sqrt(edges[1:] * edges[:-1]), 0
    for g in range(len(S)):
        K = (phi[g] - S @ phi) * (u < S[g])
        for i, h in np.argwhere(w * w[:, [g]] > 0):
            x, q = S[h] * w[i, g] / w[i, h], (p[i, h] == phi[h]) - p[i, h]
            K -= w[i, h] * (u < x) * ((phi[h] - S @ phi) * p[i, h] + phi[h] * q * np.log(x / u))
        total += K**2 @ np.diff(edges)
    return f2.sum() ** 2 * total


@pytest.mark.parametrize("seed", range(4))
def test_the_variance_on_ranks_is_its_integral(seed):
    model, factors = ls.LSEM.random(5, 0.6, rng=seed), {0: 1, 2: 1.3, 3: 1.3}
    found = asymptotic_variance(model, factors, margins="ranks")
    assert found == pytest.approx(by_quadrature(model, factors), rel=1e-3)


@pytest.mark.parametrize("factors", [{0: 1.3, 1: 1}, {0: 1, 1: 2.5}])
def test_the_variance_on_ranks_is_that_of_the_librarys_estimator_on_floods_alone(factors):
    rng, k, found = np.random.default_rng(0), 2000, []
    inflated = max(factors, key=factors.get)
    for _ in range(1200):
        sizes = rng.standard_exponential((2, 2 * k)).cumsum(axis=1) ** -0.5
        floods = np.vstack([np.outer(sizes[h], PAIR.standardised()[:, h]) for h in range(2)])
        ranks = rankdata(-floods, axis=0)
        squares = np.where(floods > 0, 1 / ranks, 0).T[[1 - inflated, inflated]]
        found.append(_three_scalings(squares, k, factors[inflated]).inflated)
    predicted = asymptotic_variance(PAIR, factors, margins="ranks")
    assert k * np.var(found) == pytest.approx(predicted, rel=0.13)
    assert predicted != pytest.approx(asymptotic_variance(PAIR, factors), rel=0.3)


def test_ranks_refuse_a_tie_and_ignore_a_gauge_without_a_factor():
    with pytest.raises(ValueError, match="tie for the maximum"):
        asymptotic_variance(PAIR, {0: 1, 1: 2**0.5}, margins="ranks")
    assert asymptotic_variance(PAIR, {0: 0, 1: 2}, margins="ranks") == pytest.approx(0)
    with pytest.raises(ValueError, match="'known' or 'ranks'"):
        asymptotic_variance(PAIR, {0: 1}, margins="rank")
