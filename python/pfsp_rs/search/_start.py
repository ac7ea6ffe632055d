"""What comes first, so that the shortest run still has a good sequence and a bound."""

import numpy as np

from pfsp_rs import _core
from pfsp_rs.instance import Instance
from pfsp_rs.search._batches import offer_rounds, suits
from pfsp_rs.search._polish import Greedy
from pfsp_rs.search._run import Run
from pfsp_rs.search._turns import UNLIMITED

FULL_REACH = 64
"""Up to so many jobs, the first sequence is that of NEH."""
_REACH = 16
_FEW_TO_DECODE = 30
_CHOICES = 64
_FITTED_FLOWS, _FITTED_OBJECTIVES = ("blocking", "no-idle"), ("makespan", "flowtime")
"""Where it matters most that each job fits the one before."""
_SMALL = 5000
_SET_UP, _LONGEST_SET_UP = 2.5, 0.004
"""What the other searches need to get going: against the time so far, and at most in seconds."""


def is_small(instance: Instance) -> bool:
    """Whether its first steps take so little time that they are taken even past the deadline."""
    return bool(instance.times.size <= _SMALL)


def first_control(run: Run) -> _core.Control:
    return _core.Control() if is_small(run.instance) else run.monitor.control


def start_cheaply(run: Run) -> None:
    """Offers sorted orders, and one that is built in linear time."""
    many = run.instance.num_jobs > FULL_REACH
    if suits(run.scaled):
        offer_rounds(run)
    if many and run.scaled.objective == "makespan":
        _offer_slopes(run)
    if run.instance._has_choices:
        _offer_extremes(run)
    elif many and run.instance.flow in _FITTED_FLOWS and run.scaled.objective in _FITTED_OBJECTIVES:
        run.offer(*_core.fit_profiles(run.problem, first_control(run), _CHOICES), "profiles")
    elif not (many and run.problem.is_two_ended):
        reach = _REACH if many else FULL_REACH
        # On a no-idle line a new job can shift all before it, so NEH is never linear there.
        slow = many and run.instance.flow == "no-idle"
        control = run.monitor.control if slow else first_control(run)
        run.offer(*_core.neh(run.problem, control, reach=reach), "neh")


def _offer_slopes(run: Run) -> None:
    """Jobs whose times rise along the line go first, which fills the buffers (Palmer, 1965)."""
    times = run.instance.times
    falls = (times * np.arange(times.shape[1] - 1.0, -times.shape[1], -2)).sum(axis=1)
    order = np.argsort(falls, kind="stable")
    run.offer(order, run.problem.cost(order), "slopes")


def _offer_extremes(run: Run) -> None:
    """Where each candidate is decoded whole, NEH is never linear, and only sorting is cheap."""
    instance = run.instance
    totals = instance.times.sum(axis=1)
    for key in (totals, -totals, instance.due_dates, instance.release_dates):
        if key is not None and (is_small(instance) or run.going):
            order = np.argsort(key, kind="stable")
            run.offer(order, run.problem.cost(order), "sorted")
    if instance.num_jobs <= _FEW_TO_DECODE:
        run.offer(*_core.neh(run.problem, run.monitor.control), "neh")


def start_eagerly(run: Run) -> None:
    """Where there is no time to set up other searches, iterated greedy gets all that is left."""
    start_cheaply(run)
    left, needed = run.monitor.time_left, min(_SET_UP * run.monitor.elapsed, _LONGEST_SET_UP)
    if left is not None and 0 < left < needed and run.monitor.iterations is None:
        greedy = Greedy(run)
        run.offer_best(*greedy.improve(run.best.sequence[None], UNLIMITED, left), greedy.name)


def construct(run: Run) -> None:
    """Offers the NEH sequence to a run."""
    run.offer(*_core.neh(run.problem, run.monitor.control), "neh")
    run.advance(0)
