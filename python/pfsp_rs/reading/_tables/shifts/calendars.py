"""Which tables are of shifts, and the calendar that their rows give each machine."""

import re
from collections.abc import Iterable, Iterator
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
from pfsp_rs.reading._tables.shifts.cells import days_in, keywords_in, pairs
from pfsp_rs.reading._tables.shifts.rows import KINDS, Row, rows_of
from pfsp_rs.reading._tables.table import Table

_LONGEST_HOLIDAY = 366
_LONGEST_NIGHT = 14 * 3600
_HANDOVER = 3600
"""Shifts may overlap by so many seconds a day."""
_MOST_ROWS = 5000


def is_calendar(table: Table) -> bool:
    """Whether it is given as one, or is named as one and has days or hours in it."""
    if (stated := given.table_role(table)) is not None:
        return stated.role == "shifts"
    if not any(map(_names_a_calendar, table.context.splitlines())):
        return False
    body = table.body
    if body.height > _MOST_ROWS or _labels.mentions(table.context, "job"):
        return False
    for row in map(body.row_text, range(min(body.height, 20))):
        # A sheet of jobs may be named after its shift.
        if {"job", "due", "quantity"}.intersection(map(_labels.role, row)):
            return False
    try:
        return any(rows_of(table)) or any(map(days_in, body.column_text(0)))
    except InputError:
        return True


def _names_a_calendar(name: str) -> bool:
    """As "Public holidays 2027" does, and "Price breaks" does not."""
    words = [word for word in _labels.words(name) if not word.isdecimal()]
    kinds = [keywords_in(word) & {"plain", "line", "edge", *KINDS} for word in words]
    return bool(keywords_in(name) & KINDS and (all(kinds) or keywords_in("".join(words)) & KINDS))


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
    return {"start": row.moments()[0]} if is_start and "closed" not in row.keywords else {}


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

    def __init__(self, draft: Draft) -> None:
        resources = draft.resources
        machines = resources.known_names
        self._machines, self._line = machines, _Hours()
        stages = (draft.machines[stage] for stage in resources.stages.tolist())
        self._stages = dict(zip(resources.names, stages, strict=True))
        self._own = {name: _Hours() for name in machines}
        self._known = {_labels.key(name): name for name in machines}
        self._uninterrupted: list[str] = []
        self.doubts: list[str] = []

    def add(self, table: Table) -> None:
        if not (rows := list(rows_of(table))):
            raise InputError("expected days with their hours, as in Mon-Fri, 06:00, 14:00")
        for row in rows:
            try:
                doubts = [] if _setting(row) else self._add(row)
            except InputError as error:
                raise InputError(f"{row.place}: {error}") from None
            self.doubts += map(table.within, doubts)

    def fill(self, draft: Draft) -> None:
        line, own = self._line, list(map(self._with_those_of_its_stage, self._stages))
        weeks = [self._week(hours) for hours in own]
        if line.shifts and all(hours.shifts for hours in own):
            self.doubts.append(
                f"the shift {_shifts.text_of(line.shifts)} names no machine,"
                " and all have shifts of their own, so it is left out"
            )
        draft.shifts = [None if week is None else _shifts.text_of(week) for week in weeks]
        draft.holidays = [line.holidays + hours.holidays for hours in own]
        draft.breaks = [line.breaks + hours.breaks for hours in own]
        draft.busy_until = [hours.busy_until or line.busy_until for hours in own]
        draft.uninterrupted = list(dict.fromkeys(self._uninterrupted))
        draft.doubts += self.doubts

    def _with_those_of_its_stage(self, machine: str) -> _Hours:
        """A parallel machine stands to its stage as any machine does to the line."""
        own, stage = self._own[machine], self._own[self._stages[machine]]
        if own is stage:
            return own
        return _Hours(
            own.shifts or stage.shifts,
            own.pauses + ([] if own.shifts else stage.pauses),
            own.holidays + stage.holidays,
            own.breaks + stage.breaks,
            own.busy_until or stage.busy_until,
        )

    def _week(self, own: _Hours) -> Week | None:
        pauses = own.pauses + ([] if own.shifts else self._line.pauses)
        if not (shifts := own.shifts or self._line.shifts) and not pauses:
            return None
        week = shifts or [(0, _shifts.WEEK)]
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
        if any(_labels.key(heading) in self._known for heading in row.headings):
            raise InputError("expected a row for each machine, with its name under Machine")
        doubts = [doubt for text, doubt in row.unread.items() if not self._listed(text)]
        for hours in [self._own[name] for name in names] or [self._line]:
            if row.dates:
                _add_dates(hours, row)
            elif row.has_hours:
                doubts += _add_hours(hours, row)
        return doubts

    def _named(self, row: Row) -> list[str]:
        """The machines that a row is for. With none, it is for the line."""
        if row.machines is None:
            among_its_cells = [name for text in row.texts for name in self._listed(text)]
            return among_its_cells or self._listed(row.title)
        names = self._listed(row.machines)
        if not names and _labels.words(row.machines) and "line" not in keywords_in(row.machines, 2):
            parts = re.split(r"\s*[,;]\s*", row.machines)
            unknown = next(part for part in parts if not self._listed(part))
            _checks.choice("machine", unknown, self._machines)
        return names

    def _listed(self, text: str) -> list[str]:
        """The machines in a text, if it has no more."""
        parts = [text] if _labels.key(text) in self._known else re.split(r"\s*[,;]\s*", text)
        names = [self._known.get(_labels.key(part), "") for part in parts]
        return names if all(names) else []


