"""Shares a run's budget among the searches for plans, where jobs have a choice."""

from functools import cached_property

from pfsp_rs import _core
from pfsp_rs.search import _batches, _line_beams
from pfsp_rs.search._budget import Annealed, Budget
from pfsp_rs.search._dispatching import Dispatching
from pfsp_rs.search._run import Run
from pfsp_rs.search._turns import TURN_SECONDS, ShopProof

_FIRST_CYCLE, _GROWTH = 0.004, 10
_LEAST_STEPS = 20
"""For each job, in a cycle."""
_MOST_PROVEN_JOBS, _SOON_PROVEN_JOBS = 30, 10
_FOR_A_DIRECTION = 0.1
_BEFORE_BEAMS, _FOR_BEAMS, _COOLED_AFTER_BEAMS = 0.35, 0.3, 0.7


class ShopPortfolio:
    """Runs in cycles, each many times as long as the last, until the budget is spent."""

    def __init__(self, run: Run, memory_mb: float, least_proof_share: float = 0.0) -> None:
        self._run, self._budget, self._memory_mb = run, Budget(run), memory_mb
        methods = _core.Dispatching.methods(run.problem)
        self._last = next(each for each in ("lines", "paths", "operations") if each in methods)
        self._directions = [each for each in methods if each.endswith("orders")]
        self._first, jobs = run.best.sequence, run.instance.num_jobs
        share = max(0.4 if jobs <= _SOON_PROVEN_JOBS else 0.02, least_proof_share)
        self._proof_share = share if jobs <= _MOST_PROVEN_JOBS else 0.0

    def run(self) -> None:
        if self._run.going:
            pace = (self._orders() if self._directions else self._plans).pace
            shortest = max(_FIRST_CYCLE, _LEAST_STEPS * self._run.instance.num_jobs * pace)
            for seconds in self._budget.cycles(shortest, _GROWTH):
                self._cycle(seconds)

    def _orders(self) -> Annealed:
        return self._by_batches or Dispatching(self._run, self._directions[0])

    @cached_property
    def _by_batches(self) -> Annealed | None:
        return _batches.Batches(self._run) if _batches.suits(self._run.scaled) else None

    @cached_property
    def _plans(self) -> Dispatching:
        return Dispatching(self._run, self._last)

    @cached_property
    def _proof(self) -> ShopProof:
        return ShopProof(self._run)

    def _cycle(self, seconds: float) -> None:
        run, budget = self._run, self._budget
        end, own = budget.left - seconds, seconds * (1 - self._proof_share)
        if self._directions:
            self._through_stages(own)
        else:
            self._over_lines(own)
        while self._proof_share and run.going and (left := budget.left - end) > 0.01 * seconds:
            budget.give(self._proof, min(TURN_SECONDS, left))

    def _through_stages(self, seconds: float) -> None:
        """The order gives a plan its shape, and moves of operations then go where it cannot."""
        budget, end = self._budget, self._budget.left - seconds
        if len(self._directions) > 1:
            self._choose_direction(_FOR_A_DIRECTION * seconds)
        budget.anneal(self._orders(), budget.left - end - self._for_operations * seconds)
        if self._run.going:
            budget.anneal(self._plans, budget.left - end)

    @property
    def _for_operations(self) -> float:
        """The decoder takes no heed of changeovers, and little of unlike machines."""
        run = self._run
        if "changeovers" in run.scaled.objectives:
            return 0.8
        return 0.5 if self._last == "paths" and not run.problem.decodes_in_lanes else 0.25

    def _choose_direction(self, seconds: float) -> None:
        """Tries both from the same start, as the best so far favours the one that found it."""
        start = self._run.scaled.dispatch(self._first)
        trials = {each: Dispatching(self._run, each, start) for each in self._directions}
        for trial in trials.values():
            self._budget.anneal(trial, seconds)
        self._directions.sort(key=lambda each: trials[each].reached)

    def _over_lines(self, seconds: float) -> None:
        run, budget, end = self._run, self._budget, self._budget.left - seconds
        if not _line_beams.pays(run, _FOR_BEAMS * seconds):
            budget.anneal(self._plans, seconds)
            return
        budget.anneal(self._plans, _BEFORE_BEAMS * seconds)
        if run.going:
            beams = _line_beams.LineBeams(run, self._memory_mb)
            budget.give(beams, min(_FOR_BEAMS * seconds, 0.9 * budget.left))
        budget.anneal(self._plans, budget.left - end, _COOLED_AFTER_BEAMS)
