"""The Artificial Bee Colony (Karaboga and Basturk, 2007)."""

from dataclasses import dataclass

import numpy as np

from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats, Ints
from pfsp_rs.search._hybrid import Hybrid
from pfsp_rs.search._swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class ABC(Hybrid):
    """Each individual is a food source, which employed bees and then onlookers try to better.

    The loop keeps a scout's find only if it beats the source that the scout left.
    """

    limit: int = 1
    """The failed visits in a row that a source survives. One source is left in an iteration."""

    def __post_init__(self) -> None:
        super().__post_init__()
        _checks.whole("limit", self.limit)

    def update(self, swarm: Swarm) -> Floats:
        rng, x, values = swarm.rng, swarm.positions.copy(), swarm.values.copy()
        failures = swarm.memory.setdefault("failures", np.zeros(swarm.size, dtype=np.int64))

        def visit(sources: Ints) -> None:
            bees = np.arange(len(sources))
            others = (sources + rng.integers(1, max(2, swarm.size), size=len(bees))) % swarm.size
            axes = rng.integers(x.shape[1], size=len(bees))
            tried = x[sources]
            tried[bees, axes] += rng.uniform(-1, 1, len(bees)) * (
                x[sources, axes] - x[others, axes]
            )
            found = swarm.evaluate(tried)
            # A source that several bees visit takes the best of their finds.
            ranked = np.argsort(found, kind="stable")
            best = ranked[np.unique(sources[ranked], return_index=True)[1]]
            won = best[found[best] < values[sources[best]]]
            np.add.at(failures, sources, 1)
            x[sources[won]], values[sources[won]], failures[sources[won]] = (
                tried[won],
                found[won],
                0,
            )

        visit(np.arange(swarm.size))
        nectar = np.where(values >= 0, 1 / (1 + np.abs(values)), 1 + np.abs(values))
        visit(rng.choice(swarm.size, size=swarm.size, p=nectar / nectar.sum()))
        if failures[spent := failures.argmax()] > self.limit:
            x[spent], failures[spent] = rng.random(x.shape[1]), 0
        return x
