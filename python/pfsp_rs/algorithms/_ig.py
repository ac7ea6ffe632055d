"""Iterated greedy (Ruiz and Stützle, 2007)."""

import math
from dataclasses import dataclass

from pfsp_rs.model import _checks
from pfsp_rs.search._algorithm import Algorithm
from pfsp_rs.search._run import Run
from pfsp_rs.search._turns import TURN_SECONDS, UNLIMITED, Walks, construct, short_time_limit


@dataclass(frozen=True, kw_only=True)
class IG(Algorithm):
    """Takes a few jobs out, puts each back where it costs least, and then descends."""

    _breaks_ties = True

    removed: int | None = None
    """Jobs taken out in each iteration. The default depends on the problem."""
    temperature: float | None = None
    """A sequence worse by this many mean operation times is accepted with probability 1/e."""

    def __post_init__(self) -> None:
        if self.removed is not None:
            _checks.whole("removed", self.removed, least=1)
        if self.temperature is not None:
            _checks.real("temperature", self.temperature)

    def _search(self, run: Run) -> None:
        monitor = run.monitor
        monitor.default_to(time_limit=short_time_limit(run))
        if run.scaled.then is None:
            construct(run)
        walks = Walks(run, self.removed, self.temperature)
        while run.going:
            left = math.ceil(min(UNLIMITED, run.iterations_left))
            run.advance(walks.take(min(left, 1 + int(TURN_SECONDS / walks.pace)), None))
