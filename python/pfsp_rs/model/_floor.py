"""The machines of all lines, and which of them each operation of a plan runs on."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._resources import Resources
from pfsp_rs.model._types import Bools, Ints
from pfsp_rs.model._under_way import UnderWay


@dataclass(frozen=True, eq=False)
class Floor:
    """Every machine, line after line and stage by stage."""

    names: tuple[str, ...]
    """Within its line."""
    stages: Ints
    lines: Ints

    @classmethod
    def of(cls, resources: Resources, lines: int) -> "Floor":
        each_line = np.arange(lines).repeat(len(resources.names))
        return cls(resources.names * lines, np.tile(resources.stages, lines), each_line)

    @property
    def line_count(self) -> int:
        return int(self.lines[-1]) + 1

    @property
    def counts(self) -> Ints:
        """How many machines each stage has on one line."""
        return np.bincount(self.stages) // self.line_count

    def has_one_machine_in(self, stage: int) -> bool:
        return self.line_count == int(self.counts[stage]) == 1

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Names that tell the lines apart too."""
        if self.line_count == 1:
            return self.names
        pairs = zip(self.lines.tolist(), self.names, strict=True)
        return tuple(f"Line {line + 1}, {'machine ' * n[:1].isdecimal()}{n}" for line, n in pairs)


class Placing(NamedTuple):
    """Tables by position and stage."""

    machines: Ints
    """Counted through the floor. In a stage that a job passes by, it is one of its line's."""
    turns: Ints
    """Each machine takes its operations in the order of these."""
    visited: Bools
    under_way: Bools
    """True where the instance itself says when the operation runs."""

    @classmethod
    def on_plain_lines(cls, visits: Bools, sequence: Ints, dispatch: Dispatch | None) -> "Placing":
        turns, stages = np.arange(len(sequence)), np.arange(visits.shape[1])
        machines = stages
        if dispatch is not None:
            turns = dispatch.orders[0].argsort()[sequence]
            machines = dispatch.machines[0, sequence, None] * len(stages) + stages
        tables = (np.broadcast_to(each, visits.shape) for each in (machines, turns[:, None]))
        return cls(next(tables), next(tables), visits[sequence], np.zeros_like(visits))

    @classmethod
    def on_parallel_machines(
        cls, resources: Resources, started: UnderWay, sequence: Ints, dispatch: Dispatch
    ) -> "Placing":
        machines, turns = dispatch.machines.T.copy(), dispatch.orders.argsort(axis=1).T
        cells, fixed = (
            (started.jobs, resources.stages[started.machines]),
            np.zeros_like(turns, bool),
        )
        machines[cells], fixed[cells] = started.machines, True
        turns[cells] = np.lexsort((started.ends, started.starts)).argsort() - len(started.jobs)
        size = len(resources.names)
        lines = machines.max(axis=1, initial=0, keepdims=True) // size
        filled = np.where(machines < 0, lines * size + resources.firsts, machines)
        return cls(filled[sequence], turns[sequence], machines[sequence] >= 0, fixed[sequence])

    def in_turn(self) -> tuple[Ints, Ints]:
        """The positions and the stages of all operations, machine after machine."""
        at, stages = np.nonzero(self.visited)
        order = np.lexsort((self.turns[at, stages], self.machines[at, stages]))
        return at[order], stages[order]

    def neighbours(self) -> tuple[Ints, Ints]:
        """The positions of the jobs before and after each operation on its machine, or -1."""
        at, stages = self.in_turn()
        pairs = np.flatnonzero(np.diff(self.machines[at, stages]) == 0)
        before, after = np.full((2, *self.visited.shape), -1)
        before[at[pairs + 1], stages[pairs]] = at[pairs]
        after[at[pairs], stages[pairs]] = at[pairs + 1]
        return before, after
