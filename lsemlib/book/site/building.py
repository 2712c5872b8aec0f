"""A build that executes no cell, for the pages or for print."""

import os
import subprocess
import sys
from pathlib import Path

_JUPYTER_BOOK = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]


class BuildError(RuntimeError):
    """The book could not be built."""


def build_from_committed_outputs(root: Path, builder: str = "html", *, strict: bool) -> None:
    """Run Jupyter Book on `root`. If `strict`, a warning is a failure."""
    options = ["--builder", builder, *["--warningiserror", "--keep-going"] * strict]
    built = subprocess.run(
        [*_JUPYTER_BOOK, "build", root, *options],
        env=os.environ | {"LSEMLIB_BOOK": "committed"},
        # For LaTeX, Jupyter Book would end by advising a command that is not ours.
        stdout=None if builder == "html" else subprocess.DEVNULL,
    )
    if built.returncode:
        raise BuildError("The chapters could not be built. Mend the faults above.")
