"""The Firefly Algorithm (Yang, 2009)."""

from dataclasses import dataclass

import numpy as np

from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats
from pfsp_rs.search._hybrid import Hybrid
from pfsp_rs.search._swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class FA(Hybrid):
    """A firefly moves towards each brighter one in turn, the brightest last."""

    beta: float = 0.9
    """The attraction at no distance."""
    gamma: float = 0.9
    """How fast attraction fades with the squared distance."""
    alpha: float = 0.2
    """The width of the random part of each move."""

    def __post_init__(self) -> None:
        super().__post_init__()
        _checks.real("beta", self.beta, 0, 1)
        _checks.real("gamma", self.gamma)
        _checks.real("alpha", self.alpha)

    def update(self, swarm: Swarm) -> Floats:
        rng, order = swarm.rng, np.argsort(swarm.values, kind="stable")
        lights, values = swarm.positions[order], swarm.values[order]
        first_dimmer = np.searchsorted(values, values, side="right")
        x = lights.copy()
        for light, first in zip(lights[::-1], first_dimmer[::-1], strict=True):
            way = light - x[first:]
            pull = self.beta * np.exp(-self.gamma * np.einsum("ij,ij->i", way, way))
            x[first:] += pull[:, None] * way + self.alpha * (rng.random(way.shape) - 0.5)
        brightest = x[: first_dimmer[0]]
        brightest += self.alpha * (rng.random(brightest.shape) - 0.5)
        return x[np.argsort(order)]
