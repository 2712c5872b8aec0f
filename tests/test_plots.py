import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib import font_manager
from scipy.spatial.distance import pdist

import lsemlib as ls
from lsemlib import plots
from lsemlib.plots.rivers import draw_recovered, draw_river


@pytest.mark.parametrize("name", ["danube", "rhine"])
def test_no_station_hides_another_on_the_map(request, name):
    fig, ax = plots.figure(height=4.4)
    draw_river(request.getfixturevalue(name), ax)
    fig.canvas.draw()
    dots = ax.collections[-1]
    distances = pdist(ax.transData.transform(dots.get_offsets())) * 72 / fig.dpi
    plt.close(fig)
    assert distances.min() > np.sqrt(dots.get_sizes()[0])


def clearances(ax, boxes):
    """Count, for each arrow, the boxes that it enters."""
    ax.figure.canvas.draw()
    plt.close(ax.figure)
    paths = (arrow.get_path().transformed(ax.transData) for arrow in ax.patches)
    return [sum(box.count_contains(path.vertices) > 0 for box in boxes()) for path in paths]


@pytest.mark.parametrize("name", ["danube", "rhine", "delaware"])
def test_no_arrow_runs_through_a_station(request, name):
    river, ax = request.getfixturevalue(name), plots.figure(height=6)[1]
    plots.draw_graph(ls.CausalGraph(river.graph, "true"), ax, stations=river.stations)
    assert not any(clearances(ax, lambda: [t.get_window_extent().padded(-1) for t in ax.texts]))


def test_a_long_name_hides_no_arrowhead_and_no_long_edge():
    chain = nx.complete_graph(["a spring high up", "the old mill", "the town", "the sea"])
    ax = plots.draw_graph(ls.CausalGraph(nx.DiGraph(list(chain.edges)), "by hand"))
    assert clearances(ax, lambda: [t.get_window_extent() for t in ax.texts]) == [0] * 6


@pytest.mark.filterwarnings("error:Glyph:UserWarning")
def test_a_name_is_drawn_in_a_font_that_has_its_characters(monkeypatch):
    # Matplotlib ships STIX, which has this character, and its usual font has not.
    stix = font_manager.findfont("STIXGeneral")
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [stix])
    ax = plots.draw_graph(ls.CausalGraph(nx.DiGraph([("\u210a gauge", "town")]), "by hand"))
    ax.figure.canvas.draw()
    plt.close(ax.figure)


def test_each_standing_of_an_edge_has_its_own_line():
    graph = nx.DiGraph()
    for node, (firm, imposed) in enumerate([(True, False), (False, False), (False, True)]):
        graph.add_edge(node, node + 1, firm=firm, imposed=imposed)
    ax = plots.draw_graph(ls.CausalGraph(graph, "by hand", marked=True))
    plt.close(ax.figure)
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert legend == ["firm (1)", "unsure (1)", "imposed (1)"]
    assert len({str(arrow.get_linestyle()) for arrow in ax.patches}) == 3


def test_a_drawn_graph_tells_right_edges_from_wrong_and_missed():
    found = ls.CausalGraph(nx.DiGraph([(1, 2), (1, 3), (4, 3)]), "by hand")
    ax = plots.draw_graph(found, truth=nx.DiGraph([(1, 2), (3, 4)]))
    plt.close(ax.figure)
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert legend == ["right (1)", "wrong (2)", "missed (1)"]
    assert len(ax.patches) == 4


def test_a_river_is_wider_where_more_flows_and_its_tributaries_have_names(danube):
    fig, ax = plots.figure(height=4.9)
    draw_river(danube, ax)
    plt.close(fig)
    flows = danube.discharge.mean().drop(1)
    widths = sorted(line.get_linewidth() for line in ax.lines)
    assert np.corrcoef(widths, np.sqrt(sorted(flows)))[0, 1] == pytest.approx(1)
    named = {text.get_text().replace("Danube", "Donau") for text in ax.texts}
    assert set(danube.stations.name) <= named


def test_a_recovered_river_marks_its_dams_and_counts_each_edge_once(danube):
    dammed = danube.without([])
    dammed.graph.edges[21, 20]["dam"] = True
    found = nx.empty_graph(danube.graph, nx.DiGraph)
    found.add_edges_from([(12, 11), (11, 10)], firm=True, imposed=False)
    found.add_edge(1, 2, firm=False, imposed=False)
    fig, ax = plots.figure(height=5)
    draw_recovered(dammed, ls.CausalGraph(found, "by hand", marked=True), ax)
    plt.close(fig)
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert legend == ["the true river", "right, firm (2)", "wrong, unsure (1)"]
    assert [line.get_color() for line in ax.lines].count("k") == 1
