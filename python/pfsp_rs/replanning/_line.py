"""Today's instance on an earlier plan's clock, and with that plan's rules where it has none."""

from datetime import date
from typing import Any

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _clock, _rules, _text
from pfsp_rs.model._resources import Stage, goes_by_job

_KEPT = ("time_unit", "timezone", *_rules.CALENDAR, "uninterrupted", "skip_zeros")
_DATES = ("due_dates", "release_dates", "_held_until", "busy_until")


def on_the_line_of(earlier: Instance, today: Instance) -> Instance:
    if earlier.lines > 1 or today.lines > 1:
        raise InputError("several lines and planning again do not combine")
    kept = _kept_machines(earlier, today)
    if earlier.time_unit and today.time_unit:
        _clock.agreed_unit(earlier.time_unit, today.time_unit)
    if today.start is not None and earlier.start is None:
        raise InputError("the earlier plan has no start, so it cannot be placed in the calendar")
    kept |= {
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


def _kept_machines(earlier: Instance, today: Instance) -> dict[str, Any]:
    """Counts and speeds hold for any jobs, so today's instance need not give them again."""
    were, are = earlier._resources.names, today._resources.names
    if today.machine_names != earlier.machine_names:
        were, are = earlier.machine_names, today.machine_names
    elif today.parallel is None and (parallel := standing_machines(earlier)):
        return {"parallel": parallel}
    if were != are:
        old, new = (_text.listed(names, most=12) for names in (were, are))
        raise InputError(f"the earlier plan is for the machines {old}, and this one for {new}")
    return {}


def standing_machines(instance: Instance) -> tuple[Stage, ...] | None:
    """Its `parallel`, unless that has times for each job."""
    return None if any(map(goes_by_job, instance.parallel or ())) else instance.parallel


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
    clock, resources = today._wall_clock, today._resources
    are_broken, are_off, were_broken, were_off = (
        resources.spread(getattr(each, name)) or [()] * len(resources.names)
        for each in (today, earlier)
        for name in ("breaks", "holidays")
    )
    was_busy, is_busy = (
        np.zeros(len(resources.names), int) if busy is None else resources.spread(busy)
        for busy in (earlier.busy_until, today.busy_until)
    )
    day = date.min if clock is None else clock.at(now).date()
    breaks, holidays, dropped = [], [], dict[str, None]()
    for machine, name in enumerate(resources.names):
        own, days = [*are_broken[machine]], [*are_off[machine]]
        # One with the same start has been given a new end.
        starts = {start for start, _ in own}
        for start, end in were_broken[machine]:
            if start not in starts and start <= now:
                own.append((start, end))
            elif start not in starts:
                dropped[f"{name} from {_text.moment(start, today.time_unit, clock)}"] = None
        missing = sorted({*were_off[machine]} - {*days})
        dropped |= {str(each): None for each in missing if each > day}
        holidays.append(days + [each for each in missing if each <= day])
        # Jobs are under way, so a machine that is now said to be busy has a break.
        since, until = max(now, was_busy[machine].item()), is_busy[machine].item()
        breaks.append(own + [(since, until)] * (until > since))
    why = f"closed times of the earlier plan are not given any more: {_text.listed([*dropped])}"
    return {"breaks": breaks, "holidays": holidays}, [why] * bool(dropped)
