import warnings

import openpyxl
import pytest

import pfsp_rs as pf


def quietly(path, **options):
    with warnings.catch_warnings(action="ignore", category=pf.ReadWarning):
        return pf.read(path, **options)


@pytest.fixture
def read(write):
    """Fails on any doubt, so that each test which uses it also proves its file silent."""
    return lambda content, **options: pf.read(write(content), **{"strict": True} | options)


@pytest.fixture
def doubted(write):
    """Reads text or a file, of whose doubts one must match the pattern."""

    def run(content, pattern, **options):
        path = write(content) if isinstance(content, str | bytes) else content
        with warnings.catch_warnings(action="ignore"), pytest.warns(pf.ReadWarning, match=pattern):
            return pf.read(path, **options)

    return run


@pytest.fixture
def workbook(tmp_path):
    """Saves lists of rows, or lines of cells parted by commas, as the sheets of a workbook."""

    def cells(line):
        return [float(c) if c.replace(".", "").isdecimal() else c or None for c in line.split(",")]

    def save(hidden=(), **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name.replace("_", " "))
            sheet.sheet_state = "hidden" if name in hidden else "visible"
            for row in map(cells, rows.splitlines()) if isinstance(rows, str) else rows:
                sheet.append(row)
        book.save(path := tmp_path / "book.xlsx")
        return path.rename(tmp_path / "book")

    return save
