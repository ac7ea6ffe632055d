"""The Whale Optimization Algorithm (Mirjalili and Lewis, 2016)."""

from dataclasses import dataclass

import numpy as np

from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats
from pfsp_rs.search._hybrid import Hybrid
from pfsp_rs.search._swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class WOA(Hybrid):
    """A whale spirals round the best, or closes in on it, or on a random whale to explore."""

    a: float = 2.0
    """How far from its guide a whale may land. It falls linearly to 0 over the run."""
    b: float = 1.0
    """How tightly the spiral winds."""

    def __post_init__(self) -> None:
        super().__post_init__()
        _checks.real("a", self.a)
        _checks.real("b", self.b, 0, 10)

    def update(self, swarm: Swarm) -> Floats:
        rng, x, best, each = swarm.rng, swarm.positions, swarm.best, (swarm.size, 1)
        reach = self.a * (1 - swarm.progress) * (2 * rng.random(each) - 1)
        guide = np.where(np.abs(reach) < 1, best, x[rng.integers(swarm.size, size=swarm.size)])
        encircling = guide - reach * np.abs(2 * rng.random(each) * guide - x)
        turn = rng.uniform(-1, 1, each)
        spiral = np.abs(best - x) * np.exp(self.b * turn) * np.cos(2 * np.pi * turn) + best
        return np.where(rng.random(each) < 0.5, encircling, spiral)
