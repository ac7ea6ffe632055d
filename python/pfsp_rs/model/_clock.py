"""Units of time, and the way between a schedule's numbers and the calendar."""

import difflib
import re
from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from typing import TypeVar
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model._types import Floats

SECONDS = {"ms": 0.001, "s": 1, "min": 60, "h": 3600, "d": 86_400}
_Amount = TypeVar("_Amount", float, Floats)

_SPELLINGS = {
    "ms": "ms msec millisecond milliseconds",
    "s": "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundos sn сек 秒",
    "min": """min mins minute minutes minuten minuto minutos minuti minuty minuter minuut mn dk
        dakika мин минут минуты 分 分钟 분""",
    "h": """h hr hrs hour hours std stunde stunden heure heures hora horas ora ore godz godziny hod
        tim timmar uur saat ч час часы 小时 時間""",
    "d": "d day days tage jours dias días giorni dni дни дней",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


def unit_named(word: str | None) -> str | None:
    """The key of `SECONDS` that a word such as "Minutes" stands for."""
    return None if word is None else _UNITS.get(word.strip(" .").casefold())


def agreed_unit(known: str | None, given: str | None) -> str | None:
    if known and given and (unit_named(known) or known) != (unit_named(given) or given):
        raise InputError(f"the times are in {known}, so the time unit cannot be {given}")
    return known or given


def moment(value: object, name: str = "start", zone: str | None = None) -> datetime:
    """A reading of the plant's own clock. A time zone is dropped, unless the plant has one."""
    found = stated(value, name)
    if zone is not None and found.tzinfo is not None:
        found = found.astimezone(ZoneInfo(zone))
    return found.replace(tzinfo=None, fold=0)


def stated(value: object, name: str) -> datetime:
    """With its time zone, if it has one."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[ms]").item()
    if isinstance(value, str):
        with suppress(ValueError):
            value = datetime.fromisoformat(re.sub(r"(?<=[ T])(?=\d:)", "0", value.strip()))
    if isinstance(value, datetime):
        return value
    if isinstance(value, date):
        return datetime.combine(value, time())
    raise InputError(f'{name} must be a date and time such as "2027-01-04 06:00", not {value!r}')


def zone_named(value: object) -> str:
    """The key of a time zone, from that or from a `ZoneInfo`."""
    name = getattr(value, "key", value)
    if isinstance(name, str):
        with suppress(ZoneInfoNotFoundError, ValueError, OSError):
            return ZoneInfo(name.strip()).key
    close = difflib.get_close_matches(str(name), available_timezones(), n=1, cutoff=0.5)
    example = close[0] if close else "Europe/Berlin"
    raise InputError(f"unknown time zone {name!r}. Give a name such as {example!r}")


def seconds_in(unit: str | None) -> float:
    if (known := unit_named(unit)) is None:
        given = "" if unit is None else f", not {unit!r}"
        raise InputError(
            f"a start needs a time unit: give --time-unit (time_unit=) as s, min, h or d{given}"
        )
    return SECONDS[known]


@dataclass(frozen=True)
class Clock:
    """The plant's clock. A schedule counts the time that passes, also when the clocks change."""

    start: datetime
    unit: str | None
    zone: str | None = None

    def at(self, elapsed: float) -> datetime:
        """The reading, to the millisecond, when so many units have passed since the start."""
        try:
            later = timedelta(milliseconds=round(elapsed * seconds_in(self.unit) * 1000))
            if self.zone is None:
                return self.start + later
            return (self._origin + later).astimezone(ZoneInfo(self.zone)).replace(tzinfo=None)
        except OverflowError:
            why = f"{elapsed:g} {self.unit} from the start is beyond the calendar"
            raise InputError(why) from None

    def seconds_until(self, reading: datetime) -> float:
        """Until the clock first shows that much, or jumps past it."""
        if self.zone is None:
            return (reading - self.start).total_seconds()
        return (self._reached(reading) - self._origin).total_seconds()

    def elapsed(self, value: object, name: str) -> float:
        """The units until a date and time."""
        found = stated(value, name)
        if self.zone is not None and found.tzinfo is not None:
            return self.in_units((found - self._origin).total_seconds())
        return self.in_units(self.seconds_until(found.replace(tzinfo=None, fold=0)))

    def in_units(self, seconds: _Amount) -> _Amount:
        return seconds * 1000 / (seconds_in(self.unit) * 1000)

    def changes(self, until: float) -> list[tuple[float, float]]:
        """When the clock changes, and by how many seconds it is then ahead of the time passed."""

        def ahead(second: int) -> int:
            return round(
                (self.at(self.in_units(float(second))) - self.start).total_seconds() - second
            )

        found: list[tuple[float, float]] = []
        for day in range(int(until * seconds_in(self.unit) / 86_400) + 1 if self.zone else 0):
            seconds = range(86_400 * day, 86_400 * (day + 1) + 1)
            if (after := ahead(seconds[-1])) != ahead(seconds[0]):
                first = seconds[bisect_left(seconds, True, key=lambda s: ahead(s) == after)]
                found.append((self.in_units(float(first)), after))
        return found

    @cached_property
    def _origin(self) -> datetime:
        return self._reached(self.start)

    def _reached(self, reading: datetime) -> datetime:
        zone = ZoneInfo(self.zone or "UTC")
        if not date.min.year < reading.year < date.max.year:
            raise InputError(f"{reading} is too near the calendar's end for a time zone")
        early, late = (reading.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (1, 0))
        if late <= early:
            return late
        # The clock skips this reading, so the jump lies between its two meanings.
        seconds = range(round((late - early).total_seconds()) + 1)
        jump = bisect_left(
            seconds,
            reading,
            key=lambda s: (early + timedelta(seconds=s)).astimezone(zone).replace(tzinfo=None),
        )
        return early + timedelta(seconds=jump)
