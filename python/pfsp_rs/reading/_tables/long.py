"""The long table that databases export: a row for each operation."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.reading import _cells, _labels, _limits, _units
from pfsp_rs.reading._cells import Kind
from pfsp_rs.reading._tables import columns, margins, steps
from pfsp_rs.reading._tables.columns import ATTRIBUTES
from pfsp_rs.reading._tables.names import names_in
from pfsp_rs.reading._tables.operations import Shape, is_told
from pfsp_rs.reading._tables.routes import job_shop
from pfsp_rs.reading._tables.routing import NONE, Cells, Routing
from pfsp_rs.reading._tables.table import Table

_EVIDENCE = {
    "job": "it groups the rows",
    "machine": "each job meets each of these once",
    "time": "the likeliest numbers",
    "step": "it counts up within each job",
}


def survey(table: Table, shape: Shape, lookup: bool) -> Table:
    """Gives each column its role, and drops the rows that are no operations."""
    counted = columns.counted_in(table)
    table = columns.described(table, counted)
    shape = steps.with_numbered_machines(table, shape)
    for column in set(table.having("job", "time", "step")) - set(shape):
        table.parts[column].role = "ignore"
    taken = {column: role for role, column in shape._asdict().items() if column is not None}
    for column, role in taken.items():
        headed = _labels.role(table.heading(column)) == role
        evidence = columns.HEADING if headed else _EVIDENCE[role]
        # Until the other columns are settled, "machine" is any column of unexplained numbers.
        table.decide(
            column, "", table.parts[column].evidence if table.is_given(column) else evidence
        )
    if not lookup and counted - _units.BATCHES:
        columns.guess_quantity(table, table.guessed("machine"))
    for column in [] if table.having("setup") else table.guessed("machine"):
        terse = len(_labels.without(table.heading(column), "time")) < 4
        if column + 1 == shape.time and table.has_unit(column) and terse:
            table.decide(column, "setup", "it is a second time, just before the first", "ignore")
    columns.settle_without_machines(table, "time", "setup")
    for column in {*table.having("machine"), *taken}:
        table.parts[column].role = taken.get(column, "ignore")
    if not is_told(table, shape):
        roles = f"{table.option(shape.machine, 'job')} and {table.option(shape.job, 'machine')}"
        table.doubt(shape.job, f"is read as the jobs, but may name the machines. Then give {roles}")
    totals = {
        m: not m or _labels.role(m) == "total" for m in {*table.body.column_text(shape.machine)}
    }
    lacking = np.array([totals[name] for name in table.body.column_text(shape.machine)], bool)
    table = _filled_down(margins.without_totals(table, lacking), shape.job)
    return margins.without_hidden(table, table.labels(), lookup)


def _filled_down(table: Table, column: int) -> Table:
    """A job's name may stand only in the first of its rows."""
    rows, filled = np.arange(table.body.height), table.body.filled[:, column]
    if filled.all():
        return table
    above, table = np.maximum.accumulate(np.where(filled, rows, 0)), table.rows(rows)
    for cells in (table.body.cells, table.body.kinds):
        cells[:, column] = cells[above, column]
    return table


def routing(table: Table) -> Routing:
    body, (job, *_), (machine, *_) = table.body, table.having("job"), table.having("machine")
    if not (time := table.having("time")):
        raise InputError(
            f"{body.extent()}: there is a row for each operation, but no column of durations. Times"
            " of day will not do: add a column with each end less its start"
        )
    jobs, machines = names_in(table, job, "job"), names_in(table, machine, "machine")
    spellings = {_labels.key(name): name for name in reversed(dict.fromkeys(machines))}
    same = {name: spellings[_labels.key(name)] for name in set(machines)}
    machines = steps.qualified(table, jobs, [same[name] for name in machines])
    rows_of: dict[str, list[int]] = {}
    for row, name in enumerate(jobs):
        rows_of.setdefault(name, []).append(row)
    _limits.check_size(len(rows_of), len(set(machines)), body.extent())
    _check_once_each(table, jobs, machines)
    stages = steps.stages_in(table, jobs, machines)
    # A stage's first machine stands for all of them on the route.
    firsts = {name: stage.machines[0] for stage in stages for name in stage.machines}
    members = {stage.machines[0]: stage.machines for stage in stages}
    route = _route(table, rows_of, jobs, [firsts.get(name, name) for name in machines])
    route = [name for first in route for name in members.get(first, [first])]

    index = {name: column for column, name in enumerate(route)}
    rows = np.full((len(rows_of), len(route)), NONE)
    for at, own in enumerate(rows_of.values()):
        rows[at, [index[machines[row]] for row in own]] = own
    runs, *setups = (Cells(table, rows, [c] * len(route)) for c in time + table.having("setup"))
    notes = [
        f"a row for each operation, with times from {table.called(time[0])}",
        f"names from {table.called(job)}",
        f"machines {_text.listed(route, most=8)}",
    ]
    details = [_row_for_each_job(table, rows_of)]
    return Routing(
        list(rows_of), route, runs, setups, details, [*notes, *table.notes], stages=stages
    )


