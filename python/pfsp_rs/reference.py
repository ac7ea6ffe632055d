"""A slow, plain evaluator in pure Python. Every kernel is tested against it."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import floor

import numpy as np

from pfsp_rs.energy import EnergyModel
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import OBJECTIVES

__all__ = ["completion_times", "evaluate", "makespan_and_energy"]

_Table = list[list[float]]


def evaluate(instance: Instance, sequence: Iterable[int], objective: str = "makespan") -> float:
    """The makespan, total flow time or total tardiness of a sequence of 0-based job indices."""
    _checks.choice("objective", objective, OBJECTIVES)
    jobs = list(sequence)
    ends = [row[-1] for row in completion_times(instance, jobs)]
    if objective == "makespan":
        return ends[-1]
    dates = instance.release_dates if objective == "flowtime" else instance.due_dates
    if dates is None and objective == "tardiness":
        raise InputError("objective 'tardiness' needs due dates, and the instance has none")
    since: list[float] = [0] * len(jobs) if dates is None else dates[jobs].tolist()
    given = instance.weights
    weights: list[float] = [1] * len(jobs) if given is None else given[jobs].tolist()
    return sum(w * max(0, end - date) for w, end, date in zip(weights, ends, since, strict=True))


def completion_times(instance: Instance, sequence: Iterable[int]) -> _Table:
    """When each operation ends, by position in the sequence and by machine."""
    jobs = _checks.permutation("sequence", list(sequence), instance.num_jobs).tolist()
    times = instance.times[jobs].tolist()
    dates = instance.release_dates
    releases = [0] * len(jobs) if dates is None else dates[jobs].tolist()
    if instance.flow == "no-idle":
        return _no_idle(times, releases)
    place = {"buffered": _buffered, "blocking": _blocking, "no-wait": _no_wait}[instance.flow]
    free: list[float] = [0] * instance.num_machines
    table = []
    for position, job in enumerate(jobs):
        if instance.setups is not None:
            setups = _setups(instance, jobs[position - 1] if position else None, job)
            free = [time + setup for time, setup in zip(free, setups, strict=True)]
        ends, free = place(times[position], releases[position], free)
        table.append(ends)
    return table


def makespan_and_energy(
    instance: Instance,
    sequence: Iterable[int],
    speeds: Sequence[Sequence[float]],
    model: EnergyModel,
) -> tuple[float, float]:
    """The makespan and the kJ, with a speed for each job (row) and machine (column)."""
    base, idle = (
        model._per_machine(name, instance).tolist() for name in ("base_power", "idle_power")
    )
    times: _Table = instance.times.tolist()
    working = 0.0
    for job_times, job_speeds in zip(times, speeds, strict=True):
        for k, speed in enumerate(job_speeds):
            time = job_times[k] * (1 + model.gamma * (speed - 1)) / speed**model.beta
            working += base[k] * speed**model.power_exponent * time
            job_times[k] = floor(time * (1 + 1e-14)) if model.truncate_times else time
    makespan = evaluate(instance._with_times(np.array(times)), sequence)
    idling = sum(power * (makespan - sum(row[k] for row in times)) for k, power in enumerate(idle))
    return makespan, (working + idling) * model._seconds_in_unit(instance)


def _setups(instance: Instance, previous: int | None, job: int) -> list[float]:
    assert instance.setups is not None
    family = range(instance.num_jobs) if instance.families is None else instance.families
    if previous is not None:
        return list(instance.setups[:, family[previous], family[job]].tolist())
    if instance.initial_setups is not None:
        return list(instance.initial_setups[:, family[job]].tolist())
    return [0] * instance.num_machines


# Each of these places one job on machines that are ready at the given times. It returns when the
# job's operations end, and when it leaves each machine.


def _buffered(times: list[float], release: float, ready: list[float]) -> _Table:
    ends, end = [], release
    for time, machine_ready in zip(times, ready, strict=True):
        end = max(end, machine_ready) + time
        ends.append(end)
    return [ends, ends]


def _blocking(times: list[float], release: float, ready: list[float]) -> _Table:
    ends = _buffered(times, release, ready)[0]
    return [ends, list(map(max, ends, [*ready[1:], 0]))]


def _no_wait(times: list[float], release: float, ready: list[float]) -> _Table:
    offsets = [0, *accumulate(times)]
    start = max(release, *(ready[k] - offsets[k] for k in range(len(times))))
    ends = [start + offset for offset in offsets[1:]]
    return [ends, ends]


def _no_idle(times: _Table, releases: list[float]) -> _Table:
    """Each machine starts just late enough to work through all jobs without a break."""
    columns, arrivals = [], releases
    for machine_times in zip(*times, strict=True):
        offsets = [0, *accumulate(machine_times)]
        start = max(arrival - offsets[i] for i, arrival in enumerate(arrivals))
        arrivals = [start + offset for offset in offsets[1:]]
        columns.append(arrivals)
    return [list(row) for row in zip(*columns, strict=True)]
