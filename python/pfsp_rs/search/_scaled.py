"""An instance and an objective as the core sees them."""

import math
import os
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pfsp_rs import _core
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._calendar import Spans
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._fixed import Scale
from pfsp_rs.model._timetable import Stays, lateness
from pfsp_rs.model._types import DATED, OBJECTIVES, WEIGHTED, Bools, Costs, Floats, Ints, Numbers

_SEARCH_RANGE = 2**30
_WEIGHT_RANGE = 2**24
_CALENDAR_RANGE = 2**51
"""Coarser than floats, so that their last bits never push work past the end of a shift."""
_ONE = Scale(Fraction(1), exact=True, integral=True)


class Then(NamedTuple):
    """The objective that decides among sequences that are equal by the first."""

    objective: str
    enough: float
    """First values up to this are equally good."""
    known: float
    """A first value that some sequence has."""


class Scaled:
    """Numbers that no unit divides are rounded in the schedule's favour, so bounds stay true."""

    def __init__(
        self, instance: Instance, objective: str, bits: int | None = None, then: Then | None = None
    ) -> None:
        check_instance(instance)
        self.instance, self.then = instance, then
        self._resources, self._started = instance._resources, instance._started
        self.objectives = [objective] if then is None else [objective, then.objective]
        for each in self.objectives:
            check_objective(instance, each)
        self.objective = objective
        self._due = instance.due_dates if {*self.objectives} & {*DATED} else None
        self._weights = instance.weights if {*self.objectives} & {*WEIGHTED} else None
        self._scale_weights()
        calendars, self._work_horizon = instance._calendars, instance._horizon()
        until = max((each.stretched(self._work_horizon) for each in set(calendars)), default=0)
        while True:
            self._closed = [calendar.closed(until) for calendar in calendars]
            self._scale_times()
            self.problem = self._build(self._time, objective, bits, then)
            # The calendars are laid out for as long as any order of the jobs could take.
            if not calendars or (needed := float(self.problem.horizon * self._time.unit)) <= until:
                break
            until = max(3 * until, needed)
        self._value = self._scale_of(self.objectives[-1])

    def _scale_weights(self) -> None:
        self._weight, self._total_weight = _ONE, 1
        if self._weights is not None:
            total = float(self._weights.sum(dtype=np.float64))
            common = Scale.common([self._weights], total, _WEIGHT_RANGE)
            self._weight = common or Scale.rounding(total, _WEIGHT_RANGE)
            self._total_weight = max(1, int(self._weight.count(self._weights).sum()))
        elif {*self.objectives} & {*WEIGHTED}:
            self._total_weight = self.instance.num_jobs

    def _scale_times(self) -> None:
        instance = self.instance
        dates = [instance.release_dates, instance.busy_until, instance._held_until, self._due]
        dates += [self._started.starts, self._started.ends]
        work = self._resources.times
        times = (work, instance.setups, instance.initial_setups, *dates, *self._closed)
        given = [values for values in times if values is not None and values.size]
        horizon = self._work_horizon + max((s.max(initial=0) for s in self._closed), default=0)
        if self._due is not None and "max-lateness" in self.objectives:
            horizon += float(np.ptp(self._due))
        terms = instance.num_machines if "changeovers" in self.objectives else 1
        self._horizon, room = float(horizon), _checks.LARGEST_VALUE / max(terms, self._total_weight)
        common = Scale.common(given, horizon, room)
        if common is None or horizon >= room * common.unit:
            common = Scale.rounding(horizon, min(room, _SEARCH_RANGE))
        self._time = common

    def _scale_of(self, objective: str) -> Scale:
        time = _ONE if objective == "late-jobs" else self._time
        weight = self._weight if objective in WEIGHTED else _ONE
        exact, integral = self._time.exact and weight.exact, time.integral and weight.integral
        return Scale(time.unit * weight.unit, exact, integral)

    def _build(
        self, time: Scale, objective: str, bits: int | None = None, then: Then | None = None
    ) -> _core.Problem:
        instance, dated = self.instance, objective in DATED or then is not None
        # A job that takes any time must not come to skip its machine.
        resources, started, parallel = self._resources, self._started, instance.parallel is not None
        times = time.count(resources.times, np.floor)
        times = times if time.exact else np.maximum(times, resources.times > 0)
        busy = resources.spread(instance.busy_until)
        return _core.Problem(
            times,
            objective,
            flow=instance.flow,
            release=core_dates(instance.release_dates, time),
            due=time.signed_count(self._due, np.ceil) if dated and self._due is not None else None,
            weights=None if self._weights is None else self._weight.count(self._weights),
            setups=core_setups(instance, time),
            ready=core_dates(started.last_ends(started.machines, busy, times.shape[1]), time),
            held=core_dates(self._holds, time),
            skips=instance.skip_zeros and not parallel and not instance.times.all(),
            hours=core_hours(instance, self._closed, time),
            then=then and (then.objective, self._count(then.enough), self._count(then.known)),
            stages=self._core_stages(time) if parallel else None,
            lines=instance.lines,
            backend=backend(),
            bits=bits,
        )

    @property
    def _holds(self) -> Numbers | None:
        """A job whose last operation is under way ends with that."""
        held, started = self.instance._held_until, self._started
        if held is None or not len(started.jobs):
            return held
        begun = np.isin(np.arange(len(held)), started.jobs)
        return np.where(begun & ~started.still_to_do(self._resources).any(axis=1), 0, held)

    def _core_stages(self, time: Scale) -> tuple[list[int], Bools, Costs | None]:
        """Each stage's count, which machines each job may still use, and when it comes to them."""
        resources, started = self._resources, self._started
        arrivals = started.last_ends(started.jobs, None, self.instance.num_jobs)
        return resources.counts.tolist(), started.still_to_do(resources), core_dates(arrivals, time)

    def _count(self, value: float) -> int:
        """A value of the first objective, in the core's units."""
        count = value / float(self._scale_of(self.objective).unit)
        return round(max(-_checks.LARGEST_VALUE, min(_checks.LARGEST_VALUE, count)))

    @cached_property
    def times(self) -> Floats:
        """The processing times in the core's units."""
        return self._time.count(self.instance.times).astype(np.float64)

    @cached_property
    def mean_time(self) -> float:
        if self.instance.parallel is None:
            return float(self.times.mean())
        allowed = self._resources.allowed
        return float(self._resources.times[allowed].sum() / max(1, allowed.sum()) / self._time.unit)

    @cached_property
    def deviations(self) -> Floats:
        """How far each time is from its machine's mean."""
        deviations: Floats = self.times - self.times.mean(axis=0)
        return deviations

    def typical_cost(self, objective: str) -> float:
        """What delaying one job by an average operation or setup costs, in the core's units."""
        setups = self.instance.setups
        setup = 0.0 if setups is None else float(setups.mean()) / float(self._time.unit)
        weight = self._total_weight / self.instance.num_jobs if objective in WEIGHTED else 1
        if objective == "changeovers":
            return setup * self.instance.num_machines
        return weight if objective == "late-jobs" else (self.mean_time + setup) * weight

    @property
    def exact(self) -> bool:
        return self._value.exact

    def values(self, costs: Costs) -> Numbers:
        """By the last objective, in the user's units. Unless `exact`, they are only close."""
        return self._value.numbers(self.problem.values(costs))

    def value(self, cost: int) -> float:
        value: float = self.values(np.array([cost], dtype=np.uint64))[0].item()
        return value

    def bound(self, cost: int) -> float:
        """A lower bound on the core's costs, as one on true values."""
        if self.exact:
            return self.value(cost)
        instance, counts = self.instance, self.objective == "late-jobs"
        if instance.flow in ("no-wait", "no-idle") and (counts or self._closed):
            # There a shorter operation can delay a job, which here costs more than any margin.
            cost = 0
        # Rounding moves each number by a unit at most, and a path meets each twice at most.
        operations = 2 * (instance.times.size + instance.num_jobs + 2)
        margin = 0 if self._time.exact or counts else operations * self._total_weight
        if not self._weight.exact:
            margin += instance.num_jobs * (
                1 if counts else math.ceil(self._horizon / self._time.unit)
            )
        bound = self.value(cost) - float(margin * self._value.unit)
        return bound if self.objective == "max-lateness" else max(0.0, bound)

    def dispatch(self, sequence: Ints) -> Dispatch | None:
        """The plan that the decoder makes of an order, where jobs have a choice."""
        return Dispatch(*self.problem.decode(sequence)) if self.instance._has_choices else None

    def evaluate(self, sequence: Ints, dispatch: Dispatch | None = None) -> float:
        """The value of a sequence, or of a dispatch, from the user's own numbers."""
        if self.exact:
            return self.value(self.problem.cost(sequence, dispatch))
        dispatch = dispatch or self.dispatch(sequence)
        if self.objective == "makespan":
            time, problem = self._fine
            costs = np.array([problem.cost(sequence, dispatch)], dtype=np.uint64)
            return float(time.numbers(problem.values(costs))[0])
        instance, objective, stays = self.instance, self.objective, self.stays(sequence, dispatch)
        ends = stays.end[:, -1]
        if objective == "changeovers":
            return float(stays.setup.sum())
        since = instance.release_dates if self._due is None else self._due
        spans = ends if since is None else lateness(ends, since[sequence])
        if objective == "max-lateness":
            return float(spans.max())
        charges = (spans > 0).astype(np.int64) if objective == "late-jobs" else spans.clip(min=0)
        weights = np.ones_like(charges) if self._weights is None else self._weights[sequence]
        value: float = (charges @ weights).item()
        return value

    def stays(self, sequence: Ints, dispatch: Dispatch | None = None) -> Stays:
        """A row for each job of the sequence, and a column for each machine of each line.

        Operations that are under way count as passed by, and their jobs come from them.
        """
        time, problem = (self._time, self.problem) if self._time.exact else self._fine
        rows = problem.timetable(sequence, dispatch or self.dispatch(sequence))
        columns = rows.T.reshape(len(Stays._fields), len(sequence), -1)
        return Stays(*map(time.numbers, columns))

    @cached_property
    def _fine(self) -> tuple[Scale, _core.Problem]:
        # At 62 bits, rounding is finer than that of floats themselves.
        room = _CALENDAR_RANGE if self._closed else _checks.LARGEST_VALUE
        time = Scale.rounding(self._horizon, room)
        return time, self._build(time, "makespan", bits=64)


