"""Section 4 of the paper, and the two comparisons that it lacks."""

from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from pfsp_rs import plot, stats
from pfsp_rs.model._statistics import TESTS
from pfsp_rs.plot._style import distinct
from pfsp_rs.report import _figures, _setup, _tables
from pfsp_rs.report._document import Block, Section
from pfsp_rs.report._paper import published, tables
from pfsp_rs.report._paper.experiments import (
    CONTROL,
    CONTROLS,
    LITERATURE,
    NEH_CONTROL,
    PAPER_NINE,
    SECONDS_PER_OPERATION,
)
from pfsp_rs.stats._comparison import conclusions, procedure


@dataclass(frozen=True, kw_only=True)
class Criterion:
    """One objective's runs, and the paper's numbers for its tables and figures."""

    name: str
    runs: pl.DataFrame
    timed_runs: pl.DataFrame
    results_table: int
    rivals_table: int
    ranks_table: int
    posthoc_tables: tuple[int | str, ...]
    first_error_figure: int
    first_box_plot: int

    @property
    def objective(self) -> str:
        return str(self.runs["objective"][0])

    @cached_property
    def cells(self) -> pl.DataFrame:
        return stats.summary(self.runs)

    @cached_property
    def timed_cells(self) -> pl.DataFrame:
        return stats.summary(self.timed_runs)

    @cached_property
    def both_troas(self) -> pl.DataFrame:
        """Our best values and the published ones, with errors from the same best known values."""
        ours = self.cells.filter(algorithm="troa")
        theirs = published.table(self.results_table).select("instance", published="best")
        wide = ours.select("instance", "group", "best_known", ours="best")
        return stats.summary(wide.join(theirs, on="instance", maintain_order="left"))

    @cached_property
    def with_control(self) -> stats.Comparison:
        return stats.compare(self.cells, "troa", value="mean_error")

    @cached_property
    def at_equal_time(self) -> stats.Comparison:
        return stats.compare(self.timed_cells, "auto", value="mean_error")

    def file(self, stem: str) -> str:
        return f"{stem}-{self.objective}"


def criteria(studies: dict[str, pl.DataFrame]) -> tuple[Criterion, Criterion]:
    makespan = Criterion(
        name="makespan",
        runs=studies["makespan"],
        timed_runs=studies["equal-time-makespan"],
        results_table=1,
        rivals_table=5,
        ranks_table=7,
        posthoc_tables=(8, "A1", "A2"),
        first_error_figure=3,
        first_box_plot=9,
    )
    flowtime = Criterion(
        name="flow time",
        runs=studies["flowtime"],
        timed_runs=studies["equal-time-flowtime"],
        results_table=2,
        rivals_table=6,
        ranks_table=9,
        posthoc_tables=(10, "A3", "A4"),
        first_error_figure=6,
        first_box_plot=15,
    )
    return makespan, flowtime


def findings(criterion: Criterion) -> list[Block]:
    troas, rivals = _overall(criterion.both_troas, "ame"), _overall(criterion.cells, "mean_error")
    timed = _overall(criterion.timed_cells, "mean_error")
    points = [
        f"The Hybrid TROA's AME is {troas['ours']:.2f}%. The published results give"
        f" {troas['published']:.2f}% on the same instances.",
        f"Over all runs, its mean error is {rivals['troa']:.2f}% and that of the random control"
        f" {rivals[CONTROL]:.2f}%. The {len(rivals)} algorithms lie between"
        f" {min(rivals.values()):.2f}% and {max(rivals.values()):.2f}%.",
        f"{procedure(criterion.with_control)}: {' '.join(conclusions(criterion.with_control))}",
        f"At equal time, the mean error of auto is {timed['auto']:.2f}% and that of the Hybrid"
        f" TROA {timed['troa']:.2f}%. {procedure(criterion.at_equal_time)}:"
        f" {' '.join(conclusions(criterion.at_equal_time))}",
    ]
    return [f"For {criterion.name}:", points]


def parameters(runs: pl.DataFrame) -> Section:
    [heatmap] = _figures.grid(runs)
    caption = f"Figure 2. {heatmap.caption} The paper chose er = 0.67 and pr = 0.25."
    return Section("Parameters", [replace(heatmap, name="figure-2", caption=caption)])


