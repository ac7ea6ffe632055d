"""The search that moves whole batches: when it is used, and how hot it is."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pfsp_rs import _core
from pfsp_rs.instance import Instance
from pfsp_rs.model._types import DATED, Floats
from pfsp_rs.search._run import Run
from pfsp_rs.search._scaled import Scaled, Then
from pfsp_rs.search._turns import decoding_pace

SETTINGS = {"blocks": 3, "spread": 20, "patience": 36}
TEMPERATURES = {
    "makespan": (0.15, 0.015),
    "flowtime": (5.0, 0.4),
    "tardiness": (5.0, 0.4),
    "late-jobs": (0.4, 0.04),
    "max-lateness": (0.5, 0.05),
    "changeovers": (0.3, 0.03),
}
"""The first and the last, in typical costs. `benches/plants.py settings` tries others."""
_GUIDES = {"late-jobs": (200, 20), "max-lateness": (40, 4)}
"""Most moves leave these unchanged, so a little tardiness shows the way: at these temperatures."""
_ROUNDS_TRIED, _GAPS_TRIED = 16, 16
_LEAST_CHANGEOVER = 0.05
"""As a share of an operation. Below it, the best orders cut batches freely."""
_AS_FIRST, _AS_SECOND = (0.2, 0.07), (3, 2)
"""Among equals, the first objective is colder than by itself, and the second hotter."""


def suits(scaled: Scaled) -> bool:
    """Whether this search does better than the beam and iterated greedy."""
    others = scaled.then is not None or scaled.objective in (*_GUIDES, "changeovers")
    return others or _pays_to_batch(scaled.instance)


def _pays_to_batch(instance: Instance) -> bool:
    families, setups = instance.families, instance.setups
    if families is None or setups is None or 2 * len(np.unique(families)) > len(families):
        return False
    return bool(setups.mean(axis=(1, 2)).max() >= _LEAST_CHANGEOVER * instance.times.mean())


def offer_rounds(run: Run) -> None:
    """Orders that take the jobs by urgency in a number of rounds, and by family within each.

    They take next to no time, and so are a start for plants that are too large for NEH.
    """
    instance, jobs = run.instance, run.instance.num_jobs
    dates = instance.due_dates if run.scaled.objective in DATED else instance.release_dates
    urgency = instance.times.sum(axis=1) if dates is None else dates
    # Only a stable sort breaks ties alike on every processor.
    rank = np.argsort(np.argsort(urgency, kind="stable"))
    for rounds in np.unique(np.geomspace(1, jobs, _ROUNDS_TRIED).round()):
        order = np.lexsort((rank, instance._families, rank * rounds // jobs))
        if run.going or rounds == 1:
            run.offer(order, run.problem.cost(order), "rounds")


class Heated(NamedTuple):
    """A problem to anneal, and the first and the last temperature by each of its objectives."""

    problem: _core.Problem
    hot: Floats
    cold: Floats

    def at(self, cooled: float) -> list[float]:
        """The temperatures by the first objective and by the last."""
        now = self.hot * (self.cold / self.hot) ** cooled
        return [now[0], now[-1]]


def heated(run: Run, heat: Callable[[str], tuple[float, float]], guided: bool = True) -> Heated:
    scaled, (order, _, dispatch) = run.scaled, run.best
    factors = np.array([heat(each) for each in scaled.objectives])
    if scaled.then is not None:
        factors *= (_AS_FIRST, _AS_SECOND)
    elif guided and scaled.objective in _GUIDES:
        factors = np.vstack([factors, _GUIDES[scaled.objective]])
        guide = Then("tardiness", scaled.bound(run.bound), scaled.evaluate(order, dispatch))
        scaled = Scaled(run.instance, scaled.objective, then=guide)
    typical = np.array([[max(1.0, scaled.typical_cost(each))] for each in scaled.objectives])
    hot, cold = (factors * typical).T
    return Heated(scaled.problem, hot, cold)


class Batches:
    """One walk for each thread. A unit is a block placed."""

    def __init__(self, run: Run) -> None:
        self._run, self.cooled = run, 0.0
        self._heated = heated(run, TEMPERATURES.__getitem__)
        jobs, machines = run.instance.times.shape
        self.pace: float = 2e-6 + jobs * (machines + 4) * 4e-9
        if run.instance._has_choices:
            self.pace = _GAPS_TRIED * decoding_pace(run)

    def restart(self) -> None:
        """From the run's best."""
        run = self._run
        self._search = _core.Batches(
            self._heated.problem,
            run.best.sequence,
            run.monitor.threads,
            run.new_seed(),
            keeps_first=run.scaled.then is not None,
            **SETTINGS,
        )

    def take(self, units: int, seconds: float | None) -> int:
        run, now = self._run, self._heated.at(self.cooled)
        best, _ = self._search.run(run.monitor.control, units, seconds, now)
        run.offer(best, run.problem.cost(best), "batches")
        return units
