"""A known network, from a table with one edge a row."""

import re
import warnings
from collections.abc import Callable, Sequence
from itertools import takewhile
from pathlib import Path
from unicodedata import normalize

import networkx as nx

from ..samples.checks import positions_of
from .cells import TableWarning, read_cells

_CAUSE = r"cause|from|source|src|parent|up(stream)?|tail|origin|von|ursache|before|first"
_EFFECT = r"effect|to|target|dst|child|down(stream)?|head|destination|nach|wirkung|after"


def read_network(path: Path, labels: Sequence[str]) -> nx.DiGraph:
    """Read edges between the labels, and refuse a row that is anything else."""
    graph = nx.empty_graph(labels, nx.DiGraph)
    for row in read_edges(path, labels):
        if len(row) != 2:
            raise ValueError(f"{path} has the row {row}. Give one cause and one effect a row.")
        positions_of(row, labels, str(path))
        graph.add_edge(*row)
    return graph


def read_edges(path: Path, labels: Sequence[str], spell: Callable = str) -> list[list[str]]:
    """List the names in each row. Without a header that says otherwise, causes come first."""
    rows = [  # an apostrophe protects a name in our own edge lists
        [spell(c if c in labels else normalize("NFC", c.removeprefix("'"))) for c in row]
        for row in read_cells(path, None, None, None)[0].values()
    ]
    titles = takewhile(set(labels).isdisjoint, rows)
    heads = [n for n, row in enumerate(titles) if _places(row, _CAUSE) != _places(row, _EFFECT)]
    rows = rows[max(heads, default=0) :]
    packed = [list(filter(None, row)) for row in rows]
    if not rows or set(rows[0]) & set(labels):
        return packed
    for header, *body in (rows, packed):
        causes, effects = _places(header, _CAUSE), _places(header, _EFFECT)
        if len(causes) == len(effects) == 1 and all(len(row) == len(header) for row in body):
            return [list(filter(None, (row[causes[0]], row[effects[0]]))) for row in body]
    if len(header) == 2 and (causes == [1] or effects == [0]):
        return [row[::-1] for row in body]
    if body and not causes and not effects:
        guess = f"Took {header[0]!r} in {path.name} for the cause."
        warnings.warn(f"{guess} If it is not, name it 'effect'.", TableWarning, stacklevel=3)
    return body or [header]


def _places(header: list[str], role: str) -> list[int]:
    words = [re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", c).lower()) for c in header]
    return [place for place, own in enumerate(words) if any(re.fullmatch(role, w) for w in own)]
