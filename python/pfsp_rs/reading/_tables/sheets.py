"""Sorts the tables of a file by what they are for, and lists the instances that they make."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress, permutations

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _labels
from pfsp_rs.reading._draft import PER_JOB, Draft, Entry
from pfsp_rs.reading._grid import Grid, any_down
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._parts import Part
from pfsp_rs.reading._tables import given, orders
from pfsp_rs.reading._tables.assembly import Source, assemble
from pfsp_rs.reading._tables.changeovers import is_changeovers
from pfsp_rs.reading._tables.columns import stated_roles
from pfsp_rs.reading._tables.headings import lists_machines, table_in
from pfsp_rs.reading._tables.margins import without_margins
from pfsp_rs.reading._tables.operations import long_shape
from pfsp_rs.reading._tables.power import is_power
from pfsp_rs.reading._tables.references import References
from pfsp_rs.reading._tables.regions import regions
from pfsp_rs.reading._tables.shifts.calendars import is_calendar, settings_in
from pfsp_rs.reading._tables.table import Table

_MOST_TABLES = 2000
_MOST_LINKED = 30
_NEVER, _CERTAIN = -2, 3


def tables_in(grid: Grid, options: Options) -> list[Table]:
    # A sheet of shifts is read row by row, whatever tables it falls into.
    if (
        grid.sheet
        and grid.filled.any()
        and is_calendar(whole := Table(grid, None, options, name=grid.sheet))
    ):
        return [whole]
    if len(parts := regions(grid)) > _MOST_TABLES:
        raise InputError(f"the data falls into {len(parts):,} pieces; expected a table")
    found = [table for region in parts if (table := table_in(region, options))]
    tables = []
    for number, table in enumerate(found, 1):
        name = f"{grid.sheet}/{number}" if grid.sheet else str(number)
        name = grid.sheet if grid.sheet and len(found) == 1 else name
        marked = [replace(part, table=name) for part in table.marked]
        named = replace(table, name=name, marked=marked)
        tables.append(named if lists_machines(table.headings or []) else without_margins(named))
    return [table for table in tables if table.body.height]


class Contents:
    """Looks for the jobs on the given sheet, or else on all that can be seen."""

    def __init__(
        self, tables: Sequence[Table], sheet: str | None = None, hidden: Collection[str] = ()
    ) -> None:
        tables = _with_settings(tables, hidden)
        self._tables, self._sheet, self._hidden = tables, sheet, set(hidden) - {sheet}
        self._given = {table: found.role for table in tables if (found := given.table_role(table))}
        free = [table for table in tables if table not in self._given]
        self._roles = {
            t: "hidden" if t.body.sheet in hidden else "shifts" for t in free if is_calendar(t)
        }
        if not all(powered := list(map(is_power, free))):
            for table in compress(free, powered):
                self._roles.setdefault(table, "hidden" if table.body.sheet in hidden else "power")
        free = [table for table in free if table not in self._roles]
        self._roles |= {t: "changeovers" for t in free if is_changeovers(t)} | self._given
        free = [table for table in free if table not in self._roles]
        free = [table for table in free if table.body.sheet not in self._hidden] or free
        self._ranks = {t: _likelihood(t, len(tables)) for t in [*self.having("times"), *free]}
        linked = self._linked([*self._ranks, *self.having("orders")])
        self._ranks |= {source.times: _CERTAIN for source in linked}
        taken = {table for source in linked for table in (source.times, source.jobs)}
        # A lone table is tried whatever it is, since its refusal says more than "none".
        likely = (
            t
            for t, rank in self._ranks.items()
            if rank > _NEVER or t in self._given or len(tables) == 1
        )
        sources = [*linked, *(Source(table) for table in likely if table not in taken)]
        chosen = [s for s in sources if sheet in (None, s.times.body.sheet, s.jobs.body.sheet)]
        self.sources = self._likeliest(chosen)

    def having(self, role: str) -> list[Table]:
        return [table for table in self._tables if self._roles.get(table) == role]

    def entries(self) -> list[Entry]:
        names = [name for table in self._tables for name in (table.name, table.body.sheet or "")]
        for table in self._tables[:1]:
            given.check_exist("table", list(table.options.tables or {}), names)
        if not self.sources:
            found = "only changeovers" if self.having("changeovers") else "none"
            found = "only due dates or the like" if self._ranks else found
            raise InputError(
                "expected a table of processing times, with a row for each job and a column for"
                f" each machine, but found {found}"
            )
        return [
            Entry(s.jobs.body.sheet, partial(self._read, s), s.jobs.body.sheet, s.jobs.where)
            for s in self.sources
        ]

    def _read(self, source: Source, layout: list[Part]) -> Draft:
        # What stands beside another table of jobs is that table's alone.
        taken = {other.jobs.body.sheet for other in self.sources} - {source.jobs.body.sheet}
        rivals, others = {other.jobs for other in self.sources}, {}
        guessed = self._sheet is None and source.times not in self._given
        for table in self._tables:
            role, sheet = self._roles.get(table), table.body.sheet
            if table in rivals or (sheet in taken and table not in self._given):
                others[table] = "instance"
            elif role is not None:
                others[table] = {"orders": "details", "times": "instance"}.get(role, role)
            elif sheet in self._hidden and sheet != source.times.body.sheet:
                others[table] = "hidden"
            else:
                close = self._ranks.get(table, 0) >= max(1, self._ranks[source.times])
                others[table] = "rival" if close and guessed else ""
        own = (source.times, source.jobs)
        return assemble(source, {t: kind for t, kind in others.items() if t not in own}, layout)

    def _likeliest(self, sources: list[Source]) -> list[Source]:
        """Those that look most like processing times, rather than a calendar or a price list."""
        stated = [source for source in sources if source.times in self._given]
        top = max((self._ranks[source.times] for source in stated or sources), default=0)
        best = [s for s in sources if s.times in self._given or self._ranks[s.times] >= top]
        best.sort(key=lambda source: source.jobs not in self._given)
        if len(best) < 2 or top == _CERTAIN:
            return best
        model = max(stated or best, key=lambda source: source.times.body.valued.sum()).times
        shape = model.headings, model.body.width
        return [s for s in best if s in stated or (s.times.headings, s.times.body.width) == shape]

    def _linked(self, tables: list[Table]) -> list[Source]:
        """Each table of orders, with the routings that it refers to."""
        tables.sort(key=lambda table: (table not in self._given, -self._ranks.get(table, 0)))
        tables = tables[:_MOST_LINKED] if len(tables) > 1 else []
        references = {table: References(table) for table in tables}
        long = {table: long_shape(table) is not None for table in tables}
        weights = {table: _weight(table) + 4 * long[table] for table in tables}
        found: dict[Table, Source] = {}
        for jobs, times in sorted(permutations(tables, 2), key=lambda pair: -weights[pair[1]]):
            stated, pair = self._given.get(jobs), (references[jobs], references[times])
            free = jobs not in found and times not in found and self._given.get(times) != "orders"
            timed = max(2, weights[jobs]) <= weights[times] and weights[jobs] < 4
            if free and (
                stated == "orders" or (not stated and timed and jobs.headings != times.headings)
            ):
                link = orders.link(*pair, long[times])
                if link and (stated or orders.is_likely(link, *pair)):
                    found[jobs] = Source(times, link)
        return [found[table] for table in self._tables if table in found]


def _with_settings(tables: Sequence[Table], hidden: Collection[str]) -> Sequence[Table]:
    """The tables with the start and the time zone that one of them gives, unless the user does."""
    if not tables:
        return tables
    options = tables[0].options
    shown = (t for t in tables if t.body.sheet not in hidden or given.table_role(t))
    found = {name: value for name, value in options.otherwise.items() if name != "parallel"}
    found |= settings_in(filter(is_calendar, shown))
    found = {name: value for name, value in found.items() if getattr(options, name) is None}
    options = replace(options, **found)
    return [replace(table, options=options) for table in tables] if found else tables


def _timed(table: Table) -> list[int]:
    valued, roles = any_down(table.body.valued), stated_roles(table)
    unknown = (c for c, role in enumerate(roles) if role in (None, "machine", "time"))
    return [column for column in unknown if valued[column] and not table.holds_dates(column)]


def _weight(table: Table) -> int:
    """How much of a table looks like times. A column that is named as such counts twice."""
    return sum(
        1 + (table.has_unit(c) or _labels.is_operation(table.heading(c))) for c in _timed(table)
    )


def _likelihood(table: Table, among: int) -> int:
    """Of holding the times."""
    body, timed, roles = table.body, _timed(table), set(stated_roles(table))
    headings, labels = table.headings or [""], table.sample.body.column_text(0)[:20]
    if {"job", "machine", "time"} <= roles:
        return _CERTAIN
    titled = body.width == 2 and PER_JOB.keys() & map(_labels.role, table.context.splitlines())
    if (
        titled
        or not body.valued.any()
        or (not timed and roles & {"priority", "family", "pinned", *PER_JOB})
    ):
        return _NEVER
    if among > 1 and long_shape(table):
        return _CERTAIN - 1
    if len(timed) < 2:
        return len(timed) - 1
    has_jobs = "job" in roles or any(_labels.numbered(t) == "job" for t in (*headings, *labels))
    named = (sum(map(_labels.is_machine, side)) for side in (headings, labels))
    return (body.height > 1) + has_jobs + (max(sum(map(table.has_unit, timed)), *named) > 1)
