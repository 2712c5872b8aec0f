"""The columns of a table's body, parsed by pandas, and the same whatever they are called."""

import io
import itertools
import re
import warnings
from collections.abc import Callable, Collection, Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from .cells import Text
from .formats import csv_line
from .headers import column_names, trimmed
from .hints import is_unit
from .layout import Layout
from .values import (
    GAPS,
    decimal_mark,
    is_date,
    is_gap,
    is_number,
    split_mark,
    split_unit,
    to_number,
)

_GAP_SPELLINGS = sorted({s for gap in GAPS for s in (gap, gap.upper(), gap.title())} | {"NaN"})
_PANDAS = tuple(map(int, pd.__version__.split(".")[:2]))
# Before 3.1, pandas drops the last digits of a number unless it is told not to.
_ALL_DIGITS: dict[str, Any] = {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}


class Column:
    """One column, with a name from each row of the header.

    Its `numbers` have NaN for gaps, missing codes and `words`, which are the other cells by line.
    The `unit` was taken off every number and the `flags` off some. `start` has the first few cells.
    """

    def __init__(
        self,
        cells: pd.Series,
        names: list[str],
        mark: str,
        codes: Collection[float | str],
        reread: Callable[..., pd.DataFrame],
    ) -> None:
        self.cells, self.names, self.mark, self._reread = cells, names, mark, reread
        self.place, self.name = cells.name, names[-1] if names else ""
        self.start = [str(x).strip().removesuffix(".0") for x in cells.array[:5] if not pd.isna(x)]
        self.words, self.unit, self.flags = pd.Series(dtype=object), "", set[str]()
        numbers = cells.to_numpy(float) if cells.dtype.kind in "iuf" else self._from_text(codes)
        low, high = np.fmin.reduce(numbers), np.fmax.reduce(numbers)
        codes = [code for code in codes if not isinstance(code, str) and low <= code <= high]
        self.numbers = np.where(np.isin(numbers, codes), np.nan, numbers) if codes else numbers

    def __str__(self) -> str:
        return repr(" ".join(self.names).strip()) if any(self.names) else f"column {self.place + 1}"

    @cached_property
    def text(self) -> pd.Series:
        """The cells as they are written, with any leading zeros."""
        cells = self.cells
        if pd.api.types.infer_dtype(cells) != "string" or cells.hasnans:
            cells = self._reread(usecols=[self.place], dtype=object)[self.place]
        return pd.Series([cell.strip() for cell in cells.fillna("").tolist()], cells.index, object)

    @cached_property
    def is_whole(self) -> bool:
        return not (np.any(self.numbers[:50] % 1 > 0) or np.any(self.numbers % 1 > 0))

    @cached_property
    def holds_numbers(self) -> bool:
        """Whether the words, if any, are the exception."""
        present = ~np.isnan(self.numbers)
        if np.count_nonzero(present) >= len(self.words) or not present.any():
            return bool(present.any())
        return self.words.nunique() < min(4, len(np.unique(self.numbers[present])))

    @property
    def is_spoilt(self) -> bool:
        """Whether it holds bounds, mixed units or a wrong decimal mark, and so must not vanish."""
        if self.words.nunique() <= min(12, len(self.words) / 4):  # classes, such as <25 and >60
            units = {split_unit(str(word))[1] for word in self.words.unique()}
            return len(units) > 1 and all(map(is_unit, units))
        parts = (split_unit(str(word).lstrip("<>~ ")) for word in self.words.iloc[:200])
        spoilt = [is_number(x) and (not x.isdigit() or is_unit(unit or "-")) for x, unit in parts]
        return 2 * sum(spoilt) > len(spoilt)

    def _from_text(self, codes: Collection[float | str]) -> np.ndarray:
        if self.start and all(map(is_date, self.start)):  # too many to try one by one
            self.words = self.cells
            return np.full(len(self.cells), np.nan)
        rows, cells = pd.factorize(self.cells.to_numpy(object, na_value=""))
        # A part of a long column may have been converted already.
        values = np.array([x if type(x) in (int, float) else np.nan for x in cells.tolist()], float)
        texts = {place: str(cells[place]).strip() for place in np.flatnonzero(np.isnan(values))}
        texts = {p: text for p, text in texts.items() if not is_gap(text) and text not in codes}
        marked = {place: split_mark(text) for place, text in texts.items()}
        marked = {p: parts for p, parts in marked.items() if is_number(parts[0], self.mark)}
        # Whole numbers that all bear a mark may be classes, such as 3* and 4*.
        if any(not (flag and number.isdigit()) for number, flag in marked.values()):
            texts |= {place: number for place, (number, _) in marked.items()}
            self.flags = {flag for _, flag in marked.values() if flag}
        amounts = {place: split_unit(text) for place, text in texts.items()}
        amounts = {p: amount for p, amount in amounts.items() if is_number(amount[0], self.mark)}
        units = {unit for _, unit in amounts.values()}
        if len(units) == 1 and (len(amounts) > 2 or is_unit(*units)):
            self.unit = units.pop()
        for place, (number, unit) in amounts.items():
            if unit == self.unit:
                values[place] = to_number(number, self.mark)
                del texts[place]
        self.words = self.cells[np.isin(rows, list(texts))].astype(str).str.strip()
        return values[rows]


