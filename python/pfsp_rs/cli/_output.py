"""Prints summaries and JSON."""

import io
import json
import sys
from collections.abc import Mapping

from rich.console import Console
from rich.table import Table
from rich.text import Text

from pfsp_rs.model import _text
from pfsp_rs.writing import _summary


def print_summary(lines: _summary.Lines, label_width: int | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name in another script must not stop the output where the console cannot show it.
        sys.stdout.reconfigure(errors="backslashreplace")
    console = Console()
    if not console.is_terminal:
        print(_summary.as_text(lines))
        return
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True, min_width=label_width)
    table.add_column(overflow="fold")
    for label, text in lines:
        table.add_row(Text(label), Text(_text.printable(text)))
    console.print(table)


def print_json(fields: Mapping[str, object]) -> None:
    print(json.dumps(fields))
