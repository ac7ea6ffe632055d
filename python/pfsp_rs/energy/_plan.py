"""An order with its speeds, and what they lead to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs._schedule import Scheduled
from pfsp_rs.energy._levels import spelled
from pfsp_rs.energy._line import Line
from pfsp_rs.energy._lines import line_for
from pfsp_rs.energy._model import KJ_IN_A_KWH, EnergyModel
from pfsp_rs.energy._tariff import Tariff
from pfsp_rs.energy._timed import Terms, TimedLine
from pfsp_rs.energy._wording import assumptions, energy_text, saving_text, time_text
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _text
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Ints, Numbers, SpeedMode
from pfsp_rs.search._scaled import check_instance
from pfsp_rs.writing import _summary

POINT_KEYS = ("makespan", "energy_kj", "energy_kwh", "z", "sequence", "speeds")


@dataclass(frozen=True, kw_only=True)
class Plan(Scheduled):
    """An order of the jobs, their speeds and their start times. Print it for a summary."""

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
    tariff: Tariff | None = field(default=None, repr=False)
    cost: float | None = None
    """Under the tariff, in its unit."""
    _timing: dict[str, Any] | None = field(default=None, repr=False)
    """The starts and the restarts, on a line where they are chosen."""

    @property
    def energy_kwh(self) -> float:
        return self.energy_kj / KJ_IN_A_KWH

    @property
    def peak_kw(self) -> float:
        """The most that the line draws at any moment."""
        draw = self._timetable.draw
        return 0.0 if draw is None else float(draw.kilowatts.max(initial=0))

    @property
    def saving(self) -> float | None:
        """How much less it costs than the same order and speeds, run as early as possible."""
        earliest = self._earliest
        return None if self.cost is None or earliest is None else round(earliest[0] - self.cost, 10)

    @cached_property
    def _earliest(self) -> tuple[float, float] | None:
        """That plan's cost and peak."""
        if self.tariff is None:
            return None
        line, row = self._placed(Terms(self.tariff), None)
        figures = line.figures(row[None])
        return figures["cost"].item(), figures["peak_kw"].item()

    def _placed(self, terms: Terms, timing: dict[str, Any] | None) -> tuple[Line, Ints]:
        terms = terms._replace(moments=starts_in([timing] if timing else [], self.instance))
        line = line_for(self.instance, self.model, self.speed_mode, terms)
        return line, row_of(
            line, {"sequence": self.sequence, "speeds": self.speeds, **(timing or {})}
        )

    def _terms(self) -> Terms:
        return Terms(self.tariff)

    def _on_clock(self, start: datetime | str | None, time_unit: str | None) -> Self:
        if start is None and time_unit is None:
            return self
        # The energy was worked out in one unit, so the clock cannot run in another.
        unit = self.instance.time_unit or self.model.time_unit or "s"
        clocked = self.instance._on_clock(None, unit)._on_clock(start, time_unit)
        if self.tariff and self.tariff._needs_a_clock and clocked.start != self.instance.start:
            raise InputError(
                f"the plan is priced from {self.instance.start}, so it cannot be saved with"
                " another start. Solve it again from that start"
            )
        return replace(self, instance=clocked)

    @cached_property
    def _timetable(self) -> Timetable:
        line, row = self._placed(self._terms(), self._timing)
        figures = [f"makespan {time_text(self.instance, self.makespan)}"]
        figures.append(f"{self.energy_kwh:,.2f} kWh")
        if self.tariff is not None and self.cost is not None:
            figures.append(self.tariff._amount(self.cost))
        return line.timetable(row, ", ".join(figures))

    def _stored(self) -> dict[str, Any]:
        own = {key: getattr(self, key) for key in (*POINT_KEYS, "jobs", "peak_kw")}
        if self.tariff is not None:
            own |= {"cost": self.cost, "saving": self.saving, "tariff": self.tariff._stored()}
        model = {"speed_mode": self.speed_mode, "model": self.model._stored()}
        return model | own | (self._timing or {})

    def _lines(self) -> _summary.Lines:
        timetable, money = self._timetable, [("Z", f"{self.z:.4f}")]
        if self.tariff is not None and self.cost is not None and self._earliest is not None:
            money = [
                (self.tariff._bill.capitalize(), self.tariff._amount(self.cost)),
                ("Saving", saving_text(self.tariff, self.cost, *self._earliest)),
            ]
        return [
            *self.instance._lines(),
            *assumptions(self.instance, self.model, self.tariff),
            ("Makespan", time_text(self.instance, self.makespan)),
            ("Energy", energy_text(self.energy_kj, self.instance, self.model)),
            *money,
            *_summary.of_draw(timetable),
            ("Speeds", self._speeds_text()),
            *_summary.of_timetable(timetable),
        ]

    def _speeds_text(self) -> str:
        if self.speed_mode == "operation":
            counts = zip(*np.unique(self.speeds, return_counts=True), strict=True)
            return ", ".join(f"{_text.counted(n, 'operation')} at {spelled(s)}" for s, n in counts)
        names = self.instance.job_names if self.speed_mode == "job" else self.instance.machine_names
        pairs = zip(names, map(spelled, self.speeds), strict=True)
        return f"by {self.speed_mode}, " + ", ".join(f"{name}: {speed}" for name, speed in pairs)


