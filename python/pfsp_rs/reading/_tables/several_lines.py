"""Tables that speak of several lines, and must not pass for one."""

from itertools import pairwise

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.reading import _labels, _units
from pfsp_rs.reading._tables import parallel, twins
from pfsp_rs.reading._tables.table import Table

_APART = "give each line a sheet of its own"


def check_headings(table: Table) -> None:
    """Refuses a set of columns for each line. Two packing lines within one are only a stage."""
    names = {c: _units.split(table.heading(c))[0] for c in table.having("machine")}
    line, options = list(names.values()), table.options
    stages = [*twins.runs(line), *(stage.machines for stage in parallel.stated(line, options))]
    free = [c for c in table.guessed("machine") if not any(names[c] in own for own in stages)]
    lines = {mark: column for column in free if (mark := _line_in(names[column]))}
    if len(lines) > 1:
        places = " and ".join(map(table.called, list(lines.values())[:2]))
        raise InputError(
            f"{places} belong to several lines. If these are alike, keep the columns of one and"
            f" give {options.spell('lines', len(lines))}. If they differ, {_APART}"
        )


def check_line_column(table: Table) -> None:
    """Refuses jobs that a column sends to different lines, unless the plan is to choose anew."""
    for column in table.guessed("ignore", "family") if table.options.lines is None else ():
        texts = list(filter(None, table.body.column_text(column)))
        lines, words = list(dict.fromkeys(texts)), set(_labels.name_words(table.heading(column)))
        headed = words & _labels.LINES and words <= _labels.LINES | {"production", "no", "prod"}
        if len(lines) < 2 or not (headed or all(map(_line_in, lines))):
            continue
        advice = (
            f"If any job may run on any of them, give {table.options.spell('lines', len(lines))}."
            f" If each must keep to its own, {_APART}. If all run on one, give"
            f" {table.option(column, 'ignore')}"
        )
        if not all(map(str.isdecimal, lines)):
            raise InputError(
                f"{table.called(column)} names several lines ({_text.listed(lines)}). {advice}"
            )
        # Such numbers may also count the lines of an order.
        if len(lines) < len(texts) and max(map(len, lines)) == 1:
            table.doubt(column, f"is left out, but may name several lines. {advice}")


def _line_in(label: str) -> str | None:
    marks = (after for word, after in pairwise(_labels.words(label)) if word in _labels.LINES)
    return next((mark for mark in marks if mark.isdecimal() or len(mark) == 1), None)
