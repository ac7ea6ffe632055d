"""`pfsp inspect`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from pfsp_rs.cli import _options, _output
from pfsp_rs.cli._groups import with_flags
from pfsp_rs.cli._reading import reading_flags
from pfsp_rs.io._read import layout_of
from pfsp_rs.reading._options import Options


@with_flags(reading=reading_flags)
def command(
    file: Annotated[Path, typer.Argument(help="A table, a workbook or a benchmark file.")],
    out: Annotated[
        Path | None, typer.Option(help="Save the layout as .json, for --layout.")
    ] = None,
    as_json: _options.AsJson = False,
    *,
    reading: Options,
) -> None:
    """Show what each sheet, row and column of a file is taken for, and why."""
    layout = layout_of(file, reading)
    if out is not None:
        layout.save(out)
    if as_json:
        _output.print_json(json.loads(layout._document()))
    else:
        _output.print_table(layout._rows(), [bool(part.doubt) for part in layout.parts])
        _output.print_summary([*layout._lines(), *([("Saved", str(out))] if out else [])])
    if layout.error or (reading.strict and layout.doubts):
        raise typer.Exit(2)
