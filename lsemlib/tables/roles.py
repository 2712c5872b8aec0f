"""The one step that decides what each column is for.

The user's options come first. Beyond them, a column gets a role other than that of a variable only
where its name and its contents agree, or its contents leave no doubt. In doubt it stays a variable
and the report says so, or the reader stops and names the option that settles it.
"""

import re
from collections.abc import Collection, Hashable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ..samples.checks import positions_of
from .calendar import find_dates, rises
from .columns import Column
from .hints import CALENDAR, hint

Roles: TypeAlias = dict[Column, str]  # each column's role, or the reason why it has none

TIME, STATION, KIND, VALUE = USED = "time", "station", "kind of value", "value"
UNIT = "several units on the same dates, whose rows are pooled"
UNCHOSEN, UNNAMED = "not chosen", "unnamed row numbers"


class Options(NamedTuple):
    """The arguments of `read_table` that apply to each file."""

    columns: list[str] | None
    missing_codes: Collection[float | str]
    header: int | None
    separator: str | None
    decimal: str | None
    date_format: str | None
    encoding: str | None
    sheet: str | None
    value: str | None
    station: str | None
    table: int | None


def assign_roles(
    columns: list[Column], options: Options, alone: bool, notes: list[str]
) -> tuple[Roles, dict[Column, Hashable], pd.DatetimeIndex | None]:
    """Return the roles, the labels of the values, and the time of each row.

    A table that is `alone`, like a long one, has one measurement. In any other, all are variables.
    """
    roles = {c: VALUE for c in columns if {*(options.columns or ()), options.value} & {*c.names}}
    is_wide = bool(roles and options.columns and not options.station)
    if options.station is not None:
        names = [column.name or str(column.place) for column in columns]
        roles[columns[positions_of([str(options.station)], names, "station")[0]]] = STATION
    dates, timing = find_dates([c for c in columns if c not in roles], options.date_format, notes)
    roles |= dict.fromkeys(timing, TIME)
    if dates is None and options.station is not None:
        raise ValueError("station needs dates to match the stations' rows. Add a column.")
    if dates is not None:
        roles |= _keys(columns, roles, dates, is_wide, options.value, notes)
    station = having(roles, STATION)
    alone = alone or bool(station or having(roles, KIND))
    rest = [column for column in columns if column not in roles]
    roles |= {column: _by_contents(column, columns, station, alone) for column in rest}
    roles = {column: roles[column] for column in columns}

    # A gauge that never changed is still the one that was meant, if there is no other.
    spare = (having(roles, role) for role in (VALUE, "flags", "constant"))
    if not (values := next(filter(None, spare), None)):
        raise ValueError("No column holds numbers. Check separator and decimal (--decimal).")
    if dates is None and not options.columns and (unread := having(roles, "unreadable dates")):
        raise ValueError(
            f"Column {unread[0].name!r} does not hold calendar dates, and may not be a variable. "
            "Save it as dates, or list the variables with columns (--columns)."
        )
    untimed = [column for column in columns if column not in timing]
    labels: dict[Column, Hashable] = {c: c.name if c.names else untimed.index(c) for c in untimed}
    if options.columns and not station and not values[0].names:
        values = untimed
    value = None if having(roles, KIND) else options.value
    labels = _one_measurement({column: labels[column] for column in values}, value, alone)
    if options.columns and not station:
        positions_of(options.columns, list(dict.fromkeys(map(str, labels.values()))), "columns")
        labels = {c: label for c, label in labels.items() if str(label) in options.columns}
    roles |= dict.fromkeys(having(roles, VALUE), UNCHOSEN) | dict.fromkeys(labels, VALUE)
    return roles, labels, dates


def having(roles: Roles, role: str) -> list[Column]:
    return [column for column in roles if roles[column] == role]


