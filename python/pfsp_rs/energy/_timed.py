"""A line on which it matters when work runs, as the core sees it.

A plan's row goes on with each operation's start, and then with whether its machine restarts for
it. Both are by position and machine.
"""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs import _core
from pfsp_rs.energy._bounds import least_cost, least_energy, usable_levels
from pfsp_rs.energy._line import EXACT_IN_A_FLOAT, ROUNDING, Goal, Line
from pfsp_rs.energy._model import KJ_IN_A_KWH, EnergyModel
from pfsp_rs.energy._restarts import Restarts
from pfsp_rs.energy._tariff import Tariff
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _text
from pfsp_rs.model._draw import Draw, Prices
from pfsp_rs.model._fixed import Scale
from pfsp_rs.model._timetable import Stays, Timetable
from pfsp_rs.model._types import Bools, Costs, Floats, Ints, Numbers
from pfsp_rs.search._scaled import core_dates, core_hours

_ROUNDED_RANGE = 2**46
"""Ticks in the time that the jobs take. That leaves room for a deadline far beyond."""
_FURTHEST = 2**13
_LONGEST = 2**60


class Terms(NamedTuple):
    """What a call adds to the instance and the model."""

    tariff: Tariff | None = None
    max_power: float | None = None
    keep_due_dates: bool = False
    deadline: float | None = None
    moments: Numbers | None = None
    """Starts that are given."""


