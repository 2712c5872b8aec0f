"""The keys, against the library's floating-point model and against brute force."""

import itertools
import re
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import lsemlib as ls
from lsemlib.angular import angular_atoms
from lsemlib.book.course.pages import TEXTS, fill
from lsemlib.book.course.problems import draw_problems, write_problems

NODES, A = (1, 2, 3, 4), 2**0.5


@pytest.fixture(scope="module")
def courses():
    return [list(draw_problems(seed)) for seed in range(30)]


def text_of(meeting, river, numbers, key):
    names = {"meeting": meeting, "key": key, "seed": 987654, "river": river, "nodes": NODES}
    return fill(TEXTS / f"sheet-{meeting}.md", **names, **numbers)


def value(tex):
    return float(Fraction(re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", tex)))


def keys(courses, meeting):
    """Give each key with a model that is read back from the equations which the sheet prints."""
    for river, numbers in (course[meeting - 1] for course in courses):
        edges, own = np.zeros((4, 4)), np.zeros(4)
        for i, right in re.findall(r"X_(\d) &= (.*)", text_of(meeting, river, numbers, False)):
            for weight, kind, j in re.findall(r"(\d?)([XZ])_(\d)", right):
                (own if kind == "Z" else edges[int(i) - 1])[int(j) - 1] = int(weight or 1)
        key = " ".join(text_of(meeting, river, numbers, True).replace("\n>", "\n").split())
        yield ls.LSEM(edges, own, labels=NODES), river, numbers, key


def stated(key, name):
    """Map the subscripts of each `name` that the key evaluates to its value."""
    found = re.findall(rf"\\{name}_\{{ (\d)(\d) \}} = (-?(?:\\frac\S+?\}}\{{\d+\}}|\d+))\$", key)
    return {(int(i), int(j)): value(tex) for i, j, tex in found}


def test_orders_coefficients_and_shocks(courses):
    for model, river, numbers, key in keys(courses, 1):
        valid = [o for o in itertools.permutations(NODES) if not ls.sid(model.graph, o)]
        assert re.findall(r"\*\*(\(.*?\))\*\*", key) == list(map(str, valid))
        exact = np.linalg.inv(np.eye(4) - model.edge_weights) * model.innovation_weights
        tables = [value(tex) for tex in re.findall(r"\\displaystyle (\S+)\$", key)]
        shares = exact**2 / (exact**2).sum(axis=1, keepdims=True)
        np.testing.assert_allclose(tables, np.ravel([exact, shares]), atol=1e-12)
        shocks = np.linalg.solve(exact, np.array(list(numbers["readings"].values()), float))
        assert list(map(int, re.findall(r"\) / \d = (\d)", key))) == pytest.approx(shocks)
        edges, own = model.edge_weights.copy(), model.innovation_weights * shocks
        edges[river.middle - 1], own[river.middle - 1] = 0, numbers["readings"][river.middle] + 10
        pumped = np.linalg.solve(np.eye(4) - edges, own)
        assert f"that gauge reads **{pumped[river.bottom - 1]:.0f}**" in key


def test_atoms_and_the_hill_estimate(courses):
    for model, river, numbers, key in keys(courses, 2):
        atoms, masses = angular_atoms(model, {river.middle: 1, river.bottom: 1})
        rows = re.findall(
            r"\| [\d, ]+ \| \$\\displaystyle (\S+)\$ \| \$\\displaystyle (\S+)\$ \| (?=\| \d|\()",
            key,
        )
        assert sum(value(mass) for mass, _ in rows) == pytest.approx(2)
        for mass, square in rows:
            assert value(mass) == pytest.approx(
                masses[np.isclose(atoms[:, 0] ** 2, value(square))].sum()
            )
        logs = np.log(np.array(numbers["largest"], float))
        assert rf"\approx {1 / (logs[:4].mean() - logs[4]):.1f}$" in key


@pytest.mark.parametrize(("meeting", "count"), [(3, 5), (4, 3)])
def test_every_delta(courses, meeting, count):
    for model, river, _, key in keys(courses, meeting):
        assert len(deltas := stated(key, "Delta")) == count
        for (i, j), delta in deltas.items():
            known = river.sources if meeting == 4 and i != river.top else []
            team = dict.fromkeys([j, *known], 1)
            gain = model.squared_scaling({i: 1} | dict.fromkeys(team, A)) - model.squared_scaling(
                [i, *team]
            )
            assert delta == pytest.approx(gain - model.squared_scaling(team), abs=1e-12)


def test_the_estimate_from_six_days(courses):
    for _, _, numbers, key in keys(courses, 4):
        days = np.array([*numbers["days"].values(), *[(0.1, 0.2)] * 4])  # the library wants ten
        expected = ls.estimate_scalings(days, 0, 1, k=3, margins="known").separate
        assert value(re.search(r"\\right\) = (\S+)\$", key)[1]) == pytest.approx(expected)


def test_the_band(courses):
    for model, _, numbers, key in keys(courses, 5):
        blurred = numbers["blurred"]
        minima = np.array([min(blurred[i, j] for i in NODES if i != j) for j in NODES])
        wide = value(re.search(r"from \$\\varepsilon = (\S+)\$", key)[1])
        usual, below, above = (
            [j + 1 for j in np.argsort(-minima) if minima[j] >= minima.max() * (1 + eps)]
            for eps in (0.4, wide - 1e-9, wide + 1e-9)
        )
        assert f"takes **{', then '.join(map(str, usual))}**" in key
        assert [any(map(model.graph.in_degree, taken)) for taken in (below, above)] == [False, True]


def test_ease_and_the_sid(courses):
    for model, _, numbers, key in keys(courses, 6):
        assert value(re.search(r"the SID is \$(\S+)\$", key)[1]) == pytest.approx(
            ls.sid(model.graph, numbers["order"])
        )
        gamma = 0.5 + 0.5 * model.shares @ (model.coefficients > 0).T
        table = [value(tex) for tex in re.findall(r"\\displaystyle (\S+)\$", key)[16:]]
        np.testing.assert_allclose(table, gamma[~np.eye(4, dtype=bool)])
        order = list(map(int, re.findall(r"(?:place|Gauge) \*\*(\d)", key)))
        assert ls.sid(model.graph, order) == 0


def test_rivers_vary_but_keep_their_difficulty(courses):
    rivers = [river for course in courses for river, _ in course]
    assert len({tuple(sorted(river.model.shares.flat)) for river in rivers}) > 60
    assert len({tuple(river.graph.edges) for river in rivers}) > 60
    for river in rivers:
        assert len(river.graph.edges) == 4 and nx.is_weakly_connected(river.graph)
        assert len(list(nx.all_simple_paths(river.graph, river.top, river.bottom))) == 2
        assert max(share.denominator for share in river.model.shares.flat) <= 50


def test_sheets_hold_no_answers_and_nothing_is_overwritten(tmp_path):
    write_problems(tmp_path, 987654)
    sheets = [path.read_text("utf-8") for path in sorted(tmp_path.glob("sheets/*.md"))]
    assert len(sheets) == len(list(tmp_path.glob("keys/key-*.html"))) == 6
    assert not any("987654" in sheet or "\n>" in sheet for sheet in sheets)
    assert sheets[0] == text_of(1, *next(draw_problems(987654)), False)
    with pytest.raises(FileExistsError):
        write_problems(tmp_path, 1)
