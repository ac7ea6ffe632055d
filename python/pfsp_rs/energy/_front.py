"""The plans that no other beats on both makespan and energy, or makespan and cost."""

import operator
import os
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from pfsp_rs._schedule import Answer
from pfsp_rs.energy._levels import spelled
from pfsp_rs.energy._line import Line
from pfsp_rs.energy._model import KJ_IN_A_KWH, EnergyModel
from pfsp_rs.energy._plan import plan_fields
from pfsp_rs.energy._quest import Stage
from pfsp_rs.energy._result import EnergyResult
from pfsp_rs.energy._wording import assumptions, deadline_text, energy_text, time_text
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _text
from pfsp_rs.model._trade_off import TradeOff
from pfsp_rs.model._types import Floats, Ints, Numbers, Records, SpeedMode
from pfsp_rs.result import Improvement, Searched
from pfsp_rs.writing import _summary

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True, kw_only=True, eq=False)
class Front(Searched, Answer):
    """Plans from the shortest makespan to the least energy or cost. `front[i]` is a full result.

    `optimal` is true where it is proven that none is missing.
    """

    _format = "pfsp-energy-front"

    _line: Line = field(repr=False)
    _rows: Ints = field(repr=False)
    _stages: tuple[Stage, ...] = field(default=(), repr=False)

    @property
    def instance(self) -> Instance:  # type: ignore[override]
        return self._line.instance

    @property
    def model(self) -> EnergyModel:
        return self._line.model

    @property
    def speed_mode(self) -> SpeedMode:
        return self._line.mode

    @cached_property
    def table(self) -> "pl.DataFrame":
        """A row for each plan: `makespan`, `energy_kj`, `energy_kwh`, `z`, `sequence`, `speeds`.

        Where start times are chosen there is `peak_kw` too, and under a tariff `cost`.
        """
        import polars as pl

        number = pl.Series(self._line.levels.speeds[0]).dtype
        columns, nested = self._columns(), len(self._line.shape) > 1
        sequence, speeds = (pl.Series(columns[name]) for name in ("sequence", "speeds"))
        lists = {
            "sequence": sequence.arr.to_list(),
            "speeds": speeds.cast(pl.List(pl.List(number) if nested else number)),
        }
        return pl.DataFrame({**columns, **lists})

    @property
    def hypervolume(self) -> float:
        """The share that the front dominates of the area below Z's two reference values.

        Under a tariff, the area lies below the deadline and between the costs of the most energy
        at the lowest and at the highest price.
        """
        return self._share_dominated(*self._values)

    @property
    def knee(self) -> EnergyResult:
        """A suggestion: the plan furthest below the straight line between the two ends."""
        return self[self._knee_index]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes `.json` for `load_result`, a `.csv` or `.xlsx` table, or a picture of the plot."""
        self._write(path)

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: SupportsIndex) -> EnergyResult:
        plan = plan_fields(self._line, self._rows[operator.index(index)])
        kept: dict[str, Any] = {
            "max_power": self._line.max_power,
            "keep_due_dates": self._line.keeps_due_dates,
        }
        return EnergyResult(**plan, **self._search_fields(), **kept, objective="front")

    def __iter__(self) -> Iterator[EnergyResult]:
        return (self[index] for index in range(len(self)))

    def __getstate__(self) -> dict[str, object]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def _values(self) -> tuple[Numbers, Floats]:
        return self._line.values(self._rows)

    def _descent(self) -> list[Improvement]:
        """How the share that is not dominated fell during the search."""
        steps: list[Improvement] = []
        last = Stage(self.iterations, self.runtime, *self._values)
        for iteration, elapsed, makespans, bills in (*self._stages, last):
            value = 1 - self._share_dominated(makespans, bills)
            if not steps or value != steps[-1].value:
                steps.append(Improvement(iteration, elapsed, value, self.algorithm))
        return steps

    def _share_dominated(self, makespans: Numbers, bills: Floats) -> float:
        import moocore

        longest, dearest, cheapest = self._line.ranges
        points = np.column_stack([makespans / longest, (bills - cheapest) / (dearest - cheapest)])
        return float(moocore.hypervolume(points, ref=[1, 1])) if len(points) else 0.0

    @property
    def _knee_index(self) -> int:
        makespans, bills = (each / (np.ptp(each) or 1) for each in self._values)
        return int(np.round(makespans + bills, 12).argmin())

    def _columns(self) -> dict[str, NDArray[Any]]:
        line, figures = self._line, self._line.figures(self._rows)
        makespans, energies = figures.pop("makespan"), figures.pop("energy_kj")
        return {
            "makespan": makespans,
            "energy_kj": energies,
            "energy_kwh": energies / KJ_IN_A_KWH,
            **figures,
            "z": line.z(makespans, energies),
            "sequence": self._rows[:, : self.instance.num_jobs],
            "speeds": line.speeds_in(self._rows),
        }

    def _lines(self) -> _summary.Lines:
        instance, tariff, terms = self.instance, self._line.tariff, self._line.terms()

        def point(index: int) -> str:
            makespan, bill = (values[index].item() for values in self._values)
            spent = tariff._amount(bill) if tariff else energy_text(bill, instance, self.model)
            return f"makespan {time_text(instance, makespan)}, {spent}"

        plans = [f"{_text.counted(len(self), 'plan')}, with a speed for each {self.speed_mode}"]
        if terms.get("max_makespan"):
            plans.append(f"ending by {deadline_text(instance, terms['max_makespan'])}")
        if terms.get("max_power"):
            plans.append(f"within {terms['max_power']:g} kW")
        if terms.get("keep_due_dates"):
            plans.append("with no job late")
        return [
            *instance._lines(),
            *assumptions(instance, self.model, tariff),
            ("Front", ", ".join(plans) + "; proven complete" * self.optimal),
            ("Fastest", point(0)),
            ("Knee", point(self._knee_index)),
            ("Cheapest" if tariff and tariff._bill == "cost" else "Leanest", point(-1)),
            ("Hypervolume", f"{self.hypervolume:.4f}"),
            self._search_line(),
        ]

    def _subject(self) -> TradeOff:
        title, label = self.instance._title(), f"a speed for each {self.speed_mode}"
        unit, (makespans, bills) = self.instance.time_unit, self._values
        axis = "Energy (kWh)"
        if (tariff := self._line.tariff) is None:
            bills = bills / KJ_IN_A_KWH
        else:
            axis = tariff._bill.capitalize() + f" ({tariff.unit})" * bool(tariff.unit)
        label = label if self._line.levels.count > 1 else "plans"
        return TradeOff(title, label, unit, makespans, axis, bills, self._knee_index, self._records)

    def _records(self) -> Records:
        """Orders are by name. In operation mode, a semicolon ends each job's speeds."""

        def listed(speeds: list[Any]) -> str:
            rows = speeds if self.speed_mode == "operation" else [speeds]
            return "; ".join(" ".join(map(spelled, row)) for row in rows)

        names = self.instance.job_names
        records: Records = {key: column.tolist() for key, column in self._columns().items()}
        orders = [", ".join(names[job] for job in sequence) for sequence in records.pop("sequence")]
        knee = (np.arange(len(self)) == self._knee_index).tolist()
        speeds = list(map(listed, records.pop("speeds")))
        return records | {"knee": knee, "order": orders, "speeds": speeds}

    def _stored(self) -> dict[str, Any]:
        columns = self._columns()
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        timings = (self._line.timing_of(row) or {} for row in self._rows)
        return {
            "speed_mode": self.speed_mode,
            "model": self.model._stored(),
            **self._line.terms(),
            "hypervolume": self.hypervolume,
            "knee": self._knee_index,
            "table": [dict(zip(columns, row, strict=True)) | next(timings) for row in rows],
            **self._search_fields(),
        }

    @staticmethod
    def _check_output(path: str | os.PathLike[str], instance: Instance) -> Path:
        if Path(path).suffix.lower() == ".html":
            raise InputError(f"cannot write {path}: the plot of a front is .png, .svg or .pdf")
        return Answer._check_output(path, instance)
