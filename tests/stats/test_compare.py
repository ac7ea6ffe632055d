"""The tests and corrections, against independent values and at their edges."""

import math
import shutil
import subprocess

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from numpy.testing import assert_allclose
from scipy.stats import friedmanchisquare
from statsmodels.stats.multitest import multipletests

import pfsp_rs as pf
from pfsp_rs.stats import compare

# Sales of five brands in seven stores, from the example of R's quade.test, and a row of ties.
SALES = np.array(
    [
        [5, 4, 7, 10, 12],
        [1, 3, 1, 0, 2],
        [16, 12, 22, 22, 35],
        [5, 4, 3, 5, 4],
        [10, 9, 7, 13, 10],
        [19, 18, 28, 37, 58],
        [10, 7, 6, 8, 7],
        [3, 3, 3, 3, 3],
    ]
)

# Conover's and Quade's post-hoc tests are the t-tests of a two-way model of their ranks.
R_SCRIPT = """
y <- as.matrix(read.table(file("stdin")))
r <- t(apply(y, 1, rank)); w <- rank(apply(y, 1, function(v) diff(range(v))))
g <- factor(col(y)); b <- factor(row(y))
against_first <- function(s) summary(lm(c(s) ~ g + b))$coefficients[2:ncol(y), 4]
p <- against_first(r); f <- friedman.test(y); q <- quade.test(y)
options(digits = 15)
cat(f$statistic, f$p.value, unlist(anova(lm(c(r) ~ b + g))[2, 4:5]), q$statistic, q$p.value,
    p, against_first(r * w), sapply(c("bonferroni", "holm", "hommel", "BH", "BY"), p.adjust, p = p))
"""


def omnibus(result):
    return {test: (statistic, p) for test, statistic, *_, p in result.omnibus.rows()}


def test_values_recorded_from_r():
    result = compare(SALES, "1")
    assert_allclose(omnibus(result)["friedman"], [8.328358208955, 0.08026409058183])
    assert_allclose(omnibus(result)["iman-davenport"], [2.4628, 0.068227], rtol=1e-4)
    assert_allclose(omnibus(result)["quade"], [3.439424663994, 0.02084768058932])
    conover, quade = (result.posthoc.filter(test=name) for name in ("friedman", "quade"))
    assert_allclose(conover["p_value"], [0.23212151, 0.23212151, 0.40495512, 0.26912540], rtol=1e-7)
    assert_allclose(conover["fdr-by"], [0.74757055, 0.74757055, 0.84365651, 0.74757055], rtol=1e-7)
    assert_allclose(quade["p_value"], [0.21389720, 0.69239794, 0.18384637, 0.06199644], rtol=1e-7)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize(
    ("instances", "algorithms", "levels"), [(30, 7, 1000), (25, 5, 3), (12, 2, 9)]
)
def test_against_r(instances, algorithms, levels):
    rng = np.random.default_rng(levels)
    values = (
        rng.integers(levels, size=(instances, algorithms)) + np.arange(algorithms) * levels // 9
    )
    rows = "".join(" ".join(map(str, row)) + "\n" for row in values)
    answer = subprocess.run(
        ["Rscript", "-e", R_SCRIPT.strip()], input=rows, capture_output=True, text=True, check=True
    )
    result = compare(values, "1")
    conover, quade = (result.posthoc.filter(test=name) for name in ("friedman", "quade"))
    ours = [
        *(omnibus(result)[name] for name in ("friedman", "iman-davenport", "quade")),
        *(conover["p_value"], quade["p_value"]),
        *(conover[name] for name in ("bonferroni", "holm", "hommel", "fdr-bh", "fdr-by")),
    ]
    assert_allclose(np.concatenate(ours), np.array(answer.stdout.split(), dtype=float), rtol=1e-8)
    assert_allclose(conover["sidak"], 1 - (1 - conover["p_value"]) ** (algorithms - 1), atol=1e-12)


def test_the_aligned_test_follows_its_textbook_formula_where_there_are_no_ties():
    values = np.random.default_rng(0).random((9, 4))
    (n, k), centred = values.shape, values - values.mean(axis=1, keepdims=True)
    ranks = centred.ravel().argsort().argsort().reshape(n, k) + 1
    top = (k - 1) * ((ranks.sum(axis=0) ** 2).sum() - k * n**2 / 4 * (k * n + 1) ** 2)
    bottom = k * n * (k * n + 1) * (2 * k * n + 1) / 6 - (ranks.sum(axis=1) ** 2).sum() / k
    result = compare(values)
    assert omnibus(result)["aligned-friedman"][0] == pytest.approx(top / bottom)
    assert_allclose(result.ranks.sort("algorithm")["aligned-friedman"], ranks.mean(axis=0))


def test_friedman_equals_scipys():
    assert_allclose(omnibus(compare(SALES))["friedman"], friedmanchisquare(*SALES.T))


