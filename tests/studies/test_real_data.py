import pickle

import networkx as nx
import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.book.contests import views
from lsemlib.rivers import DATASETS, catalogue, readers

# Rows, variables, edges, and a cell as its file has it.
FACTS = {
    "danube": (4692, 31, 30, None),
    "delaware": (16547, 27, 24, None),
    "saskatchewan": (5479, 44, 43, ("2002-01-02", "05AA024", 6.85)),
    "saint_john": (7671, 16, 15, ("2000-01-01", "Tobique", 37.546)),
    "mahanadi": (10380, 12, 11, ("1990-02-01", "Basantpur", 17.82)),
    "potomac": (2922, 24, 23, ("2014-01-02", "lfalls", 32100)),
    "willamette": (23741, 10, 9, ("1953-01-02", "ALBANY", 14000)),
    "severn": (11536, 6, 5, None),
    "space_weather": (26280, 4, 4, ("2001-01-01 01:00", "minus_dst", 2)),
    "sachs": (7466, 11, 20, (1, "pka", 352)),
}
# The percentage of pairs reversed and the F1 of the tree, by the first recipe and by the second.
MEASURED = {
    "danube": ((8, 93), (8, 88)),
    "rhine": ((3, 44), (4, 54)),
    "delaware": ((5, 45), (11, 29)),
    "saskatchewan": ((4, 48), (5, 53)),
    "saint_john": ((24, 41), (11, 62)),
    "mahanadi": ((4, 73), (4, 73)),
    "potomac": ((0, 52), (4, 67)),
    "willamette": ((0, 89), (0, 100)),
    "severn": ((0, 80), (0, 100)),
}


@pytest.mark.parametrize("name", FACTS)
def test_a_data_set_has_its_size_and_its_graph(dataset, name):
    table, (rows, variables, edges, cell) = dataset(name), FACTS[name]
    assert (*table.shape, table.graph.size()) == (rows, variables, edges)
    assert set(table) == set(table.graph)
    assert nx.is_directed_acyclic_graph(table.graph)
    assert table.index.is_monotonic_increasing
    if cell:
        assert table.loc[cell[:2]] == cell[2]
    if name == "space_weather":
        assert (table.abs().max() < [99, 2000, 999, 3000]).all()  # no gap code is left
    else:
        assert table.min(axis=None) >= 0


def test_the_severn_has_rain_that_comes_before_its_floods(dataset):
    severn = pickle.loads(pickle.dumps(dataset("severn")))
    rises = severn.diff()
    assert (rises.corrwith(severn.rain.shift(1)) > rises.corrwith(severn.rain.shift(-1))).all()


def test_an_unknown_name_is_refused():
    with pytest.raises(ValueError, match="Choose from danube"):
        ls.load_dataset("nile")


@pytest.mark.parametrize("recipe", [1, 2])
@pytest.mark.parametrize("name", MEASURED)
def test_each_river_is_recovered_as_the_book_says(dataset, name, recipe):
    table, options = dataset(name), {"missing": "pairwise", "recipe": recipe}
    if len(table.graph) == 68:
        pytest.skip("the book's figures are for the 67 stations of the CAMELS-CH extract")
    order = ls.lead_order(table, **options)
    tree = ls.fit_graph(table, order, shape="tree", **options)
    found = ls.reversed_pairs(table.graph, order), ls.edge_scores(table.graph, tree).f1
    assert [100 * score for score in found] == pytest.approx(MEASURED[name][recipe - 1], abs=1)


def test_a_benchmark_hides_the_labels_and_scores_orders_graphs_and_refusals(dataset):
    weather = dataset("space_weather")
    dataset("sachs")

    def all_edges(table):
        assert list(table) == list(range(table.shape[1]))
        known = {total: label for label, total in weather.sum().items()}
        names = {known[total]: number for number, total in table.sum().items()}
        return nx.relabel_nodes(nx.DiGraph([*weather.graph.edges, ("minus_dst", "ae")]), names)

    assert ls.benchmark({"truth": all_edges}, ["space_weather"], rng=0).f1.item() == 1
    methods = {"mean": lambda x: x.mean().sort_values().index}
    methods["lead"] = lambda x: ls.lead_order(x, missing="pairwise")
    table = ls.benchmark(methods, ["space_weather", "sachs"], rng=0).set_index(
        ["dataset", "method"]
    )
    by_mean = ls.reversed_pairs(weather.graph, weather.mean().sort_values().index)
    assert table.reversed["space_weather", "mean"] == by_mean
    assert pd.isna(table.reversed["sachs", "lead"])
    assert "dates" in table.refusal["sachs", "lead"]
    with pytest.raises(ValueError, match="'lead' refused every data set"):
        ls.benchmark(methods, ["sachs"], rng=0)


TEST_RIVERS = {
    "weser": (9497, 36, ("2000-01-02", "HELDRA", 222)),
    "elbe": (9497, 22, ("2000-01-02", "PIRNA", 157)),
    "amur": (12419, 38, ("1984-01-02", "5001", 255)),
    "mekong": (5052, 23, ("1989-01-02", "Ban_Chot", 6.3)),
    "parana": (4813, 17, ("2012-01-02", "corrientes", 2.89)),
}


@pytest.mark.parametrize("name", TEST_RIVERS)
def test_the_stored_scores_of_a_test_river_are_those_of_todays_methods(dataset, name):
    river, (rows, gauges, cell) = dataset(name), TEST_RIVERS[name]
    assert river.shape == (rows, gauges) and river.loc[cell[:2]] == cell[2]
    assert set(river) == set(river.graph) and nx.is_tree(river.graph)
    stored = views.stored_test_scores().set_index(["dataset", "method"]).loc[name]
    data, gaps = ls.prepare(river), {"missing": "pairwise"}
    order, tree = ls.lead_order(data, **gaps), ls.drainage_tree(data, **gaps)
    trees = {
        "Drainage tree": tree,
        "Order, then tree": ls.fit_graph(data, order, shape="tree", **gaps),
    }
    assert ls.reversed_pairs(river.graph, order) == pytest.approx(stored.reversed["Lead"], abs=1e-5)
    for method, found in trees.items():
        assert ls.edge_scores(river.graph, found).f1 == pytest.approx(stored.f1[method], abs=1e-5)
    assert tree.edges.firm.sum() == stored.firm["Drainage tree"]


def test_the_paranas_faults_become_gaps(tmp_path):
    days = pd.date_range("2018-12-20", periods=24, name="timestart")
    table = pd.DataFrame({"Cáceres - Brasil": 4.0, "valor_san_pedro": 0.5}, days)
    table.iloc[[3, 9], 0], table.iloc[[5, 20], 1] = [2.5, 2.8], 0
    table.to_excel(tmp_path / "levels.xlsx")
    gaps = readers.read_parana(tmp_path / "levels.xlsx").isna().stack()
    assert list(gaps.index[gaps]) == [(days[3], "Caceres"), (days[5], "san_pedro")]


def test_the_test_rivers_have_addresses_and_stay_out_of_the_default_benchmark():
    files = [file for name in TEST_RIVERS for file in catalogue.data_files(name)]
    assert len({file.url for file in files}) == 120 and not any(" " in file.url for file in files)
    assert not set(TEST_RIVERS) & set(DATASETS)
