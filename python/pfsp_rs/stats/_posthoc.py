"""Which algorithms differ. Each test gives a square matrix of two-sided p-values.

The libraries take seconds to load, so a summary alone should not import them.
"""

from typing import Any

import numpy as np
from scipy.stats import norm

from pfsp_rs.model._types import Floats


def conover(ranks: Floats) -> Floats:
    return np.asarray(_library().posthoc_conover_friedman(ranks))


def aligned_z(aligned_ranks: Floats) -> Floats:
    instances, algorithms = aligned_ranks.shape
    means = aligned_ranks.mean(axis=0)
    standard_error = np.sqrt(algorithms * (algorithms * instances + 1) / 6)
    return np.asarray(2 * norm.sf(np.abs(means[:, None] - means) / standard_error))


def quade_t(ranks: Floats, weights: Floats) -> Floats:
    # The library ranks by itself, so give it values with exactly our ranks and weights.
    above_best = ranks - ranks.min(axis=1, keepdims=True)
    values = above_best / np.maximum(above_best.max(axis=1, keepdims=True), 1) * weights
    return np.asarray(_library().posthoc_quade(values, dist="t"))


def sign(unanimous_scores: Floats) -> Floats:
    """The exact sign test, where each pair has the same winner or a tie on every instance."""
    first = unanimous_scores[0]
    return np.where(first[:, None] == first, 1.0, 0.5 ** (len(unanimous_scores) - 1))


def adjusted(p_values: Floats, correction: str) -> Floats:
    if correction == "holm":
        return _holm(p_values)
    from statsmodels.stats.multitest import multipletests

    # Sidak's formula takes the logarithm of 1 - p, and rightly gives 1 where p is 1.
    with np.errstate(divide="ignore"):
        return np.asarray(multipletests(p_values, method=correction.replace("-", "_"))[1])


def _holm(p_values: Floats) -> Floats:
    """That of statsmodels collects all garbage, which takes far longer than a whole comparison."""
    order = p_values.argsort()
    stepped = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(stepped, 1)[order.argsort()]


def _library() -> Any:
    from pfsp_rs.writing import _matplotlib  # noqa: F401

    # isort: split
    import scikit_posthocs

    return scikit_posthocs
