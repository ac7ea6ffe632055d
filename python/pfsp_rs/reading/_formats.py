"""Tells the kinds of file apart by their content, and lists the instances in each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.model._types import VERSIONS
from pfsp_rs.reading import _cells, _delimited, _json, _limits, _tags
from pfsp_rs.reading._benchmark import read_benchmarks
from pfsp_rs.reading._decode import decode
from pfsp_rs.reading._draft import Draft, Entry
from pfsp_rs.reading._grid import Grid
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.long import long_layout
from pfsp_rs.reading._tables.sheets import Contents, tables_in
from pfsp_rs.reading._tables.table import Table
from pfsp_rs.reading._workbooks.book import is_workbook, open_book

_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{])')


def load(file: Path) -> bytes:
    try:
        size = file.stat().st_size
        _limits.check_bytes(size)
        with file.open("rb") as stream:
            # A pipe has no size to check beforehand.
            data = stream.read(size or _limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}".lower()) from None
    _limits.check_bytes(len(data))
    if not data.strip():
        raise InputError("the file is empty")
    return data


def entries_in(data: bytes, options: Options) -> tuple[list[Entry], list[str]]:
    """The instances in a file, and notes on the file as a whole."""
    if is_workbook(data):
        return _workbook_entries(data, options), []
    if options.sheet is not None:
        raise InputError(f"only a workbook has sheets. Use {options.name('instance')} instead")
    text, notes = decode(data, options)
    if _JSON_START.match(text):
        return _json_entries(_json.parse(text), options), notes
    if _tags.is_tagged(text):
        return _ready([_tags.read_tagged(text, options)]), notes
    if drafts := read_benchmarks(_lines(text), options):
        return _ready(drafts), notes
    _check_length(text, options)
    return Contents.of(tables_in(_delimited.split(text), options), options).entries(), notes


def changeover_tables(data: bytes, options: Options) -> list[Table]:
    """The tables of a file that was named as holding the changeovers."""
    options = replace(options, header=None)
    if is_workbook(data):
        grids = open_book(data).grids
    else:
        grids = [_delimited.split(decode(data, options)[0])]
    tables = [table for grid in grids for table in tables_in(grid, options)]
    if not tables:
        raise InputError("expected a table of changeover times")
    return Contents.of(tables, options).changeovers or tables


def position(names: Sequence[str | None], wanted: str | int, noun: str) -> int:
    """The index of what is wanted, by name or else by its number from 1."""
    folded = [name and name.strip().casefold() for name in names]
    if isinstance(wanted, str) and (name := wanted.strip().casefold()) in folded:
        return folded.index(name)
    if str(wanted) in (numbers := [str(number + 1) for number in range(len(names))]):
        return numbers.index(str(wanted))
    named = _text.listed([name for name in names if name], most=12)
    raise InputError(
        f"there is no {noun} {wanted!r}. Choose a number from 1 to {len(names)}"
        + (f", or one of: {named}" if named else "")
    )


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in re.finditer(r"^.*", text, re.MULTILINE))


def _check_length(text: str, options: Options) -> None:
    """Refuses a table with far too many jobs on the evidence of its first lines."""
    if _limits.allows(lines := sum(1 for _ in re.finditer(r"\d.*", text)), _limits.MACHINES):
        return
    try:
        head = _delimited.split(text[: text.rfind("\n", 0, 20_000) + 1])
    except InputError:
        return
    for table in Contents.of(tables_in(head, options), options).jobs[:1]:
        machines = int(table.body.valued[0].sum())
        # The margins are for totals, and for columns that are not machines.
        if (
            machines > 3
            and not _limits.allows(lines - 100, machines - 10)
            and not long_layout(table, options)
        ):
            _limits.check_size(lines, machines, "the table")


def _ready(drafts: Sequence[Draft]) -> list[Entry]:
    def entry(draft: Draft) -> Entry:
        return Entry(draft.name, lambda: draft)

    return list(map(entry, drafts))


def _workbook_entries(data: bytes, options: Options) -> list[Entry]:
    book = open_book(data)
    grids, hidden = book.grids, book.hidden
    for fault in book.faults.values():
        raise InputError(fault)
    sheet = None
    if options.sheet is not None:
        sheet = grids[position([grid.sheet for grid in grids], options.sheet, "sheet")].sheet
    chosen = [grid for grid in grids if sheet in (None, grid.sheet) and grid.filled.any()]
    if len(chosen) == 1 and not chosen[0].worded.any():
        # A benchmark file, pasted into a sheet.
        lines = ("\t".join(chosen[0].row_text(row)) for row in range(chosen[0].height))
        if drafts := read_benchmarks(lines, options):
            return _ready(drafts)
    tables = [table for grid in grids for table in tables_in(_unpacked(grid), options)]
    return Contents.of(tables, options, sheet, hidden).entries()


def _unpacked(grid: Grid) -> Grid:
    """Splits a CSV file that a spreadsheet opened with the wrong separator, into one column."""
    if grid.width != 1 or not grid.worded.all():
        return grid
    split = _delimited.split("\n".join(grid.column_text(0)))
    return (
        replace(split, sheet=grid.sheet)
        if split.valued.all(axis=1).any() or split.width > 2
        else grid
    )


def _json_entries(document: Any, options: Options) -> list[Entry]:
    if isinstance(document, dict):
        kind = document.get("format")
        if isinstance(kind, str) and kind in VERSIONS:
            _json.check_format(document, kind)
        return _ready([_json.instance_draft(document.get("instance") if kind else document)])
    if all(isinstance(row, dict) for row in document):
        keys = list(dict.fromkeys(key for row in document for key in row))
        _limits.check_cells(len(document), len(keys))
        document = [keys, *([row.get(key) for key in keys] for row in document)]
    if not all(isinstance(row, list) for row in document):
        raise InputError("expected a JSON list of rows, or of objects with the same keys")
    grid = Grid.of([list(map(_cells.as_cell, row)) for row in document], "frame")
    return Contents.of(tables_in(grid, options), options).entries()
