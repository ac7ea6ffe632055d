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


def build_app(wanted: str | None = None) -> typer.Typer:
    """With the wanted subcommand alone if there is such a one, since each costs start-up time."""
    app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_options)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in [wanted] if wanted in names else names:
        app.command(name)(importlib.import_module(f"{commands.__name__}.{name}").command)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"pfsp-rs {_core.VERSION}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """Sequence jobs through a line of machines."""


def main(arguments: list[str] | None = None) -> None:
    given = sys.argv[1:] if arguments is None else arguments
    try:
        build_app(given[0] if given else None)(arguments, prog_name="pfsp")
    except InputError as error:
        print(f"error: {_text.printable(str(error))}", file=sys.stderr)
        sys.exit(2)
