"""What a report says of runs that each end with one value."""

from collections.abc import Callable, Mapping

import polars as pl

from pfsp_rs import plot, stats
from pfsp_rs.model import _text
from pfsp_rs.model._statistics import TESTS
from pfsp_rs.plot._style import distinct
from pfsp_rs.report import _figures, _tables
from pfsp_rs.report._document import Block, Table
from pfsp_rs.stats._comparison import Comparison, conclusions, procedure

MEASURES = {"mean": "mean_error", "best": "me"}
_MOST_BOX_PLOTS = 12


class Values:
    def __init__(
        self, runs: pl.DataFrame, best_known: Mapping[str, float] | None, higher_is_better: bool
    ) -> None:
        self.cells = stats.summary(runs, best_known=best_known, higher_is_better=higher_is_better)
        self._higher_is_better = higher_is_better

    def tested(
        self, complete: pl.DataFrame, aggregate: str, compare: Callable[..., Comparison]
    ) -> tuple[list[Block], list[Block]]:
        """The findings, and the tables of the tests."""
        on_errors = not complete["me"].has_nulls()
        result = compare(
            complete,
            value=MEASURES[aggregate] if on_errors else aggregate,
            higher_is_better=self._higher_is_better and not on_errors,
        )
        measure = f"{aggregate} {'error' if on_errors else 'value'} on each instance"
        findings: list[Block] = [
            f"The tests compare the {measure}. {procedure(result)}:",
            conclusions(result),
            *result.notes,
            _figures.critical_difference("critical-difference", result),
        ]
        posthoc = [_tables.posthoc(result, name) for name in TESTS]
        return findings, [_tables.omnibus(result), _tables.ranks(result), *posthoc]

    def measures(self, complete: pl.DataFrame) -> dict[str, list[Block]]:
        return {"Errors": _errors(complete)}

    def by_instance(self) -> Table:
        return _tables.by_instance(self.cells)


def _errors(cells: pl.DataFrame) -> list[Block]:
    measured = cells.drop_nulls("me")
    instances = measured["instance"].n_unique()
    blocks: list[Block] = []
    if at_zero := cells["instance"].n_unique() - instances:
        blocks.append(
            f"Errors leave out {_text.counted(at_zero, 'instance')} whose reference value is 0."
        )
    if not instances:
        return blocks
    known = measured.drop_nulls("best_known")["instance"].n_unique()
    references = {instances: "its best known value", 0: "the best value in these results"}
    mixed = f"{references[instances]} for {known} instances, and {references[0]} for the others"
    groups = distinct(measured, "group")
    if len(groups) > _MOST_BOX_PLOTS:
        measured, groups = measured.with_columns(group=pl.lit("all")), ["all"]
    return [
        f"An error is in percent of the instance's reference: {references.get(known, mixed)}."
        " ME is the error of the best run, and AME is the average ME of a group.",
        *blocks,
        _tables.average_errors(cells, "ame", "AME (%)."),
        _tables.average_errors(cells, "mean_error", "The mean error of all runs (%)."),
        _figures.of_errors("ame", "AME by group.", plot.ame_bars, measured),
        _figures.of_errors("errors", "ME by instance.", plot.errors, measured),
        _figures.of_errors(
            "histogram", "How often each ME occurs.", plot.error_histogram, measured
        ),
        *(
            _figures.boxes(f"boxes-{number}", f"Mean errors in group {group}.", measured, group)
            for number, group in enumerate(groups, 1)
        ),
    ]
