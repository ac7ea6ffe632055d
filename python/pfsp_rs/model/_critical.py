"""The critical path: a chain of operations in which any delay delays the end."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Bools

_Operation: TypeAlias = tuple[int, int]


class _Link(NamedTuple):
    """One operation's start, fixed by another's."""

    cause: _Operation
    effect: _Operation
    adds_cause: bool = False
    """The effect starts when the cause ends."""
    takes_effect: bool = False
    """The effect ends when the cause starts, so a longer one would only start earlier."""


def critical_operations(timetable: Timetable) -> Bools:
    """Marks one critical path, by position and machine."""
    start, tolerance, flow = timetable.start, timetable.tolerance, timetable.flow
    jobs, machines = start.shape
    entry = np.zeros(jobs) if timetable.release_dates is None else timetable.release_dates
    waits_for_job = start - np.column_stack([entry, timetable.end[:, :-1]]) <= tolerance
    waits_for_machine = start - timetable.setup_start - timetable.setup_times <= tolerance

    def links_to(effect: _Operation) -> Iterator[_Link]:
        job, machine = effect
        if flow == "no-wait" and machine + 1 < machines:
            yield _Link((job, machine + 1), effect, takes_effect=True)
        if flow == "no-idle" and job + 1 < jobs:
            yield _Link((job + 1, machine), effect, takes_effect=True)
        if waits_for_machine[effect]:
            held = flow == "blocking" and machine + 1 < machines
            yield _Link((job - 1, machine + held), effect, adds_cause=not held)
        if waits_for_job[effect]:
            yield _Link((job, machine - 1), effect, adds_cause=True)

    # Search back from the last operation until a cause lies before the schedule.
    last = (jobs - 1, machines - 1)
    links, stack = {last: _Link(last, last)}, [last]
    while stack and min(current := stack.pop()) >= 0:
        for link in links_to(current):
            if links.setdefault(link.cause, link) is link:
                stack.append(link.cause)
    counts = np.zeros(start.shape, dtype=np.int8)
    counts[last] = 1
    while current != last:
        link = links[current]
        if min(current) >= 0:
            counts[current] += link.adds_cause
        counts[current := link.effect] -= link.takes_effect
    return counts > 0