def check_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an Instance, not {type(instance).__name__}."
            " Make one with Instance(times), read(path) or taillard(name)"
        )


def check_objective(instance: Instance, objective: str) -> None:
    _checks.choice("objective", objective, OBJECTIVES)
    if objective in DATED and instance.due_dates is None:
        raise InputError(f"objective {objective!r} needs due dates, and the instance has none")
    if objective == "changeovers" and instance.setups is None:
        raise InputError("objective 'changeovers' needs setups, and the instance has none")


def core_dates(dates: Numbers | None, time: Scale) -> Costs | None:
    return None if dates is None else time.count(dates, np.floor)


def core_setups(instance: Instance, time: Scale) -> tuple[Costs, Costs, Costs] | None:
    """Each job's family, each stage's changeovers, and each machine's before its first job."""
    if instance.setups is None:
        return None
    initial = instance.initial_setups
    initial = np.zeros_like(instance.setups[:, 0]) if initial is None else initial
    between, first = (time.count(setups, np.floor) for setups in (instance.setups, initial))
    first = instance._resources.spread(first)
    return instance._families.astype(np.uint64), between, first


def core_hours(instance: Instance, closed: list[Spans], time: Scale) -> list[tuple[Costs, bool]]:
    """Each machine's breaks, and whether its operations must fit between them.

    Machines with one calendar share its array, which is counted once.
    """
    whole = iter(instance._resources.among(instance.uninterrupted).tolist())
    counted = {key: _core_breaks(spans, time) for key, spans in {id(s): s for s in closed}.items()}
    return [(counted[id(spans)], next(whole)) for spans in closed]


def _core_breaks(closed: Spans, time: Scale) -> Costs:
    starts, ends = time.count(closed[:, 0], np.ceil), time.count(closed[:, 1], np.floor)
    return np.column_stack([starts, ends])[starts < ends]


def backend() -> str | None:
    name = os.environ.get("PFSP_BACKEND")
    return _checks.choice("PFSP_BACKEND", name, _core.backends()) if name else None
