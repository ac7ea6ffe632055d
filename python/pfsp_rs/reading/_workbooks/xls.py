"""The marks of an Excel 97 workbook, from xlrd."""

import io

import xlrd

from pfsp_rs.reading._workbooks.marks import ERRORS, Marks, shows_time


def marks(data: bytes) -> dict[str, Marks]:
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    formats = {key for key, each in book.format_map.items() if shows_time(each.format_str or "")}
    timed = {index for index, style in enumerate(book.xf_list) if style.format_key in formats}
    found = {}
    for sheet in book.sheets():
        marked = found[sheet.name] = Marks(
            hidden_rows=[range(k, k + 1) for k, row in sheet.rowinfo_map.items() if row.hidden],
            hidden_columns=[range(k, k + 1) for k, col in sheet.colinfo_map.items() if col.hidden],
        )
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    marked.errors[row, column] = ERRORS.get(sheet.cell_value(row, column), "#N/A")
                elif kind == xlrd.XL_CELL_DATE and sheet.cell_xf_index(row, column) in timed:
                    marked.timed.append((row, column))
    return found
