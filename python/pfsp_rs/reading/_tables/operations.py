"""Whether a table is long, with a row for each operation, and which columns make it so."""

from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from pfsp_rs.reading import _labels, _units
from pfsp_rs.reading._parts import MACHINE_ROLES
from pfsp_rs.reading._tables.columns import holds_units, is_explained, stated_roles
from pfsp_rs.reading._tables.given import column_roles, remembered
from pfsp_rs.reading._tables.table import Table

_FIRST_COLUMNS = 16
_NO_RUN = _labels.CLOCKED | (_labels.NOT_PLANNED - {"actual"}) | {"queue", "wait", "move"}


class Shape(NamedTuple):
    job: int
    machine: int
    time: int | None
    step: int | None


def long_shape(table: Table, key: int | None = None) -> Shape | None:
    """`key` is the column of the jobs, where that is known."""
    if table.body.width < 3 or table.options.jobs_in is not None:
        return None
    if any(part.kind == "row" and part.role in MACHINE_ROLES for part in remembered(table)):
        return None
    return _Columns(table, key).shape()


def is_told(table: Table, shape: Shape) -> bool:
    """Whether the words, or else both the order of the rows and of the columns, tell the jobs."""
    by_words, *by_order = _Columns(table, None).telling((shape.job, shape.machine))
    return by_words or all(by_order)


