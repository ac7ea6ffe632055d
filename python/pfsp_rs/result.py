"""What `solve` returns."""

import os
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pfsp_rs.instance import Instance
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.search._run import Improvement as Improvement
from pfsp_rs.writing import _summary

if TYPE_CHECKING:
    import polars as pl


def history_frame(improvements: tuple[Improvement, ...]) -> "pl.DataFrame":
    import polars as pl

    return pl.DataFrame(list(improvements), schema=Improvement._fields, orient="row")


@dataclass(frozen=True, kw_only=True)
class Searched:
    """How a search went."""

    algorithm: str
    settings: dict[str, Any] = field(repr=False)
    """The algorithm's parameters."""
    optimal: bool
    """True only with a proof."""
    runtime: float
    """Seconds."""
    iterations: int
    """How many were done."""
    time_limit: float | None
    """The limit in force, given or chosen."""
    seed: int
    threads: int
    stopped: str
    """"optimal", "time_limit", "iterations", "callback", "interrupt" or "finished"."""


@dataclass(frozen=True, kw_only=True)
class Result(Searched):
    """The best sequence that a search found, and how good it is. Print it for a summary."""

    instance: Instance
    objective: str
    sequence: list[int]
    """0-based job indices, first job first."""
    value: float
    lower_bound: float
    """No sequence has a lower value."""
    _improvements: tuple[Improvement, ...] = field(repr=False)

    @property
    def jobs(self) -> list[str]:
        """The jobs' names, first job first."""
        return [self.instance.job_names[job] for job in self.sequence]

    @property
    def gap(self) -> float:
        """The share of the value, from 0 to 1, that a better sequence could save at most."""
        return (self.value - self.lower_bound) / self.value if self.value else 0.0

    @cached_property
    def schedule(self) -> "pl.DataFrame":
        """One row for each operation: `position`, `job`, `machine`, `start` and `end`.

        Setups add `setup_start` and `setup_end`. A blocking line adds `leave`.
        """
        return self._timetable.frame()

    @cached_property
    def history(self) -> "pl.DataFrame":
        """One row for each improvement: `iteration`, `elapsed`, `value` and `source`."""
        return history_frame(self._improvements)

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
                `.svg`, `.pdf` or `.html` for a Gantt chart.
            start: The date and time of time 0, for clock times. The default is the instance's.
            time_unit: "s", "min", "h" or "d", where the instance has no unit.
            critical_path: Marks the operations that decide the makespan.
        """
        from pfsp_rs.writing._save import save_result

        result = replace(self, instance=self.instance._on_clock(start, time_unit))
        save_result(result, path, critical_path)

    @cached_property
    def _timetable(self) -> Timetable:
        return Timetable.of(self.instance, self.sequence)

    def __str__(self) -> str:
        return _summary.as_text(_summary.of_result(self))
