"""Figures that are computed in the page as the reader moves them.

Each is a custom element with its script inline, so it needs no server, and works in a notebook.
Where scripts do not run, a still figure shows.
"""

import html
import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...estimators import frechet_margins
from ...model import LSEM
from ...samples.checks import positions_of
from ..examples.valley import example_model
from ..figures import as_address, forms_of
from ..outputs import publish
from . import stills

PANELS = ("shares", "atoms", "delta", "order")
FLOOD_LEVEL = 7
_ORDINARY = FLOOD_LEVEL / 4

_IMPORT = re.compile(r'^import [^;]*? from "\./([\w-]+)\.js";\n', re.MULTILINE)
_NOTE = "In a notebook, this figure comes alive once you have run its cell."


def alarm_box(floods: pd.DataFrame | None = None) -> None:
    """Show Theorem 1 on the smallest river, and on request on two real gauges, upstream first.

    Of the `floods`, the page gets only where their marks lie in the picture: no reading or date.
    """
    real: dict[str, Any] | None = None
    if floods is not None:
        if floods.shape[1] != 2:
            raise ValueError(f"floods has {floods.shape[1]} columns. Pass two, upstream first.")
        margins = frechet_margins(floods).to_numpy().round(2).clip(max=2 * FLOOD_LEVEL)
        points = margins[margins.max(axis=1) > _ORDINARY]
        columns = points[np.lexsort(points.T)].T.tolist()
        real = {"names": list(map(str, floods)), "level": FLOOD_LEVEL, "columns": columns}
        real["floor"] = _ORDINARY
    alt = "A scatter of two gauges, and a box whose wall has moved inwards over some of the days"
    _show("alarm-box", {"floods": real}, stills.alarm_box(), alt)


def alarm_pair() -> None:
    """Show the alarm box twice, with each gauge of the smallest river reading too high."""
    alt = "Two scatters of a brook and its stream, each with a box whose wall has moved inwards"
    _show("alarm-pair", {}, stills.alarm_box(), alt)


def losses(contests: Mapping[str, tuple[Sequence[int], int]]) -> None:
    """Show Lemma D in the valley. Each contest has a name, and holds a team and its rival."""
    shares = pd.DataFrame((model := example_model()).shares, model.labels)
    shown: list[dict[str, Any]] = [
        {"name": name, "team": [*shares.loc[list(team)].max()], "rival": [*shares.loc[rival]]}
        for name, (team, rival) in contests.items()
    ]
    role = "team" if any(len(team) > 1 for team, _ in contests.values()) else "candidate"
    alt = f"Bars of the shares of a rival and an inflated {role}, with the loss shaded"
    _show("losses", {"contests": shown, "role": role}, stills.losses(shown, role), alt)


def valley(panels: Sequence[str] = PANELS) -> None:
    """Show the valley with weights to change, beside some of the `PANELS`.

    "delta" also lets the reader hide a gauge, and "order" lets them place the nodes.
    """
    positions_of(panels, PANELS, "panels")
    model, shown = example_model(), [*panels, *["delta"] * ("order" in panels)]
    settings = {"weights": model.edge_weights.tolist(), "panels": shown}
    alt = f"The graph of the valley with its weights, and beside it the {shown[0]}"
    _show("valley", settings, stills.valley(model, shown), alt)


def estimation(model: LSEM | None = None, *, steps: bool = True) -> None:
    """Show the estimated Delta of a sample beside the exact one, and with `steps` Algorithm 1.

    A `model` other than the valley needs four nodes, and innovation weights of 1.
    """
    model = model or example_model()
    if model.d != 4 or (model.innovation_weights != 1).any():
        raise ValueError("The figure needs a model with four nodes and innovation weights of 1.")
    settings = {"weights": model.edge_weights.astype(float).tolist(), "steps": steps}
    alt = "The exact matrix Delta of the valley, beside its estimate from 1000 days"
    _show("estimation", settings, stills.estimation(model, steps), alt)


def two_gauges() -> None:
    """Show a flood at two gauges, and how delay and recession move the two votes."""
    alt = "A flood at a brook and, later, at its stream, beside the vote of the floor and the lead"
    _show("two-gauges", stills.TWO_GAUGES, stills.two_gauges(), alt)


def _show(name: str, settings: dict[str, Any], still: Figure, alt: str) -> None:
    tag, forms = f"lsem-{name}", forms_of(still)
    plt.close(still)
    builder = re.sub(r"-(\w)", lambda match: match[1].upper(), name)
    style = json.dumps(Path(__file__).with_name("live.css").read_text("utf-8"))
    script = "".join(_modules(name).values()) + f'defineFigure("{tag}", {style}, {builder});'
    # The last attribute keeps JupyterLab's own shortcuts off the arrow keys.
    markup = (
        f'<{tag} data-settings="{html.escape(json.dumps(settings))}" data-lm-suppress-shortcuts>'
        f'<img src="{as_address(forms["image/svg+xml"])}" alt="{alt}" style="max-width:100%">'
        f'<small class="notebook-only"><br>{_NOTE}</small></{tag}><script>(() => {{\n{script}}})()'
        "</script>"
    )
    publish({"text/html": markup, "text/plain": alt} | forms)


def _modules(name: str) -> dict[str, str]:
    """Gather a module behind those that it imports. A page opened from a file may import none."""
    source = Path(__file__).with_name(f"{name}.js").read_text("utf-8")
    needed = {k: v for other in _IMPORT.findall(source) for k, v in _modules(other).items()}
    plain = re.sub(r"/\*\*.*?\*/", "", _IMPORT.sub("", source), flags=re.DOTALL)
    return needed | {name: re.sub(r"^export |^\s+", "", plain, flags=re.MULTILINE)}
