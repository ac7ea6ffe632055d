"""What each column of a table is for. Nothing becomes a machine for want of a better idea."""

from collections.abc import Iterator, Sequence

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._grid import letters
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.table import Table

ATTRIBUTES = ("due", "release", "weight", "family")
_INITIALS = {"d": "due", "w": "weight", "r": "release"}


def given_roles(table: Table, options: Options, strict: bool = True) -> dict[int, str]:
    """The option `columns`, by index. It names a column by heading, by letter or by number."""
    numbers = table.body.columns.tolist()
    headings = [_labels.fold(table.heading(column)) for column in range(table.body.width)]
    names = (
        headings,
        [_labels.split_unit(heading)[0] for heading in headings],
        [letters(number).casefold() for number in numbers] if strict else [],
        list(map(str, numbers)) if strict else [],
    )
    roles: dict[int, str] = {}
    for key, role in (options.columns or {}).items():
        wanted = _labels.fold(" ".join(str(key).split()))
        choices = names if isinstance(key, str) else names[-1:]
        if found := next((known for known in choices if wanted in known), None):
            roles |= {column: role for column, name in enumerate(found) if name == wanted}
        elif strict:
            _checks.choice("column", str(key), [table.key(c) for c in range(len(numbers))][:30])
    return roles


def stated_roles(table: Table, options: Options, strict: bool = True) -> list[str | None]:
    """The role that the option `columns` or its heading gives each column."""
    headings = table.headings or [""] * table.body.width
    roles = list(map(_labels.role, headings))
    # Among A, B and C, D is a machine. Among M1, M2 and M3 it is a due date.
    if all(heading.casefold() in "dwrj" for heading in headings if len(heading) == 1):
        initials = {**_INITIALS, "j": "job"}
        roles = [initials.get(h.casefold(), role) for h, role in zip(headings, roles, strict=True)]
    given = given_roles(table, options, strict)
    return [given.get(column, role) for column, role in enumerate(roles)]


def wide_roles(table: Table, options: Options) -> list[str]:
    """Roles in a table with a row for each job. At most one column is "job"."""
    stated, given = stated_roles(table, options), given_roles(table, options)
    names = _names_column(table, stated, given, options)
    numbered = sum(_labels.numbered(heading) == "machine" for heading in table.headings or [])
    roles = []
    for column, role in enumerate(stated):
        if column == names:
            roles.append("job")
        elif column in given:
            roles.append({"time": "machine", "job": "ignore"}.get(given[column], given[column]))
        elif (
            names is not None
            and column < names
            and _labels.counts_up(table.body.column_text(column))
        ):
            roles.append("ignore")
        else:
            roles.append(_role(table, column, role, numbered > 1, options))
    for column in _out_of_line(table, roles, stated):
        roles[column] = roles[column] if column in given else "doubtful"
    check_single(table, roles, options)
    return roles


def _out_of_line(table: Table, roles: Sequence[str], stated: Sequence[str | None]) -> Iterator[int]:
    """Columns whose place or numbers speak against the role that their heading gave them."""
    machines = [column for column, role in enumerate(roles) if role == "machine"]
    if table.headings is None or len(machines) < 2:
        return
    for column in range(machines[0], machines[-1]):
        if stated[column] in ("other", "quantity") and table.body.valued[:, column].all():
            yield column
    places = table.body.columns.tolist()
    gaps = [column for column in machines[1:] if places[column] > places[column - 1] + 1]
    for column in machines:
        set_apart = len(gaps) == 1 and len(machines) > 2 and column >= gaps[0]
        if not _labels.is_machine(table.heading(column)) and (
            set_apart or _holds_codes(table, column, machines)
        ):
            yield column


def check_single(table: Table, roles: Sequence[str | None], options: Options) -> None:
    for role in ATTRIBUTES:
        if len(columns := [c for c, found in enumerate(roles) if found == role]) > 1:
            raise InputError(
                f"{table.called(columns[0])} and {table.called(columns[1])} both look like the"
                f" {role} column. Leave one out, as with"
                f" {options.spell_role(table.key(columns[1]), 'ignore')}"
            )


