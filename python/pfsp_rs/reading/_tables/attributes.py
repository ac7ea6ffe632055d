"""The columns that describe a job: its due date, release date, weight, family and pin."""

import numpy as np

from pfsp_rs.model import _text
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _labels
from pfsp_rs.reading._draft import PER_JOB, Draft
from pfsp_rs.reading._tables import priorities
from pfsp_rs.reading._tables.dates import since_start
from pfsp_rs.reading._tables.pins import pinned_rows
from pfsp_rs.reading._tables.table import Table
from pfsp_rs.reading._tables.values import Values

_WHEN_EMPTY = {"due": (np.nan, "never late"), "release": (0, "0"), "weight": (1, "1")}


def add_attributes(draft: Draft, table: Table) -> None:
    """Takes the attributes from a table that has a row for each of the draft's jobs."""
    numeric = table.having("machine", "parallel", "time", "rank", *PER_JOB)
    _borrow_unit(draft, table)
    values = Values(table, numeric, draft.time_unit)
    for role, attribute in PER_JOB.items():
        for column in table.having(role, *["rank"] * (role == "weight"))[:1]:
            if getattr(draft, attribute) is not None:
                table.decide(column, "ignore", "another table gives these already", "ignore")
            elif (found := _read(draft, table, column, role, values)) is not None:
                setattr(draft, attribute, found)
    for column in table.having("pinned")[:1]:
        if rows := pinned_rows(table, column):
            draft.pinned = rows
            draft.notes.append(f"pinned jobs from {table.called(column)}")
    for column in table.having("ignore", "job", "product"):
        if table.body.worded[:, column].any():
            draft.groupings.setdefault(table.called(column), table.body.column_text(column))
    for column in table.having("family"):
        draft.groupings = {table.called(column): table.body.column_text(column), **draft.groupings}
    draft.notes += values.notes


def _borrow_unit(draft: Draft, table: Table) -> None:
    """Times without a unit may be in that of the due dates, if the jobs could then keep them."""
    for column in table.having("due") if draft.time_unit is None else ():
        unit, dates = table.measure(column).unit, np.nan_to_num(table.sample.numbers[:, column])
        if unit and np.median(dates) >= np.median(draft.times.sum(axis=1)):
            draft.time_unit = unit
            why = f"is in {unit}, and so are the times taken to be, which name no unit"
            table.doubt(column, f"{why}. Give {table.options.spell('time_unit', unit)}, or another")


def _read(draft: Draft, table: Table, column: int, role: str, values: Values) -> Floats | None:
    note = f"{PER_JOB[role].replace('_', ' ')} from {table.called(column)}"
    if role != "weight":
        if (found := since_start(draft, table, role, values)) is None:
            return None
    elif not table.body.valued[:, column].any():
        found = priorities.from_words(table, column)
        pairs = sorted({*zip(found.tolist(), table.body.column_text(column), strict=True)})[::-1]
        scale = [f"{word or 'empty'} = {weight:g}" for weight, word in pairs]
        note += f" ({_text.listed(scale)})"
    elif table.parts[column].role == "rank":
        found = priorities.from_ranks(values.numbers(column, "rank"))
        note += " (the lowest number counts most)"
    else:
        found = values.numbers(column, "weight")
        if _labels.has(table.heading(column), _labels.URGENT) and np.nanmax(found) == 1:
            # A job that is no rush still counts.
            found = np.nan_to_num(found) + 1
        note += "" if _labels.mentions(table.heading(column), "weight") else " (higher counts more)"
    if (empty := np.isnan(found)).any():
        stand_in, meaning = _WHEN_EMPTY[role]
        found = np.where(empty, stand_in, found)
        note += f" ({_text.counted(int(empty.sum()), 'empty cell')} taken as {meaning})"
    draft.notes.append(note)
    return found
