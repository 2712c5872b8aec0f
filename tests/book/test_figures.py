import base64
import io
import re
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import numpy as np
from fontTools.ttLib import TTFont
from matplotlib.figure import Figure
from PIL import Image

from lsemlib import book, plots
from lsemlib.book import figures
from lsemlib.book.site import images


def scatter(count):
    figure = Figure(figsize=(2, 2))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 1), ylim=(0, 1))
    axes.scatter(*np.random.default_rng(0).random((2, count)), color="#d55e00")
    axes.text(0.5, 0.5, r"level $\alpha_1$")
    return figure


def test_a_figure_is_the_same_drawing_each_time_and_its_text_is_text():
    svg = figures.svg_of(scatter(10))
    assert svg == figures.svg_of(scatter(10))
    assert "level α1" in "".join(ElementTree.fromstring(svg).itertext()).replace("\xa0", " ")
    assert "<image" not in svg and "DejaVu" not in svg


def test_a_drawing_for_the_site_carries_the_letters_that_it_needs():
    fonts = Path(__file__).parents[2] / images.FONTS
    svg = images.with_its_type(figures.svg_of(scatter(10)), fonts)
    faces = [
        TTFont(io.BytesIO(base64.b64decode(f))) for f in re.findall(r"woff;base64,(.*?)\)", svg)
    ]
    assert [bool(face["post"].italicAngle) for face in faces] == [False, True]
    assert all(
        ord("α") in face.getBestCmap() and ord("β") not in face.getBestCmap() for face in faces
    )


def test_a_dense_cloud_is_a_bitmap_of_300_dpi():
    (bitmap,) = re.findall(r"base64,([^\"]+)", figures.svg_of(scatter(5000)))
    assert Image.open(io.BytesIO(base64.b64decode(bitmap))).size == (600, 600)


def test_the_dark_form_exchanges_paper_and_ink_but_keeps_a_colour():
    svg = '<svg ><path style="fill: #ffffff; stroke: #000000"/><path style="fill: #d55e00"/></svg>'
    colours = re.findall(r"#(\w+)", figures.in_the_dark(svg))
    assert colours == ["e1e1e1", "121212", "e1e1e1", "d55e00"]


def test_the_slider_of_a_player_changes_the_picture(page):
    def draw(top):
        fig, ax = plots.figure()
        ax.set_ylim(0, top)
        return fig

    with mock.patch("lsemlib.book.outputs.publish") as publish:
        book.player(draw, [1, 2], alt="Empty axes.")
    page.set_content(publish.call_args[0][0]["text/html"])
    before = page.locator("img:visible").get_attribute("src")
    page.locator("input").press("End")
    assert page.locator("img:visible").get_attribute("src") != before
