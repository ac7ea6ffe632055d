"""Shares a run's budget among the searches that suit its problem."""

import math
from functools import cached_property

from pfsp_rs import _core
from pfsp_rs.search import _guide
from pfsp_rs.search._batches import Batches, offer_rounds, suits
from pfsp_rs.search._run import Run
from pfsp_rs.search._turns import (
    FEW_JOBS,
    TURN_SECONDS,
    UNLIMITED,
    Passes,
    Proof,
    Turn,
    Walks,
    construct,
)

_FIRST_CYCLE = 0.004
"""Seconds. Easy instances are proven within it."""
_LONGEST_CYCLE = 600.0
_GROWTH = 5
_NEH_SHARE = 0.1
"""The most of the budget that NEH may be expected to take before the batch search."""
_COOLING_STEPS = 24
_LEAST_PLACEMENTS = 100
"""For each job, in a cycle that anneals."""
_TIGHTNESS = (0.0, 0.5, 1.3, 3.0)
"""Extra weights of the makespan's lower bound. The closer it is, the more it should count."""
_JITTER = {
    "tilt_first": 0.1,
    "tilt_last": 0.1,
    "cushion_first": 0.2,
    "cushion_last": 0.2,
    "price_first": 0.02,
}
"""How far a repeated pass strays from the fitted guide, so that it finds something else."""


