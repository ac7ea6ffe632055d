"""Workbooks (xlsx, xlsm, xlsb, xls and ods) as grids."""

import io
import re
import zipfile
import zlib
from datetime import date, datetime, time, timedelta

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _cells, _limits
from pfsp_rs.reading._cells import Cell
from pfsp_rs.reading._grid import Grid

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,9})(\d{1,12})["'][^<>]*(?<!/)>"""
)
_ODS_ELEMENT = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?/?>")
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,18})""")
_ARCHIVE_FAULTS = (EOFError, OSError, OverflowError, RuntimeError, ValueError)
_DAMAGED = "this is not a workbook that can be read: it is damaged, or locked with a password"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def sheets(data: bytes) -> tuple[list[Grid], set[str]]:
    """A grid for each worksheet, and the names of the hidden ones."""
    import python_calamine as calamine

    try:
        if data.startswith(_ZIP):
            _check_archive(data)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids, hidden = [], set()
        for about in book.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            _limits.check_cells(*(last + 1 for last in sheet.end or (0, 0)))
            rows = [list(map(as_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
            grids.append(Grid.of(rows, "sheet", sheet=about.name, point_is_usual=False))
            if about.visible != calamine.SheetVisibleEnum.Visible:
                hidden.add(about.name)
    except BaseException as error:
        # A panic in the library's Rust code has no class that could be named here.
        panic = type(error).__name__ == "PanicException"
        faults = (calamine.CalamineError, zipfile.BadZipFile, zlib.error, *_ARCHIVE_FAULTS)
        if panic or (isinstance(error, faults) and not isinstance(error, InputError)):
            raise InputError(_DAMAGED) from None
        raise
    return grids, hidden


def as_cell(value: object) -> Cell:
    """A value from a workbook or a frame as one of the types that a grid holds."""
    if isinstance(value, str):
        return _cells.tidy(value)
    if isinstance(value, float):
        return float(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return float(value) if abs(value) < 2**53 else str(value)
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, date):
        return datetime.combine(value, time())
    if isinstance(value, time):
        return datetime.combine(date.min, value, tzinfo=None) - datetime.min
    if isinstance(value, timedelta):
        return value
    return "" if value is None else str(value)


def _check_archive(data: bytes) -> None:
    """Refuses a small file that unpacks to a huge one, or spreads a few cells over a vast sheet."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        size = sum(member.file_size for member in members)
        _limits.check_bytes(size, _limits.UNPACKED_BYTES, "unpacked, the workbook")
        if not any(member.filename.startswith(("xl/", "content.xml")) for member in members):
            raise InputError("this is an archive or a document, not a workbook")
        for member in members:
            # Unpacking also proves that the member is no larger than it claims.
            with archive.open(member) as stream:
                content = stream.read(member.file_size + 1)
            if member.filename.startswith("xl/"):
                _check_span(content)
            elif member.filename == "content.xml":
                _check_repeats(content)


def _check_span(xml: bytes) -> None:
    rows, last_column = 0, b""
    for cell in _FILLED_CELL.finditer(xml):
        rows = max(rows, int(cell[2]))
        if (len(cell[1]), cell[1]) > (len(last_column), last_column):
            last_column = cell[1]
    columns = 0
    for letter in last_column:
        columns = 26 * columns + letter - ord("A") + 1
    _limits.check_cells(rows, columns)


def _check_repeats(xml: bytes) -> None:
    """The same for OpenDocument, in which one element can stand for a million rows."""
    row = column = width = 0
    for element in _ODS_ELEMENT.finditer(xml):
        attributes = element[2] or b""
        count = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
        if element[1] == b"table":
            row = width = 0
        elif element[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in attributes:
                _limits.check_cells(row, width := max(width, column))
