"""A week's shifts, from a text such as "Mon-Fri 06:00-10:00, 10:30-14:00; Sat 06:00-12:00"."""

import re
from collections.abc import Iterable
from typing import TypeAlias

from pfsp_rs.errors import InputError

DAY, WEEK = 86_400, 604_800
Week: TypeAlias = list[tuple[int, int]]
"""Stretches of open time, in seconds from Monday 00:00. They are in order and apart."""

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_FULL_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_GROUPS = {"daily": range(7), "weekdays": range(5), "weekend": (5, 6), "weekends": (5, 6)}
_EXAMPLE = '"Mon-Fri 06:00-14:00; Sat 06:00-12:00"'
_TO = r"\s*(?:[-–—]|\bto\b)\s*"
_TIME = r"(\d{1,2})(?::(\d\d)(?::(\d\d))?)?"
_HOURS = re.compile(rf"{_TIME}{_TO}{_TIME}(?![\d:])")
_DAYS = re.compile(rf"([a-z]+)\.?(?:{_TO}([a-z]+)\.?)?:?")
_GAP = re.compile(r"[\s,&+]*")
_LONGEST_SHIFT = DAY // 2


def week_of(text: str) -> Week:
    """Hours without days are for every day, and days without hours are open all day."""
    stretches: Week = []
    for part in re.split(r"[;\n]", text.casefold().replace("24/7", "daily")):
        days, hours, at = list[int](), Week(), 0
        while (at := _skip_gap(part, at)) < len(part):
            if found := _HOURS.match(part, at):
                hours.append(_next_hours(found, hours, text))
            elif (found := _DAYS.match(part, at)) and (named := _days(found[1], found[2])):
                if hours:
                    stretches += on_days(days or range(7), hours)
                    days, hours = [], []
                days += named
            else:
                raise InputError(
                    f"the shifts {text!r} cannot be read from {part[at:].strip()!r} on."
                    f" Write them as in {_EXAMPLE}"
                )
            at = found.end()
        if days or hours:
            stretches += on_days(days or range(7), hours or [(0, DAY)])
    if not stretches:
        raise InputError(f"the shifts {text!r} have no hours. Write them as in {_EXAMPLE}")
    return merged(stretches)


def on_days(days: Iterable[int], hours: Week) -> Week:
    """A night that runs past the week's end goes on at its start."""
    stretches = [(day * DAY + start, day * DAY + end) for day in days for start, end in hours]
    parts = [(max(0, a - lap), min(WEEK, b - lap)) for a, b in stretches for lap in (0, WEEK)]
    return [(start, end) for start, end in parts if start < end]


def merged(stretches: Week) -> Week:
    week: Week = []
    for start, end in sorted(stretches):
        if week and start <= week[-1][1]:
            start, end = week[-1][0], max(end, week.pop()[1])
        week.append((start, end))
    return week


def without(week: Week, pauses: Week) -> Week:
    for first, last in pauses:
        parts = (part for a, b in week for part in ((a, min(b, first)), (max(a, last), b)))
        week = [(start, end) for start, end in parts if start < end]
    return week


def longest_stretch(week: Week) -> float:
    """In seconds."""
    lengths = [end - start for start, end in week]
    if week[0][0] == 0 and week[-1][1] == WEEK:
        return max(*lengths, lengths[0] + lengths[-1]) if week[1:] else float("inf")
    return max(lengths)


def text_of(week: Week) -> str:
    """The week as `week_of` reads it, with neighbouring days that are alike put together."""
    runs: list[tuple[int, int, str]] = []
    for day in range(7):
        parts = [(max(0, a - day * DAY), min(DAY, b - day * DAY)) for a, b in week]
        hours = ", ".join(f"{_reading(a)}-{_reading(b)}" for a, b in parts if a < b)
        runs.append((runs.pop()[0] if runs and runs[-1][2] == hours else day, day, hours))
    return "; ".join(
        f"{DAYS[first]}{f'-{DAYS[last]}' * (last > first)} {hours}"
        for first, last, hours in runs
        if hours
    )


def following(before: Week, start: int, end: int) -> tuple[int, int]:
    """Hours that go on with a shift after midnight belong to the day on which that began."""
    end += DAY * (end <= start)
    goes_on = (
        before and before[-1][1] <= start + DAY and end + DAY - before[-1][0] <= _LONGEST_SHIFT
    )
    return (start + DAY, end + DAY) if goes_on else (start, end)


def days_between(first: int, last: int) -> list[int]:
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]


def _skip_gap(text: str, at: int) -> int:
    return found.end() if (found := _GAP.match(text, at)) else at


def _days(first: str, last: str | None) -> list[int]:
    if last is None and first in _GROUPS:
        return list(_GROUPS[first])
    ends = [
        [day for day, name in enumerate(_FULL_DAYS) if name.startswith(word)]
        for word in (first, last or first)
    ]
    return days_between(ends[0][0], ends[1][0]) if [*map(len, ends)] == [1, 1] else []


def _next_hours(found: re.Match[str], before: Week, text: str) -> tuple[int, int]:
    numbers = [int(number or 0) for number in found.groups()]
    start, end = (3600 * h + 60 * m + s for h, m, s in (numbers[:3], numbers[3:]))
    if max(start, end) > DAY or max(*numbers[1:3], *numbers[4:]) > 59:
        raise InputError(f"the shifts {text!r} hold {found[0]!r}, which are no times of day")
    return following(before, start, end)


def _reading(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}".removesuffix(":00")
