"""Each objective and speed, as plainly as they can be written."""

from collections.abc import Iterable, Sequence
from math import floor

import numpy as np

from pfsp_rs.energy import EnergyModel
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import Objective
from pfsp_rs.reference._line import Table, ends_along, picked, setups_along
from pfsp_rs.reference._shop import Shop, shared_out
from pfsp_rs.reference._ticks import Ticks
from pfsp_rs.search._scaled import check_objective


def evaluate(
    instance: Instance, sequence: Iterable[int], objective: Objective = "makespan"
) -> float:
    """The value of a sequence of 0-based job indices, by any objective of `solve`.

    With parallel machines or several lines, it is that of the plan which the decoder makes.
    """
    check_objective(instance, objective)
    jobs, table, changeovers = _planned(instance, sequence)
    return value_of(instance, objective, jobs, [row[-1] for row in table], changeovers)


def value_of(
    instance: Instance, objective: str, jobs: list[int], ends: Sequence[float], changeovers: float
) -> float:
    if objective == "makespan":
        return max(ends)
    if objective == "changeovers":
        return changeovers
    dates = instance.release_dates if objective == "flowtime" else instance.due_dates
    spans = [end - date for end, date in zip(ends, picked(dates, jobs, 0), strict=True)]
    if objective == "max-lateness":
        return max(spans)
    if objective == "late-jobs":
        spans = [span > (0 if isinstance(span, int) else 1e-12 * max(ends)) for span in spans]
    weights = picked(instance.weights, jobs, 1)
    return sum(weight * max(0, span) for weight, span in zip(weights, spans, strict=True))


def completion_times(instance: Instance, sequence: Iterable[int]) -> Table:
    """When each operation ends, by position in the sequence and by machine or stage.

    Where a job skips a machine, that is its last end before. A calendar is gone through tick by
    tick, so its numbers must have a common unit that is not too small.
    """
    return _planned(instance, sequence)[1]


def makespan_and_energy(
    instance: Instance,
    sequence: Iterable[int],
    speeds: Sequence[Sequence[float]],
    model: EnergyModel,
) -> tuple[float, float]:
    """The makespan and the kJ, with a speed for each job (row) and machine (column)."""
    base, idle = (
        model._per_machine(name, instance).tolist() for name in ("base_power", "idle_power")
    )
    times: Table = instance.times.tolist()
    working = 0.0
    for job_times, job_speeds in zip(times, speeds, strict=True):
        for k, speed in enumerate(job_speeds):
            time = job_times[k] * (1 + model.gamma * (speed - 1)) / speed**model.beta
            working += base[k] * speed**model.power_exponent * time
            job_times[k] = floor(time * (1 + 1e-14)) if model.truncate_times else time
    makespan = evaluate(instance._with_times(np.array(times)), sequence)
    idling = sum(power * (makespan - sum(row[k] for row in times)) for k, power in enumerate(idle))
    return makespan, (working + idling) * model._seconds_in_unit(instance)


def _planned(instance: Instance, sequence: Iterable[int]) -> tuple[list[int], Table, float]:
    """The jobs, their completion times, and the time of all changeovers."""
    jobs = _checks.permutation("sequence", list(sequence), instance.num_jobs).tolist()
    hours = Ticks(instance)
    if instance.parallel is not None:
        shop = Shop(instance, hours)
        return jobs, shop.decode(jobs), sum(each.setup for each in shop.operations)
    rows: dict[int, list[float]] = {}
    changeovers: float = 0
    for queue in filter(None, shared_out(instance, hours, jobs)):
        rows |= zip(queue, ends_along(instance, hours, queue), strict=True)
        changeovers += sum(map(sum, setups_along(instance, queue)))
    return jobs, [rows[job] for job in jobs], changeovers
