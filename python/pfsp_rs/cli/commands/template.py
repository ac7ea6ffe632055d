"""`pfsp template`."""

from pathlib import Path
from typing import Annotated

import typer

from pfsp_rs.cli import _output
from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks
from pfsp_rs.writing._atomic import check_writable, write_atomically


def command(
    file: Annotated[Path, typer.Argument(help="The workbook to write.")] = Path("orders.xlsx"),
    machines: Annotated[
        str, typer.Option(help="Their names, in the order of the line.")
    ] = "Cut,Weld,Paint",
    per_piece: Annotated[
        bool, typer.Option("--per-piece", help="With quantities, setups and times for a piece.")
    ] = False,
    out: Annotated[Path | None, typer.Option(help="The same as FILE.")] = None,
) -> None:
    """Write a workbook to fill in with your own jobs."""
    from pfsp_rs.writing._template import template_bytes

    names = [name.strip() for name in machines.split(",")]
    if not all(names):
        raise InputError(f'--machines takes names, as in "Mix,Oven,Pack", not {machines!r}')
    _checks.names("machine", names, len(names))
    path = check_writable(out or file)
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"cannot write {path}: a template's name ends with .xlsx")
    if path.exists():
        raise InputError(
            f"cannot write {path}: it exists, and may hold your work. Choose another name"
        )
    write_atomically(path, template_bytes(names, per_piece))
    _output.print_summary([("Saved", f"{path}. Its sheet Help says how to fill it in")])
