"""An instance and an objective as the core sees them."""

import math
import os
from fractions import Fraction
from functools import cached_property

import numpy as np

from pfsp_rs import _core
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._fixed import Scale
from pfsp_rs.model._types import OBJECTIVES, Costs, Floats, Ints, Numbers

_SEARCH_RANGE = 2**30
_WEIGHT_RANGE = 2**24


class Scaled:
    def __init__(self, instance: Instance, objective: str, bits: int | None = None) -> None:
        check_instance(instance)
        self.instance = instance
        self.objective = _checks.choice("objective", objective, OBJECTIVES)
        if objective == "tardiness" and instance.due_dates is None:
            raise InputError("objective 'tardiness' needs due dates, and the instance has none")
        self._due = instance.due_dates if objective == "tardiness" else None
        self._weights = instance.weights if objective != "makespan" else None
        self._choose_scales()
        self.problem = self._build(self._time, objective, bits)
        self._overdue = 0
        if self._due is not None:
            # The core has no negative times. A job due before the start adds a constant instead.
            weights = 1 if self._weights is None else self._weight.count(self._weights)
            self._overdue = int((self._time.count(-self._due.clip(max=0)) * weights).sum())

    def _choose_scales(self) -> None:
        instance = self.instance
        self._weight = Scale(Fraction(1), exact=True, integral=True)
        self._total_weight = 1 if self.objective == "makespan" else instance.num_jobs
        if self._weights is not None:
            total = float(self._weights.sum(dtype=np.float64))
            common = Scale.common([self._weights], total, _WEIGHT_RANGE)
            self._weight = common or Scale.rounding(total, _WEIGHT_RANGE)
            self._total_weight = max(1, int(self._weight.count(self._weights).sum()))
        times = (instance.times, instance.release_dates, instance.setups, instance.initial_setups)
        given = [values for values in (*times, self._due) if values is not None]
        horizon, room = instance._horizon(), _checks.LARGEST_VALUE / self._total_weight
        common = Scale.common(given, horizon, room)
        if common is None or horizon >= room * common.unit:
            common = Scale.rounding(horizon, min(room, _SEARCH_RANGE))
        self._time = common
        self._value = Scale(
            self._time.unit * self._weight.unit,
            exact=self._time.exact and self._weight.exact,
            integral=self._time.integral and self._weight.integral,
        )

    def _build(self, time: Scale, objective: str, bits: int | None = None) -> _core.Problem:
        instance = self.instance
        return _core.Problem(
            time.count(instance.times),
            objective,
            flow=instance.flow,
            release=core_release(instance, time),
            due=None if self._due is None else time.count(self._due.clip(min=0)),
            weights=None if self._weights is None else self._weight.count(self._weights),
            setups=core_setups(instance, time),
            backend=backend(),
            bits=bits,
        )

    @cached_property
    def times(self) -> Floats:
        """The processing times in the core's units."""
        return self._time.count(self.instance.times).astype(np.float64)

    @cached_property
    def typical_cost(self) -> float:
        """What delaying one job by an average operation or setup costs, in the core's units."""
        setups = self.instance.setups
        setup = 0.0 if setups is None else float(setups.mean()) / float(self._time.unit)
        weight = 1 if self.objective == "makespan" else self._total_weight / self.instance.num_jobs
        return (float(self.times.mean()) + setup) * weight

    @property
    def exact(self) -> bool:
        return self._value.exact

    def values(self, costs: Costs) -> Numbers:
        """The core's costs in the user's units. Unless `exact`, they are only close."""
        return self._value.numbers(costs + np.uint64(self._overdue))

    def value(self, cost: int) -> float:
        value: float = self.values(np.array([cost], dtype=np.uint64))[0].item()
        return value

    def bound(self, cost: int) -> float:
        """A lower bound on the core's costs, as one on true values."""
        if self.exact:
            return self.value(cost)
        # Rounding moves each number by half a unit at most, and a path meets each once at most.
        operations = self.instance.times.size + self.instance.num_jobs + 2
        margin = 0 if self._time.exact else operations * self._total_weight
        if not self._weight.exact:
            margin += self.instance.num_jobs * math.ceil(self.instance._horizon() / self._time.unit)
        return float(max(0, cost + self._overdue - margin) * self._value.unit)

    def evaluate(self, sequence: Ints) -> float:
        """The value of a sequence, from the user's own numbers."""
        if self.exact:
            return self.value(self.problem.cost(sequence))
        ends = self.timetable(sequence)[1][:, -1]
        if self.objective == "makespan":
            return float(ends[-1])
        since = self.instance.release_dates if self._due is None else self._due
        spans = ends if since is None else (ends - since[sequence]).clip(min=0)
        return float(spans.sum() if self._weights is None else spans @ self._weights[sequence])

    def timetable(self, sequence: Ints) -> tuple[Numbers, Numbers, Numbers]:
        """Start, end and leaving time of each operation, by position and machine."""
        time, problem = self._time, self.problem
        if not time.exact:
            # At 62 bits, rounding is finer than that of floats themselves.
            time = Scale.rounding(self.instance._horizon(), _checks.LARGEST_VALUE)
            problem = self._fine = self._fine or self._build(time, "makespan", bits=64)
        start, leave = problem.timetable(sequence)
        end = start + time.count(self.instance.times[sequence])
        return time.numbers(start), time.numbers(end), time.numbers(leave)

    _fine: _core.Problem | None = None


def check_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an Instance, not {type(instance).__name__}."
            " Make one with Instance(times), read(path) or taillard(name)"
        )


def core_release(instance: Instance, time: Scale) -> Costs | None:
    return None if instance.release_dates is None else time.count(instance.release_dates)


def core_setups(instance: Instance, time: Scale) -> tuple[Costs, Costs, Costs] | None:
    """Each job's family, the changeovers between families, and those before the first job."""
    if instance.setups is None:
        return None
    family = np.arange(instance.num_jobs) if instance.families is None else instance.families
    initial = instance.initial_setups
    initial = np.zeros_like(instance.setups[:, 0]) if initial is None else initial
    return family.astype(np.uint64), time.count(instance.setups), time.count(initial)


def backend() -> str | None:
    name = os.environ.get("PFSP_BACKEND")
    return _checks.choice("PFSP_BACKEND", name, _core.backends()) if name else None
