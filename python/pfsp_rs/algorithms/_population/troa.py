"""The Hybrid Tyrannosaurus Rex Optimization Algorithm (Tsiftsoglou and others, 2026)."""

from dataclasses import dataclass

from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats
from pfsp_rs.search._hybrid import Hybrid
from pfsp_rs.search._swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class TROA(Hybrid):
    """A T-Rex hunts the individuals. Those that it does not reach are built afresh."""

    er: float = 0.67
    """The chance that the hunt reaches a prey."""
    pr: float = 0.25
    """The prey's running rate."""
    tr: float = 0.3
    """The T-Rex's running rate."""
    sr: float = 0.8
    """The success rate."""
    trex_step: float = 1.0
    """How far the T-Rex moves towards a random point in each iteration. 1 is all the way."""

    def __post_init__(self) -> None:
        super().__post_init__()
        for rate in ("er", "pr", "tr", "sr", "trex_step"):
            _checks.real(rate, getattr(self, rate), 0, 1)

    def update(self, swarm: Swarm) -> Floats:
        return self._hunt(swarm, swarm.best, self.tr)

    def _hunt(self, swarm: Swarm, targets: Floats, tr: float) -> Floats:
        rng, x = swarm.rng, swarm.positions
        point = rng.random(x.shape[1])
        trex = swarm.memory.get("trex", point)
        trex = swarm.memory["trex"] = trex + self.trex_step * (point - trex)
        # A prey whose last hunt failed has its target set to zero.
        target = swarm.improved[:, None] * targets
        moved: Floats = x + rng.random(x.shape) * self.sr * (trex * tr - target * self.pr)
        escaped = rng.random(swarm.size) >= self.er
        moved[escaped] = swarm.construct(int(escaped.sum()))
        return moved
