"""What a page holds, made fit for paper: no HTML, no drawing code, and tables that wrap."""

from typing import Any

from docutils import nodes
from sphinx.ext.autosummary import autosummary_table
from sphinx.transforms.post_transforms import SphinxPostTransform

from .printed_html import latex, printed, signs


class PrintOutputs(SphinxPostTransform):
    """Replace HTML, early enough for Sphinx to collect the images in it."""

    default_priority, formats = 100, ("latex",)

    def run(self, **_: Any) -> None:
        for raw in list(self.document.findall(nodes.raw)):
            if raw["format"] == "html" and not raw.get("has_printed_form"):
                raw.replace_self(printed(raw.astext()))
        for formula in list(self.document.findall(nodes.math_block)):
            if r"\tag" in formula.astext():  # Sphinx would wrap it in an environment that has none
                text = formula.astext().strip().replace(r"\cr", r"\\")
                formula.replace_self(latex(rf"\begin{{equation*}}{text}\end{{equation*}}"))
        for quoted in self.document.findall(lambda node: _has_class(node, "pasted-text")):
            quoted[:] = [nodes.Text(signs(quoted.astext()))]
        for links in list(self.document.findall(autosummary_table)):  # the entries follow in full
            links.parent.remove(links)
        for work in self.document.findall(nodes.citation):
            for doi in list(work.findall(nodes.reference)):  # its footnote would only repeat it
                doi.replace_self(doi.children)
        for table in self.document.findall(nodes.table):
            _share_out_the_width(table)
        for entry in self.document.findall(nodes.entry):
            if not entry.astext():  # an empty one would make its row twice as high
                entry[:] = [latex(r"\mbox{}")]
        for cell in list(self.document.findall(nodes.container)):
            only_draws = cell.parent.get("hide_mode") or "plots.figure(" in cell.astext()
            if cell.get("nb_element") == "cell_code_source" and only_draws:
                cell.parent.remove(cell)
            if cell.get("nb_element") == "cell_code_output":
                for block in list(cell.findall(nodes.literal_block)):
                    start, end = latex(r"\begin{celloutput}"), latex(r"\end{celloutput}")
                    block.replace_self([start, block.deepcopy(), end])


def _has_class(node: nodes.Node, name: str) -> bool:
    return isinstance(node, nodes.Element) and name in node["classes"]


def _share_out_the_width(table: nodes.table) -> None:
    """Fix the columns of a table that must wrap, since LaTeX would squeeze the short ones."""
    rows = [[cell.astext() for cell in row] for row in table.findall(nodes.row)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=False)]
    if sum(widths) > 75 and not any(table.findall(nodes.math)):
        table["classes"].append("colwidths-given")
        for column, width in zip(table.findall(nodes.colspec), widths, strict=False):
            column["colwidth"] = min(width, 45) + 5
