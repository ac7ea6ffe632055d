"""What the commands that run or report on studies share."""

import logging
import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from pfsp_rs.cli._output import print_json
from pfsp_rs.errors import InputError
from pfsp_rs.model import _text

Workers = Annotated[int | None, typer.Option(help="Local processes. The default fills all cores.")]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler."),
]

_CONNECT_SECONDS = 10
_INTERRUPTED = 130


def say(text: object) -> None:
    print(_text.printable(str(text)), file=sys.stderr)


def print_page(page: Path, as_json: bool) -> None:
    if as_json:
        print_json({"report": str(page)})
    else:
        print(f"Wrote {_text.printable(str(page))}, with its tables and figures beside it.")


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Prints each warning once, as one line."""
    said = set()

    def show(message: object, *_: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            say(f"warning: {message}")

    with warnings.catch_warnings():
        warnings.showwarning = show  # type: ignore[assignment]
        yield


@contextmanager
def running(scheduler: str | None, workers: int | None) -> Iterator[Executor | None]:
    """The scheduler's executor if there is one. Ctrl-C ends the command with a hint."""
    if scheduler is not None and workers is not None:
        raise InputError("--workers counts local processes, so it does not go with --scheduler")
    try:
        with plain_warnings():
            if scheduler is None:
                yield None
            else:
                with _cluster(scheduler) as executor:
                    yield executor
    except KeyboardInterrupt:
        say("Stopped. Finished runs are stored, and the same command resumes.")
        raise typer.Exit(_INTERRUPTED) from None


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install distributed") from None
    # A lost scheduler gets a message of ours, in place of the client's tracebacks.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    with client:
        yield client.get_executor(pure=False)
