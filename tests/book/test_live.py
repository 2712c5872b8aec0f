"""Move the controls of the live figures in Chromium, and compare what they show with lsemlib."""

import itertools
import re
import socket
import subprocess
import sys
import time
from unittest import mock

import nbformat
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy import stats

import lsemlib as ls
from lsemlib import book
from lsemlib.angular import angular_atoms

pytestmark = pytest.mark.built_book
NODES = [1, 2, 3, 4]
EDGES = list(itertools.combinations(NODES[::-1], 2))


def show(page, figure, *arguments, **options):
    with mock.patch.object(book.live, "publish") as publish:
        figure(*arguments, **options)
    viewport = '<meta name="viewport" content="width=device-width">'
    page.set_content(viewport + publish.call_args.args[0]["text/html"])


def random_model(rng):
    weights = np.triu(rng.integers(1, 31, (4, 4)) / 10 * (rng.random((4, 4)) < 0.65), 1)
    return ls.LSEM(weights, [1] * 4, labels=NODES)


def slide(page, label, value):
    page.get_by_role("slider", name=label).fill(f"{value:g}")


def numbers(page, table):
    rows = page.get_by_role("table", name=table).locator("tbody tr")
    cells = rows.evaluate_all("rows => rows.map(r => [...r.cells].slice(1).map(c => c.innerText))")
    return np.array([[number(text) for text in row] for row in cells])


def number(text):
    return float(text.replace("−", "-").replace("·", "nan").rstrip("°"))


def assert_shown(shown, expected, rounding=0.005):
    np.testing.assert_allclose(shown, np.asarray(expected, float), rtol=0, atol=rounding + 1e-9)


def sample_of(page):
    return np.transpose(page.locator("[data-settings]").evaluate("f => f.sample.map(c => [...c])"))


def tallies(page):
    texts = page.locator(".tally").all_inner_texts()
    return [[int(count) for count in re.findall(r"\d+", text)] for text in texts]


def counted(days, t, a):
    for own, rival in (days.T, days.T[::-1]):
        before, after = np.maximum(rival, own) > t, np.maximum(rival, a * own) > t
        yield [np.sum(after & ~before), np.sum((a * own > t) & (own <= t))]


def test_the_alarm_box_counts_its_days_and_knows_their_limit(page):
    show(page, book.live.alarm_box)
    for a, weight in np.random.default_rng(0).integers([55, 0], [101, 31], (6, 2)) / [50, 10]:
        slide(page, "inflation", a)
        slide(page, "weight", weight)
        page.get_by_role("button", name="New days").click()
        shown, delta = np.array(tallies(page)), book.brook_model(weight).delta(a=a).min()
        assert shown[:, :2].tolist() == list(counted(sample_of(page), 40, a))
        assert_shown(shown[:, 3], 100 * (1 + delta / (a**2 - 1)), 0.5)
        expected = 280_000 / 40**2 * (a**2 - 1)  # of the brook, by its tail
        assert abs(shown[0, 1] - expected) < 4 * expected**0.5


def test_real_floods_are_counted_on_frechet_margins_and_keep_their_readings_private(page):
    floods = book.brook_model().sample(5000, rng=0) + 1000
    show(page, book.live.alarm_box, floods)
    page.get_by_label("real floods").check()
    assert (
        tallies(page)[1][:2] == list(counted(ls.frechet_margins(floods).values.round(2), 7, 1.3))[1]
    )
    assert sample_of(page).max() <= 14


def test_the_wall_follows_the_mouse_and_the_keys(page):
    show(page, book.live.alarm_box)
    factor, grip = (
        page.get_by_role("slider", name="inflation"),
        page.locator(".grip").bounding_box(),
    )
    page.mouse.move(x := grip["x"] + grip["width"] / 2, y := grip["y"] + grip["height"] / 2)
    page.mouse.down()
    page.mouse.move(x, y + 30)
    page.mouse.up()
    assert (dragged := float(factor.input_value())) > 1.4
    assert page.locator(".grip").bounding_box()["y"] == pytest.approx(grip["y"] + 30, abs=2)
    factor.press("ArrowLeft")
    assert float(factor.input_value()) == pytest.approx(dragged - 0.02)


