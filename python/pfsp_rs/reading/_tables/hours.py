"""The rows of a table of shifts, by what their cells hold rather than by a fixed set of columns."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock, _shifts
from pfsp_rs.model._shifts import DAY, Week
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._cells import Cell, Kind
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.table import Table

_RANGE = re.compile(r"(\d{1,2})(?:[:.h](\d\d))?\s*(?:[-–—]|to|bis)\s*(\d{1,2})(?:[:.h](\d\d))?")
_LONGEST_LABEL = 3
_TITLES = {"calendar", "closed", "break"}


@dataclass
class Row:
    place: str
    keywords: set[str] = field(default_factory=set)
    """The keys of `_labels.HOURS` that its own cells name."""
    above: set[str] = field(default_factory=set)
    """Those that its headings, its title and its sheet name."""
    days: list[int] = field(default_factory=list)
    times: list[int] = field(default_factory=list)
    """Starts and ends by turns, in seconds since midnight."""
    pauses: list[int] = field(default_factory=list)
    """The same, from columns for breaks."""
    week: Week = field(default_factory=list)
    """From cells that have both days and hours."""
    dates: list[date] = field(default_factory=list)
    machines: str | None = None
    """From a column for them."""
    texts: list[str] = field(default_factory=list)
    untimed_break: str | None = None
    """The place of a break's length, which does not say when it is."""

    @property
    def has_hours(self) -> bool:
        return bool(self.times or self.week)


def rows_of(table: Table) -> Iterator[Row]:
    """Those that say something. Others may be the headings or the title of the rows below."""
    body, titled = table.body, keywords_in(table.context, longest=99)
    headings, title = table.headings or [""] * body.width, set[str]()
    for index in range(body.height):
        row, filled = Row(body.row_place(index)), body.filled[index].nonzero()[0].tolist()
        for column in filled:
            heading = headings[column]
            with _placed(body.place(index, column)):
                _add_cell(row, body.cells[index, column], heading, table.options)
            if row.untimed_break == "":
                row.untimed_break = body.place(index, column)
            row.above |= keywords_in(heading) & {"closed"}
        names_days = (
            len(row.days) > 3 and sum(bool(_days(text)) for text in body.row_text(index)) > 3
        )
        is_setting = row.keywords & {"zone", "uninterrupted"} and (row.machines or row.texts[1:])
        if row.has_hours or row.dates or is_setting:
            row.above |= title or titled
            yield row
        elif len(filled) == 1 and row.keywords & _TITLES and not any(headings):
            title = row.keywords & _TITLES
        elif (
            len(filled) == 1 and row.keywords & _TITLES and not body.filled[max(0, index - 1)].any()
        ):
            title, headings = row.keywords & _TITLES, [""] * body.width
        elif names_days or _heads(body.row_text(index), body.valued[index].any()):
            headings = body.row_text(index)


def _heads(texts: list[str], has_values: bool) -> bool:
    """Headings name a machine's column, or those of the days or the times."""
    kinds = [
        keywords_in(text) & {"edge", "when"} or _labels.role(text) == "machine" for text in texts
    ]
    return not has_values and (
        sum(map(bool, kinds)) > 1 or any(kind in (True, {"when"}) for kind in kinds)
    )


def keywords_in(text: str, longest: int = _LONGEST_LABEL) -> set[str]:
    """A sentence is a remark, whatever words it has."""
    words = _labels.words(text)
    words = [*words, "".join(words)] if len(words) <= longest else []
    return {kind for kind, known in _labels.HOURS.items() if known.intersection(words)}


