"""The two river data sets of Sections 5.6 and 5.7. ``data/README.md`` has the credits."""

import itertools
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

from .checks import positions_of
from .downloads import DataFile

_GITHUB = "https://raw.githubusercontent.com"
_EXTREMES = (
    f"{_GITHUB}/sebastian-engelke/graphicalExtremes/5248c116cb0f9f73709cc7d0c4acaf8e4a008750"
)
_EQRN = f"{_GITHUB}/opasche/EQRN_Results/c9d2fa0a776922c272b6cb5eaa7c087d1dfe4373"

DANUBE = DataFile(
    "danube.rda", "ca2e86fa7d8786536b95d0a7324ef04150b3f979", f"{_EXTREMES}/data/danube.rda"
)
RHINE_STATIONS = DataFile(
    "Discharges_info_merged.csv",
    "0914879e47d158e5c01ab40211f9ed1603bc9a15",
    f"{_EQRN}/data/data_wrangled/Discharges_info_merged.csv",
)
RHINE_FULL = DataFile(
    "Discharges_all.csv",
    "76a2fa5d26c5b065aaffa7b6d2b930340ea1d0c4",
    f"{_EQRN}/data/data_wrangled/Discharges_all.csv",
)
RHINE_EXTRACT = DataFile("rhine_camels_ch.csv", "0e2bb3ef916b497c0d96687fee43d3e93b4ff153")

_DANUBE_FIRST_YEARS = (
    1900, 1900, 1925, 1923, 1925, 1900, 1923, 1923, 1923, 1953, 1900, 1900, 1920, 1925, 1958,
    1958, 1958, 1958, 1949, 1959, 1900, 1950, 1920, 1929, 1900, 1958, 1930, 1950, 1900, 1900,
)  # fmt: skip
DANUBE_FIRST_DAYS = pd.Series(
    pd.to_datetime([f"{year}-11-01" for year in _DANUBE_FIRST_YEARS] + ["1956-10-29"]),
    index=pd.RangeIndex(1, 32, name="station"),
)
"""The true date of the top row of each column in the Danube file."""

_RHINE_EDGES = """
1>44 2>63 3>55 4>33 5>17 6>62 8>29 9>67 10>67 11>67 12>29 13>67 14>68 15>46 16>39 17>57
18>67 19>38 20>66 21>67 22>38 23>55 24>61 25>43 26>67 27>65 28>67 29>40 30>67 31>60 33>24 34>63
35>67 36>42 37>67 38>35 39>56 40>68 41>49 42>63 43>61 44>61 45>66 46>56 47>63 48>51 49>48 50>59
52>67 53>61 54>65 55>63 56>57 57>67 58>65 59>60 60>67 61>62 62>67 63>64 64>67 65>66 66>67 67>68
"""


@dataclass(frozen=True, repr=False, eq=False)
class River:
    """Summer discharges on a known flow network.

    Attributes
    ----------
    name : str
        "Danube" or "Rhine".
    discharge : DataFrame
        Daily discharge in cubic metres a second; summer days x station numbers.
    graph : networkx.DiGraph
        An edge leads from each station to the next one downstream.
    stations : DataFrame
        ``name``, ``longitude`` and ``latitude`` of each station, and for the Danube a
        schematic position ``x``, ``y``.
    source : str
        Name of the file that the discharges came from.
    """

    name: str
    discharge: pd.DataFrame
    graph: nx.DiGraph
    stations: pd.DataFrame
    source: str

    def without(self, stations: Iterable[int]) -> "River":
        """Return the river without some stations, joining the neighbours of each."""
        labels = self.discharge.columns.tolist()
        dropped = [labels[index] for index in positions_of(stations, labels, "stations")]
        graph = self.graph.copy()
        for station in dropped:
            bridges = itertools.product(graph.predecessors(station), graph.successors(station))
            graph.add_edges_from(list(bridges))
            graph.remove_node(station)
        discharge = self.discharge.drop(columns=dropped)
        return River(self.name, discharge, graph, self.stations.drop(index=dropped), self.source)

    def __repr__(self) -> str:
        days, stations = self.discharge.shape
        return f"<{self.name}: {days} summer days at {stations} stations, from {self.source}>"


