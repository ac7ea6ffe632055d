"""What results, energy plans and fronts share: the way to a summary, a timetable and a file."""

import os
from abc import abstractmethod
from collections.abc import Sequence
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from pfsp_rs.instance import Instance
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._floor import Floor, Placing
from pfsp_rs.model._timetable import Stays, Timetable
from pfsp_rs.model._trade_off import TradeOff
from pfsp_rs.model._types import Ints, Numbers
from pfsp_rs.search._scaled import Scaled
from pfsp_rs.writing import _save, _summary
from pfsp_rs.writing._atomic import write_atomically
from pfsp_rs.writing._json import json_text
from pfsp_rs.writing._notebook import Card, Displayed

if TYPE_CHECKING:
    import polars as pl

_CHART_MARGIN = 1.02


class Answer(Displayed):
    """Prints as a summary, and saves in any format."""

    _format: ClassVar[str]
    instance: Instance

    @abstractmethod
    def _lines(self) -> _summary.Lines: ...
    @abstractmethod
    def _subject(self) -> Timetable | TradeOff: ...
    @abstractmethod
    def _stored(self) -> dict[str, Any]: ...

    @staticmethod
    def _check_output(path: str | os.PathLike[str], instance: Instance) -> Path:
        return _save.check_output(path, instance._files, instance.times.size)

    def _write(
        self,
        path: str | os.PathLike[str],
        critical_path: bool = False,
        summary: _summary.Lines | None = None,
    ) -> None:
        file = self._check_output(path, self.instance)
        if file.suffix.lower() == ".json":
            content = {
                "check": self.instance.doubts,
                **self._stored(),
                "instance": self.instance._stored(),
            }
            write_atomically(file, json_text(self._format, content))
        else:
            _save.save(file, self._subject(), summary or self._lines(), critical_path)

    def _card(self) -> Card:
        return Card(self._lines(), chart=self._subject())

    def __str__(self) -> str:
        return _summary.as_text(self._lines())


class Scheduled(Answer):
    """An answer that is one order of the jobs."""

    sequence: list[int]

    @property
    def jobs(self) -> list[str]:
        """The jobs' names, first job first."""
        return [self.instance.job_names[job] for job in self.sequence]

    @cached_property
    def schedule(self) -> "pl.DataFrame":
        """One row for each operation: `position`, `job`, `machine`, `start` and `end`.

        With parallel machines, `machine` is the stage and `resource` the machine in it. Several
        lines add `line`, which counts from 0 as `position` does.

        Changeovers add `setup_start` and `setup_end`, and fixed setups `included_setup`. A blocking
        line adds `leave`, a calendar the `paused` time between start and end, and an energy plan
        `speed`, `power_kw`, `energy_kj` and any `cost` and `off_before`. A machine that a job
        skips has no row.
        """
        return self._timetable.frame()

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        start: datetime | str | None = None,
        time_unit: str | None = None,
        critical_path: bool = False,
    ) -> None:
        """Writes the result in the format that the path's extension names.

        Args:
            path: `.json` for `load_result`, `.csv` or `.xlsx` for the timetable, or `.png`,
                `.svg`, `.pdf` or `.html` for a Gantt chart. That of an energy plan is coloured by
                speed, and shows the power and any price too.
            start: The date and time of time 0, for clock times. The default is the instance's.
            time_unit: "s", "min", "h" or "d", where the instance has no unit.
            critical_path: Marks the operations that decide the makespan.
        """
        self._on_clock(start, time_unit)._write(path, critical_path)

    @abstractmethod
    def _on_clock(self, start: datetime | str | None, time_unit: str | None) -> Self: ...

    @property
    @abstractmethod
    def _timetable(self) -> Timetable: ...

    def _subject(self) -> Timetable:
        return self._timetable

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle may hold the timetable of another release.
        vars(self).update({key: value for key, value in state.items() if key != "_timetable"})


def timetable_of(
    instance: Instance,
    order: Sequence[int],
    value: str,
    stays: Stays | None = None,
    dispatch: Dispatch | None = None,
    **extras: Any,
) -> Timetable:
    """`value` ends the title, and `extras` are the optional fields of a `Timetable`.

    Without `stays`, each operation runs as early as it can. Where jobs have a choice, the
    `dispatch` is the plan, and `order` only that of the timetable's rows.
    """
    sequence = np.asarray(order, dtype=np.int64)
    if stays is None:
        scaled = Scaled(instance, "makespan")
        dispatch = dispatch or scaled.dispatch(sequence)
        stays = scaled.stays(sequence, dispatch)
    resources, started = instance._resources, instance._started
    work, included = instance.times[sequence], instance.included_setups
    included = None if included is None else included[sequence]
    if dispatch is None or instance.parallel is None:
        placing = Placing.on_plain_lines(instance._visits, sequence, dispatch)
    else:
        placing = Placing.on_parallel_machines(resources, started, sequence, dispatch)
        listed, own = work, placing.machines % len(resources.names)
        work = resources.times[sequence[:, None], own] * placing.visited
        if included is not None and not np.array_equal(work, listed):
            included = work * (included / np.where(listed > 0, listed, 1))
    if dispatch is not None:
        stays = _by_stage(instance, stays, sequence, placing)
    until = _CHART_MARGIN * float(stays.end.max())

    def ordered(values: Numbers | None) -> Numbers | None:
        return None if values is None else values[sequence]

    return Timetable(
        title=f"{instance._title()}; {value}",
        jobs=[instance.job_names[job] for job in order],
        sequence=sequence,
        stages=instance.machine_names,
        floor=Floor.of(resources, instance.lines),
        placing=placing,
        flow=instance.flow,
        start=stays.start,
        end=stays.end,
        leave=stays.leave,
        work=work,
        setups=None if instance.setups is None else stays.setup,
        setup_start=stays.setup_start,
        setup_end=stays.setup_end,
        included_setups=included,
        release_dates=ordered(instance.release_dates),
        due_dates=ordered(instance.due_dates),
        weights=ordered(instance.weights),
        time_unit=instance.time_unit,
        clock=instance._wall_clock,
        closed=[each.closed(until) for each in instance._calendars] * instance.lines,
        busy_until=np.tile(_first_free(instance, stays), instance.lines),
        **extras,
    )


def _by_stage(instance: Instance, stays: Stays, sequence: Ints, placing: Placing) -> Stays:
    """Each job's stays on its own machines, those that are under way included."""
    own = Stays(*(np.take_along_axis(table, placing.machines, axis=1) for table in stays))
    started = instance._started
    cells = sequence.argsort()[started.jobs], instance._resources.stages[started.machines]
    own.setup_start[cells] = own.setup_end[cells] = own.start[cells] = started.starts
    own.end[cells] = own.leave[cells] = started.ends
    return own


def _first_free(instance: Instance, stays: Stays) -> Numbers:
    """When each machine of a line is first free for these jobs, or had begun one of them."""
    resources, started = instance._resources, instance._started
    if instance.busy_until is None:
        return np.zeros(len(resources.names), stays.start.dtype)
    free: Numbers = resources.spread(instance.busy_until)
    free = free.astype(np.result_type(free, started.starts))
    np.minimum.at(free, started.machines, started.starts)
    return free
