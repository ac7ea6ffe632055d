"""What one more machine in a stage would gain."""

import time
from contextlib import suppress
from typing import Any

import numpy as np

from pfsp_rs._registry import built_in
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _rules
from pfsp_rs.result import Result
from pfsp_rs.solve import solve

_NOT_FOR_PARALLEL_MACHINES = ("beam", "exact")
_LEAST_SECONDS, _MOMENT = 0.2, 1e-3


def what_if(
    result: Result, time_limit: float | None = None, iterations: int | None = None
) -> dict[str, float]:
    """For each stage, by how much one more machine there lowers the result's value.

    Each gain is that of a plan which a short search has found, so more may be possible. It is never
    negative, since the result's own plan stays feasible. The machine is a copy of the stage's
    fastest, on each line. Ctrl-C returns the stages that are done.

    Args:
        result: What `solve` returned. Its objective, algorithm, pins, seed and threads hold.
        time_limit: Seconds for all stages together. With no budget, they get what the result had.
        iterations: For all stages together, in place of the clock.
    """
    if not isinstance(result, Result):
        raise InputError(f"expected the Result of solve, not {type(result).__name__}")
    began, instance, gains = time.perf_counter(), result.instance, dict[str, float]()
    check_what_if(instance)
    if time_limit is None and iterations is None:
        if result.stopped == "iterations":
            iterations = result.iterations
        else:
            time_limit = result.time_limit or max(result.runtime, _LEAST_SECONDS)
    stages = instance.num_machines
    if time_limit is not None:
        time_limit = _checks.positive("time_limit", time_limit)
    steps = None if iterations is None else -(-_checks.whole("iterations", iterations) // stages)
    usable = result.algorithm in built_in().keys() - _NOT_FOR_PARALLEL_MACHINES
    with suppress(KeyboardInterrupt):
        for stage, name in enumerate(instance.machine_names):
            larger = _with_one_more(instance, stage, result._changes.now if result._changes else 0)
            left = time_limit and max(_MOMENT, began + time_limit - time.perf_counter())
            found = solve(
                larger,
                result.objective,
                result.algorithm if usable else "auto",
                left and left / (stages - stage),
                steps,
                result.seed,
                result.threads,
                result.sequence,
                then=None,
                pinned=result.pinned,
            )
            if found.stopped == "interrupt":
                break
            gain = result.value - found.value
            gains[name] = gain if gain > 1e-12 * abs(result.value) else 0
    return gains


def check_what_if(instance: Instance) -> None:
    if instance.flow != "buffered":
        raise InputError(
            f"flow {instance.flow!r} and what-if do not combine: parallel machines need buffers"
        )
    _with_one_more(instance, 0, 0)


def _with_one_more(instance: Instance, stage: int, now: float) -> Instance:
    """The copy is free from `now`, or when its original is. Names give way to numbers."""
    resources = instance._resources
    own = np.flatnonzero(resources.stages == stage)
    barred, work = (~resources.allowed[:, own]).sum(axis=0), resources.times[:, own].sum(axis=0)
    place = int(own[-1]) + 1
    originals = np.insert(
        np.arange(len(resources.names)), place, own[np.lexsort((work, barred))[0]]
    )
    names = [f"m{machine}" for machine in range(len(resources.names))]
    renamed = dict(zip(resources.names, names, strict=True))
    names.insert(place, "new")
    parallel: list[list[Any]] = [[] for _ in instance.machine_names]
    for name, original in zip(names, originals.tolist(), strict=True):
        its_stage, _, pace = resources._machines[original]
        parallel[its_stage].append((name, pace))
    copied = {
        name: [values[original] for original in originals]
        for name in (*_rules.CALENDAR, "initial_setups", "busy_until")
        if (values := resources.spread(getattr(instance, name))) is not None
    }
    busy = copied.setdefault("busy_until", [0] * len(names))
    busy[place] = max(now, busy[place])
    whole = resources.among(instance.uninterrupted)[originals]
    return instance._with(
        machine_names=None,
        parallel=parallel,
        uninterrupted=[names[machine] for machine in np.flatnonzero(whole)],
        _under_way=[(job, renamed[on], *times) for job, on, *times in instance._under_way or ()],
        **copied,
    )
