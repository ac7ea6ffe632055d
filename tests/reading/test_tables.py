"""One small table, saved in many ways, always reads the same."""

import pytest

import pfsp_rs as pf

TIMES = [[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8]]
JOBS = ("A", "B", "C", "D")
MACHINES = ("Cut", "Weld", "Paint")
HEADER, ROWS = "Job,Cut,Weld,Paint", ["A,5,9,8", "B,9,3,10", "C,9,4,5", "D,4,8,8"]
TABLE = "\n".join([HEADER, *ROWS]) + "\n"


def beside(*extras):
    """The table with something added to the end of each line."""
    lines = [HEADER, *ROWS]
    return "\n".join(line + extra for line, extra in zip(lines, [*extras, *[""] * 5], strict=False))


SAME = {
    "plain": TABLE,
    "semicolons": TABLE.replace(",", ";"),
    "tabs": TABLE.replace(",", "\t"),
    "spaces": TABLE.replace(",", " "),
    "aligned with tabs": TABLE.replace("A,", "A,,").replace(",3", ",,3").replace(",", "\t"),
    "padded": TABLE.replace(",", " ,  "),
    "declared separator": "sep=:\n" + TABLE.replace(",", ":"),
    "quoted": '"' + TABLE.replace(",", '","').replace("\n", '"\n"')[:-1],
    "old Mac line ends": TABLE.replace("\n", "\r"),
    "Markdown": "\n".join(f"| {r.replace(',', ' | ')} |" for r in [HEADER, "--,--,--,--", *ROWS]),
    "trailing separators": TABLE.replace("\n", ",,\n"),
    "shifted right and down": ",,\n,,\n" + "\n".join(f",,{row}" for row in [HEADER, *ROWS]),
    "title": "Plan for week 12\n\n" + TABLE,
    "title with commas": "Plan, week 12, line 3\n" + TABLE,
    "title that is a number": "2027\n" + TABLE,
    "preamble": "Plant:,North\nWeek:,12\nPrinted:,2027-01-04\n" + TABLE,
    "wide preamble": "Week,12,Line,3\n\n" + TABLE,
    "comments": "# 4 jobs, 3 machines\n" + TABLE + "# checked 4 1 2027\n",
    "blank rows": TABLE.replace("\n", "\n\n"),
    "group heading": ",Processing times,,\n" + TABLE,
    "units row": TABLE.replace("\n", "\n-,[units],[units],[units]\n", 1),
    "merged headings": "Job,Machines,,\n,Cut,Weld,Paint\n" + "\n".join(ROWS),
    "subheadings": "\n".join([HEADER, "Monday", *ROWS[:2], "", "Tuesday", *ROWS[2:]]),
    "repeated header": "\n".join([HEADER, *ROWS[:2], HEADER, *ROWS[2:]]),
    "totals row": TABLE + "Total,27,24,31",
    "stale totals row": TABLE + "\nTOTAL:,1,2,3",
    "subtotals": "\n".join([HEADER, *ROWS[:2], "Subtotal,14,12,18", *ROWS[2:], "Sum,27,24,31"]),
    "unnamed totals row": TABLE + ",27,24,31",
    "totals in an unknown language": TABLE + "Yhteensä,27,24,31",
    "statistics": TABLE + "Total,27,24,31\nAverage,6.75,6,7.75\nMin,4,3,5\nMax,9,9,10",
    "totals column": beside(",Total time", ",22", ",22", ",18", ",20"),
    "unnamed totals column": beside("", ",22", ",22", ",18", ",20"),
    "both totals, unknown": beside(",Kaikki", ",22", ",22", ",18", ",20") + "\nKaikki,27,24,31,82",
    "capacity row": TABLE + "Capacity (min),480,480,480",
    "equally tall table beside": beside(",,Shift,Hours", ",,1,8", ",,2,8", ",,3,6", ",,4,6"),
    "remarks column": beside(",Remarks", ",rush", "", ",12", ',"call Ann, then ship"'),
    "remark beside": beside("", "", ",,ask about B"),
    "remark next to a row": beside("", ",rush"),
    "remarks below": TABLE + "\nTimes measured in May\nShift length,480\n",
    "price": beside(",Price", ",9.5", ",4", ",7", ",1"),
    "physical weight": beside(",Weight (kg)", ",30", ",11", ",25", ",90"),
    "order date": beside(",Ordered on", *[",2026-12-01"] * 4),
    "table beside": beside(",,Shift,Hours", ",,Early,8", ",,Late,8"),
    "tall table beside": beside(",,Crew,Size", ",,N,8", ",,E,7", ",,S,6", ",,W,5"),
    "table below": TABLE + "\nShift,Hours\nEarly,8\nLate,8\n",
    "table above": "Shift,From,Hours\nEarly,6,8\nLate,14,8\n\n" + TABLE,
    "spacer column": "Job,Cut,,Weld,Paint\nA,5,,9,8\nB,9,,3,10\nC,9,,4,5\nD,4,,8,8",
    "running number": "\n".join(f"{n or 'No.'},{row}" for n, row in enumerate([HEADER, *ROWS])),
    "pandas index": "\n".join([f",{HEADER}", *(f"{n},{row}" for n, row in enumerate(ROWS))]),
    "names last": "Cut,Weld,Paint,Job\n5,9,8,A\n9,3,10,B\n9,4,5,C\n4,8,8,D",
    "empty corner": TABLE.removeprefix("Job"),
    "no corner": TABLE.removeprefix("Job,"),
    "machines as rows": "Machine,A,B,C,D\nCut,5,9,9,4\nWeld,9,3,4,8\nPaint,8,10,5,8",
    "machines as rows, no corner": ",A,B,C,D\nCut,5,9,9,4\nWeld,9,3,4,8\nPaint,8,10,5,8",
    "machines as rows, totals": "Machine,A,B,C,D,Sum\nCut,5,9,9,4,27\nWeld,9,3,4,8,24\n"
    "Paint,8,10,5,8,31\nSum,22,22,18,20,82",
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_the_same_table_in_another_dress(read, text):
    assert read(text) == pf.Instance(TIMES, JOBS, MACHINES, "data")


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (SAME["totals row"], "left out the totals in line 6"),
        (SAME["price"], "left out column Price"),
        (SAME["table beside"], "left out lines 2-3 from column 6"),
        (SAME["subheadings"], "'Monday' in line 2"),
        (SAME["machines as rows"], "a row for each machine"),
        (TABLE, "4 jobs x 3 machines; names from column Job; machines Cut, Weld, Paint"),
    ],
)
def test_what_was_understood_and_left_out_is_told(read, text, part):
    assert part in str(read(text))


