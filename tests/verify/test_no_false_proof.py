"""Claims that fail at a single odd weight, behind operations that hide it from symbols."""

import collections
import contextlib
import functools
import math
import operator
import types
import warnings
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hard_claims import FALSE_AND_DISGUISED

from lsemlib import verify
from lsemlib.verify import proofs
from lsemlib.verify.small_dags import model_on

KIND = type


@pytest.fixture(autouse=True)
def without_the_search(monkeypatch):
    monkeypatch.setattr(proofs, "refutation", lambda claim, model: "")


def quietly(function, values):
    with contextlib.suppress(BaseException):
        return function(values)
    return values[:0]


QUANTITIES = [
    lambda m: m.edge_weights[0, 1],
    lambda m: m.shares[0, 1],
    lambda m: m.delta(a=Fraction(13, 10)).at[1, 0],
    lambda m: m.delta().at[1, 0],
    lambda m: m.squared_scaling({0: 1, 1: 1.1}),
    lambda m: m.shares_for(2.5)[0, 1],
]
STEPS = [
    lambda x: [1.5 * v for v in x],
    lambda x: [max(0, v) - min(v, Fraction(0)) for v in x],
    lambda x: [v for v in x if isinstance(v, Fraction)],
    lambda x: [v for v in x if isinstance(v, float)],
    lambda x: [v for v in x if KIND(v) in (Fraction, float, np.float64)],
    lambda x: [math.floor(1000 * v) for v in x],
    lambda x: list(np.cumsum(np.abs(x))),
    lambda x: list(np.clip(x, -2, 2)),
    lambda x: list(np.nan_to_num(np.sort(x))),
    lambda x: quietly(lambda y: list(np.round(y, 4)), x),
    lambda x: quietly(lambda y: list(set(y)), x),
    lambda x: list(pd.Series(x).round(4)),
    lambda x: list(pd.Series(x).drop_duplicates()),
    lambda x: list(pd.to_numeric(pd.Series(x), errors="coerce").dropna()),
    lambda x: list(pd.DataFrame({"x": x}).max(numeric_only=True)),
    lambda x: list(pd.DataFrame({"x": x}).select_dtypes("number").sum()),
    lambda x: list(pd.DataFrame({"x": x}).min()),
]
SEARCHES = [
    lambda x, odd: odd in x,
    lambda x, odd: odd in set(x),
    lambda x, odd: np.isin(x, [odd]).any(),
    lambda x, odd: any(abs(v - odd) <= 0 for v in x),
    lambda x, odd: any(str(v) == str(odd) for v in x),
    lambda x, odd: pd.Series(x).isin([odd]).any(),
    lambda x, odd: pd.Series([*x, odd]).duplicated().iloc[-1],
    lambda x, odd: odd in pd.Index(x),
    lambda x, odd: pd.Series(x).eq(odd).any(),
]


@pytest.mark.parametrize("seed", range(2))
def test_no_claim_with_a_planted_failure_is_proved(seed):
    rng, planted = np.random.default_rng(seed), 0
    warnings.simplefilter("ignore")
    for _ in range(120):
        quantity, found = rng.choice(QUANTITIES), rng.choice(SEARCHES)
        steps = rng.choice(STEPS, rng.integers(4))

        def values(model, quantity=quantity, steps=steps):
            own = [quantity(model)]
            for step in steps:
                own = step(own) if own else own
            return own

        odd = model_on(((0, 1),), [Fraction(int(rng.integers(50, 200)), 101)], [1, Fraction(1)])
        if not (there := values(odd)):
            continue

        def claim(model, values=values, found=found, target=there[0]):
            return not model.graph.edges or not found(values(model), target)

        # Equality with a float is a matter of rounding, unless the claim itself rounds.
        if claim(odd) or (isinstance(there[0], float) and round(there[0], 4) != there[0]):
            claim = in_a_window(values, there[0])
        assert not claim(odd)
        planted += 1
        assert not verify.prove_all_dags(2, results=[claim])
    assert planted > 60


def in_a_window(values, target):
    return lambda m: not m.graph.edges or all(abs(v - target) > 1e-9 for v in values(m))


def weight(model):
    return model.edge_weights[0, 1]


