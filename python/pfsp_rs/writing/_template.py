"""A workbook for a planner to fill in."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from pfsp_rs.model import _text
from pfsp_rs.writing._excel import HEADING, add_sheet, add_summary, write_text

_PRIORITIES = ["High", "Normal", "Low"]
_MINUTES = ((12, 30, 8, 15), (25, 10, 14, 9), (6, 22, 27, 18))
_ROWS = 1000
_SHIFT_ROWS = (
    ("Start", "Under From: 2027-01-04 06:00"),
    ("Time zone", "Under From: Europe/Berlin"),
    ("Shift", "Under Days, From and To: Mon-Fri, 06:00, 14:00"),
    ("Break", "Under Days, From and To: Mon-Fri, 10:00, 10:30"),
    ("Holiday", "Under From: 2027-01-06"),
    ("Downtime", "A machine, and under From and To: 2027-01-05 08:00, 2027-01-05 12:00"),
    ("Uninterrupted", "A machine whose work must not pause"),
)
_HELP = [
    ("Orders", "Replace the examples on the sheet Orders with a row for each of your jobs."),
    ("Machines", "Keep them in the order of the line. Rename, add or delete columns as you need."),
    ("Times", "The unit in a heading may be s, min or h. Write 0 where a job needs no time."),
    (
        "Quantities",
        "Beside a column Quantity, a heading may say (min/pc) or (pcs/h). A column such as"
        " Cut setup (min) is added once for each job.",
    ),
    (
        "Due",
        "Optional. Hours from the start of the plan. For calendar dates, drop (h) from the heading"
        " and give the start on the sheet Shifts.",
    ),
    ("Priority", "Optional. A late job counts more if it is High, and less if it is Low."),
    (
        "Changeovers",
        "Optional. Add a column Family, and a sheet Changeovers with the families along both sides:"
        " from in the rows, to in the columns.",
    ),
    ("Pinned", "Optional. 1, 2, ... for the jobs that must go first, in that order."),
    (
        "Shifts",
        "Optional. Fill in the sheet Shifts: the plan's start, and a row for each stretch of"
        " working hours. A row with no machine is for the line. Without shifts, work never stops.",
    ),
    (
        "Closed",
        "On the sheet Shifts, a row Holiday takes a date under From, and a row Downtime a date and"
        " time under From and To. A row Uninterrupted names a machine whose work must not pause.",
    ),
    (
        "Power",
        "Optional, for pfsp energy FILE. Add a sheet Machines with the columns Machine, Working kW"
        " and Idle kW.",
    ),
    ("Look", "pfsp inspect FILE shows how the workbook is understood."),
    ("Plan", "pfsp solve FILE --out plan.xlsx. To keep due dates, add --objective tardiness."),
    (
        "Plan again",
        'Save with --out plan.json. Later, add --after plan.json --now "2027-01-05 09:00".',
    ),
]


def template_bytes(machines: Sequence[str], per_piece: bool) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet, text = add_sheet(book, "Orders"), book.add_format({"num_format": "@"})
        columns = _columns(machines, per_piece)
        for at, (heading, values) in enumerate(columns.items()):
            worded = isinstance(values[0], str)
            style = book.add_format(HEADING | {"align": "left" if worded else "center"})
            plain = text if worded else book.add_format({"align": "center"})
            sheet.set_column(at, at, max(12, _text.width(heading) + 3), plain)
            write_text(sheet, 0, at, heading, style)
            sheet.write_column(1, at, values, plain)
        last = len(columns) - 1
        sheet.data_validation(1, last, _ROWS, last, {"validate": "list", "source": _PRIORITIES})
        sheet.freeze_panes(1, 1)
        _add_shifts(book)
        add_summary(book, "Help", _HELP)
    return buffer.getvalue()


def _add_shifts(book: Any) -> None:
    sheet, text = add_sheet(book, "Shifts"), book.add_format({"num_format": "@"})
    hint = book.add_format({"font_color": "#6a737d", "italic": True})
    sheet.set_column(0, 4, 18)
    sheet.set_column(5, 5, 66)
    sheet.write_row(
        0, 0, ["What", "Machine", "Days", "From", "To", "Note"], book.add_format(HEADING)
    )
    for row, (kind, example) in enumerate(_SHIFT_ROWS, 1):
        sheet.write_string(row, 0, kind, text)
        sheet.write_string(row, 5, example, hint)


def _columns(machines: Sequence[str], per_piece: bool) -> dict[str, Sequence[object]]:
    columns: dict[str, Sequence[object]] = {"Order": ["A-1", "A-2", "A-3"]}
    columns |= {"Quantity": [20, 5, 40]} if per_piece else {}
    for at, machine in enumerate(machines):
        minutes = [row[at % len(row)] + at // len(row) for row in _MINUTES]
        if per_piece:
            columns[f"{machine} setup (min)"] = [10] * len(minutes)
            columns[f"{machine} (min/pc)"] = [time / 10 for time in minutes]
        else:
            columns[f"{machine} (min)"] = minutes
    return columns | {
        "Due (h)": [8, 4, 16],
        "Pinned": [None] * 3,
        "Priority": ["Normal", "High", "Normal"],
    }
