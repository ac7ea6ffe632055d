"""Calendars, second objectives and planning again, from the command line."""

import json
from datetime import datetime, time

import openpyxl
import pytest

import pfsp_rs as pf

ORDERS = """
    Job,Cut (min),Oven (min),Due
    A,30,60,2027-01-08 14:00
    B,45,20,2027-01-11 08:00
    C,10,50,2027-01-11 12:00
"""
FRIDAY = ("--start", "2027-01-08 13:00", "--shifts", "Mon-Fri 06:00-14:00")


def test_a_plan_from_friday_goes_on_on_monday(pfsp, write):
    status, out, _ = pfsp("solve", write(ORDERS), *FRIDAY)
    assert (status, "from Fri 2027-01-08 13:00 to Mon 2027-01-11 07:20" in out) == (0, True)


def test_each_flag_reaches_the_saved_plan(pfsp, write, tmp_path):
    flags = {
        "--shifts": "Oven=Mon-Sat 06:00-22:00",
        "--holidays": "2027-01-11..2027-01-12,2027-02-01",
        "--breaks": "Cut=2027-01-08 13:10..2027-01-08 13:20, 100-110",
        "--timezone": "Europe/Berlin",
        "--uninterrupted": "Oven",
        "--busy-until": "Cut=5",
        "--objective": "late-jobs",
        "--then": "flowtime",
        "--pinned": "c",
        "--initial": "B",
        "--out": tmp_path / "plan.json",
    }
    given = [text for pair in flags.items() for text in pair]
    status, out, _ = pfsp("solve", write(ORDERS), *FRIDAY, *given, "--skip-zeros", "--json")
    assert (status, json.loads(out)["then"], json.loads(out)["pinned"]) == (0, "flowtime", ["C"])
    line = pf.load_result(tmp_path / "plan.json").instance
    assert line.shifts == ("Mon-Fri 06:00-14:00", "Mon-Sat 06:00-22:00")
    assert (line.breaks, len(line.holidays[1])) == ((((10, 20), (100, 110)), ()), 3)
    assert (line.timezone, line.uninterrupted, line.skip_zeros) == (
        "Europe/Berlin",
        ("Oven",),
        True,
    )
    assert line.busy_until.tolist() == [5, 0]


def test_planning_again_needs_no_flag_twice(pfsp, write, tmp_path):
    plan = tmp_path / "plan.json"
    pfsp("solve", write(ORDERS), *FRIDAY, "--objective", "tardiness", "--out", plan)
    today = write(f"{ORDERS}    D,5,5,2027-01-11 07:00\n")
    status, out, _ = pfsp("solve", today, "--after", plan, "--now", "2027-01-11 06:30", "--json")
    found = json.loads(out)
    assert (status, found["objective"], found["changes"]["new"]) == (0, "tardiness", ["D"])
    assert (found["changes"]["finished"], found["jobs"][0]) == (["A"], "B")
    out = pfsp("solve", today, "--after", plan, "--now", 0, "--objective", "makespan", "--json")[1]
    assert json.loads(out)["objective"] == "makespan"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--breaks", "noon"], "--breaks takes a start and an end"),
        (["--holidays", "2027-02-01..2027-01-01"], "must end after it starts"),
        (["--shifts", "Kiln=6-14"], "'Kiln', which is not a machine"),
        (["--pinned", "Z"], "'Z', which is not a job"),
        (["--now", "5"], "after and now need each other"),
        (["--after", "plan.xlsx", "--now", "5"], "saved as .json"),
    ],
)
def test_a_faulty_flag_is_explained(pfsp, write, flags, message):
    status, _, error = pfsp("solve", write(ORDERS), *FRIDAY, *flags)
    assert (status, message in error) == (2, True), error


def test_a_filled_in_template_has_shifts(pfsp, tmp_path):
    pfsp("template", path := tmp_path / "line.xlsx")
    book = openpyxl.load_workbook(path)
    cells = {
        "D2": datetime(2027, 1, 4, 6),
        "C4": "Mon-Fri",
        "D4": time(6),
        "E4": time(14),
        "B8": "Weld",
    }
    for place, value in cells.items():
        book["Shifts"][place] = value
    book["Orders"]["F3"] = 1
    book.save(path)
    line = pf.read(path, strict=True)
    assert (line.shifts[0], line.uninterrupted, line.pinned) == (
        "Mon-Fri 06:00-14:00",
        ("Weld",),
        ("A-2",),
    )
