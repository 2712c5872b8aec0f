"""Open the built book in Chromium: pytest -m built_book."""

from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlencode, urlsplit
from urllib.request import url2pathname

import pytest
import yaml
from playwright.sync_api import expect

pytestmark = pytest.mark.built_book

ROOT = Path(__file__).parents[2]
HTML = ROOT / "_build/html"
TOC = yaml.safe_load((ROOT / "_toc.yml").read_text())
AXE = ROOT / ".ci/js/node_modules/axe-core/axe.min.js"
PAGES = [TOC["root"], *(entry["file"] for part in TOC["parts"] for entry in part["chapters"])]

INSPECT = r"""() => {
  const all = selector => [...document.querySelectorAll(selector)];
  const prose = (document.querySelector('article.bd-article') || document.body).cloneNode(true);
  prose.querySelectorAll('pre, code, mjx-container, script, style').forEach(e => e.remove());
  all('details').forEach(fold => fold.open = true);
  all('.toggle-hidden > .admonition-title').forEach(bar => bar.click());
  document.dispatchEvent(new Event('toggle'));
  const excess = document.documentElement.scrollWidth - screen.width;
  return [
    ...(excess > 0 ? [`page too wide: by ${excess} pixels`] : []),
    ...all('[data-mjx-error]').map(e => 'math error: ' + e.dataset.mjxError),
    ...all('.math').filter(e => !e.querySelector('mjx-container'))
      .map(e => 'untypeset math: ' + e.textContent),
    ...all('article div.math mjx-container')
      .filter(e => e.scrollWidth > e.parentElement.clientWidth + 2)
      .map(e => 'formula cut off: ' + e.textContent.trim().slice(0, 60)),
    ...all('article p span.math mjx-container').filter(e => e.checkVisibility() &&
      e.getBoundingClientRect().right > e.closest('p').getBoundingClientRect().right + 2)
      .map(e => 'formula cut off: ' + e.textContent.trim().slice(0, 60)),
    ...all('article :is(td, th)').filter(e => /^(NaN|nan|\w+_\w+)$/.test(e.innerHTML))
      .map(e => 'raw cell: ' + e.textContent),
    ...(prose.textContent.match(/\$\$|\\[a-z]{3,}|\{[a-z:]+\}`|:::/g) || [])
      .map(text => 'raw markup: ' + text),
    ...all('img').filter(e => !e.naturalWidth).map(e => 'missing image: ' + e.src.slice(-60)),
    ...all('article img').filter(e => !e.alt.trim() || e.alt.endsWith('.png'))
      .map(e => 'no alt text: ' + e.src.slice(-60)),
  ];
}"""
# MathJax draws each symbol with elements of its own, which would take up half of the audit.
FLATTEN_FORMULAS = """document.querySelectorAll('mjx-container')
  .forEach(formula => formula.replaceChildren(formula.textContent))"""
AUDIT = """async theme => {
  Object.assign(document.documentElement.dataset, {theme, mode: theme});
  await Promise.all(document.getAnimations().map(fading => fading.finish()));
  const only = theme == 'light' ? {runOnly: ['color-contrast', 'link-in-text-block']} : {};
  const options = {resultTypes: ['violations'], preload: false, ...only};
  const {violations} = await axe.run(options);
  return violations.filter(rule => ['serious', 'critical'].includes(rule.impact))
    .flatMap(rule => rule.nodes.map(node => `${rule.id}: ${theme} ${node.html.slice(0, 120)}`));
}"""
SEARCHES = {
    "missing values": "own-data files",
    "Theorem 2": "theorem-2",
    "Theorem 1": "theorem-1",
    "how to choose k": "own-data simulation-study estimation-error",
    "Lemma D": "theorem-1",
    "(4.2)": "theorem-1",
    "Hill estimator": "heavy-tails",
    "hidden confounder": "when-assumptions-fail theorem-1",
    "structural intervention distance": "ease-and-sid",
    "declustering": "danube",
    "read an Excel file": "files",
    "counterexample": "check-it-yourself",
    "slides": "instructors",
    "fit_model": "api",
    "mistakes in the paper": "what-reproduces",
    "what if there is an unobserved common cause": "when-assumptions-fail theorem-1",
    "Errata": "what-reproduces",
    "runtime": "speed",
    "ε": "algorithm-1",
    "equation 4.2": "theorem-1",
    "spectral measure": "angular-measure",
    "Hill estimator xylophone": "heavy-tails",
}
MENTIONS = {
    "a[href$='#term-share']": "fraction",
    "a[href$='#lemma-c']": "Lemma C",
    "a[data-preview='(4.2)']": "Equation (4.2)",
}


