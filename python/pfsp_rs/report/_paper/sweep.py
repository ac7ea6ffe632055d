"""One objective's runs at each strength of the local search, and what follows from them."""

from collections.abc import Mapping
from functools import cached_property

import polars as pl
from scipy.stats import t

from pfsp_rs import stats
from pfsp_rs.report._paper.experiments import Strength

CONFIDENCE = 0.95


class Sweep:
    def __init__(self, runs: Mapping[Strength, pl.DataFrame], printed: pl.DataFrame) -> None:
        self.runs = runs
        self._printed = printed["instance", "best", "mean"]
        self._troa = {
            each: stats.summary(own.filter(algorithm="troa")) for each, own in runs.items()
        }
        self._instances = next(iter(self._troa.values()))

    @cached_property
    def troa_errors(self) -> dict[Strength, pl.DataFrame]:
        """Its AME and mean error, by group."""
        return {strength: stats.ame(cells) for strength, cells in self._troa.items()}

    @cached_property
    def published_errors(self) -> pl.DataFrame:
        """Those of the paper's TROA, measured from today's best known values."""
        ours = self._instances.drop("best", "mean")
        both = ours.join(self._printed, on="instance", maintain_order="left")
        return stats.ame(both.with_columns(me=_error("best"), mean_error=_error("mean")))

    @cached_property
    def nearest(self) -> dict[str, Strength]:
        """For each group, and for all, where TROA's two errors miss the paper's by the least."""
        theirs = self.published_errors

        def miss(row: int, strength: Strength) -> float:
            ours = self.troa_errors[strength]
            return float(
                sum(abs(ours[row, key] - theirs[row, key]) for key in ("ame", "mean_error"))
            )

        return {
            group: min(self.runs, key=lambda strength: miss(row, strength))
            for row, group in enumerate(theirs["group"])
        }

    @cached_property
    def matched_instances(self) -> dict[Strength, list[str]]:
        """The instances of the groups to which a strength is nearest."""
        found: dict[Strength, list[str]] = {}
        for name, group in self._instances["instance", "group"].rows():
            found.setdefault(self.nearest[group], []).append(name)
        return found

    @cached_property
    def matched_runs(self) -> pl.DataFrame:
        parts = (
            self.runs[strength].filter(pl.col("instance").is_in(names))
            for strength, names in self.matched_instances.items()
        )
        return pl.concat(parts).sort("instance", maintain_order=True)


def edge(runs: pl.DataFrame, rule: str, control: str) -> tuple[float, float]:
    """By how many points a rule's mean error is below a control's, and the interval's half width.

    Runs with the same seed are paired. Instances are the sample, and the interval is Student's.
    """
    own, other = (
        runs.filter(algorithm=name).select("instance", "run", error=_error("value"))
        for name in (rule, control)
    )
    pairs = own.join(other, on=["instance", "run"], maintain_order="left")
    gain = (pl.col("error_right") - pl.col("error")).mean()
    gains = pairs.group_by("instance", maintain_order=True).agg(gain=gain)["gain"].to_numpy()
    spread = gains.std(ddof=1) / len(gains) ** 0.5
    return float(gains.mean()), float(t.ppf((1 + CONFIDENCE) / 2, len(gains) - 1) * spread)


def _error(column: str) -> pl.Expr:
    return 100 * (pl.col(column) / pl.col("best_known") - 1)
