"""The layout of one instance, as it is gathered."""

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._parts import MACHINE_ROLES, Cut, Part
from pfsp_rs.reading._tables import given
from pfsp_rs.reading._tables.margins import REPEATS
from pfsp_rs.reading._tables.table import Table

_ROWS_LISTED = 30
_UNUSED_ROWS = {"total": "the totals", "headings": "the repeated header", "empty": "the blanks"}


class Record:
    def __init__(self, parts: list[Part]) -> None:
        self.parts = parts
        self.unused: dict[str, str] = {}
        """What was left out, as the notes name it, with any remark."""
        self._used: list[Table] = []

    def mention(self, table: Table, role: str, evidence: str, doubt: str | None = None) -> None:
        """Adds the table as a whole."""
        if (stated := given.table_role(table)) and stated.role == role:
            evidence = stated.evidence
        name, place = table.name, table.body.extent()
        part = Part(table=name, kind="table", place=place, name=name, role=role, evidence=evidence)
        part.doubt, part._cut = doubt, Cut(table.body, table.marked, table.headings is not None)
        self.parts.append(part)

    def add(self, table: Table, role: str, evidence: str, doubt: str | None = None) -> None:
        """Adds the table with its columns and its rows."""
        if not table.body.height:
            raise InputError("the table has headings, but no row is left that is a job")
        self._used.append(table)
        self.mention(table, role, evidence, _changes(table) or doubt)
        rows = [*table.marked, *_job_rows(table)]
        self.parts += [
            *table.parts,
            *sorted(rows, key=lambda p: _labels.natural(p.place.split()[-1])),
        ]
        for part in table.marked:
            if part.role not in ("job", "setup", "count", "headings") or part.evidence == REPEATS:
                said = _UNUSED_ROWS.get(part.role, _cells.shown(part.name))
                self.unused[f"{said} in {part.place}"] = ""
        for column in table.having("ignore", "total", "route", "family"):
            is_family = table.parts[column].role == "family"
            self.unused[table.called(column)] = " (no changeovers go by it)" * is_family

    def check_given(self) -> None:
        """Refuses an option that names a row or a column which none of the tables has."""
        tables, options = self._used, self._used[0].options
        given.check_columns_exist(tables)
        if options.rows:
            names = [label for table in tables for label in (*table.labels(), *table.first_words())]
            names += [part.name for table in tables for part in table.marked]
            for table in tables:
                marked = (part.place.split()[-1] for part in table.marked)
                for number in (*marked, *table.body.rows.tolist()):
                    names += [str(number), f"{table.name}!{number}"]
            given.check_exist("row", list(options.rows), names)


def _changes(table: Table) -> str | None:
    """Questions the columns that the user's layout lacks, and tells what it has besides."""
    if not table.options.layout:
        return None
    if not given.remembered(table):
        return f"{table.where} is not like any table in the layout. Save the layout anew"
    for column in table.guessed("machine", "setup", "quantity", "due", "release", "weight", "rank"):
        if not table.parts[column].doubt:
            table.question(column, "but the layout does not have it", "ignore")
    missing = ", ".join(part.name or part.place for part in given.missing_columns(table))
    stored = [part.name for part in given.remembered(table) if part.role in MACHINE_ROLES]
    own = [name for column in table.having("machine") if (name := table.heading(column)) in stored]
    change = None
    if own != [name for name in stored if name in own]:
        change = f"has its machines in another order than the layout: {_text.listed(own, most=8)}"
    change = f"lacks what the layout has: {missing}" if missing else change
    return change and f"{table.where} {change}. If that is right, save the layout anew"


def _job_rows(table: Table) -> list[Part]:
    """A part for each of a few rows, and one for many."""
    body, marked = table.body, {part.place for part in table.marked}
    if body.height > _ROWS_LISTED:
        first, last = body.row_place(0).replace(" ", "s "), body.row_place(-1).split()[-1]
        return [table.part(f"{first}-{last}", "", "job", f"all {body.height:,} others")]
    pairs = zip(map(body.row_place, range(body.height)), table.labels(), strict=True)
    return [
        table.part(*pair, "job", "like the other rows") for pair in pairs if pair[0] not in marked
    ]
