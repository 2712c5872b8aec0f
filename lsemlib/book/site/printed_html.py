"""A printed form for the HTML that cells show. Sphinx would leave it out without a word."""

from bs4 import BeautifulSoup, Tag
from docutils import nodes
from sphinx.util import logging, texescape

_INLINE = {"b": nodes.strong, "i": nodes.emphasis}
_PARAGRAPHS = ("p", "summary", "li", "br")
_SEE_THROUGH = ("[document]", "div", "span", "ul")
_ON_SCREEN_ONLY = ("style", "label", "small")

texescape.init()


def latex(text: str) -> nodes.raw:
    return nodes.raw("", text, format="latex")


def escape(text: str) -> str:
    return texescape.escape(text, "xelatex")


def printed(markup: str) -> nodes.paragraph:
    """Translate HTML, with a warning for each element that has no printed form."""
    return nodes.paragraph("", "", *_translate(BeautifulSoup(markup, "html.parser")))


def _translate(tag: Tag) -> list[nodes.Node]:
    if tag.name in _ON_SCREEN_ONLY:
        return []
    if tag.name == "table":
        return [latex(_table(tag))]
    inside: list[nodes.Node] = []
    for child in tag.children:
        inside += _translate(child) if isinstance(child, Tag) else [nodes.Text(child.text)]
    if tag.name in _INLINE:
        return [_INLINE[tag.name]("", "", *inside)]
    if tag.name in _PARAGRAPHS:
        return [latex(r"\par "), *inside, latex(r"\par ")]
    if tag.name == "details":
        label = rf"\phantomsection\label{{{tag['id']}}}" if tag.has_attr("id") else ""
        return [latex(rf"\begin{{verdict}}{label}"), *inside, latex(r"\end{verdict}")]
    if tag.name == "a" and tag.has_attr("download"):
        return [nodes.emphasis("", f"The web edition offers this table as {tag['download']}.")]
    if tag.name == "a":
        return [*inside, latex(rf" (page~\pageref{{{str(tag['href']).partition('#')[2]}}})")]
    if tag.name == "img":
        frame = nodes.image(uri=tag["src"], candidates={"?": tag["src"]}, width="85%")
        label = escape(str(tag["data-label"]))
        return [latex(rf"\begin{{sliderframe}}{{{label}}}"), frame, latex(r"\end{sliderframe}")]
    if tag.name not in _SEE_THROUGH:
        logging.getLogger(__name__).warning(f"<{tag.name}> has no printed form. Add one here.")
    return inside


def _table(table: Tag) -> str:
    """Write one of pandas' tables, in which a label may span several rows or columns."""
    lines, spanned, width = [], set(), 0
    for number, row in enumerate(table.find_all("tr")):
        is_head, cells, column = row.find_parent("thead") is not None, [], 0
        for cell in row.find_all(["th", "td"]):
            while (number, column) in spanned:
                cells.append("")
                column += 1
            down, across = (int(str(cell.get(key, "1"))) for key in ("rowspan", "colspan"))
            spanned |= {(number + step, column) for step in range(1, down)}
            text = escape(cell.get_text(strip=True))
            side = "c" if across > 1 else "l" if cell.name == "th" and not is_head else "r"
            box = "headcell" if is_head and across == 1 else "bodycell"
            cells.append(rf"\multicolumn{{{across}}}{{{side}}}{{\{box}{{{text}}}}}")
            column += across
        width = max(width, column)
        rule = r"\midrule" if is_head and not row.find_next_sibling("tr") else ""
        lines.append(" & ".join(cells) + rf" \\{rule}")
    return "\n".join([rf"\begin{{outputtable}}{{{width}}}", *lines, r"\end{outputtable}"])
