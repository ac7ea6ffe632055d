"""What `compare` returns."""

from dataclasses import dataclass, field

import numpy as np
import polars as pl

from pfsp_rs.model import _text
from pfsp_rs.model._forks import check_polars
from pfsp_rs.model._ranking import Ranking
from pfsp_rs.model._statistics import CORRECTIONS, METHODS, OMNIBUS, TESTS
from pfsp_rs.writing._notebook import Card, Displayed
from pfsp_rs.writing._summary import Lines


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison(Displayed):
    """Every test and correction, and the conclusions of the chosen ones. Print it to read them."""

    omnibus: pl.DataFrame = field(repr=False)
    """`test`, `statistic`, `df1`, `df2` (null for chi-square) and `p_value`."""
    ranks: pl.DataFrame = field(repr=False)
    """`algorithm` and its mean rank in `friedman`, `aligned-friedman` and `quade`, best first."""
    posthoc: pl.DataFrame = field(repr=False)
    """One row for each `test` and pair, `first` and `second`.

    It has the post-hoc `method`, its `p_value`, a column for each correction, and `winner`: the
    better one if the omnibus test and the chosen correction are both below `alpha`, or else null.
    """
    test: str
    correction: str
    alpha: float
    control: str | None
    higher_is_better: bool
    instances: int
    """How many were compared."""
    notes: tuple[str, ...]
    """What a reader should know, such as that instances were left out."""

    def _extent(self) -> str:
        direction = "higher" if self.higher_is_better else "lower"
        return (
            f"{self.ranks.height} algorithms on {self.instances} instances, {direction} is better."
        )

    def _omnibus_lines(self) -> Lines:
        lines = []
        for test, statistic, df1, df2, p in self.omnibus.rows():
            name = f"chi2({df1})" if df2 is None else f"F({df1}, {df2})"
            lines.append((OMNIBUS[test], f"{name} = {statistic:.4g}, p = {p:.3g}"))
        return lines

    def _card(self) -> Card:
        lines = [
            ("Compared", self._extent()),
            *self._omnibus_lines(),
            ("Method", procedure(self)),
            *(("Note", note) for note in self.notes),
        ]
        chart, wins = ranking(self), _wins(self)
        rows = [
            (name, f"{rank:.2f}", _text.listed([b for b in chart.names if (name, b) in wins]))
            for name, rank in zip(chart.names, chart.ranks, strict=True)
        ]
        table = [("algorithm", "mean rank", "significantly better than"), *rows]
        if not wins:
            lines.append(("Finding", conclusions(self)[0]))
        return Card(lines, table if wins else [row[:2] for row in table], chart)

    def __str__(self) -> str:
        check_polars()
        lines = [self._extent(), *(f"  {test:<18}{text}" for test, text in self._omnibus_lines())]
        ranks = self.ranks.select("algorithm", self.test).rows()
        lines.append(f"Mean {TESTS[self.test]} ranks, best first:")
        lines += [f"  {rank:7.2f}  {name}" for name, rank in ranks]
        lines += [f"{procedure(self)}:", *(f"  {line}" for line in conclusions(self)), *self.notes]
        return "\n".join(map(_text.printable, lines))


def chosen_pairs(result: Comparison) -> pl.DataFrame:
    check_polars()
    return result.posthoc.filter(pl.col("test") == result.test)


def procedure(result: Comparison) -> str:
    """Names the test, the post-hoc test, the family and the correction."""
    family = "all pairs" if result.control is None else f"each against {result.control}"
    test, method = TESTS[result.test], METHODS[chosen_pairs(result)["method"][0]]
    return (
        f"{test[0].upper()}{test[1:]} test, then {method} ({family}),"
        f" {CORRECTIONS[result.correction]} correction, alpha = {result.alpha:g}"
    )


def conclusions(result: Comparison) -> list[str]:
    pairs = chosen_pairs(result).select("first", "second", "winner").rows()
    order = result.ranks["algorithm"].to_list()
    if all(winner is None for *_, winner in pairs):
        return ["No difference is significant."]
    if result.control is None:
        wins = _wins(result)
        claims = {f"{a} is better than": [b for b in order if (a, b) in wins] for a in order}
    else:
        control, winners = result.control, {other: winner for _, other, winner in pairs}
        others = [name for name in order if name != control]
        claims = {
            f"{control} is better than": [name for name in others if winners[name] == control],
            f"{control} is worse than": [name for name in others if winners[name] == name],
            f"{control} does not differ significantly from": [
                name for name in others if winners[name] is None
            ],
        }
    return [f"{claim} {', '.join(names)}." for claim, names in claims.items() if names]


def _wins(result: Comparison) -> set[tuple[str, str]]:
    """Each significant pair, the better one first."""
    pairs = chosen_pairs(result).drop_nulls("winner").select("first", "second", "winner").rows()
    return {(winner, b if winner == a else a) for a, b, winner in pairs}


def ranking(result: Comparison) -> Ranking:
    names, ranks = result.ranks["algorithm"].to_list(), result.ranks[result.test]
    alike = np.eye(len(names))
    for first, second, winner in chosen_pairs(result)["first", "second", "winner"].rows():
        a, b = names.index(first), names.index(second)
        alike[a, b] = alike[b, a] = winner is None
    if result.control is not None:
        like_control = alike[names.index(result.control)]
        alike = np.maximum(alike, np.outer(like_control, like_control))
    title = f"Mean ranks. {procedure(result)}"
    return Ranking(title, names, ranks.to_numpy(), alike, result.control)
