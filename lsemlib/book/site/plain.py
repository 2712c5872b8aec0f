"""Chapters as notebooks for plain Jupyter, which shows MyST roles and directives as raw markup."""

import ast
import copy
import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from pybtex.backends.plaintext import Backend
from pybtex.database import parse_file

from .claims_table import claims_html
from .labels import name_of, names_a_numbered_figure, number_of
from .launch import opening_cells, repository_url
from .pairs import chapter_sources, code_cells, read_source, with_committed_outputs
from .reseed import read_repeats

_ROLE = re.compile(r"\{([a-z:]+)\}`([^`]+)`")
_OPENING = re.compile(r"(:{3,}|`{3,})\{([\w:-]+)\}\s*(.*)")
_OPTION = re.compile(r":([\w-]+):\s*(.*)")
_TARGET = re.compile(r"\([\w-]+\)=")
_BOXES = ("prf:", "exercise", "solution-start", "note", "tip", "warning", "important")


class Book:
    """The executed chapters, with what their cross-references need."""

    def __init__(self, folder: Path, notebooks: dict[str, NotebookNode]) -> None:
        self.folder, self.notebooks = folder, notebooks
        self.url = repository_url(folder.parent)
        self.references = parse_file(folder / "references.bib").entries
        self.figures = {
            figure_of(cell).get("name"): chapter
            for chapter, notebook in notebooks.items()
            for cell in code_cells(notebook)
        }

    def plain_notebook(self, chapter: str, *, for_students: bool = False) -> NotebookNode:
        """Return a chapter in plain Markdown; for students, without solutions or outputs."""
        notebook = self.notebooks[chapter]
        page = _Page(self, chapter, for_students)
        cells = opening_cells(self.url)
        for cell in copy.deepcopy(notebook.cells):
            if cell.cell_type == "markdown":
                cells += page.markdown_cells(cell.source)
            elif not page.skipping:
                cells += page.code_and_caption(cell)
        for number, cell in enumerate(cells):
            cell.id = f"cell-{number}"
        kernel = {"kernelspec": notebook.metadata.kernelspec}
        return nbformat.v4.new_notebook(cells=cells, metadata=kernel)

    def plain_text(self, chapter: str, source: str) -> str:
        """Return a passage of a chapter in plain Markdown."""
        return "".join(cell.source for cell in _Page(self, chapter, False).markdown_cells(source))

    def claims_html(self, part: str, suffix: str) -> str:
        return claims_html(self.notebooks, suffix, part, read_repeats(self.folder))

    def title(self, page: str) -> str:
        path = self.folder.parent / page[1:] if page.startswith("/") else self.folder / page
        source = path.with_suffix(".md")
        titles = re.findall(r"^# (.*)", source.read_text("utf-8"), re.M) if source.exists() else []
        return titles[0] if titles else page

    def citation(self, key: str) -> tuple[str, str]:
        entry = self.references[key]
        names = [person.rich_last_names[0].render(Backend()) for person in entry.persons["author"]]
        many = len(names) > 2 or "others" in names
        authors = f"{names[0]} et al." if many else " and ".join(names)
        return authors, entry.fields["year"]


