"""The default solver."""

from dataclasses import dataclass

from pfsp_rs.model import _checks
from pfsp_rs.search._algorithm import Algorithm
from pfsp_rs.search._portfolio import Portfolio
from pfsp_rs.search._run import Run
from pfsp_rs.search._shop import ShopPortfolio
from pfsp_rs.search._start import start_eagerly
from pfsp_rs.search._turns import DEFAULT_MEMORY_MB, short_time_limit


@dataclass(frozen=True, kw_only=True)
class Auto(Algorithm):
    """Beam search, a pool of good sequences and branch and bound in turns. It stops at a proof.

    On parallel machines or several lines it anneals whole plans instead.
    A thousand iterations take about a millisecond for each operation of the instance.
    """

    _breaks_ties = True

    memory_mb: float = DEFAULT_MEMORY_MB
    """The most that the searches' partial sequences may take up."""

    def __post_init__(self) -> None:
        _checks.real("memory_mb", self.memory_mb, 1, 2**40)

    def _start(self, run: Run) -> None:
        start_eagerly(run)

    def _search(self, run: Run) -> None:
        run.monitor.default_to(time_limit=short_time_limit(run))
        self._share_out(run)

    def _share_out(self, run: Run, least_proof_share: float = 0.0) -> None:
        portfolio = ShopPortfolio if run.instance._has_choices else Portfolio
        portfolio(run, self.memory_mb, least_proof_share).run()
