"""The annealed searches for plans, where jobs have a choice: how hot each is, and how fast."""

from pfsp_rs import _core
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._types import PEAKS
from pfsp_rs.search._batches import heated
from pfsp_rs.search._run import Run
from pfsp_rs.search._turns import decoding_pace

_TEMPERATURES = {
    "orders": {"peak": (0.09, 0.012), "sum": (3.0, 0.3)},
    "paths": {"peak": (0.003, 0.0007)},
    "operations": {"peak": (0.01, 0.002), "sum": (0.05, 0.01), "changeovers": (0.02, 0.005)},
    "lines": {
        "peak": (0.2, 0.036),
        "sum": (1.0, 0.1),
        "late-jobs": (0.3, 0.03),
        "changeovers": (0.1, 0.01),
    },
}
"""The first and the last, in typical costs. They were chosen on generated instances."""
_WITH_UNLIKE_MACHINES = 3
"""So much hotter are the paths, as there the decoder leaves more to be mended."""
_LANES = 16


class Dispatching:
    """One walk for each thread. The core's `Method` says what a unit is."""

    def __init__(self, run: Run, method: str, start: Dispatch | None = None) -> None:
        self._run, self._method, self._start = run, method, start
        self._kind = method.removeprefix("reversed ")
        self._heated = heated(run, self._heat, guided=method != "paths")
        self.pace, self.cooled = self._pace(), 0.0
        self.reached = _core.UNKNOWN
        """The cost of the best plan of its own."""

    def _heat(self, objective: str) -> tuple[float, float]:
        table, peaks, factor = _TEMPERATURES[self._kind], objective in PEAKS, 1.0
        hot, cold = table.get(objective) or table["peak" if peaks else "sum"]
        if self._kind == "lines" and peaks:
            # Each line has only its share in the soft maximum.
            factor /= self._run.instance.lines
        elif self._kind == "paths" and not self._run.problem.decodes_in_lanes:
            factor *= _WITH_UNLIKE_MACHINES
        return factor * hot, factor * cold

    def _pace(self) -> float:
        run = self._run
        jobs, stages = run.instance.num_jobs, run.instance.num_machines
        if self._kind == "orders":
            return decoding_pace(run) * (_LANES if run.problem.decodes_in_lanes else 4)
        if self._kind == "paths":
            return 4e-8 + 1e-9 * jobs * stages / len(run.instance._resources.names)
        if self._kind == "operations":
            return 2e-7 + 5e-9 * jobs * stages
        own, instance = jobs / run.instance.lines, run.instance
        # Only a makespan gets descents and trades, and changeovers make those slower.
        descends = run.scaled.objectives == ["makespan"]
        factor = 0.3 if not descends else 1 if instance.setups is None else 6
        return factor * (1e-5 + (own + 16) * (own + 160) * (stages + 4) * 6e-10)

    def restart(self) -> None:
        """From the run's best, unless it has a start of its own."""
        run = self._run
        self._search = _core.Dispatching(
            self._heated.problem,
            self._method,
            self._start or run.plan,
            run.monitor.threads,
            run.new_seed(),
            keeps_first=run.scaled.then is not None,
        )

    def take(self, units: int, seconds: float | None) -> int:
        run, now = self._run, self._heated.at(self.cooled)
        plan, _ = self._search.run(run.monitor.control, units, seconds, now)
        self.reached = run.problem.cost(run.best.sequence, plan)
        run.offer_plan(plan, self.reached, self._method)
        return units
