import json
import math
import re
import shutil
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.book import Estimate, claims
from lsemlib.book.evidence.estimates import Outcome
from lsemlib.book.site import pairs, reseed
from lsemlib.book.site.claims_table import claims_html, gather_claims, other_verdicts

CHAPTERS = Path(__file__).parents[2] / "chapters"
HOLDS, OPEN, AMBIGUOUS, FAILS = Outcome


def stored(folder):
    sources = pairs.chapter_sources(folder)
    return {s.stem: pairs.with_committed_outputs(pairs.read_source(s), s) for s in sources}


@pytest.mark.parametrize(
    ("z", "above", "agrees"),
    [(4.1, HOLDS, FAILS), (3.5, HOLDS, OPEN), (2.1, HOLDS, HOLDS), (1.9, OPEN, HOLDS),
     (-2.9, OPEN, HOLDS), (-3.1, FAILS, OPEN), (-4.1, FAILS, FAILS)],
)  # fmt: skip
def test_noise_leaves_a_check_open(z, above, agrees):
    assert Estimate(7 + 0.1 * z, 0.1).above(7) is above
    assert Estimate(7 - 0.1 * z, 0.1).below(7) is above
    assert Estimate(7 + 0.1 * z, 0.1).agrees_with(7) is agrees
    assert Estimate(7 + 0.1 * z, 0.1).agrees_with(7, bias=0.2) is HOLDS


@pytest.mark.parametrize(("miss", "outcome"), [(0.7, HOLDS), (0.9, OPEN), (1.4, FAILS)])
def test_a_tolerance_must_hold_the_value_and_its_error(miss, outcome):
    assert Estimate(7 + miss, 0.1).within(7, 1) is Estimate(7 - miss, 0.1).within(7, 1) is outcome


def test_standard_errors_match_the_spread_of_repeats():
    rng = np.random.default_rng(0)
    groups = pd.Index(np.repeat([0, 50, 100], 20), name="group")
    makers = [
        lambda: Estimate.mean(rng.normal(size=30)) - Estimate.mean(rng.normal(0, 2, 30)),
        lambda: Estimate.mean(pd.Series(rng.normal(groups), groups), by=["group"]),
        lambda: Estimate.rate(rng.binomial(200, 0.3), 200),
        lambda: Estimate.count(rng.poisson(80), unit=0.5),
    ]
    for make in makers:
        repeats = [make() for _ in range(300)]
        spread = np.std([repeat.value for repeat in repeats])
        assert math.isclose(np.mean([repeat.error for repeat in repeats]), spread, rel_tol=0.15)
    assert Estimate.rate(0, 10).below(0.05) is OPEN


def test_an_estimate_keeps_its_zeros_and_shows_its_error():
    assert f"{Estimate(0.3, 0.02)}" == "0.300 ± 0.020"
    assert f"{Estimate(-0.25, 0.004):.2f}" == "−0.250 ± 0.004"


@pytest.mark.parametrize(
    ("checks", "verdict"),
    [([True, HOLDS], "reproduced"), ([HOLDS, OPEN], "too close to call"),
     ([OPEN], "too close to call"), ([True, False], "in part"), ([HOLDS, OPEN, FAILS], "in part"),
     ([True, False, False], "not reproduced"), ([OPEN, FAILS], "not reproduced"),
     ([HOLDS, OPEN, AMBIGUOUS], "depends on the reading"),
     ([AMBIGUOUS, FAILS], "not reproduced"), ([], "cannot be checked")],
)  # fmt: skip
def test_verdicts_follow_the_stated_rule(checks, verdict):
    with mock.patch.object(claims, "show_html") as shown:
        claims.claim("Lemma 9", "So.", measured="", rule="", checks=checks)
    assert claims.Claim(**shown.call_args.kwargs["claim"]).verdict == verdict


def test_every_claim_has_its_scope_and_was_repeated():
    found, repeats = gather_claims(stored(CHAPTERS)), reseed.read_repeats(CHAPTERS)
    assert len({claim.anchor for _, claim in found}) == len(found) > 0
    for chapter, claim in found:
        assert claim.scope, claim.statement
        assert len(other_verdicts(claim, repeats)) == 5, f"python -m lsemlib.book reseed {chapter}"


def test_a_page_quotes_verdicts_by_their_words_and_cannot_misquote():
    notebooks = stored(CHAPTERS)
    quoted = claims_html(notebooks, ".html", "Example 1: | The Danube has")
    assert re.findall(r'href="([\w-]+)', quoted) == ["theorem-1", "danube"]
    with pytest.raises(ValueError, match="No claim has the words"):
        claims_html(notebooks, ".html", "Example 1: | The Nile has")


@pytest.mark.slow
def test_other_seeds_move_a_lucky_verdict_and_leave_a_sound_one(tmp_path):
    source = Path(shutil.copy(CHAPTERS / "index.md", tmp_path))
    header = source.read_text("utf-8").split("---\n")[1]
    code = """
import lsemlib as ls
from lsemlib import book
first = ls.LSEM.random(2, 1, rng=1).edge_weights[0, 1]
book.claim("Lemma 8", "Sound.", measured="", rule="", checks=[first > 0])
book.claim("Lemma 9", "Lucky.", measured="", rule="", checks=[first == {!r}])
"""
    code = code.format(ls.LSEM.random(2, 1, rng=1).edge_weights.item(0, 1))
    source.write_text(f"---\n{header}---\n```{{code-cell}} ipython3{code}```\n")
    pairs.execute(source)
    reseed.reseed(source)
    repeats = json.loads((tmp_path / reseed.FILE).read_text())
    assert [r["verdicts"] for r in repeats.values()] == [["reproduced"] * 5, ["not reproduced"] * 5]
    moved = claims_html(stored(tmp_path), ".html", "moved", repeats)
    assert "Lucky." in moved
    assert "Sound." not in moved
