"""What a slide can take from the chapters, so that the two cannot drift apart."""

import html
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from nbformat import NotebookNode

from ..figures import as_address
from ..site.claims_table import gather_claims
from ..site.pairs import code_cells
from ..site.plain import figure_of, is_glue, stored_book

T = TypeVar("T")

_RENAMED = {
    "fig-idea": "figure-0",
    "fig-river": "fig-graph-danube",
    "fig-simulation-boxes": "figure-2",
    "fig-simulation-pairs": "figure-3",
    "fig-danube-sid": "figure-5",
    "fig-rhine-network": "figure-6",
    "fig-rhine-sid": "figure-7",
    "fig-simulation-boxes-long": "figure-8",
}
"""A lecturer's own deck may still use the names of an earlier release."""


class Excerpts:
    """Each method returns Markdown. Outputs stand in it as comments, until `place_outputs`."""

    def __init__(self, chapters: Path) -> None:
        self.book = stored_book(chapters)
        self._outputs: list[NotebookNode] = []
        self._prose = {
            chapter: "\n".join(c.source for c in notebook.cells if c.cell_type == "markdown")
            for chapter, notebook in self.book.notebooks.items()
        }

    def figure(self, name: str) -> str:
        """The figure with this name, live if it is so in the book."""
        name = _RENAMED.get(name, name)
        if name not in self.book.figures:
            raise LookupError(f"no chapter has a figure called {name!r}")
        cells = code_cells(self.book.notebooks[self.book.figures[name]])
        return self._show(next(cell for cell in cells if figure_of(cell).get("name") == name))

    def output(self, chapter: str, code: str) -> str:
        """The output of the one cell that contains this piece of code."""
        cells = code_cells(self.book.notebooks[chapter])
        return self._show(_only((c for c in cells if code in c.source), f"a cell with {code!r}"))

    def value(self, chapter: str, name: str) -> str:
        """A number that the chapter glues into its prose."""
        return self._plain(chapter, f"{{glue:text}}`{name}`")

    def result(self, label: str) -> str:
        """The statement of a theorem, lemma or definition."""
        pattern = rf"^(:::+)\{{prf:\w+\}}[^\n]*\n:label: {re.escape(label)}\n.*?^\1$"
        chapter, match = _only(self._search(pattern), f"the result {label!r}")
        return re.sub(r"(?m)^", "> ", self._plain(chapter, match[0]))

    def equation(self, number: str) -> str:
        """A formula that bears one of the paper's numbers."""
        pattern = rf"^\$\$\n[^$]*\\tag\{{{re.escape(number)}\}}[^$]*\$\$"
        return _only(self._search(pattern), f"the equation {number!r}")[1][0]

    def verdict(self, source: str, words: str = "") -> str:
        """The verdict on the claim from this source whose statement has these words."""
        claims = (claim for _, claim in gather_claims(self.book.notebooks))
        fitting = (claim for claim in claims if claim.source == source and words in claim.statement)
        claim = _only(fitting, f"a claim of {source!r} with the words {words!r}")
        return f"{claim.statement} **{claim.verdict.capitalize()}.** {claim.measured}"

    def place_outputs(self, page: str, *, live: bool) -> str:
        def markup(match: re.Match[str]) -> str:
            output = self._outputs[int(match[1])]
            data = output.get("data", {})
            if "image/svg+xml" in data and "text/html" in data and live:
                return f'<div class="live" data-prevent-swipe>{data["text/html"]}</div>'
            if "image/svg+xml" in data:
                return f'<img src="{as_address(data["image/svg+xml"])}" alt="{match[2]}">'
            text = html.escape(output.get("text") or data["text/plain"])
            return data.get("text/html", f"<pre>{text}</pre>")

        return re.sub(r"<!-- output (\d+) (.*?) -->", markup, page)

    def _show(self, cell: NotebookNode) -> str:
        shown = [output for output in cell.outputs if not is_glue(output)]
        about, start = cell.metadata.get("mystnb", {}), len(self._outputs)
        alt = about.get("image", {}).get("alt") or figure_of(cell).get("caption", "")
        self._outputs += shown
        numbers = range(start, len(self._outputs))
        return "".join(f"<!-- output {n} {html.escape(alt)} -->\n" for n in numbers)

    def _search(self, pattern: str) -> Iterable[tuple[str, re.Match[str]]]:
        for chapter, prose in self._prose.items():
            yield from ((chapter, m) for m in re.finditer(pattern, prose, re.DOTALL | re.MULTILINE))

    def _plain(self, chapter: str, source: str) -> str:
        text = self.book.plain_text(chapter, source)
        return re.sub(r"\[([^]]+)\]\([\w-]+\.ipynb\)", r"*\1*", text)


def _only(found: Iterable[T], wanted: str) -> T:
    if len(matches := list(found)) != 1:
        raise LookupError(f"the chapters have {wanted} {len(matches)} times, and not once")
    return matches[0]