class _Page:
    """One pass through a chapter. A solution can span several cells, so the pass has state."""

    def __init__(self, book: Book, chapter: str, for_students: bool) -> None:
        self.book, self.chapter, self.for_students = book, chapter, for_students
        self.skipping = False
        cells = code_cells(book.notebooks[chapter])
        self.glued = {
            output.metadata["scrapbook"]["name"]: _glued_text(output)
            for cell in cells
            for output in cell.outputs
            if is_glue(output)
        }
        self.figures = [figure_of(cell).get("name", "") for cell in cells if figure_of(cell)]

    def code_and_caption(self, cell: NotebookNode) -> list[NotebookNode]:
        figure, plain = figure_of(cell), nbformat.v4.new_code_cell(cell.source)
        if not self.for_students:
            plain.outputs = [output for output in cell.outputs if not is_glue(output)]
            plain.execution_count = cell.execution_count
        if {"hide-input", "remove-input", "remove-cell"} & set(cell.metadata.get("tags", [])):
            plain.metadata.jupyter = {"source_hidden": True}
        if not figure:
            return [plain]
        name = self._figure_name(figure.get("name", ""))
        return [plain, *self._prose([f"**{name}.** {figure.get('caption', '')}"])]

    def markdown_cells(self, source: str) -> list[NotebookNode]:
        cells: list[NotebookNode] = []
        lines: list[str] = []
        fences: list[tuple[str, str]] = []
        pending = source.splitlines()
        while pending:
            line = pending.pop(0)
            if opening := _OPENING.fullmatch(line.strip()):
                fence, kind, argument = opening.groups()
                fences.append((fence, "</details>" if kind == "dropdown" else ""))
                options = {}
                while pending and (option := _OPTION.fullmatch(pending[0].strip())):
                    options[option[1]] = option[2]
                    pending.pop(0)
                if kind == "index" or (kind, argument) == ("only", "latex"):
                    del pending[: pending.index(fence)]
                elif kind in ("math", "code-block", "code"):
                    body = [pending.pop(0) for _ in range(pending.index(fence))]
                    lines += [] if self.skipping else ["", _verbatim(kind, argument, body)]
                elif self.for_students and kind == "solution-start":
                    cells += [*self._prose(lines), nbformat.v4.new_code_cell("# Your answer")]
                    lines, self.skipping = [], True
                elif kind == "solution-end":
                    self.skipping = False
                elif not self.skipping:
                    lines += ["", self._heading(kind, argument, options), ""]
            elif fences and line.strip() == fences[-1][0]:
                closing = fences.pop()[1]
                lines += ["", closing * (not self.skipping), ""]
            elif not self.skipping and not _TARGET.fullmatch(line):
                lines.append(line)
        return cells + self._prose(lines)

    def _prose(self, lines: list[str]) -> list[NotebookNode]:
        text = re.sub(r"\n{3,}", "\n\n", _ROLE.sub(self._role, "\n".join(lines))).strip()
        return [nbformat.v4.new_markdown_cell(text)] if text else []

    def _figure_name(self, label: str) -> str:
        counted = f"Figure {self.figures.index(label) + 1}"
        return name_of(label) if names_a_numbered_figure(label) else counted

    def _heading(self, kind: str, argument: str, options: dict[str, str]) -> str:
        if kind in ("claims-table", "verdicts"):
            return self.book.claims_html(argument or "all", ".ipynb")
        if kind in ("admonition", "fold-start", "fold-end"):
            return f"**{argument}**" if argument else ""
        if kind == "only":
            return ""
        if kind == "dropdown":
            return f"<details><summary>{argument}</summary>"
        if not kind.startswith(_BOXES):
            raise ValueError(
                f"{self.chapter} uses the directive {{{kind}}}, which has no form for a plain "
                "notebook. Write it in Markdown, or add one in lsemlib/book/site/plain.py."
            )
        name = kind.removeprefix("prf:").removesuffix("-start").capitalize()
        if kind == "solution-start":
            argument = ""
        elif "label" in options:
            name += f" {number_of(options['label'])}"
        title = f"{name} ({argument})" if argument else name
        return f"### {title}" if kind.startswith("exercise") else f"**{title}.**"

    def _role(self, match: re.Match[str]) -> str:
        role, target = match.groups()
        text = ""
        if explicit := re.fullmatch(r"(.*?)\s*<(.+)>", target, re.S):
            text, target = explicit.groups()
        if role == "glue:text":
            return self.glued[target]
        if role == "term":
            return text or target
        if role == "doc":
            text = text or self.book.title(target)
            return f"[{text}]({target}.ipynb)" if target in self.book.notebooks else f"*{text}*"
        if role.startswith("cite"):
            works = [self.book.citation(key.strip()) for key in target.split(",")]
            if role == "cite:t":
                return ", ".join(f"{authors} ({year})" for authors, year in works)
            return "(" + "; ".join(", ".join(work) for work in works) + ")"
        if role == "prf:ref":
            return text or name_of(target)
        if target in self.figures:
            return self._figure_name(target)
        if home := self.book.figures.get(target):
            name = name_of(target) if names_a_numbered_figure(target) else "a figure"
            return f"{name} of [{self.book.title(home)}]({home}.ipynb)"
        return text or (
            f"Exercise {number_of(target)}" if target.startswith("ex-") else f"`{target}`"
        )


def stored_book(chapters: Path) -> Book:
    """Read the chapters with their committed outputs."""
    sources = chapter_sources(chapters)
    return Book(chapters, {s.stem: with_committed_outputs(read_source(s), s) for s in sources})


def figure_of(cell: NotebookNode) -> dict[str, str]:
    return cell.metadata.get("mystnb", {}).get("figure", {})


def is_glue(output: NotebookNode) -> bool:
    return "scrapbook" in output.get("metadata", {})


def _glued_text(output: NotebookNode) -> str:
    text = next(iter(output.data.values()))
    return ast.literal_eval(text) if text.startswith(("'", '"')) else text


def _verbatim(kind: str, argument: str, lines: list[str]) -> str:
    body = "\n".join(lines).strip("\n")
    return f"$$\n{argument}{body}\n$$" if kind == "math" else f"```{argument}\n{body}\n```"
