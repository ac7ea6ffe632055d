"""The Sparrow Search Algorithm (Xue and Shen, 2020)."""

from dataclasses import dataclass

import numpy as np

from pfsp_rs.model import _checks
from pfsp_rs.model._types import Floats
from pfsp_rs.search._encoding import decode
from pfsp_rs.search._hybrid import Hybrid
from pfsp_rs.search._swarm import Swarm


@dataclass(frozen=True, kw_only=True)
class SSA(Hybrid):
    """The best sparrows produce, the others scrounge, and a few watch for danger.

    A producer scales or shifts all its values alike, which leaves its sequence as it was.
    """

    r2: float | None = 0.2
    """The alarm value. None draws it anew in each iteration, as the 2020 rule does."""
    st: float = 0.6
    """The safety threshold. An alarm at or above it sends the producers away."""
    producers: float = 0.75
    """Their share of the population."""
    watchers: float = 0.1
    """Their share of the population."""
    horizon: int = 20
    """The number of iterations in the producers' rule."""

    def __post_init__(self) -> None:
        super().__post_init__()
        for share in ("st", "producers", "watchers", *(() if self.r2 is None else ("r2",))):
            _checks.real(share, getattr(self, share), 0, 1)
        _checks.whole("horizon", self.horizon, 1)

    def update(self, swarm: Swarm) -> Floats:
        rng, x, values, each = swarm.rng, swarm.positions, swarm.values, (swarm.size, 1)
        rank = decode(values)[:, None] + 1
        best, worst = swarm.best, x[rank.argmax()]
        if (rng.random() if self.r2 is None else self.r2) < self.st:
            produced = x * np.exp(-rank / ((1 - rng.random(each)) * self.horizon))
        else:
            produced = x + rng.standard_normal(each)

        leader = produced[rank.argmin()]
        signs = np.where(rng.random(x.shape) < 0.5, -1, 1)
        following = leader + (np.abs(x - leader) * signs).mean(axis=1, keepdims=True)
        # Positions have no bounds here, so the exponent needs one.
        starving = rng.standard_normal(each) * np.exp(np.minimum((worst - x) / rank**2, 50))
        scrounged = np.where(rank > swarm.size / 2, starving, following)
        moved = np.where(rank <= round(self.producers * swarm.size), produced, scrounged)

        to_centre = best + rng.standard_normal(x.shape) * np.abs(x - best)
        lead = values[:, None] - values.max() - 1e-12
        away = x + rng.uniform(-1, 1, each) * np.abs(x - worst) / lead
        watching = rng.permutation(swarm.size)[: round(self.watchers * swarm.size)]
        moved[watching] = np.where(values[:, None] > values.min(), to_centre, away)[watching]
        return moved
