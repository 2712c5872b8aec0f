"""The passages that the book's search ranks: sections, results, terms and functions."""

import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.utils.math import tex2unichar
from sphinx import addnodes
from sphinx.application import Sphinx

from .labels import name_of, results_in

_ASIDES = ("Exercises", "Further reading", "Take-aways")
_LISTS = [f"chapters/{name}" for name in ("results", "verdicts", "changes", "bibliography", "api")]
_SIGNS = tex2unichar.mathalpha | tex2unichar.mathbin | tex2unichar.mathrel | tex2unichar.mathord
_SIGNS |= {"sum": "Σ", "sqrt": "√", "lvert": "|", "rvert": "|", "dots": "…"}
_SIGNS |= {name: name for name in ("max", "min", "log", "exp", "lim")}

_passages: dict[str, list[dict[str, Any]]] = {}


def collect(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.name != "html":
        return
    page, passages = app.env.titles[docname].astext(), _passages.setdefault(docname, [])

    def add(anchor: str, title: str, body: nodes.Element, keys: list[str], weight: float) -> None:
        place = {"href": f"{docname}.html#{anchor}", "page": page, "title": title}
        passages.append(place | {"keys": keys, "text": _prose(body), "weight": weight})

    for section in doctree.findall(nodes.section):
        if isinstance(section[0], nodes.title):
            title = section[0].astext()
            marks = (node for node in section.children if isinstance(node, addnodes.index))
            keys = [entry[1] for mark in marks for entry in mark["entries"]]
            keys += [name for part in section.children for name in _introduced_by(part)]
            weight = 0.4 if title in _ASIDES or docname in _LISTS else 1
            add(section["ids"][0], title, section, keys, weight)
    for node in doctree.findall(nodes.Element):
        if (label := node.get("label")) in results_in(app.env):
            add(label, name_of(label), node, [node[0].astext()], 1.2)
        elif isinstance(node, nodes.term) and node["ids"]:
            add(node["ids"][0], node.astext(), node.parent[-1], [], 0.8)
        elif isinstance(node, addnodes.desc_signature) and node["ids"]:
            add(node["ids"][0], node["fullname"], node.parent[-1], [], 0.6)


def write(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html":
        passages = [own for page in sorted(_passages) for own in _passages[page]]
        script = f"window.bookSections = {json.dumps(passages)};\n"
        (Path(app.outdir) / "_static/search-data.js").write_text(script, "utf-8")


def _introduced_by(node: nodes.Node) -> list[str]:
    """List the terms that a paragraph sets in bold, or the numbers of a formula."""
    if isinstance(node, nodes.paragraph):
        return [bold.astext() for bold in node.findall(nodes.strong)]
    ids = node["ids"] if isinstance(node, nodes.math_block) else []
    return ["equation " + own.removeprefix("equation-").replace("-", ".") for own in ids]


def _prose(body: nodes.Element) -> str:
    """Join the paragraphs, without those of a subsection."""
    is_section = isinstance(body, nodes.section)
    parts = [n for n in body.children if not (is_section and isinstance(n, nodes.section))]
    paragraphs = [paragraph for part in parts for paragraph in part.findall(nodes.paragraph)]
    texts = (text for own in paragraphs for text in (*own.findall(nodes.Text), nodes.Text(" ")))
    plain = (_without_tex(own) if isinstance(own.parent, nodes.math) else own for own in texts)
    return " ".join("".join(plain).split())


def _without_tex(formula: str) -> str:
    formula = re.sub(r"\\[td]?frac\s*(\{.*?\}|\w)\s*(\{.*?\}|\w)", r"\1/\2", formula)
    signs = re.sub(r"\\([A-Za-z]+|.)", lambda command: _SIGNS.get(command[1], ""), formula)
    return re.sub("[{}]", "", signs)