def account(roles: Roles) -> list[str]:
    """Say what became of each column, unless that goes without saying."""
    values, time = having(roles, VALUE), having(roles, TIME)
    fates = {role: ", ".join(map(str, having(roles, role))) for role in roles.values()}
    fates[VALUE] = fates[VALUE] if len(values) < 4 else f"{len(values)} columns"
    used = [f"{names} ({role})" for role, names in fates.items() if role in USED]
    unused = [f"{names} ({role})" for role, names in fates.items() if role not in USED]
    notes = [f"Used {'; '.join(used)}."] + [f"Left out {'; '.join(unused)}."] * bool(unused)
    if set(fates) <= {TIME, VALUE, UNCHOSEN, UNNAMED} and not any(c.holds_numbers for c in time):
        notes = notes if len(time) > 1 else []
    if words := list(dict.fromkeys(word for column in values for word in column.words.unique())):
        notes.append(f"Took the word(s) {words[:10]} among the numbers for missing values.")
    if len(values) > 1 and (steady := [str(column) for column in values if _is_steady(column)]):
        notes.append(
            f"Kept {', '.join(steady[:5])}, which only moves in equal steps. If it is a count or a "
            "clock, list the variables with columns (--columns)."
        )
    if flags := sorted({flag for column in values for flag in column.flags}):
        notes.append(f"Took {flags} for marks of quality, and kept the numbers before them.")
    units = sorted({column.unit for column in values} - {""})
    return notes + [f"Read the numbers without {units}."] * bool(units)


def choose_measurement(
    names: Iterable[Hashable], value: str | None, what: str = "measurements"
) -> str:
    """Return the name that `value` stands for, or the only one."""
    choices, wanted = list(dict.fromkeys(map(str, names))), str(value or "").casefold()
    exact = [name for name in choices if wanted and name.casefold() == wanted]
    if len(fitting := exact or [name for name in choices if wanted in name.casefold()]) == 1:
        return fitting[0]
    if value is None:
        raise ValueError(f"There are several {what}, {choices}. Choose with value (--value).")
    raise ValueError(f"value={value!r} names no single measurement. Choose from {choices}.")


def _one_measurement(
    labels: dict[Column, Hashable], value: str | None, alone: bool
) -> dict[Column, Hashable]:
    if len(rows := _header_rows(labels)) > 1:  # one names the measurement, another the station
        single = [row for row in reversed(rows) if len(set(row)) == 1]
        options = {name: _stations_with(name, labels) for name in sum(single[:1] or rows, ())}
        workable = [name for name, own in options.items() if len(set(own.values())) == len(own)]
        return options[choose_measurement(workable or options, value)]
    if not alone and value is None:
        return labels
    name = choose_measurement(labels.values(), value)
    return {column: label for column, label in labels.items() if str(label) == name}


def _stations_with(name: str, columns: Iterable[Column]) -> dict[Column, Hashable]:
    chosen = [column for column in columns if name in column.names]
    stations = max(_header_rows(chosen), key=lambda row: len(set(row) - {name}))
    return dict(zip(chosen, stations, strict=True))


def _header_rows(columns: Iterable[Column]) -> list[tuple[str, ...]]:
    return list(zip(*(column.names for column in columns), strict=True))


