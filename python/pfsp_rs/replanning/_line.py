"""Today's instance on an earlier plan's clock, and with that plan's rules where it has none."""

from typing import Any

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _clock, _rules, _text

_KEPT = ("time_unit", "timezone", *_rules.CALENDAR, "uninterrupted", "skip_zeros")
_DATES = ("due_dates", "release_dates", "held_until", "busy_until")


def on_the_line_of(earlier: Instance, today: Instance) -> Instance:
    if today.machine_names != earlier.machine_names:
        were, are = (_text.listed(each.machine_names, most=12) for each in (earlier, today))
        raise InputError(f"the earlier plan is for the machines {were}, and this one for {are}")
    if earlier.time_unit and today.time_unit:
        _clock.agreed_unit(earlier.time_unit, today.time_unit)
    if today.start is not None and earlier.start is None:
        raise InputError("the earlier plan has no start, so it cannot be placed in the calendar")
    kept = {
        name: getattr(earlier, name)
        for name in _KEPT
        if getattr(earlier, name) and not getattr(today, name)
    }
    if today.flow == "buffered" != earlier.flow:
        kept["flow"] = earlier.flow
    names = [name.replace("_", " ") for name in kept]
    notes = [*today.notes, *[f"as in the earlier plan: {', '.join(names)}"] * bool(names)]
    if (clock := earlier._wall_clock) is not None and today.start not in (None, clock.start):
        kept |= _counted_from(today, clock.elapsed(today.start, "start"))
    return today._with(**kept, start=earlier.start, notes=notes)


def _counted_from(today: Instance, later: float) -> dict[str, Any]:
    """The instance's dates, where its time 0 is so much later than the new one."""
    moved: dict[str, Any] = {}
    for name in _DATES:
        if (dates := getattr(today, name)) is not None:
            moved[name] = dates + later if name == "due_dates" else np.maximum(0, dates + later)
    if today.breaks is not None:
        moved["breaks"] = [
            [(max(0, start + later), end + later) for start, end in own if end + later > 0]
            for own in today.breaks
        ]
    return moved
