"""Setup times from tables."""

from pathlib import Path

import pytest

import pfsp_rs as pf

JOBS = "Job,Colour,Cut,Paint\nA,red,5,9\nB,blue,8,3\nC,red,7,4\n"
RED_BLUE = "From/To,red,blue\nred,,10\nblue,20,-\n"


def setups_between(instance, before, after):
    """On each machine."""
    family = range(instance.num_jobs) if instance.families is None else instance.families
    return instance.setups[:, family[before], family[after]].tolist()


@pytest.mark.parametrize(
    ("table", "there", "back"),
    [
        (RED_BLUE, [10, 10], [20, 20]),
        (",Blue,Red,Green\nRed,10,0,1\nBlue,0,20,1\nGreen,1,1,0", [10, 10], [20, 20]),
        ("To\\From,red,blue\nred,0,20\nblue,10,0", [10, 10], [20, 20]),
        ("Setups\n,A,B,C\nA,0,10,1\nB,20,0,2\nC,3,4,0", [10, 10], [20, 20]),
        ("Setups\n0,10,1\n20,0,2\n3,4,0", [10, 10], [20, 20]),
        ("From,To,Time\nred,blue,10\nblue,red,20", [10, 10], [20, 20]),
        (f"Changeovers on Paint\n{RED_BLUE}", [0, 10], [0, 20]),
        (f"{RED_BLUE}\nCut\nFrom/To,red,blue\nred,0,1\nblue,2,0", [1, 10], [2, 20]),
        ("From,To,Cut,Paint\nred,blue,1,10\nblue,red,2,20", [1, 10], [2, 20]),
        ("Machine,From,To,Setup\nPaint,red,blue,10\nPaint,blue,red,20", [0, 10], [0, 20]),
        ("Machine,From,red,blue\nCut,red,0,1\n,blue,2,0\nPaint,red,0,10\n,blue,20,0",
         [1, 10], [2, 20]),
    ],
)  # fmt: skip
def test_layouts_below_the_jobs_or_in_a_file_of_their_own(read, write, table, there, back):
    for instance in (read(f"{JOBS}\n{table}"), read(JOBS, setups=write(table, "setups"))):
        assert instance.times.tolist() == [[5, 9], [8, 3], [7, 4]]
        assert (setups_between(instance, 0, 1), setups_between(instance, 1, 0)) == (there, back)


def test_a_file_of_changeovers_loses_no_sheet(read, workbook, write):
    vast = [[1], *[[]] * 11_000, [*[None] * 999, 1]]
    with pytest.raises(pf.InputError, match=r"sheet Paint: .* past the limit"):
        read(JOBS, setups=workbook(Cut=RED_BLUE, Paint=vast))
    # The layout is that of the jobs' file, whose second table is another one.
    jobs = f"{JOBS}\nShift,Hours\nEarly,8\nLate,8"
    setups = write(f"Cut\n{RED_BLUE}\nPaint\n{RED_BLUE}", "setups")
    instance = read(jobs, setups=setups, layout=pf.io.inspect(write(jobs)))
    assert setups_between(instance, 0, 1) == [10, 10]


def test_a_sheet_for_each_machine(workbook):
    def matrix(time):
        return [[None, 1, 2], [1, 0, time], [2, 2 * time, 0]]

    jobs = [["Job", "Family", "Press", "Press 2"], ["A", 1, 5, 9], ["B", 2, 8, 3], ["C", 1, 7, 4]]
    instance = pf.read(workbook(Setup_Press_2=matrix(10), Jobs=jobs, Setup_Press=matrix(1)))
    assert (setups_between(instance, 2, 1), setups_between(instance, 1, 0)) == ([1, 10], [2, 20])


def test_a_start_row_is_the_setup_before_the_first_job(read):
    instance = read(f"{JOBS}\n{RED_BLUE}Start,3,4")
    assert instance.initial_setups.tolist() == [[3, 4], [3, 4]]


def test_changeovers_are_converted_to_the_unit_of_the_times(read):
    instance = read(f"Times in minutes\n{JOBS}\nChangeovers (h)\n{RED_BLUE}")
    assert setups_between(instance, 0, 1) == [600, 600]


def test_a_family_column_without_changeovers_is_told(read):
    assert "column Family (no changeovers go by it)" in str(read(JOBS.replace("Colour", "Family")))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("From/To,red,green\nred,0,1\ngreen,2,0", "no changeovers to 'blue'"),
        ("From/To,red,blue\nred,0,\nblue,2,0", "line 7, column 3: the changeover from red to blue"),
        ("From/To,red,blue\nred,0,soon\nblue,2,0", "line 7, column 3: expected a changeover time"),
        ("Machine,From,To,Time\nOven,red,blue,1", "expected one of the machines Cut, Paint"),
        (f"{RED_BLUE}\n{RED_BLUE.replace('10', '11')}", "put each machine's name in its title"),
        ("Setups\n0,1\n2,0", "a bare 3 x 3 matrix"),
        (f"Changeovers on Oven\n{RED_BLUE}", "Oven"),
        ("Setup times\nColour,Minutes\nred,5\nblue,9", "expected changeovers"),
    ],
)
def test_refusals(read, table, message):
    with pytest.raises(pf.InputError, match=message):
        read(f"{JOBS}\n{table}")


def test_the_example_workbook():
    instance = pf.read(Path(__file__).parents[2] / "examples/orders.xlsx")
    assert (instance.times.shape, instance.time_unit, instance.doubts) == ((60, 5), "s", ())
    assert (instance.pinned, instance.uninterrupted) == (("A-107",), ("Paint",))
    assert instance.shifts[0] == "Mon-Fri 06:00-10:00, 10:30-18:00, 18:30-22:00"
    assert instance.setups.any(axis=(1, 2)).tolist() == [False, False, False, True, False]
