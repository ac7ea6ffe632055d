"""Sorts the tables of a file into jobs, their details and changeovers, and joins them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import partial

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _labels
from pfsp_rs.reading._draft import PER_JOB, Draft, Entry
from pfsp_rs.reading._grid import Grid, any_down
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.attributes import add_attributes
from pfsp_rs.reading._tables.changeovers import add_changeovers, is_changeovers
from pfsp_rs.reading._tables.columns import ATTRIBUTES, stated_roles
from pfsp_rs.reading._tables.long import long_layout, read_long
from pfsp_rs.reading._tables.margins import without_margins
from pfsp_rs.reading._tables.regions import regions
from pfsp_rs.reading._tables.routes import check_not_routes
from pfsp_rs.reading._tables.table import Table, table_in
from pfsp_rs.reading._tables.values import Values
from pfsp_rs.reading._tables.wide import read_wide

_MOST_TABLES = 2000


def tables_in(grid: Grid, options: Options) -> list[Table]:
    if len(parts := regions(grid)) > _MOST_TABLES:
        raise InputError(f"the data falls into {len(parts):,} pieces; expected a table")
    tables = [table for region in parts if (table := table_in(region, options))]
    return [table for table in map(without_margins, tables) if table.body.height]


@dataclass
class Contents:
    """What the tables of one file are for."""

    options: Options
    jobs: list[Table] = field(default_factory=list)
    """Tables of processing times."""
    details: list[Table] = field(default_factory=list)
    """Due dates and the like, by job."""
    changeovers: list[Table] = field(default_factory=list)
    others: list[Table] = field(default_factory=list)

    @classmethod
    def of(
        cls,
        tables: Sequence[Table],
        options: Options,
        sheet: str | None = None,
        hidden: Collection[str] = (),
    ) -> "Contents":
        """Looks for the jobs on the given sheet, or else on all that can be seen."""
        contents, candidates = cls(options), []
        for table in tables:
            if is_changeovers(table):
                contents.changeovers.append(table)
            elif _detail_roles(table, options):
                contents.details.append(table)
            else:
                candidates.append(table)
        if sheet is not None:
            eligible = [table for table in candidates if table.body.sheet == sheet]
        else:
            eligible = [t for t in candidates if t.body.sheet not in hidden] or candidates
        contents.jobs = _likeliest(eligible)
        contents.others = [t for t in candidates if not any(t is job for job in contents.jobs)]
        return contents

    def entries(self) -> list[Entry]:
        if not self.jobs:
            found = "only changeovers" if self.changeovers else "none"
            found = "only due dates or the like" if self.details else found
            raise InputError(
                "expected a table of processing times, with a row for each job and a column for"
                f" each machine, but found {found}"
            )
        return [
            Entry(table.body.sheet, partial(self._read, table), table.body.sheet)
            for table in self.jobs
        ]

    def _read(self, table: Table) -> Draft:
        options, sheet = self.options, table.body.sheet
        try:
            if table.doubt is not None:
                raise InputError(table.doubt)
            layout = long_layout(table, options)
            draft = read_long(table, layout, options) if layout else read_wide(table, options)
        except InputError as error:
            raise InputError(_on_sheet(table, str(error))) from None
        unused = list(self.others)
        for other in (*self.jobs, *self.others):
            if other is not table and layout is None:
                check_not_routes(other, draft.times.shape)
        for details in self._serving(table, self.details):
            try:
                if not _add_details(draft, details, options):
                    unused.append(details)
            except InputError as error:
                raise InputError(_on_sheet(details, str(error))) from None
        if options.setups is None and (changeovers := self._serving(table, self.changeovers)):
            add_changeovers(draft, changeovers, options)
        places = [
            other.body.extent() if other.body.sheet == sheet else f"sheet {other.body.sheet}"
            for other in unused
        ]
        draft.unused |= dict.fromkeys(places, "")
        return draft

    def _serving(self, table: Table, extras: Sequence[Table]) -> list[Table]:
        """Extras beside a table of jobs are that table's alone. The rest serve every table."""
        taken = {other.body.sheet for other in self.jobs} - {table.body.sheet}
        return [extra for extra in extras if extra.body.sheet not in taken]


def _on_sheet(table: Table, message: str) -> str:
    return message if table.body.sheet is None else f"sheet {table.body.sheet}, {message}"


def _likeliest(tables: Sequence[Table]) -> list[Table]:
    """The tables that look most like processing times, rather than a calendar or a price list."""
    ranks = list(map(_likelihood, tables))
    best = [table for table, rank in zip(tables, ranks, strict=True) if rank == max(ranks)]
    if len(best) < 2:
        return best
    largest = max(best, key=lambda table: table.body.valued.sum())
    if max(ranks) == _CERTAIN:
        return best
    return [
        t
        for t in best
        if t is largest or (t.headings, t.body.width) == (largest.headings, largest.body.width)
    ]


_CERTAIN = 3


def _likelihood(table: Table) -> int:
    body = table.body
    headings = table.headings or [""] * body.width
    valued = any_down(body.valued)
    roles = list(map(_labels.role, headings))
    timed = [c for c, role in enumerate(roles) if valued[c] and role in (None, "machine", "time")]
    labels = body.column_text(0)[:20]
    has_jobs = "job" in roles or any(_labels.numbered(t) == "job" for t in (*headings, *labels))
    machines = max(sum(map(_labels.is_machine, side)) for side in (headings, labels))
    if {"job", "machine", "time"} <= set(roles):
        return _CERTAIN
    if len(timed) < 2:
        return 0 if timed else -1
    is_grid = body.height > 1
    return is_grid + has_jobs + (machines > 1)


def _detail_roles(table: Table, options: Options) -> list[str | None] | None:
    """The columns' roles, if the table lists jobs with due dates or the like, and no times."""
    roles = stated_roles(table, options, strict=False)
    valued = any_down(table.body.valued)
    key = next((c for name in ("job", "id") for c, role in enumerate(roles) if role == name), 0)
    unknown = [c for c, role in enumerate(roles) if valued[c] and role in (None, "machine", "time")]
    unknown = [column for column in unknown if column != key]
    titles = [
        role for line in table.context.splitlines() if (role := _labels.role(line)) in PER_JOB
    ]
    if titles and table.body.width == 2 and unknown:
        roles[unknown.pop()] = titles[0]
    if unknown or roles[key] in ATTRIBUTES or not set(roles) & set(ATTRIBUTES):
        return None
    return ["job" if c == key else None if role == "job" else role for c, role in enumerate(roles)]


def _add_details(draft: Draft, table: Table, options: Options) -> bool:
    """Joins a table of details to the jobs by name, unless it is about other jobs."""
    roles = _detail_roles(table, options) or []
    listed = table.body.column_text(roles.index("job"))
    rows = {name: row for row, name in enumerate(listed)}
    jobs = draft.jobs
    if not any(job in rows for job in jobs):
        return False
    for row, name in enumerate(listed):
        if rows[name] != row:
            raise InputError(f"{table.body.row_place(rows[name])}: job {name} is listed twice")
    for job in jobs:
        if job not in rows:
            raise InputError(f"{table.body.extent()}: expected a row for job {job}")
    for column, role in enumerate(roles):
        if role in PER_JOB and getattr(draft, PER_JOB[role]) is not None:
            raise InputError(f"{table.called(column)}: the jobs already have a {role} column")
    joined = table.rows([rows[job] for job in jobs])
    numeric = [column for column, role in enumerate(roles) if role in PER_JOB]
    values = Values(joined, numeric, options, draft.time_unit)
    add_attributes(draft, joined, roles, values, options)
    draft.notes += values.notes
    return True
