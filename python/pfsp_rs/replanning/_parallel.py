"""The past of a line with parallel machines, where each started operation is kept by itself."""

from typing import Any

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model._calendar import first_moment, open_time
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._resources import goes_by_job
from pfsp_rs.model._types import Numbers
from pfsp_rs.replanning._past import Past
from pfsp_rs.replanning._set_up import MachineSetups, SetUp
from pfsp_rs.result import Result


class ParallelPast(Past):
    def __init__(self, earlier: Result, today: Instance, now: float) -> None:
        super().__init__(earlier, today, now)
        plan = self._plan
        begun = plan.visited & ((plan.start < now - plan.tolerance) | plan.placing.under_way)
        done = (begun == plan.visited).all(axis=1) & (plan.end[:, -1] <= now)
        self._begun = begun
        self._kept = begun & ~done[:, None]
        self.finished = [plan.jobs[at] for at in np.flatnonzero(done)]
        self.started = [plan.jobs[at] for at in np.flatnonzero(self._kept.any(axis=1))]
        self._check_what_today_has_under_way()

    def _check_what_today_has_under_way(self) -> None:
        known = {operation[:3] for operation in self._earlier._under_way or ()}
        dropped = set(self._plan.changes.finished if self._plan.changes else ())
        for job, machine, start, _ in self._today._under_way or ():
            if job not in dropped and (job, machine, start) not in known:
                raise InputError(
                    f"under_way and after do not combine: job {job} on machine {machine} was not"
                    " under way in the earlier plan"
                )

    def arguments(self, open_jobs: list[str], pinned: list[str], held: Numbers) -> dict[str, Any]:
        plan, resources = self._plan, self._earlier._resources
        busy = resources.spread(self._earlier.busy_until)
        free = np.zeros(len(plan.machines)) if busy is None else busy.astype(np.float64)
        dropped = self._begun & ~self._kept
        np.maximum.at(free, plan.placing.machines[dropped], plan.end[dropped])
        return {
            "parallel": self._parallel(open_jobs),
            "_held_until": np.maximum(held, self._now),
            "busy_until": free,
            "pinned": pinned,
            # These depend on the calendar, so they come with it.
            **dict.fromkeys(("_under_way", "setups", "families", "initial_setups")),
        }

    def _parallel(self, open_jobs: list[str]) -> list[Any]:
        """Today's machines, on which the jobs that have started keep their earlier times."""
        earlier, today = self._earlier._resources, self._today._resources
        were = self._plan.sequence[self._kept.any(axis=1)]
        are = [self._index[name] for name in open_jobs]
        times = np.vstack([earlier._given_times[were], today._given_times[are]])
        stages: list[Any] = list(self._today.parallel or ())
        for stage, was in enumerate(self._earlier.parallel or ()):
            if goes_by_job(was) or was != stages[stage]:
                stages[stage] = {
                    today.names[k]: [None if np.isnan(t) else t for t in times[:, k].tolist()]
                    for k in np.flatnonzero(today.stages == stage)
                }
        return stages

    def on_the_calendar_of(self, instance: Instance) -> Instance:
        """Work that is running pauses for new closed time, or is cut off and planned anew."""
        plan, operations, cut_off = self._plan, [], dict[int, str]()
        closed = self._closed_times(instance)
        whole = instance._resources.among(instance.uninterrupted)
        ends = dict[str | int, float]()
        for at, stage in (
            cell for cell in zip(*plan.placing.in_turn(), strict=True) if self._kept[cell]
        ):
            job, machine = plan.jobs[at], int(plan.placing.machines[at, stage])
            # Rounding can put a start a hair before the end that it follows.
            start = max(plan.start[at, stage].item(), ends.get(job, 0), ends.get(machine, 0))
            was = ends[job] = ends[machine] = max(start, plan.end[at, stage].item())
            end = self._end(job, machine, start, was, closed[machine])
            if whole[machine] and end > was:
                cut_off[machine] = job
            else:
                operations.append((job, plan.machines[machine], start, end))
        states = self._states(set(instance.job_names), cut_off)
        self.set_up_for = {n: each.jobs for n, each in zip(plan.machines, states, strict=True)}
        setups = MachineSetups(self._earlier, self._today, instance.job_names, states)
        doubts = [
            f"job {job} is cut off on machine {plan.machines[machine]}, and starts that step again"
            for machine, job in cut_off.items()
        ]
        return instance._with(
            _under_way=operations,
            **setups.arguments(),
            doubts=[*instance.doubts, *setups.doubts, *doubts],
        )

    def _closed_times(self, instance: Instance) -> list[Numbers]:
        """For long enough that each machine can finish what it has begun."""
        calendars, longest = instance._calendars, float(self._plan.work.max())
        until = 2 * self._plan.makespan
        while True:
            closed = [each.closed(until) for each in calendars]
            moments = np.array([self._plan.makespan, until])
            if all(np.diff(open_time(spans, moments))[0] >= longest for spans in closed):
                return closed or [np.empty((0, 2))] * len(self._plan.machines)
            until = 2 * until + longest

    def _end(self, job: str, machine: int, start: float, end: float, closed: Numbers) -> float:
        """When a started operation ends with today's closed times."""
        plan, slack = self._plan, self._plan.makespan * 1e-12
        moments = np.array([start, max(start, min(end, self._now)), end])
        were = np.diff(open_time(plan.closed[machine], moments) if plan.closed else moments)
        opened = open_time(closed, moments)
        differs = abs(np.diff(opened) - were) > slack
        if differs[0]:
            raise InputError(
                f"job {job} starts on machine {plan.machines[machine]} at {plan.moment(start)} in"
                " the earlier plan, but today's calendar has other hours there."
                " Change the calendar only from now on"
            )
        # Work that ends with a shift but for its last digits ends with it.
        early, exact = first_moment(closed, opened[1] + were[1] - np.array([slack, 0])).tolist()
        return float(exact if exact - early < 2 * slack else early + slack) if differs[1] else end

    def _states(self, wanted: set[str], cut_off: dict[int, str]) -> list[SetUp]:
        plan, now, states = self._plan, self._now, []
        before = (plan.changes and plan.changes.set_up_for) or {}
        left = plan.open_between(np.clip(now, plan.setup_start, plan.setup_end), plan.setup_end)
        for machine, positions in enumerate(plan.work_lists()):
            stage = plan.floor.stages[machine]
            planned = positions[~plan.placing.under_way[positions, stage]]
            count = np.count_nonzero(self._begun[planned, stage])
            carried = None if count else before.get(plan.machines[machine])
            state = SetUp([plan.jobs[planned[count - 1]]] if count else carried or [None])
            if machine in cut_off:
                state = SetUp([cut_off[machine]], cut_off[machine])
            elif count < len(planned):
                cell, job = (planned[count], stage), plan.jobs[planned[count]]
                changing = (
                    plan.setup_times[cell] > 0 and plan.setup_start[cell] < now - plan.tolerance
                )
                jobs = list(dict.fromkeys([*state.jobs, job])) if changing else state.jobs
                is_known = (changing or job in jobs) and job in wanted
                state = SetUp(jobs, job if is_known else None, left[cell].item())
            states.append(state._replace(carried=carried is not None))
        return states

    def dispatch(self, instance: Instance) -> Dispatch:
        """The earlier plan from now on. What it lacks goes last, on any machine that may do it."""
        plan, resources = self._plan, instance._resources
        allowed, jobs = instance._started.still_to_do(resources), np.arange(instance.num_jobs)
        position = {name: at for at, name in enumerate(plan.jobs)}
        were = np.array([position.get(name, -1) for name in instance.job_names])
        orders, machines = [], []
        for stage in range(instance.num_machines):
            own = allowed & (resources.stages == stage)
            was = plan.placing.machines[were, stage]
            stays = (were >= 0) & plan.visited[were, stage] & own[jobs, was]
            machines.append(np.where(stays, was, np.where(own.any(axis=1), own.argmax(axis=1), -1)))
            orders.append(np.lexsort((plan.placing.turns[were, stage], ~stays)))
        return Dispatch(np.array(orders), np.array(machines))