@pytest.mark.parametrize(
    ("text", "jobs"),
    [
        ("5,9,8\n9,3,10\n9,4,5\n4,8,8", "1 2 3 4"),
        ("5 9 8\n9 3 10\n9 4 5\n4 8 8", "1 2 3 4"),
        ("5.0e+00 9.0e+00 8.0e+00\n9 3 10\n9 4 5\n4 8 8", "1 2 3 4"),
        ("Plan\n5,9,8\n9,3,10\n9,4,5\n4,8,8", "1 2 3 4"),
        ("1;5;9;8\n2;9;3;10\n3;9;4;5\n4;4;8;8", "1 2 3 4"),
        ("1.0,5,9,8\n2.0,9,3,10\n3.0,9,4,5\n4e+00,4,8,8", "1 2 3 4"),
        ("Job,M1,M10,M2\nA,5,8,9\nB,9,10,3\nC,9,5,4\nD,4,8,8", "A B C D"),
        (",0,1,2\n0,5,9,8\n1,9,3,10\n2,9,4,5\n3,4,8,8", "0 1 2 3"),
        ("Job,1,2,3\n1,5,9,8\n2,9,3,10\n3,9,4,5\n4,4,8,8", "1 2 3 4"),
        ("Job,110,120,130\nA,5,9,8\nB,9,3,10\nC,9,4,5\nD,4,8,8", "A B C D"),
        ("Tilaus,M1,M2,M3\n007,5,9,8\n31,9,3,10\n12,9,4,5\n9,4,8,8", "007 31 12 9"),
        ("M1,5,9,9,4\nM2,9,3,4,8\nM3,8,10,5,8", "1 2 3 4"),
        ("J1,J2,J3,J4\n5,9,9,4\n9,3,4,8\n8,10,5,8", "J1 J2 J3 J4"),
        ("Machine\\Job,1,2,3,4\n1,5,9,9,4\n2,9,3,4,8\n3,8,10,5,8", "1 2 3 4"),
        ("4 jobs, 3 machines\n5,9,9,4\n9,3,4,8\n8,10,5,8", "1 2 3 4"),
        ("n=4 m=3\n5 9 9 4\n9 3 4 8\n8 10 5 8", "1 2 3 4"),
        ("jobs: 4\nmachines: 3\n5 9 9 4\n9 3 4 8\n8 10 5 8", "1 2 3 4"),
        ("# M1,M2,M3\n5,9,8\n9,3,10\n9,4,5\n4,8,8", "1 2 3 4"),
        ("#,M1,M2,M3\n#1,5,9,8\n#2,9,3,10\n#3,9,4,5\n#4,4,8,8", "#1 #2 #3 #4"),
        ("Job,M1,M2,M3\nMax,5,9,8\nNA,9,3,10\nX,9,4,5\nMin,4,8,8", "Max NA X Min"),
        ("製品,切断,溶接,塗装\n机,5,9,8\n椅子,9,3,10\nстол,9,4,5\nباب,4,8,8", "机 椅子 стол باب"),
        ("Job,M1,M2,M3\nA,5,9,8\nB,9,3,10\nA,9,4,5\nD,4,8,8", "A B A_(2) D"),
        ("Job 1 5 9 8\nJob 2 9 3 10\nJob 3 9 4 5\nJob 4 4 8 8", "Job_1 Job_2 Job_3 Job_4"),
        ("a b  5  9  8\nc d  9  3  10\ne  9  4  5\nf  4  8  8", "a_b c_d e f"),
        ("Job,Machine 1,Time 1,Machine 2,Time 2,Machine 3,Time 3\nA,1,5,2,9,3,8\nB,1,9,2,3,3,10\n"
         "C,1,9,2,4,3,5\nD,1,4,2,8,3,8", "A B C D"),
        ("[[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8]]", "1 2 3 4"),
        ('{"times": [[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8]]}', "1 2 3 4"),
    ],
)  # fmt: skip
def test_other_labels(read, text, jobs):
    instance = read(text)
    assert instance.times.tolist() == TIMES
    assert list(instance.job_names) == [name.replace("_", " ") for name in jobs.split()]


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("Job,Cut\nA,5\nB,9", [[5], [9]]),
        ("Job,Cut,Weld\nA,5,9", [[5, 9]]),
        ("5,9,4", [[5, 9, 4]]),
        ("5,9\n9,3\n9,4", [[5, 9], [9, 3], [9, 4]]),
        ("M1,M2\n2,2\n9,3\n9,4", [[2, 2], [9, 3], [9, 4]]),
        ("Cut Weld\n2 2\n9 3\n9 4", [[2, 2], [9, 3], [9, 4]]),
        ("M1,M2\n1,7\n2,3\n3,4\n4,4", [[1, 7], [2, 3], [3, 4], [4, 4]]),
        ("Job,A,B,C,D\nx1,1,2,3,4\nx2,5,6,7,9", [[1, 2, 3, 4], [5, 6, 7, 9]]),
        ("Job,Weighing,Order picking\nA,5,9\nB,9,3", [[5, 9], [9, 3]]),
    ],
)
def test_small_tables_lose_no_machine_and_no_job(read, text, times):
    assert read(text).times.tolist() == times


