"""A table of machines: how many each stage has, what they are called, and how fast they are."""

from dataclasses import replace

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _resources, _text
from pfsp_rs.reading import _cells, _labels, _units
from pfsp_rs.reading._tables import counts, parallel, power, twins
from pfsp_rs.reading._tables.references import keys
from pfsp_rs.reading._tables.routing import NONE, Copies, Routing, Stage
from pfsp_rs.reading._tables.table import Table

_FIRST_COLUMNS = 4
_MOST_FACTS = 50
"""The rows of a table that has a column for each machine."""
_SLOWEST, _FASTEST = 0.1, 10


def with_machines(routing: Routing, table: Table, given: bool) -> tuple[Routing, list[str]] | None:
    """The routing with the table's parallel machines, and what it leaves out. None if it has none.

    A table that is `given` this role needs no evidence, and none of its machines need be parallel.
    """
    labels = table.first_words() if table.body.height <= _MOST_FACTS else []
    if table.headings and any(map(_labels.counts_machines, labels)):
        table = table.transposed(True)
    if table.headings and table.body.height <= _resources.MOST_MACHINES:
        listing = _Listing(table, routing.names, given)
        if listing.rows and (given or listing.is_about_machines()):
            stages = listing.stages()
            copies = listing.copies(stages)
            if given or stages or any(len(own) > 1 for own in copies.values()):
                notes = [*routing.notes, *[f"parallel machines from {table.where}"] * bool(stages)]
                found = replace(
                    routing, stages=parallel.merged(stages, routing.stages), notes=notes
                )
                return counts.with_copies(found, copies, table.where), listing.left_out
    if given:
        raise InputError(
            f"{table.body.extent()}: expected the machines ({_text.listed(routing.names)}) under a"
            " heading, beside a Count, a Stage or a Speed"
        )
    return None


def may_count(table: Table, column: int) -> bool:
    """Whether a column beside the machines' names gives some of them a count above 1."""
    values, heading = np.nan_to_num(table.sample.numbers[:, column]), table.heading(column)
    distinct, role = set(values.tolist()), _labels.role(heading)
    small = 1 in distinct and distinct <= set(range(10)) and len(distinct) < len(values)
    named = role == "quantity" or _labels.counts_machines(heading)
    return bool(values.max() > 1) and (named or (small and role is None))


