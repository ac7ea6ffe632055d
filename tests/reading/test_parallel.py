"""Parallel machines and several lines are read as such, and never in silence on a guess."""

import csv
import json

import pytest

import pfsp_rs as pf
from tests.reading.conftest import quietly

JOBS = "Job,Mix,Oven,Pack\nA,5,30,4\nB,6,20,5\nC,9,25,7"
LONG = "Job,{0},Machine,Time\nA,{1},Mixer,5\nA,{2},Deck,30\nB,{1},Mixer,6\nB,{2},Rack,20"
ONE_EACH, SOME, ALL = ("", "", ""), (35, "", ""), (35, 22, 27)
OWN_TIMES = (("Oven 1", (30, 22, 25)), ("Oven 2", (35, 20, 27)))


def wide(cells, first="Oven 1", second="Oven 2"):
    return "Job,Mixer,{},{},Pack\nA,5,30,{},4\nB,6,{},20,3\nC,7,25,{},2".format(
        first, second, *cells
    )


@pytest.fixture
def kept(write, tmp_path):
    """Reads without a doubt, and then finds that the saved layout alone gives the same."""

    def run(content, **options):
        path = write(content) if isinstance(content, str) else content
        instance = pf.read(path, strict=True, **options)
        pf.io.inspect(path, **options).save(layout := tmp_path / "layout.json")
        assert pf.read(path, layout=layout, strict=True) == instance
        return instance

    return run


@pytest.mark.parametrize(
    ("text", "parallel", "lines"),
    [
        ("3 2\n1 2\n15 8 7\n9 3 4", (1, 2), 1),
        ("3\n2\n1 2\n15 9\n8 3\n7 4", (1, 2), 1),
        ("3 2\n1 2\n0 15 1 9\n0 8 1 3\n0 7 1 4\nDue dates\n20 30 40", (1, 2), 1),
        ("3 2\n2\n0 15 1 9\n0 8 1 3\n0 7 1 4", None, 2),
        ("3\n2\n2\n15 9\n8 3\n7 4", None, 2),
        ("3 2\n2\n15 9\n8 3\n7 4", None, 2),
        ("3 2\n1\n0 15 1 9\n0 8 1 3\n0 7 1 4", None, 1),
    ],
)
def test_benchmark_layouts(read, text, parallel, lines):
    instance = read(text)
    assert instance.times.tolist() == [[15, 9], [8, 3], [7, 4]]
    assert (instance.parallel, instance.lines) == (parallel, lines)


def test_a_benchmark_that_reads_two_ways_is_a_doubt(read, doubted):
    square = "3 3\n1 2 1\n15 8 7\n9 3 4\n6 5 12"
    assert doubted(square, "may be a job") == read(square, jobs_in="columns")
    assert read(square, jobs_in="rows").times[0].tolist() == [15, 8, 7]
    small = "2 3\n1 2 1\n5 8 7\n9 3 4"
    assert doubted(small, "a row of times too many") == read(small, parallel=[1, 2, 1])


def test_published_files(outside):
    with outside("data/hybrid.csv").open(encoding="utf-8") as file:
        for row in list(csv.DictReader(file))[::8]:
            instance = pf.read(outside("data/hybrid") / row["file"], strict=True)
            assert instance.num_jobs == int(row["jobs"])
            assert instance.parallel == (int(row["machines_in_a_stage"]),) * int(row["stages"])
    assert pf.read(outside("data/hybrid/instancia_10_5_1.txt")).parallel == (3, 3, 2, 3, 3)
    for name in ("Ta001_2.txt", "pyjobshop_DPFSP_1.txt"):
        instance = pf.read(outside("data/distributed") / name, strict=True)
        assert (instance.times.tolist(), instance.lines) == (pf.taillard(1).times.tolist(), 2)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (JOBS.replace("\n", "\nNo. of machines,1,2,1\n", 1), {}),
        (f"{JOBS}\n\nMachines,,2,", {}),
        (f"{JOBS}\nUuneja,1,2,1", {"rows": {"Uuneja": "count"}}),
        (JOBS.replace("Oven", "Oven (2 machines)"), {}),
        (JOBS.replace("Oven", "Oven (x2)"), {"parallel": {"Oven": 2}}),
        (JOBS.replace("Oven", "Oven (x2)"), {"columns": {3: "parallel"}}),
        ("Machine,No. of machines,A,B,C\nMix,1,5,6,9\nOven,2,30,20,25\nPack,1,4,5,7", {}),
        (JOBS, {"parallel": [1, 2, 1]}),
        (f"{JOBS}\nMachines,1,3,1", {"parallel": {"Oven": 2}}),
    ],
)
def test_counts(read, kept, text, options):
    assert kept(text, **options) == read(JOBS)._with(parallel=[1, 2, 1])


