"""The three ways to rank a matrix of instances by algorithms, in which lower is better."""

import numpy as np
from scipy.stats import rankdata

from pfsp_rs.model._types import Floats

# Differences below this share of the values are the noise of floating point, as in 0.3 - 0.1.
_NOISE = 1e-13


def within_instances(values: Floats) -> Floats:
    """Friedman's ranks."""
    return np.array([_rank(row, np.abs(row)) for row in values])


def aligned(values: Floats) -> Floats:
    """The ranks of all values together, each less its instance's mean."""
    centred = values - values.mean(axis=1, keepdims=True)
    sizes = np.broadcast_to(np.abs(values).max(axis=1, keepdims=True), values.shape)
    return _rank(centred.ravel(), sizes.ravel()).reshape(values.shape)


def quade_weights(values: Floats) -> Floats:
    """A column with the rank of each instance's range."""
    return _rank(np.ptp(values, axis=1), np.abs(values).max(axis=1))[:, None]


def _rank(values: Floats, sizes: Floats) -> Floats:
    """Ties share their mean rank. `sizes` are those of the numbers that each value came from."""
    order = np.argsort(values)
    noise = _NOISE * np.minimum(sizes[order][1:], sizes[order][:-1])
    levels = np.empty(len(values))
    levels[order] = np.cumsum([0, *(np.diff(values[order]) > noise)])
    ranks: Floats = rankdata(levels)
    return ranks
