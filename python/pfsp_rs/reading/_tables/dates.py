"""Due dates and release dates as times since the start, in whichever way they are written."""

import re
from datetime import datetime, time, timedelta

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _cells
from pfsp_rs.reading._cells import Cell, Kind
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.table import Table
from pfsp_rs.reading._tables.values import Values

UNUSED_DUE_DATES = "due dates NOT used"
_SERIAL_EPOCH = datetime(1899, 12, 30)
_SERIALS = (36_526, 73_050)
"""A spreadsheet's numbers for the days of this century."""
_FAR = 50
_OR_UNIT = "If they count from the start, put a unit in the heading"
_Readings = dict[int, dict[str, datetime]]


def since_start(draft: Draft, table: Table, role: str, values: Values) -> Floats | None:
    """The times in the role's column, or in its two columns for the day and the time of day."""
    (column, *clock), options = (
        sorted(table.having(role), key=table.holds_times_of_day),
        table.options,
    )
    start = None if options.start is None else _clock.moment(options.start, zone=options.zone)
    plain = not table.has_unit(column) and not table.holds_dates(column)
    if plain and table.holds_times_of_day(column):
        return _times_of_day(table, column, start, values)
    serial = plain and _holds_serials(draft, table, column, start)
    if not (serial or table.holds_dates(column)):
        found = values.spans(column, f"{role} date", signed=role == "due")
        if (
            plain
            and start
            and any(re.fullmatch(r"\d+h\d\d", t) for t in table.body.column_text(column))
        ):
            table.doubt(column, f"may hold times of day. Write them all as 14:00. {_OR_UNIT}")
        if plain and np.median(np.nan_to_num(found)) > max(_FAR * draft.times.sum(), 10_000):
            why = "is counted from the start, but lies far beyond the plan"
            table.doubt(column, f"{why}. Write calendar dates as 2027-01-04. {_OR_UNIT}")
        if plain and any(len({*table.body.column_text(c)}) > 1 for c in table.having("unit")):
            table.doubt(
                column,
                f"is read in {values.unit}, and not in each row's unit. Put a unit in its heading",
            )
        return found
    needs = [] if start else [options.spell("start", "YYYY-MM-DD HH:MM")]
    needs += [] if start or values.unit else [options.name("time_unit")]
    problem = f"holds calendar dates, which need the plan's start: give {' and '.join(needs)}"
    if serial and options.date_order != "serial":
        needs.insert(0, options.spell("date_order", "serial"))
        problem = f"may hold dates that lost their format. Give {' and '.join(needs)}. {_OR_UNIT}"
    if start and not needs:
        found = _calendar(table, column, clock, start, role == "due", values)
        return found if role == "due" else found.clip(min=0)
    if start or role == "release":
        raise InputError(f"{table.called(column)} {problem}")
    # Only tardiness depends on due dates, and it is refused without them.
    said = table.within(f"{table.called(column)} {problem}")
    table.parts[column].doubt = f"{UNUSED_DUE_DATES}: {said}"
    draft.notes.append(UNUSED_DUE_DATES)
    return None


def _holds_serials(draft: Draft, table: Table, column: int, start: datetime | None) -> bool:
    numbers = table.sample.numbers[~np.isnan(table.sample.numbers[:, column]), column]
    if not len(numbers) or numbers.min() < _SERIALS[0] or numbers.max() > _SERIALS[1]:
        return False
    if table.options.date_order == "serial":
        return True
    if start is None:
        # Due dates in seconds can be as large, but then they are spread over the plan.
        return bool(np.ptp(numbers) < 730 and (len(numbers) > 2 or numbers[0] > draft.times.sum()))
    days = numbers - (start - _SERIAL_EPOCH).days
    return bool(days.min() > -365 and days.max() < 730)


