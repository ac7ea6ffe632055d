"""Where a file keeps each job's times: the meeting point of wide tables, long ones and orders."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model._types import Ints
from pfsp_rs.reading._tables.table import Table

NONE = -1


class Cells(NamedTuple):
    """A cell of the table for each job and machine."""

    table: Table
    rows: Ints
    """By job and machine, or `NONE`."""
    columns: list[int]
    """By machine, or `NONE`."""

    @classmethod
    def by_job(cls, table: Table, columns: list[int]) -> "Cells":
        shape = table.body.height, len(columns)
        return cls(table, np.broadcast_to(np.arange(shape[0])[:, None], shape), columns)

    @property
    def used(self) -> list[int]:
        return [column for column in dict.fromkeys(self.columns) if column != NONE]


class Stage(NamedTuple):
    """Machines that stand side by side, each with a column of times."""

    name: str
    machines: list[str]
    evidence: str
    sure: bool = True


Copies: TypeAlias = dict[int, list[tuple[str, float]]]
"""By a column of times, the name and the speed of each machine that it holds for."""


@dataclass(frozen=True)
class Routing:
    jobs: list[str] | None
    machines: list[str] | None
    runs: Cells
    setups: list[Cells]
    details: list[Table]
    """Tables with a row for each job. The first that gives a quantity or a date counts."""
    notes: list[str] = field(default_factory=list)
    by_product: bool = False
    """Whether several jobs may share one row of times."""
    stages: list[Stage] = field(default_factory=list)
    copies: Copies = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        """The machines', or their numbers."""
        return self.machines or [str(k + 1) for k in range(len(self.runs.columns))]

    def picked(self, jobs: list[int]) -> "Routing":
        runs, *setups = (each._replace(rows=each.rows[jobs]) for each in (self.runs, *self.setups))
        return replace(self, runs=runs, setups=setups, details=[t.rows(jobs) for t in self.details])


@contextmanager
def on_sheet(table: Table) -> Iterator[None]:
    """Puts the table's sheet before the message of any `InputError` that names none."""
    try:
        yield
    except InputError as error:
        said = str(error)
        raise InputError(said if said.startswith("sheet ") else table.within(said)) from None
