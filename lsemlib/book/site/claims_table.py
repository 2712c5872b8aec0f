"""The table of *What reproduces*, gathered from the outputs of the executed chapters."""

import html
import re
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from nbformat import NotebookNode

from ..evidence.claims import VERDICTS, Claim
from .pairs import code_cells

_KINDS = (
    "Proposition",
    "Lemma",
    "Theorem",
    "Corollary",
    "Example",
    "Remark",
    "Section",
    "Appendix",
)


def gather_claims(notebooks: Mapping[str, NotebookNode]) -> list[tuple[str, Claim]]:
    """List every claim with its chapter: numbered results first, then the paper's sections."""
    found = [
        (chapter, Claim(**output.metadata["claim"]))
        for chapter, notebook in notebooks.items()
        for cell in code_cells(notebook)
        for output in cell.outputs
        if "claim" in output.get("metadata", {})
    ]
    return sorted(found, key=lambda entry: _place(entry[1].source))


def claims_html(
    notebooks: Mapping[str, NotebookNode],
    suffix: str,
    part: str = "all",
    repeats: Mapping[str, Mapping[str, Any]] | None = None,
) -> str:
    """Write "all" verdicts, their "tally" or "summary", or those that "moved" under other seeds.

    Any other `part` lists words of the claims to quote, with " | " between them.
    Links lead to the chapter files with the given suffix.
    """
    rows = [
        _Row(claim, f"{chapter}{suffix}#{claim.anchor}", other_verdicts(claim, repeats or {}))
        for chapter, claim in gather_claims(notebooks)
    ]
    writers = {"all": _table, "tally": _tally, "summary": _summary, "moved": _moved}
    return writers[part](rows) if part in writers else _quoted(rows, part.split(" | "))


def other_verdicts(claim: Claim, repeats: Mapping[str, Mapping[str, Any]]) -> list[str]:
    """List a claim's verdicts under other seeds, unless they were reached by another rule."""
    record = repeats.get(claim.anchor)
    return record["verdicts"] if record and record["rule"] == claim.rule else []


class _Row(NamedTuple):
    claim: Claim
    address: str
    others: list[str]

    @property
    def link(self) -> str:
        return f'<a href="{self.address}">{html.escape(self.claim.source)}</a>'

    @property
    def finding(self) -> str:
        return f"{self.claim.badge()}. {html.escape(self.claim.statement)}"

    @property
    def line(self) -> str:
        return f"{self.link}: {self.finding}"

    @property
    def repeated(self) -> str:
        counts = ", ".join(f"{v} in {count}" for v, count in Counter(self.others).most_common())
        return f"<i>Under other seeds:</i> {counts or 'not tried'}."


def _tally(rows: list[_Row]) -> str:
    counts = Counter(row.claim.verdict for row in rows)
    others = ", ".join(f"{v}: {counts[v]}" for v in VERDICTS[1:] if counts[v])
    rest = f" ({others})" if others else ""
    return f"<p><b>{counts[VERDICTS[0]]} of {len(rows)} claims reproduce</b>{rest}.</p>"


def _summary(rows: list[_Row]) -> str:
    others = [row.line for v in VERDICTS[1:] for row in rows if row.claim.verdict == v]
    return _tally(rows) + _list(others)


def _moved(rows: list[_Row]) -> str:
    tried = [row for row in rows if row.others]
    moved = [row for row in tried if set(row.others) != {row.claim.verdict}]
    tally = f"Of the {len(tried)} verdicts that were repeated, {len(moved)} moved at least once."
    return f"<p>{tally}</p>" + _list([f"{row.line}<br>{row.repeated}" for row in moved])


def _quoted(rows: list[_Row], wanted: list[str]) -> str:
    lines = []
    for words in wanted:
        found = [row for row in rows if words in f"{row.claim.source}: {row.claim.statement}"]
        if not found:
            raise ValueError(f"No claim has the words {words!r}. Quote its source or statement.")
        lines += [row.line for row in found]
    return _list(lines)


def _table(rows: list[_Row]) -> str:
    # A screen reader takes a summary for a button, so the link stands below it.
    return "".join(
        f'<details class="claim"><summary>{html.escape(row.claim.source)}: {row.finding}</summary>'
        f"{row.claim.evidence()}<br>{row.repeated} In its chapter: {row.link}.</details>"
        for row in rows
    )


def _list(items: list[str]) -> str:
    return '<ul class="claims">' + "".join(f"<li>{item}</li>" for item in items) + "</ul>"


def _place(source: str) -> tuple[int, str]:
    kind = re.split(r"s?\b ", source)[0]
    return _KINDS.index(kind) if kind in _KINDS else len(_KINDS), source
