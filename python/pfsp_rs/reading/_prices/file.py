"""A file of prices or carbon intensities, as a tariff's plain arguments."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _cells, _formats
from pfsp_rs.reading._cells import Kind
from pfsp_rs.reading._grid import Grid
from pfsp_rs.reading._notation import Notation
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._prices import columns, zones
from pfsp_rs.reading._prices.periods import is_moment, periods_in

_HEAD_ROWS, _QUARTERS = 40, 4
_NO_PRICE = {"n/e"}
"""ENTSO-E's mark for a price that is not out yet."""


class Found(NamedTuple):
    edges: list[datetime]
    prices: list[float]
    unit: str | None
    notes: list[str]
    doubts: list[str]


def read_prices(file: Path, column: str | None, zone: str | None) -> Found:
    if column is not None and not isinstance(column, str):
        raise InputError(f"column must be a heading, not {column!r}")
    # A date and its time have a space between them.
    grids = _formats.grids_in(_formats.load(file), Options(), at_spaces=False)
    tables = [table for grid in grids if (table := _table_in(grid))]
    priced = [table for table in tables if any(map(columns.unit_in, table[0]))]
    if len(priced) > 1:
        sheets = _text.listed([str(body.sheet) for _, body in priced])
        raise InputError(f"sheets {sheets} all hold prices. Save the right one by itself")
    if not tables:
        raise InputError("expected a row of headings, and under it a date and time in each row")
    return _read(*(priced or tables)[0], column, zone)


def _table_in(grid: Grid) -> tuple[list[str], Grid] | None:
    """The headings, and the rows under them. Titles and notes may stand above."""
    for row in range(1, min(grid.height, _HEAD_ROWS)):
        dated = [any(map(is_moment, grid.cells[each])) for each in (row - 1, row)]
        # A row of units may stand under the headings.
        above = (grid.worded[each].sum() for each in (row - 2, row - 1))
        top = row - 2 if row > 1 and next(above) > next(above) else row - 1
        if dated == [False, True] and grid.worded[top].sum() > 1:
            body, parts = grid.take(slice(row, None)), map(grid.row_text, range(top, row))
            headings = [" ".join(filter(None, words)) for words in zip(*parts, strict=True)]
            return headings, body.take(np.asarray(body.filled.any(axis=1)))
    return None


def _read(headings: list[str], body: Grid, wanted: str | None, given: str | None) -> Found:
    times = _time_columns(body)
    body, wanted, notes = _one_area(headings, body, times, wanted)
    numbers = {
        c: headings[c]
        for c in range(body.width)
        if c not in times and any(map(_is_number, body.cells[body.valued[:, c], c]))
    }
    column = columns.chosen(numbers, wanted)
    unit = columns.unit_in(headings[column]) or columns.Unit(None, 1)
    # Prices that are not out yet may end the file.
    known = [row for row in range(body.height) if _has_price(body, row, column)]
    body = body.take(slice(known[0], known[-1] + 1))
    periods = periods_in(body, times)
    zone = zones.zone_of(periods, " ".join(headings[c] for c in times), headings[column], given)
    # Some files keep an empty row for the hour that the clocks skip.
    periods = [p for p in periods if _has_price(body, p.row, column) or zones.exists(p, zone)]
    prices = _prices(body.take([period.row for period in periods]), column) * unit.factor
    edges, rows, doubts = zones.timeline(periods, zone)
    notes += [headings[column], f"times in {zone}"]
    return Found(edges, [float(f"{prices[row]:.14g}") for row in rows], unit.name, notes, doubts)


def _time_columns(body: Grid) -> list[int]:
    """The first column of dates, and the dates and times of day that follow it directly."""

    def is_time(cell: _cells.Cell) -> bool:
        first = cell.split(" - ")[0] if isinstance(cell, str) else cell
        return is_moment(cell) or _cells.time_of_day(first) is not None

    found = [next(c for c, cell in enumerate(body.cells[0]) if is_moment(cell))]
    while found[-1] + 1 < body.width and is_time(body.cells[0, found[-1] + 1]):
        found.append(found[-1] + 1)
    return found


def _one_area(
    headings: list[str], body: Grid, times: Sequence[int], wanted: str | None
) -> tuple[Grid, str | None, list[str]]:
    """The rows of one area or auction, where a column has several for the same times."""
    moments = list(zip(*(body.column_text(column) for column in times), strict=True))
    labelled = [c for c in range(body.width) if c not in times and body.worded[:, c].all()]
    for column in labelled:
        texts = body.column_text(column)
        names = dict(enumerate(dict.fromkeys(texts)))
        # A repeated hour may have another label too, such as its zone's.
        more = len(set(zip(moments, texts, strict=True))) - len(set(moments))
        is_split = more > min(_QUARTERS, len(set(moments)) - 1)
        match = {} if wanted is None else columns.matching(names, wanted, exactly=True)
        if is_split and wanted is not None:
            match = match or columns.matching(names, wanted)
        if len(match) == 1:
            name = next(iter(match.values()))
            return body.take([text == name for text in texts]), None, [name]
        if is_split:
            raise InputError(
                f"column {_cells.shown(headings[column])} has several for the same times. Name one"
                f" with --tariff-column (column=): {_text.listed(list(names.values()), most=30)}"
            )
    return body, wanted, []


def _is_number(cell: _cells.Cell) -> bool:
    return isinstance(cell, float) or (
        isinstance(cell, str) and _cells.NUMBER.fullmatch(_cells.normal(cell)) is not None
    )


def _has_price(body: Grid, row: int, column: int) -> bool:
    return body.kinds[row, column] > Kind.MISSING and body.cells[row, column] not in _NO_PRICE


def _prices(body: Grid, column: int) -> Floats:
    notation = Notation(body.cells[:, column], Options(), body.point_is_usual)
    prices = np.empty(body.height)
    for row, cell in enumerate(body.cells[:, column]):
        if not _has_price(body, row, column):
            time = _cells.as_text(next(filter(is_moment, body.cells[row]), "this row"))
            raise InputError(f"{body.place(row, column)}: there is a gap, with no price for {time}")
        if not _is_number(cell):
            raise InputError(
                f"{body.place(row, column)}: expected a price, found {_cells.shown(cell)}"
            )
        try:
            prices[row] = notation.number(_cells.normal(cell)) if isinstance(cell, str) else cell
        except InputError:
            why = "may have decimals or thousands. Write the prices with two or four decimals"
            raise InputError(f"{body.place(row, column)}: {_cells.shown(cell)} {why}") from None
    return prices
