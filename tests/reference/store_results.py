"""Store a small result of each kind, as a user of the importable release would.

Run ``python store_results.py FOLDER`` with the lowest versions of NumPy and pandas, whose pickles
the later ones can read.
"""

import json
import pickle
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

import lsemlib as ls
from lsemlib.cli import main

MODEL = ls.LSEM([[0, 0, 0], [1, 0, 0], [0, 1, 0]], [1, 1, 1], labels=["Quelle", "Mühle", "sea"])
QUIETLY = {"rng": 0, "replicates": 3, "progress": False}


def sample():
    data = MODEL.sample(120, rng=0).round(4).set_axis(pd.date_range("2000", periods=120))
    data["sea"] += 3 * data["Mühle"].shift(fill_value=0)
    return data.rename_axis("date")


def results(data):
    names = [name for name in ls.__all__ if name.endswith("_order") and name != "bootstrap_order"]
    seeded = {"ica_lingam_order": {"rng": 0}}
    found = {name: getattr(ls, name)(data, **seeded.get(name, {})) for name in names}
    stations = pd.DataFrame({"name": MODEL.labels}, MODEL.labels)
    found |= {
        "model": MODEL,
        "exact model": ls.LSEM([[0, 0], [Fraction(1, 3), 0]], [1, 1]),
        "report": ls.check_model(MODEL, hidden=["Quelle"]),
        "estimates": ls.estimate_scalings(data, "Quelle", "sea", k=10),
        "method": ls.Method("Algorithm 1", ls.scaling_order, {"k": 10}),
        "bootstrap": ls.bootstrap_order(data, **QUIETLY),
        "study": ls.bootstrap_study({"EASE": ls.ease_order}, data, MODEL.graph, **QUIETLY),
        "river": ls.River("Toy", data[:5], MODEL.graph, stations, "a simulation"),
    }
    if hasattr(ls, "fit_graph"):
        found |= {
            "knowledge": ls.Knowledge(before=[("Quelle", "sea")]),
            "graph": ls.fit_graph(data, MODEL.labels),
            "qtree": ls.qtree(data),
            "bootstrap graph": ls.bootstrap_graph(data, **QUIETLY),
        }
    if hasattr(ls, "confounder_test"):
        found |= {
            "test": ls.confounder_test(data, "Quelle", "sea", rng=0),
            "prepared": ls.prepare(data[:5]),
        }
    return found


def contents(value):
    """Describe all that a user can read from a result, in terms of JSON."""
    if isinstance(value, pd.DataFrame):
        return contents(value.astype(object).where(value.notna(), "").to_dict())
    if isinstance(value, nx.DiGraph):
        return {"nodes": list(value), "edges": contents(list(value.edges(data=True)))}
    if isinstance(value, np.ndarray | list | tuple):
        return [contents(item) for item in value]
    if isinstance(value, dict):
        return {str(key): contents(item) for key, item in value.items()}
    if isinstance(value, float):
        return round(value, 8)
    if not type(value).__module__.startswith("lsemlib"):
        return getattr(value, "__name__", None) or str(value)
    public = {name: getattr(value, name) for name in dir(value) if not name.startswith("_")}
    found = {name: item for name, item in public.items() if not callable(item)}
    if public.get("explainer"):
        found["explain"] = value.explain().astype({"variable": str})
        found["explain"] = found["explain"].sort_values(["step", "variable"], ignore_index=True)
    return contents(found)


def store(folder):
    folder.mkdir()
    data = sample()
    found, table = results(data), folder.parent / "flows.csv"
    (folder / "results.pickle").write_bytes(pickle.dumps(found))
    (folder / "results.json").write_text(json.dumps(contents(found)) + "\n")
    data.to_csv(table)
    formats = {"order": ["json", "csv"], "graph": ["json", "csv", "graphml"]}
    for command in ["order", "graph"] if hasattr(ls, "fit_graph") else ["order"]:
        for suffix in formats[command]:
            output = folder / f"{command}.{suffix}"
            assert main([command, str(table), "--bootstrap", "3", "--output", str(output)]) == 0


if __name__ == "__main__":
    store(Path(sys.argv[1]))
