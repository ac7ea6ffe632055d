"""The options that say when machines can work, on top of what a file says."""

import numpy as np

from pfsp_rs.model import _clock, _rules
from pfsp_rs.model._arguments import Arguments, checked, horizon
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._options import Options

_YEAR = 366 * 86_400.0


def add_rules(draft: Draft, options: Options) -> None:
    """Holidays and breaks add to the file's. The others replace it, for the machines they name."""
    draft.timezone = options.timezone or draft.timezone
    if options.skip_zeros is not None:
        draft.skip_zeros = options.skip_zeros
    if options.uninterrupted is not None:
        draft.uninterrupted = options.uninterrupted
    clock = None
    if draft.start is not None:
        zone = None if draft.timezone is None else _clock.zone_named(draft.timezone)
        clock = _clock.Clock(_clock.moment(draft.start, zone=zone), draft.time_unit, zone)
    for name in (*_rules.CALENDAR, "busy_until"):
        if (stated := getattr(options, name)) is not None:
            own, new = (
                _rules.by_resource(name, each, draft.machines, draft.resources, clock)
                for each in (getattr(draft, name), stated)
            )
            adds = name in ("holidays", "breaks")
            pairs = zip(own, new, strict=True)
            setattr(draft, name, [a + b if adds else a if b is None else b for a, b in pairs])


def never(arguments: Arguments) -> float:
    """A due date that no schedule misses. With a start, nor do those that are planned again."""
    found = checked(arguments | {"due_dates": None})
    work, clock = horizon(found), _rules.clock_of(found)
    calendars = _rules.calendars(found)
    latest = max((calendar.stretched(work) for calendar in calendars), default=work)
    latest += max((end for calendar in calendars for _, end in calendar.breaks), default=0)
    return float(np.ceil(latest + (0 if clock is None else clock.in_units(_YEAR))))
