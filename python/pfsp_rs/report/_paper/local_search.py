"""How the comparison of the rules depends on the local search, which the paper leaves open."""

from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl
from matplotlib.axes import Axes

from pfsp_rs import stats
from pfsp_rs.plot import _style
from pfsp_rs.report import _figures, _tables
from pfsp_rs.report._document import Block, Cell, Figure, Section, Table, hundredths, thousandths
from pfsp_rs.report._paper import tables
from pfsp_rs.report._paper.experiments import CONTROL, CONTROLS, NEH_CONTROL, RIVALS
from pfsp_rs.report._paper.sections import Criterion, as_in_the_paper
from pfsp_rs.report._paper.sweep import CONFIDENCE, Sweep, edge
from pfsp_rs.stats._comparison import conclusions, procedure
from pfsp_rs.stats._tidy import EVERYTHING

_RULES = ("troa", NEH_CONTROL, *RIVALS)
_INTERVAL = f"{CONFIDENCE:.0%} confidence interval"

METHOD = (
    "The paper does not say how long its VNS runs. VNS n is n trials for each job, individual and"
    " iteration, and PR is both kinds of Path Relinking. The last setting is the default, which all"
    f" other sections use. The control {CONTROL} moves to random positions. {NEH_CONTROL} also gets"
    " as many fresh NEH sequences as TROA does, so it lacks only the hunt."
)


def findings(criterion: Criterion, sweep: Sweep) -> list[Block]:
    def gain(runs: pl.DataFrame, rule: str, control: str) -> str:
        return "{:z.2f} ± {:.2f}".format(*edge(runs, rule, control))

    weakest, *_, default = sweep.runs.values()
    places = {
        "With no local search": weakest,
        "Where TROA's errors match the paper's": sweep.matched_runs,
        "With the default local search": default,
    }
    result = as_in_the_paper(stats.summary(sweep.matched_runs))
    points = [
        f"{place}, TROA's mean error is {gain(runs, 'troa', CONTROL)} points below the random"
        f" control's. Fresh NEH sequences give {gain(runs, NEH_CONTROL, CONTROL)} of that, and the"
        f" hunt {gain(runs, 'troa', NEH_CONTROL)}."
        for place, runs in places.items()
    ]
    points.append(
        f"Where they match, by the best run as in the paper. {procedure(result)}:"
        f" {' '.join(conclusions(result))}"
    )
    return [f"For {criterion.name} and the local search, with {_INTERVAL}s:", points]


def section(criterion: Criterion, sweep: Sweep) -> Section:
    name, cells = criterion.name, stats.summary(sweep.matched_runs)
    result = as_in_the_paper(cells)
    with_controls = stats.compare(cells, "troa", value="mean_error")
    matched = [
        tables.errors_by_group(criterion.rivals_table, name, cells, more=CONTROLS),
        tables.ranks(criterion.ranks_table, name, result),
        tables.posthoc(criterion.posthoc_tables[0], name, result, "friedman"),
    ]
    figure = Figure(
        name=criterion.file("edges"),
        caption=f"Each rule's edge over the random control, for {name}, with {_INTERVAL}s.",
        draw=partial(_draw_edges, sweep),
        size=(9, 4.2),
    )
    return Section(
        f"The local search, {name}",
        [
            METHOD,
            figure,
            _edges(criterion, sweep),
            _match(criterion, sweep),
            "What follows takes each group at the setting that matches it.",
            *(
                replace(each, name=f"matched-{each.name}", caption=f"Matched: {each.caption}")
                for each in matched
            ),
            _figures.critical_difference(
                criterion.file("matched-ranks"), with_controls, "Matched, by all runs."
            ),
        ],
    )


def _edges(criterion: Criterion, sweep: Sweep) -> Table:
    settings = {each.name: runs for each, runs in sweep.runs.items()} | {
        "matched": sweep.matched_runs
    }
    pairs = [*((rule, CONTROL) for rule in _RULES), ("troa", NEH_CONTROL)]
    rows: list[list[Cell]] = []
    bold = set()
    for pair in pairs:
        gains, margins = np.transpose([edge(runs, *pair) for runs in settings.values()])
        bold |= {(len(rows), 3 + int(at)) for at in np.flatnonzero(np.abs(gains) > margins)}
        rows += [[*pair, "edge", *gains.tolist()], [*pair, "±", *margins.tolist()]]
    return Table(
        name=criterion.file("edges"),
        caption=f"By how many points a rule's mean error is below a control's, for"
        f" {criterion.name}, and half the width of the {_INTERVAL}. Runs are paired by seed, and"
        " the instances are the sample. An edge is bold if its interval leaves out 0, with no"
        " correction for their number.",
        columns=[
            *(("rule", None), ("control", None), ("measure", None)),
            *_tables.numeric(list(settings), thousandths),
        ],
        rows=rows,
        bold=bold,
    )


def _match(criterion: Criterion, sweep: Sweep) -> Table:
    strengths, sides = list(sweep.runs), [sweep.published_errors, *sweep.troa_errors.values()]
    rows: list[list[Cell]] = []
    bold = set()
    for row, (group, nearest) in enumerate(sweep.nearest.items()):
        for measure, key in (("AME", "ame"), ("mean error", "mean_error")):
            bold.add((len(rows), 3 + strengths.index(nearest)))
            rows.append([group, measure, *(side[row, key] for side in sides)])
    headings = ["published", *(each.name for each in strengths)]
    return Table(
        name=criterion.file("match"),
        caption=f"TROA's errors (%) for {criterion.name}. The setting whose two errors miss the"
        " published ones by the least is bold. For all groups together it is"
        f" {sweep.nearest[EVERYTHING].name}.",
        columns=[("group", None), ("measure", None), *_tables.numeric(headings, hundredths)],
        rows=rows,
        bold=bold,
    )


def _draw_edges(sweep: Sweep, ax: Axes) -> None:
    palette, places = _style.colours(_RULES), np.arange(len(sweep.runs))
    for shift, (rule, colour) in zip(
        np.linspace(-0.25, 0.25, len(palette)), palette.items(), strict=True
    ):
        gains, margins = zip(
            *(edge(runs, rule, CONTROL) for runs in sweep.runs.values()), strict=True
        )
        ax.errorbar(
            places + shift, gains, margins, fmt="o", markersize=4, color=colour, linewidth=1.2
        )
        ax.plot(places + shift, gains, color=colour, linewidth=0.9, alpha=0.7)
    ax.axhline(0, color="0.2", linewidth=0.8)
    ax.set_xticks(places, [each.name for each in sweep.runs])
    _style.legend(ax, _style.patches(palette))
    _style.finish(ax, "local search", "mean error below the control's (points)")
