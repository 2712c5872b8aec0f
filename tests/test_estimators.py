import numpy as np
import pandas as pd
import pytest

import lsemlib as ls

DATA = ls.LSEM.random(3, 1, rng=0).sample(50, rng=0).add_prefix("x").set_axis(range(100, 150))


def test_margins_keep_the_labels():
    expected = (-np.log(DATA.rank() / 51)) ** -0.5
    pd.testing.assert_frame_equal(ls.frechet_margins(DATA), expected)


def test_known_margins_are_used_as_they_are():
    data = pd.DataFrame([[30, 40], [12, 5], *np.linspace([0.1, 0.9], [0.9, 0.1], 8)])
    found = ls.estimate_scalings(data, 0, 1, k=2, margins="known")
    assert found.separate == pytest.approx(16 / 25 + 144 / 169)


def test_known_margins_need_k_rows_with_an_angle_in_every_pair():
    data = pd.DataFrame({"x": [1, 2, *[0] * 10], "y": [0, 3, 4, *[0] * 9], "z": range(1, 13)})
    assert ls.delta_matrix(data, k=3, margins="known").count().sum() == 6
    assert ls.delta_matrix(data, ["z"], k=12, margins="known").count().sum() == 2
    with pytest.raises(ValueError, match="Fewer than k=4 rows differ from 0"):
        ls.delta_matrix(data, k=4, margins="known")
    with pytest.raises(ValueError, match="Fewer than k=4 rows differ from 0"):
        ls.estimate_scalings(data, "x", "y", k=4, margins="known")


def test_known_margins_say_what_becomes_of_negative_values():
    with pytest.warns(UserWarning, match=r"50 value\(s\) are negative"):
        ls.delta_matrix(DATA * [1, -1, 1], k=5, margins="known")
    with pytest.raises(ValueError, match="Choose 'ranks' or 'known'"):
        ls.delta_matrix(DATA, k=5, margins="raw")


@pytest.mark.parametrize(
    "estimate",
    [
        ls.scaling_order,
        ls.consensus_order,
        ls.delta_matrix,
        ls.ancestor_evidence,
        ls.causal_tail_matrix,
        lambda data, k: ls.estimate_scalings(data, "x0", "x1", k=k),
    ],
)
def test_more_extremes_than_rows_are_refused(estimate):
    with pytest.raises(ValueError, match="k=51 is out of range"):
        estimate(DATA, k=51)
