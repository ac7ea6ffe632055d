"""The marks of an OpenDocument spreadsheet."""

from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from pfsp_rs.reading import _cells, _limits
from pfsp_rs.reading._workbooks.marks import Marks

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"


def marks(archive: ZipFile) -> dict[str, Marks]:
    found, sheet, row, column = {}, Marks(), 0, 0
    with archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
            if element.tag == f"{_TABLE}table-column":
                span = range(column, column := column + _count(element, "columns-repeated"))
                sheet.hidden_columns += [span] * hidden
            elif element.tag == f"{_TABLE}table-row":
                span = range(row, row := row + _count(element, "rows-repeated"))
                sheet.hidden_rows += [span] * hidden
                _scan_row(element, span, sheet)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                found[element.get(f"{_TABLE}name", "")] = sheet
                sheet, row, column = Marks(), 0, 0
    return found


def _scan_row(cells: Element, rows: range, found: Marks) -> None:
    column = 0
    for cell in cells:
        columns = range(column, column := column + _count(cell, "columns-repeated"))
        text = "".join(part for line in cell.iterfind(_PARAGRAPH) for part in line.itertext())
        if (height := _count(cell, "rows-spanned")) > 1:
            found.merged.append((range(rows.start, rows.start + height), columns.start))
        if cell.get(_TYPE) == "date" and ":" in text:
            found.timed += product(rows, columns)
        elif cell.get(f"{_TABLE}formula") and (_cells.is_error(text) or _is_blank(cell)):
            _limits.check_cells(rows.stop, columns.stop)
            found.errors |= dict.fromkeys(product(rows, columns), text or _cells.UNCALCULATED)


def _is_blank(cell: Element) -> bool:
    """A formula whose result is an empty text still has its paragraph."""
    return not cell.get(_TYPE) and cell.find(_PARAGRAPH) is None


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
