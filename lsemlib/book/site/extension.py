"""The Sphinx extension that fits Jupyter Book to this book."""

import functools
import gc
import html
import json
import os
import shutil
from pathlib import Path
from typing import Any

import click
import nbformat
from docutils import nodes
from myst_nb.core.read import read_myst_markdown_notebook
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.docutils import SphinxDirective
from sphinx_proof import merge_proofs

from ... import __version__
from ..course.pages import MATHJAX_LICENCE
from . import cache, launch, previews, results, search
from .images import PrintImages, ScreenImages
from .inputs import Inputs
from .labels import names_a_numbered_figure, number_of, results_in
from .pairs import chapter_sources, code_cells, with_committed_outputs, with_outputs
from .plain import Book
from .printed import ArrangeBook
from .printed_html import escape, latex
from .printed_outputs import PrintOutputs

_executed: dict[str, NotebookNode] = {}
_NO_DATA_NOTE = """

:::{warning}
**The river data were not available when this copy of the book was built.** This page shows the
outputs committed with it, which came from the real records. To recompute them, build again with a
network connection, or download the files listed in {doc}`/data/README` and set `LSEMLIB_DATA` to
their folder.
:::
"""


def build_from_committed_outputs(*options: str) -> None:
    """Build the book in the current folder without executing a cell."""
    from jupyter_book.cli.main import main

    os.environ["LSEMLIB_BOOK"] = "committed"
    main(["build", ".", *options])


def read_page(text: str) -> NotebookNode:
    """Read a page for myst-nb, with the outputs of this build or else the committed ones."""
    text, _, path = text.rpartition("\n% source: ")
    source = Path(json.loads(path))
    notebook = read_myst_markdown_notebook(text, add_source_map=True, path=source)
    if source.stem in _executed:
        return with_outputs(notebook, _executed[source.stem])
    if "jupytext" in notebook.metadata:
        if os.environ.get("LSEMLIB_BOOK") != "committed":
            title, _, rest = notebook.cells[0].source.lstrip().partition("\n")
            notebook.cells[0].source = title + _NO_DATA_NOTE + rest
        with_committed_outputs(notebook, source)
    return notebook


def _all_pages(app: Sphinx, env: BuildEnvironment, *_: set[str]) -> set[str]:
    # Sphinx alone would miss new outputs, leave links to a changed page stale, and forget warnings.
    merge_proofs(app, env, set(), env)  # makes the list of results, even if there will be none
    return env.found_docs


