"""The book as one PDF: Sphinx writes LaTeX from the outputs at hand, and XeLaTeX sets it."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from tqdm import tqdm

PACKAGES = "texlive-xetex texlive-fonts-recommended latexmk lmodern librsvg2-bin"
FORMULA_FONT = "latinmodern-math.otf"
TOLERATED_POINTS = 3
# Jupyter Book ends its process, and prints advice that does not apply, so it gets one of its own.
_BUILD = "from lsemlib.book.site import extension; extension.build_from_committed_outputs(*{})"


class PrintingError(RuntimeError):
    """The PDF could not be made, or is not fit to print."""


def write_pdf(root: Path, *, strict: bool = False) -> Path:
    """Make ``_build/book.pdf``. If `strict`, fail on a warning or a fault of the layout."""
    if missing := _missing_tools():
        raise PrintingError(
            f"The PDF needs {', '.join(missing)}, which could not be found. On Debian or Ubuntu, "
            f"run\n  sudo apt-get install --no-install-recommends {PACKAGES}\n"
            "Elsewhere, install the whole of TeX Live or MacTeX, and librsvg."
        )
    folder = root / "_build/latex"
    options = ["--builder", "latex", *["--warningiserror", "--keep-going"] * strict]
    command = [sys.executable, "-c", _BUILD.format(options)]
    if _follow("Writing LaTeX", command, root, r"(?:reading|writing)\D*(\d+%)", stderr=None):
        raise PrintingError("The chapters could not be turned into LaTeX. Mend the faults above.")
    mark = root / "chapters/_static/mark.svg"
    subprocess.run(["rsvg-convert", "--format=pdf", "-o", folder / "mark.pdf", mark], check=True)
    latexmk = ["latexmk", "-norc", "-g", "-xelatex", "-interaction=batchmode", "-halt-on-error"]
    failed = _follow("Typesetting", [*latexmk, "book.tex"], folder, r"Run (number \d) of .*latex")
    log = (folder / "book.log").read_text("utf-8", errors="replace")
    if failed:
        error = "\n".join(log[log.find("\n!") :].splitlines()[1:9])
        raise PrintingError(f"XeLaTeX stopped:\n{error}\nSee {folder / 'book.log'}.")
    pdf = Path(shutil.copy(folder / "book.pdf", folder.parent))
    if faults := layout_faults(log):
        report = "\n".join([f"{pdf} has faults. Lines are those of {folder}/book.tex.", *faults])
        if strict:
            raise PrintingError(report)
        print(report, file=sys.stderr)
    return pdf


def layout_faults(log: str) -> list[str]:
    """List what runs off the page, is missing from the font, or refers to nothing."""
    overfull = re.finditer(r"^Overfull \\[hv]box \(([\d.]+)pt.*", log, re.MULTILINE)
    lost = re.findall(r"^(?:Missing character|LaTeX Warning: .*undefined).*", log, re.MULTILINE)
    return [box[0] for box in overfull if float(box[1]) > TOLERATED_POINTS] + lost


def _follow(
    stage: str, command: list[str], folder: Path, news: str, stderr: int | None = subprocess.STDOUT
) -> int:
    """Run a command, show the time and the latest `news` in its output, and return its status."""
    with (
        subprocess.Popen(
            command, cwd=folder, stdout=subprocess.PIPE, stderr=stderr, errors="replace"
        ) as process,
        tqdm(desc=stage, bar_format="{desc}: {elapsed}{postfix}") as bar,
    ):
        for line in process.stdout or ():
            if found := re.search(news, line):
                bar.set_postfix_str(found[1].replace("number", "pass"))
    return process.returncode


def _missing_tools() -> list[str]:
    if programs := [
        name for name in ("xelatex", "latexmk", "rsvg-convert") if not shutil.which(name)
    ]:
        return programs
    found = subprocess.run(["kpsewhich", FORMULA_FONT], capture_output=True).stdout
    return [] if found else [f"the font {FORMULA_FONT}"]
