"""Prints summaries and JSON."""

import io
import json
import os
import sys
from collections.abc import Mapping

from pfsp_rs.model import _text
from pfsp_rs.writing._summary import CHECK, Lines, as_text


def print_summary(lines: Lines, label_width: int | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name in another script must not stop the output where the console cannot show it.
        sys.stdout.reconfigure(errors="backslashreplace")
    # Rich is slow to load, and takes nothing else for a terminal.
    if sys.stdout.isatty() or {"FORCE_COLOR", "TTY_COMPATIBLE"} & os.environ.keys():
        from rich import console, table, text

        if (terminal := console.Console()).is_terminal:
            grid = table.Table.grid(padding=(0, 2))
            grid.add_column(style="bold", no_wrap=True, min_width=label_width)
            grid.add_column(overflow="fold")
            for label, said in lines:
                cells = text.Text(label), text.Text(_text.printable(said))
                grid.add_row(*cells, style="bold yellow" if label == CHECK else None)
            return terminal.print(grid)
    print(as_text(lines))


def print_json(fields: Mapping[str, object]) -> None:
    print(json.dumps(fields))
