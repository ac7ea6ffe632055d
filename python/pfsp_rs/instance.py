"""The problem to solve: jobs, machines, times and the plant's rules."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date, datetime, tzinfo
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs.errors import InputError as InputError
from pfsp_rs.model import _arguments, _checks, _clock, _resources, _rules, _text
from pfsp_rs.model._calendar import Calendar
from pfsp_rs.model._resources import Resources, Stage
from pfsp_rs.model._types import Bools, Flow, Ints, Numbers
from pfsp_rs.model._under_way import Operation, UnderWay
from pfsp_rs.reading import _sources
from pfsp_rs.reading._draft import STORED_KEYS
from pfsp_rs.reading._options import Options
from pfsp_rs.writing import _summary
from pfsp_rs.writing._notebook import Card, Displayed
from pfsp_rs.writing._summary import CHECK, Lines

_PER_JOB = ("times", "due_dates", "weights", "release_dates", "_held_until", "included_setups")


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Instance(Displayed):
    """Jobs that each pass through the same machines. Unless some are parallel, none overtakes.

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
        timezone: The plant's, such as "Europe/Berlin", so that its clock changes count.
        shifts: The open hours of each week, as in "Mon-Fri 06:00-10:00, 10:30-14:00".
        holidays: Days that are closed from midnight to midnight.
        breaks: One-off closed times, as pairs of a start and an end: numbers, or dates and times.
        uninterrupted: The machines whose operations must fit between closed times. Others pause.
        skip_zeros: Whether a job passes by a machine on which it takes no time.
        busy_until: When each machine is first free.
        pinned: The jobs that go first, in this order, unless `solve` is given others.
        parallel: The machines in each stage, as a list or a mapping from the stages' names. The
            columns of `times` and the `machine_names` are then the stages. A stage has a count, a
            list of names, or a mapping from each name to a speed (2 halves the times) or to each
            job's time there, with None for a job that may not use it.
        lines: How many copies of the whole line stand side by side. Each job keeps to one.
        included_setups: How much of each time is a fixed setup, for plans to show.
        notes: How the instance was read from a file, for the summary.
        doubts: What the reader was unsure of, for every summary and saved plan.

    `shifts`, `holidays`, `breaks` and `busy_until` take one value for the line, a list with one for
    each machine, or a mapping from machines' names, in which "*" stands for all others. They, and
    `initial_setups` and `uninterrupted`, may go by stage or by parallel machine.

    `included_setups`, `notes` and `doubts` change no schedule, and equality ignores them.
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
    flow: Flow
    families: Ints | None
    initial_setups: Numbers | None
    """Always machines x to."""
    time_unit: str | None
    start: datetime | None
    timezone: str | None
    shifts: tuple[str | None, ...] | None
    """One for each stage, or for each machine if those of a stage differ. So are the next two."""
    holidays: tuple[tuple[date, ...], ...] | None
    breaks: tuple[tuple[tuple[float, float], ...], ...] | None
    uninterrupted: tuple[str, ...] | None
    skip_zeros: bool
    busy_until: Numbers | None
    pinned: tuple[str, ...] | None
    parallel: tuple[Stage, ...] | None
    """For each stage, a count or pairs of a name and a speed or times. None on a plain line."""
    lines: int
    included_setups: Numbers | None = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)
    doubts: tuple[str, ...] = field(compare=False)
    _held_until: Numbers | None
    """For each job, a time before which not even its changeovers start. Planning again sets it.
    Unlike a release date, it does not shorten the flow time."""
    _under_way: tuple[Operation, ...] | None
    """Operations on parallel machines that have started, each as a job, a machine, a start and an
    end. Planning again sets it."""
    _files: tuple[Path, ...] = field(compare=False)
    """What it was read from, and so what no writer may overwrite."""
    _power: Mapping[str, Any] | str | None = field(compare=False)
    """What its file says of the machines' power, as arguments of an energy model, or why that
    cannot be used. Only an energy plan fails on it."""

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
        flow: Flow = "buffered",
        *,
        families: ArrayLike | None = None,
        initial_setups: ArrayLike | None = None,
        time_unit: str | None = None,
        start: datetime | str | None = None,
        timezone: str | tzinfo | None = None,
        shifts: str | Collection[Any] | None = None,
        holidays: Collection[Any] | None = None,
        breaks: Collection[Any] | None = None,
        uninterrupted: Collection[str | int] | None = None,
        skip_zeros: bool = False,
        busy_until: float | Collection[Any] | None = None,
        pinned: Collection[str | int] | None = None,
        parallel: int | Collection[Any] | None = None,
        lines: int = 1,
        included_setups: ArrayLike | None = None,
        notes: Collection[str] = (),
        doubts: Collection[str] = (),
        _held_until: ArrayLike | None = None,
        _under_way: Collection[Any] | None = None,
        _files: tuple[Path, ...] = (),
        _power: Mapping[str, Any] | str | None = None,
    ) -> None:
        given = dict(locals())
        arguments = _with_frame(given) if hasattr(times, "columns") else given
        vars(self).update(_arguments.checked(arguments), _files=_files, _power=_power)

    @property
    def num_jobs(self) -> int:
        return len(self.job_names)

    @property
    def num_machines(self) -> int:
        """The columns of `times`, so parallel machines count as one."""
        return len(self.machine_names)

    def _on_clock(self, start: datetime | str | None, time_unit: str | None) -> "Instance":
        """The instance with a start or a unit. Its numbers stay, so a known unit cannot change."""
        if start is None and time_unit is None:
            return self
        unit = _clock.agreed_unit(self.time_unit, time_unit)
        moment = self.start if start is None else _clock.moment(start, zone=self.timezone)
        if moment != self.start and (self.shifts or self.holidays):
            raise InputError(
                f"the plan keeps to its shifts and holidays from {self.start}, so it cannot be"
                " saved with another start. Solve it again from that start"
            )
        return replace(self, start=moment, time_unit=unit)

    def _with_times(self, times: Numbers) -> "Instance":
        """The instance at other speeds, at which each included setup keeps its share."""
        if (setups := self.included_setups) is not None:
            setups = times * (setups / np.where(self.times > 0, self.times, 1))
        return replace(self, times=times, included_setups=setups)

    def _with(self, **arguments: Any) -> "Instance":
        """Takes them in any form that the constructor does."""
        return replace(self, **arguments)

    @property
    def _has_choices(self) -> bool:
        """Whether jobs have a choice of machines or lines, so that an order is not yet a plan."""
        return self.parallel is not None or self.lines > 1

    def _refuse_choices(self, subject: str, advice: str = "") -> None:
        if self._has_choices:
            what = "parallel machines" if self.parallel else "several lines"
            raise InputError(f"{subject} and {what} do not combine{advice}")

    @property
    def _resources(self) -> Resources:
        return Resources(vars(self))

    @property
    def _started(self) -> UnderWay:
        return UnderWay.of(vars(self), self._resources)

    @property
    def _visits(self) -> Bools:
        """By job and machine, or the machines that it may choose from where they are parallel."""
        return self._resources.allowed

    def _jobs(self, argument: str, given: object) -> list[int]:
        """The indices of jobs that are given by name or by index."""
        return _checks.indices(argument, "job", given, self.job_names)

    def _check_pinnable(self) -> None:
        _rules.check_pinnable(vars(self))

    def _pins(self, given: object) -> list[int]:
        """The given jobs, or else the instance's own pinned ones."""
        given = self.pinned if given is None else given
        return [] if given is None else self._jobs("pinned", given)

    def _only(self, jobs: Ints, **changes: Any) -> "Instance":
        """The instance with some of its jobs, and none of them pinned."""
        kept = {name: getattr(self, name) for name in _PER_JOB}
        if self.setups is not None:
            kept["families"] = self._families
        kept = {name: np.asarray(v)[jobs] for name, v in kept.items() if v is not None}
        names = [self.job_names[job] for job in jobs]
        if self.parallel is not None:
            kept |= self._machines_of_only(jobs, set(names))
        return self._with(**kept | {"job_names": names, "pinned": None} | changes)

    def _machines_of_only(self, jobs: Ints, names: set[str]) -> dict[str, Any]:
        """What the other jobs have started still keeps the machines busy."""
        resources, started = self._resources, self._started
        busy = resources.spread(self.busy_until)
        return {
            "parallel": _resources.only(self.parallel or (), jobs.tolist()),
            "_under_way": [
                operation for operation in self._under_way or () if operation[0] in names
            ],
            "busy_until": started.last_ends(started.machines, busy, len(resources.names)),
        }

    @property
    def _families(self) -> Ints:
        """Each job's row in the setups."""
        return np.arange(self.num_jobs) if self.families is None else self.families

    @property
    def _wall_clock(self) -> _clock.Clock | None:
        return _rules.clock_of(vars(self))

    @property
    def _calendars(self) -> list[Calendar]:
        return _rules.calendars(vars(self))

    @property
    def _rules_in_use(self) -> list[str]:
        return _rules.in_use(vars(self))

    def _horizon(self, times: Numbers | None = None) -> float:
        return _arguments.horizon(vars(self) | {"times": self.times if times is None else times})

    def _title(self) -> str:
        jobs, machines = self.times.shape
        size = _text.counted(machines, "stage" if self.parallel else "machine")
        parts = [f"{_text.counted(jobs, 'job')} x {size}"]
        if self.parallel:
            parts.append(_text.counted(len(self._resources.names), "machine"))
        if self.lines > 1:
            parts.append(f"{self.lines} lines")
        if self.flow != "buffered":
            parts.append(self.flow)
        for extra in ("setups", "release_dates", "due_dates", "weights", "shifts"):
            if getattr(self, extra) is not None:
                parts.append(extra.replace("_", " "))
        return (f"{self.name}: " if self.name else "") + ", ".join(parts)

    def _lines(self) -> Lines:
        notes = [("Read as", "; ".join(self.notes))] if self.notes else []
        rules = _summary.of_rules(vars(self))
        return [
            ("Instance", self._title()),
            *notes,
            *rules,
            *((CHECK, doubt) for doubt in self.doubts),
        ]

    def _card(self) -> Card:
        return Card(self._lines(), _summary.first_jobs(vars(self)))

    def _stored(self) -> dict[str, object]:
        """The arguments that differ from their defaults."""
        content = {key: getattr(self, name) for key, name in STORED_KEYS.items()}
        for key in ("setups", "initial_setups", *_rules.CALENDAR):
            if content[key] is not None and np.all(
                [own == content[key][0] for own in content[key]]
            ):
                content[key] = content[key][0]
        content["lines"] = self.lines > 1 and self.lines
        return {key: v for key, v in content.items() if v is not None and v is not False}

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
        # Pickling makes arrays writeable, and an older pickle lacks the newer fields.
        names = (each.name for each in fields(self))
        for key, value in (
            dict.fromkeys(names) | {"doubts": (), "skip_zeros": False, "lines": 1} | state
        ).items():
            vars(self)[key] = _checks.frozen(value) if isinstance(value, np.ndarray) else value

    def __str__(self) -> str:
        lines = ["; ".join([self._title(), *self.notes]), *(f"{CHECK}: {d}" for d in self.doubts)]
        return "\n".join(map(_text.printable, lines))

    def __repr__(self) -> str:
        name = "" if self.name is None else f"{self.name!r}, "
        return f"Instance({name}{self.num_jobs} jobs x {self.num_machines} machines)"


def _with_frame(given: _arguments.Arguments) -> _arguments.Arguments:
    """Reads a frame as a file would be read. The other arguments override what it holds."""
    frame, names = given.pop("times"), given["machine_names"]
    stated = {key: value for key, value in given.items() if value is not None}
    if len(() if names is None else names) == len(frame.columns):
        return stated | {"times": _checks.array("times", frame)}
    options = Options(
        time_unit=given["time_unit"],
        start=given["start"],
        timezone=given["timezone"],
        parallel=stated.pop("parallel", None),
    )
    found = _arguments.checked(_sources.from_frame(frame, options))
    _sources.warn_of(found["doubts"], stacklevel=4)
    stated["lines"] = found["lines"] if given["lines"] == 1 else given["lines"]
    return found | stated | {key: given[key] or found[key] for key in ("notes", "doubts")}
