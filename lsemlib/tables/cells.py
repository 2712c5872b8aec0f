"""From a file to lines of text, and from a line to its cells."""

import codecs
import csv
import lzma
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np

from ..samples.checks import LsemlibWarning
from .formats import UNREAD, SizeError, as_csv_lines, opener
from .values import is_gap, is_value

Rows: TypeAlias = dict[int, list[str]]

MAX_BYTES = 500_000_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 2000

_COMMENT = re.compile(r"\s*(#+(?![A-Z/0]{3,6}[!?]|N/A)|//)")  # but not a spreadsheet's #N/A
_SEPARATORS = "\t;|, "


class TableWarning(LsemlibWarning):
    """Something in a file was assumed, skipped or dropped."""


@dataclass(frozen=True)
class Text:
    """The lines of a file, which count from 1. A separator " " stands for any white space."""

    lines: list[str]
    separator: str
    header: int | None = None
    """The line of the names, where the format itself has told."""

    def is_comment(self, line: int) -> bool:
        return bool(_COMMENT.match(self.lines[line - 1]))

    def quoted(self, line: int) -> str:
        return repr(self.lines[line - 1].strip()[:40])

    def cells(self, line: int) -> list[str]:
        """Split a line, or what follows the mark of a comment."""
        text = self.lines[line - 1]
        if mark := _COMMENT.match(text):
            text = text[mark.end() :]
        if self.separator == " ":
            text = text.replace("\t", " ").strip()
        try:
            row = next(csv.reader([text], delimiter=self.separator, skipinitialspace=True), [])
        except csv.Error as error:
            raise ValueError(f"Line {line} is no valid CSV. Check its quotes.") from error
        return [cell.strip() for cell in row]

    def rows(self, first: int = 1) -> Iterator[tuple[int, list[str]]]:
        """Go through the lines that are neither empty nor comments."""
        for line in range(first, len(self.lines) + 1):
            if not self.is_comment(line) and any(row := self.cells(line)):
                yield line, row


def read_cells(
    path: Path, separator: str | None, encoding: str | None, sheet: str | None
) -> tuple[Rows, str]:
    """Return the rows of a small file that are neither empty nor comments, and the separator."""
    text = read_text(path, separator, encoding, sheet, [])
    return dict(text.rows()), text.separator


def read_text(
    path: Path, separator: str | None, encoding: str | None, sheet: str | None, notes: list[str]
) -> Text:
    """Read a text file, or another as if it had been saved as CSV."""
    if not path.is_file():
        raise FileNotFoundError(f"{path} is not a file. Check its name and folder.")
    check_size(path.stat().st_size, "bytes")
    try:
        with opener(path)(path, "rb") as file:
            start = file.read(200)
        if converted := as_csv_lines(path, start, sheet, check_size, notes):
            return Text(converted[0], ",", converted[1])
        encoding = encoding or _marked_encoding(start)
        if re.search(r"[\0-\x08]", start.decode(encoding or "latin-1", "ignore")):
            name = UNREAD.get(path.suffix.lower(), "unknown")
            raise ValueError(f"The file holds no text, and its format is {name}. Save it as CSV.")
        return _read_lines(path, separator, encoding or "utf-8")
    except (EOFError, zlib.error, lzma.LZMAError) as error:
        raise ValueError("The compressed file is damaged. Fetch it again.") from error
    except (UnicodeError, LookupError) as error:
        if encoding:
            raise ValueError(
                f"The file cannot be read as {encoding} text. Set encoding (--encoding), or save "
                "it as CSV in UTF-8."
            ) from error
    notes.append("The file is not UTF-8, and was read as Windows-1252. If names look wrong, set "
                 "encoding (--encoding).")  # fmt: skip
    return read_text(path, separator, "cp1252", sheet, notes)


def check_size(size: int, unit: str) -> None:
    limit = {"bytes": MAX_BYTES, "cells": MAX_CELLS, "columns": MAX_COLUMNS}[unit]
    if size > limit:
        raise SizeError(f"The table has over {limit:,} {unit}, the limit. Save a smaller part.")


def _marked_encoding(start: bytes) -> str | None:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > 10 * min(even, odd):  # in other files, zero bytes fall anywhere
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _read_lines(path: Path, separator: str | None, encoding: str) -> Text:
    with opener(path)(path, "rt", encoding=encoding) as file:
        head = file.read(100_000).lstrip("\ufeff")
        hint = re.match(r'"?sep=(.)"?\n', head)
        separator = separator or (hint[1] if hint else _find_separator(head.split("\n")))
        separator = separator.replace("\\t", "\t")
        if len(separator) != 1:
            raise ValueError(f"separator={separator!r} is not one character. Give one, as in ';'.")
        _count_cells(path, separator)
        file.seek(0)
        lines = file.readlines()
    if lines:
        lines[0] = "" if hint else lines[0].lstrip("\ufeff")
        lines[-1] = lines[-1].rstrip("\x1a\n") + "\n"
    _join_quoted_breaks(lines, separator)
    return Text(lines, separator)


def _count_cells(path: Path, separator: str) -> None:
    """Refuse an oversized table before any of it is held in memory."""
    cells = 0
    with opener(path)(path, "rb") as file:
        while len(chunk := np.frombuffer(file.read(1 << 19), np.uint8)):
            ends = (chunk == separator.encode()[-1]) | (chunk == ord("\n"))
            cells += int(np.count_nonzero(ends[1:] > ends[:-1] if separator == " " else ends))
            check_size(cells, "cells")
            check_size(file.tell(), "bytes")


def _join_quoted_breaks(lines: list[str], separator: str) -> None:
    """Put a row whose quoted cell spans several lines on the first of them."""
    for first in [place for place, line in enumerate(lines) if '"' in line and line.count('"') % 2]:
        part = [*lines[first : first + 20], ""]
        next(reader := csv.reader(part, delimiter=separator, skipinitialspace=True))
        if (count := reader.line_num) > 1 and not _COMMENT.match(part[0]):
            if count == len(part):
                raise ValueError(f"Line {first + 1} opens a quote that never closes. Correct it.")
            joined = " ".join(line.rstrip("\n") for line in part[:count])
            lines[first : first + count] = [f"{joined}\n", *[""] * (count - 1)]


def _find_separator(lines: list[str]) -> str:
    def fit(row: list[str]) -> float:
        filled = [cell for cell in row[:12] if not is_gap(cell)]
        unsplit = [cell for cell in filled if re.search("[\t;|,]", cell) and not is_value(cell)]
        # Splitting at all counts a little, for tables that hold only names.
        return 0.01 + max(sum(map(is_value, filled)) - len(unsplit), 0) / len(filled)

    def score(separator: str) -> float:
        rows = (row for _, row in Text(sample, separator).rows())
        return sum(fit(row) for row in rows if len(row) > 1 and not all(map(is_gap, row[:12])))

    plain = [line[:300] for line in lines if not _COMMENT.match(line)]
    sample = plain[:20] + plain[20 :: max(len(plain) // 20, 1)]
    return max(_SEPARATORS, key=score)
