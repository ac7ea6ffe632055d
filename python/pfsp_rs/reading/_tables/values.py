"""The numbers in a table's columns, all in one unit of time."""

import re
from collections.abc import Sequence
from datetime import timedelta
from functools import partial

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock
from pfsp_rs.model._types import Bools, Floats, Ints
from pfsp_rs.reading import _cells, _units
from pfsp_rs.reading._cells import Cell, Kind
from pfsp_rs.reading._notation import Notation, checked
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.table import Table
from pfsp_rs.reading._units import Measure

_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d_]+[23²³]?)\.?")


class Values:
    """Reads the chosen columns of one table. An empty cell becomes NaN."""

    def __init__(self, table: Table, columns: Sequence[int], unit: str | None = None) -> None:
        self._table, self._body, self._options = table, table.body, table.options
        cells = self._body.cells[:, list(columns)].flat
        self._notation = Notation(cells, table.options, self._body.point_is_usual)
        self._measures: dict[int, tuple[list[Measure], Ints]] = {}
        self.notes = self._notation.notes
        self.unit = unit or table.options.time_unit
        """The unit of every time returned."""

    def times(self, columns: Sequence[int]) -> Floats:
        """Processing times, which come first since they settle the unit. Rates are inverted."""
        parsed = [self._parse(column, "time") for column in columns]
        stated = {each.unit for c in columns for each in self.measures(c)[0] if each.unit}
        if self.unit is None and stated:
            self.unit = min(stated, key=_clock.SECONDS.__getitem__)
        if self.unit is None and any(timed.any() for _, timed in parsed):
            for column, (values, timed) in zip(columns, parsed, strict=True):
                for row in np.flatnonzero(~timed & (values > 0))[:1].tolist():
                    raise self._ask_unit(row, column, "has no unit, but other cells are durations")
            in_minutes = all((np.nan_to_num(values) % 60 == 0).all() for values, _ in parsed)
            self.unit = "min" if in_minutes else "s"
        if len(stated) > 1 and self._options.time_unit is None:
            for column, (values, timed) in zip(columns, parsed, strict=True):
                unknown = np.isnan(self._seconds(column)) & ~timed & (values > 0)
                for row in np.flatnonzero(unknown)[:1].tolist():
                    raise self._ask_unit(row, column, "has no unit, and the other times differ")
        if stated - {_clock.unit_named(self.unit)} or any(timed.any() for _, timed in parsed):
            self.note(f"times converted to {self.unit}")
        pairs = zip(columns, parsed, strict=True)
        return np.column_stack([self._converted(c, self._per_one(c, v), t) for c, (v, t) in pairs])

    def spans(self, column: int, what: str, signed: bool = False) -> Floats:
        """Other lengths of time, in the unit of the processing times."""
        return self._converted(column, *self._parse(column, what, signed))

    def numbers(self, column: int, what: str) -> Floats:
        values, timed = self._parse(column, what)
        for row in np.flatnonzero(timed)[:1].tolist():
            raise self.unexpected(row, column, what)
        return values

    def measures(self, column: int) -> tuple[list[Measure], Ints]:
        """What the column's numbers count, and each row's index into that."""
        if column not in self._measures:
            own, source = self._table.measure(column), self._unit_column(column)
            texts = [""] * self._body.height if source is None else self._body.column_text(source)
            index = {text: at for at, text in enumerate(dict.fromkeys(texts))}
            found = []
            for text in index:
                if (each := _units.measure(text) if text else own) is None:
                    raise self.unexpected(texts.index(text), source or 0, "unit of time")
                found.append(own._replace(unit=each.unit) if each.of is None else each)
            self._measures[column] = found, np.array([index[text] for text in texts], np.int64)
        return self._measures[column]

    def _unit_column(self, column: int) -> int | None:
        """One column of units serves all times. Of several, each serves the column before it."""
        table, sources = self._table, self._table.having("unit")
        if not sources or table.parts[column].role not in ("machine", "time", "setup"):
            return None
        if column + 1 in sources and len(sources) > 1:
            return column + 1
        if table.has_unit(column):
            return None
        return next((source for source in sources if source > column), sources[-1])

    def _seconds(self, column: int) -> Floats:
        """The length of each row's unit."""
        measures, index = self.measures(column)
        return np.array([_clock.SECONDS.get(each.unit or "", np.nan) for each in measures])[index]

    def _per_one(self, column: int, values: Floats) -> Floats:
        measures, index = self.measures(column)
        rates = np.array([each.is_rate for each in measures])[index]
        if self._table.parts and self._table.parts[column].role == "setup":
            return values
        # At a rate of 0 the job would never end, so the cell is as good as empty.
        return np.where(rates, 1 / np.where(values > 1e-12, values, np.nan), values)

    def _converted(self, column: int, values: Floats, timed: Bools) -> Floats:
        seconds, unit = self._seconds(column), _clock.unit_named(self.unit)
        stated = ~np.isnan(seconds)
        if not timed.any() and (seconds[stated] == _clock.SECONDS.get(unit or "")).all():
            return values
        if unit is None:
            row = int((timed | stated).argmax())
            raise self._ask_unit(row, column, "has a unit, but the times have none")
        lengths = np.where(timed, 1, np.where(stated, seconds, _clock.SECONDS[unit]))
        return tidied(values * lengths) / _clock.SECONDS[unit]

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
        if isinstance(cell, str):
            if self._body.kinds[row, column] <= Kind.MISSING:
                return np.nan, False
            text = _cells.normal(cell)
            text = self._without_unit(text, column) if what == "quantity" else text
            try:
                if found := self._notation.value(text, partial(self._counts_seconds, column)):
                    return found
            except InputError as error:
                raise InputError(f"{self._body.place(row, column)}: {error}") from None
        raise self.unexpected(row, column, what)

    def _without_unit(self, text: str, column: int) -> str:
        """The number in "500 pcs", or in "12 kg" if the column's first amount is in kg too."""
        first = _WITH_UNIT.fullmatch(_cells.normal(_cells.as_text(self._body.cells[0, column])))
        if (own := _WITH_UNIT.fullmatch(text)) is None or own[2] in "kKM":
            return text
        same = first is not None and first[2][:2].casefold() == own[2][:2].casefold()
        return own[1] if same or _units.is_piece(own[2]) else text

    def _counts_seconds(self, column: int) -> bool:
        """Whether 1:30 is a minute and a half, rather than an hour and a half as in Excel."""
        stated = self._table.measure(column).unit
        given = _clock.unit_named(self._options.time_unit)
        if stated in ("min", "s") or (stated is None and given == "s"):
            self.note("a time such as 1:30 is minutes and seconds")
            return True
        other = self._options.spell("time_unit", "s")
        hint = "" if stated else f" (for minutes and seconds, give {other})"
        self.note(f"a time such as 1:30 is hours and minutes{hint}")
        return False

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def quoted(self, row: int, column: int) -> str:
        return f"{self._body.place(row, column)}: {_cells.shown(self._body.cells[row, column])}"

    def unexpected(self, row: int, column: int, what: str) -> InputError:
        body, table = self._body, self._table
        if _cells.is_error(cell := body.cells[row, column]):
            return InputError(f"{body.place(row, column)} {_cells.fault(cell)}")
        text = f"{body.place(row, column)}: expected a {what}, found {_cells.shown(cell)}"
        if 2 * body.worded[:, column].sum() >= body.height:
            text += f". Write one number or, if {table.called(column)} is no part of the plan, give"
            text += f" {table.option(column, 'ignore')}"
        return InputError(text)

    def _ask_unit(self, row: int, column: int, fault: str) -> InputError:
        option = self._options.name("time_unit")
        return InputError(
            f"{self.quoted(row, column)} {fault}. Say what plain numbers count with {option}:"
            " s, min, h or d"
        )


def tidied(values: Floats) -> Floats:
    """Without the last bits that a product such as 0.1 * 60 leaves."""
    rounded = values.round(6)
    return np.where(np.abs(rounded - values) <= 1e-12 * np.abs(values), rounded, values)


def ask_empty(place: str, subject: str, options: Options) -> InputError:
    return InputError(
        f"{place}: {subject} is empty. Fill it in, or give {options.spell('empty', 0)}"
        f" if an empty cell means no time at all, or {options.spell('skip_zeros', True)} if the job"
        " passes that machine by"
    )
