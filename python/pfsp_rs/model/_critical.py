"""The critical path: a chain of operations in which any delay delays the end."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Bools, Ints, Numbers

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
    """Marks one critical path, by position and stage."""
    start, flow, visited = timetable.start, timetable.flow, timetable.visited
    jobs, machines = start.shape
    entry = np.zeros(jobs) if timetable.release_dates is None else timetable.release_dates
    arrival = np.column_stack([entry, timetable.end[:, :-1]])
    (job_before, job_after), machine_before = timetable.placing.neighbours(), _last_visited(visited)
    left = np.take_along_axis(timetable.leave, job_before, axis=0)
    free = np.where(job_before < 0, timetable.setup_start, left)
    # An operation that waits for the machine to open, or to have room for it, waits for nothing.
    ready = start if flow in ("no-wait", "no-idle") else np.maximum(arrival, timetable.setup_end)

    def follows(cause: Numbers, effect: Numbers) -> Bools:
        gap = timetable.open_between(cause, effect) if ready is start else effect - cause
        return gap <= timetable.tolerance

    waits_for_job, waits_for_machine = follows(arrival, ready), follows(timetable.setup_end, ready)
    if timetable.waits:
        # Nor does one that waits for a better price.
        prompt = timetable.open_between(ready, start) <= timetable.tolerance
        waits_for_job, waits_for_machine = waits_for_job & prompt, waits_for_machine & prompt
    # A changeover that was held back does not hang on the job before.
    job_before[timetable.open_between(free, timetable.setup_start) > timetable.tolerance] = -1

    def links_to(effect: _Operation) -> Iterator[_Link]:
        job, machine = effect
        if timetable.placing.under_way[effect]:
            return
        if flow == "no-wait" and machine + 1 < machines:
            yield _Link((job, machine + 1), effect, takes_effect=True)
        if flow == "no-idle" and job_after[effect] >= 0:
            yield _Link((int(job_after[effect]), machine), effect, takes_effect=True)
        if waits_for_machine[effect]:
            held = flow == "blocking" and machine + 1 < machines
            yield _Link((int(job_before[effect]), machine + held), effect, adds_cause=not held)
        if waits_for_job[effect]:
            yield _Link((job, int(machine_before[effect])), effect, adds_cause=True)

    # Search back from the last operation until a cause lies before the schedule.
    ends = np.where(visited, timetable.end, -1).ravel()
    last = divmod(ends.size - 1 - int(ends[::-1].argmax()), machines)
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
    return (counts > 0) & visited


def _last_visited(visited: Bools) -> Ints:
    """For each cell, the nearest stage before it that the job visits, or -1."""
    stages = np.where(visited, np.arange(visited.shape[1]), -1)
    return np.insert(np.maximum.accumulate(stages, axis=1)[:, :-1], 0, -1, axis=1)
