"""Which of a wide table's columns of numbers are the machines of the line."""

from collections import defaultdict

from pfsp_rs.reading import _cells, _labels, _units
from pfsp_rs.reading._parts import HIDDEN
from pfsp_rs.reading._tables.columns import ROUGH
from pfsp_rs.reading._tables.figures import repeated
from pfsp_rs.reading._tables.signs import FINDERS, HINT, STRONG, WEAK, Line, Sign
from pfsp_rs.reading._tables.sums import derivation
from pfsp_rs.reading._tables.table import Table

_ENDS = 6
"""Totals are looked for among so many columns at each end."""


def settle(table: Table) -> None:
    """Each step sees the columns that those before it have left."""
    for step in (_leave_out_hidden, _leave_out_errors, _find_totals, _look_between, _weigh):
        step(Line(table))


def _leave_out_hidden(line: Line) -> None:
    table, wanted = line.table, line.table.options.hidden
    if not wanted and not all(map(table.is_hidden, line.columns)):
        for column in filter(table.is_hidden, table.guessed("machine", "setup")):
            table.decide(column, "ignore", HIDDEN, *[table.parts[column].role] * (wanted is None))


def _leave_out_errors(line: Line) -> None:
    """A column of nothing but errors stops the reading only where it is likely a machine."""
    table = line.table
    for column in line.unexplained if len(line.columns) > 2 else ():
        cells = table.body.cells[table.body.filled[:, column], column]
        if len(cells) and all(map(_cells.is_error, cells)) and not line.is_between(column):
            why = f"it {_cells.fault(cells[0])}, if it is a machine"
            table.decide(column, "ignore", why, "ignore")


def _find_totals(line: Line) -> None:
    table, machines, headed = line.table, list(line.columns), line.table.guessed("total")
    for column in dict.fromkeys([*line.open[-_ENDS:], *line.open[:_ENDS]]):
        if found := derivation(table, column, [other for other in machines if other != column]):
            why = f"it is the {found.name} of the other times"
            if found.weight < STRONG:
                table.question(column, f"but {why}", "ignore")
                continue
            table.decide(column, "total", why, *["machine"] * (found.weight == STRONG))
            machines.remove(column)
    for column in headed:
        if found := derivation(table, column, machines):
            table.decide(column, "total", f"its heading, and it is the {found.name} of the times")
        elif not table.having("quantity") and line.is_like_times(column):
            table.question(column, "but it is not the sum of the times", "machine")


def _look_between(line: Line) -> None:
    """A column that stands alone between two machines is likely one too, whatever it is called."""
    table, machines = line.table, set(line.columns)
    for column in table.guessed("ignore", "release", "weight", "rank", "quantity", "family"):
        part, sides = table.parts[column], {column - 1, column + 1}
        if _units.other_unit(part.name) or table.is_hidden(column) or sides.isdisjoint(machines):
            continue
        if not sides <= machines:
            if _labels.last_word(part.name) in _labels.ALSO_STAGES and line.is_like_times(column):
                table.question(column, "but its name and its numbers fit a machine too", "machine")
        elif part.evidence == ROUGH:
            table.decide(column, "machine", "it stands between machines")
        elif not table.body.filled[:, column].any():
            table.question(column, "it is empty, but stands between machines", "machine")
        elif line.is_like_times(column):
            why = "it stands between machines, with numbers like theirs"
            if sides <= line.known:
                table.decide(column, "machine", why, part.role)
            else:
                table.question(column, f"but {why}", "machine")


def _weigh(line: Line) -> None:
    table, signs = line.table, defaultdict[int, list[Sign]](list)
    for sign in (sign for find in (*FINDERS, repeated) for sign in find(line)):
        signs[sign.column].append(sign)
    weighty = {
        c: [sign for sign in signs[c] if sign.weight > HINT] for c in table.guessed("machine")
    }
    out = {c for c, own in weighty.items() if sum(sign.weight for sign in own) >= STRONG}
    for column in (column for column in weighty if not table.parts[column].doubt):
        own, others = signs[column], ("quantity", "setup", "due", "weight")
        why = ", and ".join(sign.text for sign in own[:3])
        if column in out and len(out) < len(line.columns):
            sure = len(weighty[column]) > 1 and any(sign.explains for sign in own)
            role = "setup" if any(sign.is_setup for sign in own) else "ignore"
            table.decide(column, role, why, *() if sure else ("machine", "ignore", *others))
        elif sum(sign.weight for sign in own) >= WEAK:
            table.decide(column, "machine", f"but {why}", "ignore", *others)
        else:
            why = "a machine's name" if column in line.known else "numbers like the others"
            table.decide(column, "machine", "a unit of time" if column in line.timed else why)
