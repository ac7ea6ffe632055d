"""Whatever holds a table of results, as a polars frame."""

import csv
import io
import os
import sys
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from pfsp_rs.errors import InputError
from pfsp_rs.experiment import load
from pfsp_rs.model import _checks
from pfsp_rs.model._forks import check_polars
from pfsp_rs.reading._cells import is_error
from pfsp_rs.reading._decode import is_workbook
from pfsp_rs.reading._workbooks.book import open_book


def as_frame(table: Any) -> pl.DataFrame:
    check_polars()
    if isinstance(table, pl.DataFrame):
        return table
    if isinstance(table, str | os.PathLike):
        path = Path(table).expanduser()
        return load(path) if path.is_dir() else _read(path)
    if "pandas" in sys.modules and isinstance(table, sys.modules["pandas"].DataFrame):
        return _from_pandas(table)
    if isinstance(table, Mapping):
        return _from_columns(table.items())
    if isinstance(table, list) and table and all(isinstance(row, Mapping) for row in table):
        names = dict.fromkeys(name for row in table for name in row)
        return _from_columns((name, [row.get(name) for row in table]) for name in names)
    matrix = _checks.array("the table", table)
    if matrix.ndim != 2:
        raise InputError(
            "expected a table of results: a data frame, a dict of columns, a matrix with a row"
            " for each instance, a file or a study folder"
        )
    return _from_columns(enumerate(matrix.T, 1))


def _from_pandas(table: Any) -> pl.DataFrame:
    if table.index.name is not None or table.index.dtype.kind not in "iu":
        table = table.reset_index(allow_duplicates=True)
    # Column by column, because polars needs pyarrow to convert a whole frame.
    plain = table.astype(object).where(table.notna(), None)
    return _from_columns((name, column.tolist()) for name, column in plain.items())


def _from_columns(columns: Iterable[tuple[object, Any]]) -> pl.DataFrame:
    found = []
    for name, cells in columns:
        if isinstance(cells, str | Mapping) or not isinstance(cells, Iterable):
            raise InputError(f"column {name!r} must be a list of values, not {cells!r}")
        plain = [cell.item() if isinstance(cell, np.generic) else cell for cell in cells]
        found.append(pl.Series(str(name), plain, strict=False))
    for name, count in Counter(column.name for column in found).items():
        if count > 1:
            raise InputError(f"{count} columns are called {name!r}")
    for column in found:
        if len(column) != len(found[0]):
            raise InputError(
                f"column {column.name!r} has {len(column)} values,"
                f" but column {found[0].name!r} has {len(found[0])}"
            )
    return pl.DataFrame(found)


def _read(file: Path) -> pl.DataFrame:
    """All cells as text, so that a name such as 007 stays what it is."""
    try:
        content = file.read_bytes()
    except OSError as error:
        raise InputError(f"{file}: {error.strerror}") from None
    rows = (_workbook_rows if is_workbook(content) else _csv_rows)(file, content)
    filled = [(number, row) for number, row in enumerate(rows, 1) if any(row)]
    if len(filled) < 2:
        raise InputError(f"{file} needs a header and at least one row of results")
    for number, row in filled:
        if len(row) != len(filled[0][1]):
            raise InputError(
                f"{file}, row {number}: {len(row)} cells, but the header has {len(filled[0][1])}"
            )
    columns = zip(*(row for _, row in filled), strict=True)
    return _from_columns(
        (name or "", [cell or None for cell in cells])
        for name, *cells in columns
        if name or any(cells)
    )


def _csv_rows(file: Path, content: bytes) -> list[Any]:
    try:
        text = content.decode("utf-8-sig")
        delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        return [[cell.strip() for cell in row] for row in rows]
    except (UnicodeDecodeError, csv.Error) as error:
        raise InputError(f"{file} is not a CSV file in UTF-8: {error}") from None


def _workbook_rows(file: Path, content: bytes) -> list[Any]:
    try:
        book = open_book(content)
        for grid in book.grids[:1]:
            if grid.sheet in book.faults:
                raise InputError(book.faults[grid.sheet])
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    rows = (grid.row_text(row) for grid in book.grids[:1] for row in range(grid.height))
    return [["" if is_error(text) else text for text in row] for row in rows]
