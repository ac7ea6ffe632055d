"""What the algorithms of one call to `solve` share: the problem, the budget and the best so far."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pfsp_rs import _core
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._types import Costs, Ints
from pfsp_rs.search._head import Head
from pfsp_rs.search._monitor import Monitor
from pfsp_rs.search._scaled import Scaled, Then
from pfsp_rs.search._search import Search

_RESERVES = {"flowtime": 0.05, "tardiness": 0.05, "makespan": 0.2, "changeovers": 0.5}
"""The share of the budget that is kept for a second objective, by how often the first ties."""
_USUAL_RESERVE = 0.25
_FEW_LATE, _RESERVE_WITH_FEW_LATE = 0.05, 0.5


class Incumbent(NamedTuple):
    sequence: Ints
    cost: int
    dispatch: Dispatch | None = None
    """Present where the plan is not the one that the decoder makes of the sequence."""


class Run(Search):
    """It orders the jobs that the head leaves, and reports on all of them."""

    best: Incumbent

    def __init__(
        self, scaled: Scaled, monitor: Monitor, seed: int, initial: Sequence[int] | None, head: Head
    ) -> None:
        self.scaled, self.instance, self.problem = scaled, scaled.instance, scaled.problem
        super().__init__(monitor, seed, completed(scaled, head.only_order or initial, monitor))
        start = np.arange(self.instance.num_jobs) if self.initial is None else self.initial
        self.head, self.bound, self._settled = head, 0, False
        self._keep(Incumbent(start, self.problem.cost(start)), "start")

    @property
    def proven(self) -> bool:
        return self.bound >= self.best.cost or self._settled

    @property
    def gap(self) -> float:
        """Between the bound and the best, as a share of the best."""
        return 1 - self.bound / max(1, self.best.cost)

    @property
    def going(self) -> bool:
        """Whether there is both budget left and something to gain."""
        monitor = self.monitor
        return not self.proven and monitor.stopped is None and monitor.share_used < 1 - self.reserve

    @property
    def iterations_left(self) -> float:
        if (budget := self.monitor.iterations) is None:
            return math.inf
        return max(1, budget * (1 - self.reserve) - self.monitor.iteration)

    def keep_a_reserve(self) -> None:
        self.reserve = _RESERVES.get(self.scaled.objective, _USUAL_RESERVE)

    def review_reserve(self) -> None:
        """Where nearly all jobs are on time, many orders have the same tardiness."""
        if self.reserve and self.scaled.objective == "tardiness":
            (order, _, dispatch), dues = self.best, self.instance.due_dates
            ends = self.scaled.stays(order, dispatch).end[:, -1]
            late = 0 if dues is None else np.count_nonzero(ends > dues[order])
            if late <= max(1, _FEW_LATE * len(ends)):
                self.reserve = _RESERVE_WITH_FEW_LATE

    def offer(self, sequence: Ints, cost: int, source: str) -> bool:
        """Keeps a sequence that beats the best so far, and tells whether it did."""
        if cost >= self.best.cost:
            return False
        self._keep(Incumbent(sequence.copy(), cost), source)
        return True

    def offer_best(self, sequences: Ints, costs: Costs, source: str) -> None:
        self.offer(sequences[costs.argmin()], int(costs.min()), source)

    def offer_plan(self, plan: tuple[Ints, Ints], cost: int, source: str) -> None:
        """Keeps a dispatch that beats the best so far."""
        if cost < self.best.cost:
            self._keep(Incumbent(self.problem.sequence_of(plan), cost, Dispatch(*plan)), source)

    @property
    def plan(self) -> Dispatch:
        """The best so far, where jobs have a choice."""
        return self.best.dispatch or Dispatch(*self.problem.decode(self.best.sequence))

    def prefer(self, found: Incumbent, source: str) -> None:
        """Keeps what another run has found, if it is at least as good as the best so far."""
        found = found._replace(cost=self.problem.cost(found.sequence, found.dispatch))
        if found.cost < self.best.cost:
            self._keep(found, source)
        elif found.cost == self.best.cost or self._value(found) <= self.head.enough:
            self.best = found

    def _keep(self, found: Incumbent, source: str) -> None:
        # One attribute, so that Ctrl-C cannot part a sequence from its cost.
        self.best, value = found, self._value(found)
        if not self._settled:
            self._record(self.head.total(value), source)
        self._settled = value <= self.head.enough

    def _value(self, found: Incumbent) -> float:
        if self.scaled.exact:
            return self.scaled.value(found.cost)
        return self.scaled.evaluate(found.sequence, found.dispatch)

    def standing(self) -> tuple[float, list[int], float]:
        bound = self.head.total(self.scaled.bound(self.bound))
        return self.improvements[-1].value, self.head.whole(self.best.sequence).tolist(), bound


class Ties(Run):
    """Goes on from a run with a second objective, and hands what it finds back to that run."""

    def __init__(self, first: Run, then: str) -> None:
        self._first, best, head = first, first.best, first.head
        enough = max(head.enough, first.scaled.bound(first.bound))
        second = Then(then, enough, first.scaled.evaluate(best.sequence, best.dispatch))
        scaled = Scaled(first.instance, first.scaled.objective, then=second)
        super().__init__(scaled, first.monitor, first.new_seed(), best.sequence.tolist(), head)
        if best.dispatch is not None:
            self.offer_plan(best.dispatch, self.problem.cost(best.sequence, best.dispatch), "start")

    def _keep(self, found: Incumbent, source: str) -> None:
        self.best = found
        self._first.prefer(found, source)


def completed(scaled: Scaled, jobs: Sequence[int] | None, monitor: Monitor) -> Ints | None:
    """An order of some jobs, with each of the others put where it costs least."""
    if jobs is None:
        return None
    others = np.delete(np.arange(scaled.instance.num_jobs), np.array(jobs, dtype=np.int64))
    order = np.concatenate([jobs, others]).astype(np.int64)
    return _core.neh(scaled.problem, monitor.control, order, len(jobs))[0] if len(others) else order