@pytest.mark.parametrize(
    ("text", "doubt", "parallel"),
    [
        (f"{JOBS}\nParallel bars,3,9,2", "may count parallel machines.*role count", None),
        (f"{JOBS}\nMachines,110,120,130", "may count parallel machines", None),
        (f"{JOBS}\nMachines,1,2,3", "may count parallel machines", None),
        (JOBS.replace("Oven", "Oven x2"), "read as 2 parallel machines", (1, 2, 1)),
    ],
)
def test_counts_in_doubt(doubted, text, doubt, parallel):
    assert doubted(text, doubt).parallel == parallel


def test_a_job_that_names_one_oven_keeps_to_it_until_it_is_freed(kept):
    instance = kept(wide(ONE_EACH))
    assert instance.machine_names == ("Mixer", "Oven", "Pack")
    assert instance.parallel == (1, (("Oven 1", (30, None, 25)), ("Oven 2", (None, 20, None))), 1)
    assert "to let it use any, give parallel={'Oven': 2}" in str(instance)
    assert kept(wide(ONE_EACH), parallel={"Oven": ["Oven 1", "Oven 2"]}) == instance
    for count in (2, 3):
        freed = kept(wide(ONE_EACH), parallel={"Oven": count})
        assert (freed.parallel, freed.times[:, 1].tolist()) == ((1, count, 1), [30, 20, 25])


@pytest.mark.parametrize(
    ("cells", "names", "stage", "guess"),
    [
        (SOME, ("Oven 1", "Oven 2"), "Oven", 3),
        ((0, 0, 0), ("Oven A", "Oven B"), "Oven", 3),
        (ONE_EACH, ("Deck", "Rack"), "Deck/Rack", 3),
        (ALL, ("Oven 1", "Oven 2"), "Oven", 4),
        ((30, 20, 25), ("Coat 1", "Coat 2"), "Coat", 4),
        ((0, 0, 0), ("Deck", "Rack"), "Deck/Rack", 4),
    ],
)
def test_either_reading_settles_a_doubt(kept, doubted, cells, names, stage, guess):
    text = wide(cells, *names)
    assert doubted(text, f"parallel={{'{stage}': .*side by side.*in a row").num_machines == guess
    beside = kept(text, parallel={stage: list(names)})
    assert beside.machine_names == ("Mixer", stage, "Pack")
    assert kept(text, columns=dict.fromkeys(names, "parallel")) == beside
    assert kept(text, columns={names[0]: "machine"}, skip_zeros=True).num_machines == 4


@pytest.mark.parametrize(
    "options",
    [{"parallel": {"Oven": 2}}, {"parallel": [1, 2, 1]}, {"columns": {"Oven 2": "parallel"}}],
)
def test_each_machine_keeps_its_own_times(kept, options):
    assert kept(wide(ALL), **options).parallel == (1, OWN_TIMES, 1)


@pytest.mark.parametrize(
    "text",
    [
        wide(ALL, "Coat 1", "Coat 2"),
        wide(ALL, "WC10", "WC20"),
        wide(ALL, "Machine 2", "Machine 3").replace("Mixer", "Machine 1").replace("Pack", "M4"),
        "Job,Oven 1,Oven 2,Oven 3,Oven 4\nA,5,30,7,4\nB,6,8,20,3\nC,7,25,9,2",
        "Job,Step,Stage,Machine,Time\n"
        + "\n".join(
            f"{job},{step},{stage},{machine},{5 * step}"
            for job in "AB"
            for step, (stage, machine) in enumerate(
                [("Cut", "Saw"), ("Bake", "Oven 1"), ("Bake", "Oven 2"), ("Pack", "Bench")], 1
            )
        ),
    ],
)
def test_machines_in_a_row_stay_so(kept, text):
    assert (kept(text).num_machines, kept(text).parallel) == (4, None)


