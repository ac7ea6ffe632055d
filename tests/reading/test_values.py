"""Encodings, numbers, durations, units and dates."""

from datetime import datetime

import pytest

import pfsp_rs as pf
from tests.reading.conftest import quietly


@pytest.mark.parametrize(
    ("encoding", "heading", "names"),
    [
        *((code, "Job", ("Tür", "椅子")) for code in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        *((code, "Job", ("Tür", "椅子")) for code in ("utf-16-le", "utf-16-be")),
        ("cp1252", "Auftrag", ("Tür", "Gehäuse groß")),
        ("cp1252", "Tâche", ("Étagère", "Côté")),
        ("mac_roman", "Auftrag", ("Tür", "Gehäuse")),
        ("cp1250", "Zadanie", ("Stół", "Krzesło")),
        ("cp1251", "Заказ", ("Стол", "Шкаф")),
        ("cp1251", "Job", ("Стол письменный", "Шкаф для одежды")),
        ("cp932", "製品", ("テーブル", "椅子")),
        ("gb18030", "订单", ("桌子", "椅子")),
        ("cp949", "작업", ("책상", "의자")),
    ],
)
def test_names_survive_the_encoding(write, encoding, heading, names):
    text = f"{heading};M1;M2\r\n{names[0]};5;9\r\n{names[1]};8;3\r\n"
    instance = quietly(write(text.encode(encoding)))
    assert (instance.job_names, instance.times.tolist()) == (names, [[5, 9], [8, 3]])


def test_a_stray_byte_spoils_one_name_only(read):
    instance = read("Job;M1\nGröße für Tür, süß;5\n".encode() + b"caf\xe9;3")
    assert instance.job_names == ("Größe für Tür, süß", "caf\ufffd")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("gb18030", "桌子"),
        ("big5", "書櫃"),
        ("cp1255", "שולחן"),
        ("cp1251", "Стол"),
        ("cp1250", "Ręka"),
    ],
)
def test_a_code_page_guessed_from_a_name_is_a_doubt(read, doubted, encoding, name):
    data = f"Job;M1\n{name};5\nB;3".encode(encoding)
    doubted(data, f"the code page is a guess.*'{name}' in {encoding}")
    assert read(data, encoding=encoding).job_names == (name, "B")


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1254", "Kapı şasesi"), ("cp1252", "Tür"), ("cp1250", "Skříň")]
)
def test_letters_that_fit_one_language_only_are_no_doubt(read, encoding, name):
    assert read(f"Job;M1\n{name};5\nB;3".encode(encoding)).job_names == (name, "B")


@pytest.mark.parametrize(
    ("cells", "times", "unit"),
    [
        (("1,5", "2,25"), [1.5, 2.25], None),
        (("1,250", "2,5"), [1.25, 2.5], None),
        (("1,250", "2.5"), [1250, 2.5], None),
        (("1.250", "2,5"), [1250, 2.5], None),
        (("0,250", "1,250"), [0.25, 1.25], None),
        (("1.250,5", "3.000"), [1250.5, 3000], None),
        (("1,250,000", "3,000"), [1_250_000, 3000], None),
        (("1 250", "2\u00a0500,5"), [1250, 2500.5], None),
        (("1'250.5", "+7"), [1250.5, 7], None),
        (("１２", "٣"), [12, 3], None),
        (("'12", '="3"'), [12, 3], None),
        (("1:30:00", "0:45:00"), [90, 45], "min"),
        (("1:30:00", "0:00:05"), [5400, 5], "s"),
        (("1:30", "26:00"), [90, 1560], "min"),
        (("1:30:00", "0"), [90, 0], "min"),
        (("1h 30m", "45 min"), [90, 45], "min"),
        (("1,5 h", "1 day, 0:00:00"), [90, 1440], "min"),
    ],
)
def test_numbers_and_durations(read, cells, times, unit):
    instance = read(f"Job;M1;M2\nA;{';'.join(cells)}")
    assert (instance.times[0].tolist(), instance.time_unit) == (times, unit)


def test_decimal_commas_need_no_header(read):
    expected = [[1.5, 2.5], [3.5, 4.0], [1.0, 2.25]]
    for text in (
        "1,5;2,5\n3,5;4\n1;2,25",
        "1,5 2,5\n3,5 4\n1 2,25",
        '"1,5","2,5"\n"3,5",4\n1,"2,25"',
    ):
        assert read(text).times.tolist() == expected


