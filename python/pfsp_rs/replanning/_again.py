"""What is left to plan at a moment of an earlier plan, and what a new plan changes."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from pfsp_rs._schedule import timetable_of
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _rules, _text
from pfsp_rs.model._changes import Changes
from pfsp_rs.model._types import Ints, Numbers
from pfsp_rs.replanning._changeovers import Changeovers
from pfsp_rs.replanning._line import closed_times, on_the_line_of
from pfsp_rs.result import Result

_STAND_INS = {"weights": 1, "release_dates": 0, "held_until": 0, "included_setups": 0}
"""For a job that only one of the two instances has a value for."""


class Again:
    """The new instance keeps the earlier plan's time 0, so that no time in it changes its number.

    Its first jobs are those under way, which are pinned. All others are held until now.
    """

    def __init__(
        self, today: Instance, earlier: object, now: object, pinned: Iterable[str | int] | None
    ) -> None:
        if earlier is None or now is None:
            raise InputError("after and now need each other: the earlier plan, and when it is left")
        if not isinstance(earlier, Result):
            raise InputError(
                f"after must be a result of solve, not {type(earlier).__name__}."
                " Open a saved one with load_result"
            )
        self.earlier, self._plan = earlier, earlier._timetable
        self._today = today = on_the_line_of(earlier.instance, today)
        if today.flow == "no-idle":
            raise InputError("flow 'no-idle' and planning again do not combine")
        self._now = _rules.when("now", now, today._wall_clock)
        if self._now < (since := earlier._changes.now if earlier._changes else 0):
            raise InputError(
                f"now is before {self._plan.moment(since)}, when the earlier plan begins"
            )
        self._index = {name: job for job, name in enumerate(today.job_names)}
        self._dropped, self._started = self._progress()
        before = earlier._changes.finished if earlier._changes else []
        self._finished = [*before, *self._plan.jobs[: self._dropped]]
        self._under_way = self._plan.jobs[self._dropped : self._started]
        taken = {*self._finished, *self._under_way}
        self._open = [name for name in today.job_names if name not in taken]
        if not self._open and not self._under_way:
            raise InputError(f"all jobs are finished by {self._plan.moment(self._now)}")
        first = (today.job_names[job] for job in today._pins(pinned))
        self.instance = self._merged([name for name in first if name not in taken])
        self._check_the_past()

    def order(self, initial: object) -> list[str]:
        """The jobs to start from: the given ones of today's instance, or the earlier plan's."""
        names, still_open = self._today.job_names, set(self._open)
        given = None if initial is None else self._today._jobs("initial", initial)
        order = self._plan.jobs if given is None else [names[job] for job in given]
        return [name for name in order if name in still_open]

    def changes(self, sequence: Ints) -> Changes:
        plan, new = self._plan, timetable_of(self.instance, sequence.tolist(), "")
        was = dict(zip(plan.jobs, plan.end[:, -1].tolist(), strict=True))
        ends = zip(new.jobs, new.end[:, -1].tolist(), strict=True)
        moved = {name: end - was[name] for name, end in ends if name in was}
        return Changes(
            now=self._now,
            finished=self._finished,
            started=self._under_way,
            new=[name for name in new.jobs if name not in was],
            removed=[name for name in plan.jobs[self._started :] if name not in self._index],
            moved={name: shift for name, shift in moved.items() if abs(shift) > new.tolerance},
        )

    def _progress(self) -> tuple[int, int]:
        """How many of the plan's first jobs are finished, and how many have at least started."""
        plan, now = self._plan, self._now
        finished = (plan.end[:, -1] <= now) & (plan.start[:, 0] < now)
        changing_over = ((plan.setup_start < now) & (plan.setup_times > 0)).any(axis=1)
        wanted = np.array([name in self._index for name in plan.jobs])
        worked_on = plan.visited.any(axis=1) & (plan.first_start < now)
        begun = np.flatnonzero(finished | worked_on | (changing_over & wanted))
        return int(np.append(finished, False).argmin()), int(begun.max(initial=-1)) + 1

    def _merged(self, pinned: list[str]) -> Instance:
        today, plan, done = self._today, self._plan, slice(self._dropped)
        jobs = [self._index[name] for name in self._open]
        changeovers = Changeovers(self.earlier.instance, plan, today, self._now, jobs)
        setups = changeovers.arguments(self._dropped, self._started)
        closed, forgotten = closed_times(self.earlier.instance, today, self._now)
        free = np.vstack([plan.busy_until, np.where(plan.visited[done], plan.leave[done], 0)])
        held = self._column("held_until")
        held = np.zeros(len(self._under_way) + len(jobs)) if held is None else held
        held[len(self._under_way) :] = np.maximum(held[len(self._under_way) :], self._now)
        return today._with(
            job_names=[*self._under_way, *self._open],
            **{name: self._column(name) for name in ("times", "release_dates", "included_setups")},
            **{name: self._column(name, revised=True) for name in ("due_dates", "weights")},
            **setups,
            held_until=held,
            busy_until=free.max(axis=0),
            **closed,
            pinned=[*self._under_way, *pinned],
            doubts=[*today.doubts, *changeovers.doubts, *forgotten, *self._doubts()],
        )

    def _column(self, name: str, revised: bool = False) -> Any:
        """Jobs under way keep their earlier values, unless today's are to be `revised` ones."""
        earlier, today = getattr(self.earlier.instance, name), getattr(self._today, name)
        if today is None and (earlier is None or revised):
            return None
        shape = (today if earlier is None else earlier).shape[1:]
        # A job that had no due date, and is no longer listed, is due at the earlier plan's end.
        stand_in = _STAND_INS.get(name, self._plan.makespan)
        were = dict(zip(self._plan.jobs, self._plan.sequence.tolist(), strict=True))

        def value(job: str, of_today: bool) -> Numbers:
            values, index = (today, self._index) if of_today else (earlier, were)
            return np.full(shape, stand_in) if values is None else np.asarray(values[index[job]])

        under_way = [value(job, revised and job in self._index) for job in self._under_way]
        return np.array([*under_way, *(value(job, True) for job in self._open)], dtype=np.float64)

    def _doubts(self) -> list[str]:
        work = dict(zip(self._plan.jobs, self._plan.work, strict=True))
        listed = (name for name in self._under_way if name in self._index)
        changed = [n for n in listed if not np.allclose(work[n], self._today.times[self._index[n]])]
        why = f"{_text.listed(changed)} had started, so the times of the earlier plan are kept"
        return [why] * bool(changed)

    def _check_the_past(self) -> None:
        """What has started must start as it did, unless it is cut off, and nothing else before."""
        plan, count = self._plan, len(self._under_way)
        new = timetable_of(self.instance, range(self.instance.num_jobs), "")
        was, now = plan.start[self._dropped : self._started], new.start[:count]
        differs = (abs(now - was) > 1000 * new.tolerance) & (np.minimum(was, now) < self._now)
        running = plan.end[self._dropped : self._started] > self._now
        for job, machine in np.argwhere(differs & (new.work[:count] > 0)).tolist():
            name, whole = new.machines[machine], self.instance.uninterrupted or ()
            if name in whole and running[job, machine] and now[job, machine] >= self._now:
                why = f"job {new.jobs[job]} is cut off on machine {name}, and starts there again"
                self.instance = self.instance._with(doubts=[*self.instance.doubts, why])
                continue
            raise InputError(
                f"job {new.jobs[job]} starts on machine {new.machines[machine]} at"
                f" {plan.moment(was[job, machine])} in the earlier plan, but at"
                f" {plan.moment(now[job, machine])} by today's calendar and flow."
                " Change the calendar only from now on"
            )
