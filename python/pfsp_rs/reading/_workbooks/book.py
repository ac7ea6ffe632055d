"""The sheets of a workbook, read by python-calamine."""

import io
import zipfile
import zlib

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _limits
from pfsp_rs.reading._cells import as_cell
from pfsp_rs.reading._grid import Grid
from pfsp_rs.reading._workbooks.archive import check_archive

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ARCHIVE_FAULTS = (EOFError, OSError, OverflowError, RuntimeError, ValueError)
_DAMAGED = "this is not a workbook that can be read: it is damaged, or locked with a password"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def sheets(data: bytes) -> tuple[list[Grid], set[str]]:
    """A grid for each worksheet, and the names of the hidden ones."""
    import python_calamine as calamine

    try:
        if data.startswith(_ZIP):
            check_archive(data)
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
