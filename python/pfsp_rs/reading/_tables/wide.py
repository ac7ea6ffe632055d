"""The usual table: a row for each job and a column for each machine, or the other way round."""

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.reading import _cells, _labels, _limits, _units
from pfsp_rs.reading._tables import columns, counts, line, margins, rows, several_lines, twins
from pfsp_rs.reading._tables.names import job_names, names_column
from pfsp_rs.reading._tables.routes import check_route_column
from pfsp_rs.reading._tables.routing import NONE, Cells, Routing
from pfsp_rs.reading._tables.table import Table

_DAWN = 4 * 60


def survey(table: Table, key: int | None = None) -> Table:
    """Gives each column and row its role. `key` is the column by which orders refer to the rows."""
    if not table.body.height or not table.body.width:
        raise InputError("the table has headings, but no times")
    # Some of the columns may turn out not to be machines.
    if not _limits.allows(table.body.height - 10, table.body.width - 50):
        _limits.check_size(table.body.height, table.body.width, table.body.extent())
    judged = _with_columns(table, key)
    jobs = margins.without_hidden(judged, judged.labels(), lookup=key is not None)
    if jobs.having("machine") and jobs.body.height:
        jobs = rows.jobs_among(jobs)
    # Totals and the like distort the evidence on the columns.
    return _with_columns(jobs, key) if 0 < jobs.body.height < table.body.height else jobs


def _with_columns(table: Table, key: int | None) -> Table:
    counted = columns.counted_in(table)
    table = columns.described(table, counted)
    names = names_column(table) if key is None else key
    for column, part in enumerate(table.parts):
        if table.is_given(column):
            role = {"time": "machine", "job": "ignore"}.get(part.role, part.role)
            part.role = "job" if column == names else role
        elif column == names:
            table.decide(column, "job", "it names the rows")
        elif column < (names or 0) and _labels.counts_up(table.body.column_text(column)):
            table.decide(column, "ignore", "it counts the rows")
    if (
        key is None
        and counted - _units.BATCHES
        and any(map(table.has_unit, table.having("machine")))
    ):
        columns.guess_quantity(table, table.guessed("machine"))
    line.settle(table)
    columns.settle_attributes(table)
    return table


def routing(table: Table) -> Routing:
    machines, notes = table.having("machine"), []
    _check_headed(table)
    _check_durations(table)
    if not machines:
        likeliest = int(table.body.valued.sum(axis=0).argmax())
        raise InputError(
            f"{table.body.extent()}: expected a column of processing times for each machine, but"
            f" found none. If there is one, name it, as in {table.option(likeliest, 'machine')}"
        )
    check_route_column(table)
    several_lines.check_headings(table)
    _limits.check_size(table.body.height, len(machines), table.body.extent())
    if _labels.sorted_as_text(list(map(table.heading, machines))):
        machines.sort(key=lambda column: _labels.natural(table.heading(column)))
        notes.append("machines put in the order of their numbers")
    jobs, own = job_names(table, notes), _setups_of(table, machines)
    names = None if table.headings is None else _machine_names(table, machines, own)
    copies = counts.from_headings(table, machines, names) if names else {}
    notes += [f"machines {_text.listed(names, most=8)}"] if names else []
    runs, setups = Cells.by_job(table, machines), [Cells.by_job(table, each) for each in own]
    setups += [Cells(row, np.zeros_like(runs.rows), machines) for row in table.setup_rows]
    found = Routing(jobs, names, runs, setups, [table], [*notes, *table.notes])
    return counts.from_rows(counts.with_copies(found, copies, "the headings"), table)


def _check_headed(table: Table) -> None:
    """A stray separator shifts the rest of its row, which then ends beyond the headings."""
    body = table.body
    for column in table.having("ignore") if table.headings else ():
        part, row = table.parts[column], int(body.valued[:, column].argmax())
        if (
            part.doubt
            and not part.name
            and body.valued[row, column]
            and not body.filled[:, column].all()
        ):
            raise InputError(
                f"{body.place(row, column)}: {_cells.shown(body.cells[row, column])} stands under"
                f" no heading. If the row is not too long, give {table.option(column, 'machine')}"
                f" or {table.option(column, 'ignore')}"
            )


def _check_durations(table: Table) -> None:
    clocks = list(filter(table.holds_times_of_day, table.guessed("machine")))
    named = [column for column in clocks if _labels.has(table.heading(column), _labels.CLOCKED)]
    # Readings of the clock grow along each row, and from one job to the next.
    steps = np.diff(numbers := table.sample.numbers[:, clocks], axis=1)
    rising = steps.size > 2 and (steps >= 0).all() and numbers.min() >= _DAWN
    if len(named) > 1 or (rising and (steps.size > 5 or (np.diff(numbers[:, 0]) >= 0).all())):
        first, second = (named if len(named) > 1 else clocks)[:2]
        other = f". If they are durations, name each, as in {table.option(first, 'machine')}"
        raise InputError(
            f"{table.called(first)} and {table.called(second)} hold times of day, not durations."
            f" Give each machine one column, with its end less its start{other * (len(named) < 2)}"
        )


def _setups_of(table: Table, machines: list[int]) -> list[list[int]]:
    """Each machine's column of setups, and further such lists if a machine has several."""
    setups, layers = table.having("setup"), list[list[int]]()
    named = {_labels.key(_stem(table, column)): column for column in machines if setups}
    for column in setups:
        stem = _labels.key(_stem(table, column))
        # "Oven setup" is for Oven 1 and Oven 2.
        sharing = [machines.index(c) for name, c in named.items() if twins.stem(name) == stem]
        if stem and stem not in named and len(sharing) > 1:
            layers.append([column if k in sharing else NONE for k in range(len(machines))])
            continue
        if not stem or stem not in named:
            # It goes with the next machine if the first setup stands before the first machine.
            side = 0.5 if setups[0] < min(machines) else -0.5
            named[stem] = min(machines, key=lambda machine: abs(machine - column - side))
            regular = len(setups) == len(machines) and abs(named[stem] - column) == 1
            if not regular and not table.is_given(column):
                why = f"it names no machine, and is added to {table.called(named[stem])}"
                table.question(column, why, "machine", "ignore")
            machine = machines.index(named.pop(stem))
        else:
            machine = machines.index(named[stem])
        if (layer := next((each for each in layers if each[machine] == NONE), None)) is None:
            layers.append(layer := [NONE] * len(machines))
        layer[machine] = column
    return layers


def _stem(table: Table, column: int) -> str:
    """The machine's name in a heading such as "Cut setup" or "Cut run time"."""
    return _labels.without(table.heading(column), "setup", "time", also=_labels.RUN)


def _machine_names(table: Table, machines: list[int], setups: list[list[int]]) -> list[str]:
    """Where a machine has several columns, its name is what their headings share."""
    others = (_labels.name_words(table.heading(column)) for column in table.having("ignore"))
    firsts, names = {words[0] for words in others if len(words) > 1}, []
    for at, column in enumerate(machines):
        name = _units.split(table.heading(column))[0].removesuffix(":")
        for setup in (
            each[at] for each in setups[:1] if each[at] != NONE and each.count(each[at]) == 1
        ):
            shared = " ".join(word for word in name.split() if word in _stem(table, setup).split())
            name = shared or _stem(table, column) or _stem(table, setup) or name
        if firsts.intersection(_labels.words(name)[:1]):
            name = _labels.without(name, "time", also=_labels.RUN) or name
        names.append(name or str(at + 1))
    return _labels.distinct(names)
