"""What a sheet holds besides its values. Rows and columns count from 0."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime, time

from pfsp_rs.reading import _limits
from pfsp_rs.reading._cells import Cell

ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}
"""By their codes in Excel's binary formats."""

_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')


@dataclass
class Marks:
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    timed: list[tuple[int, int]] = field(default_factory=list)
    """The cells whose format shows a time of day."""
    merged: list[tuple[range, int]] = field(default_factory=list)
    """The rows of each merged cell, and its first column."""
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)

    def apply(self, rows: list[list[Cell]]) -> None:
        """Writes into the rows what a person would see there."""
        if self.errors:
            height, width = (max(places) + 1 for places in zip(*self.errors, strict=True))
            _limits.check_cells(height, width)
            rows += ([] for _ in range(height - len(rows)))
        for (row, column), text in self.errors.items():
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        for row, column in self.timed:
            if type(day := _cell(rows, row, column)) is date:
                rows[row][column] = datetime.combine(day, time())
        for span, column in self.merged:
            # Only downwards: across, a title or a subheading would look like a row of headings.
            for row in span[1:] if _cell(rows, span.start, column) != "" else ():
                if row >= len(rows) or column >= len(rows[row]) or rows[row][column] != "":
                    break
                rows[row][column] = rows[span.start][column]


def shows_time(number_format: str) -> bool:
    return "h" in _LITERAL.sub("", number_format).casefold()


def numbers_in(spans: list[range], count: int) -> frozenset[int]:
    """The numbers from 1 that the spans cover, up to the count."""
    found: list[int] = []
    for span in sorted(spans, key=lambda span: span.start):
        found += range(max(span.start, found[-1] if found else 0) + 1, min(span.stop, count) + 1)
    return frozenset(found)


def _cell(rows: list[list[Cell]], row: int, column: int) -> Cell:
    return rows[row][column] if 0 <= row < len(rows) and 0 <= column < len(rows[row]) else ""
