"""Our post-hoc tests give the paper's adjusted p-values from the paper's mean ranks."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import t

from pfsp_rs.report._paper import published
from pfsp_rs.stats import _posthoc, compare
from pfsp_rs.stats._comparison import CORRECTIONS

INSTANCES, ALGORITHMS = 60, 9


def conover_from_summary(mean_ranks, f_statistic):
    """Conover's test needs only the mean ranks and Iman and Davenport's F."""
    means = mean_ranks.to_numpy()
    distances = np.abs(means[:, None] - means) / np.sqrt(2 * means.var(ddof=1) / f_statistic)
    return 2 * t.sf(distances, (INSTANCES - 1) * (ALGORITHMS - 1))


@pytest.mark.parametrize(("ranks_table", "posthoc_table"), [(7, "A1"), (9, "A3")])
def test_the_aligned_z_test(ranks_table, posthoc_table):
    ranks = published.table(ranks_table).head(ALGORITHMS)
    p_values = _posthoc.aligned_z(np.tile(ranks["aligned-friedman"], (INSTANCES, 1)))
    assert_printed(p_values, ranks, posthoc_table)


@pytest.mark.parametrize(("ranks_table", "posthoc_table"), [(7, 8), (9, 10)])
def test_conovers_test(ranks_table, posthoc_table):
    table = published.table(ranks_table)
    ranks, f_statistic = table.head(ALGORITHMS), table["friedman"][ALGORITHMS]
    assert_printed(conover_from_summary(ranks["friedman"], f_statistic), ranks, posthoc_table)


def test_compare_relates_its_ranks_f_and_p_values_in_the_same_way():
    result = compare(np.random.default_rng(0).integers(4, size=(INSTANCES, ALGORITHMS)), "1")
    means = result.ranks.sort("algorithm")["friedman"]
    expected = conover_from_summary(means, result.omnibus["statistic"][1])[0, 1:]
    assert_allclose(result.posthoc.filter(test="friedman")["p_value"], expected)


def assert_printed(p_values, ranks, number):
    printed = published.table(number)
    places = [ranks["algorithm"].index_of(name) for name in printed["algorithm"]]
    for correction in CORRECTIONS:
        ours = _posthoc.adjusted(p_values[0, places], correction)
        assert_allclose(ours, printed[correction], atol=2e-4, rtol=1e-3)
