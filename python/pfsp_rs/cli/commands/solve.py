"""`pfsp solve`."""

import sys
from typing import Annotated

import typer

from pfsp_rs import best_known, solve
from pfsp_rs._registry import built_in
from pfsp_rs.cli import _options, _output
from pfsp_rs.cli._reading import load_instance, with_reading_flags
from pfsp_rs.cli._saving import check_outputs, saving
from pfsp_rs.cli._sequence import parse_sequence
from pfsp_rs.reading._options import Options
from pfsp_rs.writing import _summary
from pfsp_rs.writing._save import save_result

_JSON_KEYS = (
    *("objective", "algorithm", "value", "lower_bound", "gap", "optimal", "sequence", "jobs"),
    *("runtime", "iterations", "time_limit", "seed", "threads", "stopped"),
)


@with_reading_flags
def command(
    source: _options.Source,
    objective: _options.Objective = "makespan",
    algorithm: Annotated[str, typer.Option(help=f"One of: {', '.join(built_in())}.")] = "auto",
    time_limit: _options.TimeLimit = None,
    iterations: _options.Iterations = None,
    seed: _options.Seed = 0,
    threads: _options.Threads = None,
    initial: _options.Initial = None,
    out: _options.Outputs = None,
    critical_path: _options.CriticalPath = False,
    progress: _options.ShowProgress = None,
    as_json: _options.AsJson = False,
    *,
    reading: Options,
) -> None:
    """Find the best order for the jobs. Ctrl-C stops early, with the best so far."""
    instance = load_instance(source, reading, objective)
    paths = check_outputs(out, instance)
    start = None if initial is None else parse_sequence(initial, instance)
    # Someone watching sees what was understood at once, and need not wait to spot a misreading.
    early = _summary.of_instance(instance) if sys.stdout.isatty() and not as_json else []
    width = max(len("Lower bound"), len(_summary.objective_label(instance, objective)))
    if early:
        _output.print_summary(early, width)
    result = solve(
        instance,
        objective,
        algorithm,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads,
        initial=start,
        progress=_options.shows_progress(progress),
    )
    summary = _summary.of_result(result, default_limit=time_limit is None)
    with saving(paths, lambda path: save_result(result, path, critical_path, summary)) as written:
        if as_json:
            fields = {key: getattr(result, key) for key in _JSON_KEYS}
            fields["best_known"] = best_known(instance, objective)
            fields |= _output.schedule_fields(result._timetable)
            _output.print_json({"instance": instance.name, **fields})
        else:
            _output.print_summary([*summary[len(early) :], *_output.saved_lines(written)], width)