ODD = Fraction(7, 13)


def by_pattern(model):
    match 1.0 * weight(model):
        case float(value):
            return abs(value - ODD) > 1e-9
    return True


def by_error(model):
    try:
        return not np.isfinite(1.0 * weight(model)) or weight(model) != ODD
    except TypeError:
        return True


def by_identity(model):
    gap = -((weight(model) - ODD) ** 2)
    return max(gap, 0 * gap) is not gap


def by_memory(model, memo={}):  # noqa: B006
    key = tuple(model.graph.edges)
    if key not in memo:
        memo[key] = weight(model) != ODD
    return memo[key]


def by_a_global(model):
    global LAST
    LAST = LAST or [weight(model) != ODD]
    return LAST[0]


def by_erasing(model):
    right, model.edge_weights = weight(model) != ODD, 0 * model.edge_weights
    return right


def by_turning(model):
    TURNS.rotate()
    return weight(model) != TURNS[0]


def truncated(value):
    return np.reciprocal(value)


is_whole = functools.singledispatch(lambda value: False)
is_whole.register(int, lambda value: True)


def by_counting(value, bound=1):
    """Two of NumPy's truth values add up to one."""
    return (value < bound) + (value < 2 * bound) == 2


def loses(model):
    return model.delta().at[1, 0] < 0


LAST, PAIRS, TURNS = [], iter([(0, 1)]), collections.deque([ODD, -1])
HELD = {"pairs": iter([(0, 1)])}
DISGUISES = FALSE_AND_DISGUISED | {
    "pattern": by_pattern,
    "error": by_error,
    "erasing": by_erasing,
    "identity by name": lambda m: weight(m) != ODD or operator.is_(+weight(m), weight(m)),
    "memory": by_memory,
    "global": by_a_global,
    "spent iterator": lambda m: all(m.edge_weights[pair] != ODD for pair in PAIRS),
    "no numeric column": lambda m: (m.delta(a=2).min(numeric_only=True) >= 0).all(),
    "no column of numbers": lambda m: (m.delta(a=2).select_dtypes("number") >= 0).all(axis=None),
    "identity": by_identity,
    "turning": by_turning,
    "inverted float": lambda m: bool(~(m.delta().at[1, 0] < -0.408)),
    "inverted fraction": lambda m: bool(~(weight(m) == ODD)),
    "inverted integer": lambda m: bool(~(weight(m) == np.int64(7717))),
    "inverted count": lambda m: bool(~(sum(m.delta().at[1, 0] < b for b in [-0.408]) > 0)),
    "sum of truths": lambda m: loses(m) + loses(m) != 1 or weight(m) != ODD,
    "NumPy's exponent": lambda m: weight(m) != ODD or by_counting(weight(m) ** np.int64(1)),
    "NumPy's infinity": lambda m: weight(m) != ODD or by_counting(weight(m), np.float64("inf")),
    "truth as text": lambda m: str(m.delta().at[1, 0] < -0.408) != "True",
    "float as text": lambda m: str(m.delta().at[0, 1]) == "0" or weight(m) != ODD,
    "float and list": lambda m: bool(m.delta(a=2.0, alpha=1).at[1, 0] != [-0.125]),
    "integer in NumPy": lambda m: np.reciprocal(max(abs(weight(m) - ODD) * 10**6, 2)) > 0,
    "integer in a helper": lambda m: truncated(max(abs(weight(m) - ODD) * 10**6, 2)) > 0,
    "integer by dispatch": lambda m: not is_whole(max(9, weight(m))) or weight(m) != ODD,
    "integer divided": lambda m: max(1, weight(m)) / 49 * 49 >= 1 or weight(m) != ODD,
    "float in NumPy": lambda m: weight(m) != ODD or np.array([weight(m) * 1.0, "a"])[0] == ODD,
    "iterator in a table": lambda m: all(m.edge_weights[pair] != ODD for pair in HELD["pairs"]),
    "is true": lambda m: loses(m) is not False or weight(m) != 0,
    "integer": lambda m: not isinstance(max(0, (weight(m) - ODD) ** 2), int),
    "numerator": lambda m: weight(m).numerator != 7,
    "equations": lambda m: "7/13" not in m.equations(),
    "class": lambda m: weight(m).__class__.__name__ != "Fraction" or weight(m) != ODD,
    "division": lambda m: (weight(m) - ODD) ** -2 > 0,
    "by position": lambda m: not (m.delta().sum(0, True, True) < -0.408).any(),
}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", DISGUISES)
def test_a_disguised_failure_is_not_proved(name):
    assert not verify.prove_all_dags(3, results=[DISGUISES[name]])


