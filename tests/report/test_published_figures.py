"""The paper's numbers that ship with the package were copied rightly."""

import polars as pl
import pytest
from numpy.testing import assert_allclose

from pfsp_rs.report._paper import published


@pytest.mark.parametrize("number", [3, 4, 5, 6, 11])
def test_each_column_averages_to_its_last_row(number):
    values = published.table(number)[:, 1:].to_numpy()
    assert_allclose(values[:-1].mean(axis=0), values[-1], atol=0.011)


@pytest.mark.parametrize(("number", "objective"), [(1, "makespan"), (2, "flowtime")])
def test_tables_1_and_2_agree_with_the_reference_copy(number, objective, outside):
    table, copy = published.table(number), pl.read_csv(outside("paper/tables_1_2.csv"))
    columns = ["name", f"printed_best_{objective}", f"troa_{objective}"]
    assert table["instance", "best_known", "best"].rows() == copy[columns].rows()
    assert (table["mean"] / table["best"]).is_between(1, 1.02).all()
