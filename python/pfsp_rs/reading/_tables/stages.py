"""From a column of times for each machine to one for each stage, with its machines."""

import math
from collections.abc import Sequence

import numpy as np

from pfsp_rs.model import _resources, _text
from pfsp_rs.model._types import Bools, Floats, Numbers
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._tables.routing import Routing, Stage


def bar(times: Numbers, line: Sequence[str], stages: Sequence[Stage]) -> Bools:
    """Marks the machines that a job may not use. Their cells, which are no gaps, become 0."""
    barred = np.zeros(times.shape, bool)
    for stage in stages:
        own = times[:, columns := list(map(line.index, stage.machines))]
        barred[:, columns] = ~(own > 0) & (own > 0).any(axis=1, keepdims=True)
        stated = ~np.isnan(own).all(axis=1, keepdims=True)
        times[:, columns] = np.where(np.isnan(own) & stated, 0, own)
    return barred


def fold(draft: Draft, routing: Routing, stages: Sequence[Stage], barred: Bools) -> None:
    """A stage's own time is that of the job's fastest machine."""
    if not stages and not routing.copies:
        return
    line, times = routing.names, np.where(barred, np.nan, draft.times)
    owners = {name: stage.name for stage in stages for name in stage.machines}
    members: dict[str, list[int]] = {}
    for machine, name in enumerate(line):
        members.setdefault(owners.get(name, name), []).append(machine)

    def least(table: Floats) -> Floats:
        return np.column_stack([np.nanmin(table[:, own], axis=1) for own in members.values()])

    draft.times, draft.machine_names, draft.parallel = least(times), list(members), []
    if draft.included_setups is not None:
        draft.included_setups = least(np.where(barred, np.nan, draft.included_setups))
    for (title, own), fastest in zip(members.items(), draft.times.T, strict=True):
        machines = [
            (name, speed if (times[:, k] == fastest).all() else _listed(times[:, k] / speed))
            for k in own
            for name, speed in routing.copies.get(k, [(line[k], 1)])
        ]
        alike = machines == _resources.numbered(title, len(machines))
        draft.parallel.append(len(machines) if alike else machines)
    for stage in stages:
        draft.notes.append(_described(stage, times[:, members[stage.name]], routing))


def _listed(times: Floats) -> list[float | None]:
    return [None if math.isnan(time) else time for time in times.tolist()]


def _described(stage: Stage, times: Floats, routing: Routing) -> str:
    options, count = routing.runs.table.options, len(stage.machines)
    text = f"{_text.listed(stage.machines)} side by side"
    if not np.isnan(times).any():
        return text
    if (times > 0).sum(axis=1).max() > 1:
        return f"{text}, each for the jobs that have a time on it"
    if options.settles(stage.name):
        return text
    advice = options.spell_stage(stage.name, count)
    return f"{text}, and each job keeps to its own (to let it use any, give {advice})"
