"""The long table that databases export: a row for each operation."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock, _text
from pfsp_rs.reading import _labels, _limits
from pfsp_rs.reading._draft import PER_JOB, Draft
from pfsp_rs.reading._grid import any_down
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.attributes import add_attributes
from pfsp_rs.reading._tables.columns import ATTRIBUTES, check_single, given_roles, stated_roles
from pfsp_rs.reading._tables.routes import job_shop
from pfsp_rs.reading._tables.table import Table
from pfsp_rs.reading._tables.values import Values, fill_gaps


class Layout(NamedTuple):
    """The columns of a long table."""

    job: int
    machine: int
    time: int
    step: int | None = None


def long_layout(table: Table, options: Options) -> Layout | None:
    """Where the job, the machine and the time are, if this is a long table."""
    body = table.body
    if body.width < 3 or options.jobs_in is not None:
        return None
    roles = stated_roles(table, options, strict=bool(options.columns) and _names_time(options))

    def having(*wanted: str) -> list[int]:
        return [column for name in wanted for column, role in enumerate(roles) if role == name]

    jobs, places = having("job", "id"), having("machine", "step")
    if jobs and places and len(having("time")) == 1:
        valued = ~any_down(~body.valued)
        # Of "operation" and "machine", the one in words or headed "machine" names the machine.
        places.sort(key=lambda c: (roles[c] == "step", bool(valued[c]), _is_step(table.heading(c))))
        steps = [c for c in places[1:] if valued[c] and not _is_fixed(table, c, jobs[0])]
        return Layout(jobs[0], places[0], having("time")[0], next(iter(steps), None))
    if body.width == 3 and not _labels.is_machine(table.heading(1)) and _pairs_off(table):
        swapped = roles[0] == "machine" or _labels.numbered(body.column_text(0)[0]) == "machine"
        return Layout(1, 0, 2) if swapped else Layout(0, 1, 2)
    return None


def _names_time(options: Options) -> bool:
    return "time" in (options.columns or {}).values()


def _is_step(heading: str) -> bool:
    return heading.casefold().startswith(("op", "stage", "process", "arbeitsgang"))


def _is_fixed(table: Table, column: int, job: int) -> bool:
    """Whether a column has one value for each job, as a position in the plan does."""
    jobs = table.body.column_text(job)
    return len(set(zip(jobs, table.body.column_text(column), strict=True))) == len(set(jobs))


def _pairs_off(table: Table) -> bool:
    """Whether the first two columns hold every pair of their values exactly once."""
    first, second = table.body.column_text(0), table.body.column_text(1)
    counts = len(set(first)), len(set(second))
    complete = len(set(zip(first, second, strict=True))) == len(first) == counts[0] * counts[1]
    worded = table.body.worded[:, :2].any()
    return complete and min(counts) > 1 and bool(worded or len(first) > 5)


def read_long(table: Table, layout: Layout, options: Options) -> Draft:
    body = table.body
    jobs, machines = _names(table, layout.job, "job"), _names(table, layout.machine, "machine")
    roles = _other_roles(table, layout, options)
    numeric = [column for column, role in enumerate(roles) if role in PER_JOB]
    values = Values(_with_unit_in_heading(table, layout.time), [layout.time, *numeric], options)
    durations = values.times([layout.time])[:, 0]
    rows_of: dict[str, list[int]] = {}
    for row, job in enumerate(jobs):
        rows_of.setdefault(job, []).append(row)
    _limits.check_size(len(rows_of), len(set(machines)), body.extent())
    _check_once_each(table, jobs, machines)
    route = _route(table, layout, rows_of, jobs, machines)

    times = np.full((len(rows_of), len(route)), np.nan)
    index = {machine: column for column, machine in enumerate(route)}
    for at, rows in enumerate(rows_of.values()):
        times[at, [index[machines[row]] for row in rows]] = durations[rows]
    draft = Draft(times, list(rows_of), route, time_unit=values.unit)
    draft.notes += [
        f"a row for each operation, with times from {table.called(layout.time)}",
        f"names from {table.called(layout.job)}",
        f"machines {_text.listed(route, most=8)}",
    ]

    def gap(job: int, machine: int) -> str:
        rows = rows_of[draft.jobs[job]]
        row = next((row for row in rows if machines[row] == route[machine]), rows[0])
        return body.row_place(row)

    fill_gaps(draft, gap, options)
    per_job = _row_for_each_job(table, roles, rows_of)
    attributes = Values(per_job, numeric, options, values.unit)
    add_attributes(draft, per_job, roles, attributes, options)
    draft.notes += [*values.notes, *attributes.notes, *table.notes]
    return draft


def _names(table: Table, column: int, noun: str) -> list[str]:
    """A column of names. A job's name may stand only in the first of its rows."""
    names = table.body.column_text(column)
    for row, name in enumerate(names):
        if not name:
            if noun != "job" or row == 0:
                raise InputError(f"{table.body.place(row, column)}: expected a {noun}'s name")
            names[row] = names[row - 1]
    return names


