"""When a machine is closed: between its shifts, on holidays and in one-off breaks."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks, _clock, _shifts
from pfsp_rs.model._clock import Clock
from pfsp_rs.model._shifts import WEEK
from pfsp_rs.model._types import Floats, Numbers

Spans: TypeAlias = Numbers
"""A row for each stretch of time, with its start and its end. They are in order and apart."""
_MOST_YEARS = 1000


@dataclass(frozen=True)
class Calendar:
    """One machine's. Shifts and holidays need a clock."""

    breaks: tuple[tuple[float, float], ...]
    shifts: str | None
    holidays: tuple[date, ...]
    clock: Clock | None

    def closed(self, until: float) -> Spans:
        """The closed time that begins before `until`, in the instance's unit from time 0."""
        return _closed(self, until)

    @property
    def longest_stretch(self) -> float:
        """The longest open time that comes again and again."""
        if self.shifts is None or self.clock is None:
            return np.inf
        return self.clock.in_units(_shifts.longest_stretch(_shifts.week_of(self.shifts)))

    def stretched(self, work: float) -> float:
        """About how long some work takes, with the time between its shifts."""
        week = _shifts.week_of(self.shifts or "daily")
        return work * WEEK / sum(end - start for start, end in week)


@lru_cache(maxsize=64)
def _closed(calendar: Calendar, until: float) -> Spans:
    parts = [np.array(calendar.breaks, dtype=np.float64).reshape(-1, 2)]
    if (clock := calendar.clock) is not None:
        midnights = (datetime.combine(day, time()) for day in calendar.holidays)
        edges = [clock.seconds_until(at + timedelta(days)) for at in midnights for days in (0, 1)]
        if calendar.shifts is not None:
            gaps = _shifts.without([(0, WEEK)], _shifts.week_of(calendar.shifts))
            edges += each_week(np.array(gaps, dtype=np.float64).ravel(), clock, until).tolist()
        parts.append(clock.in_units(np.array(edges)).reshape(-1, 2))
    spans = _merged(np.vstack(parts).clip(min=0))
    return _checks.numbers(spans[spans[:, 0] < until], lambda *_: "a break")


def each_week(readings: Floats, clock: Clock, until: float) -> Floats:
    """The seconds from the start to each of a week's readings, from its first Monday on.

    The readings count seconds from Monday 00:00.
    """
    weeks = int(until * _clock.seconds_in(clock.unit) / WEEK) + 3
    if weeks > 52 * min(_MOST_YEARS, date.max.year - clock.start.year):
        raise InputError(
            f"on these shifts the plan could last until the year {clock.start.year + weeks // 52}."
            f" Check the start, the dates and the breaks, and that the times are in {clock.unit}"
        )
    monday = datetime.combine(clock.start.date(), time()) - timedelta(clock.start.weekday())
    mondays = np.array([clock.seconds_until(monday + timedelta(weeks=n)) for n in range(weeks + 1)])
    edges = mondays[:-1, None] + readings
    # Only in a week with a clock change does each edge need a look at the clock.
    for number in np.flatnonzero(np.diff(mondays).round() != WEEK).tolist():
        shown = (monday + timedelta(weeks=number, seconds=each) for each in readings.tolist())
        edges[number] = list(map(clock.seconds_until, shown))
    return np.asarray(edges.ravel())


def _merged(spans: Floats) -> Floats:
    spans = spans[spans[:, 0] < spans[:, 1]]
    starts, ends = np.sort(spans, axis=0).T
    apart = np.flatnonzero(starts[1:] > ends[:-1])
    if not len(spans):
        return spans
    return np.column_stack([starts[np.append(0, apart + 1)], ends[np.append(apart, -1)]])


def open_time(closed: Spans, moments: Numbers) -> Numbers:
    """How long a machine has been open at each moment."""
    if not len(closed):
        return moments
    starts, ends = closed.T
    before = np.append(0, (ends - starts).cumsum())
    begun = np.searchsorted(starts, moments)
    still_to_come = np.where(begun > 0, ends[begun - 1] - moments, 0).clip(min=0)
    return np.asarray(moments - before[begun] + still_to_come)


def first_moment(closed: Spans, opened: Numbers) -> Numbers:
    """When a machine has first been open for so long."""
    before = np.append(0, np.diff(closed).cumsum())
    return np.asarray(opened + before[np.searchsorted(closed[:, 0] - before[:-1], opened)])
