"""The limits on a zipped workbook, checked before any library opens it."""

import io
import re
import zipfile
from contextlib import suppress

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _limits
from pfsp_rs.reading._grid import column_number
from pfsp_rs.reading._workbooks import xlsx

_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,9})(\d{1,12})["'][^<>]*(?<!/)>"""
)
_ODS_ELEMENT = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?/?>")
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,18})""")


def oversized_sheets(data: bytes) -> dict[str, str]:
    """The sheets that spread a few cells too far, and why. A file that unpacks huge is refused."""
    spans = {}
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
            if member.filename == "content.xml":
                _check_repeats(content)
            elif member.filename.startswith("xl/"):
                try:
                    _check_span(content)
                except InputError as error:
                    spans[member.filename] = str(error)
        sheets = {}
        with suppress(KeyError, SyntaxError):
            sheets = xlsx.members(archive) if spans else {}
    for name in spans.keys() - sheets.values():
        raise InputError(spans[name])
    return {sheet: spans[name] for sheet, name in sheets.items() if name in spans}


def _check_span(xml: bytes) -> None:
    rows, last_column = 0, b""
    for cell in _FILLED_CELL.finditer(xml):
        rows = max(rows, int(cell[2]))
        if (len(cell[1]), cell[1]) > (len(last_column), last_column):
            last_column = cell[1]
    _limits.check_cells(rows, column_number(last_column.decode()))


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