@pytest.mark.parametrize("seed", range(5))
def test_the_valley_follows_its_weights(page, seed):
    rng = np.random.default_rng(seed)
    model, hidden = random_model(rng), [None, *NODES][seed]
    show(page, book.live.valley)
    for cause, effect in EDGES:
        page.locator(f"#edge-{cause}-{effect} rect").click(force=True)
        if weight := model.edge_weights[effect - 1, cause - 1]:
            slide(page, "weight", weight)
        else:
            page.get_by_role("button", name="Remove edge").click()
    assert_shown(numbers(page, "Shares"), model.shares)
    for i, j in EDGES:
        page.get_by_role("radio", name=f"{i}, {j}").check()
        atoms, masses = angular_atoms(model, {i: 1, j: 1})
        merged = pd.Series(masses).groupby(np.degrees(np.arctan2(*atoms.T[::-1])).round(7)).sum()
        assert_shown(numbers(page, "Atoms")[:, 0], merged.index, 0.5)
        assert_shown(numbers(page, "Atoms")[:, 1], merged)

    page.get_by_role("radio", name=str(hidden or "none"), exact=True).check()
    order = [int(node) for node in rng.permutation(NODES) if node != hidden]
    for done, node in enumerate(order[:-1]):
        rest = sorted(order[done:])
        delta = model.delta(order[:done]).loc[rest, rest]
        assert_shown(numbers(page, "Δ"), delta)
        page.get_by_role("button", name=re.compile(f"Place .* {node}")).click()
        assert ("objects" in page.get_by_role("status").inner_text()) == (
            delta[node].min() < -1e-12
        )


def test_a_wrongly_placed_town_is_marked_and_the_matrix_stays(page):
    show(page, book.live.valley, ["order"])
    for name in ("east brook", "west brook", "town"):
        page.get_by_role("button", name=f"Place {name}").click()
    assert_shown(numbers(page, "Δ"), book.example_model().delta([3, 4]).loc[[1, 2], [1, 2]])
    assert page.locator(".is-team").count() == 3
    assert "too early" in page.locator(".early").text_content()


def test_the_losses_add_up_to_the_entry_of_delta(page):
    contests = {"mill": ([3, 4, 2], 1), "town": ([3, 4, 1], 2), "town alone": ([1], 4)}
    show(page, book.live.losses, contests)
    for (name, (team, rival)), a in itertools.product(contests.items(), [1.02, 1.3, 1.6]):
        page.get_by_role("radio", name=name, exact=True).check()
        slide(page, "inflation", a)
        amounts = re.findall(r"[\d.]+", " ".join(page.locator(".lost-amount").all_text_contents()))
        delta = book.example_model().delta(team[:-1], a=a).loc[rival, team[-1]]
        assert_shown(-sum(map(float, amounts)), delta, 0.002)


def test_the_pair_of_alarms_has_one_control_and_says_why_the_contrast_fades(page):
    show(page, book.live.alarm_pair)
    assert page.locator("input, button").count() == 1
    comments = set()
    for a in (1.3, 2):
        slide(page, "too high", a)
        (_, brook), (count, stream) = tallies(page)
        limit = 1 + book.brook_model().delta(a=a).min(axis=None) / (a**2 - 1)
        assert brook >= 98
        assert abs(stream / 100 - limit) < 3 * 0.5 / count**0.5
        comments.add(page.get_by_role("status").inner_text())
    assert len(comments) == 2


def test_the_valley_works_by_keys_alone(page):
    show(page, book.live.valley, ["shares"])
    for key in ["Tab", "Enter", *["Tab"] * 6, "ArrowRight"]:  # add 4 -> 3, and raise its weight
        page.keyboard.press(key)
    assert_shown(numbers(page, "Shares")[2], [0, 0, 1 / 2.21, 1.21 / 2.21])


