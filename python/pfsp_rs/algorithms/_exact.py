"""Branch and bound."""

from dataclasses import dataclass

from pfsp_rs.algorithms._auto import Auto
from pfsp_rs.search import _shares
from pfsp_rs.search._run import Run

_DEFAULT_SECONDS = 60.0


@dataclass(frozen=True, kw_only=True)
class Exact(Auto):
    """Spends its time on a proof, but for what it takes to find good sequences to prune with."""

    def _search(self, run: Run) -> None:
        run.monitor.default_to(time_limit=_DEFAULT_SECONDS)
        self._share_out(run, _shares.for_wanted_proof(run))