def _times_of_day(table: Table, column: int, start: datetime | None, values: Values) -> Floats:
    """Each is the first such time from the start on."""
    cells, found = table.body.cells[:, column], np.full(table.body.height, np.nan)
    alike = any(map(table.holds_times_of_day, table.having("machine", "parallel", "time")))
    if start is None and not alike:
        needs = table.options.spell("start", "YYYY-MM-DD HH:MM")
        table.doubt(column, f"may hold times of day: give {needs}. {_OR_UNIT}")
    if start is None and not any(str(cell).lower().endswith(("m", "m.")) for cell in cells):
        return values.spans(column, "time", signed=True)
    begins = timedelta() if start is None else start - datetime.combine(start, time())
    for row, cell in enumerate(cells):
        if (clock := _cells.time_of_day(cell)) is not None:
            found[row] = (clock - begins).total_seconds()
        elif table.body.worded[row, column]:
            raise values.unexpected(row, column, "time of day")
    if values.unit is None:
        option = table.options.name("time_unit")
        raise InputError(f"{table.called(column)} holds times of day, so the times need {option}")
    values.note(f"{table.called(column)} holds times of day")
    # A night shift works for the next morning. After a morning's start, it may be too late.
    if (early := found < 0).any() and begins < timedelta(hours=12):
        if table.parts[column].role == "release":
            early, found = np.zeros_like(early), found.clip(min=0)
        else:
            why = f"has a time before the start ({values.quoted(int(early.argmax()), column)})"
            table.doubt(column, f"{why}, taken for the next day's. If it is not, write full dates")
    if alike and begins:
        table.doubt(column, f"is read as times of day, but looks like the durations. {_OR_UNIT}")
    found += 86_400 * early
    if start is not None and table.options.zone is not None:
        plant = _clock.Clock(start, values.unit, table.options.zone)
        for row in np.flatnonzero(found > 0).tolist():
            found[row] = plant.seconds_until(start + timedelta(seconds=found[row]))
    return np.asarray(found / _clock.seconds_in(values.unit))


def _calendar(
    table: Table,
    column: int,
    clock: list[int],
    start: datetime,
    by_end_of_day: bool,
    values: Values,
) -> Floats:
    body, readings = table.body, _Readings()
    for row in np.flatnonzero(body.kinds[:, column] > Kind.MISSING).tolist():
        if _cells.is_no_date(body.cells[row, column]):
            continue
        serial = table.numbers[row, column] if table.options.date_order == "serial" else np.nan
        if not (reading := _moments(body.cells[row, column], serial)):
            raise values.unexpected(row, column, "date like the others")
        readings[row] = reading
    order = _order(readings, column, values, table.options)
    moments = {row: reading[order] for row, reading in readings.items()}
    # Where every moment is midnight, a writer has given days the format of moments.
    timed = any(at.time() != time() for at in moments.values())
    found, length = np.full(body.height, np.nan), _clock.seconds_in(values.unit)
    plant = _clock.Clock(start, values.unit, table.options.zone)
    for row, at in moments.items():
        cell, later = body.cells[row, column], timedelta()
        exact = ":" in cell if isinstance(cell, str) else timed and isinstance(cell, datetime)
        if clock and (of_day := _cells.time_of_day(body.cells[row, clock[0]])) is not None:
            later = of_day - (at - datetime.combine(at, time()))
        elif by_end_of_day and at.time() == time() and not exact:
            values.note(f"a day with no time in {table.called(column)} means the end of it")
            later = timedelta(days=1)
        found[row] = round(plant.seconds_until(at + later)) / length
    return found


def _moments(cell: Cell, serial: float) -> dict[str, datetime]:
    """The moment if the day comes first, and if the month does."""
    if _SERIALS[0] <= serial <= _SERIALS[1]:
        moment = _SERIAL_EPOCH + timedelta(seconds=round(serial * 86_400))
    elif packed := _cells.packed_date(cell):
        moment = packed
    elif isinstance(cell, str):
        return _cells.dates(_cells.normal(cell))
    elif _cells.is_date(cell):
        moment = _clock.moment(cell)
    else:
        return {}
    return {"dmy": moment, "mdy": moment}


def _order(readings: _Readings, column: int, values: Values, options: Options) -> str:
    orders = [order for order in ("dmy", "mdy") if options.date_order in (None, "serial", order)]
    for row, reading in readings.items():
        if not (fitting := [order for order in orders if order in reading]):
            raise values.unexpected(row, column, f"date in the order {orders[0]}")
        orders = fitting
    for row, reading in readings.items():
        if reading[orders[0]] != reading[orders[-1]]:
            raise InputError(
                f"{values.quoted(row, column)} is ambiguous. Give"
                f" {options.spell('date_order', 'dmy')} if the day comes first, or"
                f" {options.spell('date_order', 'mdy')}"
            )
    return orders[0]
