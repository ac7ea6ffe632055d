"""Columns and rows are judged by their numbers, in words that no list knows."""

import warnings

import pytest

import pfsp_rs as pf

TIMES = [[14, 31, 9], [26, 11, 15], [7, 23, 28], [19, 17, 21]]
MACHINES = ("Flense", "Brine", "Smoke")
CODES, WORDS = ("K-1", "K-2", "K-3", "K-4"), ("Eel", "Cod", "Ling", "Sprat")


def table(column=None, at=4, jobs=CODES, unit=""):
    rows = [["Order", *(name + unit for name in MACHINES)]]
    rows += [[job, *times] for job, times in zip(jobs, TIMES, strict=True)]
    for row, cell in zip(rows, column.split(",") if column else (), strict=False):
        row.insert(at, cell)
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def with_row(row, at, jobs=CODES):
    lines = table(jobs=jobs).splitlines()
    return "\n".join([*lines[:at], row, *lines[at:]])


@pytest.mark.parametrize("at", [1, 2, 4])
@pytest.mark.parametrize(
    "column",
    [
        "Lauge (°C),18,20,18,16",
        "Schwund %,12,15,9,30",
        "Tara [kg],12,20,18,16",
        "Ø,12,20,18,16",
        "Rauch (temp. °C),180,200,180,160",
    ],
)
def test_what_is_plainly_no_time_is_left_out_in_silence(read, column, at):
    assert read(table(column, at)).times.tolist() == TIMES


@pytest.mark.parametrize(
    ("column", "at", "evidence"),
    [
        ("Kaikki,54,52,58,57", 4, "sum"),
        ("Kaikki,54,52,58,57", 1, "sum"),
        ("Tunnit,0.9,0.87,0.97,0.95", 4, "sum"),
        ("Kertymä,54,106,164,221", 4, "running total"),
    ],
)
def test_a_column_that_follows_from_the_others_is_a_total(read, write, column, at, evidence):
    assert read(table(column, at)).times.tolist() == TIMES
    (part,) = (p for p in pf.io.inspect(write(table(column, at))).parts if p.role == "total")
    assert evidence in part.evidence


@pytest.mark.parametrize(
    ("text", "name", "why", "left_out"),
    [
        (table("Hooks,2,1,4,3", 1), "Hooks", "times smaller", False),
        (table("Fillets,500,250,100,750", 1), "Fillets", "times larger", False),
        (table("Kiln,180,200,180,160", 2), "Kiln", "as a temperature does", False),
        (table("Torque (Nm),12,20,18,16"), "Torque (Nm)", "no unit of time", False),
        (table("Bones,12,20,18,16", unit=" (min)"), "Bones", "no unit of time", True),
        (table("Rauchtemp.,12,20,18,16"), "Rauchtemp.", "'temp' names no machine", False),
        (table("Height gauge,12,20,18,16"), "Height gauge", "fit a machine too", True),
        (table("Halal,1,0,0,1", 2), "Halal", "only 0 and 1", True),
        (table("Pahin,31,26,28,21"), "Pahin", "maximum", True),
        (table("Tili,1023,1450,1023,1777"), "Tili", "codes", True),
        (table("Lähtö,07:00,07:30,09:00,07:15"), "Lähtö", "times of day", True),
        (table("Toive,2027-01-04,2027-01-05,2027-01-05,2027-01-07"), "Toive", "dates", True),
        (table("Total,9,15,28,21"), "Total", "not the sum", True),
        (table("Batch,12,20,18,16", 2), "Batch", "between machines", True),
        (table("Score,12,20,18,16"), "Score", "fit a machine too", True),
        (table("Status,open,done,open,open"), "Status", "should not be planned", True),
        (table("Route,7,2,2,7"), "Route", "differs between jobs", True),
    ],
)
def test_weak_evidence_on_a_column_is_a_doubt(read, doubted, text, name, why, left_out):
    instance = doubted(text, why)
    assert (name not in instance.machine_names) == left_out
    assert any(f"columns={{{name!r}: " in doubt for doubt in instance.doubts)
    assert read(text, columns={name: "ignore"}).times.tolist() == TIMES


