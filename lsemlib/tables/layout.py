"""Finding the header and the body among the rows of a file."""

import re
import warnings

import pandas as pd

from .cells import Rows, TableWarning
from .values import is_date, is_gap, is_value

_UNNAMED = re.compile(r"|Unnamed: 0|\.\.\.1|X|index")
_OPTION = "Give the header's line number, or 0 for none, with header (--header)."


def text_frame(rows: Rows, header: int | None) -> pd.DataFrame:
    """Return the body as text, indexed by line, without empty or row-number columns."""
    if header is None:
        header = _find_header(rows)
    if header and header not in rows:
        raise ValueError(f"Line {header} is empty, a comment or past the end. {_OPTION}")
    body = {line: row for line, row in rows.items() if line > header}
    start = next((line for line, row in body.items() if _holds_data(row)), None)
    if start is None:
        raise ValueError("Found no rows of two or more numbers. Check separator (--separator).")
    if skipped := [line for line in body if line < start]:
        warnings.warn(f"Skipped line(s) {skipped} above the data.", TableWarning, stacklevel=3)
    body = {line: row for line, row in body.items() if line >= start}

    names = _trimmed(rows[header]) if header else []
    width = max(len(names), int(pd.Series([len(_trimmed(row)) for row in body.values()]).mode()[0]))
    for line, row in body.items():
        if len(row) < width or len(_trimmed(row)) > width:
            raise ValueError(
                f"Line {line} has {len(_trimmed(row))} cell(s), but the table has {width}. "
                "Correct or delete it, or check separator (--separator)."
            )
    frame = pd.DataFrame([row[:width] for row in body.values()], index=list(body), dtype=object)
    if not header:
        return frame.loc[:, (frame != "").any()]
    if len(names) == width - 1 and _counts_rows(frame[0]):  # as R's write.table leaves it
        names = ["", *names]
    frame.columns = names + [""] * (width - len(names))
    frame = frame.loc[:, (frame.columns != "") | (frame != "").any().to_numpy()]
    while _UNNAMED.fullmatch(frame.columns[0]) and _counts_rows(frame.iloc[:, 0], frame.columns[0]):
        frame = frame.iloc[:, 1:]
    return frame


def _trimmed(row: list[str]) -> list[str]:
    return row[: max(place for place, cell in enumerate(row) if cell) + 1]


def _holds_data(row: list[str]) -> bool:
    filled = [cell for cell in row if not is_gap(cell)]
    numeric = 2 * sum(map(is_value, filled)) >= len(filled)
    return len(row) > 1 and (numeric or is_date(row[0]))


def _counts_rows(column: pd.Series, name: str = "") -> bool:
    if not column.str.fullmatch(r"\d{1,7}").all():
        return False
    return (column.astype(int).diff().iloc[1:] == 1).all() if name == "X" else column.is_unique


def _find_header(rows: Rows) -> int:
    width = pd.Series([len(_trimmed(row)) for row in rows.values()] or [0]).mode().max()
    wide = [
        line
        for line, row in rows.items()
        if len(_trimmed(row)) >= max(2, width - 1) or (len(row) >= width and is_value(row[0]))
    ]
    start = next((n for n, line in enumerate(wide) if _holds_data(rows[line])), None)
    if start is None or start == len(wide) - 1:
        return 0
    first, second = rows[wide[start]], rows[wide[start + 1]]
    names_dates = is_date(second[0]) and not is_value(first[0])
    names_rows = first[0] == "" and second[0] in ("0", "1")
    if (names_dates or names_rows) and not (start and is_gap(first[0])):
        return wide[start]
    if start > 1 and wide[start - 2] == wide[start - 1] - 1:
        above, below = (_trimmed(rows[line]) for line in wide[start - 2 : start])
        if len(above) == len(below):
            raise ValueError(f"Line {wide[start - 2]} or the next could be the header. {_OPTION}")
    if start:
        return wide[start - 1]
    labels = _trimmed(first)
    whole = [[cell.isdigit() for cell in _trimmed(rows[line])] for line in wide[:6]]
    counting = labels == [str(n) for n in range(len(labels))]
    if all(whole[0]) and (counting or not any(map(all, whole[1:]))):
        raise ValueError(f"The whole numbers in line {wide[0]} could be names or data. {_OPTION}")
    return 0
