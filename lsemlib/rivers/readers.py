"""One small reader for each layout among the further data sets. Gaps become NaN."""

import json
import unicodedata
from pathlib import Path
from typing import Any

import pandas as pd

from .r_files import read_rda


def read_saskatchewan(path: Path) -> pd.DataFrame:
    flows = _read_mesh(path, "2002-01-01")
    return flows.where(flows >= 0)


def read_saint_john(path: Path) -> pd.DataFrame:
    flows = _read_mesh(path, "2000-01-01")
    return flows.where(flows > 0)


def read_mahanadi(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, index_col=0, parse_dates=True, date_format="%d-%m-%Y").loc["1989-06":]


def read_potomac(path: Path) -> pd.DataFrame:
    flows = pd.read_csv(path, index_col=0, parse_dates=True)
    return flows.where(flows >= 0)[flows.index.notna()]


def read_willamette(*paths: Path) -> pd.DataFrame:
    def flow(path: Path) -> pd.Series:
        table = pd.read_csv(path, sep="\t", comment="#", dtype=str).iloc[1:]  # a row of widths
        values = table.filter(regex="00060_00003$").iloc[:, 0].astype(float)
        return values.set_axis(pd.to_datetime(table["datetime"]))

    return pd.DataFrame({path.stem: flow(path) for path in paths}).loc["1953":"2017"]


def read_severn(path: Path, quantity: str = "discharge_spec") -> pd.DataFrame:
    return pd.DataFrame(
        {
            str(gauge): record[quantity].set_axis(pd.to_datetime(record["DatesR"], unit="s"))
            for gauge, record in read_rda(path)["Severn"]["BasinsObs"].items()
        }
    )


def read_space_weather(*paths: Path) -> pd.DataFrame:
    """Read OMNI2's hours, with the signs of Bz and Dst turned so that a storm is high."""
    columns = {16: "minus_bz", 24: "speed", 40: "minus_dst", 41: "ae"}
    hours = pd.concat(
        pd.read_csv(path, sep=r"\s+", header=None, usecols=[0, 1, 2, *columns]) for path in paths
    )
    times = pd.to_datetime((1000 * hours[0] + hours[1]).astype(str), format="%Y%j")
    values = hours[list(columns)].set_axis(times + pd.to_timedelta(hours[2], unit="h"))
    return (values.where(values != [999.9, 9999, 99999, 9999]) * [-1, 1, -1, 1]).rename(
        columns=columns
    )


def read_sachs(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, sep="\t")


def read_waterways(*paths: Path) -> pd.DataFrame:
    """Read each day's highest level, from a list of years for each gauge."""

    def year(record: dict[str, Any]) -> pd.Series:
        days = pd.date_range(str(record["y"]), periods=len(record["max"]))
        return pd.Series(record["max"], days, float)

    years = {path.stem: json.loads(path.read_text("utf-8")) for path in paths}
    return pd.DataFrame({name: pd.concat(map(year, years[name])) for name in years}).sort_index()


def read_amur(*paths: Path) -> pd.DataFrame:
    levels = {str(int(path.name[:5])): _column(path, "stage_avg") for path in paths}
    return pd.DataFrame(levels).loc["1984":"2017"]


def read_mekong(*paths: Path) -> pd.DataFrame:
    return pd.DataFrame({path.stem: _column(path, "Discharge.Daily") for path in paths})


def read_parana(path: Path) -> pd.DataFrame:
    """Read the levels, less the zeros of the early years and sudden drops, which are faults."""

    def label(column: str) -> str:
        plain = unicodedata.normalize("NFKD", column).encode("ascii", "ignore").decode()
        return plain.removeprefix("valor_").partition(" -")[0].replace(" ", "_")

    levels = pd.read_excel(path, index_col="timestart").select_dtypes("number")
    levels = levels.mask(levels.eq(0).mul(levels.index.year <= 2018, axis="index"))
    usual = levels.rolling("7D", center=True).median()
    return levels.mask((levels < usual - 1) & (levels < 0.65 * usual)).rename(columns=label)


def _column(path: Path, name: str) -> pd.Series:
    return pd.read_csv(path, index_col=0, parse_dates=True)[name].tz_localize(None)


def _read_mesh(path: Path, first_day: str) -> pd.DataFrame:
    """Read a title, the number of gauges, a line for each, and then a row a day."""
    lines = path.read_text("latin-1").splitlines()
    count = int(lines[1].split()[0])
    names = [line.split()[2] for line in lines[2 : 2 + count]]
    rows = [list(map(float, line.split()[:count])) for line in lines[2 + count :] if line.strip()]
    return pd.DataFrame(rows, pd.date_range(first_day, periods=len(rows)), names)
