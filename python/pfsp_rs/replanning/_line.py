"""Today's instance on an earlier plan's clock, and with that plan's rules where it has none."""

from datetime import date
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


def closed_times(
    earlier: Instance, today: Instance, now: float
) -> tuple[dict[str, Any], list[str]]:
    """Today's breaks and holidays, with the earlier ones that have begun. Others are a doubt."""
    clock, none = today._wall_clock, [()] * today.num_machines
    day = date.min if clock is None else clock.at(now).date()
    breaks, holidays, dropped = [], [], dict[str, None]()
    for machine, name in enumerate(today.machine_names):
        own, days = ([*(each or none)[machine]] for each in (today.breaks, today.holidays))
        # One with the same start has been given a new end.
        starts = {start for start, _ in own}
        for start, end in (earlier.breaks or none)[machine]:
            if start not in starts and start <= now:
                own.append((start, end))
            elif start not in starts:
                dropped[f"{name} from {_text.moment(start, today.time_unit, clock)}"] = None
        missing = sorted({*(earlier.holidays or none)[machine]} - {*days})
        dropped |= {str(each): None for each in missing if each > day}
        holidays.append(days + [each for each in missing if each <= day])
        breaks.append(own + _busy(earlier, today, machine, now))
    why = f"closed times of the earlier plan are not given any more: {_text.listed([*dropped])}"
    return {"breaks": breaks, "holidays": holidays}, [why] * bool(dropped)


def _busy(
    earlier: Instance, today: Instance, machine: int, now: float
) -> list[tuple[float, float]]:
    """Jobs are under way, so a machine that is now said to be busy has a break."""
    was, until = (
        0 if each.busy_until is None else each.busy_until[machine].item()
        for each in (earlier, today)
    )
    return [(max(now, was), until)] if until > max(now, was) else []
