"""A calendar that is gone through one tick at a time, with none of the solver's shortcuts."""

from datetime import UTC, datetime, time, timedelta
from fractions import Fraction
from math import gcd, lcm
from zoneinfo import ZoneInfo

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _clock, _shifts
from pfsp_rs.reference._machines import machines_of

_FINEST = 86_400


class Ticks:
    def __init__(self, instance: Instance) -> None:
        self._instance, self._calendars = instance, instance._calendars
        self._machines = machines_of(instance) if self._calendars else []
        self._weeks = [_shifts.week_of(each.shifts or "daily") for each in self._calendars]
        self._open: list[list[bool]] = []
        """By tick and machine."""
        self._reading = datetime.min
        self._tick = self._longest_tick() if self._calendars else Fraction(1)

    def work(
        self, machine: int, ready: float, length: float, is_operation: bool
    ) -> tuple[float, float]:
        """When work starts and ends."""
        if not self._calendars or not length:
            return ready, ready + length
        in_one_piece = is_operation and self._machines[machine].uninterrupted
        now, needed = self._count(ready), self._count(length)
        start, done = now, 0
        while done < needed:
            if self._is_open(now, machine):
                start, done = start if done else now, done + 1
            elif in_one_piece:
                done = 0
            now += 1
        return self._time(start), self._time(now)

    def opened(self, moment: float) -> float:
        """For how long the first machine has been open."""
        if not self._calendars:
            return moment
        return self._time(sum(self._is_open(tick, 0) for tick in range(self._count(moment))))

    def when_opened(self, length: float) -> float:
        return self.work(0, 0, length, is_operation=False)[1]

    def _is_open(self, tick: int, machine: int) -> bool:
        while len(self._open) <= tick:
            middle = float((len(self._open) + Fraction(1, 2)) * self._tick)
            self._read_the_clock(middle)
            self._open.append([self._opens(k, middle) for k in range(len(self._calendars))])
        return self._open[tick][machine]

    def _read_the_clock(self, moment: float) -> None:
        """When it is put back, it counts as standing still until it has caught up."""
        if (start := self._instance.start) is not None:
            zone = ZoneInfo(self._instance.timezone or "UTC")
            passed = timedelta(seconds=moment * _clock.seconds_in(self._instance.time_unit))
            shown = (start.replace(tzinfo=zone).astimezone(UTC) + passed).astimezone(zone)
            self._reading = max(self._reading, shown.replace(tzinfo=None))

    def _opens(self, machine: int, moment: float) -> bool:
        calendar, now = self._calendars[machine], self._reading
        second = (now - datetime.combine(now, time())).total_seconds() + _shifts.DAY * now.weekday()
        return (
            any(start <= second < end for start, end in self._weeks[machine])
            and now.date() not in calendar.holidays
            and not any(start <= moment < end for start, end in calendar.breaks)
        )

    def _longest_tick(self) -> Fraction:
        instance = self._instance
        tables = (instance.times, instance.setups, instance.initial_setups, instance.release_dates)
        tables_and_dates = (*tables, instance.busy_until, instance._held_until)
        numbers = {
            x for each in tables_and_dates if each is not None for x in np.ravel(each).tolist()
        }
        numbers |= {length for each in self._machines for length in each.times if length}
        numbers |= {edge for operation in instance._under_way or () for edge in operation[2:]}
        numbers |= {edge for each in self._calendars for span in each.breaks for edge in span}
        if (start := instance.start) is not None:
            seconds = [edge for week in self._weeks for stretch in week for edge in stretch]
            seconds += [(start - datetime.combine(start, time())).seconds]
            # No clock changes by less than half an hour.
            seconds += [1800 if instance.timezone else _shifts.DAY]
            numbers |= {each / _clock.seconds_in(instance.time_unit) for each in seconds}
        fractions = [Fraction(number).limit_denominator(_FINEST) for number in numbers]
        below = lcm(*(each.denominator for each in fractions))
        if below > 1000 * _FINEST or not np.allclose(
            np.array(fractions, float), [*numbers], 1e-13, 0
        ):
            raise InputError("the reference needs a common unit for the times and the calendar")
        return Fraction(gcd(*(int(each * below) for each in fractions)) or 1, below)

    def _count(self, amount: float) -> int:
        return round(amount / self._tick)

    def _time(self, ticks: int) -> float:
        amount = ticks * self._tick
        return int(amount) if amount.denominator == 1 else float(amount)
