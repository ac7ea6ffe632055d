"""An order with its speeds, and what they lead to."""

from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs._schedule import Scheduled, timetable_of
from pfsp_rs.energy._line import Line
from pfsp_rs.energy._model import EnergyModel
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _text
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Ints, SpeedMode
from pfsp_rs.search._scaled import check_instance
from pfsp_rs.writing import _summary

KJ_IN_A_KWH = 3600
POINT_KEYS = ("makespan", "energy_kj", "energy_kwh", "z", "sequence", "speeds")


@dataclass(frozen=True, kw_only=True)
class Plan(Scheduled):
    """An order of the jobs and their speeds. Print it for a summary."""

    _format = "pfsp-energy-plan"

    instance: Instance
    model: EnergyModel = field(repr=False)
    speed_mode: SpeedMode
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

    def _on_clock(self, start: datetime | str | None, time_unit: str | None) -> Self:
        if start is None and time_unit is None:
            return self
        # The energy was worked out in one unit, so the clock cannot run in another.
        unit = self.instance.time_unit or self.model.time_unit or "s"
        clocked = self.instance._on_clock(None, unit)._on_clock(start, time_unit)
        return replace(self, instance=clocked)

    @cached_property
    def _timetable(self) -> Timetable:
        instance, model = self.instance, self.model
        line = Line(instance, model, self.speed_mode)
        by_group = line.levels_of(self.speeds)
        levels = line.by_operation(by_group)[self.sequence]
        power = line.power[np.arange(instance.num_machines), levels]
        exact = instance.times[self.sequence] * model._time_factors()[levels]
        speeds, energies = np.array(model.speeds)[levels], exact * power * line.seconds
        return timetable_of(
            line.at_levels(by_group),
            self.sequence,
            f"makespan {time_text(instance, self.makespan)}, {self.energy_kwh:,.2f} kWh",
            details={"speed": speeds, "power_kw": power, "energy_kj": energies},
            legend=[f"speed {speed:g}" for speed in model.speeds],
            shades=levels,
            idle_power=line.idle_power,
        )

    def _stored(self) -> dict[str, Any]:
        own = {key: getattr(self, key) for key in (*POINT_KEYS, "jobs")}
        return {"speed_mode": self.speed_mode, "model": asdict(self.model), **own}

    def _lines(self) -> _summary.Lines:
        return [
            *self.instance._lines(),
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


def time_text(instance: Instance, time: float) -> str:
    return _text.amount(_text.rounded(time, 7), instance.time_unit)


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
    speed_mode: SpeedMode | None = None,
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
