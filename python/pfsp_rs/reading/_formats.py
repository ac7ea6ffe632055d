"""Tells the kinds of file apart by their content, and lists the instances in each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.reading import _delimited, _documents, _json, _limits, _tags
from pfsp_rs.reading._benchmark import read_benchmarks
from pfsp_rs.reading._decode import decode, is_workbook
from pfsp_rs.reading._draft import Entry, Remarks, ready
from pfsp_rs.reading._grid import Grid
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.operations import long_shape
from pfsp_rs.reading._tables.sheets import Contents, tables_in
from pfsp_rs.reading._tables.table import Table

_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{])')
_LANGUAGES = {
    "AMPL": re.compile(r"(?m)^\s*(?:param|set)\b[^;=]{0,2000}:="),
    "GAMS": re.compile(r"(?im)^ *(?:table +\w+ ?\(\w+, ?\w+\)|sets?\b[^/;,]{0,99}/ ?\w+ ?\*)"),
    "MiniZinc": re.compile(r"\w ?= *(?:\[ *\||array2d\()"),
    "MiniZinc or OPL": re.compile(r"\w ?=\s{0,20}\[[\[\]\d\s,.]*\];"),
}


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


def document_in(file: Path) -> Any:
    """The content of a file that must be JSON."""
    return _json.parse(decode(load(file), Options())[0])


def entries_in(data: bytes, options: Options) -> tuple[list[Entry], Remarks]:
    """The instances in a file, and what there is to say of the file as a whole."""
    if is_workbook(data):
        return _workbook_entries(data, options)
    if options.sheet is not None:
        raise InputError(f"only a workbook has sheets. Use {options.name('instance')} instead")
    text, remarks = decode(data, options)
    return _text_entries(text, options), remarks


def _text_entries(text: str, options: Options) -> list[Entry]:
    if _JSON_START.match(text):
        return _documents.entries(_json.parse(text), options)
    if _tags.is_tagged(text):
        return ready([_tags.read_tagged(text, options)])
    for language, sign in _LANGUAGES.items():
        if sign.search(text[:20_000]):
            raise InputError(
                f"this is {language} data, which is not read. Save the times as a table, with a row"
                " for each job and a column for each machine"
            )
    if drafts := read_benchmarks(_lines(text), options):
        return ready(drafts)
    _check_length(text, options)
    return Contents(tables_in(_delimited.split(text), options)).entries()


def changeover_tables(data: bytes, options: Options) -> list[Table]:
    """The tables of a file that was named as holding the changeovers."""
    if not (tables := side_tables(data, options)):
        raise InputError("expected a table of changeover times")
    return Contents(tables).having("changeovers") or tables


def side_tables(data: bytes, options: Options) -> list[Table]:
    """The tables of a file that comes beside the one with the jobs."""
    # These speak of the file with the jobs.
    options = replace(options, header=None, rows=None, tables=None, layout=())
    return [table for grid in grids_in(data, options) for table in tables_in(grid, options)]


def grids_in(data: bytes, options: Options, at_spaces: bool = True) -> list[Grid]:
    if not is_workbook(data):
        return [_delimited.split(decode(data, options)[0], at_spaces)]
    from pfsp_rs.reading._workbooks.book import open_book

    grids = (book := open_book(data)).grids
    for name, fault in book.faults.items():
        raise InputError(f"sheet {name}: {fault}")
    return grids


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
    for table, _ in Contents(tables_in(head, options)).sources[:1]:
        machines = int(table.body.valued[0].sum())
        # The margins are for totals, and for columns that are not machines.
        if (
            machines > 3
            and not _limits.allows(lines - 100, machines - 10)
            and not long_shape(table)
        ):
            _limits.check_size(lines, machines, "the table")


def _workbook_entries(data: bytes, options: Options) -> tuple[list[Entry], Remarks]:
    from pfsp_rs.reading._workbooks.book import open_book

    book, sheet, remarks = open_book(data), None, Remarks([], [])
    if options.sheet is not None:
        names = [grid.sheet for grid in book.grids]
        sheet = names[position(names, options.sheet, "sheet")]
    if not book.checked:
        why = "the workbook could not be searched for error cells and hidden rows"
        remarks.doubts.append(f"{why}. Save it anew as .xlsx")
    chosen = [grid for grid in book.grids if sheet in (None, grid.sheet) and grid.filled.any()]
    if len(chosen) == 1 and not chosen[0].worded.any():
        # A benchmark file, pasted into a sheet.
        lines = ("\t".join(chosen[0].row_text(row)) for row in range(chosen[0].height))
        if drafts := read_benchmarks(lines, options):
            return ready(drafts), remarks
    tables = []
    for grid in book.grids:
        try:
            tables += tables_in(_unpacked(grid), options)
        except InputError as error:
            book.faults[str(grid.sheet)] = str(error)
    contents = Contents(tables, sheet, book.hidden)
    for name, fault in book.faults.items():
        if not contents.sources:
            raise InputError(f"sheet {name}: {fault}")
        if sheet is None:
            advice = (
                f"If it has no part in the plan, name the right one with {options.name('sheet')}"
            )
            remarks.doubts.append(f"sheet {name} is left out: {fault}. {advice}")
    return contents.entries(), remarks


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