class Portfolio:
    """Runs in cycles, each several times as long as the last, until the budget is spent.

    Budgets are in seconds. Under a budget of iterations these are nominal: an iteration is a
    microsecond for each operation of the instance.
    """

    def __init__(self, run: Run, memory_mb: float, least_proof_share: float = 0.0) -> None:
        self._run, self._monitor, self._memory_mb = run, run.monitor, memory_mb
        self._least_proof_share = least_proof_share
        self._family = _guide.family(run.scaled)
        self._iteration = max(100, run.instance.times.size) * 1e-6
        self._nominal = self._monitor.iteration * self._iteration
        self._by_batches = suits(run.scaled)
        self._tightness = 0
        self._beam_leads = True

    def run(self) -> None:
        self._start()
        shortest = max(_FIRST_CYCLE, self._least_cycle) if self._run.going else math.inf
        # The cycles are sized backwards from the last, which gets most of the budget.
        to_come = int(math.log(max(1, self._left / shortest), _GROWTH))
        while self._run.going:
            self._cycle(min(_LONGEST_CYCLE, self._left / _GROWTH**to_come))
            to_come = max(0, to_come - 1)
            self._run.review_reserve()

    @property
    def _least_cycle(self) -> float:
        if self._by_batches:
            return _LEAST_PLACEMENTS * self._run.instance.num_jobs * self._batches.pace
        return 30 * self._passes.pace

    @cached_property
    def _batches(self) -> Batches:
        return Batches(self._run)

    @cached_property
    def _passes(self) -> Passes:
        return Passes(self._run, 0.8 * self._memory_mb)

    @cached_property
    def _walks(self) -> Walks:
        return Walks(self._run)

    @cached_property
    def _proof(self) -> Proof:
        return Proof(self._run, 0.2 * self._memory_mb)

    @property
    def _left(self) -> float:
        monitor, share = self._monitor, 1 - self._run.reserve
        if monitor.iterations is None:
            return share * (monitor.time_limit or 0.0) - monitor.elapsed
        return share * monitor.iterations * self._iteration - self._nominal

    def _start(self) -> None:
        run = self._run
        if run.scaled.then is not None:
            return
        johnsons = run.instance.num_machines == 2 and run.instance.busy_until is None
        if self._by_batches:
            offer_rounds(run)
            placements = run.instance.num_jobs ** (1 if run.problem.has_tails else 2) / 32
            if run.going and placements * self._batches.pace < _NEH_SHARE * self._left:
                construct(run)
        elif self._family == "makespan" and johnsons:
            sequence, run.bound = _core.johnson(run.problem)
            run.offer(sequence, run.bound, "johnson")
        elif (
            self._family == "makespan"
            or run.instance.num_jobs <= FEW_JOBS
            or run.scaled.objective == "tardiness"
        ):
            construct(run)

    def _cycle(self, seconds: float) -> None:
        run, proof_share = self._run, self._proof_share(seconds)
        end, before = self._left - seconds, run.best.cost
        if self._by_batches:
            self._anneal(seconds * (1 - proof_share))
            while run.going and self._left - end > 0.02 * seconds:
                self._take(self._proof, min(TURN_SECONDS, self._left - end))
            return
        self._beam(seconds * (1 - proof_share) * self._beam_share())
        between = run.best.cost
        self._interleave(self._left - end, seconds * proof_share)
        if run.best.cost < before:
            self._beam_leads = before - between >= between - run.best.cost

    def _anneal(self, seconds: float) -> None:
        batches, end = self._batches, self._left - seconds
        batches.restart()
        while self._run.going and (left := self._left - end) > 0:
            batches.cooled = 1 - left / seconds
            self._take(batches, min(TURN_SECONDS, seconds / _COOLING_STEPS, left))

    def _beam_share(self) -> float:
        """With few jobs either search soon finds the optimum, so each keeps a fixed share."""
        if self._run.instance.num_jobs <= FEW_JOBS:
            return 0.2 if self._run.scaled.objective == "makespan" else 0.6
        return 0.9 if self._beam_leads else 0.3

    def _proof_share(self, seconds: float) -> float:
        """Branch and bound gets time where it stands a chance."""
        run = self._run
        jobs, machines = run.instance.times.shape
        gap, classic = 1 - run.bound / run.best.cost, self._family == "makespan"
        if run.problem.is_tour:
            share = 0.85
        elif jobs <= 14 or (classic and machines <= 12 and gap < 0.04):
            share = 0.5
        elif jobs <= 22:
            share = (
                0.5 if seconds > (0.05 if classic else 1) else 0.2 * (classic and machines <= 12)
            )
        else:
            share = (0.1 if gap < 0.005 else 0.01) * classic
        return max(share, self._least_proof_share)

    def _beam(self, seconds: float) -> None:
        passes, end = self._passes, self._left - seconds
        if self._family == "makespan":
            self._choose_tightness(0.1 * seconds)
        passes.pruning = True
        # A pass ends early when nothing in it can beat the best.
        while self._run.going and self._left - end > 0.2 * seconds:
            self._pass(self._left - end, self._tightness)
            if not passes.could_widen:
                return

    def _choose_tightness(self, seconds: float) -> None:
        """Tries the weight in use against its neighbours, in narrow passes."""
        self._passes.pruning, costs = False, {}
        for index in (self._tightness, self._tightness + 1, self._tightness - 1):
            if 0 <= index < len(_TIGHTNESS) and self._run.going:
                self._pass(seconds, index)
                costs[index] = self._passes.cost or _core.UNKNOWN
        self._tightness = min(costs, key=costs.__getitem__, default=self._tightness)

    def _pass(self, seconds: float, tightness: int) -> None:
        passes, rng = self._passes, self._run.rng
        stray = 1.0 if self._run.scaled.objective == "makespan" else 0.2
        passes.offsets = {name: stray * rng.normal(0, size) for name, size in _JITTER.items()}
        passes.offsets |= dict.fromkeys(("bound_first", "bound_last"), _TIGHTNESS[tightness])
        self._take(passes, seconds * 0.97)

    def _interleave(self, seconds: float, for_proof: float) -> None:
        end, share = self._left - seconds, min(1.0, for_proof / max(seconds, 1e-9))
        turn = min(TURN_SECONDS, seconds / 2)
        while self._run.going and self._left - end > 0.02 * seconds:
            self._take(self._walks, min(turn, self._left - end) * (1 - share))
            if share > 0 and self._run.going:
                self._take(self._proof, min(turn * share, self._left - end))

    def _take(self, search: Turn, seconds: float) -> None:
        monitor, units = self._monitor, max(1, int(seconds / search.pace))
        if monitor.iterations is None:
            search.take(UNLIMITED, seconds)
            self._nominal = monitor.elapsed
        else:
            search.take(units, None)
            self._nominal += units * search.pace
        reached = math.ceil(self._nominal / self._iteration)
        self._run.advance(min(reached, monitor.iterations or reached) - monitor.iteration)
