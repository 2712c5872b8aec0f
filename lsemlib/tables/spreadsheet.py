"""CSV text that is safe to open in a spreadsheet."""

from typing import Any

import pandas as pd


def to_csv_text(frame: pd.DataFrame) -> str:
    """Write a frame without its index. Text that would run as a formula gets a leading quote."""
    safe = frame.astype(object).map(_as_text).rename(columns=_as_text)
    return safe.to_csv(index=False, lineterminator="\n")


def _as_text(cell: Any) -> Any:
    formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if formula else cell
