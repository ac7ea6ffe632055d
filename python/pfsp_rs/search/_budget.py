"""Hands a run's budget out to searches, turn by turn."""

import math
from collections.abc import Iterator
from typing import Protocol

from pfsp_rs.search._run import Run
from pfsp_rs.search._turns import TURN_SECONDS, UNLIMITED, Turn

LONGEST_CYCLE = 600.0
_COOLING_STEPS = 24


class Annealed(Turn, Protocol):
    cooled: float
    """How far the next turn is on the way from hot to cold, from 0 to 1."""

    def restart(self) -> None:
        """From the run's best."""


class Budget:
    """It counts in seconds. Under a budget of iterations these are nominal: an iteration is a
    microsecond for each operation of the instance.
    """

    def __init__(self, run: Run) -> None:
        self._run, self._monitor = run, run.monitor
        self._iteration = max(100, run.instance.times.size) * 1e-6
        self._nominal = self._monitor.iteration * self._iteration

    @property
    def left(self) -> float:
        monitor, share = self._monitor, 1 - self._run.reserve
        if monitor.iterations is None:
            return share * (monitor.time_limit or 0.0) - monitor.elapsed
        return share * monitor.iterations * self._iteration - self._nominal

    def cycles(self, shortest: float, growth: int) -> Iterator[float]:
        """Their lengths. They are sized backwards from the last, which gets most of the budget."""
        to_come = int(math.log(max(1, self.left / shortest), growth))
        while self._run.going:
            yield min(LONGEST_CYCLE, self.left / growth**to_come)
            to_come = max(0, to_come - 1)
            self._run.review_reserve()

    def anneal(self, search: Annealed, seconds: float, cooled: float = 0.0) -> None:
        """Starts anew, and cools over so long from a point on the way."""
        end = self.left - seconds
        if self._run.going:
            search.restart()
        while self._run.going and (left := self.left - end) > 0:
            search.cooled = 1 - (1 - cooled) * left / seconds
            self.give(search, min(TURN_SECONDS, seconds / _COOLING_STEPS, left))

    def give(self, search: Turn, seconds: float) -> None:
        monitor, units = self._monitor, max(1, int(seconds / search.pace))
        if monitor.iterations is None:
            search.take(UNLIMITED, seconds)
            self._nominal = monitor.elapsed
        else:
            search.take(units, None)
            self._nominal += units * search.pace
        reached = math.ceil(self._nominal / self._iteration)
        self._run.advance(min(reached, monitor.iterations or reached) - monitor.iteration)
