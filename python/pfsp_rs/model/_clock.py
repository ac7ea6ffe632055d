"""Units of time, and the way between a schedule's numbers and the calendar."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from pfsp_rs.errors import InputError

SECONDS = {"ms": 0.001, "s": 1, "min": 60, "h": 3600, "d": 86_400}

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


def moment(value: object) -> datetime:
    """A start on the wall clock. A time zone is dropped: the plant's own clock counts."""
    if isinstance(value, str):
        with suppress(ValueError):
            value = datetime.fromisoformat(re.sub(r"(?<=[ T])(?=\d:)", "0", value.strip()))
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, date):
        return datetime.combine(value, time())
    raise InputError(f'start must be a date and time such as "2027-01-04 06:00", not {value!r}')


def seconds_in(unit: str | None) -> float:
    if (known := unit_named(unit)) is None:
        given = "" if unit is None else f", not {unit!r}"
        raise InputError(
            f"a start needs a time unit: give --time-unit (time_unit=) as s, min, h or d{given}"
        )
    return SECONDS[known]


def at(start: datetime, unit: str | None, elapsed: float) -> datetime:
    """The clock time, to the millisecond, when so many units have passed since the start."""
    length = seconds_in(unit)
    try:
        return start + timedelta(milliseconds=round(elapsed * length * 1000))
    except OverflowError:
        raise InputError(f"{elapsed:g} {unit} from the start is beyond the calendar") from None
