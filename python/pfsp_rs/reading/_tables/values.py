"""The numbers in a table's columns, all in one unit of time."""

from collections.abc import Callable, Sequence
from datetime import datetime, time, timedelta

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock, _text
from pfsp_rs.model._types import Bools, Floats
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._cells import Cell, Kind
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._notation import Notation, checked
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.table import Table

_SERIAL_EPOCH = datetime(1899, 12, 30)


class Values:
    """Reads the chosen columns of one table. An empty cell becomes NaN."""

    def __init__(
        self, table: Table, columns: Sequence[int], options: Options, unit: str | None = None
    ) -> None:
        self._table, self._body, self._options = table, table.body, options
        cells = self._body.cells[:, list(columns)].flat
        self._notation = Notation(cells, options, self._body.point_is_usual)
        self._title_unit = _labels.unit_in(table.context)
        self.notes = self._notation.notes
        self.unit = unit or options.time_unit
        """The unit of every time returned."""

    def times(self, columns: Sequence[int]) -> Floats:
        """Processing times. These come first, since they settle the unit."""
        parsed = [self._parse(column, "time") for column in columns]
        stated = {unit for column in columns if (unit := self._stated_unit(column))}
        if self.unit is None and stated:
            self.unit = min(stated, key=_clock.SECONDS.__getitem__)
        if self.unit is None and any(timed.any() for _, timed in parsed):
            for column, (values, timed) in zip(columns, parsed, strict=True):
                for row in np.flatnonzero(~timed & (values > 0))[:1].tolist():
                    raise self._ask_unit(row, column, "has no unit, but other cells are durations")
            in_minutes = all((np.nan_to_num(values) % 60 == 0).all() for values, _ in parsed)
            self.unit = "min" if in_minutes else "s"
        if len(stated) > 1:
            for column in columns:
                if self._stated_unit(column) is None and self._options.time_unit is None:
                    raise self._ask_unit(0, column, "has no unit, and the other columns differ")
        if stated - {_clock.unit_named(self.unit)} or any(timed.any() for _, timed in parsed):
            self._note(f"times converted to {self.unit}")
        pairs = zip(columns, parsed, strict=True)
        return np.column_stack([self._converted(column, *found) for column, found in pairs])

    def spans(self, column: int, what: str, signed: bool = False) -> Floats:
        """Other lengths of time, in the unit of the processing times."""
        return self._converted(column, *self._parse(column, what, signed))

    def numbers(self, column: int, what: str) -> Floats:
        values, timed = self._parse(column, what)
        for row in np.flatnonzero(timed)[:1].tolist():
            raise self._unexpected(row, column, what)
        return values

    def check_counts_from(self, start: datetime, column: int) -> None:
        """Refuses times since the start that could as well be times on the calendar."""
        values, timed = self._parse(column, "date", signed=True)
        given = values[~np.isnan(values)]
        if not len(given) or self._stated_unit(column) is not None:
            return
        days, doubt = given - (start - _SERIAL_EPOCH).days, None
        if not timed.any() and days.min() > -60 and days.max() < 730:
            doubt = "dates that lost their format"
        elif ":" in "".join(self._body.column_text(column)) and given.max() < 86_400:
            doubt = None if start.time() == time() else "times of day"
        if doubt:
            raise InputError(
                f"{self._table.called(column)} is ambiguous: it may hold {doubt}. Write them as"
                " full dates or, if they count from the start, put a unit in the heading"
            )

    def holds_dates(self, column: int) -> bool:
        return any(map(_cells.is_date, self._body.cells[:, column]))

    def dates(self, column: int, start: datetime, by_end_of_day: bool) -> Floats:
        """Calendar dates as times since the start."""
        readings = {}
        for row in np.flatnonzero(self._body.kinds[:, column] > Kind.MISSING).tolist():
            cell = self._body.cells[row, column]
            if not _cells.is_date(cell):
                raise self._unexpected(row, column, "date like the others")
            readings[row] = _moments(cell)
        order = self._date_order(column, readings)
        moments = {row: reading[order] for row, reading in readings.items()}
        # Where every moment is midnight, a writer has given days the format of moments.
        timed = any(at.time() != time() for at in moments.values())
        values, length = np.full(self._body.height, np.nan), _clock.seconds_in(self.unit)
        for row, at in moments.items():
            cell = self._body.cells[row, column]
            exact = ":" in cell if isinstance(cell, str) else timed and isinstance(cell, datetime)
            if whole_day := by_end_of_day and at.time() == time() and not exact:
                self._note(
                    f"a day with no time in {self._table.called(column)} means the end of it"
                )
            values[row] = round((at - start + timedelta(whole_day)).total_seconds()) / length
        return values

    def _date_order(self, column: int, readings: dict[int, dict[str, datetime]]) -> str:
        orders = [self._options.date_order] if self._options.date_order else ["dmy", "mdy"]
        for row, reading in readings.items():
            if not (fitting := [order for order in orders if order in reading]):
                raise self._unexpected(row, column, f"date in the order {orders[0]}")
            orders = fitting
        for row, reading in readings.items():
            if reading[orders[0]] != reading[orders[-1]]:
                spell = self._options.spell
                raise InputError(
                    f"{self._quoted(row, column)} is ambiguous. Give {spell('date_order', 'dmy')}"
                    f" if the day comes first, or {spell('date_order', 'mdy')}"
                )
        return orders[0]

    def _stated_unit(self, column: int) -> str | None:
        heading = self._table.heading(column)
        own = _labels.split_unit(heading)[1] or (len(heading) > 1 and _clock.unit_named(heading))
        return own or self._title_unit

    def _converted(self, column: int, values: Floats, timed: Bools) -> Floats:
        stated, unit = self._stated_unit(column), _clock.unit_named(self.unit)
        if stated in (None, unit) and not timed.any():
            return values
        if unit is None:
            raise self._ask_unit(int(timed.argmax()), column, "has a unit, but the times have none")
        lengths = np.where(timed, 1, _clock.SECONDS[stated or unit])
        # Rounding removes the last bits that a product such as 0.1 * 60 leaves.
        return np.asarray(np.round(values * lengths, 6) / _clock.SECONDS[unit], dtype=np.float64)

    def _parse(self, column: int, what: str, signed: bool = False) -> tuple[Floats, Bools]:
        """A column's values, and which of them are durations, in seconds."""
        values, timed = [], []
        known: dict[Cell, tuple[float, bool]] = {}
        for row, cell in enumerate(self._body.cells[:, column].tolist()):
            if (found := known.get(cell)) is None:
                found = known[cell] = self._value(cell, row, column, what)
            values.append(found[0])
            timed.append(found[1])
        numbers = checked(np.array(values), lambda row: self._body.place(row, column), what, signed)
        return numbers, np.array(timed, dtype=bool)

    def _value(self, cell: Cell, row: int, column: int, what: str) -> tuple[float, bool]:
        if isinstance(cell, float):
            return cell, False
        if isinstance(cell, timedelta):
            return round(cell.total_seconds(), 3), True
        if isinstance(cell, str) and self._body.kinds[row, column] != Kind.TEXT:
            if self._body.kinds[row, column] != Kind.VALUE:
                return np.nan, False
            try:
                if found := self._spelled(_cells.normal(cell), column):
                    return found
            except InputError as error:
                raise InputError(f"{self._body.place(row, column)}: {error}") from None
        raise self._unexpected(row, column, what)

    def _spelled(self, text: str, column: int) -> tuple[float, bool] | None:
        number = self._notation.number
        if _cells.NUMBER.fullmatch(text):
            return number(text), False
        if parts := _cells.amounts(text):
            return sum(number(amount) * _clock.SECONDS[unit] for amount, unit in parts), True
        if clock := _cells.CLOCK.fullmatch(text):
            days, hours, minutes, seconds = (float(p.replace(",", ".")) for p in clock.groups("0"))
            if clock[4] is None and self._counts_seconds(text, column):
                hours, minutes, seconds = 0, hours, minutes
            return ((days * 24 + hours) * 60 + minutes) * 60 + seconds, True
        return None

    def _counts_seconds(self, text: str, column: int) -> bool:
        """Whether 1:30 is a minute and a half, rather than an hour and a half as in Excel."""
        stated, given = self._stated_unit(column), _clock.unit_named(self._options.time_unit)
        if stated in ("min", "s") or (stated is None and given == "s"):
            self._note("a time such as 1:30 is minutes and seconds")
            return True
        other = self._options.spell("time_unit", "s")
        hint = "" if stated else f" (for minutes and seconds, give {other})"
        self._note(f"a time such as 1:30 is hours and minutes{hint}")
        return False

    def _note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def _quoted(self, row: int, column: int) -> str:
        return f"{self._body.place(row, column)}: {_cells.shown(self._body.cells[row, column])}"

    def _unexpected(self, row: int, column: int, what: str) -> InputError:
        body, table = self._body, self._table
        if _cells.is_error(cell := body.cells[row, column]):
            return InputError(f"{body.place(row, column)} {_cells.fault(cell)}")
        found = _cells.shown(cell)
        text = f"{body.place(row, column)}: expected a {what}, found {found}"
        if 2 * body.worded[:, column].sum() >= body.height:
            ignore = self._options.spell_role(table.key(column), "ignore")
            text += f". To leave {table.called(column)} out, give {ignore}"
        return InputError(text)

    def _ask_unit(self, row: int, column: int, fault: str) -> InputError:
        option = self._options.name("time_unit")
        return InputError(
            f"{self._quoted(row, column)} {fault}. Say what plain numbers count with {option}:"
            " s, min, h or d"
        )


def _moments(cell: Cell) -> dict[str, datetime]:
    if isinstance(cell, str):
        return _cells.dates(_cells.normal(cell))
    return dict.fromkeys(("dmy", "mdy"), _clock.moment(cell))


def fill_gaps(draft: Draft, place: Callable[[int, int], str], options: Options) -> None:
    """Fills the missing times. `place` describes one by job and machine."""
    if not (gaps := np.argwhere(np.isnan(draft.times)).tolist()):
        return
    if options.empty is None:
        job, machine = gaps[0]
        subject = f"the time of job {draft.jobs[job]} on machine {draft.machines[machine]}"
        raise ask_empty(place(job, machine), subject, options)
    draft.times = np.nan_to_num(draft.times, nan=options.empty)
    draft.notes.append(f"{_text.counted(len(gaps), 'empty time')} taken as {options.empty:g}")


def ask_empty(place: str, subject: str, options: Options) -> InputError:
    return InputError(
        f"{place}: {subject} is empty. Fill it in, or give {options.spell('empty', 0)}"
        " if an empty cell means no time at all"
    )