def _keys(
    columns: list[Column],
    roles: Roles,
    dates: pd.DatetimeIndex,
    is_wide: bool,
    value: str | None,
    notes: list[str],
) -> Roles:
    """Find the columns that tell a long table's rows of one date apart: station, then kind."""

    def repeats(*keys: Column) -> float:
        again = pd.MultiIndex.from_arrays([dates, *(key.text for key in keys)]).duplicated()
        return float(np.mean(again & ~copies))

    def is_named(column: Column) -> bool:
        """Numbers that merely bear a station's name neither come in runs nor recur each day."""
        count, runs = column.text.nunique(), np.count_nonzero(np.diff(column.numbers))
        recur = column.text.groupby(dates).nunique().mean() > max(count / 2, 1)
        fits = runs < count or recur or not column.holds_numbers
        return hint(column.name) == STATION and fits and (repeats(column) < overall or not overall)

    copies = dates.duplicated()
    if copies.any():  # a row that is there twice says nothing about the layout
        copies &= pd.DataFrame({c.place: c.cells for c in columns}).duplicated().to_numpy()
    overall, free = repeats(), [column for column in columns if column not in roles]
    labels = [c for c in free if (overall >= 0.2 or hint(c.name) == STATION) and _could_label(c)]
    nearly = [column for column in labels if overall and repeats(column) <= 0.2 * overall]
    if is_wide:
        return dict.fromkeys(nearly[:1], UNIT)
    telling = [column for column in nearly if repeats(column) <= 0.01 * overall]
    if not (fitting := having(roles, STATION) or list(filter(is_named, labels)) or telling):
        remark = "Dates repeat. If {} names the station, choose it with station (--station)."
        notes += map(remark.format, nearly[:1])
        versions = (column for column in free if hint(column.name) == "version")
        return {column: KIND for column in versions if value and value in set(column.text)}
    best = min(fitting, key=lambda c: (repeats(c), c.holds_numbers and hint(c.name) != STATION))
    equal = [column for column in fitting if repeats(column) == repeats(best)]
    if any((column.text.factorize()[0] != best.text.factorize()[0]).any() for column in equal):
        names = [column.name for column in fitting]
        raise ValueError(f"Any of {names} could name the station. Choose with station (--station).")
    is_guess = best not in roles and not is_named(best)
    if is_guess and (hint(best.name) == "version" or value in set(best.text)):
        return {best: KIND}
    kinds = [column for column in labels if repeats(best) > 0.01 and not repeats(best, column)]
    return {best: STATION} | dict.fromkeys(kinds[:1], KIND)


def _could_label(column: Column) -> bool:
    if hint(column.name) == "flag" or not column.is_whole or column.cells.nunique(False) < 2:
        return False
    return column.text.nunique() <= len(column.cells) / 2 and (column.text != "").mean() > 0.9


def _by_contents(column: Column, columns: list[Column], station: list[Column], alone: bool) -> str:
    if not column.holds_numbers:
        return VALUE if column.is_spoilt else "text" if len(column.words) else "empty"
    numbers, suggested = column.numbers, hint(column.name)
    flat = np.fmin.reduce(numbers) == np.fmax.reduce(numbers) and np.isfinite(numbers).sum() > 2
    if flat or any(pd.Series(numbers).groupby(s.text.values).nunique().max() == 1 for s in station):
        return "constant"
    unnamed = bool(column.names) and not any(column.names)
    if column.is_whole and (unnamed or suggested in ("counter", STATION)) and _counts_rows(column):
        return UNNAMED if unnamed and rises(numbers) else "row numbers"
    if column.is_whole and suggested == "flag" and _holds_codes(column, columns, alone):
        return "flags"
    if suggested in ("date", "day", "year") and rises(numbers):
        return "unreadable dates"
    first = column.place == 0 and column.name not in ("", "x") and len(columns) > 2
    counts = suggested in CALENDAR or (first and numbers[:2].tolist() in ([0, 1], [1, 2]))
    return "row numbers" if counts and _is_steady(column) else VALUE


def _is_steady(column: Column) -> bool:
    steps = np.diff(column.numbers[:1000])
    return len(steps) >= 20 and steps[0] != 0 and np.allclose(steps, steps[0], atol=0)


def _counts_rows(column: Column) -> bool:
    numbers = column.numbers
    if column.name.lower() == "x":  # R's name for row numbers, and everyone's for a variable
        return column.name == "X" and bool((np.diff(numbers) == 1).all())
    orderly = not column.name or rises(numbers) or bool(np.ptp(numbers) < 2 * len(numbers))
    return orderly and len(np.unique(numbers)) > 0.9 * len(numbers)


def _holds_codes(column: Column, columns: list[Column], alone: bool) -> bool:
    """Tell codes from small counts: they are very few, far apart, or beside their measurement."""
    codes, counts = np.unique(column.numbers[~np.isnan(column.numbers)], return_counts=True)
    apart = len(codes) <= 10 and bool(counts.min() > 1 and np.ptp(codes) > 3 * len(codes))
    others = (other.name for other in columns if other is not column)
    beside = alone or any(re.match(rf"{re.escape(name)}(_| |$)", column.name) for name in others)
    return len(codes) <= 3 or apart or (len(codes) <= 30 and beside)
