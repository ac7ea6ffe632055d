"""The rows that are cut off any table: totals that say so, remarks, and what is hidden."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from pfsp_rs.model import _text
from pfsp_rs.model._types import Bools
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._cells import Kind
from pfsp_rs.reading._parts import GIVEN, HIDDEN, Part
from pfsp_rs.reading._tables.given import row_roles
from pfsp_rs.reading._tables.table import Table

REPEATS = "it repeats the headings"


class Verdicts:
    """The parts for some of a table's rows. The user's come first, and then the first found."""

    def __init__(self, table: Table, labels: Sequence[str], obeys: bool = True) -> None:
        self.table, self.labels = table, labels
        self.parts: dict[int, Part] = {}
        self.given = row_roles(table, labels) if obeys else {}

    def add(
        self, row: int, role: str, evidence: str, doubted: bool = False, counts: bool = False
    ) -> None:
        """With `counts`, a doubt says too that the row may count the machines."""
        wanted = self.given[row].role if row in self.given else role
        if row in self.parts or wanted not in (role, role.replace("total", "ignore")):
            return
        table, label = self.table, self.labels[row]
        part = self.parts[row] = table.part(table.body.row_place(row), label, role, evidence)
        if doubted and row not in self.given:
            taken = "is read as a job, but" if role == "job" else "is left out:"
            roles = ("ignore", "job") if role == "job" else ("job", "ignore")
            offered = (roles[0], *["count"] * counts, roles[1])
            advice = table.options.ask_role(self.key(row), *offered, option="rows")
            part.doubt = table.within(f"{self.called(row)} {taken} {evidence}. {advice}")

    def add_given(self, role: str) -> None:
        rows = [row for row, found in self.given.items() if found.role == role]
        others = set(np.delete(np.array(self.labels, object), rows)) if rows else ()
        for row in rows:
            self.add(row, role, self.given[row].evidence)
            # In a layout, a name would stand for the other rows that bear it too.
            self.parts[row].name *= self.labels[row] not in others

    def called(self, row: int) -> str:
        place, label = self.table.body.row_place(row), self.labels[row]
        return f"{place} ({_cells.shown(label)})" if label else place

    def key(self, row: int) -> str:
        return self.labels[row] or str(self.table.body.rows[row])

    def applied(self) -> Table:
        if not self.parts:
            return self.table
        kept = np.ones(self.table.body.height, bool)
        kept[[row for row, part in self.parts.items() if part.role != "job"]] = False
        return replace(self.table.rows(kept), marked=[*self.table.marked, *self.parts.values()])


def without_margins(table: Table) -> Table:
    """Drops the rows that say they are totals, repeat the header, or hold only a remark."""
    body = table.body
    counts, values = body.filled.sum(axis=1), body.valued.sum(axis=1)
    if not values.any():
        return table
    first, verdicts = body.worded.argmax(axis=1), Verdicts(table, labels := table.first_words())
    full = (values > 0) & (2 * counts > np.median(counts[values > 0]))
    forms = list(map(_labels.pattern, compress(labels, full)))
    series, numbered = set(forms), 2 * sum("#" in form for form in forms) > len(forms)
    last = int(np.flatnonzero(full)[-1])
    gaps = np.flatnonzero(np.diff(body.rows[last:]) > 1)
    footer = last + 1 + int(gaps[0]) if len(gaps) else body.height
    for row, label in enumerate(labels):
        # Beside a job's number, "Total" or "Average" is a customer or a remark.
        leads = label and not label[-1].isdigit() and not body.kinds[row, : first[row]].any()
        leads = leads and _labels.may_tell(label)
        sparse = label and not full[row] and _labels.pattern(label) not in series
        if leads and values[row] and _labels.counts_machines(label):
            continue
        if leads and _labels.role(label) == "total":
            verdicts.add(row, "total", "its label")
        elif leads and _labels.is_machine_fact(label):
            verdicts.add(row, "ignore", "its label names a fact about the machines")
        elif not values[row] and body.row_text(row) == table.headings:
            verdicts.add(row, "headings", REPEATS)
        elif sparse and row >= footer:
            verdicts.add(row, "ignore", "a remark below the table")
        elif sparse and not values[row] and (counts[row] == 1 or row > last):
            opens = row < last and (not values[0] or body.rows[row] > body.rows[row - 1] + 1)
            alike = numbered == ("#" in _labels.pattern(label)) and len(label.split()) < 4
            if (alike and not opens) or Kind.MISSING in body.kinds[row]:
                verdicts.add(row, "ignore", "it has no times, but may be a job", doubted=True)
            verdicts.add(row, "ignore", "a subheading or a remark")
    return verdicts.applied()


def without_hidden(table: Table, labels: Sequence[str], lookup: bool = False) -> Table:
    """Also drops the rows that the user left out. In a `lookup` table, hidden rows still serve."""
    verdicts, body, options = Verdicts(table, labels), table.body, table.options
    verdicts.add_given("ignore")
    wanted = {row for row, found in verdicts.given.items() if found.evidence == GIVEN}
    hidden = np.flatnonzero(np.isin(body.rows, list(body.hidden_rows))).tolist()
    hidden = [row for row in hidden if row not in wanted and row not in verdicts.parts]
    if not (lookup or options.hidden) and 0 < len(hidden) < body.height:
        verdicts.given = {}
        for row in hidden:
            verdicts.add(row, "hidden", HIDDEN)
        if options.hidden is None:
            places = _text.listed(list(map(verdicts.called, hidden)))
            advice = options.either("hidden", True, False)
            doubt = table.within(f"what is hidden is left out: {places}. {advice}")
            verdicts.parts[hidden[0]].doubt = doubt
    return verdicts.applied()


def without_totals(table: Table, lacking: Bools) -> Table:
    """Of the rows that lack their product or machine, drops those with no label but a total's."""
    verdicts = Verdicts(table, [""] * table.body.height, obeys=False)
    for row in np.flatnonzero(lacking).tolist():
        words = " ".join(table.body.cells[row, table.body.worded[row]])
        named = table.body.filled[row, table.having("job")].any()
        if _labels.mentions(words, "total") or not (words or named):
            verdicts.add(row, "total", "it has only figures, or a total's label")
    return verdicts.applied()
