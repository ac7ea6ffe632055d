"""When each operation of a sequence runs, and what follows from that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pfsp_rs.instance import Instance
from pfsp_rs.model._types import Floats, Ints, Numbers
from pfsp_rs.search._scaled import Scaled

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True, eq=False)
class Timetable:
    """Times by position in the sequence and by machine. Writers and charts work from this."""

    instance: Instance
    sequence: Ints
    start: Numbers
    end: Numbers
    leave: Numbers
    """When the job frees the machine: later than `end` only on a blocking line."""
    details: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """More to say about each operation, by column name."""

    @classmethod
    def of(cls, instance: Instance, sequence: Sequence[int]) -> "Timetable":
        jobs = np.asarray(sequence, dtype=np.int64)
        return cls(instance, jobs, *Scaled(instance, "makespan").timetable(jobs))

    @property
    def jobs(self) -> list[str]:
        return [self.instance.job_names[job] for job in self.sequence.tolist()]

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
        instance = self.instance
        if instance.setups is None:
            return np.zeros_like(self.start)
        family = self.sequence if instance.families is None else instance.families[self.sequence]
        initial = instance.initial_setups
        first = (
            np.zeros_like(instance.setups[:, 0, 0]) if initial is None else initial[:, family[0]]
        )
        return np.vstack([first, instance.setups[:, family[:-1], family[1:]].T])

    @property
    def tardiness(self) -> Numbers | None:
        """How late each position's job is."""
        if self.instance.due_dates is None:
            return None
        late = self.end[:, -1] - self.instance.due_dates[self.sequence]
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

    def times(self) -> dict[str, Numbers]:
        """The times that mean something on this line, by column name."""
        columns = {"start": self.start, "end": self.end}
        if self.instance.flow == "blocking":
            columns["leave"] = self.leave
        if self.instance.setups is not None:
            columns |= {"setup_start": self.setup_start, "setup_end": self.setup_end}
        return columns

    def frame(self) -> "pl.DataFrame":
        import polars as pl

        positions, machines = np.indices(self.start.shape).reshape(2, -1)
        labels = {
            "position": positions,
            "job": pl.Series(self.jobs).gather(positions),
            "machine": pl.Series(self.instance.machine_names).gather(machines),
        }
        columns = {**self.times(), **self.details}
        return pl.DataFrame({**labels, **{name: v.ravel() for name, v in columns.items()}})
