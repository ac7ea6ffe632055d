"""What the hybrid loop searches: solutions, their encoding, and the phases that run in Rust."""

from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from pfsp_rs import _core
from pfsp_rs.model._types import Floats, Ints
from pfsp_rs.search._encoding import decode, encode
from pfsp_rs.search._run import Run

Scores = NDArray[Any]
"""One for each solution. Lower is better, and those that a stop cut short are the highest."""


class Space(Protocol):
    """Solutions are rows of integers. Each method handles a whole population in one call."""

    dimension: int
    jobs: int
    initial: Ints | None

    def decode(self, positions: Floats) -> Ints: ...
    def encode(self, solutions: Ints) -> Floats: ...
    def score(self, solution: Ints) -> Any: ...
    def scores(self, solutions: Ints) -> Scores: ...
    def values(self, scores: Scores) -> Floats: ...
    def neh(self, count: int, alpha: float) -> Ints: ...
    def vns(self, solutions: Ints, trials: int) -> tuple[Ints, Scores]: ...
    def relink(self, starts: Ints, targets: Ints) -> tuple[Ints, Scores]: ...
    def offer(self, solution: Ints, score: Any, source: str) -> None: ...


class SequenceSpace:
    """The orders of a run's jobs."""

    decode, encode = staticmethod(decode), staticmethod(encode)

    def __init__(self, run: Run) -> None:
        self._run = run
        self.dimension = self.jobs = run.instance.num_jobs
        self.initial = run.initial

    def score(self, solution: Ints) -> Any:
        return self._run.problem.cost(solution)

    def scores(self, solutions: Ints) -> Scores:
        return self._run.problem.costs(solutions, self._run.monitor.control)

    def values(self, scores: Scores) -> Floats:
        return self._run.scaled.values(scores).astype(np.float64)

    def neh(self, count: int, alpha: float) -> Ints:
        run = self._run
        return _core.randomised_neh(run.problem, run.monitor.control, count, alpha, run.new_seed())

    def vns(self, solutions: Ints, trials: int) -> tuple[Ints, Scores]:
        run = self._run
        return _core.vns(run.problem, run.monitor.control, solutions, trials, run.new_seed())

    def relink(self, starts: Ints, targets: Ints) -> tuple[Ints, Scores]:
        return _core.relink(self._run.problem, self._run.monitor.control, starts, targets)

    def offer(self, solution: Ints, score: Any, source: str) -> None:
        self._run.offer(solution, int(score), source)
