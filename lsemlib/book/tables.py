"""A data frame as a table for a reader: plain words and signs, and each axis named in its place."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import pandas as pd

_IN_WORDS = {"NaN": "·", "<NA>": "·", "None": "·", "True": "yes", "False": "no"}


def html_of(frame: pd.DataFrame) -> str:
    table = ElementTree.fromstring(frame.to_html(max_rows=60, border=0).replace("&nbsp;", "\xa0"))
    for cell in [*table.iter("th"), *table.iter("td")]:
        cell.text = _IN_WORDS.get(cell.text or "", signs(cell.text or ""))
    _name_the_axes(table[0], frame)
    return ElementTree.tostring(table, encoding="unicode", method="html")


def signs(text: str) -> str:
    """Give negative numbers a true minus, and keep a number with its error."""
    return re.sub(r"(?<![\w-])-(?=\d)", "−", text).replace(" ± ", "\xa0±\xa0")


def _name_the_axes(head: Element, frame: pd.DataFrame) -> None:
    """Put the columns' name over the columns. Pandas stacks it on the rows' name, in the corner."""
    del head[frame.columns.nlevels :]
    for corner, name in zip(head[-1], frame.index.names, strict=False):
        corner.text, corner.attrib = str(name or ""), {"class": "names-rows"}
    if name := frame.columns.names[-1]:
        over = Element("tr")
        over.extend(Element("th") for _ in frame.index.names)
        ElementTree.SubElement(over, "th", colspan=str(frame.shape[1])).text = str(name)
        head.insert(len(head) - 1, over)