class _Columns:
    def __init__(self, table: Table, key: int | None) -> None:
        self.table, body = table, table.body
        by_place = "time" in (table.options.columns or {}).values()
        self.given, self.roles = column_roles(table, by_place), stated_roles(table, by_place)
        self.jobs = self.having("job", "id") if key is None else [key]
        self.worded = (2 * body.worded.sum(axis=0) > body.height).tolist()
        valued = (c for c in range(body.width) if body.valued[:, c].any() and not self.worded[c])
        self.numeric = {column for column in valued if not table.holds_dates(column)}
        self.texts = cache(lambda column: _labels.filled_down(body.column_text(column)))
        self.distinct = cache(lambda *columns: len({*zip(*map(self.texts, columns), strict=True)}))

    def having(self, *roles: str | None) -> list[int]:
        found = [column for name in roles for column, role in enumerate(self.roles) if role == name]
        return sorted(found, key=lambda column: column not in self.given)

    def shape(self) -> Shape | None:
        candidates = self.numeric.intersection(self.having(None, "machine"))
        wide = sum(
            c in self.given or _labels.is_operation(self.table.heading(c)) for c in candidates
        )
        if wide > 1 and not self.given.keys() & self.having("time"):
            return None
        if (pair := self._headed_pair() or self._crossing_pair()) is None:
            return None
        steps = (c for c in self.having("step", "machine", None, "id") if c not in pair)
        step = next((c for c in steps if c in self.numeric and self._is_step(c, *pair)), None)
        times = [
            c
            for c in self.having("time", None, "machine", "total", "property")
            if c not in (*pair, step)
        ]
        time = max(
            filter(self._may_be_time, times), key=lambda c: self._rank(c, pair), default=None
        )
        listed = self.roles[pair[1]] == "machine" and self._repeats(pair[0])
        return Shape(*pair, time, step) if time is not None or listed else None

    def _headed_pair(self) -> tuple[int, int] | None:
        """The columns of the jobs and the machines, where their headings say so."""
        places = [c for c in self.having("machine", "step") if not self._is_timed(c)]
        if not (self.jobs and places):
            return None
        # Of "operation" and "machine", the one in words or headed "machine" names the machine.
        place = min(
            places,
            key=lambda c: (
                self.roles[c] == "step",
                c not in self.given,
                c in self.numeric,
                self._is_stepwise(c),
            ),
        )
        once = (
            c
            for c in self.jobs
            if self._repeats(c) and self.distinct(c, place) == self.table.body.height
        )
        job = self.jobs[0] if self.jobs[0] in self.given else next(once, self.jobs[0])
        unknown = map(self.table.heading, self.numeric.intersection(self.having(None)))
        unexplained = sum(not is_explained(heading) for heading in unknown)
        if not self._repeats(job) and (len(self.having("time")) != 1 or unexplained > 1):
            return None
        if place in self.numeric and place not in self.given and self._is_stepwise(place):
            place = next((c for c in self._free() if self.worded[c] and self._cross(job, c)), place)
        return job, place

    def _crossing_pair(self) -> tuple[int, int] | None:
        """Two columns in which each job meets each machine once, whatever they are headed."""
        body, free = self.table.body, [c for c in self._free() if self.worded[c] or c < 2]
        if any(self.worded[c] and not self._repeats(c) for c in self.jobs or free[:1]):
            return None
        sides = [c for c in self.having("machine")[:_FIRST_COLUMNS] + free if self._repeats(c)]
        sides = [c for c in sides if not _labels.is_machine(self.table.heading(c))]
        for job in filter(self._repeats, [*self.jobs[:_FIRST_COLUMNS], *free]):
            for machine in sorted(
                {*sides} - {job}, key=lambda c: (not self.worded[c], sides.index(c))
            ):
                # Two columns of small times may cross by chance, but hardly wholly and at length.
                bare = not (self.worded[job] or self.worded[machine])
                if self._cross(job, machine, bare) and not (
                    bare and (body.width > 3 or body.height < 6)
                ):
                    return max((job, machine), (machine, job), key=self.telling)
        return None

    def telling(self, pair: tuple[int, int]) -> tuple[bool, bool, bool]:
        """Whether the words, the rows' order and the columns' order make the first the jobs."""
        job, machine = pair
        headed = self.roles[machine] == "machine" and not self._is_stepwise(machine)
        by_words = (
            job in self.jobs or headed or self._names_machines(machine) > self._names_machines(job)
        )
        return by_words, self._is_grouped(job), job < machine

    def _free(self) -> list[int]:
        return [c for c in self.having(None) if c < _FIRST_COLUMNS and not self._holds_units(c)]

    def _holds_units(self, column: int) -> bool:
        return all(map(_units.is_unit, self.table.sample.body.column_text(column)))

    def _names_machines(self, column: int) -> bool:
        names = set(self.texts(column)[:200])
        return 2 * sum(map(_labels.is_machine, names)) > len(names)

    def _is_stepwise(self, column: int) -> bool:
        return self.roles[column] == "step" or _labels.is_step(self.table.heading(column))

    def _is_grouped(self, column: int) -> bool:
        return sum(1 for _ in groupby(self.texts(column))) == self.distinct(column)

    def _is_timed(self, column: int) -> bool:
        named = _labels.mentions(self.table.heading(column), "time") or self.table.has_unit(column)
        return named and column in self.numeric and column not in self.given

    def _repeats(self, column: int) -> bool:
        return 3 * self.distinct(column) <= 2 * self.table.body.height

    def _cross(self, job: int, machine: int, wholly: bool = False) -> bool:
        height, jobs, machines = self.table.body.height, self.distinct(job), self.distinct(machine)
        full = min(jobs, machines) > 1 and height >= (1 if wholly else 0.6) * jobs * machines
        return full and self.distinct(job, machine) == height

    def _is_step(self, column: int, job: int, machine: int) -> bool:
        if self._is_timed(column):
            return False
        if self.roles[column] in ("step", "machine"):
            # With one value for each job, it is a position in the plan.
            return column in self.given or self.distinct(job, column) > self.distinct(job)
        if not min(job, machine) < column < max(job, machine) or not self._is_grouped(job):
            return False
        rows = pairwise(zip(self.texts(job), map(_labels.natural, self.texts(column)), strict=True))
        rising = all(before < after for (one, before), (other, after) in rows if one == other)
        return rising and self.distinct(column) <= self.distinct(machine)

    def _may_be_time(self, column: int) -> bool:
        heading, role = self.table.heading(column), self.roles[column]
        if role == "time" or column not in self.numeric:
            return role == "time"
        other = _labels.has(heading, _NO_RUN) or _labels.mentions(
            heading, "setup", "property", "id"
        )
        measured = self._is_before_unit(column) and not _labels.mentions(heading, "setup")
        return (measured and role in (None, "property")) or (
            not other and (role is None or self._is_timed(column))
        )

    def _is_before_unit(self, column: int) -> bool:
        return column + 1 < self.table.body.width and holds_units(self.table, column + 1)

    def _rank(self, column: int, pair: tuple[int, int]) -> tuple[int, ...]:
        role, run = self.roles[column], _labels.has(self.table.heading(column), _labels.RUN)
        timed = self._is_timed(column) or self._is_before_unit(column)
        varies = (self.distinct(side, column) > self.distinct(side) for side in pair)
        return (
            column in self.given,
            role != "total",
            role == "time",
            run,
            timed,
            *varies,
            -column if timed else column,
        )
