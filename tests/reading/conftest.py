import openpyxl
import pytest

import pfsp_rs as pf


@pytest.fixture
def read(write):
    return lambda content, **options: pf.read(write(content), **options)


@pytest.fixture
def workbook(tmp_path):
    """Saves lists of rows as the sheets of a workbook."""

    def save(hidden=(), **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name.replace("_", " "))
            sheet.sheet_state = "hidden" if name in hidden else "visible"
            for row in rows:
                sheet.append(row)
        book.save(path := tmp_path / "book")
        return path

    return save
