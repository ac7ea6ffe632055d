"""The report on a study, or on any table of results."""

import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from pfsp_rs import stats
from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks, _text
from pfsp_rs.plot._style import distinct
from pfsp_rs.report import _figures, _setup
from pfsp_rs.report._document import Block, Section
from pfsp_rs.report._fronts import Fronts
from pfsp_rs.report._page import write_page
from pfsp_rs.report._values import MEASURES, Values
from pfsp_rs.stats._compare import check_choices
from pfsp_rs.stats._fronts import holds_fronts
from pfsp_rs.stats._source import as_frame
from pfsp_rs.writing._atomic import check_writable


def write(
    table: Any,
    out: str | os.PathLike[str] = "report.html",
    *,
    title: str = "Comparison of algorithms",
    control: str | None = None,
    best_known: Mapping[str, float] | None = None,
    aggregate: str = "mean",
    higher_is_better: bool = False,
    test: str = "friedman",
    correction: str = "holm",
    alpha: float = 0.05,
) -> Path:
    """Writes one self-contained HTML page, and returns its path.

    Beside `report.html`, `report-tables` gets each table as CSV, Markdown and LaTeX, and
    `report-figures` gets each figure as PDF.

    Args:
        table: A study folder, or anything else that `stats.tidy` or `stats.indicators` takes.
        out: The page, or a folder for `report.html` if the name does not end in ".html".
        title: The page's heading.
        control: The algorithm to compare each other one with. The default is all pairs.
        best_known: Values by instance name, to measure errors from.
        aggregate: Whether the tests take the "mean" or the "best" of the runs on an instance.
        higher_is_better: For scores such as accuracy.
        test: Whose conclusions to state: "friedman", "aligned-friedman" or "quade".
        correction: Likewise: "bonferroni", "holm", "sidak", "hommel", "fdr-bh" or "fdr-by".
        alpha: The significance level.
    """
    check_choices(test, correction, alpha)
    _checks.choice("aggregate", aggregate, MEASURES)
    page = Path(out).expanduser()
    if page.suffix.lower() not in (".html", ".htm"):
        page /= "report.html"
    if page.parent.is_dir():
        check_writable(page)

    runs = as_frame(table)
    outcomes = _outcomes(runs, best_known, higher_is_better)
    cells = outcomes.cells
    algorithms = distinct(cells, "algorithm")
    if control is not None:
        _checks.choice("control", control, algorithms)
    # Averages and ranks are fair only over the instances that every algorithm has.
    complete = cells.filter(pl.len().over("instance") == len(algorithms))
    compare = partial(stats.compare, control=control, test=test, correction=correction, alpha=alpha)

    findings: list[Block]
    tests: list[Block]
    if len(algorithms) < 2 or complete["instance"].n_unique() < 2:
        findings = ["There are no tests: they need two algorithms on the same two instances."]
        tests = []
    else:
        findings, tests = outcomes.tested(complete, aggregate, compare)

    study = _setup.is_study(runs)
    sections: dict[str, list[Block]] = {
        "Findings": [_extent(cells, complete), *findings],
        "Failed runs": _setup.failures(runs) if study else [],
        **outcomes.measures(complete),
        "Tests": tests,
        "Search": _search(runs, complete) if study else [],
        "Results": [outcomes.by_instance()],
        "Set-up": _setup.setup(runs) if study else [],
    }
    return write_page(page, title, [Section(*each) for each in sections.items() if each[1]])


def _outcomes(
    runs: pl.DataFrame, best_known: Mapping[str, float] | None, higher_is_better: bool
) -> Values | Fronts:
    if not holds_fronts(runs):
        return Values(runs, best_known, higher_is_better)
    if best_known is not None or higher_is_better:
        raise InputError(
            "fronts are measured against each other: drop best_known and higher_is_better"
        )
    return Fronts(runs)


def _extent(cells: pl.DataFrame, complete: pl.DataFrame) -> str:
    instances = cells["instance"].n_unique()
    counts = sorted(set(cells["runs"]))
    runs = (f"{counts[0]} to " if counts[1:] else "") + _text.counted(counts[-1], "run")
    text = (
        f"{_text.counted(cells['algorithm'].n_unique(), 'algorithm')} on"
        f" {_text.counted(instances, 'instance')}, with {runs} each."
    )
    if lacking := instances - complete["instance"].n_unique():
        text += (
            f" Averages and tests leave out {_text.counted(lacking, 'instance')}"
            " on which some algorithm has no result."
        )
    return text


def _search(runs: pl.DataFrame, complete: pl.DataFrame) -> list[Block]:
    references = complete.drop_nulls("me").select("instance", "best_known").unique()
    runs = runs.drop("best_known").join(references, on="instance", maintain_order="left")
    if runs.is_empty():
        return []
    return [*_figures.grid(runs.drop_nulls("value")), _figures.convergence("convergence", runs)]
