import pickle
from functools import partial
from unittest import mock

import numpy as np
import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.orders import scaling_search

MODEL = ls.LSEM.random(6, 0.4, rng=1)
DATA = MODEL.sample(300, rng=2).add_prefix("x")


def compiles(run):
    with mock.patch.object(
        scaling_search, "PrunedSearch", wraps=scaling_search.PrunedSearch
    ) as spy:
        run()
    return spy.called


def test_the_engine_follows_the_table_and_the_caller_but_not_the_past():
    large = ls.LSEM.random(50, 0.05, rng=0).sample(5000, rng=1)
    middling = large.iloc[:, :20]
    assert compiles(lambda: ls.scaling_order(large))
    assert compiles(lambda: ls.scaling_order(ls.prepare(DATA)))
    assert compiles(lambda: ls.bootstrap_order(DATA, ls.scaling_order, replicates=2, rng=0))
    assert compiles(lambda: ls.stable_order(middling))
    assert not compiles(lambda: ls.scaling_order(middling))
    assert not compiles(lambda: ls.stable_order(DATA))
    assert not compiles(lambda: ls.order_over_k(DATA, [20, 40], ls.scaling_order))


@pytest.mark.filterwarnings("ignore::lsemlib.TiesWarning")
@pytest.mark.parametrize(("k", "eps"), [(3, 0), (10, 0), (10, 0.4), (80, 0.4)])
def test_the_papers_own_delta_changes_no_step_and_no_explanation(k, eps):
    data = ls.LSEM.random(15, 0.15, rng=k).sample(300, rng=1).round(1).add_prefix("x")
    own = ls.scaling_order(data, k=k, a=1.6, eps=eps, delta=ls.delta_matrix)
    usual = ls.scaling_order(data, k=k, a=1.6, eps=eps)
    assert own.steps == usual.steps
    pd.testing.assert_frame_equal(own.explain(), usual.explain())
    assert "delta=delta_matrix" in repr(own) and "delta" not in repr(usual)


@pytest.mark.parametrize("seed", range(10))
def test_the_models_own_delta_peels_off_its_generations(seed):
    model = ls.LSEM.random(8, 0.35, rng=seed)
    data = model.sample(20, rng=seed)

    def exact(data, identified, *, k, a):
        return model.delta(identified, a=a)

    result, graph = ls.scaling_order(data, delta=exact), model.graph
    for step in result.steps:
        assert set(step) == {node for node in graph if not graph.in_degree(node)}
        graph.remove_nodes_from(step)
    assert ls.scaling_order(data.iloc[:, ::-1], delta=exact).steps == result.steps


def test_a_table_is_read_by_its_labels_and_its_diagonal_is_ignored():
    def jumbled(data, identified, *, k, a):
        table = ls.delta_matrix(data, identified, k=k, a=a).fillna(-9)
        return table.reindex(index=data.columns[::-1], columns=np.roll(data.columns, 2))

    assert ls.scaling_order(DATA, delta=jumbled).steps == ls.scaling_order(DATA).steps


def test_a_random_delta_is_explained_by_the_answers_that_it_gave():
    rng = np.random.default_rng(0)
    noisy = mock.Mock(side_effect=lambda *given, **settings: (
        ls.delta_matrix(*given, **settings).map(lambda entry: entry + rng.normal())
    ))  # fmt: skip
    result = pickle.loads(pickle.dumps(ls.scaling_order(DATA, eps=0, delta=noisy)))
    table = result.explain().dropna(subset="score")
    assert ((table.score >= table.cutoff) == table.taken).all()
    assert noisy.call_count == 5


def test_a_delta_cannot_spoil_the_data_or_the_run():
    def vandal(data, identified, *, k, a):
        table = ls.delta_matrix(data, identified, k=k, a=a)
        data.iloc[:100] = 0
        identified.clear()
        return table

    data = DATA.copy()
    assert ls.scaling_order(data, delta=vandal).steps == ls.scaling_order(DATA).steps
    assert data.equals(DATA)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (pd.DataFrame.to_numpy, "returned a ndarray. Return a DataFrame"),
        (partial(pd.DataFrame.reset_index, drop=True), "lacks or repeats 'x0'"),
        (lambda table: table.drop(columns="x3"), "lacks or repeats 'x3'"),
        (lambda table: pd.concat([table, table[1:2]]), "lacks or repeats 'x1'"),
        (lambda table: table.assign(x2=np.nan), "gave nan in row 'x0' and column 'x2'"),
        (lambda table: table.assign(x0=-np.inf), "gave -inf in row 'x1' and column 'x0'"),
    ],
)
def test_a_faulty_table_is_refused_with_its_fault(spoil, message):
    with pytest.raises((TypeError, ValueError), match=message):
        ls.scaling_order(DATA, delta=lambda *given, **own: spoil(ls.delta_matrix(*given, **own)))


def test_a_table_in_place_of_the_function_is_refused():
    with pytest.raises(TypeError, match="Pass a function"):
        ls.scaling_order(DATA, delta=MODEL.delta())
