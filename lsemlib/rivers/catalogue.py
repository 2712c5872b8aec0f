"""Every real data set by name. ``data/README.md`` has the credits.

``catalogue.json`` gives each further set its true edges, as cause>effect, and the blob id and
public path of each of its files.
"""

import json
from collections.abc import Callable, Hashable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import networkx as nx
import pandas as pd

from . import readers
from .danube import DANUBE, load_danube
from .delaware import DELAWARE, load_delaware
from .downloads import GITHUB, DataFile
from .rhine import load_rhine, rhine_files
from .river import River


class Dataset(pd.DataFrame):
    """A real table with its true graph. Any table derived from it is a plain DataFrame.

    Attributes
    ----------
    graph : networkx.DiGraph
        Its nodes are the columns, and its edges run from cause to effect.
    unknown : list of pairs
        Variables between which the truth is not known, so that no edge there is scored.
    rain : DataFrame or None
        For the Severn, the rain on each gauge's catchment, in mm a day.
    """

    _metadata = ["graph", "unknown", "rain"]
    graph: nx.DiGraph
    unknown: list[tuple[Hashable, Hashable]]
    rain: pd.DataFrame | None


class Source(NamedTuple):
    files: Callable[[], list[Path]]
    """Finds the files to read, and downloads those that are missing."""
    read: Callable[..., pd.DataFrame | River]


def data_files(name: str) -> list[DataFile]:
    facts = _facts()[name]
    address = f"{GITHUB}/{facts['repository']}/{facts['commit']}"
    files = facts["files"].items()
    return [DataFile(file, blob, f"{address}/{quote(path)}") for file, (blob, path) in files]


def _listed(**read: Callable[..., pd.DataFrame]) -> dict[str, Source]:
    def source(name: str) -> Source:
        return Source(lambda: [file.fetch() for file in data_files(name)], read[name])

    return {name: source(name) for name in read}


DATASETS = {
    "danube": Source(lambda: [DANUBE.fetch()], lambda _: load_danube()),
    "rhine": Source(rhine_files, lambda *_: load_rhine()),
    "delaware": Source(lambda: [DELAWARE.fetch()], lambda _: load_delaware()),
} | _listed(
    saskatchewan=readers.read_saskatchewan,
    saint_john=readers.read_saint_john,
    mahanadi=readers.read_mahanadi,
    potomac=readers.read_potomac,
    willamette=readers.read_willamette,
    severn=readers.read_severn,
    space_weather=readers.read_space_weather,
    sachs=readers.read_sachs,
)
TEST_RIVERS = _listed(
    weser=readers.read_waterways,
    elbe=readers.read_waterways,
    amur=readers.read_amur,
    mekong=readers.read_mekong,
    parana=readers.read_parana,
)
"""No method may be tuned on these. They have 120 files, so they are loaded only by name."""


def load_dataset(name: str) -> Dataset:
    """Load a real table, observations x variables, with its true ``.graph``.

    Parameters
    ----------
    name : str
        One of the rivers "danube", "rhine", "delaware", "saskatchewan", "saint_john", "mahanadi",
        "potomac", "willamette" and "severn", with a row a day; "space_weather", with a row an hour;
        "sachs", whose rows are cells; or a test river, "weser", "elbe", "amur", "mekong" or
        "parana". Gaps are NaN. ``data/README.md`` has units and credits.

    Raises
    ------
    DataUnavailableError
        If a file is damaged, or is missing and cannot be downloaded.
    """
    sources = DATASETS | TEST_RIVERS
    if name not in sources:
        raise ValueError(f"There is no data set {name!r}. Choose from {', '.join(sources)}.")
    source = sources[name]
    paths = source.files()
    record = source.read(*paths)
    if isinstance(record, River):
        table, graph = record.discharge, record.graph
    else:
        graph = nx.DiGraph(_pairs(name, "edges"))
        table = record[[label for label in record if label in graph]].astype(float)
    dataset = Dataset(table.rename_axis(index=None, columns=None).copy())
    dataset.graph, dataset.unknown = graph, _pairs(name, "unknown")
    dataset.rain = readers.read_severn(paths[0], "precipitation") if name == "severn" else None
    return dataset


def _pairs(name: str, kind: str) -> list[Any]:
    return [tuple(pair.split(">")) for pair in _facts().get(name, {}).get(kind, "").split()]


@cache
def _facts() -> dict[str, Any]:
    return json.loads(Path(__file__).with_suffix(".json").read_text("utf-8"))