@cache
def text_of(path):
    return path.read_text("utf-8")


def leads_nowhere(link):
    parts = urlsplit(link)
    target = Path(url2pathname(parts.path))
    if not target.is_file():
        return True
    return bool(parts.fragment) and f'id="{unquote(parts.fragment)}"' not in text_of(target)


def faults_of(page, path):
    faults = []

    def refuse(route):
        faults.append(f"request leaves the machine: {route.request.url}")
        route.abort()

    page.on("pageerror", lambda error: faults.append(f"script error: {error.message}"))
    page.route(lambda url: url.startswith("http"), refuse)
    page.goto(path.as_uri())
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    links = set(page.eval_on_selector_all("a[href]", "links => links.map(link => link.href)"))
    broken = [link for link in links if link.startswith("file:") and leads_nowhere(link)]
    return faults + page.evaluate(INSPECT) + [f"broken link: {link}" for link in broken]


def barriers_of(page):
    """Ask axe-core. The light theme differs only in colour, so only colour is checked twice."""
    assert AXE.is_file(), "axe-core is missing. Run: npm ci --prefix .ci/js"
    page.evaluate(FLATTEN_FORMULAS)
    page.evaluate(AXE.read_text("utf-8"))
    return page.evaluate(AUDIT, "dark") + page.evaluate(AUDIT, "light")


@pytest.mark.parametrize("name", [*PAGES, "genindex", "py-modindex", "search", "prf-prf"])
def test_page_is_sound_even_on_a_phone(phone, name):
    assert faults_of(phone, HTML / f"{name}.html") == []
    assert barriers_of(phone) == []


@pytest.mark.parametrize(("query", "right"), SEARCHES.items())
def test_a_search_has_the_right_page_among_the_first_three(page, query, right):
    page.goto(f"{(HTML / 'search.html').as_uri()}?{urlencode({'q': query})}")
    (links := page.locator("ul.search a")).first.wait_for()
    found = [
        Path(urlsplit(link).path).stem for link in links.evaluate_all("a => a.map(a => a.href)")
    ]
    assert set(found[:3]) & set(right.split()) and len(found) <= 8
    assert not any("\\" in text for text in page.locator("ul.search p").all_inner_texts())


def test_the_address_of_a_page_that_went_leads_to_its_successor(page):
    page.goto((HTML / "chapters/trusting-an-order.html").as_uri())
    page.wait_for_url("**/own-data.html")


@pytest.mark.parametrize("device", ["page", "phone"], ids=["light", "dark"])
def test_each_figure_shows_one_image_and_its_caption(request, device):
    view = request.getfixturevalue(device)
    view.goto((HTML / "chapters/heavy-tails.html").as_uri())
    figures = view.locator("figure:visible").count()
    assert figures == view.locator("figure img:visible").count() > 0
    assert figures == view.locator("figcaption:visible").count()


def test_a_tap_enlarges_a_figure_and_another_closes_it(phone):
    phone.goto((HTML / "chapters/heavy-tails.html").as_uri())
    small = phone.locator("figure img:visible").first
    small.tap()
    large = phone.locator("dialog.lens img")
    assert large.evaluate("image => image.src") == small.evaluate("image => image.src")
    assert large.bounding_box()["width"] > 2 * small.bounding_box()["width"]
    phone.touchscreen.tap(200, 400)
    assert large.is_hidden()


