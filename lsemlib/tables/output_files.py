"""Writing safely: whole or not at all, never over an input, and with no live formula."""

from collections.abc import Collection, Iterable
from pathlib import Path
from uuid import uuid4

import pandas as pd


def check_destination(path: Path, suffixes: Collection[str], inputs: Iterable[Path]) -> None:
    """Refuse an output path before any time is spent on what would go there."""
    if any(path.exists() and source.exists() and path.samefile(source) for source in inputs):
        raise ValueError(f"{path} is an input file. Choose another name for the output.")
    if path.suffix.lower() not in suffixes:
        raise ValueError(f"Cannot tell the format of {path}. End it in {' or '.join(suffixes)}.")
    if path.is_dir() or not path.parent.is_dir():
        raise ValueError(f"Cannot write {path}. Name a file in a folder that exists.")


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the destination, then move the finished file into place."""
    # On Windows, a file from a temporary folder would stay readable by its owner alone.
    partial = path.with_name(f".{uuid4().hex}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def to_csv_text(frame: pd.DataFrame) -> str:
    """Write a frame without its index. Text that would run as a formula gets a leading quote."""
    safe = frame.astype(object).map(_as_text).rename(columns=_as_text)
    return safe.to_csv(index=False, lineterminator="\n")


def _as_text(cell: object) -> object:
    formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if formula else cell
