"""`pfsp solve`."""

import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from pfsp_rs._registry import built_in
from pfsp_rs._what_if import check_what_if, what_if
from pfsp_rs.cli import _options, _output
from pfsp_rs.cli._answering import check_outputs, deliver, result_fields
from pfsp_rs.cli._completion import one_of
from pfsp_rs.cli._groups import with_flags
from pfsp_rs.cli._reading import load_instance, reading_flags
from pfsp_rs.cli._sequence import parse_jobs
from pfsp_rs.errors import InputError
from pfsp_rs.io import load_result
from pfsp_rs.model._types import OBJECTIVES, Objective
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._typed.calendar import time_of
from pfsp_rs.replanning._line import standing_machines
from pfsp_rs.result import Result
from pfsp_rs.solve import solve
from pfsp_rs.writing import _summary

_JSON_KEYS = (
    *("objective", "algorithm", "value", "lower_bound", "gap", "optimal", "sequence", "jobs"),
    *("runtime", "iterations", "time_limit", "seed", "threads", "stopped", "then", "pinned"),
)
_ALGORITHMS = list(dict.fromkeys(["auto", "exact", "beam", "ig", "neh", *sorted(built_in())]))
_WHAT_IF = "Show what one more machine in each stage would gain. It takes the budget once more."


def _again(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Planning again")


@with_flags(budget=_options.Budget, reading=reading_flags)
def command(
    context: typer.Context,
    source: _options.Source,
    objective: _options.Objective = "makespan",
    algorithm: Annotated[str, _options.choice(_ALGORITHMS)] = "auto",
    *,
    then: Annotated[
        str,
        typer.Option(
            help="The objective that decides among equals, or none.",
            autocompletion=one_of((*OBJECTIVES, "none")),
        ),
    ] = "auto",
    pinned: _options.Pinned = None,
    after: Annotated[
        Path | None, _again("An earlier plan, saved as .json. It needs --now.")
    ] = None,
    now: Annotated[str | None, _again('When that plan is left, as in "2027-01-05 09:00".')] = None,
    one_more: Annotated[bool, typer.Option("--what-if", help=_WHAT_IF)] = False,
    budget: _options.Budget,
    out: _options.Outputs = None,
    critical_path: _options.CriticalPath = False,
    as_json: _options.AsJson = False,
    reading: Options,
) -> None:
    """Find the best order for the jobs. Ctrl-C stops early, with the best so far."""
    earlier = None if after is None else _earlier_plan(after)
    if earlier is not None:
        reading = _on_its_clock(reading, earlier)
        stated = context.get_parameter_source("objective")
        objective = earlier.objective if stated and stated.name == "DEFAULT" else objective
    instance = load_instance(source, reading, objective)
    paths = check_outputs(out, instance, Result)
    if one_more:
        check_what_if(instance)
    search: dict[str, Any] = budget.arguments(instance) | {
        "then": None if then == "none" else then,
        "pinned": None if pinned is None else parse_jobs(pinned, instance, "--pinned"),
        "after": earlier,
        "now": None if now is None else time_of(now),
    }
    # Someone watching sees what was understood at once, and need not wait to spot a misreading.
    early = instance._lines() if sys.stdout.isatty() and not as_json and after is None else []
    label = _summary.objective_label(objective, instance.weights is not None)
    width = max(len("Planned again" if after else "Among equals"), len(label))
    if early:
        _output.print_summary(early, width)
    result = solve(instance, cast(Objective, objective), algorithm, **search)
    fields = result_fields(result, _JSON_KEYS) if as_json else None
    summary = result._lines(default_limit=budget.time_limit is None)
    if one_more:
        began, interrupted = time.perf_counter(), result.stopped == "interrupt"
        gains = {} if interrupted else what_if(result, budget.time_limit, budget.iterations)
        # The search's own line comes last, after the bottleneck.
        summary.insert(-1, result._what_if_line(gains, time.perf_counter() - began))
        fields = fields and fields | {"what_if": gains}
    deliver(result, paths, fields, summary, critical_path, len(early), width)


def _earlier_plan(file: Path) -> Result:
    if file.suffix.lower() in (".xlsx", ".csv"):
        raise InputError(f"{file}: --after takes a plan that was saved as .json")
    if not isinstance(plan := load_result(file), Result):
        raise InputError(f"{file}: an energy plan and --after do not combine")
    return plan


def _on_its_clock(reading: Options, earlier: Result) -> Options:
    """The file is read as the earlier plan's was, where nothing says otherwise."""
    line = earlier.instance
    clock = {name: value for name in ("start", "timezone") if (value := getattr(line, name))}
    skips = True if reading.skip_zeros is None and line.skip_zeros else reading.skip_zeros
    unit = reading.time_unit or line.time_unit
    stages = dict(zip(line.machine_names, standing_machines(line) or (), strict=False))
    return replace(
        reading, time_unit=unit, skip_zeros=skips, otherwise=clock | {"parallel": stages}
    )