@pytest.mark.parametrize(
    ("text", "options", "times", "unit"),
    [
        ("Job,Cut (min),Dry [h]\nA,30,1.5", {}, [30, 90], "min"),
        ("Job,Cut (min),Dry [h]\nA,30,1.5", {"time_unit": "h"}, [0.5, 1.5], "h"),
        ("Job,Cut_min,Dry in hours\nA,30,0.1", {}, [30, 6], "min"),
        ("Job,Cut,Dry\n,min,h\nA,30,1.5", {}, [30, 90], "min"),
        ("Times in seconds\nJob,Cut,Dry\nA,30,15", {}, [30, 15], "s"),
        ("Job,Cut (mm:ss),Dry (mm:ss)\nA,1:30,2:00", {}, [1.5, 2], "min"),
        ("Job,Cut,Dry\nA,1:30,2:00", {"time_unit": "s"}, [90, 120], "s"),
    ],
)
def test_units(read, text, options, times, unit):
    instance = read(text, **options)
    assert (instance.times[0].tolist(), instance.time_unit) == (times, unit)
    assert instance.machine_names == ("Cut", "Dry")


@pytest.mark.parametrize(
    "headings",
    [
        "Due,Weight,Release",
        "due_date,weight,release_date",
        "DueDate,Priority,ReadyTime",
        "Ship by,Importance,Earliest start",
        "Liefertermin,Gewicht,Freigabe",
        "d_j,w_j,r_j",
        "d,w,r",
        "Срок,Приоритет,Готовность",
    ],
)
def test_a_job_s_details_are_never_machines(read, headings):
    instance = read(f"Job,Cut,{headings},Weld\nA,5,30,2,0,9\nB,8,-4,1.5,6,3")
    details = {"due_dates": [30, -4], "weights": [2, 1.5], "release_dates": [0, 6]}
    assert instance == pf.Instance([[5, 9], [8, 3]], ["A", "B"], ["Cut", "Weld"], "data", **details)


def test_a_unit_that_is_given_twice(read):
    text = "Job,Cut (min),Dry (min)\n,min,{}\nA,30,15\nB,5,9"
    assert read(text.format("min")).machine_names == ("Cut", "Dry")
    with pytest.raises(pf.InputError, match="line 2, column 3 says h, but the heading"):
        read(text.format("h"))


def test_details_as_rows(read):
    instance = read(",A,B,C\nM1,5,8,1\nM2,9,3,2\nDue,30,20,10")
    assert (instance.num_machines, instance.due_dates.tolist()) == (2, [30, 20, 10])


def test_a_job_with_no_due_date_is_never_late(read):
    instance = read("Job,M1,Due,Weight\nA,5,,2\nB,8,1,")
    assert [pf.evaluate(instance, order, "tardiness") for order in ([0, 1], [1, 0])] == [12, 7]
    assert "1 empty cell taken as never late" in str(instance)


def test_due_dates_in_another_unit(read):
    assert read("Job,M1 (min),Due (h)\nA,5,2").due_dates.tolist() == [120]
    with pytest.raises(pf.InputError, match="has a unit, but the times have none"):
        read("Job,M1,Due (days)\nA,5,2")


@pytest.mark.parametrize(
    ("dates", "hours"),
    [
        (("2027-01-04 14:00", "2027-01-05T06:30"), [8, 24.5]),
        (("2027-01-04", "2027-01-13"), [18, 234]),
        (("04.01.2027", "05.01.2027 06:00"), [18, 24]),
        (("04/01/2027", "13/01/2027"), [18, 234]),
        (("1/4/2027 2:00 PM", "1/13/27"), [8, 234]),
        (("20270104", "20270113"), [18, 234]),
        (("20270104.0", "20 270 113"), [18, 234]),
        (("4 Jan 2027", "13-Jan-27"), [18, 234]),
    ],
)
def test_calendar_dates_count_from_the_start(read, dates, hours):
    text = "Job,M1,Due\nA,5,{}\nB,8,{}".format(*dates)
    instance = read(text, start="2027-01-04 06:00", time_unit="h")
    assert (instance.due_dates.tolist(), instance.start) == (hours, datetime(2027, 1, 4, 6))


