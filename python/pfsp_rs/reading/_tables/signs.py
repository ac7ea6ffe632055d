"""The evidence that a column of numbers in a wide table is no machine."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _cells, _labels, _units
from pfsp_rs.reading._tables.table import Table

HINT, WEAK, STRONG, CERTAIN = 0.5, 1.0, 2.0, 4.0
"""Signs that add up to `WEAK` raise a doubt. At `STRONG`, what they speak against is left out."""
_LARGER, _SMALLER, _BETWEEN, _HINTED = 5, 4, 15, 2.5
"""By how many times a column's numbers must differ: at an end, between machines, and for a hint."""


class Sign(NamedTuple):
    column: int
    weight: float
    text: str
    explains: bool = False
    """Whether it says what the column is. Any second sign then leaves no doubt."""
    is_setup: bool = False


class Line:
    """The columns that may be machines."""

    def __init__(self, table: Table) -> None:
        self.table, self.columns = table, table.having("machine")
        self.numbers = table.sample.numbers
        self.names = {column: _units.split(table.heading(column))[0] for column in self.columns}
        forms = Counter(map(_labels.pattern, self.names.values()))
        series = {form for form, count in forms.items() if "#" in form and count > 1}
        self.open = [
            column
            for column in table.guessed("machine")
            if _labels.pattern(self.names[column]) not in series
            and not _labels.is_operation(table.heading(column))
        ]
        """Those that are not named as machines."""
        self.timed = set(filter(table.has_unit, self.columns))
        self.unexplained = [column for column in self.open if column not in self.timed]
        self.known = set(self.columns) - set(self.unexplained)

    def values(self, column: int) -> Floats:
        """Its numbers other than 0."""
        return self.numbers[self.numbers[:, column] > 0, column]

    def is_between(self, column: int) -> bool:
        return self.columns[0] < column < self.columns[-1]

    def likeliest(self, groups: list[list[int]]) -> list[int]:
        return max(groups, key=lambda g: (len(g) + len(self.known.intersection(g)), -len(g)))

    @cached_property
    def medians(self) -> dict[int, float]:
        """Of the columns whose numbers are comparable: a rate or another unit is not."""
        measures = Counter(map(self.table.measure, self.columns))
        usual = max(measures, key=measures.__getitem__, default=None)
        alike = (c for c in self.columns if c not in self.timed or self.table.measure(c) == usual)
        return {c: float(np.median(self.values(c))) for c in alike if len(self.values(c))}

    def is_like_times(self, column: int) -> bool:
        values, medians = self.values(column), self.medians.values()
        if not len(values) or not medians or not self.table.body.valued[:, column].all():
            return False
        return min(medians) / _SMALLER < float(np.median(values)) < max(medians) * _LARGER


def _worded(line: Line) -> Iterator[Sign]:
    table = line.table
    for column in line.open:
        heading, plain = table.heading(column), column not in line.timed
        last, other = _labels.last_word(heading), _labels.NOT_PLANNED & {*_labels.words(heading)}
        sure = other & {"actual", "included"} or (other and _labels.mentions(heading, "time"))
        dated = _labels.mentions(heading, "due", "release", "outcome", "total")
        if table.headings is not None and not heading:
            yield Sign(column, STRONG, "it has no heading")
        elif sure or (other and (plain or last in other)):
            yield Sign(column, STRONG if sure else WEAK, f"{min(other)!r} is no planned time")
        elif plain and _labels.mentions(last, "property", "id", "quantity"):
            explains = not _labels.mentions(last, "quantity")
            yield Sign(column, WEAK, f"{last!r} names no machine", explains)
        elif dated or (plain and _labels.is_doubtful(heading)):
            yield Sign(column, WEAK, "its heading may name something else")
        elif _labels.role(heading) == "time" and len(set(line.names.values())) > 2:
            yield Sign(column, WEAK, "its heading names no machine")
        elif plain and _labels.mentions(heading, "property", "other"):
            yield Sign(column, HINT, "its heading may name something else")


def _numbered(line: Line) -> Iterator[Sign]:
    numbered = sum(_labels.numbered(name) == "machine" for name in line.names.values())
    for column in line.unexplained if numbered > 1 else ():
        if not _labels.is_machine(line.names[column]):
            weight = WEAK if line.is_between(column) else STRONG
            yield Sign(column, weight, "the machines are numbered, and it is not")


def _measured(line: Line) -> Iterator[Sign]:
    table, clocks = line.table, set(filter(line.table.holds_durations, line.columns))
    units = {column: _units.other_unit(table.heading(column)) for column in line.columns}
    others, shared = len(line.timed | clocks), len(units) > 1 == len(set(units.values()))
    shared = shared or sum(bool(re.search(r"\([A-Z]\)", n)) for n in line.names.values()) > 1
    for column in line.unexplained:
        if (unit := units[column]) and not shared and not table.measure(column).of:
            known = _units.is_unit(unit[0])
            yield Sign(column, STRONG if known else WEAK, f"{unit[0]} is no unit of time", known)
        if column not in clocks and others and (others > 1 or len(line.columns) == 2):
            weight = STRONG if others > 1 and not line.is_between(column) else WEAK
            yield Sign(column, weight, "it has no unit of time, as the others have")
        elif 2 * len(clocks) <= len(line.columns) and table.holds_times_of_day(column):
            yield Sign(column, STRONG, "it holds times of day, and the others plain numbers")


