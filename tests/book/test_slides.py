import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from lsemlib.book.course.pages import write_document
from lsemlib.book.course.problems import write_problems
from lsemlib.book.course.slides import DeckError, read_slides, write_slides

CHAPTERS = Path(__file__).parents[2] / "chapters"
DECKS = [f"meeting-{number}" for number in range(1, 8)]
MATH_FAULTS = r"""async () => {
  await MathJax.startup.promise;
  const text = document.body.cloneNode(true);
  text.querySelectorAll('script, style, pre, code').forEach(e => e.remove());
  return [...document.querySelectorAll('[data-mjx-error]')].map(e => e.dataset.mjxError)
    .concat(text.textContent.match(/\$|\\[a-z(\[]+|\{[{%]/g) || []);
}"""
OVERFLOWING = """() => Reveal.getSlides().filter((slide, number) => {
  Reveal.slide(number);
  return slide.scrollHeight > 721 || slide.scrollWidth > 1281;
}).map(slide => slide.querySelector('h1, h2').textContent)"""


@pytest.fixture(scope="module")
def slides(tmp_path_factory):
    write_slides(CHAPTERS, folder := tmp_path_factory.mktemp("slides"))
    return folder


def faults_of(page, path):
    faults = []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("requestfailed", lambda request: faults.append(request.url))
    page.route("http*://**", lambda route: route.abort())
    page.goto(path.as_uri())
    return page.evaluate(MATH_FAULTS) + faults


@pytest.mark.parametrize("name", DECKS)
def test_a_deck_fills_its_meeting(name):
    deck = read_slides((CHAPTERS / f"slides/{name}.md").read_text("utf-8"))
    assert sum(slide.minutes for slide in deck) == 90
    assert all(slide.notes.strip() for slide in deck)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('{{ book.figure("fig-nowhere") }}', "fig-nowhere"),
        ("\n{{ valley. }}", "line 2"),
        ("**Answer:** 4", "Begin the line"),
        ("{{ book.equation(4.2) }}", "quotes"),
    ],
)
def test_a_faulty_deck_is_named(tmp_path, source, message):
    (tmp_path / "chapters/slides").mkdir(parents=True)
    (tmp_path / "chapters/references.bib").touch()
    shutil.copy(CHAPTERS.parent / "_config.yml", tmp_path)
    (tmp_path / "chapters/slides/mine.md").write_text(source)
    with pytest.raises(DeckError, match=f"mine.md.*{message}"):
        write_slides(tmp_path / "chapters", tmp_path / "out")


@pytest.mark.built_book
def test_a_lecturers_own_tex_needs_no_further_file(page, tmp_path):
    write_document(tmp_path / "mine.md", r"# Mine $\boldsymbol{x} + {\color{red} y} + \cancel{z}$")
    assert faults_of(page, tmp_path / "mine.html") == []
    assert (tmp_path / "LICENSE-MathJax.txt").exists()


@pytest.mark.built_book
@pytest.mark.parametrize("name", DECKS)
def test_every_slide_is_typeset_and_fits_with_no_network(page, slides, name):
    assert faults_of(page, slides / f"{name}.html") == []
    assert page.evaluate(OVERFLOWING) == []


@pytest.mark.built_book
def test_a_live_figure_keeps_the_arrow_keys_and_a_clicker_still_works(page, slides):
    page.goto((slides / "meeting-3.html").as_uri())
    here = page.evaluate("Reveal.getSlides().findIndex(s => s.querySelector('lsem-alarm-box'))")
    page.evaluate("number => Reveal.slide(number, 0, 99)", here)
    factor = page.locator("section.present").get_by_role("slider", name="inflation")
    factor.press("ArrowRight")
    assert (factor.input_value(), page.evaluate("Reveal.getIndices().h")) == ("1.32", here)
    page.keyboard.press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == here + 1


@pytest.mark.built_book
def test_a_handout_shows_answers_and_notes_only_on_request(page, slides):
    assert faults_of(page, slides / "meeting-1-handout.html") == []
    expect(page.locator(".answer:visible, .notes:visible, .live")).to_have_count(0)
    page.get_by_role("checkbox").check()
    expect(page.locator(".answer").first).to_be_visible()


@pytest.mark.built_book
def test_the_keys_are_typeset(page, tmp_path):
    write_problems(tmp_path, 0)
    for number in range(1, 7):
        assert faults_of(page, tmp_path / f"keys/key-{number}.html") == []
