"""The chapters as a folder of plain notebooks, for a class or for a reader to change."""

import importlib.util
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import yaml
from nbformat import NotebookNode

from .plain import stored_book

_LINKED_FILE = re.compile(r"[\w-]+\.ipynb")


def make_new_folder(folder: Path) -> None:
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise FileExistsError(
            f"{folder} is not an empty folder and may hold someone's work. Name a new one."
        )
    folder.mkdir(parents=True, exist_ok=True)


def write_student_notebooks(chapters: Path, folder: Path) -> list[Path]:
    """Write every chapter under its number into a new folder, without solutions and outputs."""
    notebooks = _numbered_notebooks(chapters, for_students=True)
    make_new_folder(folder)
    for file, notebook in notebooks.items():
        nbformat.write(notebook, folder / file)
    return [folder / file for file in notebooks]


def write_notebooks(chapters: Path, folder: Path) -> str:
    """Add to a folder the chapters that it lacks, with outputs and solutions, and report on it."""
    if folder.is_file() or folder.resolve() == chapters.resolve():
        raise FileExistsError(f"{folder} is a file, or the book's own source. Name another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    written, differing = 0, []
    for file, notebook in _numbered_notebooks(chapters, for_students=False).items():
        path, content = folder / file, nbformat.writes(notebook).encode()
        try:
            with path.open("xb") as new:
                new.write(content)
            written += 1
        except FileExistsError:
            if not (path.is_file() and path.read_bytes() == content):
                differing.append(file)
    report = f"Wrote {written} notebooks to {folder}."
    if differing:
        report += (
            f"\nKept as they are, although they differ from the book's: {', '.join(differing)}."
            "\nTo get the book's version of one, move yours away and run this again."
        )
    return report


def open_in_jupyterlab(folder: Path) -> None:
    """Serve the folder until the reader stops it, and begin with the paper."""
    if not importlib.util.find_spec("jupyterlab"):
        raise ValueError('--open needs JupyterLab. In a clone, run: pip install ".[lab]"')
    first = [path.name for path in folder.glob("??-the-paper.ipynb")]
    with subprocess.Popen([sys.executable, "-m", "jupyterlab", *first], cwd=folder) as server:
        while server.poll() is None:
            try:
                server.wait()
            except KeyboardInterrupt:
                continue  # Ctrl-C reaches the server too, which asks before it stops


def _numbered_notebooks(chapters: Path, *, for_students: bool) -> dict[str, NotebookNode]:
    """Name each notebook by its chapter's number. Earlier pages have 00, and later ones 99."""
    book = stored_book(chapters)
    parts = yaml.safe_load((chapters.parent / "_toc.yml").read_text("utf-8"))["parts"]
    numbered = [own["file"] for part in parts if part.get("numbered") for own in part["chapters"]]
    numbers = {Path(file).name: number for number, file in enumerate(numbered, 1)}
    numbers |= {Path(own["file"]).name: 99 for own in parts[-1]["chapters"]}
    files = {f"{n}.ipynb": f"{numbers.get(n, 0):02}-{n}.ipynb" for n in book.notebooks}
    notebooks = {}
    for name, file in zip(book.notebooks, files.values(), strict=True):
        notebooks[file] = book.plain_notebook(name, for_students=for_students)
        for cell in notebooks[file].cells:
            cell.source = _LINKED_FILE.sub(lambda link: files.get(link[0], link[0]), cell.source)
    return dict(sorted(notebooks.items()))
