"""An instance, an energy model and a speed mode, as the core sees them.

The operations that share a speed are a group, and a speed's index in the model is its level. A
plan crosses to the core as one row: its sequence, and then each group's level.
"""

from dataclasses import replace
from functools import cached_property, reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pfsp_rs import _core
from pfsp_rs._schedule import timetable_of
from pfsp_rs.energy._levels import Levels
from pfsp_rs.energy._model import EnergyModel
from pfsp_rs.energy._tariff import Tariff
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._draw import Draw, drawn_by
from pfsp_rs.model._fixed import Scale
from pfsp_rs.model._timetable import Stays, Timetable
from pfsp_rs.model._types import SPEED_MODES, Costs, Floats, Ints, Numbers
from pfsp_rs.search._scaled import backend, core_dates, core_setups

Goal: TypeAlias = tuple[float, float, float, float]
"""As the core takes it: the weights of time and of the bill, and the limits on them."""
EXACT_IN_A_FLOAT = 2**52
ROUNDING = 1 + 1e-12


class Line:
    """One on which each operation runs as early as it can. A plan's bill is its energy."""

    tariff: Tariff | None = None
    max_power: float | None = None
    keeps_due_dates = False

    def __init__(self, instance: Instance, model: EnergyModel, mode: str) -> None:
        self.instance, self.model = instance, model
        self.mode = _checks.choice("speed_mode", mode, SPEED_MODES)
        self.seconds = model._seconds_in_unit(instance)
        self.idle_power = model._per_machine("idle_power", instance, otherwise=0)
        self.levels = levels = Levels(model, instance)
        if mode == "job" and not levels.are_shared:
            raise InputError("speed_mode 'job' and machines with different speeds do not combine")
        # NumPy is slow to broadcast along so short an axis as the levels.
        exact = np.repeat(instance.times[:, :, None].astype(np.float64), levels.count, axis=2)
        exact *= levels.factors
        # A time that is whole but for its last bit must not lose a whole unit.
        self.times: Numbers = np.floor(exact * (1 + 1e-14)) if model.truncate_times else exact
        """By job, machine and level."""
        self._slowest = int(levels.factors.mean(axis=0).argmax())
        self._horizon = instance._horizon(self.times[:, :, self._slowest])
        if all((part == np.floor(part)).all() for part in (self.times[0], self.times)):
            self.times = self.times.astype(np.int64)
        energies = exact * levels.power
        energies -= self.times * (np.ones_like(levels.power) * self.idle_power[:, None])
        energies *= self.seconds
        self._most_energy = _total(np.maximum, energies)
        shared = {"machine": "jml->ml", "job": "jml->jl", "operation": "jml->jml"}[mode]
        by_group = np.einsum(shared, energies)
        self.shape: tuple[int, ...] = by_group.shape[:-1]
        self.energies: Floats = by_group.reshape(-1, levels.count)
        """By group and level: the kJ beyond those of idling for as long."""
        self.idle_rate = self.seconds * float(self.idle_power.sum())
        """The kJ that all machines use in a unit of time, if they idle."""

    def __reduce__(self) -> tuple[Any, ...]:
        # What the core holds cannot be pickled.
        return Line, (self.instance, self.model, self.mode)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An earlier release pickled its own attributes."""
        vars(self).update(vars(Line(state["instance"], state["model"], state["mode"])))

    @cached_property
    def scale(self) -> Scale:
        common = Scale.common(self._durations(), self._horizon, EXACT_IN_A_FLOAT)
        return common or Scale.rounding(self._horizon, EXACT_IN_A_FLOAT)

    def _durations(self) -> list[Numbers]:
        """What a tick should divide."""
        instance = self.instance
        others = (instance.release_dates, instance.setups, instance.initial_setups)
        return [self.times, *(values for values in others if values is not None)]

    def _ticks(self) -> Costs:
        return self.scale.count(self.times)

    def ticks_until(self, deadline: float) -> float:
        return deadline * ROUNDING / float(self.scale.unit)

    def least_bill(self, least_makespan: float) -> float:
        return self._least_working_energy + self.idle_rate * least_makespan

    @cached_property
    def _least_working_energy(self) -> float:
        return _total(np.minimum, self.energies)

    @property
    def leanest_levels(self) -> Ints:
        levels: Ints = self.energies.argmin(axis=1).reshape(self.shape)
        return levels

    @cached_property
    def plant(self) -> _core.Plant:
        return _core.Plant(
            self._ticks(),
            self.energies,
            self.idle_rate * float(self.scale.unit),
            self.mode,
            flow=self.instance.flow,
            release=core_dates(self.instance.release_dates, self.scale),
            setups=core_setups(self.instance, self.scale),
            backend=backend(),
        )

    @cached_property
    def worst(self) -> tuple[float, float]:
        """Z's reference makespan and energy."""
        makespan = self._worst_makespan()
        energy = self.model.worst_energy or self._most_energy + self.idle_rate * makespan
        return float(self.model.worst_makespan or makespan or 1), float(energy or 1)

    def _worst_makespan(self) -> float:
        times, makespan = self.times[:, :, self._slowest], self._horizon
        if (due := self.instance.due_dates) is not None:
            makespan += min(0, due.min())
        if self.instance.flow == "buffered":
            # Each step of a critical path enters either a new job or a new machine.
            makespan -= max(0, times.sum() - times.max(axis=0).sum() - times.max(axis=1).sum())
        return makespan

    @property
    def ranges(self) -> tuple[float, float, float]:
        """A makespan and a bill that no plan of a front exceeds, and a bill that none is below."""
        return (*self.worst, 0)

    @cached_property
    def z_weights(self) -> tuple[float, float]:
        """What a unit of makespan and a kJ add to Z."""
        (makespan, energy), weight = self.worst, self.model.makespan_weight
        weight = energy / makespan if weight is None else weight
        return weight / makespan / (weight + 1), 1 / energy / (weight + 1)

    def z(self, makespan: Any, energy: Any) -> Any:
        """Of one plan, or of arrays of them."""
        per_time, per_energy = self.z_weights
        return per_time * makespan + per_energy * energy

    def values(self, rows: Ints) -> tuple[Numbers, Floats]:
        """Each plan's makespan and bill."""
        makespans, energies = self.plant.evaluate(rows)
        return self.scale.numbers(makespans), energies

    def figures(self, rows: Ints) -> dict[str, Numbers]:
        """What a user is told of each plan, by name."""
        return dict(zip(("makespan", "energy_kj"), self.values(rows), strict=True))

    def scores(self, rows: Ints, goal: Goal) -> Floats:
        return self.plant.scores(rows, goal)

    def is_on_time(self, row: Ints) -> bool:
        """Whether a plan keeps the due dates that it must."""
        return True

    def check_priced(self, makespan: float) -> None:
        """Refuses a plan that outlasts the prices."""

    def levels_in(self, rows: Ints) -> Ints:
        return rows[..., self.instance.num_jobs :][..., : len(self.energies)]

    def speeds_in(self, rows: Ints) -> NDArray[Any]:
        """As a user gives them."""
        levels = self.levels_in(rows).reshape(*rows.shape[:-1], *self.shape)
        return np.asarray(self.levels.speeds[self._machines, levels])

    def timing_of(self, row: Ints) -> dict[str, Any] | None:
        """What a plan holds besides its order and its speeds, as it is stored."""
        return None

    def terms(self) -> dict[str, Any]:
        """What a front was asked to keep, as it is stored."""
        return {}

    @property
    def _machines(self) -> Ints:
        """For each group, a machine whose speeds it has."""
        return np.arange(1 if self.mode == "job" else self.instance.num_machines)

    def row(self, sequence: ArrayLike, levels: ArrayLike) -> Ints:
        """`levels` is one for all groups, or one for each."""
        return np.concatenate(
            [sequence, np.broadcast_to(levels, self.shape).ravel()], dtype=np.int64
        )

    def at_each_speed(self, sequence: Ints) -> Ints:
        """The plans that run everything at one speed."""
        return np.array([self.row(sequence, level) for level in range(self.levels.count)])

    def by_operation(self, levels: Ints) -> Ints:
        """Each group's level, or one for all, by job and machine."""
        shaped = levels.reshape(self.shape) if levels.ndim else levels
        turned = shaped[:, None] if levels.ndim and self.mode == "job" else shaped
        return np.broadcast_to(turned, self.instance.times.shape)

    def at_levels(self, levels: Ints) -> Instance:
        """The plain flow shop that fixed speeds leave."""
        times = np.take_along_axis(self.times, self.by_operation(levels)[:, :, None], axis=2)
        return self.instance._with_times(times[:, :, 0])

    def levels_of(self, speeds: ArrayLike) -> Ints:
        """Speeds by their values, checked, as one level for each group."""
        given = _checks.array("speeds", speeds)
        if given.shape not in ((), self.shape):
            expected = " x ".join(map(str, self.shape))
            raise InputError(
                f"speeds has shape {given.shape};"
                f" expected {expected} values, one for each {self.mode}"
            )
        return self.levels.of(np.broadcast_to(given, self.shape), self._machines).ravel()

    def timetable(self, row: Ints, value: str) -> Timetable:
        """`value` ends the title."""
        timetable = self._described(row, value)
        power = timetable.details["power_kw"]
        draw = Draw(*drawn_by(timetable.start, timetable.end, power, self.idle_power))
        return replace(timetable, draw=draw)

    def _described(self, row: Ints, value: str, stays: Stays | None = None) -> Timetable:
        order, by_group = row[: self.instance.num_jobs], self.levels_in(row)
        at = np.arange(self.instance.num_machines), self.by_operation(by_group)[order]
        power = self.levels.power[at]
        energies = self.instance.times[order] * self.levels.factors[at] * power * self.seconds
        legend, shades = self.levels.legend()
        by_speed: dict[str, Any] = {"legend": legend, "shades": shades[at]}
        return timetable_of(
            self.at_levels(by_group),
            order.tolist(),
            value,
            stays,
            details={"speed": self.levels.speeds[at], "power_kw": power, "energy_kj": energies},
            **(by_speed if self.levels.count > 1 else {}),
        )


def _total(pick: np.ufunc, by_level: Floats) -> float:
    """Of the picked levels. NumPy's own reductions are slow along so short an axis."""
    return float(reduce(pick, by_level.T).sum())
