"""Gathers the subcommands, and turns bad input into a short message and exit status 2."""

import importlib
import pkgutil
import sys
from typing import Annotated

import typer

from pfsp_rs import _core
from pfsp_rs.cli import commands
from pfsp_rs.errors import InputError
from pfsp_rs.model import _text

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

for _module in pkgutil.iter_modules(commands.__path__):
    app.command(_module.name)(
        importlib.import_module(f"{commands.__name__}.{_module.name}").command
    )


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"pfsp-rs {_core.VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """Sequence jobs through a line of machines."""


def main(arguments: list[str] | None = None) -> None:
    try:
        app(arguments, prog_name="pfsp")
    except InputError as error:
        print(f"error: {_text.printable(str(error))}", file=sys.stderr)
        sys.exit(2)
