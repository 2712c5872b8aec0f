"""The keys, against the library's floating-point model and against brute force."""

import itertools
import re
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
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
    """Give each key with a model that is read back from the equations which it prints."""
    for river, numbers in (course[meeting - 1] for course in courses):
        edges, own = np.zeros((4, 4)), np.zeros(4)
        for i, right in re.findall(r"X_(\d) &= (.*)", text_of(meeting, river, numbers, True)):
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


@pytest.mark.parametrize(("meeting", "count"), [(3, 8), (4, 3)])
def test_every_delta(courses, meeting, count):
    for model, river, _, key in keys(courses, meeting):
        assert count - 1 <= len(deltas := stated(key, "Delta")) <= count  # one may come twice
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
        assert below == usual == above[:-1]
        early = [bool(nx.ancestors(model.graph, j) - {*above[:n]}) for n, j in enumerate(above)]
        assert answers(key) == [any(early[:-1]), early[-1]]


def answers(key):
    return [word == "Yes" for word in re.findall(r"\*\*(Yes|No)\.\*\*", key)]


def last_table(sheet):
    """Read the rows of the last table, each under its label."""
    lines = re.findall(r"(?m)(?:^\|.*\n)+", sheet)[-1].splitlines()[2:]
    rows = [[cell.strip(" $") for cell in line.split("|")[1:-1]] for line in lines]
    return {
        label: {j: value(tex.split()[-1]) for j, tex in zip(NODES, cells, strict=True) if tex}
        for label, *cells in rows
    }


def test_each_order_can_be_found_from_the_sheet_alone(courses):
    for course in courses:
        tables, said = (
            {n: read(text_of(n, *course[n - 1], key)) for n in (3, 4, 5, 6)}
            for read, key in ((last_table, False), (str, True))
        )
        both = re.findall(r"(?m)(?:^\|.*\n)+", text_of(3, *course[2], False))
        plain, inflated = (list(last_table(table).values()) for table in both[-2:])
        full = (pd.DataFrame(inflated) - pd.DataFrame(plain)).round(6).eq(1).sum().get
        assert f"**{str(sorted(NODES, key=full, reverse=True))[1:-1]}**" in said[3]

        def row(meeting, placed, tables=tables):
            return tables[meeting].get(", ".join(map(str, sorted(placed))) or "none")

        valid = [
            order
            for order in itertools.permutations(NODES)
            if all(row(4, order[:place])[order[place]] == 0 for place in range(3))
        ]
        assert re.findall(r"\*\*(\(.*?\))\*\*", said[4]) == list(map(str, valid))

        order = []
        while minima := row(5, order):
            rest = sorted(set(NODES) - set(order), key=minima.get, reverse=True)
            order += [j for j in rest if minima[j] >= 1.4 * minima[rest[0]]]
        order += set(NODES) - set(order)
        assert f"the order is **{str(order)[1:-1]}**" in said[5]

        order, gamma = list(map(int, re.findall(r"(?:place|Gauge) \*\*(\d)", said[6]))), tables[6]
        assert all(gamma[f"i = {i}"][j] < 1 for j, i in itertools.combinations(order, 2))
        assert len(order) == 4


@pytest.mark.slow
def test_no_yes_or_no_can_be_copied(courses):
    courses = courses + [list(draw_problems(seed)) for seed in range(len(courses), 100)]
    for meeting, count in enumerate([0, 1, 2, 1, 2, 1], 1):
        drawn = [course[meeting - 1] for course in courses]
        asked = re.findall(
            r"\([a-d]\) (?:Is|Are|Do|Does|Would|Can) ", text_of(meeting, *drawn[0], False)
        )
        said = np.array([answers(text_of(meeting, *problem, True)) for problem in drawn])
        assert said.shape == (100, count) == (100, len(asked))
        assert (abs(said.mean(axis=0) - 0.5) <= 0.2).all()


@pytest.mark.parametrize("meeting", range(1, 7))
def test_the_points_add_up(meeting):
    sheet, key = (
        text_of(meeting, *list(draw_problems(0))[meeting - 1], own) for own in (False, True)
    )
    assert sum(map(int, re.findall(r"(?m)^## .*\((\d) points\)", sheet))) == 20
    for problem in sheet.split("\n## ")[1:]:
        parts, whole = re.findall(r"\[(\d)\]", problem), re.search(r"(\d) points", problem)[1]
        assert not parts or sum(map(int, parts)) == int(whole)
    assert "A proof (4 points)" in sheet and key.count("(1 point)") == 4
    assert ("Find the order" in sheet) == (meeting >= 3)


def test_ease_and_the_sid(courses):
    for model, _, numbers, key in keys(courses, 6):
        assert value(re.search(r"the SID is \$(\S+)\$", key)[1]) == pytest.approx(
            ls.sid(model.graph, numbers["order"])
        )
        gamma = 0.5 + 0.5 * model.shares @ (model.coefficients > 0).T
        table = [value(tex) for tex in re.findall(r"\\displaystyle (\S+)\$", key)[16:28]]
        np.testing.assert_allclose(table, gamma[~np.eye(4, dtype=bool)])
        order = list(map(int, re.findall(r"(?:place|Gauge) \*\*(\d)", key)))
        assert ls.sid(numbers["unknown"].graph, order) == 0
        assert answers(key) == [nx.has_path(numbers["unknown"].graph, *numbers["asked"])]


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
