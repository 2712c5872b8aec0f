"""What a page holds, made fit for paper: no HTML, no hidden code, and tables that wrap."""

import re
from typing import Any

from docutils import nodes
from sphinx.transforms.post_transforms import SphinxPostTransform

from ..tables import signs
from .printed_html import latex, printed


class PrintOutputs(SphinxPostTransform):
    """Replace HTML, early enough for Sphinx to collect the images in it."""

    default_priority, formats = 100, ("latex",)

    def run(self, **_: Any) -> None:
        for raw in list(self.document.findall(nodes.raw)):
            if raw["format"] == "html" and not raw.get("has_printed_form"):
                raw.replace_self(printed(raw.astext()))
        for formula in list(self.document.findall(nodes.math_block)):
            formula.replace_self(latex(_displayed(formula.astext())))
        for quoted in self.document.findall(lambda node: _has_class(node, "pasted-text")):
            quoted[:] = [nodes.Text(signs(quoted.astext()))]
        for work in self.document.findall(nodes.citation):
            for doi in list(work.findall(nodes.reference)):  # its footnote would only repeat it
                doi.replace_self(doi.children)
        for table in self.document.findall(nodes.table):
            _share_out_the_width(table)
        for entry in self.document.findall(nodes.entry):
            if not entry.astext():  # an empty one would make its row twice as high
                entry[:] = [latex(r"\mbox{}")]
        for cell in list(self.document.findall(nodes.container)):
            is_tagged_to_hide = cell.parent.get("hide_mode")
            if cell.get("nb_element") == "cell_code_source" and is_tagged_to_hide:
                cell.parent.remove(cell)
            if cell.get("nb_element") == "cell_code_output":
                for block in list(cell.findall(nodes.literal_block)):
                    start, end = latex(r"\begin{celloutput}"), latex(r"\end{celloutput}")
                    block.replace_self([start, block.deepcopy(), end])


def _displayed(tex: str) -> str:
    """Set a formula, on one line if it was broken only to fit a phone."""
    tag = re.search(r"\\tag(\*?)\{(.+?)\}", tex)
    text = re.sub(r"\\tag\*?\{.+?\}", "", tex).strip().replace(r"\cr", r"\\")
    lines = re.fullmatch(r"\\begin\{aligned\}((?:(?!\\begin).)*)\\end\{aligned\}", text, re.DOTALL)
    first, *rest = lines[1].split(r"\\") if lines else [text]
    if rest and all(line.lstrip().startswith("&") for line in rest):
        joined = first + "".join(re.sub(r"^\s*&\s*(\\q?quad)?", " ", line) for line in rest)
        text = rf"\onelineor{{{joined.replace('&', '')}}}{{{text}}}"
    number = tag[0] + rf"\label{{equation-{tag[2]}}}" * (not tag[1]) if tag else ""
    return "\\begin{equation*}" + re.sub(r"\n\s*\n", "\n", text) + number + "\\end{equation*}\n"


def _has_class(node: nodes.Node, name: str) -> bool:
    return isinstance(node, nodes.Element) and name in node["classes"]


def _share_out_the_width(table: nodes.table) -> None:
    """Fix the columns of a table that must wrap, since LaTeX would squeeze the short ones."""
    rows = [[cell.astext() for cell in row] for row in table.findall(nodes.row)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=False)]
    if sum(widths) > (140 if any(table.findall(nodes.math)) else 75):
        table["classes"].append("colwidths-given")
        for column, width in zip(table.findall(nodes.colspec), widths, strict=False):
            column["colwidth"] = min(width, 45) + 5
