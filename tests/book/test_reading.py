"""A click or a key on a built page does what the reader asked: pytest -m built_book."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.built_book
CHAPTERS = Path(__file__).parents[2] / "_build/html/chapters"


def visit(page, name):
    page.goto((CHAPTERS / f"{name}.html").as_uri())
    page.evaluate("async () => { await MathJax.startup.promise }")


def test_the_words_in_a_solutions_bar_open_that_solution(page):
    visit(page, "theorem-2")
    bars = page.locator(".solution > .admonition-title")
    bars.first.click(position={"x": 60, "y": 15})
    bars.nth(1).click(position={"x": 190, "y": 15})
    assert "Exercise 7.2" in bars.nth(1).inner_text() and "#" not in page.url
    assert page.locator(".solution:not(.toggle-hidden)").count() == 2


@pytest.mark.parametrize("fold", ["details.fold", ".solution"])
def test_back_returns_to_the_open_fold(page, fold):
    visit(page, "theorem-2")
    leaving = "p a.reference[href*='.html']"
    own = page.locator(fold, has=page.locator(leaving)).last
    own.locator("summary, .admonition-title").first.click()
    (link := own.locator(leaving).first).scroll_into_view_if_needed()
    page.wait_for_timeout(1000)  # for smooth scrolling to end
    place = link.bounding_box()["y"]
    link.evaluate("link => link.click()")
    page.wait_for_url(lambda url: "theorem-2" not in url)
    page.go_back()
    near = "([link, y]) => Math.abs(link.getBoundingClientRect().y - y) < 30"
    page.wait_for_function(near, arg=[link.element_handle(), place])
    expect(link).to_be_visible()


@pytest.mark.parametrize("way", ["Escape", "button"])
def test_an_enlarged_figure_holds_the_page_still_and_can_be_closed(page, way):
    visit(page, "heavy-tails")
    page.locator("figure img:visible").first.press("Enter")
    expect(large := page.locator("dialog.lens img")).to_be_visible()
    assert page.evaluate("getComputedStyle(document.documentElement).overflowY") == "hidden"
    if way == "button":
        page.get_by_role("button", name="Close", exact=True).click()
    else:
        page.keyboard.press(way)
    expect(large).to_be_hidden()


def test_a_dark_frame_of_a_slider_can_be_enlarged(phone):
    visit(phone, "heavy-tails")
    (small := phone.locator("figure img:visible").first).evaluate("image => image.hidden = true")
    small.tap()
    expect(phone.locator("dialog.lens img")).to_be_visible()


@pytest.mark.parametrize("way", ["PageDown", "Go there"])
def test_a_preview_goes_when_the_reader_moves_on(page, way):
    visit(page, "theorem-1")
    page.locator("article a[data-preview='(4.2)']:visible").last.hover()
    expect(card := page.locator("aside.preview")).to_be_visible()
    if way == "PageDown":
        page.keyboard.press(way)
    else:
        card.get_by_text(way).evaluate("link => link.click()")
    assert card.is_hidden()


def test_the_drawer_of_contents_goes_after_a_tap_on_a_heading(phone):
    visit(phone, "heavy-tails")
    phone.locator("button.secondary-toggle:visible").tap()
    (heading := phone.locator("nav.page-toc a:visible").nth(2)).tap()
    expect(heading).not_to_be_in_viewport()


def test_a_formula_is_a_stop_for_the_tab_key_only_if_it_scrolls(page):
    visit(page, "theorem-1")
    assert page.locator("span.math mjx-container").count() > 50
    assert page.locator("span.math mjx-container[tabindex='0']").count() == 0


def test_a_dark_page_prints_light_and_with_its_measurements(phone):
    visit(phone, "theorem-1")
    phone.emulate_media(media="print")
    phone.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert phone.locator("img.only-light:visible").count()
    assert not phone.locator("img.only-dark:visible, details.claim:not([open])").count()
    expect(phone.locator(".verdict").first).to_have_css("print-color-adjust", "exact")
    phone.evaluate("dispatchEvent(new Event('afterprint'))")
    assert phone.locator("img.only-dark:visible").count()
