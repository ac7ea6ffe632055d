"""A table's cells as its owner knows them, with each row's and column's role."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pfsp_rs.model._types import Ints
from pfsp_rs.reading import _units
from pfsp_rs.reading._grid import Grid, any_across
from pfsp_rs.reading._labels import name_key
from pfsp_rs.reading._parts import Cut, Part

PAGE = 100
"""The jobs that are shown at once."""


class Strip(NamedTuple):
    """A row or a column of the file."""

    place: str
    part: Part | None
    option: str | None = None
    """The argument of `read` that changes its role, if any does."""
    key: str = ""
    """How that argument names it, and nothing else."""


class Preview(NamedTuple):
    columns: list[Strip]
    rows: list[Strip]
    cells: list[list[str]]
    pages: int


def preview(parts: Sequence[Part], table: Part, page: int) -> Preview | None:
    """Of a table among the parts of a file. Its headings stand on every page."""
    if (cut := table._cut) is None:
        return None
    own = {part.place: part for part in parts if part.table == table.table and part is not table}
    grid = _with_margins(cut)
    head = int(np.searchsorted(grid.rows, cut.body.rows[0]))
    pages = -(-(grid.height - head) // PAGE)
    first = head + PAGE * min(page, pages - 1)
    grid = grid.take([*range(head), *range(first, min(first + PAGE, grid.height))])
    keys = _Keys(parts, table)
    columns = [keys.column(grid, at, own) for at in range(grid.width)]
    rows = [keys.row(grid, at, own, columns, cut.body) for at in range(grid.height)]
    if grid.flipped:
        grid, columns, rows = grid.transposed(), rows, columns
    return Preview(columns, rows, [grid.row_text(row) for row in range(grid.height)], pages)


def headings(parts: Sequence[Part], table: Part) -> list[str]:
    """A turned table's stand in the file's first column."""
    kind = "row" if table._cut and table._cut.body.flipped else "column"
    own = (part for part in parts if (part.table, part.kind) == (table.table, kind))
    return [name_key(part.name) for part in own if part.role != "headings"]


def has(parts: Sequence[Part], option: str, key: str) -> bool:
    """Whether a key for another file with the same headings names something in this one."""
    table = key if option == "tables" else key.rpartition("!")[0]
    if any(part.table == table for part in parts):
        return True
    name = _units.split(key)[0] if option == "columns" else key
    return option != "tables" and name_key(name) in _uses(parts)[option]


def _with_margins(cut: Cut) -> Grid:
    """The body, with the headings and all else that was cut off it."""
    body = cut.body
    whole = body.whole or body
    whole = whole if whole.flipped == body.flipped else whole.transposed()

    def cut_off(across: bool) -> Ints:
        own = (part for part in cut.margins if (part.kind == "row") == (across != body.flipped))
        return np.array([part.place.split()[-1] for part in own], np.int64)

    grid = whole.take(columns=np.isin(whole.columns, [*body.columns, *cut_off(across=False)]))
    shown = np.isin(grid.rows, [*body.rows, *cut_off(across=True)])
    if body.flipped and cut.headed:
        # No part tells of the column that became the headings, or of its units.
        shown[max(0, (first := int(shown.argmax())) - 2) : first] = True
        shown[:first] &= any_across(grid.filled[:first])
    return grid.take(shown)


class _Keys:
    """Names go with next week's file too, so a place is the key only where no name is its own."""

    def __init__(self, parts: Sequence[Part], table: Part) -> None:
        self._table, self._uses = table.table, _uses(parts)

    def column(self, grid: Grid, at: int, parts: dict[str, Part]) -> Strip:
        part = parts.get(place := grid.column_place(at))
        if part is None or part.role == "headings":
            return Strip(place, part)
        return self._strip(part, "columns", _units.split(part.name)[0], grid.column_key(at))

    def row(
        self, grid: Grid, at: int, parts: dict[str, Part], columns: list[Strip], body: Grid
    ) -> Strip:
        part, number = parts.get(place := grid.row_place(at)), grid.rows[at]
        if part is None and parts and number in body.rows:
            named = (c for c, each in enumerate(columns) if each.part and each.part.role == "job")
            name = next((grid.row_text(at)[column] for column in named), "")
            kind = "column" if grid.flipped else "row"
            evidence = "like the other rows"
            part = Part(
                table=self._table, kind=kind, place=place, name=name, role="job", evidence=evidence
            )
        if part is None or part.role == "headings":
            return Strip(place, part)
        return self._strip(part, "rows", part.name, str(number))

    def _strip(self, part: Part, option: str, matched: str, place: str) -> Strip:
        name = " ".join(part.name.split())
        is_own = self._uses[option][name_key(matched)] == 1 and any(map(str.isalpha, name))
        key = name if is_own and name.isprintable() else f"{self._table}!{place}"
        return Strip(part.place, part, option, key)


def _uses(parts: Sequence[Part]) -> dict[str, Counter[str]]:
    """How many columns and rows each name would stand for."""
    judged = {part.table for part in parts if part.kind != "table"}
    tables = [part for part in parts if part.kind == "table" and part.table in judged]
    names = (name for table in tables for name in headings(parts, table))
    used = [table._cut for table in tables if table._cut]
    labels = [text for cut in used for text in cut.body.cells[cut.body.worded]]
    labels += [part.name for cut in used for part in cut.margins if part.role != "job"]
    return {
        # A key matches a heading without its unit too.
        "columns": Counter(name_key(_units.split(heading)[0]) for heading in names),
        "rows": Counter(map(name_key, labels)),
    }
