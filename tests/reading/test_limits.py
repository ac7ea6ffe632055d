"""What is too large is refused before it takes the memory."""

import zipfile

import openpyxl
import pytest

import pfsp_rs as pf
from pfsp_rs.reading import _limits


@pytest.mark.parametrize(
    "text",
    [
        "1000000000 1000000000\n1 2 3\n4 5 6",
        "1000000000 1000000000\n1 2\n4 5",
        "1000000000 1000000000",
        "60000\n5\n1 2 3 4 5",
        "[JOBS=40000][MACHINES=900][PT=1]",
        "Job,M1\n" + "A,1\n" * 50_001,
        "Job,M1,M2,M3,M4\n" + "A,1,2,3,4\n" * 600_000,
        "1," * 5000 + "\n1" * 5000,
    ],
    ids=lambda text: text[:24],
)
def test_sizes_claimed_or_real(read, text):
    with pytest.raises(pf.InputError, match="past the limit"):
        read(text)


def test_a_large_file(write):
    with (path := write("1")).open("ab") as file:
        file.truncate(_limits.FILE_BYTES + 1)
    with pytest.raises(pf.InputError, match="larger than the limit of 100 MB"):
        pf.read(path)


def test_a_workbook_that_unpacks_to_too_much(workbook, monkeypatch):
    monkeypatch.setattr(_limits, "UNPACKED_BYTES", 10**6)
    path = workbook(Orders=[["Job", "M1"], ["A", 1]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings2.xml", " " * 10**6)
    with pytest.raises(pf.InputError, match="unpacked, the workbook is larger"):
        pf.read(path)


def test_two_cells_at_the_ends_of_a_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(path := tmp_path / "book")
    with pytest.raises(pf.InputError, match="1,048,576 rows x 16,384 columns"):
        pf.read(path)


def test_an_open_document_that_repeats_one_cell(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "book", "w") as archive:
        archive.writestr(
            "content.xml",
            '<table:table><table:table-row table:number-rows-repeated="1000000">'
            '<table:table-cell table:number-columns-repeated="90" office:value="1"/>',
        )
    with pytest.raises(pf.InputError, match="1,000,000 rows x 90 columns"):
        pf.read(path)
