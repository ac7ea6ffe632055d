"""`pfsp evaluate`."""

from typing import Annotated, cast

import numpy as np
import typer

from pfsp_rs.cli import _options
from pfsp_rs.cli._answering import check_outputs, deliver, result_fields
from pfsp_rs.cli._groups import with_flags
from pfsp_rs.cli._reading import load_instance, reading_flags
from pfsp_rs.cli._sequence import parse_sequence
from pfsp_rs.instance import Instance
from pfsp_rs.model._types import Objective
from pfsp_rs.reading._options import Options
from pfsp_rs.result import Improvement, Result
from pfsp_rs.search._scaled import Scaled
from pfsp_rs.writing import _summary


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
    result = _given(instance, order, cast(Objective, objective))
    summary = [
        *instance._lines(),
        result._value_line(),
        *result._best_known_lines(),
        *([] if sequence is None else [result._gain_line()]),
        *_summary.of_timetable(result._timetable),
    ]
    fields = result_fields(result, ("objective", "value", "sequence", "jobs")) if as_json else None
    deliver(result, paths, fields, summary, critical_path)


def _given(instance: Instance, order: list[int], objective: Objective) -> Result:
    """An order as a result that no search went into, so that it can be saved like any other."""
    scaled, sequence = Scaled(instance, objective), np.array(order)
    value = scaled.evaluate(sequence, dispatch := scaled.dispatch(sequence))
    return Result(
        instance=instance,
        objective=objective,
        algorithm="given",
        settings={},
        sequence=order,
        value=value,
        lower_bound=min(value, scaled.bound(0)),
        optimal=value == 0 and objective != "max-lateness",
        runtime=0.0,
        iterations=0,
        time_limit=None,
        seed=0,
        threads=1,
        stopped="finished",
        _improvements=(Improvement(0, 0.0, value, "start"),),
        _dispatch=dispatch,
    )
