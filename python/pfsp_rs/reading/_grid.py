"""A rectangle of cells that remembers where each came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pfsp_rs.model._types import Bools, Ints
from pfsp_rs.reading import _cells, _limits
from pfsp_rs.reading._cells import Cell, Kind

Selection: TypeAlias = slice | Sequence[int] | Ints | Bools
ALL = slice(None)


@dataclass(frozen=True)
class Grid:
    cells: NDArray[Any]
    kinds: NDArray[np.uint8]
    rows: Ints
    """The source's number for each row, from 1."""
    columns: Ints
    medium: str
    """"text", "sheet" or "frame"."""
    sheet: str | None = None
    point_is_usual: bool = True
    """Whether 1.250 can be taken for a decimal."""
    flipped: bool = False
    hidden_rows: frozenset[int] = frozenset()
    """By the source's numbers."""
    hidden_columns: frozenset[int] = frozenset()
    whole: "Grid | None" = field(default=None, repr=False)
    """What it was taken from."""

    @classmethod
    def of(
        cls,
        rows: Sequence[Sequence[Cell]],
        medium: str,
        numbers: Sequence[int] | None = None,
        **details: Any,
    ) -> "Grid":
        width = max(map(len, rows), default=0)
        _limits.check_cells(len(rows), width)
        cells = np.full((len(rows), width), "", dtype=object)
        kinds = np.zeros(cells.shape, dtype=np.uint8)
        for index, row in enumerate(rows):
            cells[index, : len(row)] = row
            kinds[index, : len(row)] = list(map(_cells.kind, row))
        row_numbers = np.arange(1, len(rows) + 1) if numbers is None else np.array(numbers, int)
        return cls(cells, kinds, row_numbers, np.arange(1, width + 1), medium, **details)

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.columns)

    @cached_property
    def filled(self) -> Bools:
        return self.kinds > Kind.EMPTY

    @cached_property
    def valued(self) -> Bools:
        return np.equal(self.kinds, Kind.VALUE)

    @cached_property
    def worded(self) -> Bools:
        return np.equal(self.kinds, Kind.TEXT)

    def take(self, rows: Selection = ALL, columns: Selection = ALL) -> "Grid":
        down, across = np.arange(self.height)[rows], np.arange(self.width)[columns]
        both = np.ix_(down, across)
        return replace(
            self,
            cells=self.cells[both],
            kinds=self.kinds[both],
            rows=self.rows[down],
            columns=self.columns[across],
            whole=self.whole or self,
        )

    def transposed(self) -> "Grid":
        return replace(
            self,
            cells=self.cells.T,
            kinds=self.kinds.T,
            rows=self.columns,
            columns=self.rows,
            flipped=not self.flipped,
            hidden_rows=self.hidden_columns,
            hidden_columns=self.hidden_rows,
        )

    def row_text(self, row: int) -> list[str]:
        return list(map(_cells.as_text, self.cells[row]))

    def column_text(self, column: int) -> list[str]:
        return _cells.plain_wholes(list(map(_cells.as_text, self.cells[:, column])))

    def place(self, row: int, column: int) -> str:
        """A cell as its owner would look for it: "cell C4" or "line 4, column 3"."""
        if self.flipped:
            return self.transposed().place(column, row)
        if self.medium == "sheet":
            return f"cell {self.column_key(column)}{self.rows[row]}"
        return f"{self.row_place(row)}, {self.column_place(column)}"

    def row_place(self, row: int) -> str:
        if self.flipped:
            return self.transposed().column_place(row)
        return f"{'line' if self.medium == 'text' else 'row'} {self.rows[row]}"

    def column_place(self, column: int) -> str:
        if self.flipped:
            return self.transposed().row_place(column)
        return f"column {self.column_key(column)}"

    def column_key(self, column: int) -> str:
        """The letter or number by which the user can name a column."""
        number = int(self.columns[column])
        return letters(number) if self.medium == "sheet" and not self.flipped else str(number)

    def extent(self) -> str:
        """Where the cells are, such as "cells H2:I6"."""
        if self.medium == "sheet":
            return f"cells {self.place(0, 0)[5:]}:{self.place(-1, -1)[5:]}"
        rows = self.row_place(0)
        if self.height > 1:
            rows = f"{rows.replace(' ', 's ')}-{self.rows[-1]}"
        return rows if self.columns[0] == 1 else f"{rows} from {self.column_place(0)}"


def any_across(marks: Bools) -> Bools:
    """For each row, whether it has a mark."""
    return np.asarray(marks.any(axis=1))


def any_down(marks: Bools) -> Bools:
    return np.asarray(marks.any(axis=0))


def letters(number: int) -> str:
    before, last = divmod(max(number - 1, 0), 26)
    return (letters(before) if before else "") + chr(ord("A") + last)


def column_number(name: str) -> int:
    """The reverse of `letters`."""
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(name[::-1]))
