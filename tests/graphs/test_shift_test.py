"""Unrelated series get no edge, and related ones keep theirs."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from scipy.stats import norm

import lsemlib as ls
from lsemlib.graphs.shift_test import ShiftTest, _scores, shift_test, surprises
from lsemlib.samples.checks import check_data
from lsemlib.studies.nulls import KINDS, draw_unrelated, shift_by_years

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
GAPS = {"missing": "pairwise"}


def any_edge(data, **options):
    data = ls.prepare(data)
    order = ls.lead_order(data, **GAPS) if isinstance(data.index, pd.DatetimeIndex) else list(data)
    fits = (ls.fit_graph(data, order, shape=s, **GAPS, **options) for s in ("dag", "tree"))
    return any(fit.graph.size() for fit in fits)


@pytest.mark.parametrize("kind", KINDS)
def test_unrelated_series_seldom_get_an_edge(kind):
    rng = np.random.default_rng(0)
    records = [draw_unrelated(rng, kind, n=n, d=5) for n in (120, 400, 1500) * 28]
    records[::2] = [record.reset_index(drop=True) for record in records[::2]]
    assert np.mean([any_edge(record) for record in records]) <= 0.05
    assert any(any_edge(record, recipe=1) for record in records)


def test_real_gauges_in_different_years_seldom_get_an_edge(dataset):
    rng, found = np.random.default_rng(0), []
    for name in ("danube", "rhine", "potomac", "willamette", "severn"):
        for days in (365, 730, 3000) * 4:
            found.append(any_edge(shift_by_years(rng, dataset(name), d=5)[:days]))
    assert np.mean(found) <= 0.05


def test_a_season_that_begins_on_one_day_makes_no_edge():
    rng, wet = np.random.default_rng(0), np.arange(12_000)[:, None] % 365 < 120
    records = (pd.DataFrame(rng.pareto(3, (12_000, 4)) + 30 * wet) for _ in range(10))
    assert not any(map(any_edge, records))


def test_an_unrelated_walk_is_left_out_of_a_real_river(dataset):
    rng, severn, joined = np.random.default_rng(0), dataset("severn")[:2000], 0
    for _ in range(20):
        data = severn.assign(walk=rng.standard_normal(2000).cumsum())
        graph = ls.fit_graph(data, ls.lead_order(data, **GAPS), **GAPS).graph
        joined += graph.degree["walk"] > 0
        assert graph.size() >= 5
    assert joined <= 1


def test_a_lake_with_a_coarse_gauge_keeps_its_edge():
    rng = np.random.default_rng(0)
    for _ in range(10):
        inflow = lfilter([1], [1, -0.7], rng.pareto(3, 6000))
        lake = lfilter([0.02], [1, -0.98], inflow) + 0.5 * rng.standard_normal(6000)
        data = pd.DataFrame({"in": inflow, "out": lake}, pd.date_range("2000", periods=6000))[500:]
        assert ls.fit_graph(data, ["in", "out"], lag=1, threshold=0.02).graph.has_edge("in", "out")


def test_surprises_are_ranked_residuals_of_an_autoregression():
    x = np.random.default_rng(0).standard_normal(500).cumsum()
    past = pd.concat([pd.Series(x - x.mean()).shift(back) for back in (1, 2, 3)], axis=1)
    past = past.ffill(axis=1)[1:]
    residuals = (x - x.mean())[1:] - past @ np.linalg.lstsq(past, (x - x.mean())[1:])[0]
    found = surprises(x[None], np.arange(500))[0]
    assert np.isnan(found[0])
    assert found[1:] == pytest.approx(norm.ppf(residuals.rank() / 500))


def test_independent_rows_get_fishers_test_at_two_per_cent():
    data = pd.DataFrame(np.random.default_rng(0).random((200, 3)))
    test = shift_test(check_data(data), np.arange(200), 0)
    r = np.corrcoef(norm.ppf(data.rank().T / 201))[0, 2]
    assert test.scores[0, 2] == pytest.approx(np.arctanh(r) * np.sqrt(197))
    assert 3 * 2 * norm.sf(test.limit) == pytest.approx(0.02)


def test_a_weak_pair_passes_only_inside_a_group():
    scores = np.array([[0, 9, 2.5, 2.5], [9, 0, 9, 0], [2.5, 9, 0, 0], [2.5, 0, 0, 0]])
    assert np.argwhere(np.triu(ShiftTest(scores, 4).linked)).tolist() == [[0, 1], [0, 2], [1, 2]]


def test_the_limit_allows_for_every_shift_and_scale():
    walks = np.random.default_rng(0).standard_normal((2000, 3)).cumsum(axis=0)
    test = shift_test(check_data(walks), np.arange(2000), 0)
    assert 3 * 9 * 2 * norm.sf(test.limit) == pytest.approx(0.02)  # 3 pairs, each with 9 scores


def test_scores_stay_standard_if_the_surprises_keep_a_memory():
    noise = np.random.default_rng(0).standard_normal((30, 3000))
    remembering = lfilter([1, 1, 1, 1], [2], noise)
    scores = _scores(remembering, np.arange(3000), [0])[0][np.triu_indices(30, 1)]
    assert 0.8 < scores.std() < 1.15
