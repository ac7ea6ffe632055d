"""The front door."""

from collections.abc import Iterable
from datetime import datetime
from typing import Literal, cast

from numpy.typing import ArrayLike

from pfsp_rs import _core
from pfsp_rs._registry import resolve
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import OBJECTIVES, Objective
from pfsp_rs.replanning._again import Again
from pfsp_rs.result import Result
from pfsp_rs.search._algorithm import Algorithm
from pfsp_rs.search._head import Head
from pfsp_rs.search._monitor import Callback, Monitor
from pfsp_rs.search._run import Run, Ties
from pfsp_rs.search._scaled import Scaled, check_instance, check_objective
from pfsp_rs.search._start import first_control


class _Unstated(str):
    """A default that gives way to the choice of an earlier plan."""


_MAKESPAN = cast(Objective, _Unstated("makespan"))


def solve(
    instance: Instance,
    objective: Objective = _MAKESPAN,
    algorithm: str | Algorithm = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    initial: ArrayLike | None = None,
    progress: bool = False,
    callback: Callback | None = None,
    *,
    then: Objective | Literal["auto"] | None = "auto",
    pinned: Iterable[str | int] | None = None,
    after: Result | None = None,
    now: datetime | str | float | None = None,
) -> Result:
    """Finds a good order for the jobs. Ctrl-C ends the search and returns the best so far.

    Args:
        instance: The jobs and machines.
        objective: "makespan", "flowtime", "tardiness", "late-jobs", "max-lateness" or
            "changeovers". Flow time, tardiness and late jobs use the instance's weights.
        algorithm: A name, or a configured object from `pfsp_rs.algorithms`.
        time_limit: Seconds from this call. With no budget, the algorithm picks one.
        iterations: A budget that does not depend on the clock, so that a run can be repeated.
        seed: Seeds every random choice.
        threads: The default is all cores.
        initial: An order to start from, of some or all jobs: names, or 0-based indices. Missing
            jobs are fitted in, and the result is no worse.
        progress: Shows a progress bar on stderr.
        callback: Called with a `Progress` as the search goes. Return True to stop it.
        then: The objective that decides among equals, or None. "auto" is the makespan after a
            due-date or changeover objective, and tardiness after the makespan.
        pinned: The jobs that go first, in this order. The default is the instance's.
        after: An earlier plan. What it has started by `now` stays, and what it has finished drops
            out. Its objectives hold unless others are given.
        now: A date and time, or the time since the earlier plan's start.
    """
    monitor = Monitor(time_limit, iterations, threads, progress, callback)
    method = resolve(algorithm)
    check_instance(instance)
    again = None
    if after is not None or now is not None:
        again = Again(instance, after, now, pinned)
        if isinstance(objective, _Unstated):
            objective = again.earlier.objective
        if then == "auto" and objective == again.earlier.objective and method._breaks_ties:
            then = again.earlier.then or then
        instance, pinned, initial = again.instance, None, again.order(initial)
    whole = Scaled(instance, objective := cast(Objective, str(objective)))
    then = _second_objective(instance, objective, then, method)
    first = instance._pins(pinned)
    head = Head(instance, objective, first)
    start = None if initial is None else head.part(instance._jobs("initial", initial))
    scaled = whole if head.rest is instance else Scaled(head.rest, objective)
    run = Run(scaled, monitor, seed, start, head)
    if again is not None:
        again.resume(run)
    with monitor.searching(method.name, run.standing):
        _search(run, method, then)

    sequence = head.whole(run.best.sequence)
    dispatch = head.whole_dispatch(run.plan) if instance._has_choices else None
    value = whole.evaluate(sequence, dispatch)
    optimal = (run.proven and scaled.exact) or (head.rest.num_jobs == 1 and dispatch is None)
    optimal |= head.only_order is not None
    optimal |= value == 0 and objective != "max-lateness"
    return Result(
        instance=instance,
        objective=objective,
        then=then,
        sequence=sequence.tolist(),
        pinned=[instance.job_names[job] for job in first],
        value=value,
        lower_bound=value if optimal else min(value, head.total(scaled.bound(run.bound))),
        **run.outcome(method.name, method._settings(), optimal),
        _improvements=tuple(run.improvements),
        _dispatch=dispatch,
        _changes=None if again is None else again.changes(sequence, dispatch),
    )


def _search(run: Run, method: Algorithm, then: str | None) -> None:
    monitor = run.monitor
    if run.head.only_order:
        run.bound = run.best.cost
        return
    method._start(run)
    run.bound = _core.lower_bound(run.problem, first_control(run))
    if then is not None:
        run.keep_a_reserve()
    method._search(run)
    if then is not None and monitor.stopped is None:
        run.ended_early = run.proven
        ties = Ties(run, then)
        ties.bound = _core.lower_bound(ties.problem, monitor.control)
        method._search(ties)


def _second_objective(
    instance: Instance, objective: str, then: Objective | Literal["auto"] | None, method: Algorithm
) -> Objective | None:
    if then is None:
        return None
    _checks.choice("objective for then", then, ("auto", *OBJECTIVES))
    if then == "auto":
        if objective == "flowtime" or not method._breaks_ties:
            return None
        if objective == "makespan":
            return None if instance.due_dates is None else "tardiness"
        return "makespan"
    check_objective(instance, then)
    if then == objective:
        raise InputError(f"then must differ from the objective, but both are {then!r}")
    if not method._breaks_ties:
        raise InputError(
            f"algorithm {method.name!r} and then do not combine: use auto, exact or ig"
        )
    return then