def troa(criterion: Criterion) -> Section:
    kinds = {
        "AME by group": plot.ame_bars,
        "ME by instance": plot.errors,
        "How often each ME occurs": plot.error_histogram,
    }
    figures = [
        _figures.of_errors(
            f"figure-{number}",
            f"Figure {number}. {kind}, for {criterion.name}. Both sides are measured from today's"
            " best known values.",
            draw,
            criterion.both_troas,
        )
        for number, (kind, draw) in enumerate(kinds.items(), criterion.first_error_figure)
    ]
    ours = criterion.cells.filter(algorithm="troa")
    table = tables.troa_results(criterion.results_table, criterion.name, ours)
    return Section(f"The Hybrid TROA, {criterion.name}", [table, *figures])


def variants(runs: pl.DataFrame, makespan: Criterion) -> Section:
    cells = pl.concat([makespan.cells, stats.summary(runs)])
    return Section(
        "Variants",
        [
            tables.errors_by_instance(3, "the Hybrid TROA and its parts", cells),
            tables.errors_by_instance(4, "our ITROA and DHTROA are reconstructions", cells),
        ],
    )


def as_in_the_paper(cells: pl.DataFrame) -> stats.Comparison:
    """Its nine algorithms, by their best run's error."""
    return stats.compare(cells.filter(pl.col("algorithm").is_in(PAPER_NINE)), "troa", value="me")


def rivals(criterion: Criterion) -> Section:
    name, cells = criterion.name, criterion.cells
    result = as_in_the_paper(cells)
    boxes = [
        _figures.boxes(
            f"figure-{number}", f"Figure {number}. Mean errors for {name}, {group}.", cells, group
        )
        for number, group in enumerate(distinct(cells, "group"), criterion.first_box_plot)
    ]
    return Section(
        f"Rivals, {name}",
        [
            tables.errors_by_group(criterion.rivals_table, name, cells, more=CONTROLS),
            *boxes,
            "The tests compare the paper's nine algorithms by their best run's error.",
            tables.ranks(criterion.ranks_table, name, result),
            *(
                tables.posthoc(number, name, result, test)
                for number, test in zip(criterion.posthoc_tables, TESTS, strict=True)
            ),
        ],
    )


def literature(runs: pl.DataFrame, makespan: Criterion) -> Section:
    ours = pl.concat([makespan.runs.filter(algorithm="troa"), runs])
    cells = stats.summary(ours).with_columns(
        pl.col("algorithm").replace({name: name.upper() for name in LITERATURE})
    )
    subject = (
        "makespan. Our DDE, PSOENT and HMSA are reconstructions with budgets of our own, and not"
        " the programs behind the published figures. Of the other methods no rule could be found"
    )
    return Section("Literature", [tables.errors_by_group(11, subject, cells), *_setup.setup(ours)])


def control(both: tuple[Criterion, ...]) -> Section:
    blocks: list[Block] = [
        "The control is the same loop with random positions for an update. A rule is worth what"
        f" it gains over that. {NEH_CONTROL} also gets TROA's fresh NEH sequences. These"
        " comparisons use every run, not only the best."
    ]
    for each in both:
        subject = f"For {each.name}."
        blocks += [
            _mean_errors(each.file("control"), each.name, each.cells),
            _figures.critical_difference(each.file("ranks"), each.with_control, subject),
            _figures.convergence(each.file("convergence"), each.runs, subject),
        ]
    return Section("The controls", blocks)


def equal_time(both: tuple[Criterion, ...]) -> Section:
    blocks: list[Block] = [
        f"The Hybrid TROA and auto, the default, each get {SECONDS_PER_OPERATION * 1000:g} ms"
        " x jobs x machines, on one thread. These results depend on the computer."
    ]
    for each in both:
        blocks += [
            _mean_errors(each.file("equal-time"), each.name, each.timed_cells),
            _figures.convergence(each.file("equal-time"), each.timed_runs, f"For {each.name}."),
        ]
    return Section("Equal time", blocks)


def _mean_errors(name: str, subject: str, cells: pl.DataFrame) -> Block:
    caption = f"The mean error of all runs (%), for {subject}."
    return replace(_tables.average_errors(cells, "mean_error", caption), name=name)


def _overall(cells: pl.DataFrame, column: str) -> dict[str, float]:
    return dict(stats.ame(cells).filter(group="all").select("algorithm", column).rows())
