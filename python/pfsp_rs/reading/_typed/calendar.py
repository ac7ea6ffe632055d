"""Calendars and busy machines, as a person types them."""

import csv
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock
from pfsp_rs.model._resources import OTHERS

_TO = re.compile(r"\.\.|\s+to\s+|\s+-\s+|/")
_NUMBERS = re.compile(r"([\d.]*\d)\s*-\s*([\d.]+)")
_LONGEST_HOLIDAY = 366


def parse_rules(flags: dict[str, Any]) -> dict[str, Any]:
    """Each flag is VALUE for the line, or MACHINE=VALUE."""
    shifts, busy = (
        _by_machine(flags[name], lambda text: [text]) for name in ("shifts", "busy_until")
    )
    names = [name.strip() for row in csv.reader(flags["uninterrupted"] or []) for name in row]
    return {
        "shifts": {name: "; ".join(texts) for name, texts in shifts.items()} or None,
        "holidays": _with_those_of_the_line(_by_machine(flags["holidays"], _days)),
        "breaks": _with_those_of_the_line(_by_machine(flags["breaks"], _spans)),
        "busy_until": {name: time_of(texts[-1]) for name, texts in busy.items()} or None,
        "uninterrupted": names or None,
    }


def time_of(text: str) -> float | str:
    """A number, or else a date and time that is still to be read."""
    with suppress(ValueError):
        return float(text)
    return text.strip()


def _by_machine(flags: list[str] | None, parse: Callable[[str], list[Any]]) -> dict[str, list[Any]]:
    found: dict[str, list[Any]] = {}
    for name, _, text in (flag.rpartition("=") for flag in flags or []):
        found.setdefault(name.strip() or OTHERS, []).extend(parse(text))
    return found


def _with_those_of_the_line(found: dict[str, list[Any]]) -> dict[str, list[Any]] | None:
    return {name: [*found.get(OTHERS, []), *own] for name, own in found.items()} or None


def _days(text: str) -> list[date]:
    days: list[date] = []
    for part in re.split("[,;]", text):
        ends = [
            _clock.moment(end, "a holiday") for end in re.split(r"\.\.|\s+to\s+", part, maxsplit=1)
        ]
        if not 0 <= (length := (ends[-1] - ends[0]).days) < _LONGEST_HOLIDAY:
            raise InputError(
                f"--holidays {part.strip()!r} must end after it starts, and within a year"
            )
        days += [ends[0] + timedelta(day) for day in range(length + 1)]
    return days


def _spans(text: str) -> list[tuple[float | str, ...]]:
    spans = []
    for part in map(str.strip, re.split("[,;]", text)):
        found = _NUMBERS.fullmatch(part)
        if len(ends := found.groups() if found else _TO.split(part)) != 2:
            raise InputError(
                f"--breaks takes a start and an end, as in 480..540 or"
                f' "Oven=2027-01-05 08:00..2027-01-05 12:00", not {part!r}'
            )
        spans.append(tuple(map(time_of, ends)))
    return spans
