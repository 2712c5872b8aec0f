import itertools
import warnings

import numpy as np
import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.studies.basins import draw_basin, draw_lagged_lsem

pytestmark = pytest.mark.filterwarnings("error")
CHAIN = ["z", "m", "a"]


def chain(dates, delay=1, seed=0):
    shocks = np.abs(np.random.default_rng(seed).standard_t(2, (3, len(dates))))
    for node in (1, 2):
        shocks[node] += np.roll(shocks[node - 1], delay)
    return pd.DataFrame(shocks.T, dates, CHAIN).sort_index(axis="columns")


def days(n=1500):
    return pd.date_range("2001-01-01", periods=n)


def exponential(frame):
    return -np.log(1 - frame.rank() / (frame.count() + 1))


def mean_over_ties(column, score):
    scores = score(column.rank(method="first"), column.count())
    return scores.groupby(column).transform("mean")


@pytest.mark.parametrize("lag", [1, 5])
def test_the_rises_follow_their_definition_across_gaps(lag):
    data = chain(days(400)).drop(days(400)[100:130])
    data.iloc[200:210, 1] = np.nan
    z = exponential(data).asfreq("D")
    rise = z.diff(lag).clip(lower=0).round(12)
    answer = rise.rolling(lag + 1, 1).max().shift(-lag).where((rise + rise.shift(-lag)).notna())
    rise = rise.where(answer.notna())
    weights = rise.apply(
        mean_over_ties, score=lambda r, n: np.log((int(n**0.8) + 1) / (n + 1 - r)).clip(0)
    )
    heights = answer.apply(mean_over_ties, score=lambda r, n: np.log(r / (n + 1)))
    found = ls.lead_evidence(data, lag=lag, missing="pairwise", witness="rises")

    def g(i, j):
        return (weights[i] * heights[j]).sum() / weights[i][heights[j].notna()].sum()

    for i, j in itertools.permutations(data, 2):
        assert found.loc[i, j] == pytest.approx(
            (g(i, j) - g(j, i)) / -(g(i, j) + g(j, i)), abs=1e-4
        )


def test_the_levels_are_correlations_of_ridge_residuals():
    data = chain(days(400)).drop(days(400)[100:130])
    z = exponential(data).asfreq("D")
    both = pd.concat([z, z.shift(-2)], axis=1).dropna().to_numpy()
    both = (both - both.mean(axis=0)) / both.std(axis=0) / np.sqrt(len(both))
    both = np.vstack([both, np.sqrt(0.1) * np.eye(6)])

    def partial(i, j):
        others = np.delete(both, [i, j], axis=1)
        a, b = (both[:, [i, j]] - others @ np.linalg.lstsq(others, both[:, [i, j]])[0]).T
        return a @ b / np.sqrt(a @ a * (b @ b))

    found = ls.lead_evidence(data, lag=2, witness="levels").to_numpy()
    for i, j in itertools.permutations(range(3), 2):
        assert found[i, j] == pytest.approx(partial(i, j + 3) - partial(j, i + 3), abs=1e-8)


@pytest.mark.parametrize("lag", [1, 3])
def test_the_changes_follow_their_definition_across_absent_days(lag):
    data = chain(days(400)).drop(days(400)[100:130])
    change = exponential(data).asfreq("D").diff(lag).round(12)
    change = change.apply(mean_over_ties, score=lambda r, n: -np.log(1 - r / (n + 1)))
    found = ls.lead_evidence(data, lag=lag, witness="changes")
    for i, j in itertools.permutations(data, 2):
        ahead, behind = (change[u].corr(change[v].shift(-lag)) for u, v in ((i, j), (j, i)))
        assert found.loc[i, j] == pytest.approx(ahead - behind, abs=1e-6)


def test_each_recipe_weighs_the_witnesses_as_it_says():
    data = chain(days(1024))[["a", "m"]]  # two steps apart, changes are correlated negatively
    levels, rises = (ls.lead_evidence(data, witness=name) for name in ("levels", "rises"))
    both = levels / np.sqrt((levels**2).mean(axis=None) + 1 / 1024)
    both += rises / np.sqrt((rises**2).mean(axis=None) + 1 / 256)
    pd.testing.assert_frame_equal(ls.lead_evidence(data, witness="both"), both / 2)
    changes = ls.lead_evidence(data, witness="changes")
    three = both / 4 + changes / np.sqrt((changes**2).mean(axis=None) + 1 / 1024) / 2
    pd.testing.assert_frame_equal(ls.lead_evidence(data), three)
    for recipe, votes in {1: (both / 2) ** 3, 2: three}.items():
        first = ls.lead_order(data, recipe=recipe).explain().iloc[0]
        assert first.score == pytest.approx(votes.loc[first.variable].sum())
    with pytest.raises(ValueError, match="recipe=3"):
        ls.lead_order(data, recipe=3)


@pytest.mark.parametrize("step", ["D", "h", "15min", "B", "W", "MS", "ME", "BME"])
def test_a_lag_counts_the_series_own_steps(step):
    daily = chain(days())
    other = daily.set_axis(pd.date_range("1900-01-01", periods=len(daily), freq=step))
    assert ls.lead_order(other).order == CHAIN
    pd.testing.assert_frame_equal(ls.lead_evidence(other), ls.lead_evidence(daily))


