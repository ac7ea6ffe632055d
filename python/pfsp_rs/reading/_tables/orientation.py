"""Whether a table's jobs are its rows or its columns."""

from collections.abc import Sequence
from dataclasses import replace

from pfsp_rs.reading import _labels
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.table import Table

_MANY_MACHINES = 10


def with_jobs_in_rows(table: Table, options: Options) -> Table:
    body, corner = table.body, _labels.role(table.heading(0))
    first = body.column_text(0)
    named = 2 * body.worded[:, 0].sum() > body.height
    numbered = _labels.counts_up(first) and (body.height > 3 or table.headings is not None)
    labelled = bool(named or numbered or corner in ("machine", "step"))
    jobs_in, notes = (
        options.jobs_in or _evident(table, first if named else [], options),
        table.notes,
    )
    if jobs_in is None:
        rows, columns = body.height, body.width - labelled
        unexplained = table.headings is None or (labelled and not table.heading(0))
        wide = columns == rows or columns >= max(rows, _MANY_MACHINES)
        if unexplained and wide and rows > 1 and body.medium != "frame" and not options.columns:
            raise options.ask_orientation(body.extent(), rows, columns)
        if unexplained or columns > rows:
            other = options.spell("jobs_in", "columns")
            notes = [*notes, f"a row for each job (if rows are machines, give {other})"]
    if jobs_in != "columns":
        return replace(table, notes=notes)
    return replace(table.transposed(labelled), notes=[*notes, "a row for each machine"])


def _evident(table: Table, labels: Sequence[str], options: Options) -> str | None:
    """What the labels say, from the most telling sign to the least."""
    headings, corner = (table.headings or [])[1:], _corner_says(table.heading(0))
    operations = _operations(table.headings or []) - _operations(labels)
    if corner == "rows" and (_operations(headings) or _attributes(headings)):
        return "rows"
    for vote in (_numbering, _attributes):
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
    return any(_labels.role(label) in ("due", "release", "weight") for label in ends)


def _operations(labels: Sequence[str]) -> int:
    return 2 * sum(map(_labels.is_machine, labels[:50])) > len(labels[:50])
