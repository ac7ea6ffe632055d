"""The sheets of a workbook, as a person sees them."""

import io
import zipfile
import zlib
from dataclasses import dataclass, field
from typing import Any

import python_calamine as calamine

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _limits
from pfsp_rs.reading._cells import as_cell
from pfsp_rs.reading._grid import Grid
from pfsp_rs.reading._workbooks import ods, xlsb, xlsx
from pfsp_rs.reading._workbooks.archive import oversized_sheets
from pfsp_rs.reading._workbooks.marks import Marks, numbers_in

_ARCHIVE_FAULTS = (EOFError, OSError, OverflowError, RuntimeError, ValueError)
_DAMAGED = "this is not a workbook that can be read: it is damaged, or locked with a password"


@dataclass
class Book:
    grids: list[Grid] = field(default_factory=list)
    """One for each worksheet."""
    hidden: set[str] = field(default_factory=set)
    faults: dict[str, str] = field(default_factory=dict)
    """Why a sheet could not be read. That matters only if it is needed."""
    checked: bool = True
    """Whether error cells and hidden rows could be looked for."""


def open_book(data: bytes) -> Book:
    try:
        zipped = data.startswith(b"PK")
        book = Book(faults=oversized_sheets(data) if zipped else {})
        source = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        found = _marks(data, zipped)
        book.checked = found is not None
        for about in source.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            grid = Grid.of([], "sheet", sheet=about.name)
            try:
                if about.name not in book.faults:
                    marks = (found or {}).get(about.name, Marks())
                    grid = _grid(source.get_sheet_by_name(about.name), marks)
            except InputError as error:
                book.faults[about.name] = str(error)
            book.grids.append(grid)
            if about.visible != calamine.SheetVisibleEnum.Visible:
                book.hidden.add(about.name)
    except BaseException as error:
        # A panic in the library's Rust code has no class that could be named here.
        panic = type(error).__name__ == "PanicException"
        faults = (calamine.CalamineError, zipfile.BadZipFile, zlib.error, *_ARCHIVE_FAULTS)
        if panic or (isinstance(error, faults) and not isinstance(error, InputError)):
            raise InputError(_DAMAGED) from None
        raise
    return book


def _marks(data: bytes, zipped: bool) -> dict[str, Marks] | None:
    try:
        if not zipped:
            from pfsp_rs.reading._workbooks import xls

            return xls.marks(data)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "content.xml" in archive.NameToInfo:
                return ods.marks(archive)
            binary = "xl/workbook.bin" in archive.NameToInfo
            return xlsb.marks(archive) if binary else xlsx.marks(archive)
    except Exception:
        # python-calamine forgives more than these do, and xlrd fails with any kind of exception.
        return None


def _grid(sheet: Any, marks: Marks) -> Grid:
    _limits.check_cells(*(last + 1 for last in sheet.end or (0, 0)))
    rows = [list(map(as_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        marks.merged.append((range(top, bottom + 1), left))
    marks.apply(rows)
    return Grid.of(
        rows,
        "sheet",
        sheet=sheet.name,
        point_is_usual=False,
        hidden_rows=numbers_in(marks.hidden_rows, len(rows)),
        hidden_columns=numbers_in(marks.hidden_columns, max(map(len, rows), default=0)),
    )
