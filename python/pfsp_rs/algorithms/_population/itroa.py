"""A reconstruction of the Improved TROA (Zheng and others, 2025), from the study's summary."""

import math
from dataclasses import dataclass

import numpy as np

from pfsp_rs.algorithms._population.troa import TROA
from pfsp_rs.model._types import Floats
from pfsp_rs.search._swarm import Swarm

# The golden sections of the span from -pi to pi lie this far to each side of 0.
_SECTION = (math.sqrt(5) - 2) * math.pi


@dataclass(frozen=True, kw_only=True)
class ITROA(TROA):
    """A reconstruction: a logistic-map start, and a Golden Sine step after each hunt."""

    neh_share: float = 0.0

    def start(self, swarm: Swarm) -> Floats:
        swarm.positions = logistic_positions(swarm)
        return super().start(swarm)

    def update(self, swarm: Swarm) -> Floats:
        x, rng, each = super().update(swarm), swarm.rng, (swarm.size, 1)
        sine = np.sin(rng.uniform(0, 2 * np.pi, each))
        distance = np.abs(-_SECTION * swarm.best - _SECTION * x)
        golden = x * np.abs(sine) - rng.uniform(0, np.pi, each) * sine * distance
        return np.where((swarm.evaluate(golden) < swarm.evaluate(x))[:, None], golden, x)


def logistic_positions(swarm: Swarm) -> Floats:
    """A random first row, and each later row the logistic map `4 x (1 - x)` of the one before."""
    positions = np.empty_like(swarm.positions)
    positions[0] = swarm.rng.random(positions.shape[1])
    for row in range(1, swarm.size):
        positions[row] = 4 * positions[row - 1] * (1 - positions[row - 1])
    return positions