def _check_once_each(table: Table, jobs: Sequence[str], machines: Sequence[str]) -> None:
    first: dict[tuple[str, str], int] = {}
    for row, (job, machine) in enumerate(zip(jobs, machines, strict=True)):
        if (earlier := first.setdefault((job, machine), row)) != row:
            raise InputError(
                f"{table.body.row_place(row)}: job {job} is on machine {machine} again, after"
                f" {table.body.row_place(earlier)}. In a flow shop it visits each machine once"
            )


def _route(
    table: Table, rows_of: dict[str, list[int]], jobs: Sequence[str], machines: Sequence[str]
) -> list[str]:
    """The machines in the order in which every job visits them."""
    names = list(dict.fromkeys(machines))
    by_number = sorted(names, key=_labels.natural)
    numbered = len(set(map(_labels.pattern, names))) == 1
    visits = list(rows_of.values())
    if step := table.having("step"):
        texts = table.body.column_text(step[0])
        for row, text in enumerate(texts):
            if _cells.is_error(text) or table.body.kinds[row, step[0]] == Kind.MISSING:
                raise InputError(
                    f"{table.body.place(row, step[0])}: expected a step, found {text!r}"
                )
        visits = [sorted(own, key=lambda row: _labels.natural(texts[row])) for own in visits]
    elif numbered:
        heading = table.heading(table.having("machine")[0])
        are_steps = _labels.is_step(heading) or _labels.role(heading) == "step"
        grouped = sum(1 for _ in groupby(jobs)) == len(rows_of)
        # Rows that are sorted as text, or not sorted at all, say nothing about the route.
        if are_steps or _labels.sorted_as_text(names) or not grouped:
            return by_number
    routes = [[name for name, _ in groupby(machines[row] for row in own)] for own in visits]
    route = _merged(routes, by_number if numbered else names)
    rank = {machine: position for position, machine in enumerate(route)}
    for own, visited in zip(visits, routes, strict=True):
        if visited != sorted(visited, key=rank.__getitem__):
            raise job_shop(table.body.row_place(own[0]))
    return route


def _merged(routes: Sequence[Sequence[str]], names: Sequence[str]) -> list[str]:
    """One order that agrees with all routes, some of which may skip machines, if there is any."""
    links = {pair for route in routes for pair in pairwise(route)}
    waiting = Counter(later for _, later in links)
    order, left = [], list(names)
    while free := next((name for name in left if not waiting[name]), None):
        order.append(free)
        left.remove(free)
        waiting.subtract(name for name in left if (free, name) in links)
    return list(dict.fromkeys([*routes[0], *names])) if left else order


def _row_for_each_job(table: Table, rows_of: dict[str, list[int]]) -> Table:
    """The first row of each job, with the attributes that any of its rows give."""
    body = table.body
    per_job = table.rows([own[0] for own in rows_of.values()])
    filled = body.filled
    for column in table.having(*ATTRIBUTES):
        strict = table.parts[column].role != "family" or table.is_given(column)
        ignore = table.option(column, "ignore")
        for job, (name, own) in enumerate(rows_of.items()):
            first, *others = [row for row in own if filled[row, column]] or own
            for row in others:
                if body.cells[row, column] != body.cells[first, column] and strict:
                    raise InputError(
                        f"{body.place(row, column)}: job {name} has another value in"
                        f" {body.row_place(first)}. Expected one for each job, or leave"
                        f" {table.called(column)} out with {ignore}"
                    )
            per_job.body.cells[job, column] = body.cells[first, column]
            per_job.body.kinds[job, column] = body.kinds[first, column]
    return per_job
