"""The marks of a binary workbook. The records are those of Microsoft's MS-XLSB."""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from pfsp_rs.reading._workbooks.marks import ERRORS, Marks, shows_time
from pfsp_rs.reading._workbooks.xlsx import targets

_ROW, _COLUMNS, _MERGED, _SHEET = 0, 60, 176, 156
_ERRORS, _NUMBERS = (3, 11), (2, 5, 9)
_FORMAT, _STYLE, _CELL_STYLES = 44, 47, 617
_DATE_AND_TIME = 22


def marks(archive: ZipFile) -> dict[str, Marks]:
    paths, found = targets(archive.read("xl/_rels/workbook.bin.rels")), {}
    timed = (
        _timed_styles(archive.read("xl/styles.bin"))
        if "xl/styles.bin" in archive.NameToInfo
        else set()
    )
    for kind, record in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET and (identity := _text(record, 8)) in paths:
            name = _text(record, 12 + 2 * len(identity))
            found[name] = _scan(archive.read(paths[identity]), timed)
    return found


def _scan(data: bytes, timed: set[int]) -> Marks:
    found, row = Marks(), 0
    for kind, record in _records(data):
        if kind == _ROW:
            row, flags = struct.unpack_from("<I7xB", record)
            found.hidden_rows += [range(row, row + 1)] * bool(flags & 0x10)
        elif kind == _COLUMNS:
            first, last, flags = struct.unpack_from("<II8xB", record)
            found.hidden_columns += [range(first, last + 1)] * (flags & 1)
        elif kind == _MERGED:
            first, last, column = struct.unpack_from("<III", record)
            found.merged.append((range(first, last + 1), column))
        elif kind in _ERRORS:
            column, code = struct.unpack_from("<I4xB", record)
            found.errors[row, column] = ERRORS.get(code, "#N/A")
        elif kind in _NUMBERS and int.from_bytes(record[4:7], "little") in timed:
            found.timed.append((row, int.from_bytes(record[:4], "little")))
    return found


def _timed_styles(data: bytes) -> set[int]:
    formats, styles = {_DATE_AND_TIME}, list[int]()
    for kind, record in _records(data):
        if kind == _FORMAT and shows_time(_text(record, 2)):
            formats.add(int.from_bytes(record[:2], "little"))
        elif kind == _CELL_STYLES:
            styles.clear()
        elif kind == _STYLE:
            styles.append(int.from_bytes(record[2:4], "little"))
    return {style for style, number in enumerate(styles) if number in formats}


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _number(data, at)
        size, at = _number(data, at)
        yield kind, data[at : (at := at + size)]


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits of each byte, until one without the eighth."""
    value = 0
    for shift, byte in enumerate(data[at : at + 4]):
        value |= (byte & 0x7F) << 7 * shift
        if byte < 0x80:
            return value, at + shift + 1
    raise ValueError("a record's header is cut off")


def _text(record: bytes, at: int) -> str:
    length = int.from_bytes(record[at : at + 4], "little")
    return record[at + 4 : at + 4 + 2 * length].decode("utf-16-le", "replace")
