"""The tables of any study."""

from collections.abc import Sequence

import polars as pl

from pfsp_rs.model._statistics import CORRECTIONS, METHODS, OMNIBUS, TESTS
from pfsp_rs.plot._style import distinct
from pfsp_rs.report._document import (
    Cell,
    Format,
    Table,
    decimals,
    hundredths,
    lowest,
    p_value,
    plain,
)
from pfsp_rs.stats import Comparison, ame


def numeric(headings: Sequence[str], show: Format) -> list[tuple[str, Format | None]]:
    return [(heading, show) for heading in headings]


def across(long: pl.DataFrame, row: str, value: str, algorithms: Sequence[str]) -> list[list[Cell]]:
    """For each `row`, its name and then each algorithm's value."""
    found = {
        (name, algorithm): cell for name, algorithm, cell in long[row, "algorithm", value].rows()
    }
    return [
        [name, *(found.get((name, each)) for each in algorithms)] for name in distinct(long, row)
    ]


def average_errors(cells: pl.DataFrame, value: str, caption: str) -> Table:
    algorithms = distinct(cells, "algorithm")
    rows = across(ame(cells), "group", value, algorithms)
    return Table(
        name=value.replace("_", "-"),
        caption=f"{caption} The lowest is bold.",
        columns=[("group", None), *numeric(algorithms, hundredths)],
        rows=rows,
        bold=lowest(rows, 1),
    )


def by_instance(cells: pl.DataFrame) -> Table:
    columns: dict[str, tuple[str, Format | None]] = {
        "instance": ("instance", None),
        "algorithm": ("algorithm", None),
        "runs": ("runs", plain),
        "reference": ("reference", plain),
        "best": ("best", plain),
        "mean": ("mean", decimals),
        "std": ("st. dev.", decimals),
        "me": ("ME (%)", hundredths),
        "mean_error": ("mean error (%)", hundredths),
    }
    return Table(
        name="results",
        caption="Each algorithm on each instance.",
        columns=list(columns.values()),
        rows=cells.select(list(columns)).rows(),
    )


def omnibus(result: Comparison) -> Table:
    return Table(
        name="omnibus",
        caption="Whether the algorithms differ at all. The statistic is an F where there is a df2,"
        " and otherwise a chi-square. All are corrected for ties.",
        columns=[
            ("test", None),
            ("statistic", decimals),
            ("df1", plain),
            ("df2", plain),
            ("p", p_value),
        ],
        rows=[[OMNIBUS[test], *rest] for test, *rest in result.omnibus.rows()],
    )


def ranks(result: Comparison) -> Table:
    return Table(
        name="ranks",
        caption="Mean ranks. Lower is better.",
        columns=[("algorithm", None), *numeric(list(TESTS.values()), hundredths)],
        rows=result.ranks.rows(),
    )


def posthoc(result: Comparison, test: str) -> Table:
    pairs = result.posthoc.filter(test=test)
    rows = pairs.select("first", "second", "p_value", *CORRECTIONS, "winner").rows()
    return Table(
        name=f"posthoc-{test}",
        caption=f"{posthoc_caption(result, test)} The better of a pair is named where the"
        f" {CORRECTIONS[result.correction]} value and the omnibus test are both below it.",
        columns=[
            *(("algorithm", None), ("against", None)),
            *numeric(["unadjusted", *CORRECTIONS.values()], p_value),
            ("better", None),
        ],
        rows=rows,
        bold=below(rows, result.alpha, 3),
    )


def posthoc_caption(result: Comparison, test: str) -> str:
    method = METHODS[result.posthoc.filter(test=test)["method"][0]]
    return (
        f"Adjusted p-values of {method}, after the {TESTS[test]} test."
        f" Bold is below alpha = {result.alpha:g}."
    )


def below(rows: Sequence[Sequence[Cell]], alpha: float, first_column: int) -> set[tuple[int, int]]:
    return {
        (row, column)
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells[first_column:], first_column)
        if isinstance(cell, float) and cell < alpha
    }
