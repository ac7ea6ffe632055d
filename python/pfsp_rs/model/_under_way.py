"""Operations that have started on parallel machines, and so are no longer to be planned."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks
from pfsp_rs.model._resources import Resources
from pfsp_rs.model._types import Bools, Ints, Numbers

Operation: TypeAlias = tuple[str, str, float, float]
"""A job, a machine, a start and an end."""


class UnderWay(NamedTuple):
    """The operations, with jobs and machines by index."""

    jobs: Ints
    machines: Ints
    starts: Numbers
    ends: Numbers

    @classmethod
    def of(cls, found: Mapping[str, Any], resources: Resources) -> "UnderWay":
        rows = found["_under_way"] or ()
        jobs, machines = (
            {name: index for index, name in enumerate(names if rows else ())}
            for names in (found["job_names"], resources.names)
        )
        times = _checks.numbers(np.array([row[2:] for row in rows]).reshape(-1, 2), str)
        return cls(
            np.array([jobs[row[0]] for row in rows], dtype=np.int64),
            np.array([machines[row[1]] for row in rows], dtype=np.int64),
            *times.T,
        )

    def still_to_do(self, resources: Resources) -> Bools:
        """By job and machine: those that it may use in the stages that it has not reached."""
        reached = np.full(len(resources.allowed), -1)
        np.maximum.at(reached, self.jobs, resources.stages[self.machines])
        return np.asarray(resources.allowed & (resources.stages > reached[:, None]))

    def last_ends(self, owners: Ints, earliest: Numbers | None, count: int) -> Numbers | None:
        """When each of `count` jobs or machines is done with these, if later than `earliest`."""
        if not len(owners):
            return earliest
        ends = np.zeros(count, self.ends.dtype)
        np.maximum.at(ends, owners, self.ends)
        return ends if earliest is None else np.maximum(ends, earliest)


def checked(given: Any, found: Mapping[str, Any]) -> tuple[Operation, ...] | None:
    """In the order of the jobs, and of each one's way along the line."""
    if isinstance(given, str) or not isinstance(given, Collection | None):
        raise InputError(f"under_way must be a list of operations, not {given!r}")
    if given is None or not len(given):
        return None
    if found["parallel"] is None:
        raise InputError("under_way needs parallel machines. On a plain line, give pinned")
    resources, jobs = Resources(found), found["job_names"]
    index = {name: job for job, name in enumerate(jobs)}
    rows = sorted(_operation(each, index, resources) for each in given)
    for at, (job, machine, start, _) in enumerate(rows):
        before = rows[at - 1] if at and rows[at - 1][0] == job else None
        first, stage = (resources.stages[before[1]] + 1 if before else 0), resources.stages[machine]
        missed = resources.allowed[job] & (first <= resources.stages) & (resources.stages < stage)
        if first > stage or missed.any() or (before and start < before[3]):
            raise InputError(
                f"under_way has job {jobs[job]} on machine {resources.names[machine]}"
                " before it has passed each earlier stage once"
            )
    on_machines = sorted(row[1:] for row in rows)
    for (machine, _, end), (other, start, _) in pairwise(on_machines):
        if machine == other and start < end:
            raise InputError(f"under_way has two jobs at once on machine {resources.names[other]}")
    return tuple((jobs[job], resources.names[k], start, end) for job, k, start, end in rows)


def _operation(
    given: Any, jobs: Mapping[str, int], resources: Resources
) -> tuple[int, int, float, float]:
    if isinstance(given, str) or not isinstance(given, Sequence) or len(given) != 4:
        raise InputError(
            f"under_way holds {given!r}; expected a job, a machine, a start and an end"
        )
    job, machine = map(str, given[:2])
    if job not in jobs or machine not in resources.names:
        raise InputError(
            f"under_way holds job {job} on machine {machine}; one of them is not known"
        )
    if not resources.allowed[jobs[job], resources.names.index(machine)]:
        raise InputError(f"under_way holds job {job} on machine {machine}, which it may not use")
    start = _checks.real(f"the start of job {job} in under_way", given[2])
    end = _checks.real(f"the end of job {job} in under_way", given[3], least=start)
    start, end = (int(time) if time.is_integer() else time for time in (start, end))
    return jobs[job], resources.names.index(machine), start, end
