"""How many machines share a column of times, as a row of the table or its heading says."""

import re
from dataclasses import replace

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _resources
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._tables import given
from pfsp_rs.reading._tables.routing import Copies, Routing
from pfsp_rs.reading._tables.table import Table

_IN_HEADING = re.compile(
    r"(?i) ?[(\[](?:[x×] ?([2-9])|([2-9]) ?[x×]|([2-9]|[1-9]\d) ?(?:machines|parallel))[)\]]"
    r"| [x×]([2-9])$"
)
_MOST_LIKELY = 20


def are_likely(numbers: Floats) -> bool:
    """Whether they could count machines, rather than number them or be their times."""
    stated = numbers[~np.isnan(numbers)]
    numbering = len(stated) > 2 and stated.tolist() == list(range(1, len(stated) + 1))
    return bool(np.isin(stated, range(1, _MOST_LIKELY + 1)).all()) and not numbering


def count_at(table: Table, row: int, column: int) -> int:
    """An empty cell counts one."""
    body, number = table.body, table.numbers[row, column]
    if body.kinds[row, column] <= _cells.Kind.MISSING:
        return 1
    if not 1 <= number <= _resources.MOST_MACHINES or number % 1:
        raise InputError(
            f"{body.place(row, column)}: expected a whole number of machines, from 1 to"
            f" {_resources.MOST_MACHINES:,}, found {_cells.shown(body.cells[row, column])}"
        )
    return int(number)


def with_copies(routing: Routing, copies: Copies, source: str) -> Routing:
    """Adds what one source says. Two that differ on a stage are an error."""
    for machine, own in copies.items():
        if len(earlier := routing.copies.get(machine, own)) != len(own):
            raise InputError(
                f"{source} gives {routing.names[machine]} {len(own)} machines, but another part"
                f" of the file gives it {len(earlier)}"
            )
    plain = {machine: [(name, 1)] for machine, name in enumerate(routing.names)}
    found = {machine: own for machine, own in copies.items() if own != plain[machine]}
    notes = [f"parallel machines from {source}"] if found else []
    return replace(routing, copies=routing.copies | found, notes=[*routing.notes, *notes])


def from_rows(routing: Routing, table: Table) -> Routing:
    for row in table.count_rows:
        copies = {
            machine: _resources.numbered(name, count_at(row, 0, routing.runs.columns[machine]))
            for machine, name in enumerate(routing.names)
        }
        routing = with_copies(routing, copies, row.body.row_place(0))
    return routing


def from_headings(table: Table, columns: list[int], names: list[str]) -> Copies:
    """Takes the count out of each name such as "Kiln (x2)", unless it is given as one machine."""
    copies, confirmed = Copies(), given.parallel_columns(table)
    for machine, column in enumerate(columns):
        found, name = _IN_HEADING.search(names[machine]), _IN_HEADING.sub("", names[machine])
        told = table.is_given(column) and column not in confirmed
        if found is None or told or not name or name in names:
            continue
        count, options = int(found[found.lastindex or 0]), table.options
        names[machine], copies[machine] = name, _resources.numbered(name, count)
        # "x2" may also say that the work is done twice.
        if not (found[3] or options.settles(name) or column in confirmed):
            beside, alone = (options.spell_stage(name, each) for each in (count, 1))
            table.doubt(column, f"is read as {count} parallel machines. Give {beside} or {alone}")
    return copies


def is_counted(routing: Routing, column: int) -> bool:
    """Whether its heading has given the column several machines."""
    name = routing.names[routing.runs.columns.index(column)]
    return bool(_IN_HEADING.search(routing.runs.table.heading(column))) > bool(
        _IN_HEADING.search(name)
    )


def is_sure(label: str, numbers: Floats) -> bool:
    """Whether a label that speaks of machines can only count them. "Parallel bars" is a job."""
    words = _labels.name_words(label)
    known = all(word in _labels.COUNTING or _labels.mentions(word, "machine") for word in words)
    return known and (len(words) > 1 or are_likely(numbers))
