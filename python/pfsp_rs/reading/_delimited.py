"""Text as a grid: finds what separates the cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _cells, _labels, _limits
from pfsp_rs.reading._cells import Kind
from pfsp_rs.reading._grid import Grid

_COLUMNS, _SPACES = "  ", " "
_MARKS = ("\t", ";", "|", ",")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_COMMENT = re.compile(r"\s*(?:#+|//|%) (?![ ,;|])")
_SIZES = re.compile(
    r"(?i)(?:(?:\d+ (?:jobs|machines)|(?:jobs|machines|n|m) ?[:=] ?\d+)[\s,;x]*){1,2}"
)
_SPACED_WORD = re.compile(r'"([^"]*)"|((?i:job|machine|order|stage|station) \d+:?(?= |$)|\S+)')
_TORN = re.compile(r"[\d.]*[\s,;|][\d.\s,;|]*")
_NUMBERED_CELL = re.compile(r"[^\W\d_] \d{1,2} ?(?:[\t;|]|, |\()")
_SAMPLE_ROWS = 60


def split(text: str, at_spaces: bool = True) -> Grid:
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        sample, candidates = text[:200_000], _MARKS + (_COLUMNS, _SPACES) * at_spaces
        separator = max(candidates, key=lambda candidate: _clean_rows(sample, candidate))
    rows: list[list[str]] = []
    numbers, width = [], 0
    for number, row in _rows(text, separator):
        # One blank row says as much as many.
        if row or (rows and rows[-1]):
            numbers.append(number)
            rows.append(row)
            width = max(width, len(row))
            _limits.check_cells(len(rows), width)
    if separator == "\t":
        rows = _without_alignment(rows)
    return Grid.of(rows, "text", numbers, point_is_usual=separator not in ";\t")


def _without_alignment(rows: list[list[str]]) -> list[list[str]]:
    """Drops the empty cells that come from pressing Tab until the columns line up."""
    packed = [[cell for cell in row if cell] for row in rows]
    widths = ({len(row) for row in table if len(row) > 1} for table in (packed, rows))
    return packed if len(next(widths)) == 1 < len(next(widths)) else rows


def _clean_rows(sample: str, separator: str) -> int:
    """How many rows fall into cells, some of them values, and none a piece of several numbers."""
    count, numbered = 0, separator == _SPACES and bool(_NUMBERED_CELL.search(sample[:2000]))
    try:
        for _, row in islice((row for row in _rows(sample, separator) if row[1]), _SAMPLE_ROWS):
            texts = [cell for cell in row if _cells.kind(cell) != Kind.VALUE]
            torn = any(
                len(cell) > 200 or _TORN.fullmatch(cell) for cell in texts if cell[:1].isdigit()
            )
            # At spaces, headings such as "Oven 1" would seem to hold values.
            heads = numbered and not count and 2 * len(texts) > len(row)
            count += len(row) > 1 and len(texts) < len(row) and not (torn or heads)
    except InputError:
        pass
    return count


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = (_without_markup(line, separator) for line in io.StringIO(text))
    if separator in (_COLUMNS, _SPACES):
        for number, line in enumerate(lines, 1):
            yield number, _tidy(_split_at_spaces(line.strip(), separator))
        return
    reader, number = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
    try:
        for row in reader:
            if reader.line_num > number and any(
                cell.count(separator) > 1 for cell in row if "\n" in cell
            ):
                raise csv.Error("a quotation mark is not closed")
            yield number, _tidy(row)
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None


def _without_markup(line: str, separator: str) -> str:
    """Blanks a ruled line, and makes a comment one cell, unless it holds the headings."""
    if len(line) < 2000 and not line.strip(" \t\n|+:-=_") and re.search(r"[-=_]{3}|\|", line):
        return "\n"
    if _SIZES.fullmatch(line):
        return f'"{line.strip()}"\n'
    if comment := _COMMENT.match(line):
        content = line[comment.end() :].strip()
        words = content.split(separator)
        if len(words) > 1 and _labels.numbered(words[-1]) == "machine":
            return f"{content}\n"
        return '"{}"\n'.format(" ".join(content.replace('"', "'").split()))
    return line


def _split_at_spaces(line: str, separator: str) -> list[str]:
    if separator == _COLUMNS:
        return [cell.strip('"') for cell in re.split(r"\s{2,}|\t", line)]
    return [quoted or word for quoted, word in _SPACED_WORD.findall(line)]


def _tidy(row: list[str]) -> list[str]:
    cells = [cell if cell.isdecimal() else _cells.unguarded(_cells.tidy(cell)) for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells
