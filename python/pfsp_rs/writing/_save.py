"""Picks the writer for a path's extension."""

import os
from collections.abc import Iterable
from pathlib import Path

from pfsp_rs.errors import InputError
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._trade_off import TradeOff
from pfsp_rs.writing._atomic import check_writable, write_atomically
from pfsp_rs.writing._csv import csv_text
from pfsp_rs.writing._records import sheets, with_doubts
from pfsp_rs.writing._summary import Lines, doubts_in

EXTENSIONS = (".json", ".csv", ".xlsx", ".html", ".png", ".svg", ".pdf")
_SHEET_ROWS = 2**20


def check_output(path: str | os.PathLike[str], inputs: Iterable[Path], operations: int) -> Path:
    """Raises `InputError` for all that can be known to fail before there is a schedule."""
    file = check_writable(path, inputs)
    if file.suffix.lower() not in EXTENSIONS:
        raise InputError(f"cannot write {file}: end its name with one of {', '.join(EXTENSIONS)}")
    if file.suffix.lower() == ".xlsx" and operations >= _SHEET_ROWS:
        raise InputError(f"cannot write {file}: a sheet has too few rows. Write a .csv file")
    return file


def save(file: Path, subject: Timetable | TradeOff, summary: Lines, critical_path: bool) -> None:
    """Writes a table or a chart, to a path that `check_output` has passed."""
    extension, doubts = file.suffix.lower(), doubts_in(summary)
    content: str | bytes
    if extension == ".csv":
        content = csv_text(with_doubts(next(sheets(subject, critical_path))[1], doubts))
    elif extension == ".xlsx":
        from pfsp_rs.writing._excel import workbook_bytes

        content = workbook_bytes(sheets(subject, critical_path), summary)
    elif extension == ".html" and isinstance(subject, Timetable):
        from pfsp_rs.writing._charts.page import page

        content = page(subject, summary, critical_path)
    else:
        from pfsp_rs.writing._charts.picture import picture

        content = picture(subject, critical_path, extension[1:], doubts)
    write_atomically(file, content)
