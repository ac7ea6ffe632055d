"""The columns that describe a job: its due date, release date, weight and family."""

from collections.abc import Sequence

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock, _text
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _labels
from pfsp_rs.reading._draft import PER_JOB, Draft
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.table import Table
from pfsp_rs.reading._tables.values import Values

UNUSED_DUE_DATES = "due dates NOT used"
_WHEN_EMPTY = {"due": (np.nan, "never late"), "release": (0, "0"), "weight": (1, "1")}


def add_attributes(
    draft: Draft, table: Table, roles: Sequence[str | None], values: Values, options: Options
) -> None:
    """Takes the attributes from a table that has a row for each of the draft's jobs."""
    _leave_out(draft, table, roles)
    for column, role in enumerate(roles):
        if (
            role in PER_JOB
            and (found := _read(draft, table, column, role, values, options)) is not None
        ):
            setattr(draft, PER_JOB[role], found)
        elif role == "family":
            draft.groupings = {
                table.called(column): table.body.column_text(column),
                **draft.groupings,
            }
        elif role in ("ignore", "job") and table.body.worded[:, column].any():
            draft.groupings[table.called(column)] = table.body.column_text(column)


def _read(
    draft: Draft, table: Table, column: int, role: str, values: Values, options: Options
) -> Floats | None:
    noun, source = PER_JOB[role].replace("_", " "), table.called(column)
    if role == "weight":
        found = values.numbers(column, "weight")
    elif not values.holds_dates(column):
        found = values.spans(column, noun[:-1], signed=role == "due")
        if options.start is not None:
            values.check_counts_from(_clock.moment(options.start), column)
    elif options.start is not None:
        found = values.dates(column, _clock.moment(options.start), by_end_of_day=role == "due")
        found = found if role == "due" else found.clip(min=0)
    else:
        needs = options.spell("start", "YYYY-MM-DD HH:MM")
        needs += "" if values.unit else f" and {options.name('time_unit')}"
        problem = f"{source} holds calendar dates, which need the plan's start: give {needs}"
        if role == "release":
            raise InputError(problem)
        # Only tardiness depends on due dates, and it is refused without them.
        draft.notes.append(f"{UNUSED_DUE_DATES}: {problem}")
        return None
    note = f"{noun} from {source}"
    if role == "weight" and not {"weight", "weights"} & set(_labels.words(table.heading(column))):
        note += " (higher counts more)"
    if (empty := np.isnan(found)).any():
        stand_in, meaning = _WHEN_EMPTY[role]
        found = np.where(empty, stand_in, found)
        note += f" ({_text.counted(int(empty.sum()), 'empty cell')} taken as {meaning})"
    draft.notes.append(note)
    return found


def _leave_out(draft: Draft, table: Table, roles: Sequence[str | None]) -> None:
    """Records the rows and columns that were not used."""
    draft.unused |= dict.fromkeys(table.dropped, "")
    for column, role in enumerate(roles):
        if role == "quantity":
            draft.unused[table.called(column)] = " (times are for the whole job)"
        elif role in ("ignore", "total", "date", "route"):
            draft.unused[table.called(column)] = ""
        elif role == "family":
            draft.unused[table.called(column)] = " (no changeovers go by it)"
