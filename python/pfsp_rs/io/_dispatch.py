"""Checks a stored dispatch against its instance."""

from typing import Any

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _text
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._types import Ints


def checked_dispatch(content: Any, instance: Instance) -> Dispatch | None:
    if not instance._has_choices:
        if content is not None:
            raise InputError("there is a 'dispatch', but no parallel machines and only one line")
        return None
    if not isinstance(content, dict) or content.keys() != set(Dispatch._fields):
        raise InputError(
            "parallel machines or several lines need a 'dispatch', with 'orders' and 'machines'"
        )
    shape = (instance.num_machines if instance.parallel else 1, instance.num_jobs)
    orders, machines = (_table(key, content[key], shape) for key in Dispatch._fields)
    orders = _checks.permutations("the dispatch's 'orders'", orders, instance.num_jobs)
    if instance.parallel:
        _check_machines(machines, instance)
    else:
        for job in np.flatnonzero((machines[0] < 0) | (machines[0] >= instance.lines))[:1]:
            raise InputError(
                f"the dispatch puts job {instance.job_names[job]} on line {machines[0, job]},"
                f" but the lines run from 0 to {instance.lines - 1}"
            )
    return Dispatch(orders, machines)


def check_pins(dispatch: Dispatch, instance: Instance, pinned: list[int]) -> None:
    if pinned:
        instance._check_pinnable()
    for order, machines in zip(dispatch.orders, dispatch.machines, strict=True):
        taken = set()
        for job, is_pinned in zip(order.tolist(), np.isin(order, pinned), strict=True):
            if not is_pinned:
                taken.add(machines[job])
            elif machines[job] >= 0 and machines[job] in taken:
                raise InputError(
                    f"the dispatch has machine {instance._resources.names[machines[job]]} take"
                    f" another job before the pinned job {instance.job_names[job]}"
                )


def _table(key: str, values: Any, shape: tuple[int, int]) -> Ints:
    table = _checks.array(f"the dispatch's {key!r}", values)
    if table.shape != shape or table.dtype.kind != "i":
        raise InputError(
            f"expected the dispatch's {key!r} to be {_text.counted(shape[0], 'row')}"
            f" of {_text.counted(shape[1], 'whole number')}"
        )
    return table.astype(np.int64)


def _check_machines(machines: Ints, instance: Instance) -> None:
    resources, jobs, stages = instance._resources, instance.job_names, instance.machine_names
    allowed, size = instance._started.still_to_do(resources), len(resources.names)
    lines, own = np.divmod(machines, size)
    right = (machines >= 0) & (lines < instance.lines) & allowed[np.arange(len(jobs)), own]
    right &= resources.stages[own] == np.arange(len(stages))[:, None]
    passed = (machines == -1) & ~resources.by_stage(np.logical_or, allowed).T
    for stage, job in np.argwhere(~right & ~passed)[:1].tolist():
        found = machines[stage, job]
        fault = "no machine" if found == -1 else f"machine number {found}, which it may not use"
        raise InputError(f"in stage {stages[stage]}, the dispatch gives job {jobs[job]} {fault}")
    for job in np.flatnonzero((right & (lines != lines.max(axis=0))).any(axis=0))[:1].tolist():
        raise InputError(f"the dispatch moves job {jobs[job]} from one line to another")