@pytest.mark.parametrize(
    ("text", "message", "options", "times"),
    [
        ("5,9\n8,3", "or jobs_in='columns'", {"jobs_in": "columns"}, [[5, 8], [9, 3]]),
        ("Job,A,B\nCut,5,9\nWeld,8,3", "ambiguous", {"jobs_in": "columns"}, [[5, 8], [9, 3]]),
        ("Job,M1,M2\nA,5,\nB,1,2", "line 2, column 3.*empty=0", {"empty": 0}, [[5, 0], [1, 2]]),
        ("Job,M1,M2\nA,-,n/a\nB,1,2", "line 2, column 2.*empty=0", {"empty": 0}, [[0, 0], [1, 2]]),
        ("Job,M1,M2\nJ1,5,6\nJ2,,", "job J2 .* is empty", {"empty": 0}, [[5, 6], [0, 0]]),
        ("Job,M1,M2\nA,5,\nB,1,", "machine M2 is empty", {"columns": {"M2": "ignore"}}, [[5], [1]]),
        ("Job;M1\nA;1,250\nB;7", "'1,250' is ambiguous", {"decimal": "."}, [[1250], [7]]),
        ("Job;M1\nA;1.250\nB;7", "decimal=',' if it means 1250", {"decimal": "."}, [[1.25], [7]]),
        ("1,5\n2,7\n3,4", "may number the jobs", {"columns": {1: "job", 2: "machine"}},
         [[5], [7], [4]]),
        ("4711,5\n9315,7\n1022,4\n5000,1", "number the jobs",
         {"columns": {1: "job", 2: "machine"}}, [[5], [7], [4], [1]]),
        ("0,1,2,3\n5,6,7,9", "header=True or header=False", {"header": True}, [[5, 6, 7, 9]]),
        ("Job,M1,M2\nA,1:30:00,5", "time_unit", {"time_unit": "min"}, [[90, 5]]),
    ],
)  # fmt: skip
def test_an_ambiguity_names_the_option_that_settles_it(read, text, message, options, times):
    with pytest.raises(pf.InputError, match=message):
        read(text)
    assert read(text, **options).times.tolist() == times


