"""A table of orders, joined by product to a table of routings."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._tables import columns, margins
from pfsp_rs.reading._tables.names import job_names, names_in
from pfsp_rs.reading._tables.references import References, keys
from pfsp_rs.reading._tables.routing import Routing
from pfsp_rs.reading._tables.table import Table

ACROSS = -1
"""Stands for the headings, where the routings have a column for each product."""


class Link(NamedTuple):
    """A table of orders, whose `column` names the products in the routings' column `key`."""

    orders: Table
    column: int
    key: int
    names: int
    """The column that names the orders."""


def link(orders: References, routings: References, long: bool) -> Link | None:
    """How the first table orders what the second has times for, if it does."""
    table, products = routings.table, {c: {*t} - {""} for c, t in routings.columns.items()}
    if not long:
        products = {
            c: each for c, each in products.items() if 3 * len(each) > 2 * table.body.height
        }
        products[ACROSS] = {key for key in keys(table.headings)[1:] if not key.isdecimal()}
    for key, known in products.items():
        if (column := orders.matching(known, "" if key == ACROSS else table.heading(key))) is None:
            continue
        wanted = orders.columns[column]
        repeats = len(set(wanted)) < len(wanted)
        names = _names_column(orders, column, repeats)
        # A row for each product, and no name of its own, only adds details to the products.
        if names != column or repeats or set(wanted) < known:
            return Link(orders.table, column, key, names)
    return None


def _names_column(orders: References, product: int, repeats: bool) -> int:
    def is_order(column: int) -> bool:
        return _labels.has(orders.table.heading(column), _labels.ORDERS)

    def rank(column: int) -> tuple[bool, bool]:
        texts = orders.columns[column]
        return orders.roles[column] == "job", len(set(texts)) == len(texts)

    if is_order(product) and not repeats:
        return product
    headed = [c for c in orders.columns if orders.roles[c] in ("job", "id") and c != product]
    found = [c for c in headed if c < product or repeats or is_order(c)]
    found += [c for c in orders.columns if c < product and not orders.roles[c] and rank(c)[1]]
    return max(found, key=rank, default=product)


def is_likely(link: Link, orders: References, routings: References) -> bool:
    """A stock list or a rota names the products too, and a table of jobs needs no orders."""
    table, roles = link.orders, orders.roles
    if "due" in routings.roles or orders.is_report:
        return False
    titled, known = _labels.has(table.context, _labels.ORDERS), {"due", "quantity"} & set(roles)
    if link.names == link.column:
        needed = table.options.per_piece or columns.counted_in(routings.table)
        return bool(table.body.valued.any() and (titled or needed or len(known) == 2))
    numbers = any(not role and table.body.valued[:, c].any() for c, role in enumerate(roles))
    return bool(titled or known or numbers or roles[link.names] == "job")


def survey(link: Link, counted: Collection[str]) -> Table:
    table = columns.described(link.orders, counted, by_place=False)
    for column in table.having("job", "product"):
        table.parts[column].role = "ignore"
    table.decide(link.column, "product", "its cells are the names of the routings")
    table.decide(link.names, "job", "it names the rows")
    columns.guess_quantity(table, table.guessed("machine"))
    columns.settle_without_machines(table)
    table = margins.without_hidden(table, table.labels())
    return margins.without_totals(table, ~table.body.filled[:, link.column])


def needed_rows(times: Table, orders: Table, column: int) -> Table:
    """The routings that the orders need. Faults in the others do not matter."""
    key, wanted = times.having("job")[0], names_in(orders, column, "product")
    products = keys(times.body.column_text(key))
    first = {product: row for row, product in reversed(list(enumerate(products)))}
    for row, product in enumerate(keys(wanted)):
        if product not in first:
            place, source = orders.body.place(row, column), times.within(times.called(key))
            said = f"{place}: {source} has no routing for {_cells.shown(wanted[row])}"
            raise InputError(orders.within(said))
    needed = set(keys(wanted))
    kept = [row for row, product in enumerate(products) if product in needed]
    for row in () if times.having("time") else kept:
        if (earlier := first[products[row]]) != row:
            here, there = map(times.body.row_place, (row, earlier))
            raise InputError(
                times.within(f"{here}: this product has a routing already, in {there}")
            )
    return times.rows(kept)


def joined(routing: Routing, orders: Table, column: int) -> Routing:
    index = {product: at for at, product in enumerate(keys(routing.jobs))}
    picked = routing.picked([index[product] for product in keys(orders.body.column_text(column))])
    notes = [f"times by {orders.called(column)} from {routing.runs.table.where}"]
    jobs = job_names(orders, notes, may_repeat=True)
    notes += [note for note in routing.notes if not note.startswith("names from")]
    details = [orders, *picked.details]
    return replace(picked, jobs=jobs, details=details, notes=notes, by_product=True)
