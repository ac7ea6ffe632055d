"""The problem to solve: jobs, machines, times and the plant's rules."""

from collections.abc import Collection
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs import _core
from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks, _clock, _text
from pfsp_rs.model._types import FLOWS, Ints, Numbers


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Instance:
    """Jobs that each pass through the same machines, all in one common order.

    An instance is immutable and picklable. `dataclasses.replace` gives a changed copy.

    Args:
        times: Processing times, one row for each job and one column for each machine. A polars
            or pandas frame may also have columns for names, due dates and so on, as a file may.
        job_names: Distinct names. The default is the numbers from 1.
        machine_names: Likewise.
        name: A name for reports.
        due_dates: When each job should be finished. Negative means overdue at the start.
        weights: How much each job counts in flow time and tardiness.
        release_dates: When each job can start.
        setups: Changeover times, from (row) and to (column): one square matrix for all machines,
            or one for each. A setup may run before its job arrives.
        flow: "buffered", "blocking", "no-wait" or "no-idle".
        families: Each job's row in `setups`, where setups are given by product family.
        initial_setups: The setup before the first job, for each column of `setups`: one row for
            all machines, or one for each. The default is none.
        time_unit: The unit of all times, such as "min", for reports.
        start: The date and time of time 0, such as "2027-01-04 06:00". With a `time_unit` of
            "s", "min", "h" or "d", saved schedules show clock times.
        notes: How the instance was read from a file, for the summary. Equality ignores them.
    """

    times: Numbers
    job_names: tuple[str, ...]
    machine_names: tuple[str, ...]
    name: str | None
    due_dates: Numbers | None
    weights: Numbers | None
    release_dates: Numbers | None
    setups: Numbers | None
    """Always machines x from x to."""
    flow: str
    families: Ints | None
    initial_setups: Numbers | None
    """Always machines x to."""
    time_unit: str | None
    start: datetime | None
    notes: tuple[str, ...] = field(compare=False)
    _files: tuple[Path, ...] = field(compare=False)
    """What it was read from, and so what no writer may overwrite."""

    def __init__(
        self,
        times: ArrayLike,
        job_names: Collection[object] | None = None,
        machine_names: Collection[object] | None = None,
        name: str | None = None,
        due_dates: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        release_dates: ArrayLike | None = None,
        setups: ArrayLike | None = None,
        flow: str = "buffered",
        *,
        families: ArrayLike | None = None,
        initial_setups: ArrayLike | None = None,
        time_unit: str | None = None,
        start: datetime | str | None = None,
        notes: Collection[str] = (),
        _files: tuple[Path, ...] = (),
    ) -> None:
        if hasattr(times, "columns"):
            given = {key: value for key, value in locals().items() if value is not None}
            vars(self).update(vars(_from_frame(given)))
            return
        table = _times_table(times)
        jobs = _checks.names("job", job_names, table.shape[0])
        machines = _checks.names("machine", machine_names, table.shape[1])
        vars(self).update(
            times=_checks.numbers(
                table, lambda j, k: f"the time of job {jobs[j]} on machine {machines[k]}"
            ),
            job_names=jobs,
            machine_names=machines,
            name=None if name is None else str(name),
            due_dates=_per_job("due_dates", "due date", due_dates, jobs, signed=True),
            weights=_per_job("weights", "weight", weights, jobs),
            release_dates=_per_job("release_dates", "release date", release_dates, jobs),
            setups=_per_machine("setups", setups, len(machines), dimensions=2),
            flow=_checks.choice("flow", flow, FLOWS),
            families=_per_job("families", "family", families, jobs),
            initial_setups=_per_machine("initial_setups", initial_setups, len(machines), 1),
            time_unit=None if time_unit is None else str(time_unit),
            start=None if start is None else _clock.moment(start),
            notes=(notes,) if isinstance(notes, str) else tuple(map(str, notes)),
            _files=_files,
        )
        if self.start is not None:
            _clock.seconds_in(self.time_unit)
        self._check_setups()
        self._check_magnitude()

    @property
    def num_jobs(self) -> int:
        return len(self.job_names)

    @property
    def num_machines(self) -> int:
        return len(self.machine_names)

    def _on_clock(self, start: datetime | str | None, time_unit: str | None) -> "Instance":
        """The instance with a start or a unit. Its numbers stay, so a known unit cannot change."""
        if start is None and time_unit is None:
            return self
        unit = _clock.agreed_unit(self.time_unit, time_unit)
        moment = self.start if start is None else _clock.moment(start)
        return replace(self, start=moment, time_unit=unit)

    def _check_setups(self) -> None:
        if self.setups is None:
            if self.families is not None or self.initial_setups is not None:
                raise InputError("families and initial_setups need setups as well")
            return
        if self.flow == "no-idle":
            raise InputError("flow 'no-idle' and setups do not combine: a setup stops the machine")
        rows, columns = self.setups.shape[1:]
        if rows != columns or (self.families is None and rows != self.num_jobs):
            raise InputError(
                f"setups is {rows} x {columns}; expected {self.num_jobs} x {self.num_jobs},"
                " or a square matrix and each job's row in families"
            )
        if self.families is not None and not np.isin(self.families, np.arange(rows)).all():
            raise InputError(f"families must be rows of setups, from 0 to {rows - 1}")
        if self.initial_setups is not None and self.initial_setups.shape[1] != columns:
            raise InputError(f"initial_setups needs {columns} values, one a column of setups")

    def _horizon(self) -> float:
        """A time by which any order has ended, counted from the earliest date."""

        def largest(values: Numbers | None) -> float:
            return 0.0 if values is None else float(values.max())

        setup = max(largest(self.setups), largest(self.initial_setups))
        overdue = 0.0 if self.due_dates is None else max(0.0, largest(-self.due_dates))
        work = float(self.times.sum(dtype=np.float64))
        return work + setup * self.num_jobs + largest(self.release_dates) + overdue

    def _check_magnitude(self) -> None:
        weight = 0.0 if self.weights is None else float(self.weights.sum(dtype=np.float64))
        if max(self._horizon(), 1) * max(weight, self.num_jobs) >= _checks.LARGEST_VALUE:
            raise InputError(
                "the times are too large: a schedule's total could overflow 62 bits."
                " Give them in a larger unit"
            )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        compared = (f.name for f in fields(self) if f.compare)
        pairs = ((getattr(self, name), getattr(other, name)) for name in compared)
        return all(
            np.array_equal(a, b) if np.ndarray in (type(a), type(b)) else a == b for a, b in pairs
        )

    def __hash__(self) -> int:
        return hash((self.name, self.times.tobytes()))

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Pickling makes arrays writeable.
        for key, value in state.items():
            vars(self)[key] = _checks.frozen(value) if isinstance(value, np.ndarray) else value

    def __str__(self) -> str:
        from pfsp_rs.writing._summary import describe

        return _text.printable("; ".join([describe(self), *self.notes]))

    def __repr__(self) -> str:
        name = "" if self.name is None else f"{self.name!r}, "
        return f"Instance({name}{self.num_jobs} jobs x {self.num_machines} machines)"