class _Listing:
    def __init__(self, table: Table, line: list[str], given: bool) -> None:
        self._table, self._line, self._given = table, line, given
        self._titled = any(map(power.names_machines, table.context.splitlines()))
        self.left_out: list[str] = []
        self._key, self.rows = self._rows_by_machine()
        others = [column for column in range(table.body.width) if column != self._key]
        self._count = self._count_column(others)
        named = [c for c in others if _labels.role(table.heading(c)) == "machine"]
        staged = [c for c in named if c != self._count and _labels.is_stage(table.heading(c))]
        self._stage = next(iter(staged), None)
        # Where the line's columns of times are the stages, another column names the machines.
        by_stage = _labels.is_stage(own := table.heading(self._key)) or _labels.is_step(own)
        self._name = next((c for c in named if by_stage and c not in (self._count, *staged)), None)

    def _rows_by_machine(self) -> tuple[int, dict[int, list[int]]]:
        """The column that names the line's machines, or their stems, and the rows of each."""
        body, known = self._table.body, {key: at for at, key in enumerate(keys(self._line))}
        worded = [c for c in range(min(body.width, _FIRST_COLUMNS)) if body.worded[:, c].any()]
        found: dict[int, dict[int, list[int]]] = {column: {} for column in worded or [0]}
        for column, rows in found.items():
            names = keys(texts := self._texts(column))
            # Beside a row for Oven itself, Oven 2 is some other line's.
            stems = {key: known[key] for key in known.keys() - names}
            for row, stem in enumerate(keys(map(twins.stem, texts))):
                if (machine := known.get(names[row], stems.get(stem, NONE))) != NONE:
                    rows.setdefault(machine, []).append(row)
        return max(found.items(), key=lambda pair: len(pair[1]))

    def _texts(self, column: int) -> list[str]:
        return _labels.filled_down(self._table.body.column_text(column))

    def _count_column(self, columns: list[int]) -> int | None:
        table, rows = self._table, [row for own in self.rows.values() for row in own]
        for column in columns if rows else ():
            heading, numbers = table.heading(column), table.numbers[rows, column]
            words = set(_labels.name_words(heading))
            if np.isnan(numbers).all():
                continue
            if _labels.counts_machines(heading) and counts.is_sure(heading, numbers):
                return column
            signs = ("count" in words) + self._titled + counts.are_likely(numbers) + 2 * self._given
            if words & _labels.COUNTS and words <= _labels.COUNTING and signs > 1:
                return column
        unknown = (c for c in columns if rows and not power.role_of(table.heading(c)))
        # A table that was given this role, and names no machine of its own, must count them.
        needed = self._given and list(map(_labels.role, table.headings or [])).count("machine") < 2
        return next((c for c in unknown if needed and may_count(table, c)), None)

    def is_about_machines(self) -> bool:
        """A log or a saved plan names the machines too."""
        table, headings = self._table, self._table.headings or []
        headed = power.names_machines(table.heading(self._key)) or table.body.flipped
        telling = {self._count, self._stage, self._name} != {None}
        dated = any(map(table.holds_dates, range(table.body.width)))
        timed = any(_labels.has(heading, _labels.CLOCKED) for heading in headings)
        of_jobs = {"job", "due", "outcome"} & set(map(_labels.role, headings))
        return (self._titled or (headed and telling)) and not (dated or timed or of_jobs)

    def stages(self) -> list[Stage]:
        """Of machines that each have a column of times."""
        if self._stage is None:
            return []
        labels, sharing = self._texts(self._stage), dict[str, list[str]]()
        for machine, rows in sorted(self.rows.items()):
            sharing.setdefault(labels[rows[0]], []).append(self._line[machine])
        why = f"{self._table.where} puts them into one stage"
        return [
            Stage(
                twins.stage_name(own, self._line, f"Stage {label}" if label.isdecimal() else label),
                own,
                why,
                self._given or twins.are_twins(own, self._line),
            )
            for label, own in sharing.items()
            if label and len(own) > 1
        ]

    def copies(self, stages: list[Stage]) -> Copies:
        """A machine's further rows, as for its other modes, add none."""
        table, texts, speeds, found = self._table, self._texts(self._key), self._speeds(), Copies()
        names = texts if self._name is None else table.body.column_text(self._name)
        # The times of these are their own, and so at their own speed already.
        timed = {
            name for run in (*twins.runs(self._line), *(s.machines for s in stages)) for name in run
        }
        for machine, rows in self.rows.items():
            stage, own = self._line[machine], list[tuple[str, float]]()
            firsts = {_called(names[row] or texts[row], stage): row for row in reversed(rows)}
            for name, row in sorted(firsts.items(), key=lambda pair: pair[1]):
                count = 1 if self._count is None else counts.count_at(table, row, self._count)
                speed = 1 if stage in timed else speeds[row]
                own += [(each, speed) for each, _ in _resources.numbered(name, count)]
            # As with Oven and Oven 2, the first of several may bear the stage's own name.
            first = _resources.numbered(stage, len(own))[0][0]
            found[machine] = [(first if n == stage or len(own) == 1 else n, s) for n, s in own]
        self._check_strangers(texts)
        return found

    def _check_strangers(self, texts: list[str]) -> None:
        """While a stage has no row, a row of several machines may be its own, misspelled."""
        known = {row for own in self.rows.values() for row in own}
        if self._count is not None and len(self.rows) < len(self._line):
            several = np.flatnonzero(self._table.numbers[:, self._count] > 1).tolist()
            names = [texts[row] for row in several if row not in known]
            if names := [name for name in names if _labels.role(name) != "total"]:
                self.left_out.append(f"{_text.listed(names)}, for which there are no times")

    def _speeds(self) -> list[float]:
        """Each row's. Beside a time factor, a speed only names a mode of an energy plan."""
        table, body, usual = self._table, self._table.body, [1.0] * self._table.body.height
        roles = [power.role_of(heading) for heading in table.headings or []]
        found = [c for c, role in enumerate(roles) if role in ("speed", "factor")]
        found = [c for c in found if any(map(str.isdecimal, "".join(body.column_text(c))))]
        if not found or ("factor" in roles and ("working" in roles or "speed" in roles)):
            return usual
        column, speeds = found[0], list(usual)
        heading, texts = table.heading(column), body.column_text(column)
        plain = heading.replace("%", "")
        measured = _units.other_unit(plain) or _units.unknown_ratio(plain) or table.has_unit(column)
        for row in (row for own in self.rows.values() for row in own if texts[row]):
            speed = _percentage(texts[row]) or float(table.numbers[row, column])
            speed /= 100 if "%" in heading and speed > _FASTEST else 1
            if measured or not _SLOWEST <= speed <= _FASTEST:
                self.left_out.append(
                    f"{table.called(column)}, as {_cells.shown(body.cells[row, column])} in"
                    f" {body.place(row, column)} is no multiple of the usual speed, like 1.5 or 80%"
                )
                return usual
            speeds[row] = 1 / speed if roles[column] == "factor" else speed
        return speeds


def _called(name: str, stage: str) -> str:
    """A bare number is no name outside its stage."""
    if keys([name]) == keys([stage]):
        return stage
    bare = name.isdecimal() or (_labels.numbered(name) and not name.startswith(stage))
    return f"{stage} {name}" if bare else name


def _percentage(text: str) -> float | None:
    number = text.removesuffix("%").strip().replace(",", ".")
    is_number = text.endswith("%") and number.replace(".", "", 1).isdecimal()
    return float(number) / 100 if is_number else None
