"""The figures of the book. Importing this package imports matplotlib."""

from .basic import draw_boxes, draw_dag, draw_matrix
from .style import METHOD_COLOURS, METHOD_MARKERS, PALETTE, STYLE, figure

__all__ = [
    "METHOD_COLOURS",
    "METHOD_MARKERS",
    "PALETTE",
    "STYLE",
    "draw_boxes",
    "draw_dag",
    "draw_matrix",
    "figure",
]
