"""The Bat Algorithm (Yang, 2010)."""

from dataclasses import dataclass

import numpy as np

from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats
from pfsp_rs.search._hybrid import Hybrid
from pfsp_rs.search._swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class BA(Hybrid):
    """A bat flies at a random frequency, or walks near the best. Success makes it quieter."""

    alpha: float = 0.96
    """The share of its loudness that a bat keeps after a success."""
    gamma: float = 0.96
    """How fast the pulse rate returns to `pulse_rate`."""
    loudness: float = 1.0
    """At the start. It is the chance that a move is tried, and the length of a walk."""
    pulse_rate: float = 0.5
    """The highest chance of a flight rather than a walk."""
    max_frequency: float = 2.0

    def __post_init__(self) -> None:
        super().__post_init__()
        for share in ("alpha", "loudness", "pulse_rate"):
            _checks.real(share, getattr(self, share), 0, 1)
        _checks.real("gamma", self.gamma)
        _checks.real("max_frequency", self.max_frequency)

    def update(self, swarm: Swarm) -> Floats:
        rng, x, each = swarm.rng, swarm.positions, (swarm.size, 1)
        loudness = swarm.memory.setdefault("loudness", np.full(each, float(self.loudness)))
        pulse = swarm.memory.setdefault("pulse", np.full(each, float(self.pulse_rate)))
        if swarm.iteration > 0:
            loudness[swarm.improved] *= self.alpha
            pulse[swarm.improved] = self.pulse_rate * (1 - np.exp(-self.gamma * swarm.iteration))
        push = (x - swarm.best) * self.max_frequency * rng.random(each)
        velocity = swarm.memory["velocity"] = swarm.memory.get("velocity", 0.0) + push
        walk = swarm.best + rng.uniform(-1, 1, x.shape) * loudness.mean()
        moved = np.where(rng.random(each) > pulse, walk, x + velocity)
        return np.where(rng.random(each) < loudness, moved, x)
