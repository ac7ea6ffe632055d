"""When each operation of a sequence runs, and what follows from that."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsp_rs.model import _text
from pfsp_rs.model._calendar import Spans, first_moment, open_time
from pfsp_rs.model._changes import Changes
from pfsp_rs.model._clock import Clock
from pfsp_rs.model._draw import Draw
from pfsp_rs.model._floor import Floor, Placing
from pfsp_rs.model._forks import check_polars
from pfsp_rs.model._types import Bools, Floats, Ints, Numbers

if TYPE_CHECKING:
    import polars as pl


_ROUNDING = 1e-12


class Stays(NamedTuple):
    """Each job's times on each machine. Where it skips one, all are at its last end before."""

    setup: Numbers
    """How long the changeover takes, without its pauses."""
    setup_start: Numbers
    setup_end: Numbers
    start: Numbers
    end: Numbers
    leave: Numbers


def lateness(ends: Numbers, dates: Numbers) -> Numbers:
    """How long after its date each end is, where that is more than rounding."""
    late = np.asarray(ends - dates)
    return late if late.dtype.kind == "i" else np.where(abs(late) > ends.max() * _ROUNDING, late, 0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Timetable:
    """All that writers know of a schedule. Arrays are by position, and tables by stage too."""

    title: str
    jobs: list[str]
    sequence: Ints
    """Each job's index in its instance."""
    stages: Sequence[str]
    """On a plain line, these are the machines."""
    floor: Floor
    placing: Placing
    flow: str
    start: Numbers
    end: Numbers
    leave: Numbers
    """When the job frees the machine: later than `end` only on a blocking line."""
    work: Numbers
    """How long each operation takes, without its pauses."""
    setups: Numbers | None
    setup_start: Numbers
    """A machine changes over as soon as the job before has left it."""
    setup_end: Numbers
    included_setups: Numbers | None
    """How much of each operation, from its start, is a fixed setup."""
    release_dates: Numbers | None
    due_dates: Numbers | None
    weights: Numbers | None
    time_unit: str | None
    clock: Clock | None
    closed: Sequence[Spans]
    """For each machine, or for none."""
    busy_until: Numbers
    """When each machine is first free for these jobs."""
    pinned: int = 0
    """How many of the first jobs were not the search's to place."""
    changes: Changes | None = None
    details: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """More to say about each operation, by column name."""
    legend: Sequence[str] = ()
    """What the shades mean, from cool to hot, where bars are not coloured by job."""
    shades: Ints | None = None
    """Each operation's index into `legend`."""
    draw: Draw | None = None
    waits: bool = False
    """Whether operations may start later than they could."""

    @property
    def machines(self) -> Sequence[str]:
        """Those of all lines."""
        return self.floor.labels

    @property
    def visited(self) -> Bools:
        """False where a job passes a stage by."""
        return self.placing.visited

    @property
    def has_choices(self) -> bool:
        """Whether any stage has several machines, on one line or on several."""
        return len(self.floor.names) > len(self.stages)

    @property
    def lines(self) -> Ints:
        """Each job's."""
        return np.asarray(self.floor.lines[self.placing.machines[:, 0]])

    @property
    def kept(self) -> Bools:
        """The jobs that were pinned, or had started."""
        pinned = np.arange(len(self.jobs)) < self.pinned
        return np.asarray(pinned | self.placing.under_way.any(axis=1))

    def work_lists(self) -> list[Ints]:
        """For each machine, the positions of its jobs in its own order."""
        at, stages = self.placing.in_turn()
        machines = self.placing.machines[at, stages]
        return np.split(at, np.searchsorted(machines, np.arange(1, len(self.machines))))

    @property
    def makespan(self) -> float:
        value: float = self.end.max().item()
        return value

    @property
    def begin(self) -> float:
        """When the first machine is free for these jobs."""
        value: float = min(self.busy_until.min(), self.start.min()).item()
        return value

    @property
    def first_start(self) -> Numbers:
        """Each job's, on the first machine that it visits."""
        return np.asarray(self.start[np.arange(len(self.jobs)), self.visited.argmax(axis=1)])

    @property
    def paused(self) -> Numbers:
        """How much closed time lies within each operation."""
        spans = self.end - self.start
        return self.without_noise(spans - self.open_between(self.start, self.end))

    def after_open_time(self, moments: Numbers, times: Numbers) -> Numbers:
        """When each machine has been open for so long, from a table of moments."""
        opened = np.add(self._by_calendar(open_time, moments), times)
        return np.maximum(moments, self._by_calendar(first_moment, opened))

    def _by_calendar(self, convert: Callable[[Spans, Numbers], Numbers], table: Numbers) -> Numbers:
        """Converts each cell by the closed time of its operation's machine."""
        if not self.closed:
            return table
        converted = table.astype(np.result_type(table, *{spans.dtype for spans in self.closed}))
        for machine, (closed, stage) in enumerate(zip(self.closed, self.floor.stages, strict=True)):
            own = self.placing.machines[:, stage] == machine
            converted[own, stage] = convert(closed, table[own, stage])
        return converted

    def longest_pieces(self) -> tuple[Numbers, Numbers]:
        """The start and the end of each operation's longest stretch without a pause."""
        start, end = self.start.astype(np.float64), self.end.astype(np.float64)
        for at, stage in np.argwhere(self.paused > 0).tolist():
            first, last = start[at, stage], end[at, stage]
            closed = self.closed[self.placing.machines[at, stage]]
            inner = closed[(closed[:, 0] >= first) & (closed[:, 1] <= last)]
            pieces = np.concatenate([[first], inner.ravel(), [last]]).reshape(-1, 2)
            start[at, stage], end[at, stage] = pieces[np.diff(pieces).argmax()]
        return start, end

    def moment(self, time: float) -> str:
        return _text.moment(time, self.time_unit, self.clock)

    def without_noise(self, spans: Numbers) -> Numbers:
        return np.where(abs(spans) > self.tolerance, spans, 0)

    @property
    def setup_times(self) -> Numbers:
        return np.zeros_like(self.start) if self.setups is None else self.setups

    @property
    def tardiness(self) -> Numbers | None:
        """How late each position's job is."""
        if self.due_dates is None:
            return None
        return lateness(self.end[:, -1], self.due_dates).clip(min=0)

    @property
    def tolerance(self) -> float:
        """Times closer than this differ by rounding only."""
        return 0 if self.end.dtype.kind == "i" else self.makespan * _ROUNDING

    @property
    def utilisation(self) -> Floats:
        """The share of its open time for which each stage works on jobs."""
        return self.share_of_open_time(self.work)

    @property
    def machine_utilisation(self) -> Floats:
        """The same for each machine."""
        available = self.available
        shares = self.by_machine(self.work) / np.where(available > 0, available, 1)
        return np.asarray(shares, np.float64)

    @property
    def bottleneck(self) -> int:
        """The stage that is taken for most of its open time, changeovers included."""
        return int(self.share_of_open_time(np.add(self.work, self.setup_times)).argmax())

    @cached_property
    def available(self) -> Numbers:
        """Each machine's open time, from when it is first free until the makespan."""
        spans = np.column_stack([self.busy_until, np.maximum(self.busy_until, self.makespan)])
        opened = np.array(list(map(open_time, self.closed, spans))) if self.closed else spans
        return np.asarray(opened[:, 1] - opened[:, 0])

    def by_machine(self, times: Numbers) -> Numbers:
        """A table's sum for each machine."""
        sums = np.zeros(len(self.machines), times.dtype)
        np.add.at(sums, self.placing.machines, times)
        return sums

    def share_of_open_time(self, times: Numbers) -> Floats:
        """For each stage, of the open time of all its machines."""
        available = np.bincount(self.floor.stages, self.available)
        return np.asarray(times.sum(axis=0) / np.where(available > 0, available, 1), np.float64)

    def open_between(self, begin: Numbers, end: Numbers) -> Numbers:
        """The open time between two tables of moments, on each operation's machine."""
        return np.asarray(self._by_calendar(open_time, end) - self._by_calendar(open_time, begin))

    def places(self, machines: Ints, first_line: int) -> dict[str, list[Any]]:
        """The columns that say which machines these are."""
        floor = self.floor
        columns = {"machine": [self.stages[stage] for stage in floor.stages[machines].tolist()]}
        if floor.names[: len(floor.names) // floor.line_count] != tuple(self.stages):
            columns["resource"] = [floor.names[machine] for machine in machines.tolist()]
        if floor.line_count > 1:
            columns["line"] = (floor.lines[machines] + first_line).tolist()
        return columns

    def times(self) -> dict[str, Numbers]:
        """The times that mean something on this line, by column name."""
        columns = {"start": self.start, "end": self.end}
        if self.flow == "blocking":
            columns["leave"] = self.leave
        if self.setups is not None:
            columns |= {"setup_start": self.setup_start, "setup_end": self.setup_end}
        return columns

    def extras(self) -> dict[str, NDArray[Any]]:
        """All else that is known of each operation, by column name."""
        setups = {} if self.included_setups is None else {"included_setup": self.included_setups}
        paused = {"paused": self.paused} if self.closed else {}
        return {**paused, **setups, **self.details}

    def frame(self) -> "pl.DataFrame":
        import polars as pl

        check_polars()
        positions, machines = np.indices(self.start.shape)[0].ravel(), self.placing.machines.ravel()
        places = self.places(np.arange(len(self.machines)), first_line=0)
        labels = {
            "position": positions,
            "job": pl.Series(self.jobs).gather(positions),
            **{name: pl.Series(values).gather(machines) for name, values in places.items()},
        }
        columns = {**self.times(), **self.extras()}
        frame = pl.DataFrame({**labels, **{name: v.ravel() for name, v in columns.items()}})
        return frame.filter(self.visited.ravel())
