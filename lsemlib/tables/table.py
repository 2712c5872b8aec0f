"""From one file to its variables."""

from collections.abc import Hashable
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..samples.checks import check_distinct
from .cells import Text, read_text
from .columns import Column, check_row_lengths, read_columns
from .hints import hint
from .layout import Layout, find_tables
from .roles import KIND, STATION, Options, account, assign_roles, choose_measurement, having

Records: TypeAlias = dict[Hashable, pd.Series]


def read_file(
    path: Path, options: Options, alone: bool, notes: list[str]
) -> tuple[Records, list[int] | None]:
    """Return a file's variables, and their lines unless each has dates of its own."""
    text = read_text(path, options.separator, options.encoding, options.sheet, notes)
    tables = find_tables(text, text.header if options.header is None else options.header)
    if below := [line for line, _ in text.rows(tables[-1].lines[-1] + 1)]:
        notes.append(f"Skipped {len(below)} line(s) below the data, from {text.quoted(below[0])}.")
    sites = [_site(table) for table in tables]
    if options.table is None and len(set(sites) - {None}) == len(tables) > 1:
        each = options._replace(columns=None)
        found = (_read(text, table, each, True, notes)[0].popitem()[1] for table in tables)
        return dict(zip(sites, found, strict=True)), None
    if (options.table is None and len(tables) > 1) or (options.table or 1) > len(tables):
        listed = "; ".join(
            f"{count} is in lines {table.lines[0]} to {table.lines[-1]}"
            + "".join(f", below {text.quoted(line)}" for line in [*table.header, *table.above][-1:])
            for count, table in enumerate(tables, 1)
        )
        raise ValueError(
            f"The file holds {len(tables)} table(s): {listed}. Choose with table (--table), or "
            "delete the text between them."
        )
    return _read(text, tables[(options.table or 1) - 1], options, alone, notes)


def _site(table: Layout) -> str | None:
    """Return the name of a table's station, if a column gives just one."""
    names = next(reversed(table.header.values()), [])
    place = next((place for place, name in enumerate(names) if hint(name) == STATION), None)
    sites = {"".join(row[place : place + 1]) for row in table.sample.values() if place is not None}
    return sites.pop() if len(sites) == 1 else None


def _read(
    text: Text, table: Layout, options: Options, alone: bool, notes: list[str]
) -> tuple[Records, list[int] | None]:
    if above := table.above:
        notes.append(f"Skipped {len(above)} line(s) above the data, from {text.quoted(above[0])}.")
    for line in filter(text.is_comment, table.header):
        notes.append(f"Took the names from the comment {text.quoted(line)}.")
    columns = read_columns(text, table, options.decimal, options.missing_codes)
    roles, labels, dates = assign_roles(columns, options, alone, notes)
    check_row_lengths(table, max(column.place for column in labels), notes)
    station, records = having(roles, STATION), Records()
    for column, label in labels.items():
        if label == "" and not (alone or station):
            raise ValueError("A column has no name. Name it, or choose the others with columns.")
        record = pd.Series(_checked_numbers(column, label), dates, copy=False)
        if records.setdefault(label, record) is not record:
            if not record.equals(records[label]):
                check_distinct(labels.values(), "The column name")
            roles[column] = "a second copy"
    notes += account(roles)
    if not (keys := station + having(roles, KIND)):
        return records, table.lines
    if station and (station[0].text == "").any():
        raise ValueError(f"Line {(station[0].text == '').idxmax()} names no station. Correct it.")
    names = station[0].text if station else pd.Series(label, table.lines)
    for kind in having(roles, KIND):
        chosen = choose_measurement(kind.text, options.value, f"measurements or versions in {kind}")
        names = names.where(kind.text == chosen)
    return dict(list(record.rename(keys[0].name).groupby(names.to_numpy(), sort=False))), None


def _checked_numbers(column: Column, label: Hashable) -> np.ndarray:
    """Take words for gaps, but refuse a cell that may be a misspelt number."""
    doubtful = column.words[column.words.str.contains(r"\d|^-?[Ii]nf(?:inity)?$")]
    infinite = np.isinf(column.numbers)
    for line, cell in (column.text[infinite] if infinite.any() else doubtful).items():
        raise ValueError(
            f"Line {line}, column {label!r}: {cell!r} is a bound and not a number. Replace it by "
            "the bound itself, since leaving it out would hide an extreme."
            if cell.startswith(">")
            else f"Line {line}, column {label!r}: {cell!r} is not a number with the decimal mark "
            f"{column.mark!r}, or the column mixes units. Correct it, name it as missing with "
            "missing_codes (--missing-codes), or list the variables with columns (--columns)."
        )
    return column.numbers
