"""When each operation of a sequence runs, and what follows from that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pfsp_rs.model._types import Floats, Ints, Numbers

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True, eq=False, kw_only=True)
class Timetable:
    """All that writers know of a schedule. Arrays are by position, and tables by machine too."""

    title: str
    jobs: list[str]
    sequence: Ints
    """Each job's index in its instance."""
    machines: Sequence[str]
    flow: str
    start: Numbers
    end: Numbers
    leave: Numbers
    """When the job frees the machine: later than `end` only on a blocking line."""
    setups: Numbers | None
    included_setups: Numbers | None
    """How much of each operation, from its start, is a fixed setup."""
    release_dates: Numbers | None
    due_dates: Numbers | None
    weights: Numbers | None
    time_unit: str | None
    origin: datetime | None
    """The date and time of time 0."""
    details: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """More to say about each operation, by column name."""
    legend: Sequence[str] = ()
    """What the shades mean, from cool to hot, where bars are not coloured by job."""
    shades: Ints | None = None
    """Each operation's index into `legend`."""
    idle_power: Floats | None = None
    """Each machine's kilowatts between operations, where `details` has their `power_kw`."""

    @property
    def makespan(self) -> float:
        value: float = self.end.max().item()
        return value

    @property
    def setup_start(self) -> Numbers:
        """A machine changes over as soon as the job before has left it."""
        return np.vstack([np.zeros_like(self.leave[0]), self.leave[:-1]])

    @property
    def setup_end(self) -> Numbers:
        return np.asarray(np.minimum(self.setup_start + self.setup_times, self.start))

    @property
    def setup_times(self) -> Numbers:
        return np.zeros_like(self.start) if self.setups is None else self.setups

    @property
    def tardiness(self) -> Numbers | None:
        """How late each position's job is."""
        if self.due_dates is None:
            return None
        late = self.end[:, -1] - self.due_dates
        return np.where(late > self.tolerance, late, 0)

    @property
    def tolerance(self) -> float:
        """Times closer than this differ by rounding only."""
        return 0 if self.end.dtype.kind == "i" else self.makespan * 1e-12

    @property
    def utilisation(self) -> Floats:
        """The share of the makespan for which each machine works on jobs."""
        return np.asarray((self.end - self.start).sum(axis=0) / (self.makespan or 1), np.float64)

    @property
    def bottleneck(self) -> int:
        """The machine with the most work, changeovers included."""
        return int((self.end - self.start + self.setup_times).sum(axis=0).argmax())

    @cached_property
    def power(self) -> tuple[Floats, Floats] | None:
        """The times at which the line's power changes, and its kilowatts between them."""
        if (idle := self.idle_power) is None:
            return None
        above_idle = (self.details["power_kw"] - idle).ravel()
        moments = np.concatenate([[0], self.start.ravel(), self.end.ravel()])
        edges, at = np.unique(moments.astype(np.float64), return_inverse=True)
        changes = np.bincount(at, np.concatenate([[idle.sum()], above_idle, -above_idle]))
        return edges, changes.cumsum()[:-1]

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
        return {**setups, **self.details}

    def frame(self) -> "pl.DataFrame":
        import polars as pl

        positions, machines = np.indices(self.start.shape).reshape(2, -1)
        labels = {
            "position": positions,
            "job": pl.Series(self.jobs).gather(positions),
            "machine": pl.Series(self.machines).gather(machines),
        }
        columns = {**self.times(), **self.extras()}
        return pl.DataFrame({**labels, **{name: v.ravel() for name, v in columns.items()}})
