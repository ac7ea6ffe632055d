"""The population, as an update rule sees it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pfsp_rs.model._types import Bools, Floats


@dataclass(kw_only=True)
class Swarm:
    """A population of positions, one in each row. Lower values are better."""

    positions: Floats
    values: Floats
    rng: np.random.Generator
    """Draw from this alone, so that a seed repeats a run."""
    evaluate: Callable[[Floats], Floats]
    """The values of other positions."""
    construct: Callable[[int], Floats]
    """That many fresh positions: by randomised NEH where the algorithm uses it, else random."""
    improved: Bools
    """Whether each individual's last proposal was kept. All true before the first."""
    iteration: int = 0
    """From 0."""
    progress: float = 0.0
    """The share of the budget that is spent, from 0 to 1."""
    memory: dict[str, Any] = field(default_factory=dict)
    """For what a rule keeps between iterations, such as velocities."""

    @property
    def size(self) -> int:
        return len(self.positions)

    @property
    def best(self) -> Floats:
        """The best position so far."""
        best: Floats = self.positions[self.values.argmin()]
        return best
