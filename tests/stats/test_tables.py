"""Reading anyone's table, and summarising it."""

import pandas as pd
import polars as pl
import pytest

import pfsp_rs as pf
from pfsp_rs.stats import ame, summary, tidy

WIDE = {"instance": ["x", "y"], "a": [1, 2.5], "b": [3, None]}
ROWS = {("x", "a", 1), ("y", "a", 2.5), ("x", "b", 3), ("y", "b", None)}


def rows(table, **names):
    return set(tidy(table, **names)["instance", "algorithm", "value"].rows())


@pytest.mark.parametrize(
    "table",
    [
        WIDE,
        pl.DataFrame(WIDE, strict=False).rename({"instance": "case"}),
        pd.DataFrame(WIDE),
        pd.DataFrame({"a": WIDE["a"], "b": WIDE["b"]}, index=["x", "y"]),
        pd.DataFrame(list(ROWS), columns=["Dataset", "Method", "accuracy"]),
        [dict(zip(["instance", "algorithm", "value"], row, strict=True)) for row in ROWS],
    ],
)
def test_every_shape_gives_the_same_rows(table):
    assert rows(table) == ROWS


@pytest.mark.parametrize(
    "text",
    [
        "instance,a,b\nx,1,3\ny,2.5,\n",
        "\ufeff;a;b\r\nx; 1;3\r\n\r\ny;2.5;NA\r\n",
        "problem\tsolver\trun\tcost\nx\ta\t1\t1\ny\ta\t1\t2.5\nx\tb\t1\t3\ny\tb\t1\t-\n",
    ],
)
def test_files(text, tmp_path):
    (tmp_path / "results.csv").write_bytes(text.encode())
    assert rows(tmp_path / "results.csv") == ROWS


def test_a_workbook(tmp_path):
    pl.DataFrame(WIDE, strict=False).write_excel(tmp_path / "results.xlsx")
    assert rows(tmp_path / "results.xlsx") == ROWS


def test_columns_can_be_named():
    table = {"p": ["007"], "q": ["a"], "r": [1], "s": [2]}
    assert rows(table, instance="p", algorithm="q", value="s") == {("007", "a", 2)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("instance,a\n", "at least one row"),
        ("instance,a,a\nx,1,2\n", "2 columns are called 'a'"),
        ("instance,a,b\nx,1,2\ny,1\n", "row 3: 2 cells"),
        ("instance,a,b\nx,1,2\ny,1,oops\n", "'b' holds 'oops' for instance y"),
        ("instance,a,b\nx,1,inf\n", "expected a finite number"),
        ("instance,a,b\n,1,2\n", "'instance' is empty"),
        ("case,tool,cost\nx,a,1\n", "needs a column called 'algorithm'"),
        ("instance,algorithm,cost,time\nx,a,1,2\n", "no column 'value'"),
        ("n,a,b\n1,5,6\n2,5,6\n3,5,6\n4,5,6\n", "'n' counts the rows"),
        ("instance,best_known,a\nx,1,2\nx,2,2\n", "x has more than one best_known"),
    ],
)
def test_a_bad_file_is_refused_by_place(text, message, tmp_path):
    (tmp_path / "results.csv").write_text(text)
    with pytest.raises(pf.InputError, match=message):
        tidy(tmp_path / "results.csv")


RUNS = {
    "instance": ["x", "x", "x", "y", "z"],
    "group": ["small", "small", "small", "small", "large"],
    "a": [102, 104, 109, 50, 10],
    "b": [110, 110, None, 55, 12],
}


def test_errors_are_measured_from_the_best_known_or_else_the_best_found():
    cells = summary(RUNS, best_known={"x": 100}).drop("group", "best_known")
    assert cells.row(0) == ("x", "a", 3, 102, 105, pytest.approx(13**0.5), 100, 2, 5)
    assert cells.row(4) == ("y", "b", 1, 55, 55, None, 50, 10, 10)


def test_ame_averages_instances_by_group_and_overall():
    averages = ame(summary(RUNS, best_known={"x": 100})).filter(algorithm="b")
    assert averages["group", "instances", "ame"].rows() == [
        ("small", 2, 10),
        ("large", 1, 20),
        ("all", 3, pytest.approx(40 / 3)),
    ]


def test_errors_stay_positive_where_higher_is_better_or_values_are_negative():
    assert summary({"a": [0.8], "b": [0.6]}, higher_is_better=True)["me"].round(9).to_list() == [
        0,
        25,
    ]
    assert summary({"a": [-10], "b": [-9]})["me"].to_list() == [0, 10]


def test_a_reference_of_zero_gives_no_error_rather_than_an_infinite_one():
    table = {"a": [0, 0, 10], "b": [0, 5, 11]}
    assert summary(table)["me"].to_list() == [0, None, 0, 0, None, 10]
    assert ame(table)["instances", "ame"].rows() == [(2, 0), (2, 5)]
