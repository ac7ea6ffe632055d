"""A table: its cells, its headings, and what each row and column is taken for."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _cells, _labels, _units
from pfsp_rs.reading._cells import Cell
from pfsp_rs.reading._grid import Grid, Selection
from pfsp_rs.reading._notation import Notation
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._parts import GIVEN, REMEMBERED, Part

_SAMPLE_ROWS = 200
_NOUNS = {"machine": "a machine", "due": "due dates", "release": "release dates"}


@dataclass(frozen=True, eq=False)
class Table:
    body: Grid
    headings: list[str] | None
    options: Options
    title: str = ""
    header_row: int = 0
    """The source's number for the row of headings."""
    name: str = "1"
    ambiguity: str | None = None
    """Why the first row may be headings after all. It matters only if the table is used."""
    notes: list[str] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    """One for each column, once they have been judged."""
    marked: list[Part] = field(default_factory=list)
    """The rows that are not plainly jobs. Most have been cut off the body."""
    setup_rows: tuple["Table", ...] = ()
    count_rows: tuple["Table", ...] = ()

    @property
    def context(self) -> str:
        """All that is written above the table."""
        return f"{self.title}\n{self.body.sheet or ''}"

    def heading(self, column: int) -> str:
        return "" if self.headings is None else self.headings[column]

    def called(self, column: int) -> str:
        """A column as messages name it."""
        if heading := self.heading(column):
            return f"{'row' if self.body.flipped else 'column'} {_cells.shown(heading)[1:-1]}"
        return self.body.column_place(column)

    def key(self, column: int) -> str:
        """A column as the option `columns` can name it."""
        return self.heading(column) or self.body.column_key(column)

    def within(self, text: str) -> str:
        """A message about a place in the table, with its sheet."""
        return text if self.body.sheet is None else f"sheet {self.body.sheet}, {text}"

    @property
    def where(self) -> str:
        """The table as messages name it."""
        if self.name == self.body.sheet:
            return f"sheet {self.name}"
        return f"table {self.name} ({self.body.extent()})"

    def holds_dates(self, column: int) -> bool:
        cells = self.body.cells[self.body.valued[:, column], column]
        days = [cell for cell in cells[:_SAMPLE_ROWS] if not _cells.is_no_date(cell)]
        return any(map(_cells.is_date, days)) or (bool(days) and all(map(_cells.packed_date, days)))

    def has_unit(self, column: int) -> bool:
        """Whether the column's own heading names a unit of time."""
        return _units.split(self.heading(column))[1].unit is not None

    def holds_times_of_day(self, column: int) -> bool:
        cells = self.body.cells[self.body.valued[:, column], column]
        return len(cells) > 0 and all(_cells.time_of_day(cell) is not None for cell in cells)

    def holds_durations(self, column: int) -> bool:
        """Whether its first value brings its own unit, as 1:30 and "5 min" do."""
        cell = self.body.cells[self.body.valued[:, column].argmax(), column]
        spelled = isinstance(cell, str) and bool(
            _cells.CLOCK.fullmatch(cell) or _cells.amounts(cell)
        )
        return spelled or isinstance(cell, timedelta)

    def first_words(self) -> list[str]:
        body = self.body
        firsts = enumerate(body.worded.argmax(axis=1).tolist())
        return [body.cells[row, c] if body.worded[row, c] else "" for row, c in firsts]

    def labels(self) -> list[str]:
        """Each row's name or, where that is empty, its first words."""
        named = self.having("job")
        names = self.body.column_text(named[0]) if named else [""] * self.body.height
        pairs = () if all(names) else zip(names, self.first_words(), strict=True)
        return [name or words for name, words in pairs] or names

    def is_hidden(self, column: int) -> bool:
        return int(self.body.columns[column]) in self.body.hidden_columns

    def having(self, *roles: str) -> list[int]:
        return [column for column, part in enumerate(self.parts) if part.role in roles]

    def measure(self, column: int) -> _units.Measure:
        """What the column's heading says of its numbers, and else the title."""
        own, title = _units.split(self.heading(column))[1], self._title_measure
        if own.of is not None or (own.unit and title.is_rate):
            return own._replace(unit=own.unit or title.unit)
        return title._replace(unit=own.unit or title.unit)

    @cached_property
    def _title_measure(self) -> _units.Measure:
        return _units.in_title(self.context)

    def part(self, place: str, name: str, role: str, evidence: str) -> Part:
        kind = "column" if place.startswith("column") else "row"
        return Part(
            table=self.name, kind=kind, place=place, name=name, role=role, evidence=evidence
        )

    def decide(self, column: int, role: str, evidence: str, *others: str) -> None:
        """Gives a column its role. Any `others` that it may have instead make that a doubt."""
        part = self.parts[column]
        part.role, part.evidence, part.doubt = role, evidence.removeprefix("but "), None
        if others:
            self.question(column, evidence, *others)

    def question(self, column: int, why: str, *others: str) -> None:
        role = self.parts[column].role.replace("total", "ignore")
        taken = (
            "is left out" if role == "ignore" else "is read as " + _NOUNS.get(role, f"the {role}")
        )
        advice = self.options.ask_role(self.key(column), *dict.fromkeys([*others, role]))
        self.doubt(column, f"{taken}{',' if why.startswith('but ') else ':'} {why}. {advice}")

    def option(self, column: int, role: str) -> str:
        """How the user gives the column that role."""
        return self.options.spell_role(self.key(column), role)

    def is_given(self, column: int) -> bool:
        return self.parts[column].evidence in (GIVEN, REMEMBERED)

    def guessed(self, *roles: str) -> list[int]:
        """The columns that have one of the roles, and not from the user."""
        return [column for column in self.having(*roles) if not self.is_given(column)]

    def doubt(self, column: int, text: str) -> None:
        """The text follows the column's name."""
        part, said = self.parts[column], self.within(f"{self.called(column)} {text}")
        part.doubt = said if part.doubt in (None, said) else f"{part.doubt}. Also, {said}"

    @cached_property
    def sample(self) -> "Table":
        """Enough rows to judge the columns by."""
        return self.rows(slice(_SAMPLE_ROWS))

    @cached_property
    def numbers(self) -> Floats:
        """The cells as evidence: durations in minutes, and NaN for all that is not a number."""
        notation = Notation(self.body.cells[:_SAMPLE_ROWS].flat, self.options, point_is_usual=True)
        cells = self.body.cells[self.body.valued].tolist()
        known = {cell: _number(cell, notation) for cell in set(cells)}
        numbers = np.full(self.body.cells.shape, np.nan)
        numbers[self.body.valued] = [known[cell] for cell in cells]
        return np.where(np.abs(numbers) < 2**53, numbers, np.nan)

    def rows(self, rows: Selection) -> "Table":
        return replace(self, body=self.body.take(rows))

    def transposed(self, first_column_heads: bool) -> "Table":
        whole = self.body
        if self.headings is not None:
            top = Grid.of([self.headings], whole.medium)
            whole = replace(
                whole,
                cells=np.vstack([top.cells, whole.cells]),
                kinds=np.vstack([top.kinds, whole.kinds]),
                rows=np.append(self.header_row, whole.rows),
            )
        whole = whole.transposed()
        if not first_column_heads:
            return replace(self, body=whole, headings=None)
        headings, title = [text.removesuffix(":") for text in whole.row_text(0)], self.title
        if self.headings is not None and _labels.role(headings[0]) != "job":
            # The corner headed the machines, and may still give their unit.
            title, headings[0] = f"{title}\n{headings[0]}", ""
        return replace(self, body=whole.take(slice(1, None)), headings=headings, title=title)


def _number(cell: Cell, notation: Notation) -> float:
    if isinstance(cell, timedelta):
        return cell / timedelta(minutes=1)
    if not isinstance(cell, str):
        return cell if isinstance(cell, float) else np.nan
    text = _cells.normal(cell)
    with suppress(InputError):
        if found := notation.value(text, lambda: False):
            return found[0] / 60 if found[1] else found[0]
    # Only 1,250 is left of the numbers, and as evidence it may count as the likelier reading.
    return float(text.replace(",", "")) if _cells.NUMBER.fullmatch(text) else np.nan
