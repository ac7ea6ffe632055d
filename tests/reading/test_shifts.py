"""Sheets of shifts, pinned jobs, and machines that jobs pass by."""

from datetime import date, datetime, time

import pytest

import pfsp_rs as pf

JOBS = "Job,Cut (min),Oven (min)\nA,30,60\nB,45,20\nC,10,50\n"
START = "2027-01-04 06:00"
EARLY = "Mon-Fri 06:00-10:00, 10:30-14:00"


@pytest.fixture
def hours(workbook):
    return lambda **sheets: pf.read(workbook(Orders=JOBS, **sheets), start=START, strict=True)


@pytest.mark.parametrize(
    "rows",
    [
        "Days,From,To\nMon-Fri,06:00,10:00\nMon-Fri,10:30,14:00",
        "Shift,Day,Start,End,Break start,Break end,Workers\nEarly,Weekdays,6,14,10:00,10:30,12",
        "Name,Days,Hours,Break,Note\nEarly,Mo-Fr,06:00-14:00,10:00-10:30,no break on Sundays",
        "Schicht,Tage,von,bis\nFrüh,Montag bis Freitag,06:00,14:00\nPause,Mo-Fr,10:00,10:30",
        "Shift,Mon,Tue,Wed,Thu,Fri,Sat,From,To\nA,x,x,x,x,x,,6,10\nB,x,x,x,x,x,,10:30,14:00",
        [
            ["Shift", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"],
            ["A", *["6-10, 10:30-14"] * 5, "off"],
        ],
        [
            ["Day", "From", "To", "Hours"],
            ["Sat", "closed"],
            ["Mon-Fri", time(6), time(14), time(8)],
            [],
            ["Breaks"],
            ["Mon-Fri", time(10), time(10, 30)],
        ],
        "End,Start,Days\n10:00,06:00,Mon-Fri\n14:00,10:30,Mon-Fri",
        [[EARLY]],
        [["Days", "Hours"], ["Mon-Fri", "6am - 10am, 10:30am-2pm"]],
    ],
)
def test_shifts_are_read_in_many_layouts(hours, rows):
    assert hours(Shifts=rows).shifts == (EARLY, EARLY)


def test_a_night_shift_keeps_its_break(hours):
    instance = hours(Shifts="Days,From,To,Break\nFri,22:00,06:00,02:00-02:30")
    assert instance.shifts[0] == "Fri 22:00-24:00; Sat 00:00-02:00, 02:30-06:00"


def test_a_machine_may_be_the_title_of_its_rows(hours):
    instance = hours(Shifts="Cut\nMon,06:00,14:00\n\nOven\nMon,24h")
    assert instance.shifts == ("Mon 06:00-14:00", "Mon 00:00-24:00")


def test_one_sheet_says_everything(workbook):
    orders = "Job,Cut (h),Oven (h),Due\nA,1,2,2027-03-29 06:00\nB,2,1,\n"
    shifts = """What,Machine,Days,From,To
Start,,,2027-03-26 06:00,
Time zone,,,Europe/Berlin,
Shift,,Mon-Fri,06:00,14:00
Shift,oven,daily,05:00,22:00
Holiday,,,2027-04-01,2027-04-02
Downtime,Cut,,2027-03-26 08:00,2027-03-26 09:00
Uninterrupted,Oven,,,
Busy until,Cut,,2027-03-26 07:00,"""
    instance = pf.read(workbook(Orders=orders, Shifts=shifts), strict=True)
    assert (instance.start, instance.timezone) == (datetime(2027, 3, 26, 6), "Europe/Berlin")
    assert instance.shifts == ("Mon-Fri 06:00-14:00", "Mon-Sun 05:00-22:00")
    assert instance.holidays[1] == (date(2027, 4, 1), date(2027, 4, 2))
    assert (instance.breaks, instance.uninterrupted) == ((((2, 3),), ()), ("Oven",))
    assert instance.busy_until.tolist() == [1, 0]
    # The clocks go forward in between, and a job with no date is never late.
    assert instance.due_dates[0] == 71
    assert pf.evaluate(instance, [0, 1], "late-jobs") == 0


def test_holidays_and_downtime_may_have_sheets_of_their_own(hours):
    instance = hours(
        Holidays=[["Date", "Name"], [date(2027, 1, 6), "Epiphany"]],
        Downtime=[["Machine", "Date", "From", "To"], ["Oven", date(2027, 1, 4), time(8), time(9)]],
    )
    assert (instance.holidays[0], instance.breaks) == ((date(2027, 1, 6),), ((), ((120, 180),)))


def test_a_titled_table_below_the_jobs(read):
    instance = read(f"{JOBS}\nShifts\nDays,From,To\nMon-Fri,06:00,14:00\n", start=START)
    assert instance.shifts[0] == "Mon-Fri 06:00-14:00"


def test_options_replace_the_shifts_and_add_to_the_holidays(workbook):
    path = workbook(Orders=JOBS, Shifts=[[EARLY], ["Holiday", date(2027, 1, 6)]])
    instance = pf.read(path, start=START, shifts={"Oven": "24/7"}, holidays=["2027-01-07"])
    assert (instance.shifts, len(instance.holidays[0])) == ((EARLY, "24/7"), 2)
    assert pf.read(path, start=START, tables={"Shifts": "ignore"}).shifts is None


@pytest.mark.parametrize(
    ("sheets", "start", "doubt"),
    [
        ({"Shifts": [[EARLY]]}, None, "sheet Shifts is NOT used: it needs start="),
        ({"Shifts": "Shift,From,To\nEarly,06:00,14:00"}, START, "row 2 names no days"),
        ({"Shifts": "Day,From,To,Break (min)\nMon,6,14,30"}, START, "cell D2 gives the length"),
        (
            {"Shifts": "Days,From,To\nMon,22:00,06:00\nBreak,02:00,02:30"},
            START,
            "falls in no shift",
        ),
        ({"Shifts": "Day,From,To\nSat,00:00,00:00"}, START, "00:00 to 24:00 for a whole day"),
        ({"Shifts": "Days,Hours\nMon-Fri,9-5"}, START, "row 2 is taken to run into the next day"),
        ({"Shifts": "Days,From,To,Active\nMon,6,14,no"}, START, "D2 .'no' under 'Active'. is not"),
        ({"Shifts": "What,Days,Hours\nDay,Mon,6-14\nSweep,Mon,9-10"}, START, "row 3 overlaps"),
        ({"Holidays": "Employee,Date\nAnna,2027-01-06"}, START, "'Anna' under 'Employee'"),
        ({"Holidays": "Date,Days\n2027-01-06,5"}, START, "'5' under 'Days'"),
        ({"Holidays": "2027,2028\n2027-01-06,2028-01-06"}, START, "NOT used: .* one date, or two"),
        (
            {"Calendar": "Date,Event\n2027-01-09,Open day"},
            START,
            "NOT used: row 2: a date can only",
        ),
    ],
)
def test_what_is_unclear_is_a_doubt(doubted, workbook, sheets, start, doubt):
    doubted(workbook(Orders=JOBS, **sheets), doubt, start=start)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Days,From,To\nMon,06:00,25:00", "sheet Shifts, cell C2: '25:00' is no time of day"),
        ("Day,Cut,Oven\nMon,6-14,6-22", "row 2: expected a row for each machine"),
        ("From,To,Start,End\nMon,Fri,6,14", "cell A2: write the days in one cell"),
        (",Mon,Tue,Wed,Thu\nStart,06:00,06:00,06:00,06:00", "cell B2: expected the day's hours"),
        ("Day,Hours\nMon,8", "sheet Shifts, expected days with their hours"),
        ("Days,From,To\nMon,06:00,", "row 2: expected both a start and an end"),
        ("Machine,Days,From,To\nOwen,Mon,6,14", "row 2: unknown machine 'Owen'. Choose from: Cut"),
        ("What,From\nHoliday,03/04/2027", "cell B2: '03/04/2027' is ambiguous"),
        ("What,Date,From,To\nOvertime,2027-01-09,06:00,12:00", "row 2: a date can only close"),
    ],
)
def test_a_faulty_sheet_is_refused_with_its_place(hours, rows, message):
    with pytest.raises(pf.InputError, match=message):
        hours(Shifts=rows)


