"""The moments at which periods begin, through days of 23 and 25 hours."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from itertools import groupby, pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from pfsp_rs.errors import InputError
from pfsp_rs.reading._prices.periods import Period

_WEST, _CENTRAL, _EAST = "Europe/London", "Europe/Berlin", "Europe/Helsinki"
_STATED = {
    r"\b(CET/CEST|MEZ/MESZ)\b": _CENTRAL,
    r"\b(EET/EEST)\b": _EAST,
    r"\b(WET/WEST|GMT/BST)\b": _WEST,
    r"(?i)(?<![a-z])(UTC|GMT)(?![a-z]| ?[-+])": "UTC",
}
_OFFSET = re.compile(r"(?:UTC|GMT) ?([-+]\d\d?)(?::?([0-5]\d))?")
_KNOWN = {
    r"Originalauflösungen|Berechnete Auflösungen|(Original|Calculated) resolutions": _CENTRAL,
    r"Agile (Import|Export)": _WEST,
}
"""SMARD and Octopus write local time, and do not say so."""
_DAY = timedelta(days=1)
_LASTING = 12
"""So many longer steps in a row are a coarser grid, and not gaps."""
_OPTION = "--tariff-timezone (timezone=)"


class Timeline(NamedTuple):
    edges: list[datetime]
    rows: list[int]
    """For each period between them, the row that has its price."""
    doubts: list[str]


def zone_of(periods: Sequence[Period], times: str, prices: str, given: str | None) -> tzinfo:
    """From the headings of the times and of the prices, or from a clock change in the rows."""
    if offset := _OFFSET.search(times):
        minutes = 60 * abs(int(offset[1])) + int(offset[2] or 0)
        if minutes < 24 * 60:
            return timezone(timedelta(minutes=-minutes if offset[1][0] == "-" else minutes))
    stated = (zone for sign, zone in _STATED.items() if re.search(sign, times))
    known = (zone for sign, zone in _KNOWN.items() if re.search(sign, prices))
    if name := next(stated, None) or given or next(known, None):
        return ZoneInfo(name)
    if all(period.start.tzinfo for period in periods):
        return UTC
    fitting = []
    for name in ("UTC", _WEST, _CENTRAL, _EAST):
        with suppress(InputError):
            fitting += [] if timeline(periods, ZoneInfo(name)).doubts else [name]
    if len(fitting) == 1 and fitting != ["UTC"]:
        return ZoneInfo(fitting[0])
    raise InputError(
        f"the file does not say which time zone its times are in. Give it with {_OPTION},"
        " such as Europe/Berlin or UTC"
    )


def timeline(periods: Sequence[Period], zone: tzinfo) -> Timeline:
    """Refuses gaps and overlaps."""
    starts: list[datetime] = []
    for period in periods:
        meanings = _meanings(period.start, zone)
        if not meanings:
            raise InputError(
                f"{period.place}: the clocks in {zone} skip {period.start:%Y-%m-%d %H:%M}."
                f" If the times are in another zone, give {_OPTION}"
            )
        later = [each for each in meanings if not starts or each > starts[-1]]
        if not later:
            raise InputError(
                f"{period.place}: {_shown(meanings[0], zone)} comes twice, or out of order"
            )
        starts.append(later[0])
    ends = _ends(periods, starts, zone)
    found = Timeline(starts[:1], [], [])
    for row, (end, following) in enumerate(zip(ends, [*starts[1:], ends[-1]], strict=True)):
        if end > following:
            place = periods[row + 1].place
            raise InputError(f"{place}: two prices hold from {_shown(following, zone)} on")
        found.edges.append(end)
        found.rows.append(row)
        if end < following:
            _repeat(found, following, zone, periods[row + 1].place)
    return found


def exists(period: Period, zone: tzinfo) -> bool:
    return bool(_meanings(period.start, zone))


def _ends(periods: Sequence[Period], starts: list[datetime], zone: tzinfo) -> list[datetime]:
    if any(period.end is None for period in periods):
        return [start + length for start, length in zip(starts, _lengths(starts), strict=True)]
    ends = []
    for period, start in zip(periods, starts, strict=True):
        end = period.end or start
        meanings = _meanings(end, zone, skipped=True)
        if end.tzinfo is None:
            # Where the clocks change, an end may be written on the clock of its start.
            meanings.append(start + (end - period.start.replace(tzinfo=None)))
        if not (later := [each for each in meanings if each > start]):
            raise InputError(f"{period.place}: the period ends before it starts")
        ends.append(min(later))
    return ends


def _lengths(starts: list[datetime]) -> list[timedelta]:
    """A step is a period's length unless it stands out, though hours may give way to quarters."""
    steps = [after - before for before, after in pairwise(starts)]
    if not steps:
        raise InputError("expected two rows or more, or an end for each period")
    usual = min(Counter(steps).most_common(), key=lambda each: (-each[1], each[0]))[0]
    lengths: list[timedelta] = []
    for step, run in groupby(steps):
        count = len(list(run))
        is_day = usual == _DAY and abs(step - _DAY) <= _DAY / 24
        is_own = step <= usual or count >= _LASTING or is_day
        lengths += [step if is_own else lengths[-1] if lengths else usual] * count
    return [*lengths, lengths[-1]]


def _repeat(found: Timeline, following: datetime, zone: tzinfo, place: str) -> None:
    """Fills the second of two like hours from the first, if that is all that is missing."""
    end, missing = found.edges[-1], following - found.edges[-1]
    first, local = end - missing, end.astimezone(zone)
    is_repeated = local.fold and first.astimezone(zone).time() == local.time()
    if not is_repeated or first not in found.edges:
        raise InputError(
            f"{place}: there is a gap, with no price from {_shown(end, zone)}"
            f" to {_shown(following, zone)}"
        )
    begin = found.edges.index(first)
    found.rows.extend(found.rows[begin:])
    found.edges.extend([edge + missing for edge in found.edges[begin + 1 :]])
    found.doubts.append(
        f"the hour from {local:%Y-%m-%d %H:%M} comes twice in {zone}, but is listed once, so its"
        f" prices are used for both. If the times are in another zone, give {_OPTION}"
    )


def _meanings(reading: datetime, zone: tzinfo, skipped: bool = False) -> list[datetime]:
    """Two where the clocks go back, and none where they go forward, unless `skipped` counts."""
    if not 1900 < reading.year < 9000:
        raise InputError(f"{reading} is no date for a price")
    if reading.tzinfo is not None:
        return [reading.astimezone(UTC)]
    early, late = (reading.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    return list(dict.fromkeys([early, late])) if early <= late else [early] * skipped


def _shown(moment: datetime, zone: tzinfo) -> str:
    return f"{moment.astimezone(zone):%Y-%m-%d %H:%M %Z}"
