"""The changeovers of parallel machines, each of which goes on from a job of its own."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pfsp_rs.instance import Instance
from pfsp_rs.model._types import Bools, Floats, Ints
from pfsp_rs.replanning._changeovers import doubts_about


class SetUp(NamedTuple):
    """The state in which the next plan finds a machine."""

    jobs: list[str | None]
    """Its last job, or None, and any that it has begun to change over to since."""
    coming: str | None = None
    """A job for which only so much of the changeover is `left`."""
    left: float = 0
    carried: bool = False
    """Whether the earlier plan found it so too, having itself been made again."""


class MachineSetups:
    """Today's families go on. A job that they cannot describe becomes a family of its own."""

    def __init__(
        self, earlier: Instance, today: Instance, jobs: Sequence[str], states: list[SetUp]
    ) -> None:
        self._earlier, self._today, self._jobs, self._states = earlier, today, jobs, states
        self._were, self._are = _families(earlier), _families(today)
        coming = {state.coming for state in states}
        self._apart = [job for job in jobs if job in coming or job not in self._are]
        size = 0 if today.setups is None else today.setups.shape[-1]
        own = {job: family for family, job in enumerate(self._apart, size)}
        self._families = self._are | own
        self._size, self._wanted = size, [self._families[job] for job in jobs]
        self._todays = np.array([*range(size), *(self._are.get(job, -1) for job in own)], int)
        self._earliers = self._earlier_families(but_for=set())
        # The earlier plan's first changeovers may have been cut short for these jobs alone.
        self._firsts = self._earlier_families({job for state in states for job in state.jobs})
        self._unknown: list[str] = []

    def _earlier_families(self, but_for: set[str | None]) -> Ints:
        """For each new family, the earlier one of a job that both instances have, or -1."""
        both = (job for job in self._were if job in self._are and job not in but_for)
        twins = {self._are[job]: self._were[job] for job in both}
        shared = (twins.get(family, -1) for family in range(self._size))
        return np.array([*shared, *(self._were.get(job, -1) for job in self._apart)], int)

    @property
    def doubts(self) -> list[str]:
        return doubts_about(self._earlier, self._today, self._unknown)

    def arguments(self) -> dict[str, Any]:
        if (stated := self._today.setups) is None:
            return {}
        setups = np.zeros((len(stated), len(self._todays), len(self._todays)))
        for stage, matrix in enumerate(stated):
            setups[stage, : len(matrix), : len(matrix)] = matrix
            for job in self._apart:
                family = self._families[job]
                setups[stage, family] = self._after(job, stage)
                setups[stage, : len(matrix), family] = self._before(job, stage)[: len(matrix)]
        stages = self._today._resources.stages.tolist()
        initial = [self._at_first(machine, stage) for machine, stage in enumerate(stages)]
        return {"setups": setups, "families": self._wanted, "initial_setups": initial}

    def _at_first(self, machine: int, stage: int) -> Floats:
        """A changeover that has begun may be done, or may have to be undone."""
        state, were = self._states[machine], _initial(self._earlier, machine)
        rows = [
            self._row(_initial(self._today, machine), were, self._longest(stage))[0]
            if job is None
            else self._after(job, stage, were if state.carried else None)
            for job in state.jobs
        ]
        row: Floats = np.max(rows, axis=0)
        if state.coming is not None:
            row[self._families[state.coming]] = state.left
        return row

    def _after(self, job: str, stage: int, first: Any = None) -> Floats:
        """`first` has the earlier plan's first changeovers, if the job came before that plan."""
        are, were = self._of(job, stage, to=False)
        earlier = (first, self._firsts) if were is None else (were, self._earliers)
        row, known = self._row(are, earlier[0], self._longest(stage), earlier[1])
        self._unknown += [job] * (not known[self._wanted].all())
        return row

    def _before(self, job: str, stage: int) -> Floats:
        are, were = self._of(job, stage, to=True)
        longest = self._longest(stage).max() if were is None else were.max()
        return self._row(are, were, longest)[0]

    def _of(self, job: str, stage: int, to: bool) -> list[Any]:
        """Today's and the earlier changeovers from a job, or to it, where they are known."""
        return [
            None
            if setups is None or job not in families
            else setups[stage].take(families[job], axis=int(to))
            for setups, families in (
                (self._today.setups, self._are),
                (self._earlier.setups, self._were),
            )
        ]

    def _row(
        self, are: Any, were: Any, longest: Any, twins: Ints | None = None
    ) -> tuple[Floats, Bools]:
        """By the new families: today's values, else the earlier ones, else the longest."""
        row, known = np.zeros(len(self._todays)) + longest, np.zeros(len(self._todays), bool)
        twins = self._earliers if twins is None else twins
        for values, columns in ((were, twins), (are, self._todays)):
            if values is not None:
                row, known = np.where(columns < 0, row, values[columns]), known | (columns >= 0)
        return row, known

    def _longest(self, stage: int) -> Floats:
        """The longest changeover to each of the new families."""
        are, were = (
            None if each.setups is None else each.setups[stage].max(axis=0)
            for each in (self._today, self._earlier)
        )
        return self._row(are, were, 0 if are is None else are.max())[0]


def _families(instance: Instance) -> dict[str, int]:
    if instance.setups is None:
        return {}
    return dict(zip(instance.job_names, instance._families.tolist(), strict=True))


def _initial(instance: Instance, machine: int) -> Any:
    if instance.setups is None:
        return None
    rows = instance._resources.spread(instance.initial_setups)
    return np.zeros(instance.setups.shape[-1]) if rows is None else rows[machine]
