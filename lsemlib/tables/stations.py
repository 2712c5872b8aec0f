"""Records that hold one station at a time, as long tables and folders do, made into columns."""

from collections.abc import Hashable, Mapping

import pandas as pd

from .cells import check_size


def join_on_dates(records: Mapping[Hashable, pd.Series], notes: list[str]) -> pd.DataFrame:
    """Set dated records side by side, with a gap wherever one lacks a date."""
    check_size(len(records), "columns")
    check_size(len(records) * max(map(len, records.values())), "cells")
    records = {name: _once_a_date(name, record, notes) for name, record in records.items()}
    zones = {record.index.tz for record in records.values()}
    if None in zones:
        notes += ["Only some stations name their zone, so none was converted."] * (len(zones) > 1)
        records = {name: record.tz_localize(None) for name, record in records.items()}
    elif len(zones) > 1:
        notes.append("The stations' times are in different zones, and were converted to UTC.")
        records = {name: record.tz_convert("UTC") for name, record in records.items()}
    days = {name: record.set_axis(record.index.normalize()) for name, record in records.items()}
    times = {time for r in records.values() for time in (r.index - r.index.normalize()).unique()}
    if len(times) > 1 and all(record.index.is_unique for record in days.values()):
        notes.append("The daily readings were taken at different times, and are matched by day.")
        records = days
    return pd.concat(records, axis="columns", sort=True).rename_axis("date")


def _once_a_date(name: Hashable, record: pd.Series, notes: list[str]) -> pd.Series:
    """Merge equal readings of one date. A few that differ, as when clocks go back, become gaps."""
    if not isinstance(record.index, pd.DatetimeIndex):
        raise ValueError(f"Stations are joined on their dates, and {name!r} has none. Add them.")
    if record.index.is_unique:
        return record
    groups = record.groupby(level=0)
    differ = groups.nunique() > 1
    account = f"{name!r} has different values for {differ.sum()} date(s), first {differ.idxmax()}"
    if differ.mean() > 0.01:
        raise ValueError(f"{account}. Correct the file, or name a column with station (--station).")
    notes.append(
        f"{account}; these are left out." if differ.any() else f"{name!r} repeats some of its rows."
    )
    return groups.first().mask(differ)
