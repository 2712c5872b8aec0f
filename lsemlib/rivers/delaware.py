"""The Delaware and its neighbours: a river with gaps and dams. This is not in the paper."""

from pathlib import Path

import networkx as nx
import pandas as pd

from .downloads import GITHUB, DataFile
from .river import River, assemble_river

DELAWARE = DataFile(
    "gage_flow_raw.csv",
    "43e224683dfbcf649807d81a947851ed469d3b8c",
    f"{GITHUB}/Pywr-DRB/Pywr-DRB/99448ceec67f25deed1e558142a2ce5c287e3799"
    "/src/pywrdrb/data/observations/_raw/gage_flow_raw.csv",
)

_CUBIC_FOOT = 0.3048**3
_GAUGES = Path(__file__).with_suffix(".csv")


def load_delaware() -> River:
    """Load every day from 1980 to April 2025 at 27 gauges in the Delaware basin, NaN if missing.

    The gauges are labelled by their USGS site numbers, as text. Negative readings become NaN, and
    cubic feet cubic metres. The network is three trees, and the attribute ``dam`` of an edge says
    whether it crosses a reservoir. Errors are as for :func:`load_danube`.
    """
    gauges = pd.read_csv(_GAUGES, dtype={"name": str, "downstream": str})
    gauges.index = gauges["name"].tolist()
    # pandas renames the second of two equal headers, so this keeps the first.
    record = pd.read_csv(DELAWARE.fetch(), index_col=0, parse_dates=True)[gauges.index]
    edges = gauges.dropna()[["name", "downstream"]].to_numpy().tolist()
    stations = gauges[["name", "longitude", "latitude"]]
    discharge = record.where(record >= 0) * _CUBIC_FOOT
    river = assemble_river("Delaware", discharge, edges, stations, DELAWARE.name)
    dams = {(above, below): bool(gauges.dam[above]) for above, below in edges}
    nx.set_edge_attributes(river.graph, dams, "dam")
    return river
