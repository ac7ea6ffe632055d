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
from pfsp_rs.model._timetable import Stays, Timetable
from pfsp_rs.model._trade_off import TradeOff
from pfsp_rs.model._types import Numbers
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
    instance: Instance, order: Sequence[int], value: str, stays: Stays | None = None, **extras: Any
) -> Timetable:
    """`value` ends the title, and `extras` are the optional fields of a `Timetable`.

    Without `stays`, each operation runs as early as it can.
    """
    sequence = np.asarray(order, dtype=np.int64)
    stays = stays or Scaled(instance, "makespan").stays(sequence)
    work, busy = instance.times[sequence], instance.busy_until

    def ordered(values: Numbers | None) -> Numbers | None:
        return None if values is None else values[sequence]

    return Timetable(
        title=f"{instance._title()}; {value}",
        jobs=[instance.job_names[job] for job in order],
        sequence=sequence,
        machines=instance.machine_names,
        flow=instance.flow,
        start=stays.start,
        end=stays.end,
        leave=stays.leave,
        work=work,
        visited=instance._visits[sequence],
        setups=None if instance.setups is None else stays.setup,
        setup_start=stays.setup_start,
        setup_end=stays.setup_end,
        included_setups=ordered(instance.included_setups),
        release_dates=ordered(instance.release_dates),
        due_dates=ordered(instance.due_dates),
        weights=ordered(instance.weights),
        time_unit=instance.time_unit,
        clock=instance._wall_clock,
        closed=[
            each.closed(_CHART_MARGIN * float(stays.end.max())) for each in instance._calendars
        ],
        busy_until=np.zeros_like(stays.start[0]) if busy is None else busy,
        **extras,
    )
