"""Tables with a row for each operation."""

import pytest

import pfsp_rs as pf

ROWS = "A,M1,5\nA,M2,9\nB,M1,8\nB,M2,3\nC,M1,1\nC,M2,4"


@pytest.mark.parametrize(
    "text",
    [
        f"job_id,stage_id,processing_time\n{ROWS}",
        f"Tilaus,Kone,Aika\n{ROWS}",
        ROWS,
        f"Job,Machine,Time\n{ROWS.replace('B,M1', 'B,m1')}",
        f"Order,Work centre,Minutes\n{ROWS}\nTotal,,30",
        "Machine,Time,Job\nM1,5,A\nM1,8,B\nM1,1,C\nM2,9,A\nM2,3,B\nM2,4,C",
        "Job,Machine,Time\nA,M2,9\nB,M1,8\nA,M1,5\nC,M2,4\nB,M2,3\nC,M1,1",
        "Job,Machine,Time\nA,M1,5\n,M2,9\nB,M1,8\n,M2,3\nC,M1,1\n,M2,4",
        "Job,Op,Machine,Time\nA,20,M2,9\nA,10,M1,5\nB,10,M1,8\nB,20,M2,3\nC,10,M1,1\nC,20,M2,4",
        '[{"job": "A", "M1": 5, "M2": 9}, {"job": "B", "M1": 8, "M2": 3},'
        ' {"job": "C", "M1": 1, "M2": 4}]',
    ],
)
def test_layouts(read, text):
    instance = read(text)
    assert instance.times.tolist() == [[5, 9], [8, 3], [1, 4]]
    assert (instance.job_names, instance.machine_names) == (("A", "B", "C"), ("M1", "M2"))


def test_the_structure_tells_where_no_word_does(read, doubted):
    rows = [
        "71;0010;Saha;12;MIN",
        "71;0020;Lakka;1,5;H",
        "72;0010;Saha;25;MIN",
        "72;0020;Lakka;2;H",
    ]
    instance = read("\n".join(["Tilaus;Vaihe;Kone;Arvo;Yks", *rows]))
    assert (instance.times.tolist(), instance.job_names) == ([[12, 90], [25, 120]], ("71", "72"))
    doubted(
        "Kone,Tilaus,Aika\nSaha,Ovi,5\nPora,Ovi,9\nSaha,Aita,8\nPora,Aita,3",
        "may name the machines",
    )


def test_other_numbers_are_a_doubt(doubted):
    doubted("Job,Machine,Time,Queue\nA,M1,5,30\nA,M2,9,60", "column Queue is left out")


def test_columns_can_be_named(read):
    roles = {"a": "job", "b": "machine", "c": "time", "e": "ignore"}
    assert read("a,b,c,e\nA,M1,5,1\nA,M2,9,1", columns=roles).times.tolist() == [[5, 9]]


def test_machines_sorted_as_text_are_put_in_order(read):
    instance = read("Job,Machine,Time\nA,M1,1\nA,M10,3\nA,M2,2")
    assert instance.machine_names == ("M1", "M2", "M10")


def test_details_and_a_unit_column(read):
    instance = read("Job,Machine,Time,Unit,Due\nA,Cut,5,h,\nA,Dry,9,h,20\nB,Cut,8,h,7\nB,Dry,3,h,7")
    assert (instance.due_dates.tolist(), instance.time_unit) == ([20, 7], "h")


def test_a_skipped_machine_is_asked_about_and_keeps_its_place(read):
    text = "Job,Machine,Time\nA,Saw,5\nA,Pack,9\nB,Saw,8\nB,Drill,3\nB,Pack,1"
    with pytest.raises(pf.InputError, match="job A on machine Drill is empty"):
        read(text)
    assert read(text, empty=0).times.tolist() == [[5, 0, 9], [8, 3, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Job,Machine,Time\nA,M1,5\nA,M2,9\nB,M2,8\nB,M1,3", "line 4.*job shop"),
        ("Job,Step,Machine,Time\nA,1,1,5\nA,2,2,9\nB,2,1,8\nB,1,2,3", "job shop"),
        ("Job,Operation,Machine,Time\nA,1,1,5\nA,2,2,9\nB,1,2,8\nB,2,1,3", "job shop"),
        ("Job,Machine,Time\nA,M1,5\nA,M2,9\nA,M1,8", "line 4: job A is on machine M1 again"),
        ("Job,Machine,Time,Due\nA,M1,5,9\nA,M2,9,8", "line 3, column 4: job A has another"),
        ("Job,Step,Machine,Time\nA,#N/A,M1,5\nA,2,M2,9", "line 2, column 2: expected a step"),
        ("Job,Machine,Start,End\nA,M1,6:00,6:12\nA,M2,6:12,6:42", "no column of durations"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(pf.InputError, match=message):
        read(text)


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv", "front.xlsx"])
def test_a_plan_that_was_saved_as_a_table_is_a_doubt(doubted, tmp_path, name):
    line = pf.Instance([[4, 9], [7, 2], [3, 5]], ["A", "B", "C"], ["Cut", "Weld"], breaks=[(5, 50)])
    plain = pf.Instance(line.times)
    (pf.energy.front(plain, iterations=1) if "front" in name else pf.solve(line)).save(
        tmp_path / name
    )
    doubted(tmp_path / name, "is a finished plan")
