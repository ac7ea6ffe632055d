"""What the algorithms of one call to `solve` share: the problem, the budget and the best so far."""

from typing import NamedTuple

import numpy as np

from pfsp_rs.model._types import Ints
from pfsp_rs.search._monitor import Monitor, Progress
from pfsp_rs.search._scaled import Scaled


class Improvement(NamedTuple):
    """A new best value, and the step of the search that found it."""

    iteration: int
    elapsed: float
    value: float
    source: str


class Incumbent(NamedTuple):
    sequence: Ints
    cost: int


class Run:
    def __init__(self, scaled: Scaled, monitor: Monitor, seed: int, initial: Ints | None) -> None:
        self.scaled = scaled
        self.instance = scaled.instance
        self.problem = scaled.problem
        self.monitor = monitor
        self.rng = np.random.default_rng(seed)
        self.initial = initial
        start = np.arange(self.instance.num_jobs) if initial is None else initial
        # One attribute, so that Ctrl-C cannot part a sequence from its cost.
        self.best = Incumbent(start, self.problem.cost(start))
        self.bound = 0
        self.improvements: list[Improvement] = []
        self._record("start")

    @property
    def proven(self) -> bool:
        return self.bound >= self.best.cost

    @property
    def going(self) -> bool:
        """Whether there is both budget left and something to gain."""
        return not self.proven and self.monitor.stopped is None

    def new_seed(self) -> int:
        return int(self.rng.integers(2**63))

    def offer(self, sequence: Ints, cost: int, source: str) -> bool:
        """Keeps a sequence that beats the best so far, and tells whether it did."""
        if cost >= self.best.cost:
            return False
        self.best = Incumbent(sequence.copy(), cost)
        self._record(source)
        return True

    def advance(self, iterations: int = 1) -> None:
        """Counts finished iterations, and reports to the callback and the progress bar."""
        monitor = self.monitor
        monitor.iteration += iterations
        if monitor.observed:
            value, bound = self.improvements[-1].value, self.scaled.bound(self.bound)
            sequence = self.best.sequence.tolist()
            monitor.report(Progress(monitor.iteration, monitor.elapsed, value, sequence, bound))

    def _record(self, source: str) -> None:
        scaled, (sequence, cost) = self.scaled, self.best
        value = scaled.value(cost) if scaled.exact else scaled.evaluate(sequence)
        found = Improvement(self.monitor.iteration, self.monitor.elapsed, value, source)
        self.improvements.append(found)