def test_all_pairs_are_one_family_and_a_control_has_a_smaller_one():
    for control, family in ((None, 10), ("3", 4)):
        pairs = compare(SALES, control).posthoc.filter(test="quade")
        assert pairs.height == family
        assert_allclose(pairs["bonferroni"], np.minimum(1, family * pairs["p_value"].to_numpy()))


@pytest.mark.parametrize("control", [None, "3"])
def test_holm_equals_that_of_statsmodels(control):
    pairs = compare(SALES + 2 * np.arange(5), control).posthoc.filter(test="quade")
    assert_allclose(pairs["holm"], multipletests(pairs["p_value"].to_numpy(), method="holm")[1])
    assert pairs["holm"].n_unique() > 2


def test_higher_can_be_better():
    lower, higher = compare(SALES), compare(-SALES, higher_is_better=True)
    assert (higher.ranks.equals(lower.ranks), higher.posthoc.equals(lower.posthoc)) == (True, True)
    assert "higher is better" in str(higher)


def test_floating_point_noise_breaks_no_tie():
    whole, tenths = compare(SALES), compare(SALES * 0.1 + 0.7)
    assert (tenths.omnibus.equals(whole.omnibus), tenths.posthoc.equals(whole.posthoc)) == (
        True,
        True,
    )


def test_tiny_values_beside_huge_ones_still_differ():
    result = compare({"a": [1e-40, 1e-90, 5e9], "b": [1e-30, 1e-80, 6e9]})
    assert result.ranks["friedman"].to_list() == [1, 2]


def test_all_ties_mean_no_difference():
    result = compare([[1, 1, 1], [7, 7, 7]])
    assert set(omnibus(result).values()) == {(0, 1)}
    assert set(result.posthoc["holm"]) == {1}
    assert "tie on every instance" in str(result)


def test_full_agreement_gets_exact_probabilities():
    result = compare(np.arange(30).reshape(10, 3))
    assert omnibus(result)["iman-davenport"] == (math.inf, pytest.approx(6.0**-9))
    pairs = result.posthoc.filter(test="friedman")
    assert pairs["method", "p_value", "winner"].rows() == [("sign", 2.0**-9, w) for w in "112"]
    assert "No difference" in str(compare([[1, 2], [1, 2]]))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=settings().max_examples // 2)
@given(
    arrays(
        int,
        array_shapes(min_dims=2, max_dims=2, min_side=2, max_side=5),
        elements=st.integers(0, 2),
    )
)
def test_no_table_gives_nan(values):
    result = compare(values)
    assert (result.omnibus["statistic"].to_numpy() >= 0).all()
    p_values = np.append(result.posthoc[:, 4:-1].to_numpy(), result.omnibus["p_value"])
    assert ((p_values >= 0) & (p_values <= 1)).all()


def test_the_text_names_the_test_the_correction_and_the_winners():
    noise = np.random.default_rng(0).random((4, 30))
    table = {"mine": noise[0], "twin": noise[1], "weak": noise[2] + 1, "strong": noise[3] - 1}
    text = str(compare(table, "mine", test="quade", correction="hommel"))
    assert "Quade test, then Quade's t-test (each against mine), Hommel correction" in text
    assert "mine is better than weak." in text
    assert "mine is worse than strong." in text
    assert "mine does not differ significantly from twin." in text


def test_no_pair_has_a_winner_unless_the_omnibus_test_is_significant():
    values = np.random.default_rng(0).random((12, 20))
    values[:, 0] -= 0.2
    result = compare(values, "1", correction="fdr-bh", alpha=0.04)
    pairs = result.posthoc.filter(test="friedman")
    assert pairs["fdr-bh"].min() < result.alpha < omnibus(result)["iman-davenport"][1]
    assert pairs["winner"].count() == 0


@pytest.mark.parametrize(("aggregate", "best"), [("mean", "b"), ("median", "b"), ("best", "a")])
def test_runs_are_aggregated(aggregate, best):
    runs = {
        "instance": [1] * 6 + [2] * 6,
        "algorithm": list("aaabbb") * 2,
        "value": [1, 9, 9, 4, 4, 4] * 2,
    }
    result = compare(runs, aggregate=aggregate)
    assert result.ranks["algorithm"][0] == best
    assert f"the {aggregate} of 3 runs" in str(result)


def test_a_missing_cell_is_named_or_dropped_on_request():
    table = {"instance": list("wxyz"), "a": [1, 2, 3, 4], "b": [2, None, 1, float("nan")]}
    with pytest.raises(pf.InputError, match=r"b has no value for instance x.*missing='drop'"):
        compare(table)
    result = compare(table, missing="drop")
    assert (result.instances, "2 incomplete instances left out" in str(result)) == (2, True)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ({"a": [1, 2]}, {}, "two algorithms"),
        ([[1, 2]], {}, "two instances"),
        (SALES, {"control": "troa"}, "unknown control"),
        (SALES, {"correction": "holms"}, "Did you mean 'holm'"),
        (SALES, {"alpha": 0}, "alpha"),
    ],
)
def test_what_cannot_be_compared_is_refused(table, options, message):
    with pytest.raises(pf.InputError, match=message):
        compare(table, **options)
