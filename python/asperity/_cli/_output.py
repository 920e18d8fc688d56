"""What the commands print: results on standard output, all else on standard error."""

import json
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any


def printable(text: str) -> str:
    """`text` with control characters spelled out, so a file cannot steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def _write(text: str, stream: Any) -> None:
    encoding = stream.encoding or "utf-8"
    print(printable(text).encode(encoding, "backslashreplace").decode(encoding), file=stream)


def say(text: str) -> None:
    """A remark on standard error."""
    _write(text, sys.stderr)


def show(text: str) -> None:
    """A result on standard output."""
    _write(text, sys.stdout)


def show_table(rows: Sequence[Sequence[object]]) -> None:
    """Aligned columns, the first to the left. Floats get seven digits, and None is blank."""
    cells = [
        ["" if v is None else f"{v:.7g}" if isinstance(v, float) else str(v) for v in row]
        for row in rows
    ]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = [cell.rjust(width) for cell, width in zip(row, widths, strict=True)]
        show("  ".join([row[0].ljust(widths[0]), *padded[1:]]).rstrip())


def show_json(result: dict[str, Any]) -> None:
    """One JSON object. JSON has no NaN, so what is undefined is null."""
    from .._formats._metadata import for_json

    print(json.dumps(for_json(result, lambda _: None), indent=2))


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """A callback for the fraction done. On a terminal it shows a bar once the work proves long."""
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    console = Console(stderr=True)
    bar = Progress(console=console, transient=True, redirect_stdout=False)
    task = bar.add_task(escape(printable(label)), total=1.0)
    due = time.monotonic() + 0.5

    def advance(fraction: float) -> None:
        bar.update(task, completed=fraction)
        if console.is_terminal and time.monotonic() > due:
            bar.start()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
