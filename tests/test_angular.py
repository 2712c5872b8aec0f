import numpy as np
import pytest

import lsemlib as ls
from lsemlib.angular import angular_atoms, asymptotic_variance

PAIR = ls.LSEM([[0, 0], [1, 0]], [1, 1])


def test_atoms_of_a_pair_worked_by_hand():
    atoms, masses = angular_atoms(PAIR)
    np.testing.assert_allclose(atoms**2, [[2 / 3, 1 / 3], [0, 1]])
    np.testing.assert_allclose(masses, [1.5, 0.5])


def test_the_variance_is_that_of_a_two_point_law():
    # f is 2 * 2/3 with probability 3/4, and otherwise 2.
    assert asymptotic_variance(PAIR, {0: 1, 1: 1}) == pytest.approx(3 / 16 * (2 / 3) ** 2)
