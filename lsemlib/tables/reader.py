"""Reading a file, or many files with one station each."""

import re
import warnings
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Literal, TypeAlias
from unicodedata import normalize

import pandas as pd

from ..samples.checks import check_count, positions_of
from ..samples.odd_dates import days_as_columns, shifted_clocks, stray_dates
from .cells import TableWarning
from .codes import MISSING_CODES, Codes, blank_codes, codes_for_all, suspect_codes
from .gaps import settle_gaps
from .roles import Options
from .stations import join_on_dates
from .table import Records, read_file

Paths: TypeAlias = str | Path | Iterable[str | Path]

_NO_TABLE = re.compile(
    r"[.~].*|(readme|licen[cs]e).*|thumbs\.db|.*\.(md|pdf|png|svg|jpe?g|json|html?|xml|graphml|ini)"
)


def read_table(
    path: Paths,
    *,
    columns: Iterable[Hashable] | None = None,
    missing: Literal["error", "drop", "keep"] = "error",
    missing_codes: Codes = MISSING_CODES,
    header: int | None = None,
    separator: str | None = None,
    decimal: Literal[".", ","] | None = None,
    date_format: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    value: str | None = None,
    station: str | None = None,
    table: int | None = None,
) -> pd.DataFrame:
    """Read text files or workbooks as a DataFrame of variables, with dates as its index.

    The layout is detected, and one :class:`TableWarning` says what became of each column and what
    was assumed. Where a file is truly ambiguous, the error names the option that settles it. Text
    may be compressed, and Parquet and NetCDF are read where pandas and xarray can. A table may have
    up to 500 MB, 20 million cells and 2000 columns.

    Parameters
    ----------
    path : str, Path or a list of them
        A file. Or a folder or list of files, each with one dated variable, which is named by the
        file's stem; they are joined on their dates.
    columns : labels, optional
        The variables to keep, whatever they look like. Without a header, they count from 0.
    missing : "error", "drop" or "keep"
        Refuse missing values, drop their rows, or keep them as NaN. Each says where they are.
    missing_codes : numbers and texts, or a mapping from labels to these
        Values that mean 'missing': by default -999, -9999, -99.9 and their like. Numbers replace
        that default, and texts alone add to it. So does ``{"wave": [99]}``, for that variable
        alone. A word without digits, such as "Ice", is missing in any case.
    header : int, optional
        The header's line number, from 1; 0 if there is none.
    separator, decimal, date_format, encoding, sheet : str, optional
        For example ";", ",", "%d/%m/%Y", "cp1250" and "Flows".
    value : str, optional
        The measurement to take where a station has several, such as "Close". A part of its name
        will do.
    station : str, optional
        The column that names the station in a long table, with a row for each station and date.
    table : int, optional
        Which of several tables in a file, from 1.
    """
    if missing not in ("error", "drop", "keep"):
        raise ValueError(f"missing={missing!r} is unknown. Choose 'error', 'drop' or 'keep'.")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal={decimal!r} is unknown. Choose '.' or ','.")
    for name, given in {"columns": columns, "missing_codes": missing_codes}.items():
        if isinstance(given, str | int | float):
            raise TypeError(f"{name} must be a collection. Write [{given!r}].")
    if not isinstance(missing_codes, Mapping):
        missing_codes = list(missing_codes)
    wanted = None if columns is None else list(map(str, columns))
    if wanted == []:
        raise ValueError("columns is empty. Name the variables to keep, or leave it out.")
    header = None if header is None else check_count(header, "header", 0)
    table = None if table is None else check_count(table, "table")
    options = Options(
        wanted, codes_for_all(missing_codes), header, separator, decimal, date_format, encoding,
        sheet, value, station, table,
    )  # fmt: skip
    paths, notes = _as_list(path), list[str]()
    if len(paths) == 1 and not paths[0].is_dir():
        records, lines = read_file(paths[0], options, False, notes)
    else:
        wanted = wanted and [normalize("NFC", name) for name in wanted]
        records = _read_stations(list_files(paths), options._replace(columns=wanted), notes)
        lines = None
    frame = pd.DataFrame(records, copy=False) if lines else join_on_dates(records, notes)
    frame = blank_codes(frame, missing_codes)
    if wanted:
        frame = frame.iloc[:, positions_of(wanted, list(map(str, frame)), "columns")]
    notes += stray_dates(frame.index) + shifted_clocks(frame) + days_as_columns(frame)
    notes += suspect_codes(frame, missing_codes)
    frame = settle_gaps(frame, missing, lines, notes)
    if notes:
        warnings.warn("\n".join(dict.fromkeys(notes)), TableWarning, stacklevel=2)
    return frame.tz_localize(None) if getattr(frame.index, "tz", None) else frame


def list_files(path: Paths) -> list[Path]:
    """List the files that a path stands for. In a folder, some names are known to be no tables."""
    files = []
    for entry in _as_list(path):
        if not entry.is_dir():
            files.append(entry)
            continue
        inside = [file for file in sorted(entry.iterdir()) if file.is_file()]
        tables = [file for file in inside if not _NO_TABLE.fullmatch(file.name.lower())]
        if not tables:
            raise ValueError(f"The folder {entry} holds no table. Name one with the files in it.")
        files += tables
    return files


def _as_list(path: Paths) -> list[Path]:
    paths = [Path(path)] if isinstance(path, str | PathLike) else [Path(entry) for entry in path]
    if not paths:
        raise ValueError("The list of files is empty. Name at least one.")
    return paths


def _read_stations(files: list[Path], options: Options, notes: list[str]) -> Records:
    stems = {file: Path(re.sub(r"\.(gz|bz2|xz)$", "", file.name)).stem for file in files}
    stems = {file: normalize("NFC", stem) for file, stem in stems.items()}  # a Mac splits accents
    if options.columns and set(options.columns) <= set(stems.values()):
        files = [file for file in files if stems[file] in options.columns]
    records: Records = {}
    alike = defaultdict(list)
    for file in files:
        own: list[str] = []
        try:
            found = read_file(file, options._replace(columns=None), True, own)[0]
        except ValueError as error:
            raise ValueError(f"{file.name}: {error}") from error
        for name, record in found.items():
            name = normalize("NFC", str(name)) if len(found) > 1 else stems[file]
            if records.setdefault(name, record) is not record:
                remedy = f" If {record.name!r} holds versions, choose one with value (--value)."
                raise ValueError(
                    f"{file.name}: the station {name!r} occurs in another file too. Rename or "
                    f"remove one.{remedy * (len(found) > 1 and bool(record.name))}"
                )
        for note in own:  # files of one agency differ in their numbers, and share one note
            alike[re.sub(r"\d+(?!\d*0s)|, from .*", "", note)].append((file.name, note))
    for (name, note), *others in alike.values():
        notes.append(f"{name}{f' and {len(others)} more' * bool(others)}: {note}")
    return records
