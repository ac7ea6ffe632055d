"""The roles that the user gave, as options or in a layout."""

from collections.abc import Sequence

from pfsp_rs.model import _checks
from pfsp_rs.reading import _labels, _units
from pfsp_rs.reading._grid import letters
from pfsp_rs.reading._labels import name_key
from pfsp_rs.reading._parts import GIVEN, HIDDEN, MACHINE_ROLES, REMEMBERED, ROW_ROLES, Look, Part
from pfsp_rs.reading._tables.table import Table


def table_role(table: Table) -> Look | None:
    names = {name_key(table.name), name_key(table.body.sheet or table.name)}
    for name, role in (table.options.tables or {}).items():
        if name_key(name) in names:
            return Look(role, GIVEN)
    if table.options.sheet is None and table.options.instance is None:
        for part in remembered(table):
            if part.kind == "table" and part.table == table.name:
                return Look(part.role, REMEMBERED)
    return None


def column_roles(table: Table, by_place: bool = True) -> dict[int, Look]:
    """An option names a column by its heading or, `by_place`, by its letter or its number."""
    # Until its times are read, a parallel machine is one like any other.
    return {
        column: look._replace(role="machine") if look.role == "parallel" else look
        for column, look in _column_roles(table, by_place).items()
    }


def parallel_columns(table: Table) -> set[int]:
    return {c for c, look in _column_roles(table, True).items() if look.role == "parallel"}


def _column_roles(table: Table, by_place: bool) -> dict[int, Look]:
    roles = {}
    if stored := _stored(table, of_columns=True):
        known = dict(zip(_keys([p.name or p.place for p in stored]), stored, strict=True))
        for column, name in enumerate(_column_keys(table)):
            if (part := known.get(name)) and part.role != "headings":
                role = "ignore" if part.role in ("hidden", "empty") else part.role
                roles[column] = Look(role, REMEMBERED)
    for key, role in (table.options.columns or {}).items():
        roles |= dict.fromkeys(_columns_named(table, key, by_place), Look(role, GIVEN))
    return roles


def row_roles(table: Table, labels: Sequence[str]) -> dict[int, Look]:
    """An option names a row by its label or its number. A layout's numbers are last week's."""
    stored = _stored(table, of_columns=False)
    if not stored and not table.options.rows:
        return {}
    named, places = {}, {}
    for part in stored:
        if part.role not in ("headings", "hidden", "empty"):
            role = part.role.replace("total", "ignore")
            role = role if role in ROW_ROLES else "job"
            if part.name:
                # A hidden row is a job in a layout only if someone has made it one.
                named[name_key(part.name)] = Look(
                    role, GIVEN if part.evidence == HIDDEN else REMEMBERED
                )
            elif part.role in ("ignore", "count"):
                places[part.place] = Look(role, REMEMBERED)
    keys, numbers = list(map(name_key, labels)), {}
    for key, role in (table.options.rows or {}).items():
        if (own := _within(table, key)) is not None:
            numbers[own] = Look(role, GIVEN)
        elif isinstance(key, str) and (name_key(key) in keys or not key.isdecimal()):
            named[name_key(key)] = Look(role, GIVEN)
        else:
            numbers[str(key)] = Look(role, GIVEN)
    roles = {}
    for row, (key, number) in enumerate(zip(keys, table.body.rows.tolist(), strict=True)):
        by_place = places.get(table.body.row_place(row)) if places else None
        if found := numbers.get(str(number)) or named.get(key) or by_place:
            roles[row] = found
    return roles


def check_columns_exist(tables: Sequence[Table]) -> None:
    """The first table is that of the times, whose columns can be named by their place."""
    for key in tables[0].options.columns or {}:
        if not any(_columns_named(table, key, table is tables[0]) for table in tables):
            known = [table.key(column) for table in tables for column in range(table.body.width)]
            _checks.choice("column", str(key), known[:30])


def check_exist(kind: str, wanted: Sequence[str | int], names: Sequence[str]) -> None:
    known = set(map(name_key, names))
    for name in wanted:
        if name_key(name) not in known:
            _checks.choice(kind, str(name), [name for name in dict.fromkeys(names) if name][:30])


def remembered(table: Table) -> list[Part]:
    """What the layout says of the table. A sheet may have a new name, and a table a new place."""
    groups: dict[str, list[Part]] = {}
    for part in table.options.layout:
        groups.setdefault(part.table, []).append(part)
    if not groups or (table.name == table.body.sheet and table.name in groups):
        return groups.get(table.name, [])
    labels = set(map(name_key, [*(table.headings or []), *table.sample.body.column_text(0)]))

    def likeness(parts: list[Part]) -> float:
        heads = [part for part in parts if part.kind == "column" or part.role in MACHINE_ROLES]
        names = {name_key(part.name) for part in heads if part.name}
        return len(names & labels) / len(names) if names else 0

    best, own = max(groups.values(), key=likeness), groups.get(table.name, [])
    if likeness(best) >= 0.5:
        return own if likeness(own) == likeness(best) else best
    return [] if any(part.kind == "column" and part.name for part in own) else own


def missing_columns(table: Table) -> list[Part]:
    """The columns that the layout uses and the table lacks."""
    stored = _stored(table, of_columns=True)
    keys, present = _keys([part.name or part.place for part in stored]), set(_column_keys(table))
    unused = ("ignore", "total", "hidden", "empty", "headings")
    return [
        p
        for key, p in zip(keys, stored, strict=True)
        if key not in present and p.role not in unused
    ]


def _column_keys(table: Table) -> list[str]:
    return _keys([table.heading(c) or table.body.column_place(c) for c in range(table.body.width)])


def _stored(table: Table, of_columns: bool) -> list[Part]:
    """A layout speaks of the file, in which a turned table's columns are rows."""
    kind = "column" if of_columns != table.body.flipped else "row"
    return [part for part in remembered(table) if part.kind == kind]


def _columns_named(table: Table, key: str | int, by_place: bool) -> list[int]:
    if (own := _within(table, key)) is not None:
        return [c for c in range(table.body.width) if name_key(table.body.column_key(c)) == own]
    numbers = table.body.columns.tolist() if by_place else []
    headings = [table.heading(column) for column in range(table.body.width)]
    names = (
        list(map(name_key, headings)),
        [name_key(_units.split(heading)[0]) for heading in headings],
        [letters(number).casefold() for number in numbers],
        list(map(str, numbers)),
    )
    for known in names if isinstance(key, str) else names[-1:]:
        if name_key(key) in known:
            return [column for column, name in enumerate(known) if name == name_key(key)]
    return []


def _within(table: Table, key: str | int) -> str | None:
    """The letter or the number in a key such as Orders!C, if the table is that one."""
    name, mark, place = name_key(key).rpartition("!")
    return place if mark and place.isalnum() and name == name_key(table.name) else None


def _keys(names: list[str]) -> list[str]:
    return _labels.distinct(map(name_key, names))
