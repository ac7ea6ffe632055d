"""A timetable as the tables that CSV files and workbooks show."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfsp_rs.model._calendar import open_time
from pfsp_rs.model._critical import critical_operations
from pfsp_rs.model._draw import Draw
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._trade_off import TradeOff
from pfsp_rs.model._types import Numbers, Records

_MOST_WORK_LISTS = 100
"""With more machines, their lists share one sheet."""


def sheets(subject: Timetable | TradeOff, critical_path: bool) -> Iterator[tuple[str, Records]]:
    """Each table with its name. A CSV file holds the first."""
    if isinstance(subject, TradeOff):
        yield "Front", subject.records()
    else:
        yield "Schedule", (schedule := operations(subject, critical_path))
        yield "Jobs", jobs(subject)
        yield "Machines", machines(subject)
        if subject.has_choices and subject.visited.any():
            yield from work_lists(subject, schedule)
        if subject.waits and subject.draw is not None:
            sheets = {"Power": power(subject, subject.draw), "Off": off(subject, subject.draw)}
            yield from ((name, table) for name, table in sheets.items() if table["start"])


def with_doubts(records: Records, doubts: list[str]) -> Records:
    """A CSV file has no room for a summary, so doubts head a last column."""
    rows = len(next(iter(records.values())))
    return records | {"check": [" | ".join(doubts), *[""] * (rows - 1)]} if doubts else records


def operations(timetable: Timetable, critical_path: bool) -> Records:
    """A row for each operation, in the order of the sequence."""
    times, (jobs, machines) = timetable.times(), timetable.start.shape

    def repeated(records: Records) -> Records:
        return {
            name: [v for v in values for _ in range(machines)] for name, values in records.items()
        }

    spans = {
        "start": times["start"],
        "end": times["end"],
        "duration": timetable.work,
    }
    records = repeated(_labels(timetable))
    records |= timetable.places(timetable.placing.machines.ravel(), first_line=1)
    records |= _numbers(spans | times, timetable) | _unit(timetable, jobs * machines)
    records |= _clock_times(times, timetable)
    records |= {name: values.ravel().tolist() for name, values in timetable.extras().items()}
    records |= repeated(
        _numbers(_dates(timetable), timetable) | _weights(timetable) | _status(timetable)
    )
    if critical_path:
        records["critical"] = critical_operations(timetable).ravel().tolist()
    visited = timetable.visited.ravel()
    # A plan without any work still needs its rows.
    kept = np.flatnonzero(visited if visited.any() else ~visited).tolist()
    return {name: [values[row] for row in kept] for name, values in records.items()}


def work_lists(timetable: Timetable, schedule: Records) -> Iterator[tuple[str, Records]]:
    """Each machine's rows of the schedule, in the order in which it takes them."""
    row_of = timetable.visited.cumsum().reshape(timetable.visited.shape) - 1
    pairs = zip(timetable.work_lists(), timetable.floor.stages, strict=True)
    lists = [row_of[positions, stage].tolist() for positions, stage in pairs]

    def table(own: list[list[int]]) -> Records:
        turns = [turn for rows in own for turn in range(1, len(rows) + 1)]
        columns = ((name, values) for name, values in schedule.items() if name != "position")
        return {"turn": turns} | {
            name: [values[row] for rows in own for row in rows] for name, values in columns
        }

    if len(lists) > _MOST_WORK_LISTS:
        yield "Work lists", table(lists)
    else:
        yield from zip(timetable.machines, (table([rows]) for rows in lists), strict=True)


def jobs(timetable: Timetable) -> Records:
    """A row for each job, from its first start to its last end."""
    dates = _dates(timetable)
    span = {"start": timetable.first_start, "end": timetable.end[:, -1]}
    moments = span | {name.removesuffix("_date"): dates[name] for name in dates if "date" in name}
    return (
        _labels(timetable)
        | ({"line": (timetable.lines + 1).tolist()} if timetable.floor.line_count > 1 else {})
        | _numbers(span | dates, timetable)
        | _unit(timetable, len(timetable.jobs))
        | _clock_times(moments, timetable)
        | _weights(timetable)
        | _status(timetable)
    )