class DanubeFile(NamedTuple):
    """The contents of ``danube.rda`` as published."""

    raw: pd.DataFrame
    """Daily discharges under the file's own row dates, which are wrong for most stations."""
    events: pd.DataFrame
    """The 428 events of Asadi, Davison and Engelke (2015), indexed by year."""
    stations: pd.DataFrame
    edges: list[list[int]]


def read_danube_file() -> DanubeFile:
    """Read the Danube file without repairing its dates."""
    import rdata

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Unknown encoding|Missing constructor", UserWarning)
        content = rdata.read_rda(DANUBE.fetch())["danube"]
    raw, events, numbers = content["data_raw"], content["data_clustered"], DANUBE_FIRST_DAYS.index
    names = {"RivNames": "name", "Long": "longitude", "Lat": "latitude"}
    names |= {"PlotCoordX": "x", "PlotCoordY": "y"}
    stations = content["info"][list(names)].set_axis(list(names.values()), axis="columns")
    return DanubeFile(
        pd.DataFrame(raw.values, pd.DatetimeIndex(raw["dim_0"].values, name="date"), numbers),
        pd.DataFrame(events.values, events["dim_0"].values.astype(int), numbers),
        stations.set_axis(numbers).astype({"name": str}),
        np.asarray(content["flow_edges"], dtype=int).tolist(),
    )


def load_danube() -> River:
    """Load June to August 1960-2010 at 31 stations of the upper Danube, with dates repaired.

    The file is read from the folder ``LSEMLIB_DATA``, or downloaded once into a cache.

    Raises
    ------
    DataUnavailableError
        If the file is damaged, or is missing and cannot be downloaded.
    """
    file = read_danube_file()
    redated = {
        station: file.raw[station].set_axis(pd.date_range(first_day, periods=len(file.raw)))
        for station, first_day in DANUBE_FIRST_DAYS.items()
    }
    discharge = summer_days(pd.DataFrame(redated), 1960, 2010)
    return _river("Danube", discharge, file.edges, file.stations, DANUBE.name)


def load_rhine() -> River:
    """Load the complete days of June to August 1993-2014 in the Swiss Rhine basin.

    ``Discharges_all.csv`` (68 stations) is used if it is at hand, else the CAMELS-CH extract
    ``rhine_camels_ch.csv`` (67 stations: it lacks number 12), else the former is downloaded.
    ``.source`` names the one used. Errors are as for :func:`load_danube`.
    """
    path = RHINE_FULL.find() or RHINE_EXTRACT.find() or RHINE_FULL.fetch()
    record = pd.read_csv(path, index_col="Date", parse_dates=True).filter(regex=r"^station_\d+$")
    record.columns = [int(name.removeprefix("station_")) for name in record.columns]
    names = {"Name": "name", "longitude95": "longitude", "latitude95": "latitude"}
    stations = pd.read_csv(RHINE_STATIONS.fetch(), index_col="id")[list(names)]
    edges = [list(map(int, edge.split(">"))) for edge in _RHINE_EDGES.split()]
    discharge = summer_days(record, 1993, 2014).dropna()
    return _river("Rhine", discharge, edges, stations.rename(columns=names), path.name)


def summer_days(record: pd.DataFrame, first_year: int, last_year: int) -> pd.DataFrame:
    """Keep June, July and August of the given years."""
    dates = record.index
    return record[dates.month.isin([6, 7, 8]) & dates.year.isin(range(first_year, last_year + 1))]


def _river(
    name: str, discharge: pd.DataFrame, edges: list[list[int]], stations: pd.DataFrame, source: str
) -> River:
    discharge = discharge.sort_index(axis="columns").rename_axis(index="date", columns="station")
    graph = nx.DiGraph()
    graph.add_nodes_from(discharge.columns.tolist())
    graph.add_edges_from(edge for edge in edges if all(end in graph for end in edge))
    return River(name, discharge, graph, stations.loc[discharge.columns], source)