@pytest.mark.parametrize("separator", ["\t", ", ", " | "])
def test_numbers_in_headings_do_not_mislead_the_search_for_the_separator(read, separator):
    assert read(wide(ONE_EACH).replace(",", separator)) == read(wide(ONE_EACH))


def test_a_misspelled_machine_is_no_second_one_in_silence(doubted):
    doubted(LONG.format("Operation", "Mix", "Bake").replace("Rack", "Decck"), "share Operation")


def test_two_stages_of_ovens_stay_apart(kept):
    text = "Job,Oven 1,Oven 2,Cool,Oven 3,Oven 4\nA,5,,9,7,\nB,,6,8,,4"
    assert kept(text).machine_names == ("Oven 1/Oven 2", "Cool", "Oven 3/Oven 4")


def test_machines_may_be_the_rows(kept):
    text = "Machine,J1,J2,J3\nMix,15,16,17\nOven 1,30,,25\nOven 2,,20,"
    assert kept(text).times.tolist() == [[15, 30], [16, 20], [17, 25]]


def test_quantities_and_setups_count_on_each_machine(kept):
    text = (
        "Job,Qty,Mix (min/pc),Oven setup (min),Oven 1 (min/pc),Oven 2 (min/pc)\n"
        "A,10,1,5,3,4\nB,20,2,7,,2"
    )
    instance = kept(text, parallel={"Oven": 2})
    assert instance.parallel == (1, (("Oven 1", (35, None)), ("Oven 2", (45, 47))))
    assert instance.included_setups.tolist() == [[0, 5], [0, 7]]


def test_a_job_may_pass_the_whole_stage_by(read):
    text = f"{wide(ONE_EACH)}\nD,3,,,6"
    assert read(text, skip_zeros=True)._visits[-1].tolist() == [True, False, False, True]
    with pytest.raises(pf.InputError, match="job D on machine Oven 1 is empty"):
        read(text)


@pytest.mark.parametrize(
    ("rows", "names", "ovens"),
    [
        ("A,Mix,Mixer,5 A,Bake,Deck,30 B,Mix,Mixer,6 B,Bake,Rack,20", "Mixer Bake", "Deck Rack"),
        ("A,1,Mix,5 A,2,Oven2,33 A,2,Oven1,30 B,1,Mix,6 B,2,Oven2,20", "Mix Oven", "Oven1 Oven2"),
        ("A,1,1,5 A,2,1,30 A,2,2,33 B,1,1,6 B,2,2,20", "1 2", "2.1 2.2"),
        ("A,Mix,1,5 A,Bake,1,30 B,Mix,1,6 B,Bake,2,20", "Mix Bake", "Bake_1 Bake_2"),
    ],
)
def test_a_long_table_with_stages(kept, rows, names, ovens):
    instance = kept("\n".join(["Job,Stage,Machine,Time", *rows.split()]))
    assert instance.machine_names == tuple(names.split())
    assert instance.times.tolist() == [[5, 30], [6, 20]]
    assert [name.replace(" ", "_") for name, _ in instance.parallel[1]] == ovens.split()
    assert instance.parallel[1][0][1] == (30, None)
    assert "left out" not in str(instance)


def test_a_long_table_without_steps(kept):
    text = "Job,Machine,Time\nA,Oven 1,5\nA,Pack 1,30\nB,Oven 2,6\nB,Pack 2,20"
    assert kept(text).machine_names == ("Oven", "Pack")


def test_a_shared_number_may_only_count_along_each_route(kept, doubted):
    text = LONG.format("Step", 1, 2)
    assert doubted(text, "share Step 2") == kept(text, columns={"Machine": "parallel"})
    assert kept(text, columns={"Machine": "machine"}, skip_zeros=True).num_machines == 3


def test_any_column_may_name_the_stages(kept):
    instance = kept(LONG.format("Vaihe", "Mix", "Bake"), columns={"Vaihe": "stage"})
    assert instance.machine_names == ("Mixer", "Bake")


