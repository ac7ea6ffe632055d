"""What python-calamine does not tell, in each kind of workbook."""

import struct
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
import xlsxwriter
import xlwt

import pfsp_rs as pf

START = "2027-01-04 06:00"
HEADINGS = ["Job", "Saw (min)", "Hone (min)", "Bore (min)", "Due"]
MIDNIGHT, NOON = datetime(2027, 1, 5), datetime(2027, 1, 4, 12)
ROWS = [
    HEADINGS,
    ["A", 5, 1, 9, MIDNIGHT],
    ["B", 8, 1, 3, MIDNIGHT.date()],
    ["C", 4, 1, 7, NOON],
    ["D", 6, 1, 2, None],
    ["E", 9, 1, 9, NOON],
]
"""Row 6 and column C are hidden, and the due date of C is merged with that of D."""


def serial(day):
    return (datetime.fromisoformat(str(day)) - datetime(1899, 12, 30)).total_seconds() / 86_400


def xlsx(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active.merge_cells("E4:E5")
    book.active.row_dimensions[6].hidden = book.active.column_dimensions["C"].hidden = True
    book.save(path)


def xls(path, rows):
    sheet = (book := xlwt.Workbook()).add_sheet("Sheet")
    formats = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm"}
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            if value == "#N/A":
                sheet.row(r).set_cell_error(c, "#N/A!")
            elif value is not None:
                sheet.write(r, c, value, xlwt.easyxf(num_format_str=formats.get(type(value))))
    sheet.merge(3, 4, 4, 4)
    sheet.row(5).hidden = sheet.col(2).hidden = True
    book.save(path)


def ods(path, rows):
    def cell(value, span):
        kind = {
            int: f'office:value-type="float" office:value="{value}"',
            date: f'office:value-type="date" office:date-value="{value}"',
            datetime: f'office:value-type="date" office:date-value="{value}"'.replace(
                "04 ", "04T"
            ).replace(" 00:00:00", ""),
            str: 'office:value-type="string"'
            + ' table:formula="of:=NA()" office:string-value=""' * (value == "#N/A"),
        }.get(type(value))
        if kind is None:
            return "<table:covered-table-cell/>"
        kind += f' table:number-rows-spanned="{span}"'
        return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"

    hidden, spaces = ' table:visibility="collapse"', "urn:oasis:names:tc:opendocument:xmlns"
    body = "".join(f"<table:table-column{hidden * (c == 2)}/>" for c in range(5))
    for r, row in enumerate(rows):
        cells = "".join(cell(value, 1 + ((r, c) == (3, 4))) for c, value in enumerate(row))
        body += f"<table:table-row{hidden * (r == 5)}>{cells}</table:table-row>"
    names = " ".join(f'xmlns:{name}="{spaces}:{name}:1.0"' for name in ("office", "table", "text"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )


def xlsb(path, rows):
    def record(kind, content=b""):
        head = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return head + bytes([len(content)]) + content

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        head = struct.pack("<II", column, {date: 1, datetime: 2}.get(type(value), 0))
        if isinstance(value, str):
            return record(3, head + b"\x2a") if value == "#N/A" else record(6, head + text(value))
        return record(
            5, head + struct.pack("<d", serial(value) if isinstance(value, date) else value)
        )

    sheet = record(129) + record(148, struct.pack("<4I", 0, 5, 0, 4))
    sheet += (
        record(390) + record(60, struct.pack("<4IH", 2, 2, 2000, 0, 1)) + record(391) + record(145)
    )
    for r, row in enumerate(rows):
        sheet += record(0, struct.pack("<IIHBBBI", r, 0, 300, 0, 0x10 * (r == 5), 0, 0))
        sheet += b"".join(cell(c, value) for c, value in enumerate(row) if value is not None)
    sheet += record(146) + record(177, b"\1\0\0\0") + record(176, struct.pack("<4I", 3, 4, 4, 4))
    styles = b"".join(record(47, struct.pack("<HH12x", 0, number)) for number in (0, 14, 22))
    entry = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Sheet"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", RELATION.format("officeDocument", "xl/workbook.bin"))
        archive.writestr(
            "xl/_rels/workbook.bin.rels", RELATION.format("worksheet", "worksheets/sheet1.bin")
        )
        archive.writestr(
            "xl/workbook.bin", record(131) + record(143) + entry + record(144) + record(132)
        )
        archive.writestr(
            "xl/styles.bin",
            record(278) + record(617, b"\3\0\0\0") + styles + record(618) + record(279),
        )
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(178) + record(130))


