"""The way between sequences and the continuous positions that a swarm moves in."""

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs.model._types import Floats, Ints


def decode(positions: ArrayLike) -> Ints:
    """Replaces each value by its rank in its row: `[0.1, -0.3, 2.5]` gives `[1, 0, 2]`.

    Equal values rank from left to right.
    """
    order = np.argsort(positions, axis=-1, kind="stable")
    ranks = np.empty_like(order, dtype=np.int64)
    np.put_along_axis(ranks, order, np.arange(order.shape[-1]), axis=-1)
    return ranks


def encode(sequences: ArrayLike) -> Floats:
    """Divides each job's number, counted from 1, by the largest: `[1, 0]` gives `[1.0, 0.5]`."""
    numbers = np.asarray(sequences, dtype=np.float64) + 1
    positions: Floats = numbers / numbers.shape[-1]
    return positions
