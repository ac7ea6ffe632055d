"""An order with its speeds, and what they lead to."""

import os
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs.energy._line import Line
from pfsp_rs.energy._model import EnergyModel
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _text
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Floats, Ints
from pfsp_rs.search._scaled import check_instance
from pfsp_rs.writing import _summary

if TYPE_CHECKING:
    import polars as pl

KJ_IN_A_KWH = 3600


@dataclass(frozen=True, kw_only=True)
class Plan:
    """An order of the jobs and their speeds. Print it for a summary."""

    instance: Instance
    model: EnergyModel = field(repr=False)
    speed_mode: str
    sequence: list[int]
    """0-based job indices, first job first."""
    speeds: list[Any]
    """For each machine, for each job, or a row for each job. Jobs are in the instance's order."""
    makespan: float
    energy_kj: float
    z: float

    @property
    def energy_kwh(self) -> float:
        return self.energy_kj / KJ_IN_A_KWH

    @property
    def jobs(self) -> list[str]:
        """The jobs' names, first job first."""
        return [self.instance.job_names[job] for job in self.sequence]

    @cached_property
    def schedule(self) -> "pl.DataFrame":
        """As `Result.schedule`, with each operation's `speed`, `power_kw` and `energy_kj`."""
        return self._timetable.frame()

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        start: datetime | str | None = None,
        time_unit: str | None = None,
        critical_path: bool = False,
    ) -> None:
        """As `Result.save`. A chart is coloured by speed, and a picture shows the power too."""
        from pfsp_rs.energy._save import save_plan

        if time_unit is not None or start is not None:
            # The energy was worked out in one unit, so the clock cannot run in another.
            unit = self.instance.time_unit or self.model.time_unit or "s"
            clocked = self.instance._on_clock(None, unit)._on_clock(start, time_unit)
            return replace(self, instance=clocked).save(path, critical_path=critical_path)
        save_plan(self, path, critical_path)

    @cached_property
    def _line(self) -> Line:
        return Line(self.instance, self.model, self.speed_mode)

    @cached_property
    def _levels(self) -> Ints:
        """By position and machine."""
        return self._line.by_operation(self._line.levels_of(self.speeds))[self.sequence]

    @cached_property
    def _power(self) -> Floats:
        """By position and machine."""
        return self._line.power[np.arange(self.instance.num_machines), self._levels]

    @cached_property
    def _timetable(self) -> Timetable:
        line, levels = self._line, self._levels
        exact = self.instance.times[self.sequence] * self.model._time_factors()[levels]
        details = {
            "speed": np.array(self.model.speeds)[levels],
            "power_kw": self._power,
            "energy_kj": exact * self._power * line.seconds,
        }
        at_speed = line.at_levels(line.levels_of(self.speeds))
        return replace(Timetable.of(at_speed, self.sequence), details=details)

    def _lines(self) -> _summary.Lines:
        return [
            *_summary.of_instance(self.instance),
            ("Makespan", time_text(self.instance, self.makespan)),
            ("Energy", energy_text(self.energy_kj, self.instance, self.model)),
            ("Z", f"{self.z:.4f}"),
            ("Speeds", self._speeds_text()),
            *_summary.of_timetable(self._timetable),
        ]

    def _speeds_text(self) -> str:
        if self.speed_mode == "operation":
            counts = zip(*np.unique(self.speeds, return_counts=True), strict=True)
            return ", ".join(f"{_text.counted(n, 'operation')} at {speed:g}" for speed, n in counts)
        names = self.instance.job_names if self.speed_mode == "job" else self.instance.machine_names
        pairs = zip(names, self.speeds, strict=True)
        return f"by {self.speed_mode}, " + ", ".join(f"{name}: {speed:g}" for name, speed in pairs)

    def __str__(self) -> str:
        return _summary.as_text(self._lines())


def time_text(instance: Instance, time: float) -> str:
    return _summary.amount(instance, time if isinstance(time, int) else float(f"{time:.7g}"))


def energy_text(kj: float, instance: Instance, model: EnergyModel) -> str:
    assumed = "" if instance.time_unit or model.time_unit else ", with times taken as seconds"
    return f"{kj:,.2f} kJ ({kj / KJ_IN_A_KWH:,.3f} kWh){assumed}"


def plan_fields(line: Line, row: Ints) -> dict[str, Any]:
    """The arguments of `Plan` for a row of the core."""
    jobs, (makespans, energies) = line.instance.num_jobs, line.values(row[None])
    makespan, energy = makespans[0].item(), energies[0].item()
    return {
        "instance": line.instance,
        "model": line.model,
        "speed_mode": line.mode,
        "sequence": row[:jobs].tolist(),
        "speeds": np.array(line.model.speeds)[row[jobs:]].reshape(line.shape).tolist(),
        "makespan": makespan,
        "energy_kj": energy,
        "z": line.z(makespan, energy),
    }


def evaluate(
    instance: Instance,
    sequence: ArrayLike,
    speeds: ArrayLike,
    model: EnergyModel | None = None,
    speed_mode: str | None = None,
) -> Plan:
    """The makespan, energy and Z of an order at given speeds.

    Args:
        instance: The jobs and machines, with their times at speed 1.
        sequence: 0-based job indices.
        speeds: Their values, such as 1, 2 and 3: one for all, one for each machine, one for each
            job, or a table of jobs x machines. Jobs are in the instance's order.
        model: The default is `EnergyModel()`.
        speed_mode: "machine", "job" or "operation". The shape of `speeds` tells which, but with as
            many jobs as machines, a list is by machine unless this says "job".
    """
    check_instance(instance)
    if speed_mode is None:
        shape = _checks.array("speeds", speeds).shape
        by_job = shape == (instance.num_jobs,) != (instance.num_machines,)
        speed_mode = "operation" if len(shape) > 1 else "job" if by_job else "machine"
    line = Line(instance, model, speed_mode)
    order = _checks.permutation("sequence", sequence, instance.num_jobs)
    return Plan(**plan_fields(line, np.concatenate([order, line.levels_of(speeds)])))