def _add_hours(hours: _Hours, row: Row) -> list[str]:
    own, days = pairs(row.times), row.days or range(7)
    week = row.week + _shifts.on_days(days, own)
    # Under "Shifts and breaks", each row must say which it is.
    said = row.keywords | (set() if "calendar" in row.above | row.keywords else row.above)
    if {"break", "closed"} & said:
        hours.pauses = _shifts.merged(hours.pauses + week)
        return []
    doubts = [f"{row.place} {why}" for why in _oddities(row, own, week, hours.shifts)]
    # A break before its shift's start is one after midnight.
    late = [(a + DAY, b + DAY) if own and a < own[0][0] else (a, b) for a, b in pairs(row.pauses)]
    hours.shifts = _shifts.merged(hours.shifts + _shifts.without(week, _shifts.on_days(days, late)))
    return doubts


def _oddities(row: Row, own: Week, week: Week, earlier: Week) -> Iterator[str]:
    """Of a shift with these hours of its `own`, which come to this `week`."""
    if own and not row.days:
        yield "names no days, and is taken for every day. Write its days"
    past_midnight = (end > DAY and end - start > _LONGEST_NIGHT for start, end in own)
    if any(past_midnight) or (row.times and row.times[0] == row.times[-1]):
        yield (
            "is taken to run into the next day."
            " Write 17:00 for 5 pm, and 00:00 to 24:00 for a whole day"
        )
    overlap = _length(week) - _length(_shifts.without(week, earlier))
    if overlap == _length(week) or overlap > _HANDOVER * len(row.days or range(7)):
        yield "overlaps an earlier shift, and only adds to it. If it is a break, write Break in it"


def _length(week: Week) -> int:
    return sum(end - start for start, end in week)


def _add_dates(hours: _Hours, row: Row) -> None:
    first, last = (found := row.moments())[0], found[-1]
    if "busy" in row.keywords and len(found) == 1:
        hours.busy_until = first
        return
    if not {"closed", "break"} & (row.keywords | row.above) or "open" in row.keywords:
        raise InputError(
            "a date can only close the line or a machine. Write Holiday or Downtime beside it"
        )
    if (
        len(row.dates) > 1
        and any(row.headings)
        and not all("edge" in keywords_in(each) for each in row.headings)
    ):
        raise InputError("expected one date, or two under From and To")
    # Where every moment is midnight, a writer has given days the format of moments.
    whole_days = not row.times and all(at.time() == time() for at in found)
    if len(found) > 2 or last < first or (last == first and not whole_days):
        raise InputError("expected a day, or a start and then an end")
    if whole_days and (last - first).days < _LONGEST_HOLIDAY:
        hours.holidays += [first.date() + timedelta(day) for day in range((last - first).days + 1)]
    else:
        ends_with_a_day = not row.times and not isinstance(row.dates[-1], datetime)
        hours.breaks.append((first, last + timedelta(whole_days or ends_with_a_day)))