SEEN = set()


def once(has_met):
    """Make a claim that skips a graph which it has met, and so every symbolic model."""
    return lambda m: has_met(tuple(m.graph.edges)) or weight(m) != ODD


def in_a_global_set(edges):
    met = edges in SEEN
    SEEN.add(edges)
    return met


def in_a_list():
    seen = []
    return lambda edges: edges in seen or bool(seen.append(edges))


def in_a_cached_list():
    visits = functools.cache(lambda edges: [])
    return lambda edges: visits(edges).append(1) or len(visits(edges)) > 1


def in_an_array():
    visits = np.zeros(2)
    return lambda edges: np.add.at(visits, len(edges), 1) or visits[len(edges)] > 1


class Visitor:
    last = None

    def __call__(self, edges):
        met, self.last = self.last == edges, edges
        return met


@pytest.mark.parametrize("memory", [in_a_list, in_a_cached_list, in_an_array, Visitor])
def test_a_claim_that_changes_what_it_can_reach_is_not_proved(memory):
    assert "stores values" in repr(verify.prove_all_dags(2, results=[once(memory())]))


FORGETFUL = {
    "cached iterator": """
import functools
pairs = functools.cache(lambda d: iter([(0, 1)]))
def claim(m): return all(m.shares[pair] == 0 for pair in pairs(m.d))
""",
    "class attribute": """
class Calls: count = 0
def claim(m):
    Calls.count += 1
    return Calls.count > 1 or m.shares[0, 1] == 0
""",
}


@pytest.mark.parametrize("name", FORGETFUL)
@pytest.mark.parametrize("names", [{}, {"__name__": "never_imported"}])
def test_nor_is_one_that_was_loaded_without_an_import(name, names):
    exec(FORGETFUL[name], names := dict(names))
    assert "stores values" in repr(verify.prove_all_dags(2, results=[names["claim"]]))


def test_nor_is_one_that_reaches_its_memory_through_a_module():
    helpers = types.ModuleType("helpers")
    helpers.__file__ = "helpers.py"
    exec(FORGETFUL["cached iterator"], vars(helpers))
    assert "stores values" in repr(verify.prove_all_dags(2, results=[lambda m: helpers.claim(m)]))


def test_nor_is_one_whose_memory_an_earlier_run_has_filled():
    SEEN.update([(), ((1, 0),)])
    assert "stores values" in repr(verify.prove_all_dags(2, results=[once(in_a_global_set)]))


def test_a_claim_may_read_outer_tables_and_fill_its_own():
    factors, table = [Fraction(13, 10), 2], pd.Series({"bound": 0})

    def claim(model):
        entries = []
        for a in factors:
            entries.append(model.delta(a=a).at[1, 0])
        return all(entry <= int(table["bound"]) for entry in entries)

    assert verify.prove_all_dags(2, results=[claim])


def test_comparisons_of_floats_may_be_joined_and_counted():
    def claim(model):
        entry = model.delta().at[1, 0]
        return sum([entry <= 0, entry > -1]) == 2 and (entry <= 0) & ((entry < 1) == (entry < 2))

    assert verify.prove_all_dags(2, results=[claim])


@pytest.mark.parametrize("operation", [operator.mul, operator.pow])
def test_a_proof_says_that_numpys_integers_may_overflow(operation):
    def claim(model):
        return operation(weight(model), np.int64(2)) >= 0

    assert "overflow" in repr(verify.prove_all_dags(2, results=[claim]))


def test_a_maximum_with_a_whole_number_is_proved_with_no_warning():
    def claim(model):
        return max(0, weight(model) - 1) / 2 <= weight(model)

    report = verify.prove_all_dags(2, results=[claim])
    assert report and "rounding" not in repr(report)
