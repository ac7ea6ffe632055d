"""Arguments that several subcommands share."""

import sys
from pathlib import Path
from typing import Annotated

import typer

Source = Annotated[
    str, typer.Argument(metavar="INSTANCE", help="A file, or a Taillard name (ta001 to ta120).")
]
Objective = Annotated[str, typer.Option(help="makespan, flowtime or tardiness.")]
TimeLimit = Annotated[float | None, typer.Option(help="Seconds to search for.")]
Iterations = Annotated[int | None, typer.Option(help="A budget that makes a run repeatable.")]
Seed = Annotated[int, typer.Option(help="Seeds every random choice.")]
Threads = Annotated[int | None, typer.Option(help="The default is all cores.")]
Initial = Annotated[str | None, typer.Option(help="An order to start from.")]
ShowProgress = Annotated[
    bool | None,
    typer.Option("--progress/--no-progress", help="The default is a bar in a terminal."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "--out",
        help="A file to write: .xlsx, .csv, .json, or a Gantt chart as .html, .png, .svg or .pdf."
        " Repeat it for more.",
    ),
]
CriticalPath = Annotated[
    bool, typer.Option("--critical-path", help="Mark the operations that decide the makespan.")
]


def shows_progress(flag: bool | None) -> bool:
    return sys.stderr.isatty() if flag is None else flag