def _from_frame(arguments: dict[str, Any]) -> Instance:
    """Reads a frame as a file would be read. The other arguments override what it holds."""
    from pfsp_rs.io import read

    frame, _ = arguments.pop("times"), arguments.pop("self")
    if len(arguments.get("machine_names", ())) == len(frame.columns):
        return Instance(np.asarray(frame), **arguments)
    found = read(frame, time_unit=arguments.get("time_unit"), start=arguments.get("start"))
    arguments["notes"] = arguments["notes"] or found.notes
    return replace(found, **arguments)


def _times_table(times: ArrayLike) -> Any:
    table = _checks.array("times", times)
    if table.size == 0:
        raise InputError("times is empty: an instance needs at least one job and one machine")
    if table.ndim != 2:
        raise InputError("times must be a table: a row for each job, a column for each machine")
    if len(table) > _core.MAX_JOBS:
        raise InputError(f"times has {len(table):,} jobs; the limit is {_core.MAX_JOBS:,}")
    return table


def _per_job(
    name: str, noun: str, values: ArrayLike | None, jobs: tuple[str, ...], signed: bool = False
) -> Numbers | None:
    if values is None:
        return None
    found = _checks.array(name, values)
    if found.shape != (len(jobs),):
        raise InputError(f"{name} must hold one number for each of the {len(jobs)} jobs")
    return _checks.numbers(found, lambda job: f"the {noun} of job {jobs[job]}", signed)


def _per_machine(
    name: str, values: ArrayLike | None, machines: int, dimensions: int
) -> Numbers | None:
    if values is None:
        return None
    found = _checks.array(name, values)
    if (
        found.size == 0
        or found.shape[:-dimensions] not in ((), (machines,))
        or found.ndim < dimensions
    ):
        kind = "matrix" if dimensions == 2 else "row"
        raise InputError(f"{name} must be one {kind}, or one for each of the {machines} machines")
    checked = _checks.numbers(found, lambda *index: f"{name}{list(index)}")
    return np.broadcast_to(checked, (machines, *checked.shape[-dimensions:]))
