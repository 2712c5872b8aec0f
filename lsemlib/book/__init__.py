"""What the chapters call to present their results."""

from .. import _moved
from . import live
from .contests.shared import in_a_build, once
from .evidence.claims import claim, exact_claim
from .evidence.estimates import Estimate
from .evidence.limits import limit_claim, tail_size
from .examples.valley import EXAMPLE_POSITIONS, brook_model, draw_example, example_model
from .outputs import download, glue, note_on_rhine, player, print_warnings, setup

__all__ = [
    "EXAMPLE_POSITIONS",
    "Estimate",
    "brook_model",
    "claim",
    "download",
    "draw_example",
    "exact_claim",
    "example_model",
    "glue",
    "in_a_build",
    "limit_claim",
    "live",
    "note_on_rhine",
    "once",
    "player",
    "print_warnings",
    "setup",
    "tail_size",
]

__getattr__ = _moved.attributes_of(__name__)
