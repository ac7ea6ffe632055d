"""Tables and a summary as a workbook that is ready to filter and print."""

import io
import math
import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import count, zip_longest
from typing import Any

import xlsxwriter

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.model._types import Records
from pfsp_rs.writing._summary import CHECK, Lines

HEADING = {"bold": True, "bg_color": "#dde5ee", "bottom": 1}
_WIDEST = 50
_SUMMARY_WIDTH = 100
_LONGEST_CELL = 32_767
_LONGEST_NAME = 31
_NOT_IN_A_NAME = re.compile(r"[][:*?/\\\U00010000-\U0010ffff]|^'|'$")
"""What Excel forbids in a sheet's name, or counts as two letters."""


def workbook_bytes(sheets: Iterable[tuple[str, Records]], summary: Lines) -> bytes:
    # Excel keeps the name History for itself.
    buffer, taken = io.BytesIO(), {"summary", "history"}
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for name, records in sheets:
            _add_table(book, _sheet_name(name, taken), dict(_fitting_columns(records)))
        add_summary(book, "Summary", summary)
    return buffer.getvalue()


def _sheet_name(wanted: str, taken: set[str]) -> str:
    """A machine's name as Excel allows it, and unlike those `taken`, to which it is added."""
    text = _text.printable(wanted).strip() or "_"
    endings = ("" if number == 1 else f" ({number})" for number in count(1))
    names = (_NOT_IN_A_NAME.sub("_", text[: _LONGEST_NAME - len(end)] + end) for end in endings)
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _add_table(book: Any, name: str, records: Records) -> None:
    sheet = add_sheet(book, name)
    for column, (title, values) in enumerate(records.items()):
        # A machine without work has a list all the same.
        style, width = _column_style(title, shown := values or [""])
        # The indent keeps a heading clear of its filter button.
        side: dict[str, Any]
        side = {"align": "left"} if isinstance(shown[0], str) else {"align": "right", "indent": 2}
        cell_format, heading = book.add_format(style | side), book.add_format(HEADING | side)
        sheet.set_column(column, column, max(width, len(title) + 2) + 3)
        sheet.write_string(0, column, title, heading)
        for row, value in enumerate(values, 1):
            if isinstance(value, str):
                write_text(sheet, row, column, value, cell_format)
            else:
                sheet.write(row, column, value, cell_format)
    rows = max(map(len, records.values()))
    if rows and "tardiness" in records:
        column = list(records).index("tardiness")
        late = book.add_format({"font_color": "#9c0006", "bg_color": "#ffd9d9"})
        rule = {"type": "cell", "criteria": ">", "value": 0, "format": late}
        sheet.conditional_format(1, column, rows, column, rule)
    sheet.autofilter(0, 0, rows, len(records) - 1)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)


def add_summary(book: Any, name: str, summary: Lines) -> None:
    sheet = add_sheet(book, name)
    sheet.set_column(0, 0, 20)
    sheet.set_column(1, 1, _SUMMARY_WIDTH)
    rows = ((label, *each) for label, text in summary for each in enumerate(_pieces(text)))
    for row, (label, piece, text) in enumerate(rows):
        style = {"valign": "top"}
        if label == CHECK:
            style["bg_color"] = "#ffe9a8"
            sheet.activate()
        heading = f"{label} (continued)" if piece else label
        sheet.write_string(row, 0, heading, book.add_format(style | {"bold": True}))
        write_text(sheet, row, 1, text, book.add_format(style | {"text_wrap": True}))
        sheet.set_row(row, min(400, 15 * math.ceil((_text.width(text) + 1) / _SUMMARY_WIDTH)))


def _fitting_columns(records: Records) -> Iterator[tuple[str, list[Any]]]:
    """Text that is too long for its cell goes on in further columns."""
    for title, values in records.items():
        if not values or not isinstance(values[0], str):
            yield title, values
            continue
        for piece, texts in enumerate(zip_longest(*map(_pieces, values), fillvalue="")):
            yield f"{title} (continued {piece})" if piece else title, list(texts)


def _pieces(text: str) -> list[str]:
    """Parts that each fit a cell, and add up to the text. They end between items if they can."""
    # Excel counts in UTF-16, where some letters take two places.
    room = _LONGEST_CELL if text.isascii() or max(text) <= "\uffff" else _LONGEST_CELL // 2
    pieces = []
    while len(text) > room:
        ends = (text.rfind(mark, 0, room) + len(mark) for mark in ("; ", ", ", " "))
        end = next((end for end in ends if end > room // 2), room)
        pieces.append(text[:end])
        text = text[end:]
    return [*pieces, text]


def add_sheet(book: Any, name: str) -> Any:
    sheet = book.add_worksheet(name)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return sheet


def _column_style(title: str, values: list[Any]) -> tuple[dict[str, Any], int]:
    if isinstance(values[0], datetime):
        seconds = ":ss" if any(value.second for value in values) else ""
        return {"num_format": f"yyyy-mm-dd hh:mm{seconds}"}, 17 + len(seconds)
    if isinstance(values[0], str):
        return {"num_format": "@"}, min(_WIDEST, max(map(_text.width, set(values))))
    return ({"num_format": "0.0%"} if title == "utilisation" else {}), 8


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if len(text) > _LONGEST_CELL:
        raise InputError(f"{text[:20]!r}... is too long for a cell of {_LONGEST_CELL:,} characters")
    # XlsxWriter takes a string of this form for markup of its own, but not its two halves.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)