def test_a_first_column_of_positions_does_not_make_the_rows_machines(read):
    named = read("Pos,Name,Cut,Weld\n1,A,5,3\n2,B,4,6\n3,C,2,1\n")
    assert (named.job_names, named.machine_names) == (("A", "B", "C"), ("Cut", "Weld"))
    assert read("Seq,Alpha,Beta\n1,5,3\n2,4,6\n3,2,1\n").times.tolist() == named.times.tolist()


def test_a_bare_matrix_with_far_more_columns_than_rows_is_not_guessed(read):
    text = "\n".join(",".join(str(7 + row * job % 5) for job in range(20)) for row in range(5))
    with pytest.raises(pf.InputError, match="5 x 20 matrix is ambiguous"):
        read(text)
    assert read(text, jobs_in="columns").times.shape == (20, 5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("3,10", "3,1O"), "line 3, column 4: expected a time, found '1O'"),
        (TABLE.replace("9,3,10", "ask,the,foreman"), "line 3, column 2: expected a time"),
        (TABLE.replace("3,10", "3,#REF!"), "line 3, column 4 holds the error #REF!"),
        (TABLE.replace("3,10", "-3,10"), "line 3, column 3: expected a time of 0 or more"),
        (TABLE.replace("3,10", "3,1e999"), "line 3, column 4: .* too large"),
        (TABLE.replace("3,10", "3,1,250"), "line 3, column 5: '250' stands under no heading"),
        (TABLE.replace("B,9,3,10", "B,9,3"), "line 3, column 4: .* is empty"),
        (TABLE.replace("B,", ","), "line 3, column 1: expected a job's name"),
        (TABLE.replace("B,", '"B,'), "line 3: a quotation mark is not closed"),
        ("Job,M1,M2,Route\nA,1,2,M1-M2\nB,3,4,M2-M1", "line 3, column 4.* job shop"),
        ("Job,Machine 1,Time 1,Machine 2,Time 2\nA,1,5,2,9\nB,2,9,1,3", "line 3.* job shop"),
        ("Job,Cut,Weld\nA,~5,2\nB,~3,4", "line 2, column 2: expected a time, found '~5'"),
        (HEADER, "expected a table of processing times"),
        ("Dear all,\nthe plan follows.", "expected a table of processing times"),
        (" \n", "the file is empty"),
        (b"%PDF-1.4", "this is a PDF"),
        (bytes(range(256)), "not text"),
        ("<html><table>", "HTML"),
        ('{"times": [[1, 2], [3]]}', "ragged"),
        ('{"times": [[1]], "due": [3]}', "unknown key 'due'"),
        ('{"times": [[1]', "line 1, column 15: this is not valid JSON"),
    ],
)
def test_an_error_names_the_file_and_the_place(read, text, message):
    with pytest.raises(pf.InputError, match=f"data: .*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"Pant": "due"}}, "Did you mean 'Paint'"),
        ({"columns": {"Paint": "colour"}}, "unknown column role"),
        ({"jobs_in": "cols"}, "Choose from: rows, columns"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"instance": 0}, "a number from 1 to 1"),
        ({"sheet": "Orders"}, "only a workbook has sheets"),
        ({"start": "Monday"}, "start must be a date and time"),
        ({"start": "2027-01-04"}, "needs a time unit"),
    ],
)
def test_a_bad_option_is_refused(read, options, message):
    with pytest.raises(pf.InputError, match=message):
        read(TABLE, **options)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(pf.InputError, match="nothing: there is no such file"):
        pf.read(tmp_path / "nothing")
    with pytest.raises(pf.InputError, match="cannot be read"):
        pf.read(tmp_path)


def test_two_tables_of_jobs_are_two_instances(write):
    path = write(f"Week 1\n{TABLE}\nWeek 2\n{HEADER}\nE,1,2,4\nF,7,5,6")
    assert [instance.job_names for instance in pf.read_all(path)] == [JOBS, ("E", "F")]
    with pytest.warns(pf.ReadWarning, match="only table 1 .* is planned"):
        assert "the first of 2 instances" in str(pf.read(path))
