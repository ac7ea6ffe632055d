"""The researchers' formats."""

import csv

import numpy as np
import pytest

import pfsp_rs as pf

TIMES = [[5, 9], [8, 3], [7, 4]]
BY_JOB, BY_MACHINE = "5 9\n8 3\n7 4\n", "5 8 7\n9 3 4\n"
PAIRS = "0 5 1 9\n0 8 1 3\n0 7 1 4\n"
TAILLARD = (
    "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"
    "   {}   12345   24   22\nprocessing times :\n{}"
)
MATRIX = "0 1 2\n3 0 4\n5 6 0\n"

FORMATS = {
    "a row for each job": f"3 2\n{BY_JOB}",
    "a row for each machine": f"3 2\n{BY_MACHINE}",
    "sizes on two lines": f"3\n2\n{BY_JOB}",
    "machines first": f"# machines jobs\n2 3\n{BY_MACHINE}",
    "comments": f"# nJobs | nMachines\n3 2\n# m1 | m2\n{BY_JOB}",
    "pairs": f"3 2\n{PAIRS}",
    "pairs from 1": "3 2\n1 5 2 9\n1 8 2 3\n1 7 2 4\n",
    "pairs, all backwards": "3 2\n1 5 0 9\n1 8 0 3\n1 7 0 4\n",
    "numbered rows": "3 2\n1 5 9\n2 8 3\n3 7 4\n",
    "Taillard": TAILLARD.format("3 2", BY_MACHINE),
    "Taillard, wrapped": TAILLARD.format("3 2", "5 8\n7\n9 3\n4\n"),
    "Taillard, bare": f"3 2 12345 24 22\n{BY_MACHINE}",
    "saved by a spreadsheet": "3;2;;\n" + PAIRS.replace(" ", ";"),
    "commas": "3,2,\n" + BY_MACHINE.replace(" ", ","),
    "best value at the end": f"3 2\n{BY_MACHINE}24\n",
    "OR-Library": f"Just 1 line, 1978.\n+++\n instance x1\n+++\n A 3x2 one\n3 2\n{PAIRS}+++",
    "sizes last": f"{BY_MACHINE}\nnumber of jobs, number of machines :\n3 2",
    "sizes last, bare": f"{BY_MACHINE}3 2",
    "keys": f"jobs = 3\nmachines = 2\n\nproc =\n{BY_JOB}",
    "answers": f"case.1:\n3 2\n{BY_JOB}best:\n24\n1 3 2\n\ncase.2:\n1 2\n4 4\nbest:\n8",
    "answers in line": f"[a1]\n3 2\n{BY_JOB}makespan 24\norder 1 3 2\n[a2]\n1 2\n4 4",
    "other keys": f"NJOBS: 3\nNMACH: 2\nPROCESSING:\n{BY_JOB}",
    "numbered names with colons": "Machine 1: 5 8 7\nMachine 2: 9 3 4",
    "names with colons": "M1: 5 8 7\nM2: 9 3 4",
    "JSON under another key": '{"durations": [[5, 9], [8, 3], [7, 4]]}',
    "JSON with sizes": '[{"jobs": 3, "machines": 2, "data": [[5, 8, 7], [9, 3, 4]]}]',
    "JSON by job": '{"jobs": [{"times": [5, 9]}, {"times": [8, 3]}, {"times": [7, 4]}]}',
    "tags": "[JOBS=3]\n[MACHINES=2]\n[PT=5,8,7;9,3,4]",
}


@pytest.mark.parametrize("text", FORMATS.values(), ids=FORMATS)
def test_formats(read, text):
    assert read(text).times.tolist() == TIMES


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"3\n2\n20 15 30\n{BY_JOB}", {"due_dates": [20, 15, 30]}),
        (
            f"3 2\n{PAIRS}Reldue\n-1 20 -1 2\n4 15 -1 1\n-1 30 -1 3",
            {"due_dates": [20, 15, 30], "weights": [2, 1, 3], "release_dates": [0, 4, 0]},
        ),
        (
            f"3 2\n{BY_JOB}Due dates:\n20 15 30\nWeights\n2\n1\n3",
            {"due_dates": [20, 15, 30], "weights": [2, 1, 3]},
        ),
        (
            FORMATS["tags"] + "\n[DD=20,15,30]\n[W=2,1,3]\n[R=0,4,0]",
            {"due_dates": [20, 15, 30], "weights": [2, 1, 3], "release_dates": [0, 4, 0]},
        ),
        (
            f"3 2\n{PAIRS}SSD\nM0\n{MATRIX}M1\n{MATRIX}",
            {"setups": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]},
        ),
        ("3\n2\n777\n0\n20\n5 9\n1\n15\n8 3\n2\n30\n7 4", {"due_dates": [20, 15, 30]}),
        (
            f"n = 3\nm = 2\np =\n{BY_JOB}setup_time =\n# machine 1\n{MATRIX}# machine 2\n{MATRIX}",
            {"setups": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]},
        ),
        (f"3\n2\n{BY_JOB}{MATRIX}{MATRIX}", {"setups": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]}),
    ],
)
def test_dates_weights_and_setups_are_kept(read, text, expected):
    assert read(text) == pf.Instance(TIMES, name="data", **expected)


