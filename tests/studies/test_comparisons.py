import joblib
import numpy as np
import pandas as pd
import pytest
from distributed import Client

import lsemlib as ls
from lsemlib.studies import resample_rows


def small_study(**options):
    methods = [*ls.variants("Algorithm 1", ls.scaling_order, k=[20, 40]), ls.Method("own", list)]
    settings = ls.grid(n=[200], d=[5, 8], p=[0.4])
    return ls.simulation_study(methods, settings, replicates=3, rng=1, progress=False, **options)


def test_the_table_is_tidy_and_the_same_on_two_workers():
    table = small_study()
    assert table.columns.tolist() == ["n", "d", "p", "replicate", "method", "k", "sid"]
    assert len(table) == 2 * 3 * 3
    pd.testing.assert_frame_equal(table, small_study(n_jobs=2))


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_table():
    cluster = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    with Client(dashboard_address=None, **cluster) as client, joblib.parallel_config("dask"):
        table = small_study()
        executed = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(executed.values()) > 0
    pd.testing.assert_frame_equal(table, small_study())


def test_neither_position_nor_name_gives_the_order_away():
    cheats = {
        "position": lambda data: data.columns[::-1],
        "name": lambda data: sorted(data.columns, reverse=True),
    }
    table = ls.simulation_study(cheats, [{"n": 20, "d": 8, "p": 0.5}], rng=0, progress=False)
    assert (table.groupby("method").sid.mean() > 0.2).all()


def test_replicate_zero_is_the_observed_data():
    model = ls.LSEM.random(8, 0.4, rng=0)
    data = model.sample(300, rng=0)
    table = ls.bootstrap_study({"A": ls.scaling_order}, data, model.graph, replicates=9, rng=0)
    assert table.sid[0] == ls.sid(model.graph, ls.scaling_order(data))
    assert table.sid.nunique() > 1


def test_blocks_are_consecutive_rows():
    rows = resample_rows(20, 5, np.random.default_rng(0)).reshape(4, 5)
    assert (np.diff(rows) % 20 == 1).all()


def test_a_parameter_cannot_overwrite_a_setting():
    with pytest.raises(ValueError, match="named 'n'"):
        ls.simulation_study(ls.variants("A", list, n=[1]), ls.paper_settings(), rng=0)
