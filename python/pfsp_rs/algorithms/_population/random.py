"""The control: the hybrid loop with no idea behind its update."""

from dataclasses import dataclass

from pfsp_rs.model._types import Floats
from pfsp_rs.search._hybrid import Hybrid
from pfsp_rs.search._swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class RandomUpdate(Hybrid):
    """Proposes random positions. An update rule is worth what it gains over this one."""

    name = "random"

    def update(self, swarm: Swarm) -> Floats:
        return swarm.rng.random(swarm.positions.shape)