@pytest.mark.parametrize(
    ("machines", "oven"),
    [
        ("Machine,Count\nMix,1\nOven,2\nPack,", 2),
        (",Mix,Oven,Pack\nNo. of machines,1,2,1", 2),
        ("Machine,Count,Speed\nOven,2,1.5", {"Oven 1": 1.5, "Oven 2": 1.5}),
        ("Machine,Speed\nMix,1\nOven 1,1\nOven 2,2", {"Oven 1": 1, "Oven 2": 2}),
        ("Stage,Machine\nOven,Deck\nOven,Rack", ["Deck", "Rack"]),
        ("Stage,Machine,Speed\nMix,Mixer,\nOven,Deck,\n,Rack,80%", {"Deck": 1, "Rack": 0.8}),
        ("Machine,Working kW\nMix,3\nOven,40\nOven 2,30\nPack,2", 1),
    ],
)
def test_a_sheet_of_machines(kept, workbook, machines, oven):
    path = workbook(Jobs=JOBS, Machines=machines)
    assert kept(path) == pf.read(path, tables={"Machines": "ignore"}, parallel={"Oven": oven})


@pytest.mark.parametrize(
    ("machines", "doubt", "guess"),
    [
        ("Machine,Uuneja\nMix,1\nOven,2\nPack,1", "column Uuneja may count", None),
        ("Machine,Speed\nOven 1,100\nOven 2,200", "without column Speed", (1, 2, 1)),
        ("Machine,Count\nOven,2\nPacking,3", "without Packing", (1, 2, 1)),
    ],
)
def test_a_sheet_of_machines_in_doubt(kept, doubted, workbook, machines, doubt, guess):
    path = workbook(Jobs=JOBS, Machines=machines)
    assert doubted(path, doubt).parallel == guess
    assert kept(path, tables={"Machines": "machines"}).parallel == (1, 2, 1)


def test_a_sheet_of_machines_may_put_columns_into_a_stage(kept, doubted, workbook):
    path = workbook(Jobs=wide(ALL, "Deck", "Rack"), Machines="Stage,Machine\nBake,Deck\nBake,Rack")
    assert doubted(path, "into one stage") == kept(path, tables={"Machines": "machines"})
    assert kept(path, columns={"Deck": "machine"}).parallel is None


def test_a_log_that_names_machines_is_no_list_of_them(kept, workbook):
    assert kept(workbook(Jobs=JOBS, Repairs="Machine,Hours\nOven 1,3\nOven 2,4")).parallel is None


def test_hours_go_by_stage_or_by_machine(workbook):
    shifts = "What,Machine,Days,From,To\nShift,,Mon,06:00,14:00\nShift,Oven,Tue,06:00,22:00"
    path = workbook(Jobs=JOBS, Shifts=f"{shifts}\nShift,Oven 2,Wed,06:00,10:00")
    options = {"start": "2027-01-04 06:00", "time_unit": "min", "busy_until": {"Oven 3": 9}}
    instance = pf.read(path, parallel={"Oven": 3}, strict=True, **options)
    assert [text[:3] for text in instance.shifts] == ["Mon", "Tue", "Wed", "Tue", "Mon"]
    assert instance.busy_until.tolist() == [0, 0, 0, 9, 0]


def test_changeovers_go_by_stage(workbook):
    matrix = "From \\ to,A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0"
    sheets = {"Jobs": wide(ONE_EACH), "Changeovers_Oven_1": matrix}
    instance = pf.read(workbook(**sheets, Changeovers_Oven_2=matrix), strict=True)
    assert instance.setups.sum(axis=(1, 2)).tolist() == [0, 21, 0]
    with pytest.raises(pf.InputError, match="Oven 1, Oven 2 have different changeovers"):
        pf.read(workbook(**sheets))


def test_json(read):
    arguments = {"times": [[5, 30], [6, 20]], "lines": 2}
    arguments["parallel"] = [2, {"Deck": 1.5, "Rack": [None, 25]}]
    expected = pf.Instance(**arguments, name="data")
    assert read(json.dumps(arguments)) == expected
    foreign = {"jobs": 2, "p": arguments.pop("times"), **arguments}
    assert read(json.dumps(foreign), jobs_in="rows") == expected


