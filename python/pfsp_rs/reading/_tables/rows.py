"""The evidence that a row of a wide table is no job, but a total or a fact about the machines."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pfsp_rs.model import _clock
from pfsp_rs.model._types import Bools, Floats, Ints
from pfsp_rs.reading import _labels, _units
from pfsp_rs.reading._grid import any_across
from pfsp_rs.reading._tables import counts
from pfsp_rs.reading._tables.margins import Verdicts
from pfsp_rs.reading._tables.signs import HINT, STRONG, WEAK
from pfsp_rs.reading._tables.sums import subtotals
from pfsp_rs.reading._tables.table import Table

_EXTREMES = {"max": np.max, "maximum": np.max, "min": np.min, "minimum": np.min}
_AS_COUNTS = ", as if it counted parallel machines"
_Signs = Iterator[tuple[float, str]]


def jobs_among(table: Table) -> Table:
    verdicts = Verdicts(table, table.labels())
    verdicts.add_given("setup")
    verdicts.add_given("count")
    forms = list(map(_labels.pattern, verdicts.labels))
    usual, count = Counter(forms).most_common(1)[0]
    # A row that carries on the jobs' numbering is one of them, whatever its numbers.
    if odd := [
        row for row, form in enumerate(forms) if form != usual or "#" not in form or count < 2
    ]:
        rows = _Rows(verdicts, odd, np.array(["#" in form for form in forms]))
        rows.find_facts()
        rows.find_totals()
        rows.weigh()
    found = verdicts.applied()
    for row in (row for row, part in verdicts.parts.items() if part.role == "setup"):
        own = _units.split(verdicts.labels[row])[1].unit
        units = (own or table.measure(column).unit for column in range(table.body.width))
        headings = [f"Setup ({unit})" if unit else "Setup" for unit in units]
        setups = Table(table.body.take([row]), headings, table.options)
        found = replace(found, setup_rows=(*found.setup_rows, setups))
    counting = (row for row, part in verdicts.parts.items() if part.role == "count")
    return replace(found, count_rows=(*found.count_rows, *(table.rows([row]) for row in counting)))


class _Rows:
    def __init__(self, verdicts: Verdicts, odd: list[int], digits: Bools) -> None:
        self.verdicts, self.table, self.labels = verdicts, verdicts.table, verdicts.labels
        self.odd, self.digits = np.isin(np.arange(len(digits)), odd), digits
        self.telling = np.array([_labels.may_tell(label) for label in self.labels]) & self.odd
        self.times: Floats = self.table.numbers[:, self.table.having("machine")]
        names = self.table.body.filled[:, self.table.having("job")]
        self.nameless = any_across(~names)

    def left(self) -> Ints:
        return np.delete(np.arange(len(self.labels)), list(self.verdicts.parts))

    def are_coded(self) -> bool:
        """Whether the jobs' names have numbers in them, so that a label without one stands out."""
        return bool(max(len(self.left()), 3) <= 2 * self.digits.sum())

    def find_facts(self) -> None:
        verdicts = self.verdicts
        for row in np.flatnonzero(self.telling | self.nameless).tolist():
            label, most = self.labels[row], np.nan_to_num(self.times[row]).max()
            if self.nameless[row] and not label and not most:
                verdicts.add(row, "empty", "it has neither a name nor times")
            elif _labels.role(label) == "setup":
                verdicts.add(row, "setup", "its label")
            elif _labels.counts_machines(label) and row not in verdicts.given:
                if counts.is_sure(label, self.times[row]) and most:
                    verdicts.add(row, "count", "its label counts machines")
                why = "its label may count parallel machines"
                verdicts.add(row, "ignore", why, doubted=most > 1, counts=True)

    def find_totals(self) -> None:
        rows, coded = self.left(), self.are_coded()
        pairs = zip(self.telling, self.labels, strict=True)
        named = np.array([telling and _labels.mentions(label, "total") for telling, label in pairs])
        # A pivot table puts each total above its rows.
        for where, order in (("above", rows), ("below", rows[::-1])):
            found = subtotals(self.times[order], self.odd[order], named[order])
            closed = where == "above" and len(order) - 1 in found
            for at, certain in found.items():
                row, why = int(order[at]), f"it sums the rows {where}"
                marked = self.nameless[row] or (coded and not self.digits[row])
                if named[row] or ((certain or len(found) > 1) and (marked or closed)):
                    self.verdicts.add(row, "total", why)
                elif marked or certain or (closed and self.times.shape[1] > 1):
                    self.verdicts.add(row, "ignore" if marked else "job", why, doubted=True)
        for row in self.left()[:-3:-1].tolist():
            extreme = _EXTREMES.get(self.labels[row].casefold().strip(" .:"))
            jobs = self.times[self.left()[:-1]]
            if extreme and len(jobs) > 1 and np.allclose(self.times[row], extreme(jobs, axis=0)):
                self.verdicts.add(row, "total", "its label, and its numbers")

    def weigh(self) -> None:
        rows, coded = self.left(), self.are_coded()
        if len(rows) > 2 and self.nameless[rows[0]] and not self.nameless[rows[1:]].any():
            why = "it has no name, and may be a second row of headings. If it is a job, name it"
            self.verdicts.add(int(rows[0]), "ignore", why, doubted=True)
        # Facts about the machines stand above the jobs or below them.
        core = rows[self.digits[rows]] if coded else rows[1 : -1 - (len(rows) > 4)]
        core, stands_out = core if len(core) else rows, coded and self.digits.sum() > 2
        for row in rows[self.odd[rows] & ~self.nameless[rows]].tolist():
            label, at_end = self.labels[row], not core[0] <= row <= core[-1]
            signs = list(_label_signs(label, at_end or coded) if self.telling[row] else ())
            if stands_out and not self.digits[row]:
                signs.insert(0, (WEAK if at_end else HINT, "its label is unlike the jobs' names"))
            if (signs or at_end) and len(others := core[:200][core[:200] != row]) > 1:
                signs += self._number_signs(row, others, at_end)
            if (weight := sum(weight for weight, _ in signs)) >= WEAK:
                out = weight >= STRONG and len(rows) > 2
                sure = out and _labels.last_word(label) in _labels.MACHINE_FACTS
                why = ", and ".join(text for _, text in signs[:3])
                self.verdicts.add(row, "ignore" if out else "job", why, not sure, _AS_COUNTS in why)

    def _number_signs(self, row: int, jobs: Ints, at_end: bool) -> _Signs:
        body, own, others = self.table.body, self.times[row], np.nan_to_num(self.times[jobs])
        if at_end and len(own) > 1 and (own > 4 * others.max(axis=0)).all():
            yield WEAK, "its numbers are far larger than the jobs'"
        elif at_end and len(own) > 1 and own.max() < 10 and _are_small(own, others):
            whole = own.max() > 1 and not (own % 1).any()
            yield WEAK, "its numbers are far smaller" + _AS_COUNTS * bool(whole)
        if len(own) > 2 and np.ptp(np.diff(own)) == 0:
            alone = np.ptp(own) == 0 < np.ptp(others, axis=1).min() and " " in self.labels[row]
            yield WEAK if alone and at_end else HINT, "its numbers are equal, or evenly spaced"
        details = self.table.having("due", "quantity", "weight", "rank", "family")
        if any(body.filled[jobs, c].all() and not body.filled[row, c] for c in details):
            yield HINT, "it lacks what every job has"
        if at_end and body.rows[row] - body.rows[jobs[-1]] > row - jobs[-1] > 0:
            yield HINT, "it stands apart"


