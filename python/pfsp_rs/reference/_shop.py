"""The decoder, which gives each job the machine or the line on which it ends first."""

from typing import NamedTuple

from pfsp_rs.instance import Instance
from pfsp_rs.reference._line import Table, ends_along, picked
from pfsp_rs.reference._machines import machines_of
from pfsp_rs.reference._ticks import Ticks


class Operation(NamedTuple):
    job: int
    line: int
    machine: int
    """Counted within the line."""
    setup: float
    start: float
    end: float


class Shop:
    """Lines with parallel machines, and the operations that they have been given so far."""

    def __init__(self, instance: Instance, hours: Ticks) -> None:
        self._instance, self._hours, self.machines = instance, hours, machines_of(instance)
        jobs = list(range(instance.num_jobs))
        self._holds, self._families = picked(instance._held_until, jobs, 0), instance._families
        self.releases = list(map(max, picked(instance.release_dates, jobs, 0), self._holds))
        self.first_free = [machine.busy_until for machine in self.machines]
        self.under_way: dict[tuple[int, int], float] = {}
        """The ends of operations that have started, by job and stage."""
        names = [machine.name for machine in self.machines]
        for job, name, _, end in instance._under_way or ():
            k = names.index(name)
            self.under_way[instance.job_names.index(job), self.machines[k].stage] = end
            self.first_free[k] = max(self.first_free[k], end)
        self.operations: list[Operation] = []
        self.last: dict[tuple[int, int], Operation] = {}
        """By line and machine."""

    def choices(self, job: int, stage: int) -> list[int]:
        """It has no machine in a stage that it passes by, or that it has reached already."""
        if any(own == job and reached >= stage for own, reached in self.under_way):
            return []
        machines = enumerate(self.machines)
        return [k for k, each in machines if each.stage == stage and each.times[job] is not None]

    def free(self, k: int, before: Operation | None) -> float:
        return self.first_free[k] if before is None else before.end

    def run(
        self, job: int, arrival: float, line: int, k: int, before: Operation | None
    ) -> Operation:
        """The job's operation if it is the next on a machine."""
        machine, family = self.machines[k], self._families[job]
        if (setups := self._instance.setups) is not None and before is not None:
            setup = setups[machine.stage, self._families[before.job], family].item()
        else:
            setup = 0 if machine.initial_setups is None else machine.initial_setups[family]
        free = max(self.free(k, before), self._holds[job])
        _, ready = self._hours.work(k, free, setup, is_operation=False)
        earliest, time = max(ready, arrival, self.releases[job]), machine.times[job] or 0
        start, end = self._hours.work(k, earliest, time, is_operation=True)
        return Operation(job, line, k, setup, start, end)

    def decode(self, jobs: list[int]) -> Table:
        """Plans some or all jobs, and returns when each is through each stage, by position."""
        done = {job: self.releases[job] for job in jobs}
        lines = {job: list(range(self._instance.lines)) for job in jobs}
        table: dict[int, list[float]] = {job: [] for job in jobs}
        for stage in range(self._instance.num_machines):
            # The sort is stable, so the position decides among jobs that arrive together.
            arrived = sorted(jobs, key=lambda job: max(done[job], self.releases[job]))
            for job in arrived if stage else jobs:
                options = [
                    self.run(job, done[job], line, k, self.last.get((line, k)))
                    for line in lines[job]
                    for k in self.choices(job, stage)
                ]
                if options:
                    best = min(options, key=self._rank)
                    self.operations.append(best)
                    self.last[best.line, best.machine] = best
                    done[job], lines[job] = best.end, [best.line]
                done[job] = self.under_way.get((job, stage), done[job])
                table[job].append(done[job])
        return [table[job] for job in jobs]

    def _rank(self, option: Operation) -> tuple[float, float, int, int]:
        free = self.free(option.machine, self.last.get((option.line, option.machine)))
        return option.end, free, option.line, option.machine


def shared_out(instance: Instance, hours: Ticks, jobs: list[int]) -> list[list[int]]:
    """The jobs of each line, where there are no parallel machines."""
    if instance.lines == 1:
        return [jobs]
    queues: list[list[int]] = [[] for _ in range(instance.lines)]
    for job in jobs:
        ends = [ends_along(instance, hours, [*queue, job])[-1][-1] for queue in queues]
        queues[ends.index(min(ends))].append(job)
    return queues
