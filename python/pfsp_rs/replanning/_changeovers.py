"""The changeovers of a plan that goes on from jobs which today's instance may no longer list."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pfsp_rs.instance import Instance
from pfsp_rs.model import _text
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Numbers


class Changeovers:
    """Each started job becomes a family of its own, which keeps the changeover that it had."""

    def __init__(self, earlier: Instance, plan: Timetable, today: Instance) -> None:
        self._earlier, self._plan, self._today = earlier, plan, today
        self._index = {name: job for job, name in enumerate(today.job_names)}
        machines = today.num_machines
        self._setups = np.zeros((machines, 1, 1), int) if today.setups is None else today.setups
        self._families = np.zeros(today.num_jobs, int) if today.setups is None else today._families
        self._unknown: list[str] = []

    def arguments(self, dropped: int, started: int, open_jobs: Sequence[int]) -> dict[str, Any]:
        """For the plan's positions from `dropped` up to `started`, and then for today's jobs."""
        plan, today, (machines, size, _) = self._plan, self._today, self._setups.shape
        if today.setups is None and plan.setups is None:
            return {}
        own, self._wanted = plan.setup_times[dropped:started].T, self._families[list(open_jobs)]
        initial = (
            np.zeros((machines, size)) if today.initial_setups is None else today.initial_setups
        )
        rows = np.zeros((machines, size + started - dropped, size))
        rows[:, :size], initial = self._setups, initial.astype(np.float64)
        # Only the last job on a machine is followed by one that is still to be placed.
        for machine, visited in enumerate(plan.visited[:started].T):
            for position in np.flatnonzero(visited)[-1:].tolist():
                row = (
                    initial[machine]
                    if position < dropped
                    else rows[machine, size + position - dropped]
                )
                row[:] = self._from(position, machine)
        columns = np.broadcast_to(own[:, None], (machines, rows.shape[1], own.shape[1]))
        return {
            "setups": np.concatenate([rows, columns], axis=2),
            "initial_setups": np.hstack([initial, own]),
            "families": [*range(size, rows.shape[1]), *self._wanted],
        }

    @property
    def doubts(self) -> list[str]:
        if self._today.setups is None and self._plan.setups is not None:
            return ["the earlier plan had changeovers, and these jobs have none"]
        names = _text.listed(list(dict.fromkeys(self._unknown)))
        why = f"some changeovers after {names} are not known, so the longest are planned"
        return [f"{why}. Keep the last jobs on the line in the file"] * bool(names)

    def _from(self, position: int, machine: int) -> Numbers:
        """The changeover to each of today's families."""
        name, earlier, setups = self._plan.jobs[position], self._earlier, self._setups[machine]
        if name in self._index or self._today.setups is None:
            return np.asarray(setups[self._families[self._index.get(name, 0)]])
        row, known = setups.max(axis=0).astype(np.float64), np.zeros(len(setups), bool)
        if earlier.setups is not None:
            was = earlier.setups[machine, earlier._families[self._plan.sequence[position]]]
            # Later jobs come last, as those that had started have families of their own.
            for job in self._plan.sequence[position + 1 :].tolist():
                if (other := self._index.get(earlier.job_names[job])) is not None:
                    family = self._families[other]
                    row[family], known[family] = was[earlier._families[job]], True
        if not known[self._wanted].all():
            self._unknown.append(name)
        return np.asarray(row)
