"""The Grey Wolf Optimizer (Mirjalili, Mirjalili and Lewis, 2014)."""

from dataclasses import dataclass

import numpy as np

from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats
from pfsp_rs.search._hybrid import Hybrid
from pfsp_rs.search._swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class GWO(Hybrid):
    """Each wolf moves to the mean of three points, one near each of the three best wolves."""

    a: float = 2.0
    """How far from a leader a wolf may land. It falls linearly to 0 over the run."""

    def __post_init__(self) -> None:
        super().__post_init__()
        _checks.real("a", self.a)

    def update(self, swarm: Swarm) -> Floats:
        rng, x = swarm.rng, swarm.positions
        leaders = x[np.argsort(swarm.values, kind="stable")[:3], None]
        shape = (len(leaders), *x.shape)
        reach = self.a * (1 - swarm.progress) * (2 * rng.random(shape) - 1)
        distance = np.abs(2 * rng.random(shape) * leaders - x)
        moved: Floats = (leaders - reach * distance).mean(axis=0)
        return moved
