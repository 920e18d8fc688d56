"""Tables of results, as CSV."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

from .._atomic import atomic_write

Row: TypeAlias = dict[str, Any]


def as_cell(value: object) -> str:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe precedes it."""
    text = "" if value is None else str(value)
    try:
        float(text)
    except ValueError:
        return f"'{text}" if text.lstrip().startswith(tuple("=+-@")) else text
    return text


def write_table(path: Path, rows: Sequence[Row]) -> None:
    with (
        atomic_write(path) as draft,
        draft.open("w", encoding="utf-8", errors="backslashreplace", newline="") as stream,
    ):
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(rows[0])
        writer.writerows([as_cell(row[name]) for name in rows[0]] for row in rows)


def read_table(path: Path) -> list[list[str]]:
    # A last line without its end may have lost digits.
    *lines, _ = path.read_text("utf-8").split("\n")
    return list(csv.reader(lines))
