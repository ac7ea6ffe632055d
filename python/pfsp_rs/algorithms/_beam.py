"""Iterative beam search (after Libralesso and others, 2022)."""

from dataclasses import dataclass

from pfsp_rs.model import _checks
from pfsp_rs.search._algorithm import Algorithm
from pfsp_rs.search._passes import Passes
from pfsp_rs.search._run import Run
from pfsp_rs.search._start import start_cheaply
from pfsp_rs.search._turns import DEFAULT_MEMORY_MB, UNLIMITED, short_time_limit

_GROWTH = 4
_LAST_PASS = 0.97
"""The share of the time left that the last pass aims for. One that is cut short is lost."""


@dataclass(frozen=True, kw_only=True)
class Beam(Algorithm):
    """Builds sequences job by job, and keeps the most promising ones of each length.

    An iteration is one pass, four times as wide as the one before. Under a time limit, the last
    pass is as wide as the time allows. The search ends when the memory allows no wider one.
    """

    memory_mb: float = DEFAULT_MEMORY_MB
    """The most that the partial sequences may take up."""

    def __post_init__(self) -> None:
        _checks.real("memory_mb", self.memory_mb, 1, 2**40)

    def _start(self, run: Run) -> None:
        run.instance._refuse_choices(f"algorithm {self.name!r}", ": use auto or ig")
        if run.monitor.time_limit is not None:
            start_cheaply(run)

    def _search(self, run: Run) -> None:
        monitor = run.monitor
        monitor.default_to(time_limit=short_time_limit(run))
        passes, width, took = Passes(run, self.memory_mb), 1, 0.0
        while run.going and passes.could_widen and width < UNLIMITED:
            started, left = monitor.elapsed, monitor.time_left
            if left is not None and monitor.iterations is None and left < 2 * _GROWTH**2 * took:
                width = UNLIMITED
            passes.take(width, _LAST_PASS * left if left and width == UNLIMITED else None)
            run.advance()
            passes.pruning, width, took = True, width * _GROWTH, monitor.elapsed - started
