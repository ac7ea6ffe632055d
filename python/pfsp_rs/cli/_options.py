"""Arguments that several subcommands share."""

import sys
from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from pfsp_rs.cli._completion import one_of, taillard_or_file
from pfsp_rs.cli._sequence import parse_jobs
from pfsp_rs.instance import Instance
from pfsp_rs.model._types import OBJECTIVES


def choice(names: Collection[str]) -> Any:
    return typer.Option(help=f"One of: {', '.join(names)}.", autocompletion=one_of(names))


Source = Annotated[
    str,
    typer.Argument(
        metavar="INSTANCE",
        help="A file, or a Taillard name (ta001 to ta120).",
        autocompletion=taillard_or_file,
    ),
]
Objective = Annotated[str, choice(OBJECTIVES)]
Iterations = Annotated[int | None, typer.Option(help="A budget that makes a run repeatable.")]
Seed = Annotated[int, typer.Option(help="Seeds every random choice.")]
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
Pinned = Annotated[str | None, typer.Option(help="The jobs that go first, in this order.")]


def shows_progress(flag: bool | None) -> bool:
    return sys.stderr.isatty() if flag is None else flag


class Budget(NamedTuple):
    """The flags of a search, which `solve` and `energy.solve` take alike."""

    time_limit: Annotated[float | None, typer.Option(help="Seconds to search for.")] = None
    iterations: Iterations = None
    seed: Seed = 0
    threads: Annotated[int | None, typer.Option(help="The default is all cores.")] = None
    initial: Annotated[
        str | None, typer.Option(help="An order of some or all jobs to start from.")
    ] = None
    progress: ShowProgress = None

    def arguments(self, instance: Instance) -> dict[str, Any]:
        initial = None if self.initial is None else parse_jobs(self.initial, instance, "--initial")
        return self._asdict() | {"initial": initial, "progress": shows_progress(self.progress)}
