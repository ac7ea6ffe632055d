"""Reorders each of several lines by beam search, which does far better on a long one."""

import numpy as np

from pfsp_rs.model._types import Ints
from pfsp_rs.search import _batches
from pfsp_rs.search._head import Head
from pfsp_rs.search._passes import Passes, lone_pace
from pfsp_rs.search._run import Run
from pfsp_rs.search._scaled import Scaled
from pfsp_rs.search._turns import FEW_JOBS

_SET_UP, _NARROWEST = 0.004, 3
"""Seconds for each line, and a width."""


def pays(run: Run, seconds: float) -> bool:
    instance, lines = run.instance, run.instance.lines
    long = instance.parallel is None and instance.num_jobs > FEW_JOBS * lines
    least = _SET_UP * lines + _NARROWEST * lone_pace(run) / lines
    return long and seconds > least and not _batches.suits(run.scaled)


class LineBeams:
    """A turn is a pass over each line of the run's best plan. A unit widens all of them by 1."""

    def __init__(self, run: Run, memory_mb: float) -> None:
        self._run, self._plan = run, run.plan
        (order,), (lines,) = self._plan
        self._places = [lines[order] == line for line in np.unique(lines)]
        self._parts = [self._alone(order[own]) for own in self._places]
        self._passes = [Passes(part, memory_mb) for part in self._parts]
        self.pace: float = sum(passes.pace for passes in self._passes)

    def _alone(self, jobs: Ints) -> Run:
        run, objective = self._run, self._run.scaled.objective
        head = Head(run.instance._only(jobs, lines=1), objective)
        return Run(Scaled(head.rest, objective), run.monitor, run.new_seed(), None, head)

    def take(self, units: int, seconds: float | None) -> int:
        run, order = self._run, self._plan.orders[0].copy()
        for own, part, passes in zip(self._places, self._parts, self._passes, strict=True):
            if run.going:
                passes.take(units, seconds and seconds * passes.pace / self.pace)
                order[own] = order[own][part.best.sequence]
        plan = self._plan._replace(orders=order[None])
        run.offer_plan(plan, run.problem.cost(order, plan), "beam")
        return units
