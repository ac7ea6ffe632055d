"""The arguments of `Instance` as plain data, and the checks on them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs import _core
from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks, _clock, _resources, _rules, _under_way
from pfsp_rs.model._resources import Resources
from pfsp_rs.model._rules import Arguments as Arguments
from pfsp_rs.model._types import FLOWS, Numbers


def checked(given: Arguments) -> Arguments:
    """Every argument in the form that an instance keeps it in."""
    table, get = _times_table(given["times"]), given.get
    jobs = _checks.names("job", get("job_names"), table.shape[0])
    machines = _checks.names("machine", get("machine_names"), table.shape[1])
    name, unit, start = get("name"), get("time_unit"), get("start")
    zone = None if get("timezone") is None else _clock.zone_named(get("timezone"))
    if get("skip_zeros") not in (None, True, False):
        raise InputError(f"skip_zeros must be true or false, not {get('skip_zeros')!r}")
    found: Arguments = {
        "times": _checks.numbers(
            table, lambda j, k: f"the time of job {jobs[j]} on machine {machines[k]}"
        ),
        "job_names": jobs,
        "machine_names": machines,
        "name": None if name is None else str(name),
        "due_dates": _per_job("due_dates", "due date", get("due_dates"), jobs, signed=True),
        "weights": _per_job("weights", "weight", get("weights"), jobs),
        "release_dates": _per_job("release_dates", "release date", get("release_dates"), jobs),
        "setups": _per_machine("setups", get("setups"), len(machines), dimensions=2),
        "flow": _checks.choice("flow", get("flow", "buffered"), FLOWS),
        "families": _per_job("families", "family", get("families"), jobs),
        "time_unit": None if unit is None else str(unit),
        "start": None if start is None else _clock.moment(start, zone=zone),
        "timezone": zone,
        "_held_until": _per_job("_held_until", "hold", get("_held_until"), jobs),
        "skip_zeros": bool(get("skip_zeros")),
        "notes": _texts(get("notes", ())),
        "doubts": _texts(get("doubts", ())),
    }
    found |= _resources.checked(get("parallel"), get("lines"), found)
    found["initial_setups"] = _initial_setups(get("initial_setups"), found)
    found["_under_way"] = _under_way.checked(get("_under_way"), found)
    found["included_setups"] = _included(get("included_setups"), found)
    if start is not None:
        _clock.seconds_in(found["time_unit"])
    elif zone is not None:
        raise InputError("a time zone needs the plan's start: give --start (start=)")
    _check_setups(found, len(jobs))
    found |= _rules.checked(get, found)
    weight = 0.0 if found["weights"] is None else float(found["weights"].sum(dtype=np.float64))
    if max(horizon(found), 1) * max(weight, len(jobs)) >= _checks.LARGEST_VALUE:
        raise InputError(
            "the times are too large: a schedule's total could overflow 62 bits."
            " Give them in a larger unit"
        )
    return found


def horizon(found: Arguments) -> float:
    """A time by which any order has ended if nothing closes, counted from the earliest date."""

    def largest(name: str) -> float:
        return 0.0 if found[name] is None else float(found[name].max())

    setup = max(largest("setups"), largest("initial_setups"))
    overdue = 0.0 if found["due_dates"] is None else max(0.0, -float(found["due_dates"].min()))
    waiting = max(map(largest, ("release_dates", "busy_until", "_held_until")))
    times = found["times"]
    if found["parallel"] is not None:
        resources = Resources(found)
        times = resources.by_stage(np.maximum, resources.times)
        # Where jobs overtake, each of them can wait for a changeover in every stage.
        setup *= times.shape[1]
        waiting = max([waiting, *(operation[-1] for operation in found["_under_way"] or ())])
    work = float(times.sum(dtype=np.float64))
    return work + setup * len(found["times"]) + waiting + overdue


def _check_setups(found: Arguments, jobs: int) -> None:
    setups, families, initial = found["setups"], found["families"], found["initial_setups"]
    if setups is None:
        if families is not None or initial is not None:
            raise InputError("families and initial_setups need setups as well")
        return
    if found["flow"] == "no-idle":
        raise InputError("flow 'no-idle' and setups do not combine: a setup stops the machine")
    rows, columns = setups.shape[1:]
    if rows != columns or (families is None and rows != jobs):
        raise InputError(
            f"setups is {rows} x {columns}; expected {jobs} x {jobs},"
            " or a square matrix and each job's row in families"
        )
    if families is not None and not np.isin(families, np.arange(rows)).all():
        raise InputError(f"families must be rows of setups, from 0 to {rows - 1}")
    if initial is not None and initial.shape[1] != columns:
        raise InputError(f"initial_setups needs {columns} values, one a column of setups")


def _initial_setups(values: ArrayLike | None, found: Arguments) -> Numbers | None:
    resources, stages = Resources(found), len(found["machine_names"])
    table = None if values is None else _checks.array("initial_setups", values)
    if table is None or found["parallel"] is None or table.shape[:-1] != (len(resources.names),):
        return _per_machine("initial_setups", table, stages, 1)
    return _checks.frozen(
        resources.gathered(_per_machine("initial_setups", table, len(resources.names), 1))
    )


def _included(values: ArrayLike | None, found: Arguments) -> Numbers | None:
    if values is None:
        return None
    table = _checks.array("included_setups", values)
    jobs, machines = found["job_names"], found["machine_names"]
    if table.shape != found["times"].shape:
        raise InputError("included_setups must have the shape of times")

    def place(job: int, machine: int) -> str:
        return f"the included setup of job {jobs[job]} on machine {machines[machine]}"

    setups = _checks.numbers(table, place)
    for job, machine in np.argwhere(setups > found["times"])[:1].tolist():
        raise InputError(f"{place(job, machine)} is longer than the time that includes it")
    return setups


def _texts(given: Any) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(map(str, given))


def _times_table(times: ArrayLike) -> Any:
    table = _checks.array("times", times)
    if table.size == 0:
        raise InputError("times is empty: an instance needs at least one job and one machine")
    if table.ndim != 2:
        raise InputError("times must be a table: a row for each job, a column for each machine")
    if len(table) > _core.MAX_JOBS:
        raise InputError(f"times has {len(table):,} jobs; the limit is {_core.MAX_JOBS:,}")
    return table


def _per_job(
    name: str, noun: str, values: ArrayLike | None, jobs: tuple[str, ...], signed: bool = False
) -> Numbers | None:
    if values is None:
        return None
    found = _checks.array(name, values)
    if found.shape != (len(jobs),):
        raise InputError(f"{name} must hold one number for each of the {len(jobs)} jobs")
    return _checks.numbers(found, lambda job: f"the {noun} of job {jobs[job]}", signed)


def _per_machine(
    name: str, values: ArrayLike | None, machines: int, dimensions: int
) -> Numbers | None:
    if values is None:
        return None
    found = _checks.array(name, values)
    if (
        found.size == 0
        or found.shape[:-dimensions] not in ((), (machines,))
        or found.ndim < dimensions
    ):
        kind = "matrix" if dimensions == 2 else "row"
        raise InputError(f"{name} must be one {kind}, or one for each of the {machines} machines")
    checked = _checks.numbers(found, lambda *index: f"{name}{list(index)}")
    return np.broadcast_to(checked, (machines, *checked.shape[-dimensions:]))
