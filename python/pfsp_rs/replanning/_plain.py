"""The past of a plain line, on which the jobs that have started are pinned."""

from typing import Any

import numpy as np

from pfsp_rs._schedule import timetable_of
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model._types import Numbers
from pfsp_rs.replanning._changeovers import Changeovers
from pfsp_rs.replanning._past import Past
from pfsp_rs.result import Result


class PlainPast(Past):
    def __init__(self, earlier: Result, today: Instance, now: float) -> None:
        super().__init__(earlier, today, now)
        self._dropped, self._started = self._progress()
        self.finished = self._plan.jobs[: self._dropped]
        self.started = self._plan.jobs[self._dropped : self._started]

    def _progress(self) -> tuple[int, int]:
        """How many of the plan's first jobs are finished, and how many have at least started."""
        plan, now = self._plan, self._now
        finished = (plan.end[:, -1] <= now) & (plan.start[:, 0] < now)
        changing_over = ((plan.setup_start < now) & (plan.setup_times > 0)).any(axis=1)
        wanted = np.array([name in self._index for name in plan.jobs])
        worked_on = plan.visited.any(axis=1) & (plan.first_start < now)
        begun = np.flatnonzero(finished | worked_on | (changing_over & wanted))
        return int(np.append(finished, False).argmin()), int(begun.max(initial=-1)) + 1

    def arguments(self, open_jobs: list[str], pinned: list[str], held: Numbers) -> dict[str, Any]:
        plan, done, started = self._plan, slice(self._dropped), set(self.started)
        jobs = [self._index[name] for name in open_jobs]
        changeovers = Changeovers(self._earlier, plan, self._today, self._now, jobs)
        setups = changeovers.arguments(self._dropped, self._started)
        self.doubts += changeovers.doubts
        free = np.vstack([plan.busy_until, np.where(plan.visited[done], plan.leave[done], 0)])
        is_open = np.arange(len(held)) >= len(started)
        return setups | {
            "_held_until": np.maximum(held, is_open * self._now),
            "busy_until": free.max(axis=0),
            "pinned": [*self.started, *(name for name in pinned if name not in started)],
        }

    def on_the_calendar_of(self, instance: Instance) -> Instance:
        """What has started must start as it did, unless it is cut off, and nothing else before."""
        plan, count = self._plan, len(self.started)
        new = timetable_of(instance, range(instance.num_jobs), "")
        was, now = plan.start[self._dropped : self._started], new.start[:count]
        differs = (abs(now - was) > 1000 * new.tolerance) & (np.minimum(was, now) < self._now)
        running = plan.end[self._dropped : self._started] > self._now
        for job, machine in np.argwhere(differs & (new.work[:count] > 0)).tolist():
            name, whole = new.machines[machine], instance.uninterrupted or ()
            if name in whole and running[job, machine] and now[job, machine] >= self._now:
                why = f"job {new.jobs[job]} is cut off on machine {name}, and starts there again"
                instance = instance._with(doubts=[*instance.doubts, why])
                continue
            raise InputError(
                f"job {new.jobs[job]} starts on machine {new.machines[machine]} at"
                f" {plan.moment(was[job, machine])} in the earlier plan, but at"
                f" {plan.moment(now[job, machine])} by today's calendar and flow."
                " Change the calendar only from now on"
            )
        return instance
