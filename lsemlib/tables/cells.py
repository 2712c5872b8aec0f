"""From a file to rows of text, keyed by their line numbers."""

import codecs
import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

from .values import is_gap, is_value

Rows: TypeAlias = dict[int, list[str]]

MAX_BYTES = 500_000_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 2000


class TableWarning(UserWarning):
    """Something in a file was assumed, skipped or dropped."""


def read_cells(
    path: Path, separator: str | None, encoding: str | None, sheet: str | None
) -> tuple[Rows, str]:
    """Return the rows that are neither empty nor comments, and the separator."""
    if not path.is_file():
        raise FileNotFoundError(f"{path} is not a file. Check its name and folder.")
    _check_size(path.stat().st_size, MAX_BYTES, "bytes")
    content = path.read_bytes()
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _collect(_sheet_rows(content, sheet)), ","
    text = _decode(content, encoding)
    if hint := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        separator, text = separator or hint[1], text[hint.end() :]
    separator = (separator or _find_separator(text)).replace("\\t", "\t")
    if len(separator) != 1:
        raise ValueError(f"separator={separator!r} is not one character. Give one, such as ';'.")
    try:
        return _collect(_text_rows(text, separator)), separator
    except csv.Error as error:
        raise ValueError(f"The file is not valid CSV ({error}). Check its quotes.") from error


def _check_size(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise ValueError(f"The table has over {limit:,} {unit}, the limit. Save a smaller part.")


def _collect(rows: Iterable[tuple[int, list[str]]]) -> Rows:
    kept, cells = {}, 0
    for line, row in rows:
        cells += len(row)
        _check_size(len(row), MAX_COLUMNS, "columns")
        _check_size(cells, MAX_CELLS, "cells")
        if any(cell.strip() for cell in row):
            kept[line] = [cell.strip() for cell in row]
    return kept


def _decode(content: bytes, encoding: str | None) -> str:
    if encoding is None and content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    if encoding is None and content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    if encoding is None and b"\0" in content[:200]:
        encoding = "utf-16-le" if content.index(b"\0") % 2 else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except (UnicodeError, LookupError) as error:
        if encoding:
            raise ValueError(
                f"The file cannot be read as {encoding} text. Set encoding (--encoding), or save "
                "it as CSV in UTF-8."
            ) from error
        text = _decode(content, "cp1252")
        warnings.warn(
            "The file is not UTF-8, so it was read as Windows-1252. If names look wrong, set "
            "encoding (--encoding).",
            TableWarning,
            stacklevel=2,
        )
    return text.lstrip("\ufeff").rstrip("\x1a")


def _text_rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    comment = re.compile(r"\s*(#(?!N/A)|//)")
    lines = ("" if comment.match(line) else line for line in io.StringIO(text, newline=None))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    return ((reader.line_num, row) for row in reader)


def _find_separator(text: str) -> str:
    def share_of_values(separator: str) -> float:
        try:
            rows = [row for _, row in itertools.islice(_text_rows(text[:500_000], separator), 300)]
        except csv.Error:
            return 0
        rows = [[cell.strip() for cell in row if not is_gap(cell.strip())] for row in rows]
        # Splitting at all counts a little, for tables that hold only names.
        return sum(0.01 + sum(map(is_value, row)) / len(row) for row in rows if len(row) > 1)

    return max("\t;|, ", key=share_of_values)


def _sheet_rows(content: bytes, sheet: str | None) -> Iterator[tuple[int, list[str]]]:
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        _check_size(sum(entry.file_size for entry in archive.infolist()), MAX_BYTES, "bytes")
        workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        filled = [s.title for s in workbook.worksheets if any(map(any, s.values))]
        if sheet not in filled and (sheet is not None or len(filled) != 1):
            raise ValueError(f"The sheets with data are {filled}. Choose with sheet (--sheet).")
        for line, row in enumerate(workbook[sheet or filled[0]].values, 1):
            if not str(next(iter(row), "")).startswith("# "):
                yield line, ["" if cell is None else str(cell) for cell in row]
    except (zipfile.BadZipFile, KeyError, SyntaxError, OSError) as error:
        raise ValueError(
            "The file is not a whole xlsx workbook. Save it as xlsx or CSV."
        ) from error
