"""Shares a run's budget among the searches that suit its problem."""

import math
from functools import cached_property

from pfsp_rs import _core
from pfsp_rs.model._types import Ints
from pfsp_rs.search import _guide, _shares
from pfsp_rs.search._batches import Batches, suits
from pfsp_rs.search._budget import LONGEST_CYCLE, Budget
from pfsp_rs.search._elite import Elite
from pfsp_rs.search._passes import TIGHTNESS, Passes
from pfsp_rs.search._polish import Greedy, Polish, Windows
from pfsp_rs.search._run import Incumbent, Run
from pfsp_rs.search._start import FULL_REACH, construct
from pfsp_rs.search._turns import FEW_JOBS, TURN_SECONDS, Positions, Proof

_FIRST_CYCLE = 0.006
"""Seconds. Easy instances are proven within it."""
_GROWTH = 5
_NEH_SHARE = 0.1
"""The most of the budget that NEH may be expected to take."""
_LEAST_PLACEMENTS = 100
"""For each job, in a cycle that anneals."""
_LEAST_WIDTH = 100
_SHORTEST_TURN = 0.0003
"""Seconds. Less would go into setting up."""
_BOUND_SHARE = 0.045
_FOUNDERS_SHARE = 0.2
_GENERATIONS = 16
_TIGHT_GAP = 0.06


