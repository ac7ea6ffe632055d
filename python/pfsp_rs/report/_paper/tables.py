"""The paper's tables, with our values beside the published ones."""

from collections.abc import Sequence

import polars as pl

from pfsp_rs.model._statistics import CORRECTIONS, TESTS
from pfsp_rs.report import _tables
from pfsp_rs.report._document import Cell, Format, Table, hundredths, lowest, p_value, plain
from pfsp_rs.report._paper import published
from pfsp_rs.stats import Comparison, ame

Rows = Sequence[Sequence[Cell]]


def troa_results(number: int, subject: str, troa: pl.DataFrame) -> Table:
    """Tables 1 and 2."""
    figures = {"best": "best", "mean": "mean", "std": "st. dev.", "me": "ME (%)"}
    both = troa.join(
        published.table(number), on="instance", suffix=" published", maintain_order="left"
    )
    columns: dict[str, tuple[str, Format | None]] = {
        "instance": ("instance", None),
        "group": ("size", None),
    }
    for key, heading in ({"best_known": "best known"} | figures).items():
        show = plain if key.startswith("best") else hundredths
        columns |= {key: (heading, show), f"{key} published": (f"{heading}, published", show)}
    return Table(
        name=_name(number),
        caption=f"Table {number}. The Hybrid TROA on each instance, for {subject}. Each ME is"
        " measured from its own side's best known value.",
        columns=list(columns.values()),
        rows=both.select(list(columns)).rows(),
    )


def errors_by_instance(number: int, subject: str, cells: pl.DataFrame) -> Table:
    """Tables 3 and 4."""
    theirs = published.table(number)
    cells = cells.filter(pl.col("instance").is_in(theirs["instance"].to_list()))
    overall = ame(cells).filter(group="all")
    names = theirs.columns[1:]
    ours = _tables.across(cells, "instance", "me", names) + _tables.across(
        overall, "group", "ame", names
    )
    return _errors(number, f"ME (%) for makespan: {subject}.", theirs, ours, names)


def errors_by_group(
    number: int, subject: str, cells: pl.DataFrame, more: Sequence[str] = ()
) -> Table:
    """Tables 5, 6 and 11. The algorithms in `more` are not in the paper."""
    theirs = published.table(number)
    names = [*theirs.columns[1:], *more]
    ours = _tables.across(ame(cells), "group", "ame", names)
    return _errors(number, f"AME (%) for {subject}.", theirs, ours, names)


def ranks(number: int, subject: str, result: Comparison) -> Table:
    """Tables 7 and 9."""
    outcomes = {test: (statistic, p) for test, statistic, *_, p in result.omnibus.rows()}
    # The paper gives the aligned test as an F too, converted as Iman and Davenport's is.
    chi_square, aligned_p = outcomes["aligned-friedman"]
    room = result.instances * (result.ranks.height - 1) - chi_square
    aligned_f = (result.instances - 1) * chi_square / room if room > 0 else float("inf")
    statistics, p_values = zip(
        outcomes["iman-davenport"], (aligned_f, aligned_p), outcomes["quade"], strict=True
    )
    ours = {name: cells for name, *cells in result.ranks.rows()}
    ours |= {"F": list(statistics), "p": list(p_values)}
    theirs = {name: cells for name, *cells in published.table(number).rows()}
    headings = [f"{test}{side}" for test in TESTS.values() for side in ("", ", published")]
    return Table(
        name=_name(number),
        caption=f"Table {number}. Mean ranks for {subject}, with each test's F and p-value.",
        columns=[("algorithm", None), *_tables.numeric(headings, "{:.4f}".format)],
        rows=[
            [name, *(cell for pair in zip(cells, theirs[name], strict=True) for cell in pair)]
            for name, cells in ours.items()
        ],
    )


def posthoc(number: int | str, subject: str, result: Comparison, test: str) -> Table:
    """Tables 8, 10 and A1 to A4."""
    ours = result.posthoc.filter(test=test).select("second", *CORRECTIONS).rows()
    rows = _interleaved(ours, published.table(number).select("algorithm", *CORRECTIONS).rows())
    return Table(
        name=_name(number),
        caption=f"Table {number}. The Hybrid TROA against each rival, for {subject}."
        f" {_tables.posthoc_caption(result, test)}",
        columns=[
            ("rival", None),
            ("source", None),
            *_tables.numeric(list(CORRECTIONS.values()), p_value),
        ],
        rows=rows,
        bold=_tables.below(rows, result.alpha, 2),
        quoted=range(1, len(rows), 2),
    )


def _errors(
    number: int, caption: str, theirs: pl.DataFrame, ours: Rows, names: Sequence[str]
) -> Table:
    rows = _interleaved(ours, theirs.rows())
    return Table(
        name=_name(number),
        caption=f"Table {number}. {caption} The lowest of each row is bold.",
        columns=[(theirs.columns[0], None), ("source", None), *_tables.numeric(names, hundredths)],
        rows=rows,
        bold=lowest(rows, 2),
        quoted=range(1, len(rows), 2),
    )


def _interleaved(ours: Rows, theirs: Rows) -> list[list[Cell]]:
    """Each of our rows, and then the published row of the same name."""
    printed = {name: cells for name, *cells in theirs}
    rows: list[list[Cell]] = []
    for name, *cells in ours:
        blanks = [None] * (len(cells) - len(printed[name]))
        rows += [[name, "ours", *cells], [name, "published", *printed[name], *blanks]]
    return rows


def _name(number: int | str) -> str:
    return f"table-{str(number).lower()}"