def _flags(line: Line) -> Iterator[Sign]:
    for column in line.columns if max(line.medians.values(), default=0) > 2 else ():
        marks = set(line.values(column).tolist()) == {1} and (line.numbers[:, column] != 1).any()
        if marks and column not in line.timed and not _labels.numbered(line.names[column]):
            yield Sign(column, WEAK if column in line.known else STRONG, "it holds only 0 and 1")


def _magnitudes(line: Line) -> Iterator[Sign]:
    """Against the columns that a wide gap parts from the likeliest machines."""
    medians = line.medians
    order = sorted(medians, key=medians.__getitem__)
    for gap, weight in ((_SMALLER, WEAK), (_HINTED, HINT)) if len(order) > 1 else ():
        core = line.likeliest(
            _runs(order, [medians[b] >= gap * medians[a] for a, b in pairwise(order)])
        )
        low, high = np.quantile(np.concatenate(list(map(line.values, core))), [0.1, 0.9])
        for column in sorted((medians.keys() - core) & {*line.unexplained}):
            above, below = medians[column] / medians[core[-1]], medians[core[0]] / medians[column]
            first, third = np.quantile(line.values(column), [0.25, 0.75])
            between = min(core) < column < max(core) or len(line.numbers) < 3
            enough = max(above, below) >= (_BETWEEN if between else _LARGER if above > 1 else gap)
            if (first > high or third < low) and (enough and max(above, below) >= _SMALLER) == (
                weight == WEAK
            ):
                size = f"{above:.0f} times larger" if above > 1 else f"{below:.0f} times smaller"
                yield Sign(column, weight, f"its numbers are about {size} than the others")


def _placed(line: Line) -> Iterator[Sign]:
    """Against the columns that other things part from the main run of machines."""
    table, places = line.table, line.table.body.columns.tolist()
    parting = set(range(len(places))) - set(table.having("machine", "setup", "unit"))

    def spaced(a: int, b: int) -> bool:
        return bool(abs(places[b] - places[a]) > abs(b - a))

    gaps = [spaced(a, b) or not parting.isdisjoint(range(a, b)) for a, b in pairwise(line.columns)]
    main = line.likeliest(runs := _runs(line.columns, gaps))
    if len(runs) > 2 + (len(main) > 1):
        return
    for column in sorted(set(line.unexplained) - set(main)):
        if passed := [c for c in table.having("due", "total") if main[-1] < c < column]:
            weight = STRONG if len(main) > 1 else WEAK
            yield Sign(column, weight, f"it stands beyond {table.called(passed[0])}")
            continue
        between = parting.intersection(range(*sorted((column, main[0]))))
        # A machine's temperature often stands beside it, and one remark parts no line in two.
        slight = all(_units.other_unit(table.heading(c)) for c in between)
        slight = slight or (len(between) == 1 and line.known.isdisjoint(main))
        weight = HINT if slight and not spaced(column, main[0]) else WEAK
        yield Sign(column, weight, "it stands apart from the machines")


def _runs(columns: list[int], gaps: list[bool]) -> list[list[int]]:
    cuts = [0, *(at for at, gap in enumerate(gaps, 1) if gap), len(columns)]
    return [columns[start:end] for start, end in pairwise(cuts)]


def _shapes(line: Line) -> Iterator[Sign]:
    fractional = [column for column in line.columns if (line.values(column) % 1).any()]
    plural = [c for c, name in line.names.items() if name[-1:] == "s" and name[-2:-1] not in "isu"]
    for column in line.unexplained:
        texts, values = line.table.sample.body.column_text(column), line.values(column)
        if len(line.columns) == 1:
            yield Sign(column, WEAK, "it would be the only machine")
        if holds_codes(line.table, column, line.columns):
            yield Sign(column, STRONG, "it holds codes")
        elif len(texts) > 3 and _labels.counts_up(texts, None) and not line.is_between(column):
            yield Sign(column, WEAK if len(texts) > 5 else HINT, "it counts the rows")
        if len(values) > 2 and values.min() > 100 and 0 < np.ptp(values) < values.mean() / 3:
            yield Sign(column, HINT, "its numbers vary as little as a temperature does")
        if fractional == [column] and len(line.columns) > 2:
            yield Sign(column, HINT, "it alone has decimals")
        if plural == [column]:
            alone = line.unexplained == [column] and not line.is_between(column)
            yield Sign(
                column, WEAK if alone and not fractional else HINT, "its heading is a plural"
            )


def holds_codes(table: Table, column: int, columns: list[int]) -> bool:
    """Order numbers are equally long, and much longer than the times in the other columns."""
    top = table.body.cells[:20]
    texts = list(map(_cells.as_text, top[:, column]))
    lengths = {len(text) if text.isdecimal() else 0 for text in texts}
    if len(texts) < 3 or len(lengths) > 1 or len(texts[0]) < 4 or 0 in lengths:
        return False
    beside = map(_cells.as_text, top[:, [c for c in columns[:50] if c != column]].flat)
    return len(texts[0]) >= max((len(text) for text in beside if text.isdecimal()), default=2) + 2


FINDERS = (_worded, _measured, _numbered, _flags, _magnitudes, _placed, _shapes)
