"""The rows of a table of shifts, by what their cells hold rather than by a fixed set of columns."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock, _shifts
from pfsp_rs.model._shifts import Week
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._cells import Cell, Kind
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.shifts.cells import (
    RANGE,
    TIMED,
    date_in,
    days_in,
    keywords_in,
    pairs,
    ranges_in,
    times_in,
)
from pfsp_rs.reading._tables.table import Table

KINDS = {"calendar", "closed", "break"}
"""The keywords that say what a table's rows are."""
_UNTIMED = "gives the length of a break but not its time, so it is left out. Write 10:00-10:30"


@dataclass
class Row:
    place: str
    title: str
    """The single cell above its block of rows, if any."""
    keywords: set[str] = field(default_factory=set)
    """Those that its own cells name."""
    above: set[str] = field(default_factory=set)
    """Those that its headings, its title and its sheet name."""
    days: list[int] = field(default_factory=list)
    times: list[int] = field(default_factory=list)
    """Starts and ends by turns, in seconds since midnight."""
    pauses: list[int] = field(default_factory=list)
    """The same, from columns for breaks."""
    week: Week = field(default_factory=list)
    """From cells that say both days and hours."""
    dates: list[date] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    """Those of its hours and dates."""
    machines: str | None = None
    """From a column for them."""
    texts: list[str] = field(default_factory=list)
    unread: dict[str, str] = field(default_factory=dict)
    """The cells that may bear on its meaning, each with a doubt to follow its place."""

    @property
    def has_hours(self) -> bool:
        return bool(self.times or self.week)

    def moments(self) -> list[datetime]:
        """Its dates, with any times of day. One date may stand before both a start and an end."""
        dates = [_clock.moment(each) for each in self.dates]
        if not self.times:
            return dates
        if len(dates) == 1 and len(self.times) == 2:
            return [dates[0] + timedelta(seconds=edge) for edge in pairs(self.times)[0]]
        if len(dates) != len(self.times):
            raise InputError("expected a date for each time of day")
        return [at + timedelta(seconds=time) for at, time in zip(dates, self.times, strict=True)]


def rows_of(table: Table) -> Iterator[Row]:
    """Those that say something. Others may be the headings or the title of the rows below."""
    body, named, title = table.body, keywords_in(table.context, longest=99), ""
    headings, opens_block = table.headings or [""] * body.width, table.headings is None
    for index in range(body.height):
        texts, filled = body.row_text(index), body.filled[index].nonzero()[0].tolist()
        row = Row(body.row_place(index), title, above=keywords_in(title) & KINDS or set(named))
        # Headings and titles stand under no heading themselves.
        own = [""] * body.width if _heads(texts) or (opens_block and len(filled) == 1) else headings
        for column in filled:
            try:
                if doubt := _add_cell(row, body.cells[index, column], own[column], table.options):
                    row.unread[texts[column]] = f"{body.place(index, column)} {doubt}"
            except InputError as error:
                raise InputError(f"{body.place(index, column)}: {error}") from None
        if ["end" in keywords_in(heading) for heading in row.headings] == [True, False]:
            row.times.reverse()
        is_a_rule = row.keywords & {"zone", "uninterrupted"} and (row.machines or row.texts[1:])
        if row.has_hours or row.dates or is_a_rule:
            yield row
        elif len(filled) == 1 and not row.days and (opens_block or not row.keywords):
            title, opens_block = texts[filled[0]], True
            continue
        elif _heads(texts) or (opens_block and filled and not any(headings)):
            headings = texts
        opens_block = not filled


def _heads(texts: list[str]) -> bool:
    """Whether a row names the columns for machines, days or times."""
    if any(map(str.isdecimal, "".join(texts))):
        return False
    kinds = [keywords_in(text) for text in texts]
    named = "machine" in map(_labels.role, texts) or any("when" in kind for kind in kinds)
    return (
        named
        or sum("edge" in kind for kind in kinds) > 1
        or sum(map(bool, map(days_in, texts))) > 3
    )


def _add_cell(row: Row, cell: Cell, heading: str, options: Options) -> str | None:
    """Returns a doubt, where the cell may matter and cannot be used."""
    above, text = keywords_in(heading), _cells.as_text(cell)
    if _cells.is_error(cell):
        raise InputError(f"it {_cells.fault(text)}")
    row.above |= above & {"closed"}
    if "remark" in above:
        row.keywords |= keywords_in(text) & {"closed"}
        return _left_out(text, heading) if "exception" in keywords_in(text, longest=99) else None
    if _labels.role(heading) == "machine" and not _cells.is_date(cell):
        row.machines = text
    elif _cells.is_date(cell):
        row.dates.append(date_in(cell, options))
        row.headings.append(heading)
    elif days := days_in(heading):
        _add_for_days(row, text, days)
    elif above & {"length", "crew"} and "break" not in above and not ranges_in(text):
        return _left_out(text, heading) if row.dates and not row.times else None
    elif times := times_in(cell, "edge" in above):
        if "break" in above and len(times) == 1 and "edge" not in above:
            return _UNTIMED
        (row.pauses if "break" in above else row.times).extend(times)
        row.headings.append(heading)
    elif _cells.kind(cell) == Kind.VALUE:
        if cell and "label" not in above:
            return _UNTIMED if "break" in above else _left_out(text, heading)
    else:
        return _add_words(row, text, heading)
    return None


def _add_for_days(row: Row, text: str, days: list[int]) -> None:
    """Under a weekday stand its hours, a mark, or a word for closed."""
    if hours := pairs(ranges_in(text)):
        row.week += _shifts.on_days(days, hours)
    elif _labels.fold(text) in _labels.MARKS:
        row.days += days
    elif _labels.fold(text) not in _labels.NO_MARKS and "closed" not in keywords_in(text):
        raise InputError(f"expected the day's hours, as in 06:00-14:00, not {_cells.shown(text)}")


def _add_words(row: Row, text: str, heading: str) -> str | None:
    above = keywords_in(heading)
    if days := days_in(text):
        if "edge" in above:
            raise InputError("write the days in one cell, as in Mon-Fri, with the hours of each")
        row.days += days
    elif RANGE.search(text) or text == "24/7":
        row.week += _shifts.week_of(text)
    elif ("edge" in above and any(map(str.isdecimal, text))) or (
        TIMED.search(text) and "label" not in above
    ):
        raise InputError(f"{_cells.shown(text)} is neither a time of day nor a date")
    else:
        row.keywords |= (own := keywords_in(text))
        row.texts.append(text)
        expected = not heading or above & {"label", "edge", *KINDS} or own & {"start", *KINDS}
        denies = _labels.fold(text) in _labels.NO_MARKS - {"-", "–"}
        if denies or "exception" in keywords_in(text, longest=99) or not expected:
            return _left_out(text, heading)
    return None


def _left_out(text: str, heading: str) -> str:
    under = f" under {_cells.shown(heading)}" if heading else ""
    return f"({_cells.shown(text)}{under}) is not understood, and its row is used without it"