def _role(table: Table, column: int, stated: str | None, series: bool, options: Options) -> str:
    """`series` tells whether other columns are headed like M1, M2."""
    body, heading = table.body, table.heading(column)
    values = body.cells[body.valued[:, column], column]
    if stated == "weight" and not len(values):
        return "ignore"
    if stated in (*ATTRIBUTES, "total", "quantity", "route"):
        return stated if body.filled[:, column].any() or stated == "total" else "ignore"
    if stated in ("job", "id", "other", "step"):
        return "ignore"
    if not len(values):
        # A machine's column with nothing, or nothing readable, is an error and not a remark.
        remarks = [
            text
            for text in body.cells[body.worded[:, column], column]
            if not text[:2].lstrip("~≈<>")[:1].isdecimal()
        ]
        lacking = _labels.is_machine(heading) and not remarks
        return "machine" if lacking or _labels.numbered(heading) == "machine" else "ignore"
    if _cells.is_date(values[0]):
        return "due" if _labels.mentions(heading, "due") or _labels.is_delivery(heading) else "date"
    if table.headings is not None and not heading:
        return "unheaded"
    odd_one = series and not _labels.is_machine(heading) and stated not in ("machine", "time")
    if odd_one or _labels.is_doubtful(heading):
        return "doubtful"
    return "machine"


def ask_role(table: Table, column: int, options: Options) -> InputError:
    body, key = table.body, table.key(column)
    choices = (
        f"Give {options.spell_role(key, 'machine')}, or as its role due, release, weight or ignore"
    )
    if table.heading(column):
        return InputError(f"{table.called(column)} may or may not be a machine. {choices}")
    row = int(body.valued[:, column].argmax())
    return InputError(
        f"{body.place(row, column)}: {_cells.shown(body.cells[row, column])} stands under no"
        f" heading. If the row is not too long: {choices[0].lower()}{choices[1:]}"
    )


def _names_column(
    table: Table, stated: Sequence[str | None], given: dict[int, str], options: Options
) -> int | None:
    body = table.body
    for column, role in given.items():
        if role == "job":
            return column
    free = [column for column in range(body.width) if column not in given]
    titled = [c for c in free if stated[c] in ("job", "id") and body.filled[:, c].any()]
    texts = body.worded.sum(axis=0)
    worded = [
        column
        for column in free
        if stated[column] in (None, "machine")
        and 2 * texts[column] > body.height
        and (column == 0 or texts[column] == body.height)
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
        if best in titled or best == 0 or not _holds_ids(table, options) or rank(best)[0] is False:
            return best
    if 0 in free and stated[0] is None and _holds_ids(table, options):
        return 0
    return None


def _holds_ids(table: Table, options: Options) -> bool:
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
    if (
        (body.height == 3 and _labels.counts_up(texts))
        or ascending
        or _holds_codes(table, 0, range(body.width))
    ):
        key = table.key(0)
        raise InputError(
            f"{table.called(0)} is ambiguous: it may number the jobs or hold times."
            f" Give {options.spell_role(key, 'job')} or {options.spell_role(key, 'machine')}"
        )
    return False


def _holds_codes(table: Table, column: int, columns: Sequence[int]) -> bool:
    """Order numbers are equally long, and much longer than the times in the other columns."""
    top = table.body.cells[:20]
    texts = list(map(_cells.as_text, top[:, column]))
    lengths = {len(text) if text.isdecimal() else 0 for text in texts}
    if len(texts) < 3 or len(lengths) > 1 or len(texts[0]) < 4 or 0 in lengths:
        return False
    beside = (_cells.as_text(cell) for cell in top[:, [c for c in columns if c != column]].flat)
    return len(texts[0]) >= max((len(text) for text in beside if text.isdecimal()), default=2) + 2