def read_columns(
    text: Text, table: Layout, decimal: str | None, codes: Collection[float | str]
) -> list[Column]:
    """Parse the body of a table. Columns with neither a name nor a cell are dropped."""
    levels = column_names(table.header, table.sample, table.width)
    longest = max(map(len, table.uneven.values()), default=0)
    width = max(table.width, min(len(levels[-1]) if levels else 0, longest))
    mark = decimal or decimal_mark(_marked_cells(text, table), text.separator == ",")
    parse = partial(_parse, text, table, width)
    frame = parse(decimal=mark, na_values=_GAP_SPELLINGS, **_ALL_DIGITS)
    names = [[row[place] if place < len(row) else "" for row in levels] for place in frame]
    columns = [Column(frame[place], names[place], mark, codes, parse) for place in frame]
    return [column for column in columns if column.name or column.cells.notna().any()]


def check_row_lengths(table: Layout, last: int, notes: list[str]) -> None:
    """Refuse a row that ends before the `last` variable, or whose numbers run on past it."""
    width = max([table.width, *(len(trimmed(row)) for row in table.header.values())])
    lengths = {line: len(row) for line, row in table.uneven.items()}
    if last >= table.width:
        lengths = {next(n for n in table.lines if n not in table.uneven): table.width} | lengths
    for line, length in lengths.items():
        row = trimmed(table.uneven.get(line, []))
        if length <= last or (len(row) > width and any(map(is_number, row[last + 1 :]))):
            raise ValueError(
                f"Line {line} has {length} cell(s), but the table has {width}. "
                "Correct or delete it, or check separator (--separator)."
            )
    if beyond := [line for line, row in table.uneven.items() if len(trimmed(row)) > width]:
        notes.append(f"Left out the text beyond the last column, in {len(beyond)} row(s).")


def _marked_cells(text: Text, table: Layout) -> Iterator[str]:
    """Go through the cells that might show the decimal mark."""
    signs = re.compile('"' if text.separator == "," else "[.,]")
    rest = (text.cells(line) for line in table.lines if signs.search(text.lines[line - 1]))
    for row in itertools.chain(table.sample.values(), rest):
        yield from (split_unit(cell)[0] for cell in row if "." in cell or "," in cell)


def _parse(text: Text, table: Layout, width: int, **options: Any) -> pd.DataFrame:
    with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
        frame = pd.read_csv(
            _Feed(_even_chunks(text, table, width)),
            sep=r"\s+" if text.separator == " " else text.separator,
            names=range(width), header=None, index_col=False, skipinitialspace=True,
            keep_default_na=False, **options,
        )  # fmt: skip
    frame.index = pd.Index(np.array(table.lines))
    return frame


def _even_chunks(text: Text, table: Layout, width: int) -> Iterator[str]:
    """Join some lines at a time, with every row cut or padded to the width."""
    lines, uneven = text.lines, table.uneven if width == table.width else set(table.lines)
    for start in range(0, len(table.lines), 500):
        part = table.lines[start : start + 500]
        cut = {n: [*text.cells(n), *[""] * width][:width] for n in part if n in uneven}
        evened = {line: csv_line(row, text.separator) for line, row in cut.items()}
        yield "".join([evened.get(line) or lines[line - 1] for line in part])


class _Feed(io.TextIOBase):
    """Hand pandas one chunk at a time, so that the text is never held twice."""

    def __init__(self, chunks: Iterator[str]) -> None:
        self.chunks = chunks

    def read(self, size: int | None = -1) -> str:
        return next(self.chunks, "")
