"""The options that count each stage's machines and the lines, on top of what a file says."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _resources, _rules, _text
from pfsp_rs.model._resources import OTHERS, Resources
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._options import Options


def add_machines(draft: Draft, options: Options) -> None:
    """The stages that the option does not name keep the file's. A second call changes nothing."""
    draft.lines = options.lines or draft.lines
    if (given := options.parallel) is None:
        earlier = options.otherwise.get("parallel", {})
        if earlier and list(earlier) == list(draft.machines) == list(draft.resources.names):
            draft.parallel = list(earlier.values())
        return
    before, stages = draft.resources, draft.machines
    if isinstance(given, Mapping):
        # A list of the file's own machines has made them a stage already.
        known = [set(before.names_in(stage)) for stage in range(len(stages))]
        news = {k: v for k, v in given.items() if k in stages or set(names_in(v)) not in known}
        given = {OTHERS: None} | news
    kept = list(before.parallel)
    for stage, entry in enumerate(_resources.for_each_stage(given, stages)):
        if entry is not None and set(names_in(entry)) != set(before.names_in(stage)):
            kept[stage] = _changed(draft, before, stage, entry, options)
    draft.parallel = kept
    if before.names != draft.resources.names and len(before.names) > len(stages):
        _go_by_name(draft, before)


def names_in(entry: object) -> list[str]:
    """The machines that a stage's entry lists, if it holds nothing but their names."""
    if isinstance(entry, str | Mapping) or not isinstance(entry, Collection):
        return []
    return list(entry) if all(isinstance(each, str) for each in entry) else []


def _changed(draft: Draft, before: Resources, stage: int, entry: Any, options: Options) -> Any:
    own, name, names = before.parallel[stage], draft.machines[stage], before.names_in(stage)
    if isinstance(own, int):
        return entry
    counts_them = not isinstance(entry, Collection) and entry == len(names)
    timed = _resources.goes_by_job(own)
    if timed and (before.times[:, before.stages == stage] > 0).sum(axis=1).max() <= 1:
        draft.notes.append(f"each job may use any machine of stage {name}")
        numbered = [each for each, _ in _resources.numbered(name, len(names))]
        return names if counts_them and names != numbered else entry
    if counts_them:
        return own
    if any(pace != 1 for _, pace in own) and (timed or not isinstance(entry, Mapping)):
        raise InputError(
            f"the machines of stage {name} ({_text.listed(names)}) differ in their times, so"
            f" {options.name('parallel')} cannot change them. Add or remove one in the file"
        )
    return entry


def _go_by_name(draft: Draft, before: Resources) -> None:
    """A list with a value for each of the former machines would now slip to others."""
    for name in (*_rules.CALENDAR, "busy_until"):
        values = getattr(draft, name)
        if isinstance(values, Sequence | np.ndarray) and len(values) == len(before.names):
            pairs = zip(before.names, values, strict=True)
            setattr(draft, name, {machine: value for machine, value in pairs if value})
