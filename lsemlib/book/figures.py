"""A figure as a drawing that is sharp at any size, with its text in the type of the page."""

import base64
import io
import os
import re

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import PathCollection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D

_TYPE = "'Source Sans 3', system-ui, sans-serif"
_DENSE = 1500
_DARK_PAPER, _LIGHT_INK = 18, 225
_AT_NIGHT = {"#332288": "#a99cff", "#882255": "#e58ab8", "#0072b2": "#3fa3e0", "#8ebfdf": "#35607f"}
_INVERTED = 'style="filter: invert(0.88) hue-rotate(180deg)"'
_FORMULA = re.compile(r"<text>\s*((?:<tspan [^>]*>[^<]*</tspan>\s*)+)</text>")
_GLYPH = re.compile(r'<tspan x="([-\d.e]+)" y="([-\d.e]+)" ([^>]*)>([^<]*)</tspan>')


def forms_of(figure: Figure) -> dict[str, str]:
    """Return the drawing, and except in a build a small bitmap, for viewers that show no other."""
    forms = {"image/svg+xml": svg_of(figure)}
    if os.environ.get("LSEMLIB_BUILDING") != "pages":
        forms["image/png"] = png_of(figure)
    return forms


def svg_of(figure: Figure) -> str:
    """Draw a figure. Clouds of many points become bitmaps of 300 dpi inside it."""
    for line in figure.findobj(Line2D):
        line.set_rasterized(line.get_marker() != "None" and np.size(line.get_xdata()) > _DENSE)
    for cloud in figure.findobj(PathCollection):
        cloud.set_rasterized(np.size(cloud.get_offsets()) > 2 * _DENSE)
    for mesh in figure.findobj(QuadMesh):
        mesh.set(rasterized=False, edgecolor="face")
    for number, image in enumerate(figure.findobj(AxesImage)):
        image.set(gid=f"shades-{number}", interpolation="nearest")
    text = io.StringIO()
    with plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "", "savefig.bbox": None}):
        figure.savefig(text, format="svg", dpi=300, metadata=dict.fromkeys(["Date", "Creator"]))
    svg = _FORMULA.sub(_in_one_run, text.getvalue()[text.getvalue().index("<svg") :])
    svg = re.sub(r"font-family: 'DejaVu Sans'[^;\"]*", f"font-family: {_TYPE}", svg)
    svg = re.sub(r"(\.\d{3})\d+(?=[ \n\")])", r"\1", svg)  # far finer than any screen
    return re.sub(r"\s*\n\s*", " ", svg)


def png_of(figure: Figure) -> str:
    """Return a bitmap in base 64, with few colours to keep it small."""
    from PIL import Image

    full, small = io.BytesIO(), io.BytesIO()
    figure.savefig(full, format="png", dpi=100)
    Image.open(full).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(small, "png")
    return base64.b64encode(small.getvalue()).decode()


def as_address(svg: str) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


def in_the_dark(svg: str) -> str:
    """Exchange paper and ink, and lighten the darkest colours. A colour map stays as it is."""

    def recoloured(found: re.Match[str]) -> str:
        if found[1] == found[2] == found[3]:
            level = _LIGHT_INK + (_DARK_PAPER - _LIGHT_INK) * int(found[1], 16) // 255
            return f": #{f'{level:02x}' * 3}"
        return f": {_AT_NIGHT.get(found[0][2:], found[0][2:])}"

    svg = re.sub(r": #(\w\w)(\w\w)(\w\w)\b", recoloured, svg)
    svg = re.sub(r'<image (?![^>]*id="shades)', f"<image {_INVERTED} ", svg)
    return svg.replace("<svg ", f'<svg fill="#{f"{_LIGHT_INK:02x}" * 3}" ', 1)


def _in_one_run(formula: re.Match[str]) -> str:
    """Let a label's letters follow each other, since their places were measured in another type."""
    glyphs = _GLYPH.findall(formula[1])
    places = [float(x) for x, *_ in glyphs]
    if any(later - x < 1.5 for x, later in zip(places, places[1:], strict=False)):
        return formula[0]  # something is stacked, such as an accent
    letters = (f'<tspan y="{y}" {style}>{letter}</tspan>' for _, y, style, letter in glyphs)
    return f'<text x="{places[0]}" xml:space="preserve">{"".join(letters)}</text>'