@pytest.mark.parametrize(
    ("text", "why", "machines"),
    [
        ("Job,Flense,Brine,Due,Arvo\nA,5,9,40,7\nB,8,3,20,4", "beyond column Due", 2),
        ("Job,M1,M2,Foo\nA,1,2,9", "numbered", 2),
        ("Job,a1,a2,,Foo\nA,1,2,,4", "apart", 3),
        ("Job,Cut,Mould release\nA,1,2", "may name something else", 2),
        ("Job,Mix,Release,Pack\nA,12,30,8\nB,25,10,14", "the role release|'release'", 3),
        ("Job,Pinta,Due\nA,150,12\nB,180,15", "the only machine", 1),
        (
            "Job,Saha norm,Saha ohje,Pora norm,Pora ohje\nA,5,6,9,7\nB,8,7,3,5",
            "several machines",
            4,
        ),
        ("Job,Saw,,Bore,\n,Plan,Actual,Plan,Actual\nA,5,6,9,7\nB,8,7,3,5", "actual", 2),
        ("Job,Crates,Print,Fold\nA,35,21,35\nB,12,30,18", "plural", 3),
        ("Job,Print,Fold,Spannung (V)\nA,35,21,24\nB,12,30,12", "V is no unit of time", 3),
    ],
)
def test_so_are_its_place_and_its_neighbours(doubted, text, why, machines):
    assert doubted(text, why).num_machines == machines


@pytest.mark.parametrize(
    "name",
    [
        *("Cure 180°C", "Press (200 t)", "Inspect 100%", "Oven (gas)", "Tow bar", "Pack line"),
        *("Colour wash", "Plates", "Weigh", "Line boring", "Pressure test", "Ébavurage", "焼成"),
        "Tim",
    ],
)
def test_any_name_can_be_a_machine_s(read, name):
    assert read(table(f"{name},12,20,18,16")).machine_names == (*MACHINES, name)


@pytest.mark.parametrize(
    "names",
    [
        "Rough turn,Finish turn,Rough grind,Finish grind",
        "Top ink,Top flash,Bottom ink,Bottom flash",
    ],
)
def test_two_by_two_machines_are_no_two_figures(read, names):
    assert read(f"Job,{names}\nA,5,9,8,7\nB,9,3,10,4").num_machines == 4


def test_the_smaller_of_two_figures_is_in_doubt_until_each_is_settled(read, doubted):
    text = "Job,Saha C/O,Saha ajo,Pora C/O,Pora ajo\nA,5,45,4,33\nB,8,20,4,51"
    assert [doubt.split(" is ")[0] for doubt in doubted(text, "figure").doubts] == [
        "column Saha C/O",
        "column Pora C/O",
    ]
    doubted(text, "column Pora C/O", columns={"Saha C/O": "setup"})
    roles = {"Saha C/O": "setup", "Pora C/O": "setup"}
    assert read(text, columns=roles).times.tolist() == [[50, 37], [28, 55]]


def test_a_total_with_an_allowance_is_a_doubt(doubted):
    rows = "A,56,33,45,147\nB,19,49,57,138\nC,52,8,30,99\nD,10,12,9,34"
    assert doubted(f"Job,Saha,Pora,Hioma,Lisineen\n{rows}", "fixed multiple").num_machines == 3


def test_uneven_times_are_no_doubt_where_a_unit_or_a_name_speaks_for_them(read):
    assert read(table("Age (min),900,1400,900,2000", unit=" (min)")).num_machines == 4
    assert read(table("Cooling,900,1400,900,2000")).num_machines == 4
    assert read(table("Age,190,240,90,300", 2)).num_machines == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            table("Soak,45-60,30-40,40-45,20-25", 2),
            "line 2, column 3: expected a time, found '45-60'",
        ),
        (table("Soak (min),long,short,long,long"), "expected a time, found 'long'"),
        ("Job,Saw start,Saw end\nA,06:00,06:12\nB,06:12,06:37", "times of day, not durations"),
        ("Job,a,b,c,e\nA,06:00,06:12,06:12,06:42\nB,06:12,06:37,06:42,06:52", "times of day"),
        ("Job,Area,Due\nA,150,12\nB,180,15", "expected a column of processing times"),
        (with_row("Pike,#N/A,#N/A,#N/A", 5), "line 6, column 2 holds the error #N/A"),
        (table("Due,9,#NV,9,9"), "line 3, column 5 holds the error #NV"),
    ],
)
def test_a_machine_that_cannot_be_read_is_never_dropped(read, text, message):
    with pytest.raises(pf.InputError, match=message):
        read(text, strict=False)


