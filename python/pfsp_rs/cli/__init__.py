"""The `pfsp` command."""

from pfsp_rs.cli._app import main

__all__ = ["main"]
