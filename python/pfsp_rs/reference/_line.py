"""The rules of one line on which no job overtakes."""

from itertools import accumulate

from pfsp_rs.instance import Instance
from pfsp_rs.model._types import Numbers
from pfsp_rs.reference._ticks import Ticks

Table = list[list[float]]


def ends_along(instance: Instance, hours: Ticks, jobs: list[int]) -> Table:
    """When each operation of some or all of the jobs ends, by position and machine."""
    machines = range(instance.num_machines)
    times, holds = instance.times[jobs].tolist(), picked(instance._held_until, jobs, 0)
    releases = list(map(max, picked(instance.release_dates, jobs, 0), holds))
    free, setups = picked(instance.busy_until, list(machines), 0), setups_along(instance, jobs)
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


def picked(values: Numbers | None, indices: list[int], default: int) -> list[float]:
    return [default] * len(indices) if values is None else list(values[indices].tolist())


def setups_along(instance: Instance, jobs: list[int]) -> Table:
    """The changeover before each operation, from the last job that visited its machine."""
    table: Table = [[0] * instance.num_machines for _ in jobs]
    family = range(instance.num_jobs) if instance.families is None else instance.families
    for k in range(instance.num_machines) if instance.setups is not None else ():
        row = None if instance.initial_setups is None else instance.initial_setups[k]
        for position, job in enumerate(jobs):
            if instance.setups is not None and (instance.times[job, k] or not instance.skip_zeros):
                table[position][k] = 0 if row is None else row[family[job]].item()
                row = instance.setups[k, family[job]]
    return table


def _no_wait(
    times: Table, releases: list[float], holds: list[float], setups: Table, free: list[float]
) -> Table:
    """Each job starts just late enough to find every machine ready."""
    table = []
    for own, release, hold, changeovers in zip(times, releases, holds, setups, strict=True):
        offsets = [0, *accumulate(own)]
        ready = (max(time, hold) + setup for time, setup in zip(free, changeovers, strict=True))
        start = max(release, *(time - offsets[k] for k, time in enumerate(ready)))
        table.append(free := [start + offset for offset in offsets[1:]])
    return table


def _no_idle(times: Table, releases: list[float]) -> Table:
    """Each machine starts just late enough to work through all jobs without a break."""
    columns, arrivals = [], releases
    for machine_times in zip(*times, strict=True):
        offsets = [0, *accumulate(machine_times)]
        start = max(arrival - offsets[i] for i, arrival in enumerate(arrivals))
        arrivals = [start + offset for offset in offsets[1:]]
        columns.append(arrivals)
    return [list(row) for row in zip(*columns, strict=True)]
