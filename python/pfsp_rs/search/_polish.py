"""Searches that improve each of several sequences, side by side on the threads."""

from typing import Protocol, TypeAlias

from pfsp_rs import _core
from pfsp_rs.model._types import Costs, Ints
from pfsp_rs.search import _guide
from pfsp_rs.search._passes import Passes
from pfsp_rs.search._run import Run
from pfsp_rs.search._turns import FEW_JOBS, decoding_pace

Polished: TypeAlias = tuple[Ints, Costs]

_SPLICE_REACH = 128


class Polish(Protocol):
    name: str
    pace: float

    def improve(self, starts: Ints, units: int, seconds: float | None) -> Polished:
        """Gives each start that much work, or stops it sooner after `seconds`."""


class Greedy:
    """Iterated greedy. A unit is an iteration."""

    name = "ig"

    def __init__(
        self, run: Run, removed: int | None = None, temperature: float | None = None
    ) -> None:
        jobs, machines = run.instance.times.shape
        self._run, self._family = run, _guide.family(run.scaled).removeprefix("weighted ")
        # Without tails to join, a move costs more the further it goes.
        self._reach = max(8, min(jobs, 4000 // jobs))
        usual_removed, usual_temperature = {
            "makespan": (2, min(0.2, max(0.03, 3.2 / jobs))),
            "blocking": (6, 0.08),
            "forward": (5, 0.1),
            "flowtime": (7, 1.0) if jobs <= FEW_JOBS else (4, 0.4),
            "tardiness": (7, 1.0) if jobs <= FEW_JOBS else (3, 1.5),
        }[self._family]
        self._removed = usual_removed if removed is None else removed
        self._temperature = usual_temperature if temperature is None else temperature
        scans = 1 if self._family == "makespan" else 3 if run.problem.has_tails else self._reach
        self.pace: float = 2e-6 + scans * jobs * (jobs + 64) * (machines + 4) * 3e-10
        if run.instance._has_choices:
            self.pace = 6 * jobs * self._reach * decoding_pace(run)

    def walks(self, starts: Ints) -> _core.Greedy:
        run, family = self._run, self._family
        return _core.Greedy(
            run.problem,
            starts,
            seed=run.new_seed(),
            removed=self._removed,
            temperature=self._temperature * run.scaled.typical_cost(run.scaled.objectives[-1]),
            search_partial=family in ("makespan", "tardiness"),
            reach=self._reach,
            exchange_reach={"flowtime": 6, "tardiness": 12}.get(family, 0),
            splice_reach=_SPLICE_REACH if family in ("blocking", "forward") else 0,
            sideways=run.scaled.objective == "makespan",
        )

    def improve(self, starts: Ints, units: int, seconds: float | None) -> Polished:
        return self.walks(starts).run(self._run.monitor.control, units, seconds)[0]


class Windows:
    """A narrow beam that rebuilds parts of a textbook makespan schedule. A unit is one part."""

    name = "windows"

    def __init__(self, run: Run, passes: Passes) -> None:
        # A job's effect reaches about as far along the sequence as the line is long.
        span = min(60, max(20, run.instance.num_machines))
        self._run, self._lengths, width = run, (span // 4 + 5, span + 10), 3 * span
        self._beam = passes.beam({}, width, "jobs")
        self.pace: float = span * width * (run.instance.num_machines + 20) * 6e-9

    def improve(self, starts: Ints, units: int, seconds: float | None) -> Polished:
        control, seed = self._run.monitor.control, self._run.new_seed()
        return self._beam.rebuild(control, starts, units, seconds, seed, self._lengths)
