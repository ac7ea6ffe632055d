"""`pfsp evaluate`."""

from typing import Annotated

import typer

from pfsp_rs import Instance, Result, best_known, evaluate
from pfsp_rs.cli import _options, _output
from pfsp_rs.cli._reading import load_instance, with_reading_flags
from pfsp_rs.cli._saving import check_outputs, saving
from pfsp_rs.cli._sequence import parse_sequence
from pfsp_rs.reading._options import Options
from pfsp_rs.result import Improvement
from pfsp_rs.writing import _summary
from pfsp_rs.writing._save import save_result


@with_reading_flags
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
    paths = check_outputs(out, instance)
    order = list(range(instance.num_jobs))
    if sequence is not None:
        order = parse_sequence(sequence, instance)
    result = _given(instance, order, objective)
    summary = [
        *_summary.of_instance(instance),
        *_summary.of_value(instance, objective, result.value),
        *([] if sequence is None else _summary.of_gain(instance, objective, result.value)),
        *_summary.of_timetable(result._timetable),
    ]
    with saving(paths, lambda path: save_result(result, path, critical_path, summary)) as written:
        if as_json:
            fields = {
                key: getattr(result, key) for key in ("objective", "value", "sequence", "jobs")
            }
            fields["best_known"] = best_known(instance, objective)
            fields |= _output.schedule_fields(result._timetable)
            _output.print_json({"instance": instance.name, **fields})
        else:
            _output.print_summary([*summary, *_output.saved_lines(written)])


def _given(instance: Instance, order: list[int], objective: str) -> Result:
    """An order as a result that no search went into, so that it can be saved like any other."""
    value = evaluate(instance, order, objective)
    return Result(
        instance=instance,
        objective=objective,
        algorithm="given",
        settings={},
        sequence=order,
        value=value,
        lower_bound=0,
        optimal=value == 0,
        runtime=0.0,
        iterations=0,
        time_limit=None,
        seed=0,
        threads=1,
        stopped="finished",
        _improvements=(Improvement(0, 0.0, value, "start"),),
    )
