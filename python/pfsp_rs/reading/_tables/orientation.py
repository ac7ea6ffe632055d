"""Whether a table's jobs are its rows or its columns."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from pfsp_rs.reading import _labels, _units
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._parts import MACHINE_ROLES
from pfsp_rs.reading._tables import given
from pfsp_rs.reading._tables.headings import with_units
from pfsp_rs.reading._tables.margins import without_margins
from pfsp_rs.reading._tables.table import Table

_MANY_MACHINES = 10


def with_jobs_in_rows(table: Table) -> tuple[Table, str | None]:
    """Also a doubt, where the shape or the labels speak against the guess."""
    body, corner, options = table.body, _labels.role(table.heading(0)), table.options
    first = body.column_text(0)
    named = 2 * body.worded[:, 0].sum() > body.height
    numbered = _labels.counts_up(first) and (body.height > 3 or table.headings is not None)
    labelled = bool(named or numbered or corner in ("machine", "step"))
    if (
        jobs_in := options.jobs_in
        or _remembered(table)
        or _evident(table, first if named else [], options)
    ):
        return turned(table, labelled) if jobs_in == "columns" else table, None
    rows, columns = body.height, body.width - labelled
    unexplained = table.headings is None or (labelled and not table.heading(0))
    if rows > 1 and body.medium != "frame" and not options.columns:
        if unexplained and (columns == rows or columns >= max(rows, _MANY_MACHINES)):
            raise options.ask_orientation(body.extent(), rows, columns)
        if (unexplained and columns > rows) or (named and _are_coded(table.headings or [], first)):
            why = f"{body.extent()}: each row is read as a job, but may be a machine"
            return table, table.within(f"{why}. {options.either('jobs_in', 'columns', 'rows')}")
    note = f"a row for each job (if rows are machines, give {options.spell('jobs_in', 'columns')})"
    return replace(table, notes=[*table.notes, *[note] * (unexplained or columns > rows)]), None


def turned(table: Table, labelled: bool) -> Table:
    """For a table with a row for each machine, whose first column may label them."""
    table = replace(table.transposed(labelled), notes=[*table.notes, "a row for each machine"])
    units = table.body.row_text(0)[1:] if table.body.height > 1 else []
    if table.headings and units and all(map(_units.is_unit, units)):
        headings = with_units(table.headings, ["", *units])
        table = replace(table.rows(slice(1, None)), headings=headings)
    return without_margins(table)


def _remembered(table: Table) -> str | None:
    kinds = {part.kind for part in given.remembered(table) if part.role in MACHINE_ROLES}
    return {"row": "columns", "column": "rows"}[kinds.pop()] if len(kinds) == 1 else None


def _are_coded(headings: Sequence[str], labels: Sequence[str]) -> bool:
    """Whether the headings are numbered as orders are, and the rows named as machines are."""
    forms = Counter(map(_labels.pattern, headings[1:]))
    coded = any(
        "#" in form and count > 2 and 2 * count > len(headings) for form, count in forms.items()
    )
    return coded and not any("#" in _labels.pattern(label) for label in labels)


def _evident(table: Table, labels: Sequence[str], options: Options) -> str | None:
    """What the labels say, from the most telling sign to the least."""
    headings, corner = (table.headings or [])[1:], _corner_says(table.heading(0))
    operations = _operations(table.headings or []) - _operations(labels)
    if corner == "rows" and (_operations(headings) or _attributes(headings)):
        return "rows"
    for vote in (_numbering, _attributes, _units_of_time):
        if (balance := vote(headings) - vote(labels)) != 0:
            return "rows" if balance > 0 else "columns"
    if corner == "rows" and operations < 0 and len(labels) > 1:
        # "Job" may head the names below it as well as those beside it.
        raise options.ask_orientation(table.body.extent(), len(labels), len(headings))
    if corner is not None:
        return corner
    if any(_labels.role(heading) == "job" for heading in headings):
        return "rows"
    if operations:
        return "rows" if operations > 0 else "columns"
    sizes = _labels.sizes_in(table.title)
    if sizes and sizes.count(table.body.height) == 1:
        return "rows" if sizes[0] == table.body.height else "columns"
    return None


def _corner_says(corner: str) -> str | None:
    """In a corner such as "Machine / Job", the first word heads the rows."""
    # A position may be a job's in the plan as well as a machine's in the line.
    telling = (word for word in _labels.words(corner) if not word.startswith(("pos", "seq")))
    for role in map(_labels.role, telling):
        if role in ("job", "machine", "step") and not _labels.numbered(corner):
            return "rows" if role == "job" else "columns"
    return None


def _numbering(labels: Sequence[str]) -> int:
    """1 if the labels are like M1, M2, and -1 if they are like J1, J2."""
    kinds = [_labels.numbered(label) for label in labels[:50]]
    return (2 * kinds.count("machine") > len(kinds)) - (2 * kinds.count("job") > len(kinds))


def _attributes(labels: Sequence[str]) -> int:
    ends = (*labels[:10], *labels[-10:])
    return any(_labels.role(label) in ("due", "release", "weight", "priority") for label in ends)


def _units_of_time(labels: Sequence[str]) -> int:
    return (
        2 * sum(_units.split(label)[1].unit is not None for label in labels[:50])
        > len(labels[:50])
        > 1
    )


def _operations(labels: Sequence[str]) -> int:
    return 2 * sum(map(_labels.is_machine, labels[:50])) > len(labels[:50])
