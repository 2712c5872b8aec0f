"""A problem sheet for each meeting of the short course, and apart from it the key."""

from collections.abc import Hashable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...plots import draw_dag
from ...samples.checks import check_count
from ..site.folders import make_new_folder
from .lab_notebooks import write_labs
from .pages import TEXTS, fill, write_document
from .questions import MEETINGS, Numbers
from .small_river import NODES, SmallRiver, draw_river


def draw_problems(seed: int) -> Iterator[tuple[SmallRiver, Numbers]]:
    """Draw a different river for each meeting, with the numbers of its sheet."""
    rng, seen = np.random.default_rng(check_count(seed, "seed", 0)), []
    for numbers in MEETINGS:
        while (shares := sorted((river := draw_river(rng)).model.shares.flat)) in seen:
            pass
        seen.append(shares)
        yield river, numbers(river, rng)


def write_problems(folder: Path, seed: int) -> None:
    """Fill ``sheets``, ``labs`` and ``keys`` in a new folder. Only the keys name the seed."""
    problems = list(draw_problems(seed))
    make_new_folder(folder)
    write_labs(folder, seed)
    for meeting, (river, numbers) in enumerate(problems, 1):
        picture = _picture(river)
        for kind in "sheet", "key":
            text = fill(
                TEXTS / f"sheet-{meeting}.md",
                meeting=meeting, key=kind == "key", seed=seed, river=river, nodes=NODES, **numbers,
            )  # fmt: skip
            write_document(folder / f"{kind}s/{kind}-{meeting}.md", text)
            if (name := f"river-{meeting}.png") in text:
                picture.savefig(folder / f"{kind}s" / name, dpi=150, bbox_inches="tight")


def _picture(river: SmallRiver) -> Figure:
    """Draw from left to right, with the fourth gauge where it crosses no edge."""
    places: dict[Hashable, Any] = {river.top: (0, 0), river.middle: (1, 1), river.bottom: (2, 0)}
    (other,) = set(NODES) - set(places)
    beside = [np.add(places[node], (1, 0)) for node in river.graph.predecessors(other)]
    beside += [np.add(places[node], (-1, 0)) for node in river.graph.successors(other)]
    x, y = beside[0]
    places[other] = (x, y or -1)
    figure = Figure(figsize=(4.2, 2.1))
    draw_dag(river.graph, places, figure.subplots(), weights=True).margins(0.08, 0.12)
    return figure
