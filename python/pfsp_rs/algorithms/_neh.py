"""The constructive heuristic of Nawaz, Enscore and Ham (1983)."""

from dataclasses import dataclass

from pfsp_rs import _core
from pfsp_rs._run import Run
from pfsp_rs.algorithms._base import Algorithm


@dataclass(frozen=True, kw_only=True)
class NEH(Algorithm):
    """Inserts the jobs one by one where they cost least. One pass, with no random choice."""

    def _search(self, run: Run) -> None:
        construct(run)


def construct(run: Run) -> None:
    """Offers the NEH sequence to a run."""
    run.offer(*_core.neh(run.problem, run.monitor.control), "neh")
    run.advance(0)
