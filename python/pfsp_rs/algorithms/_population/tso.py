"""Tuna Swarm Optimization (Xie and others, 2021)."""

from dataclasses import dataclass

import numpy as np

from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats
from pfsp_rs.search._hybrid import Hybrid
from pfsp_rs.search._swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class TSO(Hybrid):
    """A tuna forages in a spiral, behind the one before it, or along a parabola."""

    a: float = 0.7
    """How much a spiral follows its centre rather than the tuna ahead. It rises to 1."""
    z: float = 0.05
    """The chance that a tuna starts again at a random place."""

    def __post_init__(self) -> None:
        super().__post_init__()
        _checks.real("a", self.a, 0, 1)
        _checks.real("z", self.z, 0, 1)

    def update(self, swarm: Swarm) -> Floats:
        spiral, parabola = self._spiral(swarm), self._parabola(swarm)
        rng, each = swarm.rng, (swarm.size, 1)
        moved = np.where(rng.random(each) < 0.5, spiral, parabola)
        return np.where(rng.random(each) < self.z, rng.random(moved.shape), moved)

    def _spiral(self, swarm: Swarm) -> Floats:
        rng, x, t, each = swarm.rng, swarm.positions, swarm.progress, (swarm.size, 1)
        centre = np.where(rng.random(each) < t, swarm.best, rng.random(x.shape))
        turn = rng.random(each)
        beta = np.exp(turn * np.exp(3 * np.cos(np.pi * (1 - t)))) * np.cos(2 * np.pi * turn)
        follow = self.a + (1 - self.a) * t
        ahead = np.vstack([x[:1], x[:-1]])
        moved: Floats = follow * (centre + beta * np.abs(centre - x)) + (1 - follow) * ahead
        return moved

    def _parabola(self, swarm: Swarm) -> Floats:
        rng, x, t, each = swarm.rng, swarm.positions, swarm.progress, (swarm.size, 1)
        bend = np.where(rng.random(each) < 0.5, -1, 1) * (1 - t) ** (2 * t)
        past_food = swarm.best + (rng.random(x.shape) + bend) * (swarm.best - x)
        moved: Floats = np.where(rng.random(each) < 0.5, past_food, bend * x)
        return moved