def machines(timetable: Timetable) -> Records:
    """A row for each machine, with how it spends the time from when it is first free."""
    total, available = timetable.by_machine, timetable.available
    spent = {"busy": total(timetable.work)}
    if timetable.setups is not None:
        spent["setup"] = total(timetable.setup_times)
    if timetable.flow == "blocking":
        spent["blocked"] = total(timetable.open_between(timetable.end, timetable.leave))
    if timetable.draw is not None and timetable.draw.off:
        closed = timetable.closed or [np.empty((0, 2))] * len(timetable.machines)
        opened = map(open_time, closed, timetable.draw.off)
        spent["off"] = np.array([(each[:, 2] - each[:, 0]).sum() for each in opened])
    spent["idle"] = (available - np.sum(list(spent.values()), axis=0)).clip(min=0)
    if timetable.closed:
        spent["closed"] = (timetable.makespan - timetable.busy_until - available).clip(min=0)
    if timetable.included_setups is not None:
        spent["included_setup"] = total(timetable.included_setups)
    return (
        timetable.places(np.arange(len(timetable.machines)), first_line=1)
        | _numbers(spent, timetable)
        | _unit(timetable, len(timetable.machines))
        | {"utilisation": timetable.machine_utilisation.tolist()}
    )


def power(timetable: Timetable, draw: Draw) -> Records:
    """A row for each stretch in which neither the line's power nor the price changes."""
    edges, prices = draw.edges, draw.prices
    if prices is not None:
        edges = np.union1d(edges, prices.edges[prices.edges < edges[-1]])
    span = {"start": edges[:-1], "end": edges[1:]}
    kilowatts = draw.kilowatts[np.searchsorted(draw.edges, span["start"], side="right") - 1]
    records = _numbers(span, timetable) | _unit(timetable, len(kilowatts))
    records |= _clock_times(span, timetable) | {"power_kw": kilowatts.tolist()}
    if prices is not None:
        at = np.searchsorted(prices.edges[:-1], span["start"], side="right") - 1
        records[f"{prices.noun}_per_kwh"] = prices.values[at].tolist()
    return records


def off(timetable: Timetable, draw: Draw) -> Records:
    """A row for each time that a machine is switched off, until it restarts or the plan ends."""
    times = np.vstack([np.empty((0, 3)), *draw.off])
    span = dict(zip(("start", "restart", "end"), times.T, strict=True))
    names = [name for name, rows in zip(timetable.machines, draw.off, strict=False) for _ in rows]
    records = {"machine": names} | _numbers(span, timetable) | _unit(timetable, len(names))
    return records | _clock_times(span, timetable)


def _labels(timetable: Timetable) -> Records:
    return {"position": list(range(1, len(timetable.sequence) + 1)), "job": timetable.jobs}


def _unit(timetable: Timetable, rows: int) -> Records:
    return {} if timetable.time_unit is None else {"unit": [timetable.time_unit] * rows}


def _dates(timetable: Timetable) -> dict[str, Numbers]:
    dates = {}
    if timetable.release_dates is not None:
        dates["release_date"] = timetable.release_dates
    if timetable.due_dates is not None and (tardiness := timetable.tardiness) is not None:
        dates |= {"due_date": timetable.due_dates, "tardiness": tardiness}
    return dates


def _weights(timetable: Timetable) -> Records:
    return {} if timetable.weights is None else {"weight": timetable.weights.tolist()}


def _status(timetable: Timetable) -> Records:
    """Which jobs were not the search's to place, and what planning again did to each."""
    changes, names = timetable.changes, timetable.jobs
    status = dict.fromkeys(names[: timetable.pinned], "pinned")
    if changes is None:
        return {"status": [status.get(name, "") for name in names]} if status else {}
    status |= dict.fromkeys(changes.new, "new") | dict.fromkeys(changes.started, "started")
    moved = np.array([changes.moved.get(name, 0) for name in names])
    return {"status": [status.get(name, "") for name in names]} | _numbers(
        {"moved": moved}, timetable
    )


def _numbers(columns: dict[str, NDArray[Any]], timetable: Timetable) -> Records:
    """Without the last bits that a difference such as 0.3 - 0.1 leaves."""
    digits = 13 - int(np.log10(timetable.makespan or 1))
    return {
        name: (values if values.dtype.kind == "i" else values.round(min(digits, 300)))
        .ravel()
        .tolist()
        for name, values in columns.items()
    }


def _clock_times(columns: dict[str, Numbers], timetable: Timetable) -> Records:
    if (clock := timetable.clock) is None:
        return {}
    return {
        f"{name}_time": [clock.at(v) for v in values.ravel().tolist()]
        for name, values in columns.items()
    }
