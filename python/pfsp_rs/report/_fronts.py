"""What a report says of fronts."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import polars as pl
from matplotlib.axes import Axes

from pfsp_rs import plot, stats
from pfsp_rs.model import _text
from pfsp_rs.plot._style import distinct
from pfsp_rs.report import _figures, _tables
from pfsp_rs.report._document import Block, Figure, Table, decimals, lowest, plain, ten_thousandths
from pfsp_rs.stats import Comparison
from pfsp_rs.stats._comparison import conclusions, procedure
from pfsp_rs.stats._fronts import INDICATORS, averages

_MOST_PLOTS = 12


class Fronts:
    def __init__(self, runs: pl.DataFrame) -> None:
        self._runs, self._measured = runs, stats.indicators(runs)
        volumes = stats.tidy(self._measured, value="hypervolume")
        self.cells = stats.summary(volumes, higher_is_better=True)

    def tested(
        self, complete: pl.DataFrame, aggregate: str, compare: Callable[..., Comparison]
    ) -> tuple[list[Block], list[Block]]:
        """The findings and the tables of the tests, for each indicator."""
        measured = self._on(complete)
        findings: list[Block] = []
        tests: list[Block] = []
        notes: dict[str, None] = {}
        for column, name in INDICATORS.items():
            result = compare(
                measured,
                value=column,
                aggregate=aggregate,
                higher_is_better=column == "hypervolume",
            )
            notes |= dict.fromkeys(result.notes)
            findings += [
                f"By the {aggregate} {name} on each instance. {procedure(result)}:",
                conclusions(result),
                _figures.critical_difference(
                    f"critical-difference-{_slug(column)}", result, f"By {name}."
                ),
            ]
            tests += [
                replace(
                    each, name=f"{each.name}-{_slug(column)}", caption=f"By {name}. {each.caption}"
                )
                for each in (_tables.omnibus(result), _tables.posthoc(result, result.test))
            ]
        return [*findings, *notes], tests

    def measures(self, complete: pl.DataFrame) -> dict[str, list[Block]]:
        return {
            "Indicators": _indicators(self._on(complete)),
            "Attainment": _attainment(self._runs, self._measured),
        }

    def by_instance(self) -> Table:
        means = self._measured.group_by("instance", "algorithm", maintain_order=True).agg(
            pl.len(), pl.col("points", *INDICATORS).mean()
        )
        return Table(
            name="results",
            caption="Each algorithm on each instance: the means of its runs.",
            columns=[
                *(("instance", None), ("algorithm", None), ("runs", plain), ("points", decimals)),
                *_tables.numeric(list(INDICATORS.values()), ten_thousandths),
            ],
            rows=means.rows(),
        )

    def _on(self, cells: pl.DataFrame) -> pl.DataFrame:
        """The indicators of the runs on the cells' instances."""
        return self._measured.join(cells, on="instance", how="semi", maintain_order="left")


def _indicators(measured: pl.DataFrame) -> list[Block]:
    if measured.is_empty():
        return []
    means, algorithms = averages(measured), distinct(measured, "algorithm")
    blocks: list[Block] = [
        "Each run is measured against the pooled front of all runs on its instance, scaled to span"
        " 1 on both axes. The hypervolume is a share of the pooled front's. IGD+ is the mean"
        " distance by which the pooled front's points beat the run, and epsilon the largest margin."
    ]
    for column, name in INDICATORS.items():
        rows = _tables.across(means, "group", column, algorithms)
        sign = -1 if column == "hypervolume" else 1
        blocks.append(
            Table(
                name=_slug(column),
                caption=f"The mean {name}. The {'highest' if sign < 0 else 'lowest'} is bold.",
                columns=[("group", None), *_tables.numeric(algorithms, ten_thousandths)],
                rows=rows,
                bold=lowest(rows, 1, digits=4, sign=sign),
            )
        )
    return blocks


def _attainment(runs: pl.DataFrame, measured: pl.DataFrame) -> list[Block]:
    """The first instance of each group comes first."""
    instances = measured.unique("instance", keep="first", maintain_order=True)
    in_turn = instances.sort(pl.int_range(pl.len()).over("group"), maintain_order=True)
    shown = instances.join(in_turn.head(_MOST_PLOTS), "instance", "semi", maintain_order="left")
    extent = f" These are {shown.height} of the {_text.counted(instances.height, 'instance')}."
    return [
        "A line shows what half of an algorithm's runs attain. Its band reaches from what one run"
        " attains to what all do." + extent * (shown.height < instances.height),
        *(
            Figure(
                name=f"attainment-{number}",
                caption=f"Attainment on {name}.",
                draw=partial(_draw, runs, name),
                size=_figures.with_legend(measured),
            )
            for number, name in enumerate(shown["instance"], 1)
        ),
    ]


def _draw(runs: pl.DataFrame, instance: str, ax: Axes) -> None:
    plot.attainment(runs, instance, ax=ax)


def _slug(column: str) -> str:
    return column.replace("_", "-")