def _with_unit_in_heading(table: Table, time: int) -> Table:
    """Moves the unit from a column of its own into the heading of the times."""
    headings = list(table.headings or [])
    for column, heading in enumerate(headings):
        if {"unit", "uom", "einheit"} & set(_labels.words(heading)):
            units = list(map(_clock.unit_named, table.body.column_text(column)))
            for row, unit in enumerate(units):
                if unit != units[0]:
                    raise InputError(
                        f"{table.body.place(row, column)}: expected one unit for all rows"
                    )
            if units[0] is not None:
                headings[time] += f" ({units[0]})"
                return replace(table, headings=headings)
    return table


def _other_roles(table: Table, layout: Layout, options: Options) -> list[str]:
    given, roles = given_roles(table, options), []
    for column, role in enumerate(stated_roles(table, options)):
        heading = table.heading(column)
        matters = _labels.mentions(heading, "setup", *PER_JOB) and column not in given
        usable = table.body.valued if role == "weight" else table.body.filled
        if column in layout:
            roles.append("used")
        elif role in (*ATTRIBUTES, "quantity") and usable[:, column].any():
            roles.append(str(role))
        elif matters and role != "other" and table.body.valued[:, column].any():
            raise InputError(
                f"{table.called(column)} may change the schedule, but its meaning is not clear."
                f" Give {options.spell_role(heading, 'ignore')}, or as its role due, release or"
                " weight. Setups belong in a changeover table"
            )
        else:
            roles.append("ignore")
    check_single(table, roles, options)
    return roles


def _check_once_each(table: Table, jobs: Sequence[str], machines: Sequence[str]) -> None:
    first: dict[tuple[str, str], int] = {}
    for row, (job, machine) in enumerate(zip(jobs, machines, strict=True)):
        if (earlier := first.setdefault((job, machine), row)) != row:
            raise InputError(
                f"{table.body.row_place(row)}: job {job} is on machine {machine} again, after"
                f" {table.body.row_place(earlier)}. In a flow shop it visits each machine once"
            )


def _route(
    table: Table,
    layout: Layout,
    rows_of: dict[str, list[int]],
    jobs: Sequence[str],
    machines: Sequence[str],
) -> list[str]:
    """The machines in the order in which every job visits them."""
    names = list(dict.fromkeys(machines))
    by_number = sorted(names, key=_labels.natural)
    numbered = len(set(map(_labels.pattern, names))) == 1
    visits = list(rows_of.values())
    if layout.step is not None:
        steps = table.body.column_text(layout.step)
        visits = [sorted(rows, key=lambda row: _labels.natural(steps[row])) for rows in visits]
    elif numbered:
        heading = table.heading(layout.machine)
        are_steps = _is_step(heading) or _labels.role(heading) == "step"
        grouped = sum(1 for _ in groupby(jobs)) == len(rows_of)
        # Rows that are sorted as text, or not sorted at all, say nothing about the route.
        if are_steps or _labels.sorted_as_text(names) or not grouped:
            return by_number
    routes = [[machines[row] for row in rows] for rows in visits]
    route = _merged(routes, by_number if numbered else names)
    rank = {machine: position for position, machine in enumerate(route)}
    for rows, visited in zip(visits, routes, strict=True):
        if visited != sorted(visited, key=rank.__getitem__):
            raise job_shop(table.body.row_place(rows[0]))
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


def _row_for_each_job(table: Table, roles: Sequence[str], rows_of: dict[str, list[int]]) -> Table:
    """The first row of each job, with the attributes that any of its rows give."""
    body = table.body
    per_job = table.rows([rows[0] for rows in rows_of.values()])
    filled = body.filled
    for column in (c for c, role in enumerate(roles) if role in ATTRIBUTES):
        for job, (name, rows) in enumerate(rows_of.items()):
            first, *others = [row for row in rows if filled[row, column]] or rows
            for row in others:
                if body.cells[row, column] != body.cells[first, column]:
                    raise InputError(
                        f"{body.place(row, column)}: job {name} has another value in"
                        f" {body.row_place(first)}; expected one for each job"
                    )
            per_job.body.cells[job, column] = body.cells[first, column]
            per_job.body.kinds[job, column] = body.kinds[first, column]
    return per_job
