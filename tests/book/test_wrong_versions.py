"""A check that cannot fail shows nothing: put a wrong theorem into a chapter's own check."""

from functools import cache
from pathlib import Path
from unittest import mock

import matplotlib
import matplotlib.pyplot as plt
import pytest

from lsemlib import book
from lsemlib.book import claims
from lsemlib.book.site import pairs

CHAPTERS = Path(__file__).parents[2] / "chapters"
ATOMS = "A.T / np.linalg.norm(A.T, axis=1, keepdims=True)"

WRONG = {
    "a mass without its square": (
        "angular-measure", "Lemma 3", "(f * A.T).max(axis=1) ** 2", "(f * A.T).max(axis=1)"),
    "the larger measure for the sum": (
        "angular-measure", "Proposition 4", "of_brook + of_stream", "max(of_brook, of_stream)"),
    "equal masses": ("angular-measure", "Proposition 5", "lengths**2", "np.ones(4)"),
    "atoms on the axes": (
        "angular-measure", "Proposition 5", "(valley.coefficients / lengths).T", "np.eye(4)"),
    "angles on the axes": ("angular-measure", "Remark 3", ATOMS, "np.eye(2)"),
    "a factor without its square": (
        "scalings", "Lemma 2", "limit = valley.squared_scaling(factors)",
        "limit = valley.squared_scaling({i: f**0.5 for i, f in factors.items()})"),
    "the transpose": ("scalings", "Proposition 2", "A_bar @ A_bar.T", "A_bar.T @ A_bar"),
    "a gain of a - 1": ("theorem-1", "Theorem 1", "full = a**2 - 1", "full = a - 1"),
    "a gain that is off by 1e-5": (
        "theorem-1", "Theorem 1", "full = a**2 - 1", "full = (a**2 - 1) * 1.00001"),
    "the rival inflated": (
        "theorem-1", "Theorem 1", "{rival: 1, candidate: a}", "{rival: a, candidate: 1}"),
    "the sources deleted": ("theorem-2", "Theorem 2", "team = [j, 3, 4]", "team = [j]"),
    "an error of order 1 / k": ("estimation-error", "Theorem 3", "** 2 / k)", "** 2 / k**2)"),
    "a variance that is off by 5%": (
        "estimation-error", "Theorem 4", "asymptotic_variance(model, factors)",
        "1.05 * asymptotic_variance(model, factors)"),
    "consistency at a fixed k": ("algorithm-1", "Proposition 3", "k=None)", "k=5)"),
}  # fmt: skip


@pytest.fixture(autouse=True)
def quietly():
    with (
        matplotlib.rc_context({"backend": "agg"}),
        mock.patch.multiple(book, setup=mock.DEFAULT, exact_claim=mock.DEFAULT, live=mock.DEFAULT),
        mock.patch.object(plt, "show", lambda: plt.close("all")),
    ):
        yield


def verdict(cells, names, source):
    """Run cells until one passes a verdict on the source."""
    with mock.patch.object(claims, "show_html") as shown:
        for cell in cells:
            exec(cell, names)
            for call in shown.call_args_list:
                if call.kwargs["claim"]["source"] == source:
                    return claims.Claim(**call.kwargs["claim"]).verdict
    raise AssertionError(f"no verdict on {source}")


@cache
def code_of(chapter):
    return [cell.source for cell in pairs.code_cells(pairs.read_source(CHAPTERS / f"{chapter}.md"))]


@pytest.mark.parametrize(("chapter", "source", "right", "wrong"), WRONG.values(), ids=WRONG)
@pytest.mark.slow
def test_a_wrong_version_is_rejected(chapter, source, right, wrong, request):
    cells = code_of(chapter)
    if any("load_danube" in cell for cell in cells):
        request.getfixturevalue("danube")  # skips where the data cannot be had
    assert sum(cell.count(right) for cell in cells) == 1
    spoilt = [cell.replace(right, wrong) for cell in cells]
    assert verdict(spoilt, {}, source) in ("in part", "not reproduced")
