"""Parallel machines and several lines, which cannot be planned and must not pass for one line."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.model._types import Bools
from pfsp_rs.reading import _labels, _units
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._grid import any_down
from pfsp_rs.reading._tables.routing import Cells
from pfsp_rs.reading._tables.table import Table

MACHINES = "parallel machines, which are not supported"
AS_ONE = f"gives a stage {MACHINES}: each stage is planned as one machine. To accept that, give"
_LINES = "several lines side by side, which are not supported"
_COUNTED = re.compile(
    r"(?i)[(\[](?:[x×] ?[2-9]|[2-9] ?(?:[x×]|machines|parallel))[)\]]| [x×][2-9]$"
)
_MOST_TWINS = 6


def check_headings(table: Table) -> None:
    machines, numbers = table.having("machine"), table.sample.numbers
    names = [_units.split(table.heading(column))[0] for column in machines]
    for at, column in enumerate(machines):
        own, advice = numbers[:, column], table.option(column, "machine")
        same = (
            at > 0
            and len(own) > 2
            and np.ptp(own) > 0
            and (own == numbers[:, machines[at - 1]]).all()
        )
        if table.is_given(column):
            continue
        if _COUNTED.search(names[at]):
            table.doubt(column, f"{AS_ONE} {advice}")
        elif same and _are_twins(names, [at - 1, at]):
            why = f"has the same times as {names[at - 1]}, as with {MACHINES}"
            table.doubt(column, f"{why}. If they do stand in a row, give {advice}")
    lines = {line: c for c in table.guessed("machine") if (line := _line_in(table.heading(c)))}
    if len(lines) > 1:
        places = " and ".join(map(table.called, list(lines.values())[:2]))
        raise InputError(f"{places} belong to {_LINES}. Give each line a sheet of its own")


def check_line_column(table: Table) -> None:
    """Refuses jobs that a column sends to different lines."""
    for column in table.guessed("ignore", "family"):
        texts = list(filter(None, table.body.column_text(column)))
        lines, words = list(dict.fromkeys(texts)), set(_labels.name_words(table.heading(column)))
        headed = words & _labels.LINES and words <= _labels.LINES | {"production", "no", "prod"}
        if len(lines) < 2 or not (headed or all(map(_line_in, lines))):
            continue
        ignore = table.option(column, "ignore")
        advice = f"Give each line a sheet of its own or, if all jobs run on one line, {ignore}"
        if not all(map(str.isdecimal, lines)):
            raise InputError(
                f"{table.called(column)} names {_LINES} ({_text.listed(lines)}). {advice}"
            )
        # Such numbers may also count the lines of an order.
        if len(lines) < len(texts) and max(map(len, lines)) == 1:
            table.doubt(column, f"is left out, but may name {_LINES}. {advice}")


def check_steps(table: Table, machines: Sequence[str]) -> None:
    """Refuses a long table in which several machines do one step and no other."""
    if table.is_given(table.having("machine")[0]) and table.options.empty is not None:
        return
    headings = {c: table.heading(c) for c in table.guessed("ignore")}
    worded = [c for c, text in headings.items() if _labels.is_step(text) and _labels.role(text)]
    for source in table.having("step") + worded:
        rows = list(zip(machines, table.body.column_text(source), strict=True))
        own: dict[str, list[str]] = {}
        for machine, step in dict.fromkeys(rows):
            own.setdefault(machine, []).append(step)
        first: dict[str, str] = {}
        for row, (machine, step) in enumerate(rows):
            if step and len(own[machine]) == 1 and first.setdefault(step, machine) != machine:
                named = [name for name in own if own[name] == [step]]
                raise _refusal(f"{table.body.row_place(row)}: step {step}", named)


def check_alternatives(draft: Draft, runs: Cells) -> None:
    """Empty cells taken as 0 would put in a row the machines of which each job visits one."""
    table, names, options = runs.table, draft.machines, runs.table.options
    twins, long = _alternatives(names, np.nan_to_num(draft.times) > 0), table.having("time")
    if not twins or draft.machine_names is None or _labels.numbered(names[twins[0]]):
        return
    column = table.having("machine")[0] if long else runs.columns[twins[0]]
    named, gaps = [names[machine] for machine in twins], np.isnan(draft.times[:, twins]).any()
    unfilled = gaps and options.empty is None
    if table.is_given(column) and not unfilled:
        return
    if gaps and _are_twins(names, twins):
        raise _refusal(f"{table.body.extent()}: a stage", named)
    if len(draft.times) > 2 or long:
        text = f"each job visits only one of {_text.listed(named)}, as with {MACHINES}"
        advice = options.spell("empty", 0) if unfilled else table.option(column, "machine")
        text += f". If they do stand in a row, give {advice}"
        if unfilled:
            raise InputError(f"{table.body.extent()}: {text}")
        table.doubt(column, f"is in doubt: {text}")


def _refusal(stage: str, machines: Sequence[str]) -> InputError:
    return InputError(
        f"{stage} has parallel machines ({_text.listed(machines)}), which are not supported."
        " To plan it as one machine, give all its times one name"
    )


def _alternatives(names: Sequence[str], visited: Bools) -> list[int]:
    some = np.flatnonzero(any_down(visited) & any_down(~visited)).tolist()
    for _, run in groupby(some, lambda machine: _stem(names[machine])):
        if len(twins := list(run)) > 1 and visited[:, twins].sum(axis=1).max() == 1:
            return twins
    for at, first in enumerate(some):
        for count in range(2, _MOST_TWINS + 1):
            twins = list(range(first, first + count))
            if some[at : at + count] == twins and (visited[:, twins].sum(axis=1) == 1).all():
                return twins
    return []


def _are_twins(names: Sequence[str], machines: list[int]) -> bool:
    """Whether the machines are named like Oven 1 and Oven 2, in a line that is not all numbered."""
    alike = len({_stem(names[machine]) for machine in machines}) == 1
    return alike and len(set(map(_stem, names))) > 1 and not _labels.numbered(names[machines[0]])


def _stem(name: str) -> str:
    return re.sub(r"[\W_]?\d{1,9}$|[\W_][a-z]$", "", name.casefold())


def _line_in(label: str) -> str | None:
    marks = (after for word, after in pairwise(_labels.words(label)) if word in _labels.LINES)
    return next((mark for mark in marks if mark.isdecimal() or len(mark) == 1), None)
