"""Changeover tables: a from-to matrix or a list, for one machine or for all."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _labels, _limits
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._labels import key
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.table import Table
from pfsp_rs.reading._tables.values import Values, ask_empty

_OTHER_MACHINE = re.compile(
    r"(?im)^(?:set-?ups?|changeovers?)(?: times?)? (?:on|at) (?!all|each|every|the line)([^(\n]*\w)"
)


class _Changeover(NamedTuple):
    machine: int | None
    """None for every machine that has no table of its own."""
    before: str
    after: str
    time: float
    table: Table
    row: int
    column: int

    @property
    def place(self) -> str:
        return self.table.within(self.table.body.place(self.row, self.column))


def is_changeovers(table: Table) -> bool:
    body, across = table.body, set(map(key, (table.headings or [])[1:]))
    down = set(map(key, body.column_text(0))) - _labels.INITIAL
    mirrored = len(down) > 1 and down == across and body.worded[:, 0].all()
    if mirrored or _list_columns(table):
        return True
    for column in range(min(2, body.width)):
        says_from = "from" in _labels.words(table.heading(column))
        if says_from and across & set(map(key, body.column_text(column))):
            return True
    lines = [*table.context.splitlines(), table.heading(0)]
    if down & across and any(_labels.mentions(line, "setup") for line in lines):
        return True
    setups = [heading for heading in across if _labels.mentions(heading, "setup")]
    # Under "Setup and run times" stand the jobs, with a column for each.
    return is_titled(table) and not 0 < 2 * len(setups) <= len(across)


def is_titled(table: Table) -> bool:
    # "Times including setup" heads the jobs, and a sheet named "Setup" may hold settings.
    lines = map(_labels.words, [*table.context.splitlines(), table.heading(0)])
    titles = [words for words in lines if words and _labels.mentions(words[0], "setup")]
    return bool(titles) and (table.body.valued.sum() > table.body.height or titles != [["setup"]])


def concerns(table: Table, draft: Draft) -> bool:
    """Whether the table names any of the jobs or their families, or is a bare matrix for them."""
    if table.headings is None:
        return table.body.height == table.body.width == len(draft.jobs)
    known = {key(label) for labels in (draft.jobs, *draft.groupings.values()) for label in labels}
    sides = (
        table.body.column_text(column)
        for column in range(min(4, table.body.width))
        if column == 0 or table.body.worded[:, column].any()
    )
    return any(known.intersection(map(key, labels)) - {""} for labels in (table.headings, *sides))


def add_changeovers(
    draft: Draft, tables: Sequence[Table], options: Options, origin: str | None = None
) -> str:
    """Returns the column that they go by, as messages name it."""
    jobs, machines = draft.times.shape
    names = draft.resources.known_names
    found = [change for table in tables for change in _read(table, draft, names)]
    source, labels = _grouping(draft, {change.after for change in found}, tables[0])
    draft.unused.pop(source, None)
    index = {name: family for family, name in enumerate(dict.fromkeys(map(key, labels)))}
    _limits.check_cells(len(index) * len({change.machine for change in found}), len(index))
    matrices = _by_stage(_matrices(found, index, labels, options), draft, tables[0])

    shared = matrices.get(None, np.zeros((len(index) + 1, len(index))))
    own = sorted(machine for machine in matrices if machine is not None)
    stacked = np.stack([matrices.get(k, shared) for k in range(machines)]) if own else shared
    draft.setups = stacked[..., :-1, :]
    draft.initial_setups = stacked[..., -1, :] if stacked[..., -1, :].any() else None
    by_job = len(index) == jobs
    draft.families = None if by_job else [index[key(label)] for label in labels]
    where = "every machine" if None in matrices or len(own) == machines else ""
    where = where or f"{_text.listed([names[machine] for machine in own])} only"
    origins = dict.fromkeys(
        table.within("").rstrip(", ") or table.body.extent() for table in tables
    )
    draft.notes.append(
        f"changeovers by {source} on {where}, from {origin or _text.listed(list(origins))}"
    )
    return source


def _by_stage(
    matrices: dict[int | None, Floats], draft: Draft, table: Table
) -> dict[int | None, Floats]:
    """Parallel machines may each have a table, as long as these are the same."""
    resources = draft.resources
    index = {name: at for at, name in enumerate(resources.known_names)}
    for stage, name in enumerate(draft.machines):
        machines = [each for each in resources.names_in(stage) if each != name]
        if any(index[each] in matrices for each in machines):
            usual = matrices.get(stage, matrices.get(None, np.zeros(1)))
            first, *others = (matrices.pop(index[each], usual) for each in machines)
            if any((other != first).any() for other in others):
                raise InputError(
                    f"{table.within(table.body.extent())}: {_text.listed(machines)} have different"
                    f" changeovers, but those of a stage must be the same. Give them for {name}"
                )
            matrices[stage] = first + np.zeros_like(others[0] if others else first)
    return matrices


def _list_columns(table: Table) -> tuple[int, int] | None:
    """The columns "from" and "to", if the table has a row for each changeover."""
    sides = []
    for known, opposite in ((_labels.FROM, _labels.TO), (_labels.TO, _labels.FROM)):
        for column, heading in enumerate((table.headings or [])[:4]):
            words = _labels.words(heading)
            if words and len(words[0]) > 1 and words[0] in known and opposite.isdisjoint(words):
                sides.append(column)
                break
    return (sides[0], sides[1]) if len(sides) == 2 else None


def _read(table: Table, draft: Draft, names: list[str]) -> Iterator[_Changeover]:
    body, sides = table.body, _list_columns(table)
    roles = [_labels.role(table.heading(column)) for column in range(body.width)]
    by_row = roles.index("machine") if "machine" in roles and body.width > 2 else None
    if table.headings is None:
        jobs = draft.jobs
        if (body.height, body.width) != (len(jobs), len(jobs)):
            raise InputError(
                f"{table.within(body.extent())}: expected changeovers with the jobs or families"
                f" along both sides, or a bare {len(jobs)} x {len(jobs)} matrix"
            )
        table, before, labelling = replace(table, headings=list(jobs)), list(jobs), set()
    else:
        first = sides[0] if sides else int(by_row == 0)
        before, labelling = body.column_text(first), {first, by_row, *(sides or ())}
    columns = [
        column
        for column in range(body.width)
        if column not in labelling and (not sides or body.valued[:, column].any())
    ]
    if not sides and len(columns) == 1 and key(table.heading(columns[0])) not in map(key, before):
        raise InputError(
            f"{table.within(body.extent())}: expected changeovers as a from-to matrix, or in"
            " columns From, To and Time"
        )
    corner = _labels.words(table.heading(0))
    backwards = not sides and corner[:1] == ["to"] and "from" in corner
    titled = _machine_in(f"{table.heading(0)}\n{table.context}", names)
    if titled is None and (other := _OTHER_MACHINE.search(table.context)) and by_row is None:
        raise InputError(
            f"{table.within(body.extent())}: the changeovers are on {other[1]!r}, but the"
            f" machines are {_text.listed(names, most=8)}"
        )
    of_rows = [titled] * body.height if by_row is None else _machines(table, by_row, names)
    title = f"{table.title}\n{table.heading(0)}"
    values = Values(Table(body, table.headings, table.options, title), columns, draft.time_unit)
    for column in columns:
        heading = table.heading(column)
        after = body.column_text(sides[1]) if sides else [heading] * body.height
        of_column = _machine_in(heading, names) if sides else None
        if sides and of_column is None and len(columns) > 1:
            raise InputError(f"{table.within(table.called(column))}: expected a machine's name")
        try:
            times = values.spans(column, "changeover time").tolist()
        except InputError as error:
            raise InputError(table.within(str(error))) from None
        for row, time in enumerate(times):
            pair = (after[row], before[row]) if backwards else (before[row], after[row])
            machine = of_rows[row] if of_column is None else of_column
            yield _Changeover(machine, key(pair[0]), key(pair[1]), time, table, row, column)


def _machine_in(text: str, names: Sequence[str]) -> int | None:
    """The machine that a title names. Of "Press" and "Press 2", the longer match wins."""
    for line in text.splitlines():
        words = f" {' '.join(_labels.words(line))} "
        spellings = [(" ".join(_labels.words(name)), k) for k, name in enumerate(names)]
        if hits := [(len(name), k) for name, k in spellings if name and f" {name} " in words]:
            return max(hits)[1]
    return None


def _machines(table: Table, column: int, names: Sequence[str]) -> list[int | None]:
    known: dict[str, int | None] = {key(name): machine for machine, name in enumerate(names)}
    known = dict.fromkeys(("all", "*")) | known
    machines: list[int | None] = []
    for row, text in enumerate(table.body.column_text(column)):
        if text and key(text) not in known:
            raise InputError(
                f"{table.within(table.body.place(row, column))}: expected one of the machines"
                f" {_text.listed(names, most=8)}, found {text!r}"
            )
        machines.append(known[key(text)] if text else machines[-1] if machines else None)
    return machines


def _grouping(draft: Draft, keys: set[str], table: Table) -> tuple[str, list[str]]:
    """The column whose labels the changeovers go by, and its label for each job."""
    jobs = draft.jobs
    choices = {"job": jobs, **draft.groupings}
    source = max(choices, key=lambda name: sum(key(label) in keys for label in choices[name]))
    for job, label in zip(jobs, choices[source], strict=True):
        if key(label) not in keys and len(set(choices[source])) > 1:
            subject = f"job {job}" if source == "job" else f"{label!r} ({source} of job {job})"
            raise InputError(
                f"{table.within(table.body.extent())}: there are no changeovers to {subject}."
                " Expected every job, or every family, along both sides"
            )
    return source, choices[source]


def _matrices(
    found: Sequence[_Changeover], index: dict[str, int], labels: Sequence[str], options: Options
) -> dict[int | None, Floats]:
    """From-to matrices by machine, each with a last row for the start of the plan."""
    matrices: dict[int | None, Floats] = {}
    seen: dict[tuple[int | None, int, int], _Changeover] = {}
    for change in found:
        if change.machine not in matrices:
            matrices[change.machine] = np.full((len(index) + 1, len(index)), np.nan)
        starts = not change.before or set(_labels.words(change.before)) <= _labels.INITIAL
        row = index.get(change.before, len(index) if starts else None)
        if row is not None and (column := index.get(change.after)) is not None:
            earlier = seen.setdefault((change.machine, row, column), change)
            if earlier is not change and earlier.time != change.time and change.time >= 0:
                raise InputError(
                    f"{change.place}: this changeover is also in {earlier.place}. If the tables"
                    " are for different machines, put each machine's name in its title"
                )
            matrices[change.machine][row, column] = earlier.time
    names = {index[key(label)]: label for label in labels}
    for machine, matrix in matrices.items():
        optional = np.eye(len(index) + 1, len(index)) > 0
        optional[-1] = True
        matrix[optional & np.isnan(matrix)] = 0
        for row, column in np.argwhere(np.isnan(matrix))[:1].tolist():
            if options.empty is None:
                table = next(change.table for change in found if change.machine == machine)
                cell = seen.get((machine, row, column))
                place = cell.place if cell else table.within(table.body.extent())
                subject = f"the changeover from {names[row]} to {names[column]}"
                raise ask_empty(place, subject, options)
            matrix[np.isnan(matrix)] = options.empty
    return matrices
