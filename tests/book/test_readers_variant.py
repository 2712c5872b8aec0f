"""A reader's own method, through the studies and onto the paper's figures."""

from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import lsemlib as ls
from lsemlib import book, plots
from lsemlib.book.contests.river_study import river_study, summarise
from lsemlib.plots.rivers import draw_river_study
from lsemlib.plots.studies import draw_differences, draw_paired, draw_setting_boxes

SETTING = ls.grid(n=[200], d=[6], p=[0.5], alpha=[2])
PAPER = ls.variants("Algorithm 1", ls.scaling_order, k=[40], eps=[0.4])


def backwards(data, k, eps=0.4):
    return ls.scaling_order(data, k=k, eps=eps).order[::-1]


def study_of(methods):
    return ls.simulation_study(methods, SETTING, replicates=5, rng=1)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def medians(ax):
    drawn = (line for line in ax.lines if line.get_linestyle() != "None")
    return [line.get_ydata()[0] for line in drawn if line.get_color() == "black"]


def legend(fig):
    return [text.get_text() for text in fig.legends[0].texts]


@pytest.mark.parametrize("own", [{"k": [40], "eps": [0.4]}, {"k": [70]}], ids=["same", "other"])
def test_a_variant_gets_its_own_box_name_and_colour(own):
    study = study_of(PAPER + ls.variants("Mine", backwards, **own))
    fig = draw_setting_boxes(study)
    assert legend(fig) == ["Algorithm 1", "Mine"]
    assert medians(fig.axes[0]) == pytest.approx(list(study.groupby("method").sid.median()))
    theirs, mine = (to_hex(box.get_edgecolor()) for box in fig.axes[0].patches)
    assert theirs == to_hex(plots.METHOD_COLOURS["Algorithm 1"])
    assert mine not in map(to_hex, plots.METHOD_COLOURS.values())


def test_any_parameter_that_varies_tells_boxes_apart():
    study = study_of(ls.variants("Algorithm 1", ls.scaling_order, k=[40], a=[1.3, 2], eps=[0.4]))
    assert legend(draw_setting_boxes(study)) == ["Algorithm 1, a = 1.3", "Algorithm 1, a = 2"]


def test_two_methods_under_one_name_are_not_pooled_in_silence():
    study = study_of(PAPER)
    with pytest.warns(UserWarning, match="give each a name of its own"):
        draw_setting_boxes(pd.concat([study, study.assign(sid=1.0)]))


def test_the_scatter_plots_and_differences_take_any_names():
    study = study_of({"Mine": partial(backwards, k=40), "Yours": list})
    pairs = study.pivot(index=["d", "p", "alpha", "replicate"], columns="method", values="sid")
    fig = draw_paired(pairs)
    assert (fig.get_supylabel(), fig.get_supxlabel()) == ("SID of Mine", "SID of Yours")
    np.testing.assert_array_equal(fig.axes[0].lines[0].get_xydata(), pairs[["Yours", "Mine"]])
    gaps = pd.DataFrame({"n": [200], "d": 6, "mean": 0.25, "half_width": 0.1})
    drawn = draw_differences(gaps.set_index(["n", "d"]), "excess", "Mine").axes[0]
    assert list(drawn.lines[0].get_xdata()) == [0.25]


@pytest.mark.slow
def test_a_variant_joins_the_bootstrap_of_a_river(danube):
    ks, own = {"daily": [40], "declustered": [40]}, ls.variants("Mine", backwards, k=[40])
    study = river_study(danube, ks, methods=own, replicates=3, rng=1)
    ticks = [tick.get_text() for tick in draw_river_study(study).axes[0].get_xticklabels()]
    assert ticks[:3] == ["Alg. 1, k = 40", "Mine, k = 40", "EASE"]
    with pytest.warns(ls.PersistenceWarning):
        expected = ls.sid(danube.graph, backwards(danube.discharge, k=40))
    assert summarise(study).observed["daily", "Mine", 40] == pytest.approx(expected, abs=1e-3)


def counted(size, scale=1):
    counted.calls += 1
    return pd.DataFrame({"x": np.arange(size) * scale})


def test_a_build_computes_a_study_once_and_a_readers_notebook_each_time(tmp_path, monkeypatch):
    counted.calls = 0
    monkeypatch.setenv("LSEMLIB_BUILD_SCRATCH", str(tmp_path))
    assert book.once(counted, 3).equals(book.once(counted, size=3, scale=1))
    assert counted.calls == 1
    assert list(book.once(counted, 3, scale=2).x) == [0, 2, 4]
    monkeypatch.delenv("LSEMLIB_BUILD_SCRATCH")
    book.once(counted, 3)
    assert counted.calls == 3


def test_a_function_of_a_page_is_never_mistaken_for_another_of_its_name(tmp_path, monkeypatch):
    import __main__

    monkeypatch.setenv("LSEMLIB_BUILD_SCRATCH", str(tmp_path))
    for value in (1, 2):
        exec(f"def mine(): return __import__('pandas').DataFrame([{value}])", vars(__main__))
        assert book.once(__main__.mine).iat[0, 0] == value