@contextmanager
def _placed(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _add_cell(row: Row, cell: Cell, heading: str, options: Options) -> None:
    above, text = keywords_in(heading), _cells.as_text(cell)
    if _cells.is_error(cell):
        raise InputError(f"it {_cells.fault(text)}")
    if "remark" in above or ("length" in above and "break" not in above and not _ranges(text)):
        row.keywords |= keywords_in(text) & {"closed"}
    elif _labels.role(heading) == "machine" and not _cells.is_date(cell):
        row.machines = text
    elif _cells.is_date(cell):
        row.dates.append(_date(cell, options))
    elif days := _days(heading):
        row.week += _shifts.on_days(days, pairs(_ranges(text)))
        row.days += days if _labels.fold(text) in _labels.MARKS else []
    elif times := _times(cell, "edge" in above):
        if "break" in above and len(times) == 1 and "edge" not in above:
            row.untimed_break = ""
        else:
            (row.pauses if "break" in above else row.times).extend(times)
    elif _cells.kind(cell) == Kind.VALUE:
        row.untimed_break = "" if "break" in above and cell else row.untimed_break
    elif days := _days(text):
        row.days += days
    elif _RANGE.search(text) or text == "24/7":
        row.week += _shifts.week_of(text)
    elif "edge" in above and any(map(str.isdecimal, text)):
        raise InputError(f"{_cells.shown(cell)} is neither a time of day nor a date")
    else:
        row.keywords |= keywords_in(text)
        row.texts.append(text)


def _times(cell: Cell, is_an_edge: bool) -> list[int]:
    if (time := _cells.time_of_day(cell)) is not None:
        return [round(time.total_seconds())]
    if isinstance(cell, str) and (ranges := _ranges(cell)):
        return ranges
    if not is_an_edge or _cells.kind(cell) != Kind.VALUE:
        return []
    with suppress(ValueError):
        if (hours := float(_cells.as_text(cell))).is_integer() and 0 <= hours <= 24:
            return [int(hours) * 3600]
    raise InputError(f"{_cells.shown(cell)} is no time of day. Write it as 06:30")


def _ranges(text: str) -> list[int]:
    """The starts and ends in a text such as "06:00-10:00, 10:30-14:00", if it has no more."""
    if _RANGE.sub("", text).strip(" ,;/&+h"):
        return []
    found = [int(number or 0) for each in _RANGE.findall(text) for number in each]
    times = [
        3600 * hour + 60 * minute for hour, minute in zip(found[::2], found[1::2], strict=True)
    ]
    if max(times, default=0) > DAY or max(found[1::2], default=0) > 59:
        raise InputError(f"{_cells.shown(text)} are no times of day")
    return times


def pairs(times: list[int]) -> Week:
    """Hours that end no later than they start run past midnight."""
    if len(times) % 2:
        raise InputError("expected both a start and an end")
    hours: Week = []
    for start, end in zip(times[::2], times[1::2], strict=True):
        hours.append(_shifts.following(hours, start, end))
    return hours


def _days(text: str) -> list[int]:
    """Those of a text such as "Mon-Fri" or "Mo, Mi", if it has no more."""
    folded = _labels.fold(text).strip()
    if folded in _labels.EVERY_DAY:
        return list(_labels.EVERY_DAY[folded])
    days: list[int] = []
    for part in re.split(r"\s*[,;/&+]\s*|\s+and\s+", folded):
        ends = [
            _labels.WEEKDAYS.get(end.strip(". ")) for end in re.split(r"[-–—]| to | bis ", part)
        ]
        if len(ends) > 2 or ends[0] is None or ends[-1] is None:
            return []
        days += _shifts.days_between(ends[0], ends[-1])
    return days


def _date(cell: Cell, options: Options) -> date:
    """A `datetime` where a time of day is written."""
    if not isinstance(cell, str):
        return cell if isinstance(cell, date) else date.min
    readings = _cells.dates(_cells.normal(cell))
    found = {at for order, at in readings.items() if options.date_order in (None, "serial", order)}
    if len(found) != 1:
        raise InputError(f"{cell!r} is ambiguous. {options.either('date_order', 'dmy', 'mdy')}")
    return found.pop() if ":" in cell else found.pop().date()


def moments(row: Row) -> list[datetime]:
    """Its dates, with any times of day. One date may stand before both a start and an end."""
    dates = [_clock.moment(each) for each in row.dates]
    if not row.times:
        return dates
    if len(dates) == 1 and len(row.times) == 2:
        return [dates[0] + timedelta(seconds=edge) for edge in pairs(row.times)[0]]
    if len(dates) != len(row.times):
        raise InputError("expected a date for each time of day")
    return [at + timedelta(seconds=time) for at, time in zip(dates, row.times, strict=True)]