def _forget_pages(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    # Sphinx forgets them one by one, and would take a label that has moved for a duplicate.
    for name in docnames:
        for domain in env.domains.values():
            domain.clear_doc(name)


def _execute_chapters(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    # myst-nb would run them one after another, and leave all cores but one idle.
    _executed.clear()
    _executed_book.cache_clear()
    root, folder = Path(app.srcdir), Path(app.outdir).parent / cache.FOLDER
    # The PDF agrees with the pages of the last build, but does not wait for a chapter to run.
    run = os.environ.get("LSEMLIB_BOOK") != "committed"
    if not run and (app.builder.name != "latex" or not folder.exists()):
        return
    # Sphinx cannot tell --all from a first build, whose finished chapters are worth keeping.
    command = click.get_current_context(silent=True)
    if command and command.params.get("freshenv"):
        shutil.rmtree(folder, ignore_errors=True)
    wanted = [s for s in chapter_sources(root / "chapters") if f"chapters/{s.stem}" in docnames]
    _executed.update(cache.current_outputs(wanted, Inputs(root), folder, run=run))


def _name_the_source(app: Sphinx, docname: str, source: list[str]) -> None:
    # myst-nb hands a custom reader the text alone.
    source[0] += f"\n% source: {json.dumps(str(app.env.doc2path(docname)))}"


def _use_the_papers_numbers(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for label, entry in results_in(env).items():
        page: dict[str, Any] = env.toc_fignumbers.get(entry["docname"], {})
        numbers = page.get(entry["countertype"], {})
        if label in numbers:
            numbers[label] = (number_of(label),)
    for page in env.toc_fignumbers.values():
        figures: dict[str, Any] = page.get("figure", {})
        figures |= {own: (number_of(own),) for own in figures if names_a_numbered_figure(own)}
    return []


class ClaimsTable(SphinxDirective):
    """Mark the place of the table, or of the part that `claims_html` knows, to be filled last."""

    optional_arguments, final_argument_whitespace = 1, True

    def run(self) -> list[nodes.Node]:
        return [nodes.raw("", "", format="html", claims_table="".join(self.arguments) or "all")]


class FoldStart(SphinxDirective):
    """Fold prose and cells under a title, up to a ``fold-end`` in the same section."""

    required_arguments, final_argument_whitespace = 1, True

    def run(self) -> list[nodes.Node]:
        title = self.arguments[0]
        opening = f'<details class="fold"><summary>{html.escape(title)}</summary>'
        return _in_both_forms(opening, rf"\foldstart{{{escape(title)}}}")


class FoldEnd(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        return _in_both_forms("</details>", r"\foldend")


def _in_both_forms(markup: str, tex: str) -> list[nodes.Node]:
    return [nodes.raw("", markup, format="html", has_printed_form=True), latex(tex)]


@functools.lru_cache(maxsize=1)  # several pages quote the verdicts of all the others
def _executed_book(app: Sphinx) -> Book:
    folder = Path(app.outdir).parent / "jupyter_execute" / "chapters"
    chapters = Path(app.srcdir) / "chapters"
    names = [s.stem for s in chapter_sources(chapters) if f"chapters/{s.stem}" in app.env.all_docs]
    return Book(chapters, {name: _read_executed(folder / f"{name}.ipynb") for name in names})


def _read_executed(path: Path) -> NotebookNode:
    """Read a notebook that myst-nb wrote, and give back the glued values that it moved out."""
    notebook, glue = nbformat.read(path, 4), path.with_suffix(".glue.json")
    if glue.exists():
        code_cells(notebook)[0].outputs += nbformat.from_dict(
            list(json.loads(glue.read_text("utf-8")).values())
        )
    return notebook


class FillClaimsTable(SphinxPostTransform):
    default_priority = PrintOutputs.default_priority - 1

    def run(self, **_: Any) -> None:
        for node in list(self.document.findall(nodes.raw)):
            if part := node.get("claims_table"):
                node.append(nodes.Text(_executed_book(self.app).claims_html(part, ".html")))


def _offer_notebook(
    app: Sphinx, pagename: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if (Path(app.srcdir) / f"{pagename}.ipynb").exists():
        context["ipynb_source"] = f"{pagename}.ipynb"


def _offer_pdf(
    app: Sphinx, pagename: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Where the book has been printed, offer it whole in place of the browser's print of a page."""
    pdf, served = Path(app.outdir).parent / "book.pdf", Path(app.outdir) / "book.pdf"
    if not pdf.exists():
        return
    if pagename == app.config.root_doc:
        shutil.copy(pdf, served)
    for group in context.get("header_buttons", []):
        for button in group.get("buttons", []):
            if button.get("label") == "download-pdf-button":
                del button["javascript"]
                url = context["pathto"](served.name, 1)
                button.update(type="link", url=url, tooltip="Download the whole book")


def _drop_thebe(
    app: Sphinx, pagename: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    # Jupyter Book adds these scripts twice, which is an error in the page, and we never use them.
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes.get('body')}"]


def _write_notebooks(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html":
        book, folder = _executed_book(app), Path(app.outdir) / "_sources" / "chapters"
        folder.mkdir(parents=True, exist_ok=True)
        for name in book.notebooks:
            nbformat.write(book.plain_notebook(name), folder / f"{name}.ipynb")
        shutil.copy(MATHJAX_LICENCE, Path(app.outdir) / "_static")
        branch = Path(app.outdir).parent / launch.BRANCH
        shutil.rmtree(branch, ignore_errors=True)
        if book.url:
            shutil.copytree(folder, branch / "chapters", ignore=shutil.ignore_patterns("*.md"))
            launch.write_binder_files(branch, book.url)


def _name_the_version(app: Sphinx, config: Config) -> None:
    config.release = __version__


def _add_launch_buttons(app: Sphinx, config: Config) -> None:
    if url := launch.repository_url(Path(app.srcdir)):
        config.html_theme_options.update(launch.theme_options(url))


def _mend_launch_buttons(
    app: Sphinx, pagename: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if url := app.config.html_theme_options.get("repository_url"):
        launch.mend_buttons(context.get("header_buttons", []), url)


def setup(app: Sphinx) -> dict[str, Any]:
    gc.set_threshold(100_000)  # Sphinx would spend a fifth of its time on collecting garbage
    app.add_directive("claims-table", ClaimsTable)
    app.add_directive("verdicts", ClaimsTable)
    app.add_directive("fold-start", FoldStart)
    app.add_directive("fold-end", FoldEnd)
    for script in previews.FILE, "previews.js", "reading.js", "lens.js":
        app.add_js_file(script, loading_method="defer")
    app.set_html_assets_policy("always")  # a preview may bring formulas to a page that has none
    app.connect("doctree-resolved", previews.collect, priority=900)
    app.connect("build-finished", previews.write)
    app.connect("doctree-resolved", search.collect, priority=910)
    app.connect("build-finished", search.write)
    app.connect("source-read", results.fill_in)
    app.connect("config-inited", _name_the_version)
    app.connect("config-inited", _add_launch_buttons)
    app.connect("source-read", _name_the_source)
    app.connect("env-get-outdated", _all_pages)
    app.connect("env-before-read-docs", _forget_pages)
    app.connect("env-before-read-docs", _execute_chapters)
    app.connect("env-get-updated", _use_the_papers_numbers, priority=900)
    for transform in FillClaimsTable, PrintOutputs, PrintImages, ScreenImages, ArrangeBook:
        app.add_post_transform(transform)
    app.connect("html-page-context", _offer_notebook, priority=400)
    app.connect("html-page-context", _mend_launch_buttons, priority=600)
    app.connect("html-page-context", _drop_thebe)
    app.connect("html-page-context", _offer_pdf, priority=600)
    app.connect("build-finished", _write_notebooks)
    return {"parallel_read_safe": False}