class Portfolio:
    """Runs in cycles, each several times as long as the last, until the budget is spent."""

    def __init__(self, run: Run, memory_mb: float, least_proof_share: float = 0.0) -> None:
        self._run, self._monitor, self._memory_mb = run, run.monitor, memory_mb
        self._least_proof_share = least_proof_share
        self._family = _guide.family(run.scaled)
        self._budget = Budget(run)
        self._by_batches = suits(run.scaled)
        self._tightness = 0
        self._beam_leads = True
        self._proof: Proof | None = None

    def run(self) -> None:
        self._start()
        self._raise_the_bound()
        shortest = max(_FIRST_CYCLE, self._least_cycle) if self._run.going else math.inf
        for seconds in self._budget.cycles(shortest, _GROWTH):
            self._cycle(seconds)

    @property
    def _least_cycle(self) -> float:
        if self._by_batches:
            return _LEAST_PLACEMENTS * self._run.instance.num_jobs * self._batches.pace
        return _LEAST_WIDTH * self._passes.pace if self._budget.left > _FIRST_CYCLE * _GROWTH else 0

    @cached_property
    def _batches(self) -> Batches:
        return Batches(self._run)

    @cached_property
    def _passes(self) -> Passes:
        return Passes(self._run, 0.8 * self._memory_mb)

    @cached_property
    def _greedy(self) -> Greedy:
        return Greedy(self._run)

    @cached_property
    def _polishes(self) -> list[Polish]:
        if self._family != "makespan" or self._run.instance.num_jobs <= FEW_JOBS:
            return [self._greedy]
        return [self._greedy, Windows(self._run, self._passes)]

    def _start(self) -> None:
        run, jobs = self._run, self._run.instance.num_jobs
        if run.scaled.then is not None:
            return
        johnsons = run.instance.num_machines == 2 and run.instance.busy_until is None
        if self._family == "makespan" and johnsons:
            sequence, run.bound = _core.johnson(run.problem)
            run.offer(sequence, run.bound, "johnson")
        elif jobs > FULL_REACH and (self._by_batches or run.scaled.objective == "tardiness"):
            placements = jobs ** (1 if run.problem.has_tails else 2) / 32
            if run.going and placements * self._batches.pace < _NEH_SHARE * self._budget.left:
                construct(run)

    def _raise_the_bound(self) -> None:
        run, seconds = self._run, _BOUND_SHARE * self._budget.left
        plain = run.instance.release_dates is None and not run.instance._calendars
        if self._family == "flowtime" and plain and run.scaled.then is None and run.going:
            positions = Positions(run, seconds, self._memory_mb)
            if seconds > positions.LEAST_ROUNDS * positions.pace:
                self._budget.give(
                    positions, min(seconds, 2 * positions.MOST_ROUNDS * positions.pace)
                )

    def _cycle(self, seconds: float) -> None:
        run, end, before = self._run, self._budget.left - seconds, self._run.best.cost
        for_proof = seconds * max(_shares.for_proof(run, seconds), self._least_proof_share)
        own = seconds - for_proof
        if self._by_batches:
            self._budget.anneal(self._batches, own)
            while run.going and self._budget.left - end > 0.02 * seconds:
                self._prove(min(TURN_SECONDS, self._budget.left - end))
            return
        if not _shares.too_short_for_a_pass(run, self._budget.left):
            self._beam(own * _shares.for_beam(run, self._room(seconds), self._beam_leads))
        between = run.best.cost
        # A tree that was begun under a loose limit has branched at the wrong ends.
        outdated = self._proof is not None and between < self._proof.first_limit
        if outdated and self._family == "makespan" and seconds < LONGEST_CYCLE:
            self._proof = None
        self._breed(self._budget.left - end, for_proof)
        if run.best.cost < before and self._family != "makespan":
            self._beam_leads = before - between >= between - run.best.cost

    def _room(self, seconds: float) -> float:
        return _shares.room(self._run, seconds * self._monitor.threads / self._greedy.pace)

    def _beam(self, seconds: float) -> None:
        if seconds <= _SHORTEST_TURN:
            return
        run, end, passes = self._run, self._budget.left - seconds, self._passes
        if self._family == "makespan" and run.gap < _TIGHT_GAP and seconds > 30 * _SHORTEST_TURN:
            self._choose_tightness(0.1 * seconds)
        together, turns = _shares.passes(run, seconds)
        turn = (self._budget.left - end) / turns
        # A pass ends early when nothing in it can beat the best.
        while run.going and (left := self._budget.left - end) > max(
            0.2 * seconds / turns, _SHORTEST_TURN
        ):
            self._pass(min(turn, left), [self._tightness] * together, pruning=True)
            if not passes.could_widen:
                return

    def _choose_tightness(self, seconds: float) -> None:
        """Tries the weight in use against its neighbours, in narrow passes."""
        near = (self._tightness, self._tightness + 1, self._tightness - 1)
        tried = [index for index in near if 0 <= index < len(TIGHTNESS)]
        found = self._pass(seconds, tried)
        costs = {index: each.cost for index, each in zip(tried, found, strict=False)}
        self._tightness = min(costs, key=costs.__getitem__, default=self._tightness)

    def _pass(
        self, seconds: float, tightnesses: list[int], pruning: bool = False
    ) -> list[Incumbent]:
        """What a pass finds for each tightness, in turns of `seconds`, while the run goes on."""
        passes, threads = self._passes, self._monitor.threads
        found: list[Incumbent] = []
        while self._run.going and (batch := tightnesses[len(found) :][:threads]):
            passes.vary(batch)
            passes.pruning = pruning
            self._budget.give(passes, seconds * 0.97)
            found += passes.found
        return found

    def _founders(self, seconds: float) -> list[Ints]:
        """The best so far, and what narrow passes find, for a pool that has so long to breed."""
        best, count = self._run.best, _shares.members(self._room(seconds), seconds)
        turn = _FOUNDERS_SHARE * seconds / count * min(self._monitor.threads, count - 1)
        found = self._pass(turn, [self._tightness] * (count - 1))
        return [each.sequence for each in (best, *found)]

    def _breed(self, seconds: float, for_proof: float) -> None:
        """Generations of a new pool, with turns of branch and bound between them."""
        run, end = self._run, self._budget.left - seconds
        founders = self._founders(max(0.0, seconds - for_proof))
        if not run.going or (seconds := self._budget.left - end) <= 0:
            return
        elite, share = Elite(run, self._polishes, founders), min(1.0, for_proof / seconds)
        least = 4 * len(founders) * self._greedy.pace / self._monitor.threads
        turn = max(seconds / _GENERATIONS, min(6 * _SHORTEST_TURN, seconds / 2), least)
        while run.going and (left := self._budget.left - end) > 0.02 * seconds:
            elite.apart = max(0, left - 2 * turn) / seconds
            self._budget.give(elite, min(turn, left) * (1 - share))
            if share > 0 and run.going:
                self._prove(min(turn * share, self._budget.left - end))

    def _prove(self, seconds: float) -> None:
        self._proof = self._proof or Proof(self._run, 0.2 * self._memory_mb)
        self._budget.give(self._proof, seconds)
