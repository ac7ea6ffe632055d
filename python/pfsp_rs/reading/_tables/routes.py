"""Files that spell out each job's route: a flow shop if all agree, and a job shop if not."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _labels
from pfsp_rs.reading._tables.table import Table


def job_shop(place: str) -> InputError:
    return InputError(
        f"{place}: this job visits the machines in another order than the first, so this is a job"
        " shop. Only a flow shop, with one route for all jobs, can be solved"
    )


def check_same_route(routes: NDArray[Any], place: Callable[[int], str]) -> None:
    for job in np.flatnonzero((routes != routes[0]).any(axis=1))[:1].tolist():
        raise job_shop(place(job))


def check_route_column(table: Table) -> None:
    for column in table.having("route")[:1]:
        routes = [" ".join(_labels.words(text)) for text in table.body.column_text(column)]
        shuffled = len({"".join(sorted(route)) for route in routes}) < len(set(routes))
        if shuffled or any(len(route.split()) > 2 for route in routes):
            check_same_route(np.array(routes)[:, None], partial(table.body.place, column=column))
        elif len(set(routes)) > 1:
            # Such a short label may as well be a delivery route.
            why = "but it differs between jobs, which must all take one way through the machines"
            table.decide(column, "ignore", why, "ignore")


def without_machine_columns(table: Table) -> Table:
    """Turns columns of (machine, time) pairs into one column of times for each machine."""
    body, lead = table.body, table.body.width % 2
    columns = list(range(lead, body.width, 2))
    if len(columns) < 2 or not body.height:
        return table
    timed = all(_labels.mentions(table.heading(column + 1), "time") for column in columns)
    named = all(_labels.numbered(table.heading(column)) == "machine" for column in columns)
    named = named and not _labels.mentions(table.heading(lead), "time")
    if not (timed and named) and not (
        body.height * len(columns) > 8 and _are_routes(table, columns)
    ):
        return table
    routes = np.array([body.column_text(column) for column in columns]).T
    check_same_route(routes, body.row_place)
    return replace(
        table,
        body=body.take(columns=[*range(lead), *(column + 1 for column in columns)]),
        headings=[
            *[table.heading(0)] * lead,
            *(f"M{m}" if m.isdecimal() else m for m in routes[0].tolist()),
        ],
        notes=[*table.notes, "(machine, time) pairs for each job"],
    )


def check_not_routes(other: Table, shape: tuple[int, ...], names: Sequence[str] | None) -> None:
    """Refuses a second table that gives each job an order of machines of its own."""
    jobs, machines = shape
    body = other.body
    columns = list(range(body.width - machines, body.width))
    # A rota looks the same, but names other things.
    related = names is None or not body.worded[:, 0].any() or body.column_text(0)[0] in names
    if (
        related
        and body.height == jobs
        and 1 < machines <= body.width
        and _are_routes(other, columns)
    ):
        routes = np.array([body.column_text(column) for column in columns]).T
        check_same_route(routes, lambda row: other.within(body.row_place(row)))


def _are_routes(table: Table, columns: list[int]) -> bool:
    """Whether each row has every machine's number once in these columns."""
    for row in range(table.body.height):
        texts = table.body.row_text(row)
        numbers = [texts[column].lstrip("Mm") for column in columns]
        if not _labels.counts_up(sorted(numbers, key=lambda text: (len(text), text))):
            return False
    return True
