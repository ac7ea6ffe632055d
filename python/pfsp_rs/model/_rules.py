"""The arguments of `Instance` that say when machines can work, and what is under way."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date, time
from typing import Any, TypeAlias, TypeVar

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks, _clock, _shifts, _text
from pfsp_rs.model._calendar import Calendar
from pfsp_rs.model._clock import Clock
from pfsp_rs.model._resources import OTHERS, Resources

Arguments: TypeAlias = dict[str, Any]
CALENDAR = ("breaks", "shifts", "holidays")
_Own = TypeVar("_Own")


def checked(get: Callable[[str], Any], found: Arguments) -> Arguments:
    """These arguments as an instance keeps them. `found` has the others."""
    resources, clock = Resources(found), clock_of(found)

    def each_own(name: str) -> list[Any]:
        values = by_resource(name, get(name), found["machine_names"], resources, clock)
        return values if found["parallel"] is None else list(resources.gathered(values))

    busy = [each or 0 for each in each_own("busy_until")]
    rules = {
        **{name: _unless_empty(each_own(name)) for name in CALENDAR},
        "uninterrupted": _named(
            "uninterrupted", "machine", get("uninterrupted"), resources.known_names
        ),
        "busy_until": _checks.numbers(np.array(busy), lambda _: "busy_until")
        if any(busy)
        else None,
        "pinned": _named("pinned", "job", get("pinned"), found["job_names"]),
    }
    for name in ("shifts", "holidays"):
        if rules[name] is not None and clock is None:
            raise InputError(f"{name} need the plan's start: give --start (start=)")
    _check_combination(found | rules)
    return rules


def clock_of(found: Arguments) -> Clock | None:
    start = found["start"]
    return None if start is None else Clock(start, found["time_unit"], found["timezone"])


def calendars(found: Arguments) -> list[Calendar]:
    """One for each machine, or none."""
    if all(found[name] is None for name in CALENDAR):
        return []
    resources, clock = Resources(found), clock_of(found)
    machines = len(resources.names)
    pauses, texts, days = (resources.spread(found[name]) or [None] * machines for name in CALENDAR)
    return [Calendar(pauses[k] or (), texts[k], days[k] or (), clock) for k in range(machines)]


def in_use(found: Arguments) -> list[str]:
    """The rules that the textbook line lacks."""
    names = ("parallel", *CALENDAR, "skip_zeros", "busy_until", "_held_until", "pinned")
    used = [name for name in names if found[name] is not None and found[name] is not False]
    return ["lines"] * (found["lines"] > 1) + used


def when(name: str, value: object, clock: Clock | None) -> float:
    """A number as it is, or the time from the start until a date and time."""
    if not isinstance(value, str | date | np.datetime64):
        elapsed = _checks.real(name, value, most=_checks.LARGEST_VALUE / 2)
    elif clock is not None:
        elapsed = clock.elapsed(value, name)
    else:
        raise InputError(f"{name} holds {_clock.moment(value, name)}, which needs the plan's start")
    return int(elapsed) if elapsed.is_integer() else elapsed


def by_resource(
    name: str, given: Any, stages: Sequence[str], resources: Resources, clock: Clock | None
) -> list[Any]:
    """An argument's checked value for each machine, where it may go by stage."""
    if tuple(stages) != resources.names and isinstance(given, Mapping):
        return _by_machine(name, resources.by_name(name, given), resources.names, clock)
    own = not _is_single(given) and len(given) == len(resources.names)
    return list(
        resources.spread(_by_machine(name, given, resources.names if own else stages, clock))
    )


def _by_machine(name: str, given: Any, machines: Sequence[str], clock: Clock | None) -> list[Any]:
    """An argument's checked value for each machine."""
    if name == "breaks":
        return _breaks(given, machines, clock)
    if name == "busy_until":
        times = for_each_machine(name, given, machines, _is_single)
        return [None if each is None else max(0, when(name, each, clock)) for each in times]
    return _shift_texts(given, machines) if name == "shifts" else _holidays(given, machines)


def for_each_machine(
    name: str, given: Any, machines: Sequence[str], is_for_all: Callable[[Any], bool]
) -> list[Any]:
    """From one value for all, a list, or a mapping from names. Those left out get None."""
    if isinstance(given, Mapping):
        named = {key: value for key, value in given.items() if key != OTHERS or key in machines}
        own = dict(
            zip(_checks.indices(name, "machine", named, machines), named.values(), strict=True)
        )
        others = None if OTHERS in named else given.get(OTHERS)
        return [own.get(machine, others) for machine in range(len(machines))]
    if given is None or is_for_all(given):
        return [given] * len(machines)
    if len(given) != len(machines):
        raise InputError(
            f"{name} has {len(given)} entries for {_text.counted(len(machines), 'machine')}."
            " Give one for each, one for all, or a mapping from their names"
        )
    return list(given)


