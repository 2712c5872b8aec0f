"""Each chapter, run as by a reader who has changed all of its settings."""

import ast
import copy
from pathlib import Path

import pytest

from lsemlib.book.site import pairs
from lsemlib.book.site.claims_table import gather_claims
from lsemlib.book.site.execution import run_notebooks

SOURCES = pairs.chapter_sources(Path(__file__).parents[2] / "chapters")
WITHOUT_SETTINGS = {"index", "outlook"}
OTHER = {
    "the-paper": """a = 2; ks = [100, 200, 300]; dags, replicates = 3, 5
danube_ks = {"daily": [80], "declustered": [40, 80]}
rhine_ks = {"daily": [80, 90], "declustered": [40]}""",
    "why-extremes": "n = 3000; top = 60; freedom = 3",
    "path-weights": """pump = -3
edge_weights = [[0, 0.4, 1.5, 0.2], [0, 0, 2, 0.1], [0, 0, 0, 0], [0, 0, 0, 0]]""",
    "heavy-tails": "weights = [2, 0.5, 1, 0.7]; n = 1_000_000; days = 50_000",
    "angular-measure": "c = 2; n = 2_000_000; x = 100",
    "scalings": "factor = 2.5; n = 1_000_000",
    "theorem-1": "a = 2; n = 2_000_000; t = 60; t_real = 5",
    "theorem-2": "a = 2; n = 2_000_000; t = 60",
    "check-it-yourself": "t = 300; levels = [10, 50, 500]; a = Fraction(2)",
    "estimating-scalings": "a = 2; n = 3000; k = 80; k_later = 200",
    "estimation-error": "a = 2; ks = [20, 200, 3000]; repeats = 300",
    "algorithm-1": "n = 2000; k = 100; a = 2; eps = 0.2",
    "ease-and-sid": "n = 2000; k = 50",
    "speed": "d = 20; n = 1000; k = 100; eps = 0.3",
    "simulation-study": """ks = [100, 200, 300]; dags = 8; dense_dags = 20
values = [1.0001, 1.2, 3]; a_dags = 60""",
    "danube": """ks = {"daily": [80, 300], "declustered": [40, 120]}; replicates = 20; k = 80""",
    "rhine": """ks = {"daily": [80, 150], "declustered": [40, 80]}; replicates = 10""",
    "when-assumptions-fail": "ks = [100]; dags = 8",
    "what-reproduces": "a = Fraction(2); c = Fraction(1, 3)",
    "better-order": "n = 1000; dags = 3",
    "uphill": "hours = [1, 12]; basins = 4",
    "who-moves-first": "n = 5000; tail = 3",
    "order-to-graph": "n = 1000; dags = 1",
    "other-rivers": "lake_rate = 0.2; brook_rate = 0.9",
    "own-data": "seed = 2; window = 7; replicates = 50",
}
with_settings = pytest.mark.parametrize(
    "source", [s for s in SOURCES if s.stem not in WITHOUT_SETTINGS], ids=lambda s: s.stem
)


def settings_cell(notebook):
    (cell,) = (c for c in notebook.cells if "parameters" in c.metadata.get("tags", []))
    return cell


def assigned(code):
    names = (node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def refuted(notebook):
    claims = (claim for _, claim in gather_claims({"": notebook}))
    return {c.statement: c.verdict for c in claims if c.verdict in ("in part", "not reproduced")}


@with_settings
def test_the_settings_stand_at_the_top_and_all_get_another_value(source):
    notebook = pairs.read_source(source)
    cell = settings_cell(notebook)
    assert cell in pairs.code_cells(notebook)[:2]
    assert assigned(cell.source) == assigned(OTHER[source.stem])


@pytest.mark.other_settings
@with_settings
def test_other_settings_give_no_crash_and_no_false_verdict(source, dataset):
    stored = pairs.with_committed_outputs(pairs.read_source(source), source)
    for river in stored.metadata.get("rivers", []):
        dataset(river)
    changed = copy.deepcopy(stored)
    settings_cell(changed).source += "\n" + OTHER[source.stem]
    run_notebooks({source.stem: changed})
    assert len(gather_claims({"": changed})) == len(gather_claims({"": stored}))
    assert refuted(changed).keys() <= refuted(stored).keys()
