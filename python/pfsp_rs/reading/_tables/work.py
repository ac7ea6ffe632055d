"""Each job's time on each machine: its quantity times the time for a piece, and a setup once."""

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.model._types import Floats
from pfsp_rs.reading._draft import PER_JOB, Draft
from pfsp_rs.reading._tables import parallel, pieces, stages
from pfsp_rs.reading._tables.routing import NONE, Cells, Routing, on_sheet
from pfsp_rs.reading._tables.values import Values, ask_empty, tidied


def timed(routing: Routing) -> Draft:
    runs, table = routing.runs, routing.runs.table
    own = [column for cells in routing.setups if cells.table is table for column in cells.used]
    values = Values(table, [*runs.used, *own, *table.having(*PER_JOB)])
    found = dict(zip(columns := runs.used + own, values.times(columns).T, strict=True))
    draft = Draft(_gathered(runs, found), routing.jobs, routing.machines, time_unit=values.unit)
    draft.notes += routing.notes
    finder = parallel.Finder(routing, draft.times.astype(np.float64))
    found_stages = finder.stages()
    barred = stages.bar(draft.times, routing.names, found_stages)
    pieces.multiply(draft, routing, values)
    _fill_gaps(draft, runs)
    setups = np.zeros(draft.times.shape)
    for column in dict.fromkeys(own):
        if gaps := int(np.isnan(found[column]).sum()):
            values.note(f"{_text.counted(gaps, 'empty cell')} in {table.called(column)} taken as 0")
    for cells in routing.setups:
        if cells.table is table:
            setups += np.nan_to_num(_gathered(cells, found))
            continue
        with on_sheet(cells.table):
            other = Values(cells.table, cells.used, draft.time_unit)
            spans = {column: other.spans(column, "setup time") for column in cells.used}
        # A machine's own setup is not needed for a job that passes it by.
        setups += np.nan_to_num(_gathered(cells, spans)) * (draft.times > 0)
    if setups.any():
        draft.times = np.maximum(tidied(setups + draft.times.astype(np.float64)), setups)
        draft.included_setups = setups
        draft.notes.append("each setup added once to its time")
    stages.fold(draft, routing, found_stages, barred)
    finder.mark(found_stages)
    draft.notes += finder.notes + values.notes
    return draft


def _gathered(cells: Cells, found: dict[int, Floats]) -> Floats:
    times = np.full(cells.rows.shape, np.nan)
    for machine, column in enumerate(cells.columns):
        if column != NONE:
            rows = cells.rows[:, machine]
            times[:, machine] = np.where(rows == NONE, np.nan, found[column][rows])
    return times


def _fill_gaps(draft: Draft, runs: Cells) -> None:
    body, options = runs.table.body, runs.table.options
    if not len(gaps := np.argwhere(np.isnan(draft.times))):
        return
    empty = 0 if options.empty is None and options.skip_zeros else options.empty
    if empty is None:
        job, machine = gaps[0].tolist()
        row, last = runs.rows[job, machine], runs.rows[job].max()
        place = body.row_place(last) if row == NONE else body.place(row, runs.columns[machine])
        subject = f"the time of job {draft.jobs[job]} on machine {draft.machines[machine]}"
        advice = f"If it is one of several in a stage, list them with {options.name('parallel')}"
        raise InputError(f"{ask_empty(place, subject, options)}. {advice}")
    draft.times = np.nan_to_num(draft.times, nan=empty)
    draft.notes.append(f"{_text.counted(len(gaps), 'empty time')} taken as {empty:g}")
    if empty == 0 and options.skip_zeros is None and options.flow in (None, "buffered"):
        advice = options.spell("skip_zeros", True)
        draft.notes.append(f"those jobs still queue there (to let them pass by, give {advice})")
