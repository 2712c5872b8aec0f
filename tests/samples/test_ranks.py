import numpy as np
import pytest
from scipy.stats import rankdata

from lsemlib.samples.ranks import ranks_with_gaps
from lsemlib.samples.sorting import highest_ranks

EDGES = [-np.inf, -1.7e308, -5e-324, -0.0, 0.0, 5e-324, 1.7e308, np.inf]
DRAWS = {
    "spread out": lambda rng, shape: rng.standard_t(2, shape),
    "whole": lambda rng, shape: rng.integers(-3, 4, shape),
    "last bits": lambda rng, shape: (
        rng.choice([-1, 1], shape) + rng.integers(99, size=shape) / 2**52
    ),
    "edges": lambda rng, shape: rng.choice(EDGES, shape),
}


@pytest.mark.parametrize("shape", [(1, 1), (3, 64), (70, 500), (2, 40_000)])
@pytest.mark.parametrize("draw", DRAWS.values(), ids=DRAWS)
def test_ranks_are_scipys(draw, shape):
    values = draw(np.random.default_rng(0), shape)
    np.testing.assert_array_equal(highest_ranks(values), rankdata(values, "max", axis=1))
    columns_first = np.asfortranarray(values)
    np.testing.assert_array_equal(highest_ranks(columns_first), highest_ranks(values))


def test_a_gap_has_the_rank_0():
    values = np.array([[2, np.nan, -1.7e308, 2, np.nan]])
    assert ranks_with_gaps(values).tolist() == [[3, 0, 1, 3, 0]]
