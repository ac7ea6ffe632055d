"""Three searches that take turns in a run. Each starts from the run's best, and offers its own.

A `pace` is the nominal seconds that a unit of work takes. It never reads the clock, so a budget
of iterations is shared out the same way on every machine.
"""

from collections.abc import Mapping
from typing import Protocol

from pfsp_rs import _core
from pfsp_rs.search import _guide
from pfsp_rs.search._run import Run

DEFAULT_MEMORY_MB = 512
TURN_SECONDS = 0.05
"""The longest that a search goes without reporting, unless it cannot pause."""
FEW_JOBS = 30
UNLIMITED = 2**62
_MEGABYTE = 10**6


def short_time_limit(run: Run) -> float:
    """A millisecond for each operation, but from 0.2 to 10 seconds."""
    return min(10.0, max(0.2, run.instance.times.size / 1000))


def construct(run: Run) -> None:
    """Offers the NEH sequence to a run."""
    run.offer(*_core.neh(run.problem, run.monitor.control), "neh")
    run.advance(0)


class Turn(Protocol):
    pace: float

    def take(self, units: int, seconds: float | None) -> int:
        """Does that much work, or stops sooner after `seconds`. Returns the units done."""


class Walks:
    """Iterated greedy, with one walk for each thread. A unit is an iteration."""

    def __init__(
        self, run: Run, removed: int | None = None, temperature: float | None = None
    ) -> None:
        jobs, machines = run.instance.times.shape
        family = _guide.family(run.scaled).removeprefix("weighted ")
        sums = run.scaled.objective != "makespan"
        joins = run.problem.has_tails
        # Without tails to join, a move costs more the further it goes.
        reach = max(8, min(jobs, 4000 // jobs))
        usual_removed, usual_temperature = {
            "makespan": (2, min(0.2, max(0.03, 3.2 / jobs))),
            "blocking": (7, 0.1),
            "forward": (5, 0.1),
            "flowtime": (7, 1.0) if jobs <= FEW_JOBS else (4, 0.4),
            "tardiness": (7, 1.0) if jobs <= FEW_JOBS else (3, 1.5),
        }[family]
        temperature = usual_temperature if temperature is None else temperature
        self._run = run
        self._search = _core.Greedy(
            run.problem,
            run.best.sequence,
            walks=run.monitor.threads,
            seed=run.new_seed(),
            removed=usual_removed if removed is None else removed,
            temperature=temperature * run.scaled.typical_cost(run.scaled.objectives[-1]),
            search_partial=family in ("makespan", "tardiness"),
            reach=reach,
            exchange_reach={"flowtime": 6, "tardiness": 12}.get(family, 0),
            sideways=not sums,
        )
        scan = jobs * (jobs + 64) * (machines + 4) * 3e-10
        self.pace = 2e-6 + scan * (1 if family == "makespan" else 3 if joins else reach)

    def take(self, units: int, seconds: float | None) -> int:
        run = self._run
        self._search.adopt(run.best.sequence)
        best, done = self._search.run(run.monitor.control, units, seconds)
        run.offer(*best, "ig")
        return done


class Proof:
    """Branch and bound, which also raises the run's lower bound. A unit is a round."""

    pace = 2e-4

    def __init__(self, run: Run, memory_mb: float) -> None:
        self._run = run
        memory = int(memory_mb * _MEGABYTE)
        self._search = _core.Exact(run.problem, run.best.sequence, run.monitor.threads, memory)

    def take(self, units: int, seconds: float | None) -> int:
        run = self._run
        self._search.adopt(run.best.sequence)
        best, done = self._search.run(run.monitor.control, units, seconds)
        run.offer(*best, "exact")
        run.bound = max(run.bound, self._search.bound)
        return done


class Passes:
    """Beam search. A turn is one pass, and its units are the width."""

    def __init__(self, run: Run, memory_mb: float) -> None:
        jobs, machines = run.instance.times.shape
        self._run, self._memory = run, int(memory_mb * _MEGABYTE)
        self._scaled = scaled = _guide.guided(run.scaled)
        self._fitted, self._prices = _guide.coefficients(scaled), _guide.prices(scaled)
        self.pace: float = jobs * (1.5e-7 + (jobs + 80) * machines * 7e-11) / run.monitor.threads
        self.offsets: Mapping[str, float] = {}
        """What the next pass adds to the fitted coefficients."""
        self.pruning = False
        """Whether the next pass drops what cannot beat the run's best."""
        self.cost: int | None = None
        """What the last pass found."""
        self.could_widen = True

    def take(self, units: int, seconds: float | None) -> int:
        run, scaled = self._run, self._scaled
        values = {name: value + self.offsets.get(name, 0) for name, value in self._fitted.items()}
        best, self.could_widen = _core.beam(
            scaled.problem,
            run.monitor.control,
            _guide.table(scaled, values, _guide.pace(scaled, run.best.sequence)),
            self._prices,
            width=units,
            merge=_guide.merge(scaled, units if seconds is None else seconds / self.pace),
            seconds=seconds,
            memory=self._memory,
            limit=run.best.cost if self.pruning and scaled is run.scaled else _core.UNKNOWN,
        )
        self.cost = None
        if best is not None:
            self.cost = run.problem.cost(best[0])
            run.offer(best[0], self.cost, "beam")
        return units
