"""Weekdays, hours and dates, as a table of shifts spells them."""

import re
from contextlib import suppress
from datetime import date

from pfsp_rs.errors import InputError
from pfsp_rs.model import _shifts
from pfsp_rs.model._shifts import DAY, Week
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._cells import Cell, Kind
from pfsp_rs.reading._options import Options

_TIME = r"(\d{1,2})(?:[:.h](\d\d))? ?(?:([ap])\.?m\b\.?)?"
RANGE = re.compile(rf"{_TIME}\s*(?:[-–—]|to|bis)\s*{_TIME}", re.IGNORECASE)
TIMED = re.compile(r"\d ?(?:[:.]\d\d|[ap]m\b|h\b)", re.IGNORECASE)
_ALL_DAY = re.compile(r"24 ?h(?:ours|rs)?|all day", re.IGNORECASE)
_LONGEST_LABEL = 3


def keywords_in(text: str, longest: int = _LONGEST_LABEL) -> set[str]:
    """The keys of `_labels.HOURS` that it names. A sentence is a remark, whatever its words."""
    words = _labels.words(text)
    words = [*words, "".join(words)] if len(words) <= longest else []
    return {kind for kind, known in _labels.HOURS.items() if known.intersection(words)}


def times_in(cell: Cell, is_an_edge: bool) -> list[int]:
    """In seconds since midnight. Under From or To, a whole number is an hour."""
    if (time := _cells.time_of_day(cell)) is not None:
        return [round(time.total_seconds())]
    if isinstance(cell, str) and (ranges := ranges_in(cell)):
        return ranges
    if not is_an_edge or _cells.kind(cell) != Kind.VALUE:
        return []
    with suppress(ValueError):
        if (hours := float(_cells.as_text(cell))).is_integer() and 0 <= hours <= 24:
            return [int(hours) * 3600]
    raise InputError(f"{_cells.shown(cell)} is no time of day. Write it as 06:30")


def ranges_in(text: str) -> list[int]:
    """The starts and ends in a text such as "06:00-10:00, 10:30-14:00", if it has no more."""
    if _ALL_DAY.fullmatch(text):
        return [0, DAY]
    if RANGE.sub("", text).strip(" ,;/&+h"):
        return []
    times = []
    for hour, minute, half in (
        part for each in RANGE.findall(text) for part in (each[:3], each[3:])
    ):
        hours = int(hour) % 12 + 12 * (half in "pP") if half else int(hour)
        times.append(3600 * hours + 60 * int(minute or 0))
        if times[-1] > DAY or int(minute or 0) > 59:
            raise InputError(f"{_cells.shown(text)} are no times of day")
    return times


def pairs(times: list[int]) -> Week:
    """Hours that end no later than they start run past midnight."""
    if len(times) % 2:
        raise InputError("expected both a start and an end")
    hours: Week = []
    for start, end in zip(times[::2], times[1::2], strict=True):
        hours.append(_shifts.following(hours, start, end))
    return hours


def days_in(text: str) -> list[int]:
    """Those of a text such as "Mon-Fri" or "Mo, Mi", if it has no more."""
    folded = _labels.fold(text).strip()
    if folded in _labels.EVERY_DAY:
        return list(_labels.EVERY_DAY[folded])
    days: list[int] = []
    for part in re.split(r"\s*[,;/&+]\s*|\s+and\s+", folded):
        ends = [
            _labels.WEEKDAYS.get(end.strip(". ")) for end in re.split(r"[-–—]| to | bis ", part)
        ]
        if len(ends) > 2 or ends[0] is None or ends[-1] is None:
            return []
        days += _shifts.days_between(ends[0], ends[-1])
    return days


def date_in(cell: Cell, options: Options) -> date:
    """A `datetime` where a time of day is written."""
    if isinstance(cell, date):
        return cell
    readings = _cells.dates(text := _cells.normal(str(cell)))
    found = {at for order, at in readings.items() if options.date_order in (None, "serial", order)}
    if len(found) != 1:
        raise InputError(f"{cell!r} is ambiguous. {options.either('date_order', 'dmy', 'mdy')}")
    return found.pop() if ":" in text else found.pop().date()
