"""`pfsp solve`."""

import sys
from typing import Annotated

import typer

from pfsp_rs._registry import built_in
from pfsp_rs.cli import _options, _output
from pfsp_rs.cli._answering import check_outputs, deliver, result_fields
from pfsp_rs.cli._groups import with_flags
from pfsp_rs.cli._reading import load_instance, reading_flags
from pfsp_rs.reading._options import Options
from pfsp_rs.result import Result
from pfsp_rs.solve import solve
from pfsp_rs.writing import _summary

_JSON_KEYS = (
    *("objective", "algorithm", "value", "lower_bound", "gap", "optimal", "sequence", "jobs"),
    *("runtime", "iterations", "time_limit", "seed", "threads", "stopped"),
)


@with_flags(budget=_options.Budget, reading=reading_flags)
def command(
    source: _options.Source,
    objective: _options.Objective = "makespan",
    algorithm: Annotated[str, typer.Option(help=f"One of: {', '.join(built_in())}.")] = "auto",
    *,
    budget: _options.Budget,
    out: _options.Outputs = None,
    critical_path: _options.CriticalPath = False,
    as_json: _options.AsJson = False,
    reading: Options,
) -> None:
    """Find the best order for the jobs. Ctrl-C stops early, with the best so far."""
    instance = load_instance(source, reading, objective)
    paths = check_outputs(out, instance, Result)
    search = budget.arguments(instance)
    # Someone watching sees what was understood at once, and need not wait to spot a misreading.
    early = instance._lines() if sys.stdout.isatty() and not as_json else []
    label = _summary.objective_label(objective, instance.weights is not None)
    width = max(len("Lower bound"), len(label))
    if early:
        _output.print_summary(early, width)
    result = solve(instance, objective, algorithm, **search)
    fields = result_fields(result, _JSON_KEYS) if as_json else None
    summary = result._lines(default_limit=budget.time_limit is None)
    deliver(result, paths, fields, summary, critical_path, len(early), width)