def test_a_spreadsheet_s_day_numbers_are_not_counted_from_the_start(read, doubted):
    text, clock = "Job,M1,Due\nA,5,46392", {"start": "2027-01-04 6:00", "time_unit": "h"}
    assert doubted(text, "due dates NOT used.*lost their format").due_dates is None
    with pytest.raises(pf.InputError, match=r"lost their format. Give date_order='serial'"):
        read(text, **clock)
    assert read(text, **clock, date_order="serial").due_dates[0] == 42
    assert read(text.replace("Due", "Due (h)"), **clock).due_dates[0] == 46392


def test_times_of_day_count_on_the_day_of_the_start(read, doubted):
    text = "Job,M1 (min),Due\nA,5,07:30\nB,8,2 pm"
    assert read(text, start="2027-01-04 06:00").due_dates.tolist() == [90, 480]
    assert read(text, start="2027-01-04 22:00").due_dates.tolist() == [570, 960]
    assert doubted(text, "next day's", start="2027-01-04 08:00").due_dates.tolist() == [1410, 360]
    assert doubted(text, "may hold times of day: give start").due_dates.tolist() == [450, 840]
    assert read(text.replace("2 pm", "14h00"), start="2027-01-04 06:00").due_dates[1] == 480
    both = "Job,M1 (h),Due date,Due time\nA,5,2027-01-05,07:30\nB,8,2027-01-04,"
    assert read(both, start="2027-01-04 06:00").due_dates.tolist() == [25.5, 18]


@pytest.mark.parametrize(
    ("columns", "doubt"),
    [
        ("Due\nA,5,270104", "far beyond the plan"),
        ("Unit,Due\nA,5,h,9\nB,5,min,40", "not in each row's unit"),
        ("Due\nA,5,Monday", "neither dates nor times"),
        ("Due,Deadline\nA,5,9,7", "column Deadline is left out"),
    ],
)
def test_due_dates_that_are_unclear(doubted, columns, doubt):
    doubted(f"Job,M1,{columns}", doubt)


@pytest.mark.parametrize(
    ("heading", "cells", "weights"),
    [
        ("Priority (1 = most urgent)", "1,3,2", [3, 1, 2]),
        ("Prio 1=low", "1,3,2", [1, 3, 2]),
        ("Priority (5 = highest)", "1,5,2", [1, 5, 2]),
        ("Rank", "10,,20", [2, 1, 1]),
        ("Priority", "High,low,Very high", [2, 1, 3]),
        ("Dringlichkeit", "hoch,,niedrig", [3, 2, 1]),
        ("Priority", "P1,P3,P2", [3, 1, 2]),
        ("Urgency", "B,A,C", [2, 3, 1]),
        ("Importance", "1 - Critical,3 - Normal,2 - High", [3, 1, 2]),
    ],
)
def test_the_most_urgent_job_weighs_most(read, heading, cells, weights):
    rows = (f"J{job},5,{cell}" for job, cell in enumerate(cells.split(",")))
    assert read("\n".join([f"Job,M1,{heading}", *rows])).weights.tolist() == weights


def test_a_priority_whose_direction_is_unknown_is_a_doubt(read, doubted):
    text = "Job,M1,Priority\nA,5,1\nB,8,3"
    assert doubted(text, "columns={'Priority': 'rank'}").weights.tolist() == [1, 3]
    assert read(text, columns={"Priority": "rank"}).weights.tolist() == [2, 1]
    assert doubted("Job,M1,Priority\nA,5,Gold\nB,8,Tin", "no known priority").weights is None
    doubted("Job,M1,Weight\nA,5,120\nB,8,450", "more like a mass")
    assert read("Job,M1,Rush\nA,5,1\nB,8,0", columns={"Rush": "weight"}).weights.tolist() == [2, 1]


def test_day_or_month_first_is_not_guessed(read):
    text, clock = "Job,M1,Release\nA,5,01/02/2027", {"start": "2027-01-01", "time_unit": "d"}
    with pytest.raises(pf.InputError, match=r"line 2, column 3.*date_order='dmy'"):
        read(text, **clock)
    assert read(text, **clock, date_order="dmy").release_dates.tolist() == [31]
    assert read(text, **clock, date_order="mdy").release_dates.tolist() == [1]


def test_calendar_dates_without_a_start_are_not_dropped_silently(read, doubted):
    assert doubted("Job,M1,Due\nA,5,2027-01-04", "due dates NOT used.*start=").due_dates is None
    with pytest.raises(pf.InputError, match="need the plan's start"):
        read("Job,M1,Release\nA,5,2027-01-04")
