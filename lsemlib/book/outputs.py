"""Cell outputs that work alike in the static book and in Jupyter, with no network."""

import base64
import html
import io
import os
import textwrap
import warnings
from collections.abc import Callable, Iterable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..plots import STYLE
from ..rivers.rhine import RHINE_EXTRACT, rhine_files
from ..tables.output_files import to_csv_text
from .contests.shared import in_a_build
from .figures import as_address, forms_of, in_the_dark, svg_of
from .tables import html_of

_GLUE_PREFIX = "application/papermill.record/"

_SHOW_FRAME = (
    "const frames = this.closest('.player').querySelectorAll('.frame');"
    "frames.forEach((frame, n) => frame.style.display = n == this.value ? 'block' : 'none');"
    "this.nextElementSibling.textContent = frames[this.value].dataset.label;"
)
# Jupyter strips scripts from outputs that were computed elsewhere.
_SLIDER_NOTE = "In a notebook, the slider works once you have run the cells up to this one."
_OTHER_RHINE = (
    "The outputs of this page come from {}, the Rhine's records at 68 stations. The text describes "
    "a later release, which lacks station 12 and revises some values. Where a sentence about the "
    "Rhine, or about a mean over several rivers, disagrees with an output, go by the output."
)


def setup() -> None:
    """Give figures and tables the book's look."""
    # Starting the inline backend later would overwrite the style.
    plt.close(plt.figure())
    plt.rcParams.update(STYLE)
    _choose_the_forms_of_outputs()
    np.set_printoptions(legacy="1.25")
    pd.set_option("display.precision", 3)
    if in_a_build():
        os.environ["TQDM_DISABLE"] = "1"


def _choose_the_forms_of_outputs() -> None:
    from IPython.core.getipython import get_ipython

    if shell := get_ipython():
        formats: Any = shell.display_formatter
        formats.formatters["image/png"].pop(Figure, None)
        formats.mimebundle_formatter.for_type(Figure, forms_of)
        formats.formatters["text/html"].for_type(pd.DataFrame, html_of)


def note_on_rhine() -> None:
    """Tell the reader if the Rhine's records at hand are not those that the text describes."""
    if (name := rhine_files()[0].name) != RHINE_EXTRACT.name:
        text = _OTHER_RHINE.format(name)
        show_html(f'<div class="admonition warning"><p>{text}</p></div>', text, other_data=True)
        print_warnings()  # other values may draw other warnings, which are no fault of the book


def print_warnings() -> None:
    """Show every warning as ordinary output, wrapped to the width of the page."""
    warnings.simplefilter("always", UserWarning)
    warnings.showwarning = _print_warning


def _print_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    lines = f"Warning: {message}".splitlines()
    indent = "  " if len(lines) > 1 else ""
    wrapper = textwrap.TextWrapper(70, subsequent_indent=indent, break_on_hyphens=False)
    print(*map(wrapper.fill, lines), sep="\n")


def glue(**texts: object) -> None:
    """Store computed values for the prose to quote through the ``glue:text`` role."""
    for name, text in texts.items():
        scrapbook = {"name": name, "mime_prefix": _GLUE_PREFIX}
        # myst-nb reads the text as a Python literal, which would turn 0.300 into 0.3.
        publish({f"{_GLUE_PREFIX}text/plain": repr(str(text))}, {"scrapbook": scrapbook})


def download(table: pd.DataFrame, name: str) -> None:
    """Show a link that saves a table as CSV. A named index is saved too."""
    flat = table.reset_index() if any(table.index.names) else table
    content = base64.b64encode(to_csv_text(flat).encode()).decode()
    text = html.escape(f"Download {name} ({len(flat):,} rows)")
    show_html(
        f'<a download="{html.escape(name)}" href="data:text/csv;base64,{content}">{text}</a>', text
    )


def player(
    draw: Callable[[Any], Figure], values: Iterable[Any], *, label: str = "{}", alt: str
) -> None:
    """Show a slider through the figures ``draw(value)``, each named by ``label.format(value)``."""
    values = list(values)
    names = [html.escape(label.format(value)) for value in values]
    frames = ""
    for number, (value, name) in enumerate(zip(values, names, strict=True)):
        light = svg_of(figure := draw(value))
        plt.close(figure)
        about = f'alt="{html.escape(alt)} ({name})" style="max-width:100%"'
        display = "none" if number else "block"
        frames += (
            f'<div class="frame" data-label="{name}" style="display:{display}">'
            f'<img class="only-light" src="{as_address(light)}" {about}>'
            f'<img class="only-dark" src="{as_address(in_the_dark(light))}" {about} hidden></div>'
        )
    show_html(
        f'<div class="player">{frames}<label style="display:flex;gap:1em;margin-top:.5em">'
        f'<input type="range" min="0" max="{len(values) - 1}" value="0" autocomplete="off" '
        f'style="width:50%" oninput="{_SHOW_FRAME}"><span>{names[0]}</span></label>'
        f'<small class="notebook-only">{_SLIDER_NOTE}</small></div>',
        alt,
    )


def show_html(markup: str, text: str, **metadata: Any) -> None:
    """Display HTML, with a plain text for where it cannot be shown."""
    publish({"text/html": markup, "text/plain": text}, metadata)


def publish(bundle: dict[str, str], metadata: dict[str, Any] | None = None) -> None:
    """Display one output in several forms."""
    from IPython.display import display

    display(bundle, raw=True, metadata=metadata or {})


def png_of(figure: Figure) -> str:
    """Close a figure, and return it in base 64. Released in 0.2.0."""
    figure.savefig(image := io.BytesIO(), format="png", dpi=110)
    plt.close(figure)
    return base64.b64encode(image.getvalue()).decode()