def test_a_machine_keeps_its_hours_when_the_counts_change(read):
    text = json.dumps({"times": [[5, 30]], "parallel": [2, 2], "busy_until": [0, 0, 0, 7]})
    with pytest.raises(pf.InputError, match=r"busy_until holds '2\.2', which is not a machine"):
        read(text, parallel=[3, 1])
    assert read(text, parallel=[3, 2]).busy_until.tolist() == [0, 0, 0, 0, 7]


def test_a_column_of_lines_needs_the_option(read, kept, doubted):
    text = "Job,Line,Saw,Bore\nA,North,25,19\nB,South,18,30\nC,North,9,9"
    with pytest.raises(pf.InputError, match=r"several lines \(North, South\).*lines=2"):
        read(text)
    assert kept(text, lines=2).lines == 2
    assert doubted(text.replace("North", "1").replace("South", "2"), "lines=2").lines == 1


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (f"{JOBS}\nNo. of machines,1,two,1", {}, "line 5, column 3: expected a whole number"),
        (f"{JOBS}\nNo. of machines,1,2,0", {}, "line 5, column 4: expected a whole number"),
        (f"{JOBS}\nMachines,1,2,1\nStations,1,3,1", {}, "line 6 gives Oven 3 machines, but"),
        (JOBS, {"parallel": [1, 2]}, "2 entries for 3 stages"),
        (JOBS, {"parallel": {"Ovn": 2}}, "Did you mean 'Oven'"),
        (JOBS, {"parallel": {1: 2}}, "must name each stage"),
        (JOBS, {"lines": 0}, "lines must be a whole number"),
        (JOBS, {"columns": {"Oven": "parallel"}}, "its neighbours have not"),
        (JOBS, {"parallel": {"A": ["Mix", "Oven"], "B": ["Oven", "Pack"]}}, "into two stages"),
        (wide(ALL), {"parallel": {"Oven": 3}}, "differ in their times"),
        (wide(SOME, "Deck", "Rack"), {}, "is empty.*list them with parallel"),
        ("Job,Line 1,,Line 2,\n,Saw,Bore,Saw,Bore\nA,5,9,6,7\nB,8,3,9,4", {}, "several lines"),
    ],
)
def test_refusals(write, text, options, message):
    with pytest.raises(pf.InputError, match=message):
        quietly(write(text), **options)


@pytest.mark.parametrize(
    ("flags", "parallel"),
    [
        (["1,2,1"], [1, 2, 1]),
        (["Oven=2,Pack=3"], [1, 2, 3]),
        (["2", "Oven=3"], [2, 3, 2]),
        (["Oven=Deck, Rack"], [1, ["Deck", "Rack"], 1]),
        (["Oven=Deck,Rack:1.5"], [1, {"Deck": 1, "Rack": 1.5}, 1]),
    ],
)
def test_flags(pfsp, write, tmp_path, flags, parallel):
    path, layout = write(JOBS), tmp_path / "layout.json"
    words = [word for flag in flags for word in ("--parallel", flag)]
    assert pfsp("inspect", path, *words, "--lines", 2, "--out", layout)[0] == 0
    assert pf.read(path, layout=layout) == pf.read(path)._with(parallel=parallel, lines=2)


@pytest.mark.parametrize("flag", ["", "two", "1,,2", "Oven=", "Oven=1.5", "Oven=-1", "Oven=A,A"])
def test_a_flag_that_cannot_be_read(pfsp, write, flag):
    status, _, error = pfsp("inspect", write(JOBS), "--parallel", flag)
    assert (status, "--parallel takes" in error) == (2, True)


def test_inspect_shows_the_roles(kept, write):
    text = f"{wide(ONE_EACH)}\nMachines,2,2,1,1"
    assert len(kept(text).parallel[1]) == 3
    parts = pf.io.inspect(write(text)).parts
    roles = {part.name: part.role for part in parts}
    assert [roles[name] for name in ("Mixer", "Oven 1", "Oven 2", "Machines")] == [
        *("machine", "parallel", "parallel", "count")
    ]