def plan_fields(line: Line, row: Ints) -> dict[str, Any]:
    """The arguments of `Plan` for a row of the core."""
    figures = {
        key: each.item() for key, each in line.figures(row[None]).items() if key != "peak_kw"
    }
    return {
        "instance": line.instance,
        "model": line.model,
        "speed_mode": line.mode,
        "sequence": row[: line.instance.num_jobs].tolist(),
        "speeds": line.speeds_in(row).tolist(),
        **figures,
        "z": line.z(figures["makespan"], figures["energy_kj"]),
        "tariff": line.tariff,
        "_timing": line.timing_of(row),
    }


def starts_in(points: Iterable[Mapping[str, Any]], instance: Instance) -> Numbers | None:
    """Those of some stored plans, checked, by plan, job and machine."""
    tables = [_checks.array("starts", point["starts"]) for point in points if "starts" in point]
    if any(table.shape != instance.times.shape for table in tables):
        raise InputError("starts must have a row for each job, and a column for each machine")

    def place(_: int, job: int, k: int) -> str:
        return f"the start of job {instance.job_names[job]} on machine {instance.machine_names[k]}"

    return _checks.numbers(np.array(tables), place) if tables else None


def row_of(line: Line, point: Mapping[str, Any]) -> Ints:
    """The core's row for a plan as it is stored."""
    instance = line.instance
    order = _checks.permutation("sequence", point["sequence"], instance.num_jobs)
    head = np.concatenate([order, line.levels_of(point["speeds"])])
    if not isinstance(line, TimedLine):
        return head
    starts, restarts = starts_in([point], instance), None
    if "restarts" in point:
        restarts = np.zeros(instance.times.shape, dtype=np.bool_)
        restarts[tuple(np.array(point["restarts"], dtype=np.int64).reshape(-1, 2).T)] = True
    return line.row_at(head, None if starts is None else starts[0], restarts)


def evaluate(
    instance: Instance,
    sequence: ArrayLike,
    speeds: ArrayLike,
    model: EnergyModel | None = None,
    speed_mode: SpeedMode | None = None,
    *,
    tariff: Tariff | None = None,
    starts: ArrayLike | None = None,
) -> Plan:
    """The makespan, energy, cost and Z of an order at given speeds.

    Args:
        instance: The jobs and machines, with their times at speed 1.
        sequence: 0-based job indices.
        speeds: Their values, such as 1, 2 and 3: one for all, one for each machine, one for each
            job, or a table of jobs x machines. Jobs are in the instance's order.
        model: The default is as for `solve`.
        speed_mode: "machine", "job" or "operation". The shape of `speeds` tells which, but with as
            many jobs as machines, a list is by machine unless this says "job".
        tariff: Gives the plan a cost.
        starts: A table of jobs x machines. The default is as early as possible.
    """
    check_instance(instance)
    if speed_mode is None:
        shape = _checks.array("speeds", speeds).shape
        by_job = shape == (instance.num_jobs,) != (instance.num_machines,)
        speed_mode = "operation" if len(shape) > 1 else "job" if by_job else "machine"
    point = {"sequence": sequence, "speeds": speeds} | (
        {} if starts is None else {"starts": starts}
    )
    line = line_for(
        instance, model, speed_mode, Terms(tariff, moments=starts_in([point], instance))
    )
    plan = Plan(**plan_fields(line, row_of(line, point)))
    line.check_priced(plan.makespan)
    return plan
