"""`pfsp evaluate`."""

import json

import pytest

import pfsp_rs as pf


@pytest.fixture
def orders(tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text('Job,Cut,Weld\nOak table,8,3\n"Chair, red",5,9\nStool,1,1\n')
    return path


@pytest.mark.parametrize(
    "sequence",
    [
        'Stool, "Chair, red", Oak table',
        "stool;chair, red;oak table",
        "3,2,1",
        "3 2 1",
        "[3, 2, 1]",
        "3\n2\n1\n",
    ],
)
def test_an_order_by_names_or_numbers(pfsp, orders, sequence):
    found = json.loads(pfsp("evaluate", orders, "--sequence", sequence, "--json")[1])
    assert (found["sequence"], found["value"]) == ([2, 1, 0], 18)


def test_names_that_are_numbers_count_as_names(pfsp, orders):
    orders.write_text("Job,Cut\n2,8\n3,5\n1,1\n")
    assert json.loads(pfsp("evaluate", orders, "--sequence", "1,2,3", "--json")[1])["jobs"] == [
        *"123"
    ]


def test_the_default_is_the_file_s_order(pfsp, orders):
    assert "Makespan     23\n" in pfsp("evaluate", orders)[1]


def test_an_order_is_compared_with_the_file_s_and_can_be_saved(pfsp, orders, tmp_path):
    out = pfsp("evaluate", orders, "--sequence", "3,2,1", "--out", tmp_path / "a.json")[1]
    assert "21.7% over the order in the file (23)" in out
    assert pf.load_result(tmp_path / "a.json").sequence == [2, 1, 0]


@pytest.mark.parametrize(
    ("sequence", "message"),
    [
        ("1,2", "lacks 1 job: Stool"),
        ("1,2,2", "holds job 2 twice"),
        ("0,1,2", "numbers from 1 to 3"),
        ("Stol;Oak table;Chair, red", "Did you mean 'Stool'?"),
        ("", "lacks 3 jobs"),
    ],
)
def test_a_faulty_order_is_explained(pfsp, orders, sequence, message):
    status, _, errors = pfsp("evaluate", orders, "--sequence", sequence)
    assert status == 2
    assert message in errors


def test_an_order_on_several_lines_saves_the_plan_that_it_gives(pfsp, orders, tmp_path):
    flags = ("--lines", 2, "--json", "--out", tmp_path / "plan.json")
    found = json.loads(pfsp("evaluate", orders, *flags)[1])
    assert found["work_lists"]["Line 1, Weld"] == ["Oak table", "Stool"]
    assert found["value"] == pf.load_result(tmp_path / "plan.json").value == 14
