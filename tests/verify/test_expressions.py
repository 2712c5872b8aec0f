import contextlib
import inspect
import itertools
import operator
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import lsemlib as ls
from lsemlib.verify import SymbolicModel, Undecided
from lsemlib.verify.expressions import Expression
from lsemlib.verify.extremes import extreme
from lsemlib.verify.watch import watching

MODEL = SymbolicModel(ls.LSEM([[0, 1], [0, 0]], [1, 1]))
SYMBOLS = [MODEL.edge_weights[0, 1], *MODEL.innovation_weights]
ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.truediv]
RELATIONS = [operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne]
INHERITED = vars(Fraction).keys() - vars(Expression).keys() - {"_operator_fallbacks"}


def test_random_formulas_agree_with_fractions():
    rng, decided = np.random.default_rng(0), 0
    for _ in range(150):
        point = rng.integers(1, 9, 3).tolist()
        known = [*zip(SYMBOLS, map(Fraction, point), strict=True)]
        for _ in range(5):
            x, x_value = known[rng.integers(len(known))]
            others = [*known, (-2, -2), (0.25, Fraction(1, 4)), (np.int64(3), 3)]
            y, y_value = others[rng.integers(len(others))]
            if rng.random() < 0.5:
                x, x_value, y, y_value = y, y_value, x, x_value
            operation, relation = rng.choice(ARITHMETIC), rng.choice(RELATIONS)
            power = int(rng.choice([1, 1, 2, -1]))
            try:
                z = operation(x, y) ** power
                value = operation(x_value, y_value) ** power
                for ratio in z.ratios:
                    top, bottom = int(ratio.numerator(*point)), int(ratio.denominator(*point))
                    assert bottom > 0 and Fraction(top, bottom) == value
                known.append((z, value))
                assert relation(z, y) == relation(value, y_value)
                assert abs(z) >= 0
                decided += 1
            except (Undecided, ZeroDivisionError):
                pass
    assert decided > 150


def test_delta_has_a_size_and_an_open_question_is_refused():
    loss = -MODEL.delta(a=Fraction(2)).loc[1, 0]
    assert 0 < loss <= Fraction(3, 4) and loss + SYMBOLS[0] > 0
    with pytest.raises(Undecided):
        loss < Fraction(3, 4)  # noqa: B015


def test_a_symbol_passes_infinity_and_nan_as_a_fraction_does():
    assert -np.inf < SYMBOLS[0] < np.inf and SYMBOLS[0] != np.nan and np.isnan(SYMBOLS[0] + np.nan)


@pytest.mark.parametrize("name", sorted(INHERITED))
def test_no_other_method_of_a_fraction_answers_for_a_symbol(name):
    method = getattr(SYMBOLS[0], name, None)
    if not inspect.ismethod(method) or inspect.isclass(method.__self__):
        return
    with watching(None) as watch, contextlib.suppress(Undecided, TypeError):
        answer = method(*[Fraction(2)] * (method.__code__.co_argcount - 1))
        pytest.fail(f"{name} gave {type(answer)}")
    assert watch.open_questions or name.startswith("_")


@pytest.mark.parametrize("pick", [min, max])
def test_an_extreme_is_an_integer_just_when_pythons_is(pick):
    symbol = SYMBOLS[0].prover.expression
    for values in itertools.product([0, 1, Fraction(0), Fraction(1)], repeat=3):
        found = extreme(pick, [v if type(v) is int else symbol(v) for v in values])
        assert found == pick(values)
        assert (type(found) is int) == (type(pick(values)) is int)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("operation", [*ARITHMETIC, *RELATIONS, pow, divmod, operator.mod])
def test_whatever_the_other_operand_a_symbol_acts_as_its_fraction_or_is_noticed(operation):
    kinds = [bool, int, Fraction, float, complex, Decimal, np.array]
    kinds += [np.bool_, np.int8, np.int64, np.uint64, np.float32, np.float64, np.longdouble]
    others = [kind(value) for kind in kinds for value in (0, 1, 2)]
    others += [Fraction(np.int64(2)), np.inf, np.nan, np.float64("inf"), np.float32("nan"), "2"]
    for value, other, side in itertools.product(map(Fraction, [0, 1, "3/2"]), others, [1, -1]):
        found = expected = ArithmeticError
        with contextlib.suppress(Exception):
            expected = operation(*[value, other][::side])
        with watching(None) as watch, contextlib.suppress(Exception, Undecided):
            found = operation(*[SYMBOLS[0].prover.expression(value), other][::side])
        if found is not ArithmeticError and not watch.has_numpy:
            found = found.value if type(found) is Expression else found
            assert repr(found) == repr(expected), (value, other, side)