def test_other_sheets_are_not_taken_for_shifts(workbook, hours):
    assert pf.read(workbook(Shift_2=JOBS), strict=True).num_jobs == 3
    assert hours(Price_breaks="Qty,Price\n1-10,5\n11-20,4").shifts is None
    assert hours(Rota="Name,Day,From,To\nAnna,Mon,06:00,14:00").shifts is None


@pytest.mark.parametrize(
    ("cells", "pinned"),
    [
        (["2", "", "1"], ("C", "A")),
        (["x", "no", "yes"], ("A", "C")),
        (["1", "0", "1"], ("A", "C")),
        (["", "", ""], None),
    ],
)
def test_a_column_pins_jobs(read, cells, pinned):
    rows = [
        f"{row},{cell}" for row, cell in zip(JOBS.split("\n"), ["Pinned", *cells], strict=False)
    ]
    instance = read("\n".join(rows))
    assert (instance.pinned, instance.num_machines) == (pinned, 2)
    assert pf.solve(instance).jobs[: len(pinned or ())] == list(pinned or ())


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1", "2", "2"], "line 3, column 4 and line 4, column 4 do not say"),
        (["last", "", ""], "'last' does not pin"),
    ],
)
def test_unclear_pins_are_refused(read, cells, message):
    rows = [
        f"{row},{cell}" for row, cell in zip(JOBS.split("\n"), ["Pinned", *cells], strict=False)
    ]
    with pytest.raises(pf.InputError, match=message):
        read("\n".join(rows))


def test_empty_cells_suggest_skipping(read):
    table = JOBS.replace("45,20", "45,")
    with pytest.raises(pf.InputError, match="skip_zeros=True if the job passes that machine by"):
        read(table)
    assert "give skip_zeros=True" in str(read(table, empty=0))
    assert read(table, skip_zeros=True).times[1, 1] == 0
