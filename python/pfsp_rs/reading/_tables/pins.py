"""A column that pins jobs to the front: by their places, or by a mark in the order of the rows."""

from itertools import pairwise

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._tables.table import Table


def pinned_rows(table: Table, column: int) -> list[int]:
    body, places = table.body, dict[int, int]()
    for row, text in enumerate(map(_labels.fold, body.column_text(column))):
        if text in _labels.MARKS or (text.isdecimal() and int(text) > 0):
            places[row] = int(text) if text.isdecimal() else 0
        elif text not in _labels.NO_MARKS:
            raise InputError(
                f"{body.place(row, column)}: {_cells.shown(body.cells[row, column])} does not pin a"
                " job. Write its place from 1, or x to keep the order of the rows"
            )
    rows = sorted(places, key=places.__getitem__)
    if len(set(places.values())) > 1:
        for row, after in pairwise(rows):
            if places[row] in (0, places[after]):
                first, second = (body.place(each, column) for each in sorted((row, after)))
                raise InputError(
                    f"{first} and {second} do not say which job comes first."
                    " Give each pinned job a number of its own"
                )
    return rows
