"""What each method declares, and what it says when the data break that."""

import inspect
import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import lsemlib as ls
from lsemlib.orders import assumptions
from lsemlib.orders.assumptions import ASSUMPTIONS
from lsemlib.orders.contract import contract_of
from lsemlib.samples.persistence import block_length, is_persistent
from lsemlib.studies import blind_orders, draw_lsem
from lsemlib.studies.basins import draw_basin
from lsemlib.studies.nulls import draw_unrelated

METHODS = [name for name in ls.__all__ if name.endswith("_order") and "bootstrap" not in name]
INDEPENDENT = [
    ls.scaling_order, ls.consensus_order, ls.ease_order, ls.kluppelberg_krali_order,
    ls.stable_order, ls.direct_lingam_order, partial(ls.ica_lingam_order, rng=0), ls.qtree,
    ls.high_dim_lingam_order, ls.ancestor_evidence, ls.causal_tail_matrix,
    partial(ls.delta_matrix, k=50), partial(ls.confounder_test, cause=0, effect=1, rng=0),
]  # fmt: skip
RIVER, NETWORK = draw_basin(np.random.default_rng(0), n=2000, d=5, dams=0, travel=24)
QUICK = {"replicates": 4, "rng": 0, "progress": False}


def said(call, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(*arguments, **options)
    return {warning.category: str(warning.message) for warning in caught}


def lagged(rng, weight, memory, n=1500):
    cause, own = np.abs(rng.standard_t(3, (2, n)))
    cause = lfilter([1], [1, -memory], cause)
    effect = lfilter([1], [1, -memory], own + weight * np.roll(cause, 1))
    return pd.DataFrame({"effect": effect, "cause": cause}, pd.date_range("2000", periods=n))


@pytest.mark.parametrize("name", [*METHODS, "qtree"])
def test_a_method_declares_the_options_that_it_has(name):
    method = getattr(ls, name)
    own = set(list(inspect.signature(method).parameters)[1:]) - {"recipe", "method", "ks", "delta"}
    assert set(contract_of(partial(method)).options) == own
    assert contract_of(method).rows != "unknown"


@pytest.mark.parametrize("method", INDEPENDENT)
def test_persistent_rows_get_a_warning_with_the_remedy(method):
    for data in (RIVER, RIVER[::-1], RIVER.sample(frac=1, random_state=0), RIVER.to_numpy()):
        assert "lead_order" in said(method, data)[ls.PersistenceWarning]
    shuffled = RIVER.sample(frac=1, random_state=0).set_axis(RIVER.index)
    assert ls.PersistenceWarning not in said(method, shuffled)


@pytest.mark.filterwarnings("ignore::lsemlib.IdenticalColumnsWarning")
@pytest.mark.usefixtures("rhine_extract")
def test_independent_rows_are_never_taken_for_persistent(danube, rhine, dataset):
    rng = np.random.default_rng(0)
    sizes = (10, 15, 30, 100, 1000) * 60
    assert not any(is_persistent(draw_lsem(rng, n=n, d=8, p=0.3)[0]) for n in sizes)
    for events in (ls.decluster(danube.discharge), ls.decluster(rhine.discharge)):
        assert not said(ls.consensus_order, events)
        assert not is_persistent(events.to_numpy())
    assert not is_persistent(dataset("sachs"))
    assert is_persistent(danube.discharge) and is_persistent(rhine.discharge.to_numpy())


def test_prices_get_the_advice_to_use_returns():
    for seed in range(20):
        prices = draw_unrelated(np.random.default_rng(seed), "prices", n=500, d=4)
        assert "log_returns" in said(ls.consensus_order, prices)[ls.PersistenceWarning]
        assert "log_returns" in said(ls.lead_order, prices).get(ls.NoLeadWarning, "log_returns")
        assert not said(ls.consensus_order, ls.log_returns(prices))
        river = draw_basin(np.random.default_rng(seed), n=3000, d=5, hours=(1, 24)[seed % 2])[0]
        assert "returns" not in said(ls.consensus_order, river)[ls.PersistenceWarning]


def test_no_advice_names_the_consensus_on_persistent_rows():
    unrelated = draw_unrelated(np.random.default_rng(0), "shared season", n=1000, d=3)
    texts = [said(ls.lead_order, unrelated)[ls.NoLeadWarning]]
    texts += [said(ls.scaling_order, RIVER.rank() // 100)[ls.TiesWarning]]
    assert not any("consensus" in text for text in texts)
    noise = unrelated.sample(frac=1, random_state=0).set_axis(unrelated.index)
    assert "consensus" in said(ls.lead_order, noise)[ls.NoLeadWarning]


@pytest.mark.filterwarnings("ignore::lsemlib.PersistenceWarning")
@pytest.mark.parametrize("dated", [True, False])
def test_by_default_a_river_runs_downhill(dated):
    shares = []
    for seed in range(8):
        data, graph = draw_basin(np.random.default_rng(seed), n=1500, d=6, dams=0, travel=12)
        data = data if dated else data.to_numpy()
        for bootstrap in (ls.bootstrap_order, ls.bootstrap_graph):
            shares.append(ls.reversed_pairs(graph, bootstrap(data, **QUICK).order))
    assert np.mean(shares) < 0.1
    assert ls.order_over_k(data, [99]).equals(ls.order_over_k(data, [99], ls.scaling_order))


def test_undated_floods_are_taken_oldest_first_or_refused():
    assert "oldest first" in said(ls.bootstrap_order, RIVER.values, **QUICK)[ls.PersistenceWarning]
    with pytest.raises(ValueError, match="Add a column of dates"):
        ls.bootstrap_order(RIVER.to_numpy()[::-1], **QUICK)


@pytest.mark.parametrize("memory", [0.5, 0.8, 0.95])
def test_blocks_follow_the_persistence(memory):
    noise = np.random.default_rng(0).standard_normal((20_000, 3))
    alike = 6 / np.pi * np.arcsin(memory / 2)  # the rank correlation of a normal pair
    best = (2 * alike / (1 - alike**2)) ** (2 / 3) * 30_000 ** (1 / 3)
    assert block_length(lfilter([1], [1, -memory], noise, axis=0)) == pytest.approx(best, rel=0.1)
    assert block_length(noise) == 1


@pytest.mark.parametrize("method", [ls.lead_order, ls.var_order])
@pytest.mark.parametrize(("weight", "memory"), [(-1, 0), (-0.4, 0), (-1, 0.7), (-0.4, 0.9)])
def test_a_negative_effect_comes_after_its_cause(method, weight, memory):
    rng = np.random.default_rng(0)
    assert all(method(lagged(rng, weight, memory)).order[0] == "cause" for _ in range(20))


def test_extremes_that_coincide_after_a_lag_are_dependent():
    data = lagged(np.random.default_rng(0), 1, 0)
    assert ls.NoTailDependenceWarning in said(ls.warn_if_no_tail_dependence, data)
    assert ls.warn_if_no_tail_dependence(data[::-1], lag=1) == []


def test_a_negative_effect_is_named_where_it_is_not_handled():
    data = lagged(np.random.default_rng(0), -1, 0)
    assert (ls.bootstrap_order(data, ls.lead_order, **QUICK).places.cause == 1).all()
    text = said(ls.fit_graph, data, ls.lead_order(data))[ls.NegativeDependenceWarning]
    assert "('effect', 'cause')" in text and "Negate" in text
    at_once = data.assign(cause=np.roll(data.cause, 1))
    assert ls.NegativeDependenceWarning in said(ls.scaling_order, at_once)
    assert not said(ls.ease_order, at_once, both_tails=True)
    assert not said(ls.scaling_order, at_once.assign(effect=-at_once.effect))


def test_a_warning_that_was_once_ignored_can_be_brought_back():
    with warnings.catch_warnings(record=True) as caught:
        for category in ASSUMPTIONS:
            warnings.simplefilter("ignore", category)
        warnings.simplefilter("always")
        ls.scaling_order(RIVER)
    assert ls.PersistenceWarning in [warning.category for warning in caught]


def test_a_study_spends_no_time_on_the_assumptions(monkeypatch):
    monkeypatch.setattr(assumptions, "warn_if_persistent", lambda *_, **__: pytest.fail("looked"))
    blind_orders([ls.scaling_order, ls.stable_order], RIVER, np.random.default_rng(0))
