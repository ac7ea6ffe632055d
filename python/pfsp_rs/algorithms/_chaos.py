"""Chaotic starts."""

import numpy as np

from pfsp_rs.algorithms._swarm import Swarm
from pfsp_rs.model._types import Floats


def logistic_positions(swarm: Swarm) -> Floats:
    """A random first row, and each later row the logistic map `4 x (1 - x)` of the one before."""
    positions = np.empty_like(swarm.positions)
    positions[0] = swarm.rng.random(positions.shape[1])
    for row in range(1, swarm.size):
        positions[row] = 4 * positions[row - 1] * (1 - positions[row - 1])
    return positions
