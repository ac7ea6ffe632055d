"""`pfsp evaluate`."""

from typing import Annotated, cast

import typer

from pfsp_rs.cli import _options
from pfsp_rs.cli._answering import check_outputs, deliver, result_fields
from pfsp_rs.cli._groups import with_flags
from pfsp_rs.cli._reading import load_instance, reading_flags
from pfsp_rs.cli._sequence import parse_sequence
from pfsp_rs.model._types import Objective
from pfsp_rs.reading._options import Options
from pfsp_rs.result import Result


@with_flags(reading=reading_flags)
def command(
    source: _options.Source,
    sequence: Annotated[
        str | None,
        typer.Option(help="Job names, or numbers from 1. The default is the file's order."),
    ] = None,
    objective: _options.Objective = "makespan",
    out: _options.Outputs = None,
    critical_path: _options.CriticalPath = False,
    as_json: _options.AsJson = False,
    *,
    reading: Options,
) -> None:
    """Work out the value and the timetable of an order of your own."""
    instance = load_instance(source, reading, objective)
    paths = check_outputs(out, instance, Result)
    order = list(range(instance.num_jobs))
    if sequence is not None:
        order = parse_sequence(sequence, instance)
    result = Result._given(instance, order, cast(Objective, objective))
    fields = result_fields(result, ("objective", "value", "sequence", "jobs")) if as_json else None
    deliver(result, paths, fields, critical_path=critical_path)
