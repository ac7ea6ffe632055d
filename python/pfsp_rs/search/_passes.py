"""Beam search, as a search that takes turns."""

from collections.abc import Mapping, Sequence

from pfsp_rs import _core
from pfsp_rs.search import _guide
from pfsp_rs.search._run import Incumbent, Run
from pfsp_rs.search._turns import MEGABYTE

TIGHTNESS = (0.0, 0.5, 1.3, 3.0)
"""Extra weights of the makespan's lower bound. The closer it is, the more it should count."""
_JITTER = {
    "tilt_first": 0.1,
    "tilt_last": 0.1,
    "cushion_first": 0.2,
    "cushion_last": 0.2,
    "price_first": 0.02,
}
"""How far a repeated pass strays from the fitted guide, so that it finds something else."""


def lone_pace(run: Run) -> float:
    """That of a pass on one thread."""
    jobs, machines = run.instance.times.shape
    return float(jobs * (1.5e-7 + (jobs + 80) * machines * 7e-11))


class Passes:
    """A turn is one pass on all threads, or several on one each. A unit widens a lone pass by 1."""

    def __init__(self, run: Run, memory_mb: float) -> None:
        self._run, self._memory = run, int(memory_mb * MEGABYTE)
        self._scaled = scaled = _guide.guided(run.scaled)
        self._fitted = _guide.coefficients(scaled)
        self._prices = _guide.prices(scaled, self._fitted)
        self.pace: float = lone_pace(run) / run.monitor.threads
        self._offsets: list[dict[str, float]] = [{}]
        self.pruning = False
        """Whether the next turn drops what cannot beat the run's best."""
        self.found: list[Incumbent] = []
        """By each pass of the last turn, or the run's best where a pass found nothing."""
        self.could_widen = True

    def vary(self, tightnesses: Sequence[int]) -> None:
        """Gives the next turn a pass for each of these entries of `TIGHTNESS`, under a guide that
        strays from the fitted one. There are no more of them than threads.
        """
        rng, stray = self._run.rng, 1.0 if self._run.scaled.objective == "makespan" else 0.2
        self._offsets = [
            {name: stray * rng.normal(0, size) for name, size in _JITTER.items()}
            | dict.fromkeys(("bound_first", "bound_last"), TIGHTNESS[tightness])
            for tightness in tightnesses
        ]

    def beam(self, offsets: Mapping[str, float], width: int, merge: str) -> _core.Beam:
        scaled, memory = self._scaled, self._memory // len(self._offsets)
        values = {name: value + offsets.get(name, 0) for name, value in self._fitted.items()}
        table = _guide.table(scaled, values, _guide.pace(scaled, self._run.best.sequence))
        return _core.Beam(scaled.problem, table, self._prices, width, merge, memory)

    def take(self, units: int, seconds: float | None) -> int:
        run, scaled, started = self._run, self._scaled, self._run.monitor.elapsed
        parts = 1 if len(self._offsets) == 1 else run.monitor.threads
        width = max(1, units // parts)
        merge = _guide.merge(scaled, width if seconds is None else seconds / self.pace / parts)
        limit = run.best.cost if self.pruning and scaled is run.scaled else _core.UNKNOWN
        beams = [self.beam(offsets, width, merge) for offsets in self._offsets]
        if seconds is not None:
            seconds -= run.monitor.elapsed - started
        passes = _core.Beam.run(beams, run.monitor.control, seconds, limit)
        self.could_widen = any(narrow for _, narrow in passes)
        self.found = [
            run.best if best is None else Incumbent(best[0], run.problem.cost(best[0]))
            for best, _ in passes
        ]
        for found in self.found:
            run.offer(found.sequence, found.cost, "beam")
        return units
