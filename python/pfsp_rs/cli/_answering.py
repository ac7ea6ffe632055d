"""Saves and prints a command's answer, without losing it to a file that fails."""

import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from pfsp_rs._schedule import Answer
from pfsp_rs.cli._output import print_json, print_summary
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.result import Result
from pfsp_rs.taillard import best_known
from pfsp_rs.writing._summary import Lines


def check_outputs(paths: list[Path] | None, instance: Instance, kind: type[Answer]) -> list[Path]:
    return [kind._check_output(path, instance) for path in dict.fromkeys(paths or [])]


def deliver(
    answer: Answer,
    paths: Sequence[Path],
    fields: Mapping[str, object] | None,
    summary: Lines | None = None,
    critical_path: bool = False,
    already_shown: int = 0,
    label_width: int | None = None,
) -> None:
    """Prints the fields as JSON, or else the summary. A failure to save is raised after that."""
    written, failures = [], []
    # JSON holds everything, so it goes before a writer that may take the process with it.
    for path in sorted(paths, key=lambda path: path.suffix.lower() != ".json"):
        try:
            answer._write(path, critical_path, summary)
            written.append(path)
        except InputError as error:
            failures.append(str(error))
        except KeyboardInterrupt:
            failures.append(f"{path} was not written: interrupted")
        except Exception as error:
            failures.append(f"cannot write {path}: {type(error).__name__}: {error}")
    if failures:
        with suppress(Exception):
            answer._write(rescue := Path(tempfile.mkdtemp(prefix="pfsp-")) / "result.json")
            failures.append(f"The result is kept in {rescue}")
    if fields is not None:
        print_json({"instance": answer.instance.name, "check": answer.instance.doubts, **fields})
    else:
        names = [str(path) for path in paths if path in written]
        saved = [("Saved", ", ".join(names))] if names else []
        print_summary([*(summary or answer._lines())[already_shown:], *saved], label_width)
    if failures:
        raise InputError(". ".join(failures))


def result_fields(result: Result, keys: Sequence[str]) -> dict[str, object]:
    """Those attributes, and what the summary says about the schedule."""
    timetable, late = result._timetable, None
    if (tardiness := timetable.tardiness) is not None:
        late = [job for job, delay in zip(timetable.jobs, tardiness, strict=True) if delay]
    fields = {key: getattr(result, key) for key in keys}
    if timetable.has_choices:
        lists = ([timetable.jobs[at] for at in own] for own in timetable.work_lists())
        fields["work_lists"] = dict(zip(timetable.machines, lists, strict=True))
    return fields | {
        "best_known": best_known(result.instance, result.objective),
        "makespan": timetable.makespan,
        "late_jobs": late,
        "changeover_time": timetable.setup_times.sum().item(),
        "changes": result._stored()["changes"],
        "utilisation": dict(zip(timetable.stages, timetable.utilisation.tolist(), strict=True)),
        "bottleneck": timetable.stages[timetable.bottleneck],
        "time_unit": timetable.time_unit,
        "notes": result.instance.notes,
    }