def test_a_change_of_clocks_breaks_no_step():
    data = chain(pd.date_range("2020-03-01", periods=1500, freq="h", tz="Europe/Berlin"))
    pd.testing.assert_frame_equal(ls.lead_evidence(data), ls.lead_evidence(data.set_axis(days())))


def test_turning_time_round_turns_the_order_round():
    data = chain(days())
    assert ls.lead_order(data[::-1].set_axis(days())).order == CHAIN[::-1]
    assert ls.lead_order(data[::-1]).order == CHAIN  # newest first, but rightly dated


def test_a_long_delay_needs_a_long_lag():
    data = chain(days(3000), delay=5)
    with pytest.warns(ls.NoLeadWarning, match="another lag"):
        ls.lead_order(data)
    assert ls.lead_order(data, lag=5).order == CHAIN


def test_no_lag_joins_two_seasons():
    # The last day of each block would predict the first of the next.
    data = pd.DataFrame(np.random.default_rng(0).random((2000, 2)), columns=["a", "b"])
    data.loc[19::20, "a"] += 10
    data.loc[::20, "b"] += 10
    assert ls.lead_evidence(data.set_axis(days(2000)), witness="levels").loc["a", "b"] > 0.3
    apart = data.set_axis(days(5000)[np.arange(5000) % 41 < 20][:2000])
    assert abs(ls.lead_evidence(apart, witness="levels").loc["a", "b"]) < 0.1


def test_only_ranks_matter_and_not_places_or_names():
    data, _ = draw_basin(np.random.default_rng(0), n=800, d=8)
    copy = data.copy()
    changed = np.log(data[[3, 7, 0, 5, 1, 6, 2, 4]]).rename(columns=lambda c: -c)
    assert [-c for c in ls.lead_order(changed)] == ls.lead_order(data).order
    pd.testing.assert_frame_equal(data, copy)


def test_the_span_grows_for_smooth_series_only():
    rng = np.random.default_rng(0)
    hourly, daily = (draw_basin(rng, n=4000, d=6, hours=hours)[0] for hours in (1, 24))
    span = ls.lead_order(hourly).parameters["span"]
    z = exponential(hourly)
    assert z.corrwith(z.shift(span)).median() > 0.85 > z.corrwith(z.shift(2 * span)).median()
    assert span > 1 == ls.lead_order(daily).parameters["span"]


@pytest.mark.parametrize(
    ("draw", "options", "limit"),
    [(draw_basin, {}, 0.2), (draw_basin, {"hours": 1}, 0.2), (draw_lagged_lsem, {"p": 0.3}, 0.05)],
)
def test_simulated_series_are_ordered_well(draw, options, limit):
    rng = np.random.default_rng(1)
    warnings.simplefilter("ignore", ls.NoLeadWarning)  # 4000 hours hold few storms
    samples = [draw(rng, n=4000, d=12, **options) for _ in range(8)]
    assert np.mean([ls.reversed_pairs(g, ls.lead_order(x)) for x, g in samples]) < limit


def test_dependence_and_memory_without_a_lead_are_warned_of(recwarn):
    rng = np.random.default_rng(2)
    for _ in range(15):
        data = ls.LSEM.random(5, 0.5, rng=rng).sample(600, rng=rng).set_axis(days(600))
        ls.lead_order(data)
        ls.lead_order(data.apply(rng.permutation).ewm(alpha=0.3).mean())
    assert sum(w.category is ls.NoLeadWarning for w in recwarn) >= 28


@pytest.mark.parametrize("window", [3, 9, 31])
def test_declustered_rows_are_refused(window):
    events = ls.decluster(chain(days(6000)), window=window)
    for rows in (events, events.sort_index()):
        with pytest.raises(ValueError, match="declustered"):
            ls.lead_order(rows)


def test_bad_input_is_refused_with_the_reason():
    data = chain(days())
    for undated in (data.to_numpy(), data.reset_index(drop=True)):
        with pytest.raises(TypeError, match="dates as its index"):
            ls.lead_order(undated)
    for frame, options, reason in [
        (data.mask(data > 20), {}, "pairwise"),
        (pd.concat([data, data[:1]]), {}, "repeated"),
        (data, {"lag": 0}, "lag=0"),
        (data, {"lag": 740}, "lower the lag"),
        (data, {"witness": "tails"}, "'levels', 'rises'"),
    ]:
        with pytest.raises(ValueError, match=reason):
            ls.lead_evidence(frame, **options)


def test_pairs_that_never_overlap_give_no_evidence():
    data = chain(days(2000))
    data.loc[days(2000)[1000:], "z"] = data.loc[days(2000)[:1000], "a"] = np.nan
    with pytest.warns(ls.OverlapWarning):
        assert ls.lead_evidence(data, missing="pairwise").loc["z", "a"] == 0
    with pytest.warns(ls.OverlapWarning):
        assert ls.lead_order(data, missing="pairwise").order == CHAIN


def test_a_bootstrap_keeps_the_timing_within_blocks():
    options = {"replicates": 5, "rng": 0, "progress": False}
    result = ls.bootstrap_order(chain(days()), ls.lead_order, block=20, **options)
    assert (result.places[CHAIN] == [1, 2, 3]).all(axis=None)
    assert ls.bootstrap_order(chain(days()), ls.lead_order, **options).block == 30
