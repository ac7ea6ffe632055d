"""Which times are for one piece, and the quantity that multiplies each."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.model._types import Bools, Floats, Ints
from pfsp_rs.reading import _labels, _units
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._tables.columns import COUNTED, counts
from pfsp_rs.reading._tables.routing import NONE, Cells, Routing, on_sheet
from pfsp_rs.reading._tables.table import Table
from pfsp_rs.reading._tables.values import Values, tidied
from pfsp_rs.reading._units import Measure


@dataclass(eq=False)
class _Count:
    """A column of quantities."""

    table: Table
    column: int
    rows: Ints
    """By job and machine."""
    things: set[str] = field(default_factory=set)
    """What it was taken to count. "" is what its heading says."""

    @property
    def called(self) -> str:
        return self.table.called(self.column)

    @property
    def heading(self) -> str:
        return self.table.heading(self.column)

    @property
    def is_given(self) -> bool:
        return self.table.is_given(self.column)

    @cached_property
    def _numbers(self) -> Floats:
        near = self.table.having("quantity", "base", "machine", "time", "setup")
        return Values(self.table, near).numbers(self.column, "quantity")

    def of(self, jobs: Bools, machine: int) -> Floats:
        rows = self.rows[jobs, machine]
        with on_sheet(self.table):
            for row in rows[np.isnan(self._numbers[rows])][:1].tolist():
                raise InputError(f"{self.table.body.place(row, self.column)}: expected a quantity")
        return np.asarray(self._numbers[rows])


def multiply(draft: Draft, routing: Routing, values: Values) -> None:
    pieces, runs = _Pieces(routing, values), routing.runs
    for machine, column in enumerate(runs.columns):
        (measures, index), rows = values.measures(column), runs.rows[:, machine]
        for at, measure in enumerate(measures):
            jobs = (index[rows] == at) & (rows != NONE)
            if jobs.any() and (count := pieces.count_for(measure, column)):
                factors = count.of(jobs, machine) / measure.pieces
                if pieces.base and measure.pieces == 1 and not measure.is_rate:
                    # Exports leave a base of 1 as 0.
                    factors /= np.where((base := pieces.base.of(jobs, machine)) > 0, base, 1)
                draft.times[jobs, machine] = tidied(draft.times[jobs, machine] * factors)
    pieces.report(draft)


class _Pieces:
    def __init__(self, routing: Routing, values: Values) -> None:
        runs, self._routing = routing.runs, routing
        self._table, self._options = runs.table, runs.table.options
        others = [table for table in routing.details if table.parts is not runs.table.parts]
        sources = [*(Cells.by_job(table, runs.columns) for table in others), runs]
        self._counts, bases = (
            [
                _Count(table, column, rows)
                for table, rows, _ in sources
                for column in table.having(role)
            ]
            for role in ("quantity", "base")
        )
        self._counts.sort(key=lambda each: (not each.is_given, _labels.has(each.heading, {"size"})))
        self.base = bases[0] if bases else None
        measures = (each for column in runs.used for each in values.measures(column)[0])
        self._some_say = any(each.of is not None for each in measures)
        self._asked = False

    def count_for(self, measure: Measure, column: int) -> _Count | None:
        thing, wanted = measure.of, self._options.per_piece
        named = [each for each in self._counts if thing and counts(each.heading, [thing])]
        if (wanted is False and not measure.is_rate) or (thing in _units.BATCHES and not named):
            return None
        if thing is None and self._counts:
            self._check_is_time(column)
        if thing is None and not wanted and not self._guess(measure, column):
            return None
        if not self._counts:
            self._lacking(measure, column)
            return None
        general = [c for c in self._counts if c.table.parts[c.column].evidence != COUNTED]
        count = (named or general or self._counts)[0]
        count.things.add(
            "" if named else thing if thing and thing not in _units.PIECES else "pieces"
        )
        return count

    def _check_is_time(self, column: int) -> None:
        """A rate that is taken for a time would be multiplied where it must divide."""
        table = self._table
        words = {_labels.last_word(table.heading(each)) for each in self._routing.runs.used}
        rated = words <= {"rate", "speed"} and not table.has_unit(column)
        if rated or _units.unknown_ratio(table.heading(column)):
            whole = self._options.spell("per_piece", False)
            raise InputError(
                f"{table.called(column)} may hold rates, in no known unit. Write it as (pcs/h) or"
                f" (min/pc) or, if these are the times of whole jobs, give {whole}"
            )

    def _guess(self, measure: Measure, column: int) -> bool:
        """Whether times that do not say so are for a piece. It is a doubt wherever it matters."""
        if not self._counts or (self._some_say and measure.unit):
            return False
        routing, count = self._routing, self._counts[0]
        cycle = _labels.has(self._table.heading(column), _labels.CYCLE)
        guess = bool(routing.by_product or routing.setups or self.base or cycle)
        if not (self._asked or self.base or (count.table.numbers[:, count.column] == 1).all()):
            taken = "is not used, but the times may be for one piece"
            taken = "multiplies the times, which may be for a whole job" if guess else taken
            advice = self._options.either("per_piece", not guess, guess)
            count.table.doubt(count.column, f"{taken}. {advice}")
        self._asked = True
        return guess

    def _lacking(self, measure: Measure, column: int) -> None:
        kind = "rates" if measure.is_rate else "times for a piece"
        advice = f"Name their column, as in {self._options.spell_role('Qty', 'quantity')}"
        said = f"holds {kind}, which need quantities, and none were found. {advice}"
        if measure.is_rate or self._options.per_piece:
            raise InputError(f"{self._table.called(column)} {said}")
        if not self._asked:
            alone = self._options.spell("per_piece", False)
            self._table.doubt(column, f"{said}. If each job is one piece, give {alone}")
        self._asked = True

    def report(self, draft: Draft) -> None:
        used = [count for count in self._counts if count.things]
        chosen = [count for count in used if count.things != {""} and not count.is_given]
        draft.notes += [f"times multiplied by {count.called}" for count in used]
        draft.notes += [f"times divided by {self.base.called}"] if used and self.base else []
        for count in self._counts:
            things = sorted(count.things - {""})
            if not count.things:
                draft.unused[count.called] = "" if used else " (times are for the whole job)"
            if not count.things and chosen and not count.is_given:
                why = f"is left out, since {chosen[0].called} gives the quantities"
                advice = self._options.ask_role(count.heading, "quantity", "base", "ignore")
                count.table.doubt(count.column, f"{why}. {advice}")
            elif count in chosen and (len(count.things) > 1 or _units.is_physical(things[0])):
                why = f"is taken to count {_text.listed(things)}, which its heading does not say"
                advice = count.table.option(count.column, "quantity")
                count.table.doubt(count.column, f"{why}. If it does, give {advice}")
