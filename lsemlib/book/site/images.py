"""The figures of a page, in the book's type: for the screen, light and dark, and for print."""

import base64
import html
import io
import os
import re
import string
import subprocess
from functools import cache
from pathlib import Path

from docutils import nodes
from fontTools.subset import Options, Subsetter
from fontTools.ttLib import TTFont
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.transforms.post_transforms.images import ImageConverter

from ..figures import in_the_dark

FONTS = "chapters/_static/fonts"
_FACES = {
    "Regular": ("font-family", ""),
    "It": ("font-style", "font-style: italic"),
    "Semibold": ("font-weight", "font-weight: 600"),
}
# Cutting a font down is slow. With these always kept, most figures share one cut.
_USUAL_LETTERS = string.printable + "−\N{NO-BREAK SPACE}αεΔüé°³×±√"
_ENLARGED = 1.12  # the text was laid out in DejaVu, whose letters are this much larger


class ScreenImages(SphinxPostTransform):
    default_priority, formats = 200, ("html",)

    def run(self, **_: object) -> None:
        for image in list(self.document.findall(nodes.image)):
            source = Path(self.app.srcdir, image["uri"])
            if source.suffix == ".svg" and source.is_file():
                light = with_its_type(source.read_text("utf-8"), Path(self.app.srcdir, FONTS))
                forms = {"light": light, "dark": in_the_dark(light)}
                image.replace_self([self._saved(image, *form) for form in forms.items()])

    def _saved(self, image: nodes.image, mode: str, svg: str) -> nodes.image:
        file = Path(self.app.outdir, "_images", f"{Path(image['uri']).stem}-{mode}.svg")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(svg, "utf-8")
        address, alt = f"../_images/{file.name}", image.get("alt", "")
        return nodes.image(
            uri=address, candidates={"?": address}, alt=alt, classes=[f"only-{mode}"]
        )


class PrintImages(ImageConverter):
    conversion_rules = [("image/svg+xml", "application/pdf")]

    def is_available(self) -> bool:
        return True

    def convert(self, _from: str, _to: str) -> bool:
        settings = Path(self.app.srcdir, FONTS, "fonts.conf")
        subprocess.run(
            ["rsvg-convert", "--format=pdf", f"--output={_to}"],
            input=_enlarged(Path(_from).read_text("utf-8")).encode(),
            env=os.environ | {"FONTCONFIG_FILE": str(settings), "PANGOCAIRO_BACKEND": "fc"},
            check=True,
        )
        return True


def with_its_type(svg: str, fonts: Path) -> str:
    """Put the letters of a drawing into it, since an image cannot use the fonts of its page."""
    letters = frozenset(_USUAL_LETTERS + html.unescape(svg))
    rules = "".join(
        f"@font-face {{font-family: 'Source Sans 3'; "
        f"src: url({_subset(fonts / f'SourceSans3-{face}.otf', letters)}); {style}}}"
        for face, (sign, style) in _FACES.items()
        if re.search(sign, svg)
    )
    return _enlarged(svg).replace("</style>", f"{rules}</style>", 1)


def _enlarged(svg: str) -> str:
    return re.sub(r"(?<=font-size: )[\d.]+", lambda size: f"{float(size[0]) * _ENLARGED:.2f}", svg)


@cache
def _subset(file: Path, letters: frozenset[str]) -> str:
    font, subsetter = TTFont(file), Subsetter(Options(layout_features=["kern"], hinting=False))
    subsetter.populate(text="".join(letters))
    subsetter.subset(font)
    font.flavor, font.recalcTimestamp = "woff", False
    font.save(packed := io.BytesIO())
    return f"data:font/woff;base64,{base64.b64encode(packed.getvalue()).decode()}"
