"""Searches that take turns in a run. Each starts from the run's best, and offers its own.

A `pace` is the nominal seconds that a unit of work takes. It never reads the clock, so a budget
of iterations is shared out the same way on every machine.
"""

from typing import Protocol

from pfsp_rs import _core
from pfsp_rs.search._run import Run

DEFAULT_MEMORY_MB = 512
TURN_SECONDS = 0.05
"""How often searches that can pause exchange what they have found."""
FEW_JOBS = 30
UNLIMITED = 2**62
MEGABYTE = 10**6
_MOST_PAIRED_JOBS = 128
_BYTES_FOR_A_LINK = 4


def short_time_limit(run: Run) -> float:
    """A millisecond for each operation, but from 0.2 to 10 seconds."""
    return min(10.0, max(0.2, run.instance.times.size / 1000))


def decoding_pace(run: Run) -> float:
    """That of one order, where jobs have a choice."""
    instance = run.instance
    if run.problem.decodes_in_lanes:
        return float(5e-8 + instance.times.size * 1e-9)
    return float(1e-7 + instance._visits.size * instance.lines * 9e-9)


class Turn(Protocol):
    pace: float

    def take(self, units: int, seconds: float | None) -> int:
        """Does that much work, or stops sooner after `seconds`. Returns the units done."""


class Proof:
    """Branch and bound, which also raises the run's lower bound. A unit is a round."""

    pace = 2e-4

    def __init__(self, run: Run, memory_mb: float) -> None:
        self._run = run
        memory = int(memory_mb * MEGABYTE)
        self._search = _core.Exact(run.problem, run.best.sequence, run.monitor.threads, memory)
        self.first_limit = run.best.cost

    def take(self, units: int, seconds: float | None) -> int:
        run = self._run
        self._search.adopt(run.best.sequence)
        best, done = self._search.run(run.monitor.control, units, seconds)
        run.offer(*best, "exact")
        run.bound = max(run.bound, self._search.bound)
        return done


class ShopProof:
    """The same over all plans, where jobs have a choice."""

    pace = 2e-4

    def __init__(self, run: Run) -> None:
        self._run, self._search = run, _core.ExactShop(run.problem, run.plan)

    def take(self, units: int, seconds: float | None) -> int:
        run = self._run
        self._search.adopt(run.plan)
        best, done = self._search.run(run.monitor.control, units, seconds)
        run.offer_plan(*best, "exact")
        run.bound = max(run.bound, self._search.bound)
        return done


class Positions:
    """Raises the run's bound on a flow time. A unit is a round."""

    LEAST_ROUNDS, MOST_ROUNDS = 8, 60

    def __init__(self, run: Run, seconds: float, memory_mb: float) -> None:
        jobs, machines = run.instance.times.shape
        in_pairs = jobs**3 * (machines + 20) * 2.5e-10
        self._run = run
        fits = jobs <= _MOST_PAIRED_JOBS and jobs**3 * _BYTES_FOR_A_LINK < memory_mb * MEGABYTE
        self._pairs = fits and 2 * self.LEAST_ROUNDS * in_pairs < seconds
        self.pace: float = jobs * (jobs + 100) * (machines + 25) * 6e-10 + self._pairs * in_pairs

    def take(self, units: int, seconds: float | None) -> int:
        run, rounds = self._run, min(units, self.MOST_ROUNDS)
        bound = _core.position_bound(run.problem, run.monitor.control, rounds, seconds, self._pairs)
        run.bound = max(run.bound, bound)
        return rounds
