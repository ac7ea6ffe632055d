"""A reconstruction of the Dynamic Hierarchical TROA (Zhang and others, 2024), from a summary."""

from dataclasses import dataclass

import numpy as np

from pfsp_rs.algorithms._population.itroa import logistic_positions
from pfsp_rs.algorithms._population.troa import TROA
from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats
from pfsp_rs.search._swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class DHTROA(TROA):
    """A reconstruction: a chaotic start with opposites, and two groups, split anew each time.

    The better group forms a ring, where a prey's target is the best of itself and its two
    neighbours. The worse group's target is the best of all.
    """

    neh_share: float = 0.0
    better_share: float = 0.5
    """The better group's share of the population."""
    final_tr: float = 0.067
    """The T-Rex's running rate moves linearly from `tr` to this."""

    def __post_init__(self) -> None:
        super().__post_init__()
        _checks.real("better_share", self.better_share, 0, 1)
        _checks.real("final_tr", self.final_tr, 0, 1)

    def start(self, swarm: Swarm) -> Floats:
        chaotic = logistic_positions(swarm)
        both = np.vstack([chaotic, 1 - chaotic])
        swarm.positions = both[np.argsort(swarm.evaluate(both), kind="stable")[: swarm.size]]
        return super().start(swarm)

    def update(self, swarm: Swarm) -> Floats:
        ranked = np.argsort(swarm.values, kind="stable")
        ring = np.sort(ranked[: round(self.better_share * swarm.size)])
        neighbours = np.stack([ring, np.roll(ring, 1), np.roll(ring, -1)])
        leaders = np.full(swarm.size, ranked[0])
        leaders[ring] = neighbours[swarm.values[neighbours].argmin(axis=0), np.arange(len(ring))]
        rate = self.tr + (self.final_tr - self.tr) * swarm.progress
        return self._hunt(swarm, swarm.positions[leaders], rate)
