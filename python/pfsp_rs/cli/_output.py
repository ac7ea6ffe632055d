"""Prints summaries and JSON."""

import io
import json
import os
import sys
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from pfsp_rs.model import _text
from pfsp_rs.writing._summary import CHECK, Lines, as_table, as_text

if TYPE_CHECKING:
    from rich.console import Console


_DOUBTED = "bold yellow"


def print_summary(lines: Lines, label_width: int | None = None) -> None:
    if (terminal := _terminal()) is None:
        return print(as_text(lines))
    from rich import table, text

    grid = table.Table.grid(padding=(0, 2))
    grid.add_column(style="bold", no_wrap=True, min_width=label_width)
    grid.add_column(overflow="fold")
    for label, said in lines:
        cells = text.Text(label), text.Text(_text.printable(said))
        grid.add_row(*cells, style=_DOUBTED if label == CHECK else None)
    terminal.print(grid)


def print_table(rows: Sequence[Sequence[str]], doubted: Sequence[bool]) -> None:
    """The first row holds the headings."""
    if not rows:
        return None
    if (terminal := _terminal()) is None:
        return print(as_table(rows), end="\n\n")
    from rich import table, text

    grid = table.Table(
        *(table.Column(name, overflow="fold") for name in rows[0]), box=None, pad_edge=False
    )
    for row, marked in zip(rows[1:], doubted, strict=True):
        cells = (text.Text(_text.printable(cell)) for cell in row)
        grid.add_row(*cells, style=_DOUBTED if marked else None)
    return terminal.print(grid, "")


def _terminal() -> "Console | None":
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name in another script must not stop the output where the console cannot show it.
        sys.stdout.reconfigure(errors="backslashreplace")
    # Rich is slow to load, and takes nothing else for a terminal.
    if sys.stdout.isatty() or {"FORCE_COLOR", "TTY_COMPATIBLE"} & os.environ.keys():
        from rich.console import Console

        if (terminal := Console()).is_terminal:
            return terminal
    return None


def print_json(fields: Mapping[str, object]) -> None:
    print(json.dumps(fields))
