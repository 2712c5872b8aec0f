"""Points for handed-in labs. This runs the students' code with your rights, and is no sandbox."""

import glob
import itertools
import re
import warnings
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd
from joblib import cpu_count
from tqdm import tqdm

from ...tables.output_files import to_csv_text, write_whole
from .hand_in import SECONDS_A_CELL, faults_of
from .lab_notebooks import HIDDEN, LABS

_TASKS = [f"task {number}" for number in range(1, 5)]
Checks = dict[str, tuple[int, str]]  # the points and the hidden code of each task


def grade(
    folder: Path, notebooks: list[Path], seconds: float = SECONDS_A_CELL, save: bool = False
) -> pd.DataFrame:
    """Give each notebook a row of points, by the keys in a folder that `problems` wrote.

    `notebooks` may hold folders and patterns. With `save`, each row is written down at once.
    """
    labs = {number: _checks_in(folder / f"keys/lab-{number}.ipynb") for number in LABS}
    paths = list(dict.fromkeys(path for given in notebooks for path in _notebooks_in(given)))
    rows: dict[int, list[Any]] = {}
    if saved := save and write_points(_table(rows), folder):
        print(f"Writing {saved}", flush=True)
    with ThreadPoolExecutor(cpu_count()) as pool:
        jobs = {pool.submit(_row, path, labs, seconds): n for n, path in enumerate(paths)}
        try:
            for job in tqdm(as_completed(jobs), "Grading", len(jobs), disable=None):
                rows[jobs[job]] = job.result()
                if saved:
                    write_whole(saved, to_csv_text(_table(rows)).encode())
        finally:
            pool.shutdown(cancel_futures=True)
    return _table(rows)


def write_points(table: pd.DataFrame, folder: Path) -> Path:
    """Save the table under a new name, since an earlier one may have been corrected by hand."""
    paths = (folder / f"points-{number}.csv" for number in itertools.count(1))
    path = next(path for path in paths if not path.exists())
    path.write_text(to_csv_text(table), "utf-8")
    return path


def _table(rows: dict[int, list[Any]]) -> pd.DataFrame:
    columns = ["notebook", "lab", *_TASKS, "total", "remarks"]
    return pd.DataFrame([rows[n] for n in sorted(rows)], columns=columns).astype({"lab": "Int64"})


def _notebooks_in(given: Path) -> list[Path]:
    """Expand a folder, or a pattern, which the shells of Windows leave as it is."""
    if given.is_dir():
        found = [path for path in given.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts]
    else:
        found = [given] if given.exists() else list(map(Path, glob.glob(str(given))))  # noqa: PTH207
    if not found:
        raise FileNotFoundError(f"There is no notebook at {given}. Check the name and its folder.")
    return sorted(found)


def _checks_in(key: Path) -> Checks:
    if not key.is_file():
        raise FileNotFoundError(f"{key} is missing. Name the folder that `problems` wrote.")
    return {
        cell.metadata.nbgrader.grade_id: (cell.metadata.nbgrader.points, hidden[1])
        for cell in nbformat.read(key, 4).cells
        if (hidden := HIDDEN.search(cell.source))
    }


def _row(path: Path, labs: dict[int, Checks], seconds: float) -> list[Any]:
    nothing = [str(path), None, *[0] * len(_TASKS), 0]
    try:
        with warnings.catch_warnings(action="ignore"):  # of flaws that do not keep it from running
            notebook = nbformat.reads(path.read_text("utf-8-sig"), 4)
        text = "\n".join(str(cell.source) for cell in notebook.cells)
        cells = [str(cell.source) for cell in notebook.cells if cell.cell_type == "code"]
    except OSError as error:
        return [*nothing, f"Cannot be opened: {error.strerror}."]
    except Exception:  # nbformat fails on other files in many ways
        return [*nothing, "This is not a notebook. Ask for the .ipynb file."]
    named = set(re.findall(r"""(?:def |check\(\s*["'])(\w+)""", "\n".join(cells)))
    if not (counts := {n: count for n in labs if (count := len(labs[n].keys() & named))}):
        return [*nothing, "This notebook has no task of any lab."]
    # Students paste an earlier lab into a later one, so a tie goes to the later.
    lab = max(counts, key=lambda n: (f"# Lab {n}:" in text, counts[n], n))
    faults = faults_of(cells, {name: code for name, (_, code) in labs[lab].items()}, seconds)
    points = [0 if faults[name] else own for name, (own, _) in labs[lab].items()]
    remarks = [f"[{name}] {fault}" for name, fault in faults.items() if fault]
    others = (n for n in counts if n != lab and counts[n] == len(_TASKS))
    remarks += [f"It also holds the tasks of lab {n}, which were not marked." for n in others]
    return [str(path), lab, *points, sum(points), " ".join(remarks)]
