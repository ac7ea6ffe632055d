"""Which column names the jobs, and the names in it."""

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._tables.columns import stated_roles
from pfsp_rs.reading._tables.signs import holds_codes
from pfsp_rs.reading._tables.table import Table


def names_column(table: Table) -> int | None:
    body, stated = table.body, stated_roles(table, by_place=True)
    for column in table.having("job"):
        return column
    free = [
        c for c, part in enumerate(table.parts) if not table.is_given(c) and part.role != "unit"
    ]
    titled = [c for c in free if stated[c] in ("job", "id") and table.parts[c].role == "ignore"]
    titled = [column for column in titled if body.filled[:, column].any()]
    texts, undoubted = body.worded.sum(axis=0), [not part.doubt for part in table.parts]
    worded = [
        column
        for column in free
        if stated[column] in (None, "machine")
        and 2 * texts[column] > body.height
        and (column == 0 or (texts[column] == body.height and undoubted[column]))
        and _labels.numbered(table.heading(column)) != "machine"
    ]
    if titled or worded:
        # Distinct names are best, and real ones are better than a running number.
        def rank(column: int) -> tuple[bool, ...]:
            names = body.column_text(column)
            running = _labels.counts_up(names) and stated[column] != "job"
            return (
                len({*names} - {""}) < len(names),
                running,
                column not in titled,
                stated[column] != "job",
            )

        best = min([*titled, *worded], key=rank)
        if best in titled or best == 0 or not _holds_ids(table) or rank(best)[0] is False:
            return best
    if 0 in free and stated[0] is None and _holds_ids(table):
        return 0
    return None


def _holds_ids(table: Table) -> bool:
    """Whether the first column numbers the jobs, although no known heading says so."""
    body, heading = table.body, table.heading(0)
    texts, others = body.column_text(0), (table.headings or [])[1:]
    if body.width < 2 or _labels.is_machine(heading) or _labels.in_series(heading, others):
        return False
    if table.headings is not None and not heading:
        return True
    if len(set(texts)) < len(texts) or not all(t.isdecimal() and len(t) < 19 for t in texts):
        return False
    if len(others) > 1 and all(_labels.numbered(o) or _labels.role(o) for o in others):
        return True
    shuffled = body.height > 5 and _labels.counts_up(sorted(texts, key=int))
    if (body.height > 3 and _labels.counts_up(texts, starts=None)) or shuffled:
        return True
    numbers = np.array(texts, dtype=np.int64)
    ascending = body.height > 7 and bool((np.diff(numbers) > 0).all()) and numbers[0] == 1
    codes = holds_codes(table, 0, table.having("machine"))
    if codes and heading and len(texts[0]) > 4:
        return True
    if (body.height == 3 and _labels.counts_up(texts)) or ascending or codes:
        raise InputError(
            f"{table.called(0)} is ambiguous: it may number the jobs or hold times."
            f" {table.options.ask_role(table.key(0), 'job', 'machine')}"
        )
    return False


def names_in(table: Table, column: int, noun: str, advice: str = "") -> list[str]:
    """The names in a column, none of which may be empty or an error."""
    names = table.body.column_text(column)
    for row in np.flatnonzero(~table.body.worded[:, column]).tolist():
        if not names[row]:
            raise InputError(f"{table.body.place(row, column)}: expected a {noun}'s name{advice}")
        if _cells.is_error(names[row]):
            raise InputError(f"{table.body.place(row, column)} {_cells.fault(names[row])}")
    return names


def job_names(table: Table, notes: list[str], may_repeat: bool = False) -> list[str] | None:
    if not table.having("job"):
        notes.append("jobs numbered from 1")
        return None
    column = table.having("job")[0]
    ignore, source = table.option(column, "ignore"), table.called(column)
    names = names_in(table, column, "job", f". If every row is a job, number them with {ignore}")
    distinct = _labels.distinct(names)
    renamed = [new for new, old in zip(distinct, names, strict=True) if new != old]
    if 2 * len(renamed) >= len(names) > 3 and not may_repeat:
        raise InputError(
            f"most names in {source} repeat. If a row is one operation, name the columns' roles"
            f" (job, machine and time) with {table.options.name('columns')}. If it is one job,"
            f" give {ignore}"
        )
    notes.append(f"names from {source}")
    notes += [f"repeated names became {_text.listed(renamed)}"] if renamed else []
    return distinct