class TimedLine(Line):
    """A plan's bill is its cost under the tariff, or else its energy."""

    _last: tuple[Ints, tuple[int, float, float, bool]] | None

    def __init__(self, instance: Instance, model: EnergyModel, mode: str, terms: Terms) -> None:
        super().__init__(instance, model, mode)
        self.given = terms
        self.tariff, self.max_power, self.keeps_due_dates = terms[:3]
        self._restarts, self._usable = Restarts(self), usable_levels(self)
        self._span = self._stretched(self._horizon)
        self.deadline, self.deadline_reason = terms.deadline, ""
        self._lay_out(0 if terms.moments is None else terms.moments.max(initial=0))

    def __reduce__(self) -> tuple[Any, ...]:
        return TimedLine, (self.instance, self.model, self.mode, self.given)

    def _stretched(self, work: float) -> float:
        return max([work, *(calendar.stretched(work) for calendar in self.instance._calendars)])

    def _lay_out(self, latest: float) -> None:
        """The calendars and the prices, beyond that time, the deadline and the jobs' own order."""
        instance, tariff = self.instance, self.tariff
        cycle = tariff._cycle / self.seconds if tariff is not None and tariff._weekly else 0
        end = 2 * (self._span + latest) + cycle
        while True:
            self.prices = None if tariff is None else tariff._laid_out(instance, end)
            if self.prices is not None and not cycle:
                self._end_by(self.prices.edges[-1].item(), "the end of the prices")
            if (useful := self._last_useful()) > end:
                end = useful
                continue
            self._closed = [calendar.closed(end) for calendar in instance._calendars]
            self.scale, self._end = self._scale(end), end
            vars(self).pop("plant", None)
            self.timed, self._last = self._timed_plant(), None
            row = self.row(np.arange(instance.num_jobs), self.levels.fastest_first[0])
            makespan = self.values(row[None])[0].item()
            if 2 * makespan + cycle <= end:
                break
            end = 3 * max(end, makespan)
        if cycle and self.deadline is None:
            noun = "day" if cycle * self.seconds < 100_000 else "week"
            self._end_by(math.ceil(makespan + cycle), f"a {noun} after the given order would end")

    def _last_useful(self) -> float:
        """To wait long after the last change of price gains nothing."""
        deadline = self.deadline or 0
        if self.tariff is not None and self.tariff._weekly:
            return deadline
        changes = np.zeros(1) if self.prices is None else self.prices.edges[:-1]
        return min(deadline, 2 * self._span + float(changes[changes <= deadline].max()))

    def _end_by(self, time: float, reason: str) -> None:
        if self.deadline is None or time < self.deadline:
            self.deadline, self.deadline_reason = time, reason

    def _scale(self, end: float) -> Scale:
        """A deadline or a due date that no tick divides is only rounded down."""
        instance, given = self.instance, self.given
        edges = None if self.prices is None else self.prices.edges[self.prices.edges <= end]
        restarts = _whole(self._restarts.times)
        others = (edges, restarts, instance.busy_until, given.moments, *self._closed)
        needed = [*self._durations(), *(each for each in others if each is not None and each.size)]
        limits = [_whole(np.array([self.deadline]))] if 0 < (self.deadline or 0) <= end else []
        if given.keep_due_dates and instance.due_dates is not None:
            limits.append(instance.due_dates)
        common = (Scale.common(each, end, EXACT_IN_A_FLOAT) for each in (needed + limits, needed))
        if scale := next(filter(None, common), None):
            return scale
        if end > self._span * _FURTHEST**2 > 0:
            raise InputError(f"{self._moment(end)} is too far off for jobs as short as these")
        # As far as it can, this depends on the jobs alone, so that a stored plan meets it again.
        return Scale.rounding(max(self._span, end / _FURTHEST), _ROUNDED_RANGE)

    def _ticks(self) -> Costs:
        """Rounded down, so that work which fills a shift still fits it."""
        return np.maximum(self.scale.count(self.times, np.floor), self.times > 0)

    def ticks_until(self, deadline: float) -> float:
        return float(self._last_tick(np.array(deadline)))

    def _last_tick(self, times: Numbers) -> Floats:
        ticks = times / float(self.scale.unit)
        return np.asarray(np.floor(ticks * (1 + 1e-15) if self.scale.exact else ticks))

    def _timed_plant(self) -> _core.TimedPlant:
        instance, scale, given = self.instance, self.scale, self.given
        per_tick = self.seconds * float(scale.unit)
        edges, prices = np.zeros(1, dtype=np.uint64), np.array([per_tick])
        if self.prices is not None:
            reached = self.prices.edges[:-1] <= self._end
            edges = scale.count(self.prices.edges[:-1][reached])
            prices = self.prices.values[reached] * per_tick / KJ_IN_A_KWH
        own = self._restarts
        pairs = zip(scale.count(own.times).tolist(), own.kilowatts.tolist(), strict=True)
        restarts = [pair if own.allowed[k] else None for k, pair in enumerate(pairs)]
        powers = zip(self.levels.power.tolist(), self.idle_power.tolist(), restarts, strict=True)
        due = instance.due_dates if given.keep_due_dates else None
        return _core.TimedPlant(
            self.plant,
            list(powers),
            (edges, prices),
            math.ceil(self._end / scale.unit),
            max_power=math.inf if given.max_power is None else given.max_power,
            due=None if due is None else self._last_tick(due).clip(0, _LONGEST).astype(np.int64),
            ready=core_dates(instance.busy_until, scale),
            skips=instance.skip_zeros and not instance.times.all(),
            hours=core_hours(instance, self._closed, scale),
            pinned=len(instance.pinned or ()),
        )

    def usable(self, levels: ArrayLike) -> Ints:
        """For each group, the nearest level that it can run at."""
        factors, machines = self.levels.factors, self._machines
        wanted = factors[machines, np.broadcast_to(levels, self.shape)][..., None]
        # Two speeds may take the same time.
        is_other = np.broadcast_to(levels, self.shape)[..., None] != np.arange(self.levels.count)
        distances = np.abs(wanted - factors[machines]) + is_other
        return np.asarray(np.where(self._usable[machines], distances, np.inf).argmin(axis=-1))

    def row(self, sequence: ArrayLike, levels: ArrayLike) -> Ints:
        """The earliest plan, at the nearest speeds that the rules allow."""
        head = super().row(sequence, self.usable(levels))
        return self.timed.placed(np.append(head, np.zeros(2 * self.instance.times.size, np.int64)))

    def row_at(self, head: Ints, starts: Numbers | None, restarts: Bools | None = None) -> Ints:
        """A plan with the given starts and restarts, which are by job and machine."""
        instance, order = self.instance, head[: self.instance.num_jobs]
        # This refuses a speed at which work that must not pause outlasts the shifts.
        self.at_levels(self.levels_in(head))
        ticks = np.zeros(instance.times.shape, np.int64)
        if starts is not None:
            ticks = self.scale.signed_count(starts[order]) * instance._visits[order]
        row = self.timed.placed(np.concatenate([head, ticks.ravel(), 0 * ticks.ravel()]))
        if (makespan := self.values(row[None])[0].item()) > self._end:
            self._lay_out(makespan)
            return self.row_at(head, starts, restarts)
        placed, restarting = self._timing(row)
        slack = 0 if self.scale.exact else _ROUNDED_RANGE * 1e-10
        for at, k in np.argwhere((placed > ticks + slack) & (starts is not None))[:1].tolist():
            wanted, first = (
                self._moment(self.scale.numbers(t[at, k]).item()) for t in (ticks, placed)
            )
            raise InputError(
                f"job {instance.job_names[order[at]]} cannot start on machine"
                f" {instance.machine_names[k]} at {wanted}. The first time from then on is {first}"
            )
        if restarts is not None:
            restarting[:] = restarts[order]
        return row

    def check_priced(self, makespan: float) -> None:
        if self.prices is not None and makespan > (end := self.prices.edges[-1].item()) * ROUNDING:
            raise InputError(
                f"the plan outlasts the prices: it ends at {self._moment(makespan)},"
                f" and they end at {self._moment(end)}"
            )

    def _moment(self, time: float) -> str:
        return _text.moment(
            _text.rounded(time, 9), self.instance.time_unit, self.instance._wall_clock
        )

    def _timing(self, row: Ints) -> Ints:
        """A view of the starts and the restarts."""
        return row[-2 * self.instance.times.size :].reshape(2, *self.instance.times.shape)

    def values(self, rows: Ints) -> tuple[Numbers, Floats]:
        makespans, _, bills = self._figures(rows)
        return self.scale.numbers(makespans), bills

    def figures(self, rows: Ints) -> dict[str, Numbers]:
        makespans, energies, bills = self._figures(rows)
        return {
            "makespan": self.scale.numbers(makespans),
            "energy_kj": _tidy(energies[:, None] * self.seconds * float(self.scale.unit))[:, 0],
            **({} if self.tariff is None else {"cost": _tidy(bills[:, None])[:, 0]}),
            "peak_kw": np.array([self._draw(row)[1].max(initial=0) for row in rows]),
        }

    def _figures(self, rows: Ints) -> tuple[Ints, Floats, Floats]:
        makespans, energies, bills, _ = zip(*map(self.measured, rows), strict=True)
        return np.array(makespans), np.array(energies), np.array(bills)

    def scores(self, rows: Ints, goal: Goal) -> Floats:
        return np.array([self.timed.score(row, goal) for row in rows])

    def is_on_time(self, row: Ints) -> bool:
        return self.measured(row)[3]

    def measured(self, row: Ints) -> tuple[int, float, float, bool]:
        """As the core has it. A search asks about one plan several times in a row."""
        if self._last is None or not np.array_equal(row, self._last[0]):
            self._last = row.copy(), self.timed.figures(row)
        return self._last[1]

    def timing_of(self, row: Ints) -> dict[str, Any]:
        starts, restarts = self._timing(row)[:, np.argsort(row[: self.instance.num_jobs])]
        return {
            "starts": self.scale.numbers(starts).tolist(),
            "restarts": np.argwhere(restarts).tolist(),
        }

    def terms(self) -> dict[str, Any]:
        return {
            "tariff": self.tariff and self.tariff._stored(),
            "max_makespan": self.deadline,
            "max_power": self.max_power,
            "keep_due_dates": self.keeps_due_dates,
        }

    def _worst_makespan(self) -> float:
        return self._stretched(super()._worst_makespan()) if self.max_power is None else self._span

    @property
    def ranges(self) -> tuple[float, float, float]:
        if self.prices is None or self.deadline is None:
            return (self.deadline or self.worst[0]), self.worst[1], 0
        prices = self.prices.values[self.prices.edges[:-1] < self.deadline]
        kwh = (self._most_energy + self.idle_rate * self.deadline) / KJ_IN_A_KWH
        low, high = kwh * prices.min(initial=0), kwh * prices.max(initial=0)
        return self.deadline, high if high > low else 1, low

    def least_bill(self, least_makespan: float) -> float:
        return self._least_bill

    @cached_property
    def _least_bill(self) -> float:
        if self.prices is None or self.deadline is None:
            return least_energy(self)
        return least_cost(self, self.prices, self.deadline, self._restarts.kilowatts)

    def timetable(self, row: Ints, value: str) -> Timetable:
        shape, (columns, costs) = self.instance.times.shape, self.timed.stays(row)
        *times, off = map(self.scale.numbers, columns.T.reshape(-1, *shape))
        stays, restarts = Stays(*times), self._timing(row)[1] > 0
        timetable = self._described(row, value, stays)
        details = dict(timetable.details)
        if self.tariff is not None:
            details["cost"] = _tidy(costs).reshape(shape)
        draw = Draw(*self._draw(row), self.max_power, self._prices_until(timetable.makespan))
        if self._restarts.allowed.any():
            details["off_before"] = stays.start - off
            spans = self._restarts.spans(timetable, off, restarts)
            draw = draw._replace(off=spans, restarts=restarts.sum(axis=0).tolist())
        return replace(timetable, details=details, draw=draw, waits=True)

    def _draw(self, row: Ints) -> tuple[Numbers, Floats]:
        times, kilowatts = self.timed.draw(row)
        return self.scale.numbers(times), _tidy(kilowatts)[:-1].clip(min=0)

    def _prices_until(self, makespan: float) -> Prices | None:
        if (prices := self.prices) is None:
            return None
        count = max(1, int(np.searchsorted(prices.edges[:-1], 1.02 * makespan)))
        return prices._replace(edges=prices.edges[: count + 1], values=prices.values[:count])


def _tidy(values: Floats) -> Floats:
    """Without the noise that long sums leave. The largest of each row keeps twelve digits."""
    largest = np.abs(values).max(axis=-1, keepdims=True)
    scale = 10 ** (12 - np.ceil(np.log10(largest.clip(min=1e-9))))
    return np.asarray(np.rint(values * scale) / scale + 0.0)


def _whole(values: Numbers) -> Numbers:
    """As integers, if they all are."""
    return _checks.numbers(values, lambda _: "a time")