@pytest.mark.parametrize("jobs", [CODES, WORDS])
@pytest.mark.parametrize(
    "rows",
    [
        {3: "Maanantai,40,42,24", 6: "Tiistai,26,40,49"},
        {3: "Week 1 total,40,42,24"},
        {3: ",40,42,24", 6: ",26,40,49", 7: ",66,82,73"},
        {5: "Kuorma,66,82,73"},
        {5: "Shift capacity,480,480,960"},
    ],
)
def test_rows_that_sum_others_are_no_jobs(read, jobs, rows):
    lines = table(jobs=jobs).splitlines()
    for at, row in rows.items():
        lines.insert(at, row)
    instance = read("\n".join(lines))
    assert (instance.job_names, instance.times.tolist()) == (jobs, TIMES)


def test_a_pivot_table_has_its_totals_on_top(read):
    lines = table().splitlines()
    text = "\n".join([lines[0], "Mon,40,42,24", *lines[1:3], "Tue,26,40,49", *lines[3:]])
    assert read(text).job_names == CODES


def test_an_order_as_large_as_two_others_is_still_an_order(read):
    assert read("Job,Saw,Bore,Hone\nK-1,1,2,4\nK-2,2,4,8\nK-3,3,6,12").num_jobs == 3


@pytest.mark.parametrize(
    ("row", "at", "jobs", "why", "left_out"),
    [
        ("Käytettävissä,480,480,960", 5, CODES, "far larger", True),
        ("Käytettävissä,480,480,960", 5, WORDS, "far larger", False),
        ("Kuormituspaikka,410,420,430", 1, CODES, "far larger", True),
        ("Uuneja,1,2,1", 1, CODES, "parallel machines", True),
        ("Väki,2,1,3", 5, WORDS, "far smaller", False),
        ("Cost centre,41,43,47", 1, WORDS, "may name a figure", False),
        ("Uptime %,92,85,97", 5, WORDS, "names a figure", False),
        ("Cost per hour,45,60,38", 5, WORDS, "names a figure", False),
        ("Lunch break,30,30,30", 3, CODES, "equal", False),
        ("Näyte,14,9,22", 5, CODES, "unlike the jobs' names", False),
        ("Pike", 5, WORDS, "no times, but may be a job", True),
        ("Pike,n/a,n/a,n/a", 5, CODES, "no times, but may be a job", True),
    ],
)
def test_weak_evidence_on_a_row_is_a_doubt(read, doubted, row, at, jobs, why, left_out):
    text, label = with_row(row, at, jobs), row.partition(",")[0]
    instance = doubted(text, f"line {at + 1} .*{why}.*rows={{'{label}'")
    assert (label not in instance.job_names) == left_out
    assert read(text, rows={label: "ignore"}).times.tolist() == TIMES
    assert read(text, rows={at + 1: "ignore"}).times.tolist() == TIMES
    assert read(text, rows={label: "job"}, empty=0).num_jobs == 5


def test_a_first_row_without_a_name_may_be_headings(doubted):
    assert doubted(with_row(",10,20,30", 1), "second row of headings").times.tolist() == TIMES


def test_a_row_that_does_not_exist_is_refused(read):
    with pytest.raises(pf.InputError, match="unknown row 'K-5'"):
        read(table(), rows={"K-5": "ignore"})


def test_machines_in_rows_are_told_by_their_units_or_else_a_doubt(read, doubted):
    text = "Kone,K-1,K-2,K-3,K-4\nSaha{0},14,26,7,19\nPora{0},31,11,23,17\nHioma{0},9,15,28,21"
    assert read(text.format(" (min)")).times.tolist() == TIMES
    doubted(text.format(""), "may be a machine. Give jobs_in='columns'")
    assert read(text.format(""), jobs_in="columns").times.tolist() == TIMES
    assert read(text.format("").replace("Kone", "Stage (h)")).time_unit == "h"


def test_a_doubt_warns_and_strict_refuses(write):
    path = write(table("Hooks,2,1,4,3", 1))
    with warnings.catch_warnings(record=True, action="always") as caught:
        (doubt,) = pf.read(path).doubts
    assert [(w.category, str(w.message), w.filename) for w in caught] == [
        (pf.ReadWarning, doubt, __file__)
    ]
    with pytest.raises(pf.InputError, match="column Hooks"):
        pf.read_all(path, strict=True)


def test_a_frame_has_doubts_too():
    import polars as pl

    frame = pl.DataFrame({"order": ["A", "B"], "qty": [5, 2], "cut": [5, 8], "weld": [9, 3]})
    with pytest.warns(pf.ReadWarning, match="per_piece"):
        assert len(pf.Instance(frame).doubts) == 1
    assert pf.read(frame, per_piece=True, strict=True).times.tolist() == [[25, 45], [16, 6]]
