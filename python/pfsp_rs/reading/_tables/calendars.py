"""A sheet or a table of shifts: when the machines are open, and when the plan starts."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks, _clock, _shifts
from pfsp_rs.model._shifts import DAY, Week
from pfsp_rs.reading import _labels
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._tables import given
from pfsp_rs.reading._tables.hours import Row, keywords_in, moments, pairs, rows_of
from pfsp_rs.reading._tables.table import Table

_LONGEST_HOLIDAY = 366
_MOST_ROWS = 5000


def is_calendar(table: Table) -> bool:
    """Whether it is given as one, or is named as one and has days or hours in it."""
    if (stated := given.table_role(table)) is not None:
        return stated.role == "shifts"
    names = (keywords_in(line, longest=2) for line in table.context.splitlines())
    if not any(each & {"calendar", "closed", "break"} for each in names):
        return False
    body = table.body
    if body.height > _MOST_ROWS or _labels.mentions(table.context, "job"):
        return False
    for row in map(body.row_text, range(min(body.height, 20))):
        # A sheet of jobs may be named after its shift.
        if {"job", "due", "quantity"}.intersection(map(_labels.role, row)):
            return False
    try:
        return any(row.dates or row.has_hours for row in rows_of(table))
    except InputError:
        return True


def settings_in(tables: Iterable[Table]) -> dict[str, Any]:
    """The start and the time zone, which the other tables' dates need. Faults come up later."""
    found: dict[str, Any] = {}
    for table in tables:
        with suppress(InputError):
            for row in rows_of(table):
                found = _setting(row) | found
    return found


def _setting(row: Row) -> dict[str, Any]:
    if "zone" in row.keywords and not row.has_hours and not row.dates:
        return {"timezone": _clock.zone_named([*row.texts, row.machines][1])}
    is_start = "start" in row.keywords and len(row.dates) == 1 and len(row.times) < 2
    return {"start": moments(row)[0]} if is_start and "closed" not in row.keywords else {}


@dataclass
class _Hours:
    """One machine's, or the line's."""

    shifts: Week = field(default_factory=list)
    pauses: Week = field(default_factory=list)
    holidays: list[date] = field(default_factory=list)
    breaks: list[tuple[datetime, datetime]] = field(default_factory=list)
    busy_until: datetime | None = None


class Calendars:
    """A machine that has shifts of its own keeps to those. The line's closed times hold for all."""

    def __init__(self, machines: Sequence[str]) -> None:
        self._machines, self._line = machines, _Hours()
        self._own = {name: _Hours() for name in machines}
        self._uninterrupted: list[str] = []
        self.doubts: list[str] = []

    def add(self, table: Table) -> None:
        for row in rows_of(table):
            try:
                doubts = [] if _setting(row) else self._add(row)
            except InputError as error:
                raise InputError(f"{row.place}: {error}") from None
            self.doubts += map(table.within, doubts)

    def fill(self, draft: Draft) -> None:
        line, own = self._line, self._own.values()
        weeks = [self._week(hours) for hours in own]
        draft.shifts = [None if week is None else _shifts.text_of(week) for week in weeks]
        draft.holidays = [line.holidays + hours.holidays for hours in own]
        draft.breaks = [line.breaks + hours.breaks for hours in own]
        draft.busy_until = [hours.busy_until or line.busy_until for hours in own]
        draft.uninterrupted = list(dict.fromkeys(self._uninterrupted))
        draft.doubts += self.doubts

    def _week(self, own: _Hours) -> Week | None:
        pauses = own.pauses + ([] if own.shifts else self._line.pauses)
        if not (shifts := own.shifts or self._line.shifts) and not pauses:
            return None
        week = _shifts.merged(shifts or [(0, _shifts.WEEK)])
        for start, end in pauses:
            if _shifts.without(week, [(start, end)]) == week and start % DAY < DAY // 4:
                self.doubts.append(
                    f"the break at {_shifts.text_of([(start, end)])} falls in no shift."
                    " For a night shift, write the days on which the break itself falls"
                )
        if not (week := _shifts.without(week, pauses)):
            raise InputError("the breaks leave no time to work in")
        return week

    def _add(self, row: Row) -> list[str]:
        names = self._named(row)
        if "uninterrupted" in row.keywords:
            if not names:
                raise InputError("expected the names of the machines that must not be interrupted")
            self._uninterrupted += names
        doubts = []
        for hours in [self._own[name] for name in names] or [self._line]:
            if row.dates:
                _add_dates(hours, row)
            elif row.has_hours:
                doubts = _add_hours(hours, row)
        return doubts

    def _named(self, row: Row) -> list[str]:
        """The machines that a row is for. None means the line."""
        known = {_labels.key(name): name for name in self._machines}

        def listed(text: str) -> list[str]:
            return [text] if _labels.key(text) in known else re.split(r"\s*[,;]\s*", text)

        if row.machines is None:
            keys = (_labels.key(part) for text in row.texts for part in listed(text))
            return [known[key] for key in keys if key in known]
        if _labels.key(row.machines) not in known and (
            "line" in keywords_in(row.machines, longest=2) or not _labels.words(row.machines)
        ):
            return []
        return [
            known.get(_labels.key(part)) or _checks.choice("machine", part, self._machines)
            for part in listed(row.machines)
        ]


def _add_hours(hours: _Hours, row: Row) -> list[str]:
    doubts, own = [], pairs(row.times)
    # Under "Shifts and breaks", each row must say which it is.
    said = row.keywords | (set() if "calendar" in row.above | row.keywords else row.above)
    is_a_break = bool({"break", "closed"} & said)
    if own and not row.days and not is_a_break:
        doubts.append(f"{row.place} names no days, and is taken for every day. Write its days")
    if row.untimed_break:
        why = "gives the length of a break, but not its time, so it is left out"
        doubts.append(f"{row.untimed_break} {why}. Write it as 10:00-10:30")
    days, week = row.days or range(7), row.week + _shifts.on_days(row.days or range(7), own)
    if is_a_break:
        hours.pauses += week
        return doubts
    # A break before its shift's start is one after midnight.
    late = [(a + DAY, b + DAY) if own and a < own[0][0] else (a, b) for a, b in pairs(row.pauses)]
    hours.shifts += _shifts.without(week, _shifts.on_days(days, late))
    return doubts


def _add_dates(hours: _Hours, row: Row) -> None:
    first, last = (found := moments(row))[0], found[-1]
    if "busy" in row.keywords and len(found) == 1:
        hours.busy_until = first
        return
    if not {"closed", "break"} & (row.keywords | row.above) or "open" in row.keywords:
        raise InputError(
            "a date can only close the line or a machine. Write Holiday or Downtime beside it"
        )
    # Where every moment is midnight, a writer has given days the format of moments.
    whole_days = not row.times and all(at.time() == time() for at in found)
    if len(found) > 2 or last < first or (last == first and not whole_days):
        raise InputError("expected a day, or a start and then an end")
    if whole_days and (last - first).days < _LONGEST_HOLIDAY:
        hours.holidays += [first.date() + timedelta(day) for day in range((last - first).days + 1)]
    else:
        ends_with_a_day = not row.times and not isinstance(row.dates[-1], datetime)
        hours.breaks.append((first, last + timedelta(whole_days or ends_with_a_day)))
