"""What a page shows when the reader points at a term, a result or the number of an equation."""

import html
import json
import re
from collections.abc import Iterable
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

from .labels import name_of, results_in

FILE = "previews-data.js"

_previews: dict[str, dict[str, dict[str, str]]] = {}


def collect(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Note a page's entries, and give its numbered equations an anchor."""
    if not isinstance(builder := app.builder, StandaloneHTMLBuilder):
        return
    entries = _previews[docname] = {}

    def add(key: str, anchor: str, title: str, body: Iterable[nodes.Node]) -> None:
        copy = nodes.container("", *(node.deepcopy() for node in body))
        for node in copy.findall(nodes.Element):
            node["ids"] = []
            if "refid" in node:
                node["refuri"] = f"{Path(docname).name}.html#{node.attributes.pop('refid')}"
        text = f"<b>{html.escape(title)}</b>{builder.render_partial(copy)['fragment']}"
        entries[key] = {"href": f"{Path(docname).name}.html#{anchor}", "html": text}

    for term in doctree.findall(nodes.term):
        for anchor in (own for own in term["ids"] if own.startswith("term-")):
            add(anchor, anchor, term.astext(), term.parent[-1].children)
    for label, entry in results_in(app.env).items():
        if entry["docname"] == docname:
            result = next(n for n in doctree.findall(nodes.Element) if n.get("label") == label)
            add(label, label, name_of(label), result[-1].children)
    for formula in doctree.findall(nodes.math_block):
        for number in re.findall(r"\\tag\{(.+?)\}", formula.astext()):
            formula["ids"].append(anchor := f"equation-{number.replace('.', '-')}")
            add(f"({number})", anchor, f"Equation ({number})", [formula])


def write(app: Sphinx, error: Exception | None) -> None:
    """Store the entries as a script, since a page that is opened from a file can fetch nothing."""
    if error is None and app.builder.name == "html":
        entries = {key: own for page in sorted(_previews) for key, own in _previews[page].items()}
        script = f"window.bookPreviews = {json.dumps(entries)};\n"
        (Path(app.outdir) / "_static" / FILE).write_text(script, "utf-8")