def test_a_square_matrix_needs_a_sign(read):
    rows = "5 9 1\n8 3 2\n7 4 6\n"
    with pytest.raises(pf.InputError, match=r"line 1: this 3 x 3 matrix is ambiguous.*jobs_in"):
        read(f"3 3\n{rows}")
    assert read(f"3 3\n{rows}", jobs_in="rows").times[0].tolist() == [5, 9, 1]
    assert read(f"3 3\n{rows}", jobs_in="columns").times[0].tolist() == [5, 8, 7]
    assert read(TAILLARD.format("3 3", rows)).times[0].tolist() == [5, 8, 7]
    assert read(f"3\n3\n20 15 30\n{rows}").times[0].tolist() == [5, 9, 1]


def test_sizes_may_name_the_machines_first(read, doubted):
    text = "2 12\n" + "4 2 6 " * 4 + "\n" + "5 7 3 " * 4
    assert doubted(text, "machines first. Give jobs_in='columns'").times.shape == (2, 12)
    assert read(text, jobs_in="rows").times.shape == (2, 12)
    assert read(text, jobs_in="columns").times[:2].tolist() == [[4, 5], [2, 7]]


def test_instances_are_chosen_by_name_or_number(write):
    path = write(f"instance one\n3 2\n{PAIRS}instance Two\n1 2\n0 6 1 7\n")
    assert [instance.name for instance in pf.read_all(path)] == ["one", "Two"]
    assert pf.read(path, "two") == pf.read(path, 2) == pf.Instance([[6, 7]], name="Two")
    with pytest.raises(pf.InputError, match="from 1 to 2, or one of: one, Two"):
        pf.read(path, "three")


def test_unnamed_instances_are_numbered(write):
    instances = pf.read_all(write(FORMATS["Taillard"] * 2))
    assert [instance.name for instance in instances] == ["data-1", "data-2"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 2\n0 5 1 9\n1 8 0 3\n0 7 1 4", "line 3.*job shop"),
        ("Nb of jobs, Nb of Machines, Time seed, Machine seed\n2 2 1 1 9 9\nTimes\n5 9\n8 3\n"
         "Machines\n1 2\n2 1", "line 8.*job shop"),
        ("2 2 1.5\n2 1 1 5 2 1 3 2 4\n2 1 2 6 1 1 3", "job shop"),
        (FORMATS["tags"] + "[RT=1,2;2,1;1,2]", "job shop"),
        (f"4 2\n{PAIRS}", "line 4: the file ends after 3 of 4 rows"),
        (f"2 2\n{PAIRS}", "line 4: more numbers follow"),
        ("3 2\n5 8 7\n9 3", "line 3: expected 3 numbers, found 2"),
        ("3 2\n5 8 7\n9 x 4", "line 3, number 2: expected a time, found 'x'"),
        ("3 2\n5 8 7\n9 -3 4", "line 3, number 2: expected a time of 0 or more"),
        ("3 2\n5 8 7 1 1\n9 3 4 1 1", "line 2: expected 2 times or"),
        ("3 2\n5 8 7 9 3 4", "ambiguous"),
        (f"3 2\n{PAIRS}SSD\nM0\n{MATRIX}M1\n0 1 2", "the file ends after 4 of 6 rows"),
        (f"3 2\n{PAIRS}SSD\nM0\n{MATRIX}", "the file ends after 3 of 6 rows"),
        ("set J := 1 2;\nparam p: 1 2 :=\n1 4 5\n2 2 7;", "this is AMPL data"),
        ("Sets i /1*2/;\nTable p(i,k)\n 1 2\n1 4 5\n2 2 7;", "this is GAMS data"),
        ("n = 2;\np = [| 4, 5\n | 2, 7 |];", "this is MiniZinc data"),
        ('{"n": 3, "m": 3, "p": [[4, 5], [2, 7]]}', "does not fit the sizes"),
        ("[JOBS=3]\n[MACHINES=2]\n[PT=5,8;9,3]", "line 3, tag PT: expected 2 groups"),
        (FORMATS["tags"] + "\n[SIJK=1]", "line 4, tag SIJK: expected JOBS"),
    ],
)  # fmt: skip
def test_refusals(read, text, message):
    with pytest.raises(pf.InputError, match=message):
        read(text)


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_published_files(outside):
    for row in rows_of(outside("files/INDEX.csv")):
        times = pf.read(outside("files") / row["file"], strict=True).times
        found = (*times.shape, times.sum(), pf.evaluate(pf.Instance(times), range(len(times))))
        keys = ("jobs", "machines", "sum_times", "identity_makespan")
        assert found == tuple(int(row[key]) for key in keys), row["file"]


def test_taillard_s_own_file_holds_the_built_in_instances(outside):
    instances = pf.read_all(outside("files/tai20_5.txt"))
    built_in = [pf.taillard(number).times for number in range(1, 11)]
    assert np.array_equal([instance.times for instance in instances], built_in)


def test_published_setups_and_due_dates(outside):
    for row in rows_of(outside("data/constrained.csv")):
        instance = pf.read(outside("data/constrained") / row["file"])
        assert instance.times.shape == (int(row["jobs"]), int(row["machines"]))
        assert (instance.due_dates if "tardiness" in row["file"] else instance.setups) is not None
