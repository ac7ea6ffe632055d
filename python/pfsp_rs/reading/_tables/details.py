"""Other tables that speak of the same jobs or machines: due dates, quantities and fixed setups."""

from collections.abc import Collection, Sequence

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._draft import PER_JOB
from pfsp_rs.reading._parts import Look
from pfsp_rs.reading._tables import columns, machines, twins
from pfsp_rs.reading._tables.references import References, keys
from pfsp_rs.reading._tables.routing import NONE, Cells, Routing
from pfsp_rs.reading._tables.table import Table

_TELLING = (None, "machine", "time", "setup", "quantity", "priority", *columns.ATTRIBUTES)


def survey(
    other: References, jobs: Sequence[str], counted: Collection[str], given: bool
) -> Table | None:
    """The table with its roles, if it gives the jobs due dates, quantities or the like."""
    wanted, listed = set(keys(jobs)), {0: keys(other.table.body.column_text(0))} | other.columns
    key = max(listed, key=lambda column: len(wanted.intersection(listed[column])))
    if wanted.isdisjoint(listed[key]) or other.is_report:
        return None
    table = columns.described(other.table, counted, by_place=False)
    table.decide(key, "job", "its cells are the jobs' names")
    for role in map(_labels.role, table.context.splitlines()):
        if role in PER_JOB and table.body.width == 2 and table.parts[1 - key].role == "machine":
            table.decide(1 - key, role, "the table's title")
    # A table that has dates for these jobs alone is meant for them, even if it lacks some.
    dated = wanted.issuperset(listed[key]) and table.having(*PER_JOB, "rank")
    meant = given or ((dated or wanted.issubset(listed[key])) and len(table.having("machine")) < 2)
    if not (meant and table.having(*columns.ATTRIBUTES, "quantity")):
        return None
    columns.settle_without_machines(table)
    return table


def by_job(table: Table, key: int, jobs: Sequence[str]) -> Table:
    """The table's row for each job."""
    listed, wanted = keys(table.body.column_text(key)), dict(zip(keys(jobs), jobs, strict=True))
    index = {name: row for row, name in enumerate(listed)}
    advice = f"To leave it out, give {table.options.spell_role(table.name, 'ignore', 'tables')}"
    for name, job in wanted.items():
        if name not in index:
            raise InputError(f"{table.body.extent()}: expected a row for job {job}. {advice}")
    for row, name in enumerate(listed):
        if index[name] != row and name in wanted:
            place = table.body.row_place(index[name])
            raise InputError(f"{place}: job {wanted[name]} is listed twice. {advice}")
    return table.rows([index[name] for name in keys(jobs)])


def fixed_setups(other: References, routing: Routing) -> Cells | None:
    """The setups in a table with a row for each machine, or for each job and a column for each."""
    table, headings = other.table, other.table.headings or []
    if other.is_report or any(_labels.FROM & {*_labels.words(h)[:1]} for h in headings):
        return None
    titled = _labels.mentions(table.context, "setup")
    stems = keys(_labels.without(heading, "setup") for heading in headings)
    own = _places(routing, stems)
    headed = [_labels.mentions(headings[column], "setup") for column in own if column != NONE]
    key = other.matching(set(keys(routing.jobs)))
    if headed and (titled or all(headed)) and key is not None:
        return Cells.by_job(by_job(table, key, routing.jobs or []), own)
    timed = [
        c for c, role in enumerate(other.roles) if role == "setup" or (titled and role == "time")
    ]
    listed = other.listing({name for names in _known_as(routing) for name in names})
    if len(timed) != 1 or not listed or len(set(listed)) < len(listed):
        return None
    rows = _places(routing, listed)
    return Cells(table, np.broadcast_to(rows, routing.runs.rows.shape), timed * len(rows))


def _known_as(routing: Routing) -> list[list[str]]:
    """Each machine's own name, and then its stage's."""
    line = routing.machines or []
    stages = {name: twins.stem(name) for run in twins.runs(line) for name in run}
    stages |= {name: stage.name for stage in routing.stages for name in stage.machines}
    return [keys([name, stages.get(name, name)]) for name in line]


def _places(routing: Routing, labels: list[str]) -> list[int]:
    known = _known_as(routing)
    return [next((labels.index(n) for n in names if n in labels), NONE) for names in known]


def bearing(other: References, routing: Routing) -> Look | None:
    """What a table that is left out may have to do with the plan."""
    table, jobs, valued = other.table, len(routing.runs.rows), other.table.body.valued
    if other.is_report:
        return None
    if counts := _machine_counts(other, keys(routing.machines)):
        return Look("ignore", f"{counts} may count parallel machines", ["machines", "ignore"])
    bare = table.headings is None and not table.body.worded.any()
    if bare and jobs > 2 and jobs in (*valued.sum(axis=0), *valued.sum(axis=1)):
        return Look("ignore", "it has a number for each job", ["ignore"])
    if (key := other.matching(set(keys(routing.jobs)))) is None:
        ordered = "due" in other.roles or _labels.has(table.context, _labels.ORDERS)
        lacking = not any(each.having("due", "quantity") for each in routing.details)
        why = "it seems to hold orders, of which none names a job or a product that has times"
        return (
            Look("ignore", why, ["ignore"])
            if ordered and lacking and "quantity" in other.roles
            else None
        )
    unknown = [
        table.called(column)
        for column, role in enumerate(other.roles)
        if column != key and role in _TELLING and valued[:, column].any()
        if not columns.is_explained(table.heading(column))
    ]
    why = f"it has numbers for the same jobs, in {_text.listed(unknown, most=3)}"
    return Look("ignore", why, ["orders", "ignore"]) if unknown else None


def _machine_counts(other: References, names: Sequence[str]) -> str | None:
    """The row or the column that gives some machine a count above 1."""
    table = other.table.sample
    numbers = np.nan_to_num(table.numbers)
    for label, values in zip(table.first_words(), numbers, strict=True):
        if _labels.counts_machines(label) and (values > 0).sum() > 1 < values.max():
            return _cells.shown(label)
    for column in range(table.body.width) if other.listing(names) else ():
        if machines.may_count(table, column):
            return table.called(column)
    return None