RELATION = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    '<Relationship Id="rId1" Type="http://schemas.openxmlformats.org/officeDocument/2006/'
    'relationships/{}" Target="{}"/></Relationships>'
)


@pytest.fixture(params=[xlsx, xls, ods, xlsb])
def save(request, tmp_path):
    def saved(rows):
        request.param(path := tmp_path / f"book.{request.param.__name__}", rows)
        return path

    return saved


def test_what_is_hidden_is_left_out_with_a_doubt(save, doubted):
    instance = doubted(save(ROWS), r"row 6 \('E'\). Give hidden=True", start=START)
    assert instance.times.tolist() == [[5, 9], [8, 3], [4, 7], [6, 2]]
    assert "column Hone (min) is left out: it is hidden" in instance.doubts[0]
    assert instance == pf.read(save(ROWS), start=START, hidden=False, strict=True)
    assert pf.read(save(ROWS), start=START, hidden=True, strict=True).times.shape == (5, 3)


def test_midnight_is_no_day_and_a_merged_date_is_each_row_s(save):
    assert pf.read(save(ROWS), start=START, hidden=False).due_dates.tolist() == [
        1080,
        2520,
        360,
        360,
    ]


@pytest.mark.parametrize(
    ("row", "place"),
    [
        (["B", "#N/A", 1, "#N/A", NOON], "B3"),
        (["B", 8, 1, 3, "#N/A"], "E3"),
        (["#N/A", 8, 1, 3, NOON], "A3"),
    ],
)
def test_an_error_cell_is_not_empty(save, row, place):
    with pytest.raises(pf.InputError, match=f"cell {place} holds the error #N/A"):
        pf.read(save([*ROWS[:2], row, *ROWS[3:]]), start=START, empty=0)


def test_days_in_the_format_of_moments_are_still_days(workbook):
    path = workbook(
        Jobs=[["Job", "Saw (h)", "Due"], ["A", 5, MIDNIGHT], ["B", 2, datetime(2027, 1, 6)]]
    )
    assert pf.read(path, start=START).due_dates.tolist() == [42, 66]


@pytest.mark.parametrize("saved", ["", 0])
def test_formulas_that_were_never_calculated(tmp_path, doubted, saved):
    def book(headings, values=(saved, saved)):
        with xlsxwriter.Workbook(path := tmp_path / "book.xlsx") as written:
            (sheet := written.add_worksheet()).write_row(0, 0, headings)
            for row, value in enumerate(values, 1):
                sheet.write_row(row, 0, [f"K-{row}", 5 + row, 9])
                sheet.write_formula(row, 3, "=B2*2", None, value)
        return path

    with pytest.raises(pf.InputError, match="cell D2 holds a formula that was never calculated"):
        pf.read(book(["Job", "Saw", "Bore", "Paint"]), empty=0)
    assert doubted(book(["Job", "Saw", "Bore", "Kaikki"]), "never calculated").num_machines == 2
    assert pf.read(book(["Job", "Saw", "Bore", "Paint"], (0, 14))).times[:, 2].tolist() == [0, 14]


def test_merged_headings_over_two_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Week 12"],
        ["Job", "Saw", None, "Bore"],
        [None, "Setup", "Run"],
        ["A", 5, 9, 4],
        ["B", 1, 3, 7],
    ):
        book.active.append(row)
    for cells in ("A1:D1", "A2:A3", "B2:C2", "D2:D3"):
        book.active.merge_cells(cells)
    book.save(path := tmp_path / "book.xlsx")
    instance = pf.read(path, strict=True)
    assert (instance.machine_names, instance.times.tolist()) == (("Saw", "Bore"), [[14, 4], [4, 7]])
