"""Picks the writer for a path's extension."""

import os
from pathlib import Path

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.io._load import result_json
from pfsp_rs.result import Result
from pfsp_rs.writing import _records, _summary
from pfsp_rs.writing._atomic import check_writable, write_atomically
from pfsp_rs.writing._charts.colours import Chart
from pfsp_rs.writing._csv import csv_text

PICTURES = (".png", ".svg", ".pdf")
EXTENSIONS = (".json", ".csv", ".xlsx", ".html", *PICTURES)
_SHEET_ROWS = 2**20


def check_output(path: str | os.PathLike[str], instance: Instance) -> Path:
    """Raises `InputError` for all that can be known to fail before there is a schedule."""
    file = check_writable(path, instance._files)
    if file.suffix.lower() not in EXTENSIONS:
        raise InputError(f"cannot write {file}: end its name with one of {', '.join(EXTENSIONS)}")
    if file.suffix.lower() == ".xlsx" and instance.times.size >= _SHEET_ROWS:
        raise InputError(f"cannot write {file}: a sheet has too few rows. Write a .csv file")
    return file


def save_result(
    result: Result,
    path: str | os.PathLike[str],
    critical_path: bool = False,
    summary: _summary.Lines | None = None,
) -> None:
    file = check_output(path, result.instance)
    if file.suffix.lower() == ".json":
        write_atomically(file, result_json(result))
    else:
        save_schedule(Chart.of(result, critical_path), summary or _summary.of_result(result), file)


def save_schedule(chart: Chart, summary: _summary.Lines, file: Path) -> None:
    """Writes any timetable as a table or a chart, to a path that `check_output` has passed."""
    timetable, extension = chart.timetable, file.suffix.lower()
    content: str | bytes
    if extension == ".csv":
        content = csv_text(_records.operations(timetable, chart.critical_path))
    elif extension == ".xlsx":
        from pfsp_rs.writing._excel import workbook_bytes

        sheets = {
            "Schedule": _records.operations(timetable, chart.critical_path),
            "Jobs": _records.jobs(timetable),
            "Machines": _records.machines(timetable),
        }
        content = workbook_bytes(sheets, summary)
    elif extension == ".html":
        from pfsp_rs.writing._charts.page import page

        content = page(chart, summary)
    else:
        from pfsp_rs.writing._charts.gantt import picture

        content = picture(chart, extension[1:])
    write_atomically(file, content)
