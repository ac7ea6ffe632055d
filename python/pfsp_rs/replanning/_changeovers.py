"""The changeovers of a plan that goes on from jobs which today's instance may no longer list."""

from typing import Any

import numpy as np

from pfsp_rs.instance import Instance
from pfsp_rs.model import _text
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Numbers


class Changeovers:
    """Each started job becomes a family of its own, which keeps the changeover that it had."""

    def __init__(
        self, earlier: Instance, plan: Timetable, today: Instance, now: float, open_jobs: list[int]
    ) -> None:
        self._earlier, self._plan, self._today, self._now = earlier, plan, today, now
        self._index = {name: job for job, name in enumerate(today.job_names)}
        machines = today.num_machines
        self._setups = np.zeros((machines, 1, 1), int) if today.setups is None else today.setups
        self._families = np.zeros(today.num_jobs, int) if today.setups is None else today._families
        self._wanted = self._families[open_jobs]
        self._unknown: list[str] = []

    def arguments(self, dropped: int, started: int) -> dict[str, Any]:
        """For the plan's positions from `dropped` up to `started`, and then for the open jobs."""
        plan, today, (machines, size, _) = self._plan, self._today, self._setups.shape
        if today.setups is None and plan.setups is None:
            return {}
        own = plan.setup_times[dropped:started].T
        initial = (
            np.zeros((machines, size)) if today.initial_setups is None else today.initial_setups
        )
        rows = np.zeros((machines, size + started - dropped, size))
        rows[:, :size], initial = self._setups, initial.astype(np.float64)
        begun = (plan.setup_start < self._now) & (plan.setup_times > 0)
        # Only the last job on a machine is followed by one that is still to be placed.
        for machine, visited in enumerate(plan.visited[:started].T):
            last = int(np.flatnonzero(visited).max(initial=-1))
            row = initial[machine] if last < dropped else rows[machine, size + last - dropped]
            row[:] = self._after(last, machine) if last >= 0 else self._at_first(machine, row)
            # A changeover to a job that has been cancelled may be done, or may have to be undone.
            for cancelled in (started + np.flatnonzero(begun[started:, machine])).tolist():
                row[:] = np.maximum(row, self._after(cancelled, machine))
        columns = np.broadcast_to(own[:, None], (machines, rows.shape[1], own.shape[1]))
        return {
            "setups": np.concatenate([rows, columns], axis=2),
            "initial_setups": np.hstack([initial, own]),
            "families": [*range(size, rows.shape[1]), *self._wanted],
        }

    @property
    def doubts(self) -> list[str]:
        return doubts_about(self._earlier, self._today, self._unknown)

    def _at_first(self, machine: int, stated: Numbers) -> Numbers:
        """From where the plan found the machine, which may be after the jobs of an older one."""
        finished, today = self._plan.changes.finished if self._plan.changes else [], self._today
        for name in reversed(finished):
            if name not in self._index or today._visits[self._index[name], machine]:
                was = self._earlier.initial_setups
                return self._from(name, machine, None if was is None else was[machine])
        return stated

    def _after(self, position: int, machine: int) -> Numbers:
        earlier = self._earlier
        family = earlier._families[self._plan.sequence[position]]
        was = None if earlier.setups is None else earlier.setups[machine, family]
        return self._from(self._plan.jobs[position], machine, was)

    def _from(self, name: str, machine: int, was: Numbers | None) -> Numbers:
        """The changeover to each of today's families. `was` has those to the earlier plan's."""
        earlier, setups = self._earlier, self._setups[machine]
        if name in self._index or self._today.setups is None:
            return np.asarray(setups[self._families[self._index.get(name, 0)]])
        row, known = setups.max(axis=0).astype(np.float64), np.zeros(len(setups), bool)
        # Jobs that had started then had families of their own.
        started = len(self._plan.changes.started) if self._plan.changes else 0
        for job in self._plan.sequence[started:].tolist():
            if was is not None and (other := self._index.get(earlier.job_names[job])) is not None:
                family = self._families[other]
                row[family], known[family] = was[earlier._families[job]], True
        if not known[self._wanted].all():
            self._unknown.append(name)
        return np.asarray(row)


def doubts_about(earlier: Instance, today: Instance, unknown: list[str]) -> list[str]:
    """`unknown` has the jobs after which some changeovers had to be guessed."""
    if today.setups is None and earlier.setups is not None:
        return ["the earlier plan had changeovers, and these jobs have none"]
    names = _text.listed(list(dict.fromkeys(unknown)))
    why = f"some changeovers after {names} are not known, so the longest are planned"
    return [f"{why}. Keep the last jobs on the line in the file"] * bool(names)
