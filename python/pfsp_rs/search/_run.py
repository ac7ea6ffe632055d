"""What the algorithms of one call to `solve` share: the problem, the budget and the best so far."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs.model._types import Ints
from pfsp_rs.search._monitor import Monitor
from pfsp_rs.search._scaled import Scaled
from pfsp_rs.search._search import Search


class Incumbent(NamedTuple):
    sequence: Ints
    cost: int


class Run(Search):
    def __init__(
        self, scaled: Scaled, monitor: Monitor, seed: int, initial: ArrayLike | None
    ) -> None:
        self.scaled, self.instance, self.problem = scaled, scaled.instance, scaled.problem
        super().__init__(monitor, seed, initial, self.instance.num_jobs)
        start = np.arange(self.instance.num_jobs) if self.initial is None else self.initial
        self.bound = 0
        self._keep(start, self.problem.cost(start), "start")

    @property
    def proven(self) -> bool:
        return self.bound >= self.best.cost

    @property
    def going(self) -> bool:
        """Whether there is both budget left and something to gain."""
        return not self.proven and self.monitor.stopped is None

    def offer(self, sequence: Ints, cost: int, source: str) -> bool:
        """Keeps a sequence that beats the best so far, and tells whether it did."""
        if cost >= self.best.cost:
            return False
        self._keep(sequence.copy(), cost, source)
        return True

    def _keep(self, sequence: Ints, cost: int, source: str) -> None:
        # One attribute, so that Ctrl-C cannot part a sequence from its cost.
        self.best, scaled = Incumbent(sequence, cost), self.scaled
        self._record(scaled.value(cost) if scaled.exact else scaled.evaluate(sequence), source)

    def _standing(self) -> tuple[float, list[int], float]:
        bound = self.scaled.bound(self.bound)
        return self.improvements[-1].value, self.best.sequence.tolist(), bound
