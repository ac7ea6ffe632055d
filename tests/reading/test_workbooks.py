"""Workbooks."""

from datetime import date, datetime, time, timedelta

import pytest

import pfsp_rs as pf

ORDERS = [["Order", "Cut", "Weld"], [1001, 5, 9], [1002, 8, 3.5]]
OTHER = [["Order", "Cut", "Weld"], ["X", 1, 2], ["Y", 3, 4]]
COVER = [["Planning"], ["Week", 12], ["Shift length", 480]]


def test_the_jobs_are_found_behind_a_cover_sheet(workbook):
    instance = pf.read(workbook(Empty=[], Cover=COVER, Orders=ORDERS))
    assert instance == pf.Instance([[5, 9], [8, 3.5]], ["1001", "1002"], ["Cut", "Weld"], "book")
    assert "sheet Orders" in instance.notes
    assert "left out sheet Cover" in instance.notes


def test_sheets_are_chosen_by_name_or_number(workbook, doubted):
    path = workbook(Cover=COVER, May=ORDERS, June=OTHER)
    assert "sheet May (for June, give sheet)" in doubted(path, "only sheet May").notes
    assert pf.read(path, sheet="june").job_names == pf.read(path, sheet=3).job_names == ("X", "Y")
    assert [instance.name for instance in pf.read_all(path)] == ["May", "June"]
    with pytest.raises(pf.InputError, match="one of: Cover, May, June"):
        pf.read(path, sheet="July")


def test_a_hidden_sheet_is_passed_over(workbook):
    assert pf.read(workbook(hidden=["Old"], New=OTHER, Old=ORDERS)).job_names == ("X", "Y")
    assert len(pf.read_all(workbook(hidden=["Old"], New=OTHER, Old=ORDERS))) == 1


def test_an_error_names_the_sheet_and_the_cell(workbook):
    rows = [[], [None, *ORDERS[0]], [None, "A", 5, 9], [None, "B", 8, "soon"], [None, "C", 1, 2]]
    with pytest.raises(pf.InputError, match="book: sheet Orders, cell D4: expected a time"):
        pf.read(workbook(Orders=rows))


def test_cells_formatted_as_times_and_dates(workbook):
    rows = [
        ["Job", "Cut", "Dry", "Due"],
        ["A", time(1, 30), timedelta(hours=26), datetime(2027, 1, 4, 14)],
        ["B", time(0, 5), "0:45:00", date(2027, 1, 4)],
    ]
    instance = pf.read(workbook(Orders=rows), start="2027-01-04 06:00")
    assert (instance.times.tolist(), instance.time_unit) == ([[90, 1560], [5, 45]], "min")
    assert instance.due_dates.tolist() == [480, 1080]


def test_totals_that_were_never_calculated(workbook):
    rows = [[*ORDERS[0], "Total"], ["A", 5, 9, "=B2+C2"], ["Total", "=B2", "=C2"]]
    assert pf.read(workbook(Orders=rows)).times.tolist() == [[5, 9]]


def test_details_on_another_sheet_are_joined_by_name(workbook):
    path = workbook(Orders=OTHER, Dates=[["Order", "Due", "Weight"], ["Y", 7, 2], ["X", 9, 1]])
    instance = pf.read(path)
    assert (instance.due_dates.tolist(), instance.weights.tolist()) == ([9, 7], [1, 2])
    with pytest.raises(pf.InputError, match=r"sheet Dates.*expected a row for job X"):
        pf.read(workbook(Orders=OTHER, Dates=[["Order", "Due"], ["Y", 7]]))


def test_a_sheet_of_routes_makes_a_job_shop(workbook):
    routes = [["Order", "O1", "O2"], ["X", 1, 2], ["Y", 2, 1]]
    with pytest.raises(pf.InputError, match=r"sheet Routes, row 3.*job shop"):
        pf.read(workbook(Times=OTHER, Routes=routes))


def test_text_pasted_into_a_sheet(workbook):
    assert pf.read(workbook(S=[[3, 2], [5, 8, 7], [9, 3, 4]])).times.shape == (3, 2)
    assert pf.read(workbook(S=[["Job;M1;M2"], ["A;5;9"]])).times.tolist() == [[5, 9]]


def test_a_damaged_workbook(workbook, read):
    with pytest.raises(pf.InputError, match="damaged"):
        read(workbook(Orders=ORDERS).read_bytes()[:900])
