"""The edges and the match that the sweep over the local search finds."""

import numpy as np
import polars as pl
import pytest
from scipy.stats import ttest_rel

from pfsp_rs.algorithms import TROA
from pfsp_rs.report._paper import published
from pfsp_rs.report._paper.experiments import FULL, Strength
from pfsp_rs.report._paper.sweep import Sweep, edge


def test_an_edge_has_the_interval_of_a_paired_test_on_the_instances():
    errors = np.random.default_rng(0).random((2, 8, 3))
    rows = [
        (f"i{instance}", "ab"[rule], run, 200 + 2 * errors[rule, instance, run], 200)
        for rule, instance, run in np.ndindex(errors.shape)
    ]
    unpaired = ("i0", "b", 3, 900.0, 200)
    runs = pl.DataFrame(
        [*rows, unpaired], ["instance", "algorithm", "run", "value", "best_known"], orient="row"
    )
    gain, margin = edge(runs, "a", "b")
    expected = ttest_rel(*errors.mean(axis=2)[::-1]).confidence_interval()
    assert (gain - margin, gain + margin) == pytest.approx(expected)


def test_each_group_is_matched_by_itself():
    printed = published.table(1).filter(pl.col("instance").is_in(["ta041", "ta051"]))

    def runs(*factors):
        """Two runs on each instance, whose best and mean are the paper's times a factor."""
        both = pl.concat_list("best", 2 * pl.col("mean") - pl.col("best"))
        table = printed.select("instance", "best_known", value=both, factor=pl.Series(factors))
        return (
            table.with_columns(algorithm=pl.lit("troa"), group="instance")
            .explode("value")
            .with_columns(pl.col("value") * pl.col("factor"))
        )

    weak, strong = Strength(0, False), Strength(1, True)
    sweep = Sweep({weak: runs(1.0, 1.02), strong: runs(0.99, 1.001)}, printed)
    assert sweep.nearest == {"ta041": weak, "ta051": strong, "all": strong}
    assert sweep.matched_runs["factor"].to_list() == [1, 1, 1.001, 1.001]


def test_the_sweep_runs_from_no_local_search_to_the_default():
    weakest, *_, default = (each.rules(["troa"])["troa"] for each in FULL.strengths)
    assert weakest == TROA(vns_trials=0, relink_to_best=False, relink_pairs=0)
    assert default == TROA()
    assert len({each.folder("makespan") for each in FULL.strengths}) == len(FULL.strengths)
