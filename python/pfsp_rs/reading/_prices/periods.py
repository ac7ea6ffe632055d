"""Each row's start and end, as they are written."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _cells
from pfsp_rs.reading._cells import Cell
from pfsp_rs.reading._grid import Grid

_HOURS_AHEAD = {
    **{"UTC": 0, "GMT": 0, "WET": 0, "BST": 1, "WEST": 1},
    **{"CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3},
}
_ZONE = re.compile(rf" ?\(?({'|'.join(_HOURS_AHEAD)})\)?$")
_TO = re.compile(r" [-–] ")
_ORDERS = ("dmy", "mdy")
_LONGEST = 100

_Readings: TypeAlias = dict[str, datetime]
"""By the order of day and month."""


class Period(NamedTuple):
    """A time has an offset only where its cell gives one."""

    start: datetime
    end: datetime | None
    row: int
    place: str


def is_moment(cell: Cell) -> bool:
    return bool(_readings(_TO.split(cell)[0] if isinstance(cell, str) else cell))


def periods_in(body: Grid, columns: Sequence[int]) -> list[Period]:
    """From the columns of dates and of times of day."""
    rows = [_moments(body, row, columns) for row in range(body.height)]
    orders = [order for order in _ORDERS if all(order in each for row in rows for each in row)]
    if not orders:
        raise InputError("some dates have the day first, and others the month")
    starts = {order: [row[0][order].replace(tzinfo=None) for row in rows] for order in orders}
    # Read in the wrong order, the dates leap by a month at each midnight.
    leaps = {order: max(map(_leap, pairwise(starts[order])), default=0) for order in orders}
    if starts[orders[0]] != starts[orders[-1]] and leaps[orders[0]] == leaps[orders[-1]]:
        raise InputError(
            f"{body.row_place(0)}: the date may be {starts['dmy'][0]:%d %B} or"
            f" {starts['mdy'][0]:%d %B}. Write it as YYYY-MM-DD"
        )
    order = min(orders, key=leaps.__getitem__)
    periods = [
        Period(row[0][order], row[1][order] if len(row) > 1 else None, index, body.row_place(index))
        for index, row in enumerate(rows)
    ]
    return periods[::-1] if starts[order][0] > starts[order][-1] else periods


def _leap(pair: tuple[datetime, datetime]) -> float:
    return abs((pair[1] - pair[0]).total_seconds())


def _moments(body: Grid, row: int, columns: Sequence[int]) -> list[_Readings]:
    """A time of day belongs to the date before it."""
    found: list[_Readings] = []
    day: _Readings = {}
    for column in columns:
        cell = body.cells[row, column]
        for part in _TO.split(cell) if isinstance(cell, str) else [cell]:
            if readings := _readings(part):
                found.append(day := readings)
            elif day and (hour := _cells.time_of_day(part)) is not None:
                found = found[:-1] if found[-1] is day and _is_a_day(day) else found
                moment = {order: _at(value, hour) for order, value in day.items()}
                if found and all(moment[o] <= found[-1].get(o, moment[o]) for o in moment):
                    # An end of 00:00 is the next day's. An equal one is a repeated hour's.
                    moment = {o: v + timedelta(not hour) for o, v in moment.items()}
                found.append(moment)
            else:
                shown = _cells.shown(cell)
                raise InputError(
                    f"{body.place(row, column)}: expected a date and time, found {shown}"
                )
    return found[:2]


def _is_a_day(readings: _Readings) -> bool:
    return all(each.time() == time() for each in readings.values())


def _at(day: datetime, hour: timedelta) -> datetime:
    return datetime.combine(day, time(), day.tzinfo) + hour


def _readings(cell: Cell) -> _Readings:
    if isinstance(cell, date):
        # A spreadsheet's times are fractions of a day, and so a little off.
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        return dict.fromkeys(_ORDERS, (moment + timedelta(seconds=0.5)).replace(microsecond=0))
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return {}
    text, zone = _cells.normal(cell), None
    if found := _ZONE.search(text):
        text, zone = text[: found.start()], timezone(timedelta(hours=_HOURS_AHEAD[found[1]]))
    with suppress(ValueError):
        if re.match(r"\d{4}-\d\d-\d\d", text) and (stated := datetime.fromisoformat(text)).tzinfo:
            return dict.fromkeys(_ORDERS, stated.astimezone(UTC))
    return {order: each.replace(tzinfo=zone) for order, each in _cells.dates(text).items()}
