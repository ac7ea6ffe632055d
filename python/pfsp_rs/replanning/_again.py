"""What is left to plan at a moment of an earlier plan, and what a new plan changes."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from pfsp_rs._schedule import timetable_of
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _rules, _text
from pfsp_rs.model._changes import Changes
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._types import Ints, Numbers
from pfsp_rs.replanning._line import closed_times, on_the_line_of
from pfsp_rs.replanning._parallel import ParallelPast
from pfsp_rs.replanning._plain import PlainPast
from pfsp_rs.result import Result
from pfsp_rs.search._run import Incumbent, Run

_STAND_INS = {"weights": 1, "release_dates": 0, "_held_until": 0, "included_setups": 0}
"""For a job that only one of the two instances has a value for."""


class Again:
    """The new instance keeps the earlier plan's time 0, so that no time in it changes its number.

    Its first jobs are those under way. All that has not started is held until now.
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
        self._past = past = (ParallelPast if today.parallel else PlainPast)(
            earlier, today, self._now
        )
        before = earlier._changes.finished if earlier._changes else []
        self._finished, self._under_way = [*before, *past.finished], past.started
        self._taken = taken = {*self._finished, *self._under_way}
        self._open = [name for name in today.job_names if name not in taken]
        if not self._open and not self._under_way:
            raise InputError(f"all jobs are finished by {self._plan.moment(self._now)}")
        first = (today.job_names[job] for job in today._pins(pinned))
        left = {*self._under_way, *self._open}
        self.instance = past.on_the_calendar_of(self._merged([n for n in first if n in left]))

    def order(self, initial: object) -> list[str]:
        """The jobs to start from: the given ones of today's instance, or the earlier plan's."""
        names, left = self._today.job_names, set(self.instance.job_names)
        given = None if initial is None else self._today._jobs("initial", initial)
        order = self._plan.jobs if given is None else [names[job] for job in given]
        return [name for name in order if name in left]

    def resume(self, run: Run) -> None:
        """Offers the earlier plan itself, where its order does not say it all."""
        if (whole := self._past.dispatch(self.instance)) is None:
            return
        orders = np.array([run.head.part(order) for order in whole.orders.tolist()])
        free = run.head.whole(np.arange(run.instance.num_jobs))[-run.instance.num_jobs :]
        plan = Dispatch(orders, whole.machines.take(free, axis=1))
        run.prefer(Incumbent(run.problem.sequence_of(plan), 0, plan), "start")

    def changes(self, sequence: Ints, dispatch: Dispatch | None = None) -> Changes:
        plan = self._plan
        new = timetable_of(self.instance, sequence.tolist(), "", dispatch=dispatch)
        was = dict(zip(plan.jobs, plan.end[:, -1].tolist(), strict=True))
        ends = zip(new.jobs, new.end[:, -1].tolist(), strict=True)
        moved = {name: end - was[name] for name, end in ends if name in was}
        return Changes(
            now=self._now,
            finished=self._finished,
            started=self._under_way,
            new=[name for name in new.jobs if name not in was],
            removed=[n for n in plan.jobs if n not in self._taken and n not in self._index],
            moved={name: shift for name, shift in moved.items() if abs(shift) > new.tolerance},
            set_up_for=self._past.set_up_for,
        )

    def _merged(self, pinned: list[str]) -> Instance:
        today, names = self._today, [*self._under_way, *self._open]
        held = self._column("_held_until")
        kept = self._past.arguments(
            self._open, pinned, np.zeros(len(names)) if held is None else held
        )
        closed, forgotten = closed_times(self.earlier.instance, today, self._now)
        return today._with(
            job_names=names,
            **{name: self._column(name) for name in ("times", "release_dates", "included_setups")},
            **{name: self._column(name, revised=True) for name in ("due_dates", "weights")},
            **kept,
            **closed,
            doubts=[*today.doubts, *self._past.doubts, *forgotten, *self._doubts()],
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
        earlier, times = self.earlier.instance, self._today._resources.times
        work = dict(zip(earlier.job_names, earlier._resources.times, strict=True))
        listed = (name for name in self._under_way if name in self._index)
        changed = [n for n in listed if not np.allclose(work[n], times[self._index[n]])]
        why = f"{_text.listed(changed)} had started, so the times of the earlier plan are kept"
        return [why] * bool(changed)