def _is_all_figure(words: list[str]) -> bool:
    """As "Cost centre" and "Max load" are, and "Machine part" is not."""
    known = all(word in _EXTREMES or _labels.may_tell(word) for word in words)
    return known and len(words) > 1 and not _labels.mentions(" ".join(words), "job")


def _are_small(own: Floats, others: Floats) -> bool:
    few = own.max() < 6 and not (own % 1).any() and 6 * np.median(own) <= np.median(others)
    return bool(few or (3 * own <= others.min(axis=0)).all())


def _label_signs(label: str, exposed: bool) -> _Signs:
    words = _labels.words(label)
    bracketed = _units.BRACKETS.search(label) and _units.split(label)[1].unit
    measured = bracketed or re.search(r"(?<![\d ]) ?%", label)
    figure = len(label) > 3 and _labels.role(label) not in (None, "job", "id", "family")
    timed = any(len(word) > 2 and _clock.unit_named(word) for word in words)
    if _labels.mentions(label, "total"):
        yield WEAK if exposed else HINT, "its label speaks of a total"
    elif measured or figure or _labels.last_word(label) in _labels.MACHINE_FACTS:
        yield WEAK, "its label names a figure"
    elif _labels.mentions(_labels.last_word(label), "property", "id", "time") or _is_all_figure(
        words
    ):
        yield WEAK if exposed else HINT, "its label may name a figure"
    elif timed or "break" in words or _labels.mentions(label, "time", "machine", "release"):
        yield HINT, "its label may name a figure"
