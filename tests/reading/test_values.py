"""Encodings, numbers, durations, units and dates."""

from datetime import datetime

import pytest

import pfsp_rs as pf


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
def test_names_survive_the_encoding(read, encoding, heading, names):
    text = f"{heading};M1;M2\r\n{names[0]};5;9\r\n{names[1]};8;3\r\n"
    instance = read(text.encode(encoding))
    assert (instance.job_names, instance.times.tolist()) == (names, [[5, 9], [8, 3]])


def test_a_stray_byte_spoils_one_name_only(read):
    instance = read("Job;M1\nGröße für Tür, süß;5\n".encode() + b"caf\xe9;3")
    assert instance.job_names == ("Größe für Tür, süß", "caf\ufffd")


def test_a_guessed_encoding_is_told_and_can_be_overruled(read):
    data = "Job;M1\nRęka;5\nB;3".encode("cp1250")
    assert "text taken as cp1252" in str(read(data))
    assert read(data, encoding="cp1250").job_names == ("Ręka", "B")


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
        (("4 Jan 2027", "13-Jan-27"), [18, 234]),
    ],
)
def test_calendar_dates_count_from_the_start(read, dates, hours):
    text = "Job,M1,Due\nA,5,{}\nB,8,{}".format(*dates)
    instance = read(text, start="2027-01-04 06:00", time_unit="h")
    assert (instance.due_dates.tolist(), instance.start) == (hours, datetime(2027, 1, 4, 6))


@pytest.mark.parametrize(("due", "doubt"), [("46392", "lost their format"), ("14:00", "of day")])
def test_a_date_in_disguise_is_not_counted_from_the_start(read, due, doubt):
    clock = {"start": "2027-01-04 6:00", "time_unit": "h"}
    with pytest.raises(pf.InputError, match=doubt):
        read(f"Job,M1,Due\nA,5,{due}", **clock)
    assert read(f"Job,M1,Due (h)\nA,5,{due}", **clock).due_dates[0] in (46392, 14)


def test_day_or_month_first_is_not_guessed(read):
    text, clock = "Job,M1,Release\nA,5,01/02/2027", {"start": "2027-01-01", "time_unit": "d"}
    with pytest.raises(pf.InputError, match=r"line 2, column 3.*date_order='dmy'"):
        read(text, **clock)
    assert read(text, **clock, date_order="dmy").release_dates.tolist() == [31]
    assert read(text, **clock, date_order="mdy").release_dates.tolist() == [1]


def test_calendar_dates_without_a_start_are_not_dropped_silently(read):
    with pytest.warns(UserWarning, match="due dates NOT used.*start="):
        assert read("Job,M1,Due\nA,5,2027-01-04").due_dates is None
    with pytest.raises(pf.InputError, match="need the plan's start"):
        read("Job,M1,Release\nA,5,2027-01-04")