def test_a_printed_page_has_the_folded_proofs_and_only_the_opened_solutions(page):
    page.goto((HTML / "chapters/scalings.html").as_uri())
    folded, solutions = page.locator("details.fold > p").first, page.locator("div.solution")
    solutions.first.locator("button.toggle-button").click()
    assert folded.is_hidden()
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert folded.is_visible()
    assert [solution.is_visible() for solution in solutions.all()][:3] == [True, False, False]
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert folded.is_hidden()


def test_the_list_of_results_leads_to_the_chapter_of_an_equation(page):
    page.goto((HTML / "chapters/results.html").as_uri())
    for number, chapter in {"(4.2)": "theorem-1", "Theorem 2": "theorem-2"}.items():
        row = page.locator("tr", has=page.locator(f"td:first-child :text-is('{number}')"))
        assert row.locator("td:last-child a").get_attribute("href") == f"{chapter}.html"


@pytest.mark.parametrize(
    ("act", "device"), [("hover", "page"), ("focus", "page"), ("tap", "phone")]
)
def test_a_mention_shows_its_entry(request, act, device):
    view = request.getfixturevalue(device)
    view.goto(address := (HTML / "chapters/theorem-1.html").as_uri())
    view.evaluate("async () => { await MathJax.startup.promise }")
    for link, shown in MENTIONS.items():
        view.mouse.move(0, 0)
        getattr(view.locator(f"article {link}:visible").first, act)()
        expect(card := view.locator("aside.preview")).to_contain_text(shown)
        expect(card).not_to_contain_text("\\(")
        assert card.is_visible() and view.url == address
        view.keyboard.press("Escape")
        assert card.is_hidden()


def test_each_kind_of_fault_is_seen(phone, tmp_path):
    (tmp_path / "bad.html").write_text(
        f"""<script>MathJax = {{tex: {{packages: {{'[-]': ['noundefined']}}}}}}</script>
        <script src="{(HTML / "_static/mathjax/tex-chtml.js").as_uri()}"></script>
        <article class="bd-article"><span class="math">\\(\\nonsense\\)</span>
        <span class="math">x</span> <a href="gone.html">link</a>
        <img src="http://127.0.0.1/refused-before-it-is-sent.png">
        <p style="color: #bbb; width: 2000px">faint</p><table><td>NaN</td></table>
        <div class="math" style="width: 9px">\\[x + y + z\\]</div></article>
        <script>undeclared()</script>"""
    )
    kinds = {fault.split(":")[0] for fault in faults_of(phone, tmp_path / "bad.html")}
    assert kinds == {
        "math error", "untypeset math", "broken link", "missing image", "no alt text",
        "request leaves the machine", "script error", "formula cut off", "page too wide",
        "raw cell",
    }  # fmt: skip
    assert {"color-contrast", "image-alt"} <= {own.split(":")[0] for own in barriers_of(phone)}


def test_text_and_code_are_set_in_the_type_that_comes_with_the_book(page):
    page.goto((HTML / "chapters/theorem-2.html").as_uri())
    loaded = "document.fonts.ready.then(all => [...all].filter(f => f.status == 'loaded'))"
    families = page.evaluate(f"{loaded}.then(fonts => fonts.map(font => font.family))")
    assert {"Source Serif 4", "Source Sans 3", "Source Code Pro"} <= set(families)
    figure = page.locator("figure img.only-light").first.get_attribute("src")
    assert "@font-face" in text_of(HTML / "chapters" / figure)


@pytest.mark.parametrize("name", PAGES[:14])
def test_a_formula_that_gets_one_line_on_a_wide_screen_fits_it(page, name):
    assert faults_of(page, HTML / f"{name}.html") == []


def test_the_front_pages_figure_fits_one_screen_of_a_phone(phone):
    phone.goto((HTML / "chapters/index.html").as_uri())
    assert phone.locator("lsem-alarm-pair").bounding_box()["height"] < 560
