"""The rules of each line, objective and speed, as plainly as they can be written."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import floor

import numpy as np

from pfsp_rs.energy import EnergyModel
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import Numbers, Objective
from pfsp_rs.reference._ticks import Ticks
from pfsp_rs.search._scaled import check_objective

_Table = list[list[float]]


def evaluate(
    instance: Instance, sequence: Iterable[int], objective: Objective = "makespan"
) -> float:
    """The value of a sequence of 0-based job indices, by any objective of `solve`."""
    check_objective(instance, objective)
    jobs = list(sequence)
    ends = [row[-1] for row in completion_times(instance, jobs)]
    if objective == "makespan":
        return max(ends)
    if objective == "changeovers":
        return sum(map(sum, _setups(instance, jobs)))
    dates = instance.release_dates if objective == "flowtime" else instance.due_dates
    spans = [end - date for end, date in zip(ends, _of(dates, jobs, 0), strict=True)]
    if objective == "max-lateness":
        return max(spans)
    if objective == "late-jobs":
        spans = [span > (0 if isinstance(span, int) else 1e-12 * max(ends)) for span in spans]
    weights = _of(instance.weights, jobs, 1)
    return sum(weight * max(0, span) for weight, span in zip(weights, spans, strict=True))


def completion_times(instance: Instance, sequence: Iterable[int]) -> _Table:
    """When each operation ends, by position in the sequence and by machine.

    Where a job skips a machine, that is its last end before. A calendar is gone through tick by
    tick, so its numbers must have a common unit that is not too small.
    """
    jobs = _checks.permutation("sequence", list(sequence), instance.num_jobs).tolist()
    hours, machines = Ticks(instance), range(instance.num_machines)
    times, holds = instance.times[jobs].tolist(), _of(instance.held_until, jobs, 0)
    releases = list(map(max, _of(instance.release_dates, jobs, 0), holds))
    free, setups = _of(instance.busy_until, list(machines), 0), _setups(instance, jobs)
    if instance.flow in ("no-wait", "no-idle"):
        # Such a line pauses as a whole, and waits for nothing while it is open.
        free, holds, releases = ([*map(hours.opened, each)] for each in (free, holds, releases))
        table = (
            _no_idle(times, releases)
            if instance.flow == "no-idle"
            else _no_wait(times, releases, holds, setups, free)
        )
        return [list(map(hours.when_opened, row)) for row in table]
    table = []
    for own, done, hold, changeovers in zip(times, releases, holds, setups, strict=True):
        table.append(ends := list[float]())
        for k in machines:
            if own[k] or not instance.skip_zeros:
                _, ready = hours.work(k, max(free[k], hold), changeovers[k], is_operation=False)
                start, done = hours.work(k, max(done, ready), own[k], is_operation=True)
                free[k] = done
                if instance.flow == "blocking" and k > 0:
                    free[k - 1] = start
            ends.append(done)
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


def _of(values: Numbers | None, indices: list[int], default: int) -> list[float]:
    return [default] * len(indices) if values is None else list(values[indices].tolist())


def _setups(instance: Instance, jobs: list[int]) -> _Table:
    """The changeover before each operation, from the last job that visited its machine."""
    table: _Table = [[0] * instance.num_machines for _ in jobs]
    family = range(instance.num_jobs) if instance.families is None else instance.families
    for k in range(instance.num_machines) if instance.setups is not None else ():
        row = None if instance.initial_setups is None else instance.initial_setups[k]
        for position, job in enumerate(jobs):
            if instance.setups is not None and (instance.times[job, k] or not instance.skip_zeros):
                table[position][k] = 0 if row is None else row[family[job]].item()
                row = instance.setups[k, family[job]]
    return table


def _no_wait(
    times: _Table, releases: list[float], holds: list[float], setups: _Table, free: list[float]
) -> _Table:
    """Each job starts just late enough to find every machine ready."""
    table = []
    for own, release, hold, changeovers in zip(times, releases, holds, setups, strict=True):
        offsets = [0, *accumulate(own)]
        ready = (max(time, hold) + setup for time, setup in zip(free, changeovers, strict=True))
        start = max(release, *(time - offsets[k] for k, time in enumerate(ready)))
        table.append(free := [start + offset for offset in offsets[1:]])
    return table


def _no_idle(times: _Table, releases: list[float]) -> _Table:
    """Each machine starts just late enough to work through all jobs without a break."""
    columns, arrivals = [], releases
    for machine_times in zip(*times, strict=True):
        offsets = [0, *accumulate(machine_times)]
        start = max(arrival - offsets[i] for i, arrival in enumerate(arrivals))
        arrivals = [start + offset for offset in offsets[1:]]
        columns.append(arrivals)
    return [list(row) for row in zip(*columns, strict=True)]