@pytest.mark.parametrize("seed", range(5))
def test_each_step_is_that_of_algorithm_1(page, seed):
    rng = np.random.default_rng(seed)
    model, eps = random_model(rng), rng.choice([0, 0.4, 1])
    (n_stop, n), (k_stop, k) = [(2, 500), (5, 5000)][seed % 2], [(3, 30), (8, 200)][seed // 3]
    show(page, book.live.estimation, model)
    page.get_by_role("button", name="New days").click()
    for label, value in {"days": n_stop, "exceedances": k_stop, "tolerance": eps}.items():
        slide(page, label, value)
    data = pd.DataFrame(sample_of(page), columns=NODES)
    shocks = np.linalg.solve(model.coefficients, data.T).ravel()
    assert len(data) == n
    assert stats.kstest(shocks, lambda z: 2 * stats.t.cdf(z, 2) - 1).pvalue > 0.001
    result, known = ls.scaling_order(data, k=k, eps=eps), []
    for step in result.steps:
        if len(known) < 3:
            if known:
                page.get_by_role("button", name="Next step").click()
            assert_shown(numbers(page, "Exact"), model.delta(known))
            assert_shown(numbers(page, "Estimated"), ls.delta_matrix(data, known, k=k))
            said = page.get_by_role("status").inner_text()
            assert re.search(rf"takes nodes? {', '.join(map(str, step))}\.", said)
            assert page.locator(".is-new").count() == len(step)
        known += step
    verdict = "not a" if ls.sid(model.graph, result) else "a"
    ending = f"{', '.join(map(str, result))}, which is {verdict} causal order."
    assert page.get_by_role("status").inner_text().endswith(ending)


@pytest.mark.parametrize("figure", ["alarm_box", "valley", "estimation"])
def test_a_figure_fits_a_phone_and_answers_a_tap(phone, figure):
    show(phone, getattr(book.live, figure))
    before = phone.locator(".live").inner_text()
    phone.get_by_role("button", name=re.compile("New days|Remove edge")).tap()
    assert phone.locator(".live").inner_text() != before
    assert phone.evaluate("document.documentElement.scrollWidth") == 360


def test_the_still_figure_shows_the_days_with_which_the_live_one_starts(page):
    show(page, book.live.estimation)
    np.testing.assert_allclose(book.live.stills.first_sample(book.example_model()), sample_of(page))


def test_the_still_figure_stands_in_without_scripts_and_in_print(browser, page):
    show(page, book.live.valley)
    assert page.locator("img").is_hidden()
    page.emulate_media(media="print")
    assert page.locator("img").is_visible()
    with browser.new_page(java_script_enabled=False) as plain:
        show(plain, book.live.valley)
        assert plain.locator("img").is_visible()


@pytest.fixture
def jupyterlab(tmp_path, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(name, str(tmp_path / "jupyter"))
    flags = f"--no-browser --allow-root --ip=127.0.0.1 --port={port} --IdentityProvider.token=t"
    command = [sys.executable, "-m", "jupyterlab", *flags.split(), "--LabApp.news_url="]
    with subprocess.Popen(command, cwd=tmp_path) as server:
        try:
            # The server says that it is running before it listens, so ask the port.
            while not is_listening(port):
                assert server.poll() is None, "JupyterLab stopped before it listened"
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def test_a_figure_lives_in_jupyterlab(page, tmp_path, jupyterlab):
    cell = nbformat.v4.new_code_cell("from lsemlib import book; book.live.valley(['shares'])")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python"}}
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), tmp_path / "a.ipynb")
    page.set_default_timeout(120_000)
    page.goto(f"{jupyterlab}/lab/tree/a.ipynb?token=t")
    page.get_by_text("| Idle").wait_for()
    page.locator(".jp-Cell .cm-content").press("Shift+Enter")
    page.get_by_role("slider", name="weight").press("ArrowUp")
    expect(page.locator("#edge-4-2")).to_have_text("1.0")


def test_the_two_gauges_vote_as_the_library_does(page):
    show(page, book.live.two_gauges)
    for hours, recession in [(0, 0.6), (3, 0.9), (12, 0.3), (24, 0.6)]:
        slide(page, "delay", hours)
        slide(page, "recession", recession)
        texts = page.get_by_role("status").locator("text:first-child").all_text_contents()
        shown = [number(re.search(r": (\S+),", text)[1]) for text in texts]
        assert_shown(shown, book.live.stills.two_votes(hours, recession))
    assert [text.split(", ")[1] for text in texts] == ["uphill", "right"]


def test_the_inflation_stays_above_1(page):
    show(page, book.live.losses, {"a team": ([1, 3, 4], 2)})
    page.get_by_role("slider").press("Home")
    expect(page.get_by_role("status")).to_contain_text("stays below the rival's, where")


def test_the_box_speaks_of_the_gauge_that_is_inflated(page):
    show(page, book.live.alarm_box)
    page.get_by_role("radio", name="brook").check()
    expect(page.locator(".message")).to_contain_text("The brook's fault")


@pytest.mark.parametrize(("order", "said"), [("4321", "is a causal"), ("2431", "mill 2 came too")])
def test_a_finished_order_is_judged_as_a_whole(page, order, said):
    show(page, book.live.valley, ["order"])
    for node in order:
        page.get_by_role("button", name=re.compile(f"Place .* {node}")).click()
    expect(page.get_by_role("status")).to_contain_text(said)
    assert page.locator(".message.objects").count() == (order == "2431")


def test_reset_shows_a_hidden_gauge_again(page):
    show(page, book.live.valley, ["delta"])
    page.get_by_role("radio", name="4").check()
    page.get_by_role("button", name="Reset").click()
    expect(page.locator(".gauge.hidden")).to_have_count(0)
