"""A printed form for the HTML that cells show. Sphinx would leave it out without a word."""

from typing import NamedTuple

from bs4 import BeautifulSoup, Tag
from docutils import nodes
from sphinx.util import logging, texescape

from ..tables import signs

_INLINE = {"b": nodes.strong, "i": nodes.emphasis}
_PARAGRAPHS = ("p", "summary", "li", "br")
_SEE_THROUGH = ("[document]", "div", "span", "ul")
_ON_SCREEN_ONLY = ("style", "label", "small")

texescape.init()


class _Cell(NamedTuple):
    text: str = ""
    across: int = 1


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
    if tag.has_attr("data-label") and tag.img:
        frame = nodes.image(uri=tag.img["src"], candidates={"?": tag.img["src"]})
        label = escape(str(tag["data-label"]))
        return [latex(rf"\begin{{sliderframe}}{{{label}}}"), frame, latex(r"\end{sliderframe}")]
    inside: list[nodes.Node] = []
    for child in tag.children:
        inside += _translate(child) if isinstance(child, Tag) else [nodes.Text(signs(child.text))]
    if tag.name in _INLINE:
        return [_INLINE[tag.name]("", "", *inside)]
    if tag.name in _PARAGRAPHS:
        return [latex(r"\par "), *inside, latex(r"\par ")]
    if tag.name == "details":
        label = rf"\phantomsection\label{{{tag['id']}}}" if tag.has_attr("id") else ""
        return [latex(rf"\begin{{verdict}}{label}"), *inside, latex(r"\end{verdict}")]
    if tag.name == "div" and "causal-order" in tag.get_attribute_list("class"):
        return [latex(r"\begin{printedorder}"), *inside, latex(r"\end{printedorder}")]
    if tag.name == "a" and tag.has_attr("download"):
        return [
            nodes.emphasis("", f"The web edition offers the full results as {tag['download']}.")
        ]
    if tag.name == "a":
        return [
            *inside,
            latex(rf" (checked on p.~\pageref{{{str(tag['href']).partition('#')[2]}}})"),
        ]
    if tag.name not in _SEE_THROUGH:
        logging.getLogger(__name__).warning(f"<{tag.name}> has no printed form. Add one here.")
    return inside


def _table(table: Tag) -> str:
    """Write one of pandas' tables, in which a label may span several rows or columns."""
    head, body = (_rows(table.select(f"{part} tr")) for part in ("thead", "tbody"))
    labels = len(table.select("tbody tr:first-child th"))
    width = sum(cell.across for cell in [*head, *body][0])
    lines = [_line(row, labels, "headcell") for row in head]
    lines += [r"\midrule", *(_line(row, labels, "bodycell") for row in body)]
    return "\n".join([rf"\begin{{outputtable}}{{{width}}}", *lines, r"\end{outputtable}"])


def _rows(rows: list[Tag]) -> list[list[_Cell]]:
    """Read the cells, with an empty one wherever a label reaches down from above."""
    spanned, found = set(), []
    for number, row in enumerate(rows):
        cells: list[_Cell] = []
        for cell in row.find_all(["th", "td"]):
            while (number, len(cells)) in spanned:
                cells.append(_Cell())
            down, across = (int(str(cell.get(key, "1"))) for key in ("rowspan", "colspan"))
            spanned |= {(number + step, len(cells)) for step in range(1, down)}
            cells.append(_Cell(cell.get_text(strip=True), across))
        found.append(cells)
    return found


def _line(row: list[_Cell], labels: int, box: str) -> str:
    def written(place: int, cell: _Cell) -> str:
        side = "c" if cell.across > 1 else "l" if place < labels else "r"
        kind = "bodycell" if side != "r" else box
        return rf"\multicolumn{{{cell.across}}}{{{side}}}{{\{kind}{{{escape(signs(cell.text))}}}}}"

    return " & ".join(written(*entry) for entry in enumerate(row)) + r" \\"
