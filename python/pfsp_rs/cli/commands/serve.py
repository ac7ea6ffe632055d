"""`pfsp serve`."""

from importlib.util import find_spec
from typing import Annotated

import typer

from pfsp_rs.errors import InputError

_LIBRARIES = ("orjson", "platformdirs", "starlette", "uvicorn", "websockets")


def command(
    port: Annotated[int, typer.Option(min=0, max=65_535, help="0 finds a free one.")] = 0,
    browser: Annotated[
        bool, typer.Option(help="Open the page, besides printing its address.")
    ] = True,
) -> None:
    """Open a page that leads from a workbook to a plan. It runs on this computer alone."""
    if missing := [name for name in _LIBRARIES if find_spec(name) is None]:
        raise InputError(
            f"the page needs {', '.join(missing)}. Install the extra serve: in a clone, with"
            ' pip install ".[serve]"'
        )
    from pfsp_rs.app._server import serve

    serve(port, browser)
