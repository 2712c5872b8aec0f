"""Open the built book in Chromium: pytest -m built_book."""

from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
import yaml
from playwright.sync_api import expect

pytestmark = pytest.mark.built_book

ROOT = Path(__file__).parents[2]
HTML = ROOT / "_build/html"
TOC = yaml.safe_load((ROOT / "_toc.yml").read_text())
PAGES = [TOC["root"], *(entry["file"] for part in TOC["parts"] for entry in part["chapters"])]

INSPECT = r"""() => {
  const all = selector => [...document.querySelectorAll(selector)];
  const prose = (document.querySelector('article.bd-article') || document.body).cloneNode(true);
  prose.querySelectorAll('pre, code, mjx-container, script, style').forEach(e => e.remove());
  all('details').forEach(fold => fold.open = true);
  return [
    ...all('[data-mjx-error]').map(e => 'math error: ' + e.dataset.mjxError),
    ...all('.math').filter(e => !e.querySelector('mjx-container'))
      .map(e => 'untypeset math: ' + e.textContent),
    ...all('article div.math mjx-container')
      .filter(e => e.scrollWidth > e.parentElement.clientWidth + 2)
      .map(e => 'formula cut off: ' + e.textContent.trim().slice(0, 60)),
    ...(prose.textContent.match(/\$\$|\\[a-z]{3,}|\{[a-z:]+\}`|:::/g) || [])
      .map(text => 'raw markup: ' + text),
    ...all('img').filter(e => !e.naturalWidth).map(e => 'missing image: ' + e.src.slice(-60)),
    ...all('article img').filter(e => !e.alt.trim() || e.alt.endsWith('.png'))
      .map(e => 'no alt text: ' + e.src.slice(-60)),
  ];
}"""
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


@pytest.mark.parametrize("name", [*PAGES, "genindex", "py-modindex", "search", "prf-prf"])
def test_page_is_sound_even_on_a_phone(phone, name):
    assert faults_of(phone, HTML / f"{name}.html") == []


@pytest.mark.parametrize("name", ["simulation-study"])
def test_the_slider_changes_the_picture(page, name):
    page.goto((HTML / f"chapters/{name}.html").as_uri())
    player = page.locator(".player").first
    before = player.locator("img:visible").get_attribute("src")
    player.locator("input").press("End")
    assert player.locator("img:visible").get_attribute("src") != before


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


def test_each_kind_of_fault_is_seen(page, tmp_path):
    (tmp_path / "bad.html").write_text(
        f"""<script>MathJax = {{tex: {{packages: {{'[-]': ['noundefined']}}}}}}</script>
        <script src="{(HTML / "_static/mathjax/tex-chtml.js").as_uri()}"></script>
        <article class="bd-article"><span class="math">\\(\\nonsense\\)</span>
        <span class="math">x</span> <a href="gone.html">link</a>
        <img src="http://127.0.0.1/refused-before-it-is-sent.png">
        <div class="math" style="width: 9px">\\[x + y + z\\]</div></article>
        <script>undeclared()</script>"""
    )
    kinds = {fault.split(":")[0] for fault in faults_of(page, tmp_path / "bad.html")}
    assert kinds == {
        "math error", "untypeset math", "broken link", "missing image", "no alt text",
        "request leaves the machine", "script error", "formula cut off",
    }  # fmt: skip