def _breaks(
    given: Any, machines: Sequence[str], clock: Clock | None
) -> list[tuple[tuple[float, float], ...]]:
    def pair(span: Any) -> tuple[float, float]:
        if _is_single(span) or len(span) != 2:
            raise InputError(f"breaks must be pairs of a start and an end, not {span!r}")
        start, end = (when("breaks", each, clock) for each in span)
        if end <= start:
            raise InputError("the break from {} to {} must end after it starts".format(*span))
        return max(0, start), end

    def is_for_all(spans: Any) -> bool:
        firsts = (_listed(span)[:1] for span in _listed(spans))
        return all(first and _is_single(first[0]) for first in firsts)

    lists = for_each_machine("breaks", given, machines, is_for_all)
    return [tuple(sorted({s for s in map(pair, _listed(own)) if s[1] > 0})) for own in lists]


def _shift_texts(given: Any, machines: Sequence[str]) -> list[str | None]:
    texts = for_each_machine("shifts", given, machines, _is_single)
    for text in texts:
        if not isinstance(text, str | None):
            raise InputError(f'shifts must be a text such as "Mon-Fri 06:00-14:00", not {text!r}')
        if text is not None:
            _shifts.week_of(text)
    return texts


def _holidays(given: Any, machines: Sequence[str]) -> list[tuple[date, ...]]:
    def day(value: object) -> date:
        at = _clock.moment(value, "a holiday")
        if at.year == date.max.year:
            raise InputError(f"the holiday {at:%Y-%m-%d} is too near the calendar's end")
        if at.time() != time():
            raise InputError(f"a holiday is a whole day, not {value}. For part of one, give breaks")
        return at.date()

    def is_for_all(days: Any) -> bool:
        return all(each is not None and _is_single(each) for each in _listed(days))

    lists = for_each_machine("holidays", given, machines, is_for_all)
    return [tuple(sorted(set(map(day, _listed(own))))) for own in lists]


def check_pinnable(found: Arguments) -> None:
    if found["flow"] == "no-idle":
        raise InputError("flow 'no-idle' and pinned do not combine")
    if found["lines"] > 1:
        raise InputError("several lines and pinned do not combine")


def _check_combination(found: Arguments) -> None:
    flow, own = found["flow"], calendars(found)
    refused = {
        "parallel": flow != "buffered",
        "skip_zeros": flow != "buffered",
        "busy_until": flow == "no-idle",
        "_held_until": flow == "no-idle",
    }
    for name in in_use(found):
        if refused.get(name):
            raise InputError(f"flow {flow!r} and {name.lstrip('_')} do not combine")
    if found["pinned"] is not None:
        check_pinnable(found)
    if found["lines"] > 1 and found["_under_way"] is not None:
        raise InputError("several lines and under_way do not combine")
    if own and flow in ("no-wait", "no-idle"):
        _check_pauses_as_a_whole(found, own)
    resources = Resources(found)
    for machine in np.flatnonzero(resources.among(found["uninterrupted"])).tolist() if own else ():
        name, times = resources.names[machine], resources.times[:, machine]
        job, room = times.argmax(), own[machine].longest_stretch
        if (needed := times[job].item()) > room * (1 + 1e-12):
            needs, has = (_text.amount(each, found["time_unit"]) for each in (needed, room))
            raise InputError(
                f"job {found['job_names'][job]} can never run on machine {name}: it takes {needs}"
                f" and must not be interrupted, but the longest shift there lasts {has}"
            )


def _check_pauses_as_a_whole(found: Arguments, own: list[Calendar]) -> None:
    flow = f"flow {found['flow']!r}"
    if found["uninterrupted"]:
        raise InputError(f"{flow} and uninterrupted machines do not combine")
    kinds = {(c.breaks, c.holidays, tuple(_shifts.week_of(c.shifts or "daily"))) for c in own}
    if len(kinds) > 1:
        raise InputError(
            f"{flow} and different calendars do not combine: such a line pauses only as a whole"
        )
    for dates in (found["release_dates"], found["_held_until"]):
        for job in [] if dates is None else np.flatnonzero(~found["times"].any(axis=1)):
            if (own[0].closed(dates[job].item())[:, 1] >= dates[job]).any():
                raise InputError(
                    f"{flow} cannot place job {found['job_names'][job]}, which takes no time at"
                    " all and is released in a break"
                )


def _named(name: str, kind: str, given: Any, names: Sequence[str]) -> tuple[str, ...] | None:
    found = _checks.indices(name, kind, () if given is None else given, names)
    return tuple(names[index] for index in (sorted(found) if kind == "machine" else found)) or None


def _is_single(value: object) -> bool:
    return isinstance(value, str) or not isinstance(value, Collection)


def _listed(values: Any) -> list[Any]:
    return [] if values is None else [values] if _is_single(values) else list(values)


def _unless_empty(lists: list[_Own]) -> tuple[_Own, ...] | None:
    return tuple(lists) if any(lists) else None
