"""`pfsp reproduce`."""

from pathlib import Path
from typing import Annotated

import typer

from pfsp_rs.cli import _options, _study


def command(
    out: Annotated[
        Path | None,
        typer.Option(help="The folder. The default is reproduction, or reproduction-quick."),
    ] = None,
    quick: Annotated[
        bool, typer.Option("--quick", help="Every table and figure from a small sample.")
    ] = False,
    workers: _study.Workers = None,
    scheduler: _study.Scheduler = None,
    progress: _options.ShowProgress = None,
    as_json: _options.AsJson = False,
) -> None:
    """Rerun the Hybrid TROA study, and report its tables and figures beside the published ones.

    The whole takes about seven hours, shared among the cores. The same command resumes it.
    """
    with _study.running(scheduler, workers) as executor:
        from pfsp_rs.report import reproduce

        page = reproduce(
            out or ("reproduction-quick" if quick else "reproduction"),
            quick=quick,
            executor=executor,
            workers=workers,
            progress=_options.shows_progress(progress),
        )
    _study.print_page(page, as_json)
