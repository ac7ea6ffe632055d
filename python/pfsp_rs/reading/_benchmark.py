"""Benchmark files: a line with the numbers of jobs and machines, and then the times.

Taillard's, OR-Library's, VRF's, Ruiz's and Naderi's formats are all of this kind. They differ in
the shape of what follows the sizes, and that shape tells them apart. A line before the times may
count the machines in each stage, or the lines.
"""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _labels
from pfsp_rs.reading._draft import PER_JOB, Draft
from pfsp_rs.reading._lines import Line, is_numeric, numeric_lines
from pfsp_rs.reading._notation import plain_numbers
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._sizes import (
    MACHINE_COLUMNS,
    NAME,
    names_sizes,
    opened_by_sizes,
    sizes_at,
    whole,
)
from pfsp_rs.reading._tables.routes import check_same_route

_MANY_MACHINES = 10
_FEW = 9


def read_benchmarks(text: Iterable[str], options: Options) -> list[Draft]:
    """Every instance in the text, or none if it is not a benchmark file."""
    if options.header is not None or options.columns or options.rows or options.layout:
        return []
    lines, certain = opened_by_sizes(numeric_lines(text))
    parser, drafts = _Parser(lines, options), []
    try:
        while parser.lines_left:
            drafts.append(parser.instance())
    except InputError as error:
        other = f". If {lines[0].place} holds times, give {options.spell('header', False)}"
        raise InputError(f"{error}{'' if certain else other}") from None
    return drafts


class _Parser:
    """Takes instance after instance off the lines."""

    def __init__(self, lines: Sequence[Line], options: Options) -> None:
        self._lines, self._options = lines, options
        self._at = self._jobs = self._machines = 0

    @property
    def lines_left(self) -> int:
        return len(self._lines) - self._at

    def instance(self) -> Draft:
        head = self._head = self._lines[self._at]
        self._jobs, self._machines, used = sizes_at(self._lines, self._at)
        self._at += used
        self._sizes_apart = used == 2
        counts = self._counts()
        self._is_hybrid = len(counts) == self._machines
        place = self._lines[self._at - 1].place
        due = self._take(1, self._jobs)[0] if self._opens_with_due_dates() else None
        draft = self._blocks() or self._times()
        if counts:
            self._add_counts(draft, counts, place)
        if due is not None:
            draft.due_dates = due
            draft.notes.append("due dates from the row above the times")
        while self.lines_left and self._extra(draft):
            pass
        self._check_end(draft)
        draft.notes.insert(0, f"sizes from {head.place}")
        labels = (line for line in head.above if not _labels.mentions(line, "machine", "time"))
        names = (
            found[1] or found[2] or found[3] for line in labels if (found := NAME.fullmatch(line))
        )
        draft.name = next(names, None)
        return draft

    def _fits(self, rows: int, width: int, skip: int = 0) -> bool:
        block = self._lines[self._at + skip : self._at + skip + rows]
        return len(block) == rows and all(len(line.words) == width for line in block)

    def _take(self, rows: int, width: int, what: str = "time", signed: bool = False) -> Floats:
        for count, line in enumerate(block := self._lines[self._at : self._at + rows]):
            if len(line.words) != width:
                raise InputError(
                    f"{line.place}: expected {width} numbers, found {len(line.words)}"
                    f" (row {count + 1} of {rows}, {self._promise})"
                )
        if len(block) < rows:
            raise InputError(
                f"{self._lines[-1].place}: the file ends after {len(block)} of {rows} rows"
                f" ({self._promise})"
            )
        return self._numbers(rows, what, signed).reshape(rows, width)

    def _numbers(self, rows: int, what: str, signed: bool = False) -> Floats:
        block = self._lines[self._at : self._at + rows]
        self._at += rows

        def place(index: int) -> str:
            for line in block:
                if index < len(line.words):
                    break
                index -= len(line.words)
            return f"{line.place}, number {index + 1}"

        words = list(chain.from_iterable(line.words for line in block))
        return plain_numbers(words, place, self._options, what, signed)

    def _rows_holding(self, count: int) -> int | None:
        """How many lines hold the next `count` numbers, if these end with a line."""
        for at in range(self._at, len(self._lines)):
            count -= len(self._lines[at].words)
            if count <= 0:
                return at + 1 - self._at if count == 0 else None
        return None

    @property
    def _promise(self) -> str:
        return f"{self._head.place} says {self._jobs} jobs x {self._machines} machines"

    @property
    def _heading(self) -> str:
        return " ".join(self._lines[self._at].above).casefold() if self.lines_left else ""

    def _counts(self) -> list[int]:
        """Takes the line before the times that counts each stage's machines, or the lines."""
        jobs, machines = self._jobs, self._machines
        words = self._lines[self._at].words if self.lines_left else []
        counts = [whole(word) or 0 for word in words]
        if len(counts) not in (1, machines) or min(counts) < 1:
            return []
        for rows, width in ((jobs, machines), (machines, jobs), (jobs, 2 * machines)):
            rest = self._lines[self._at + 1 + rows : self._at + 2 + rows]
            # Unless its length sets it apart, only small numbers and a row too many do.
            apart = width != len(counts) and jobs > 1
            most = max(_FEW, jobs) if apart or "machines" in self._heading else _FEW
            ends = apart or not rest or bool(rest[0].above and not names_sizes(rest[0]))
            if self._fits(rows, width, 1) and max(counts) <= most and ends:
                self._at += 1
                return counts
        return []

    def _add_counts(self, draft: Draft, counts: list[int], place: str) -> None:
        if len(counts) < self._machines:
            draft.lines = counts[0]
            draft.notes.append(f"the number of lines from {place}")
            return
        draft.parallel = counts
        draft.notes.append(f"the machines in each stage from {place}")
        if draft.times.max() <= _FEW and max(counts) > 1 and self._options.parallel is None:
            advice = self._options.spell("parallel", counts)
            draft.doubts.append(
                f"{place} is read as counting parallel machines, but may be a row of times too"
                f" many. If it counts them, give {advice}"
            )

    def _blocks(self) -> Draft | None:
        """Each job's number and due date on lines of their own, above its times."""
        jobs, machines = self._jobs, self._machines
        skip = self.lines_left - 3 * jobs
        block = self._lines[self._at + skip :] if skip in (0, 1) else []
        if machines < 2 or [len(line.words) for line in block] != [1, 1, machines] * jobs:
            return None
        if not _labels.counts_up([line.words[0] for line in block[::3]]):
            return None
        self._at += skip
        rows = self._numbers(3 * jobs, "number").reshape(jobs, -1)
        notes = ["a number, a due date and a row of times for each job"]
        notes += [f"left out the lone number on {self._lines[-3 * jobs - 1].place}"] * skip
        return Draft(rows[:, 2:], due_dates=rows[:, 1], notes=notes)

    def _opens_with_due_dates(self) -> bool:
        jobs, machines = self._jobs, self._machines
        if not (self._fits(1, jobs) and self._fits(jobs, machines, skip=1)):
            return False
        # In a square file only the count of rows shows it, and a stray row would look the same.
        return jobs != machines or (self._sizes_apart and self.lines_left == jobs + 1)

    def _times(self) -> Draft:
        jobs, machines = self._jobs, self._machines
        if not self.lines_left:
            raise InputError(f"{self._promise}, but no times follow")
        first = self._lines[self._at]
        width = len(first.words)
        if width == 2 * machines and (width != jobs or self._fits(machines + 1, width)):
            return self._pairs()
        if width == machines + 1 and self._rows_are_numbered():
            rows = self._take(jobs, width)
            names = [f"{number:.0f}" for number in rows[:, 0]]
            return Draft(rows[:, 1:], names, notes=["a row for each job, after its number"])
        taillard = "seed" in " ".join(self._head.above) or len(self._head.words) == 5
        if width in (jobs, machines):
            by_job = self._square_is_by_job(taillard) if jobs == machines else width == machines
            labelled = taillard or names_sizes(self._head) or MACHINE_COLUMNS.search(self._heading)
            if self._options.jobs_in not in (None, "rows" if by_job else "columns"):
                if not labelled:
                    self._jobs, self._machines = machines, jobs
                    return self._times()
                wanted = self._options.spell("jobs_in", self._options.jobs_in)
                raise InputError(f"{first.place} does not fit {wanted}: {self._promise}")
            if not (taillard and by_job and not self._fits(jobs, machines)):
                rows = self._take(jobs, machines) if by_job else self._take(machines, jobs)
                draft = self._oriented(rows, by_job)
                if jobs == machines and self._is_hybrid and not (by_job or self._options.jobs_in):
                    draft.doubts.append(
                        f"each row from {first.place} on is read as a stage, but may be a job."
                        f" {self._options.either('jobs_in', 'columns', 'rows')}"
                    )
                if (
                    machines > jobs > 1
                    and machines >= min(4 * jobs, _MANY_MACHINES)
                    and not (labelled or self._options.jobs_in)
                ):
                    sides = ("columns", "rows") if by_job else ("rows", "columns")
                    draft.doubts.append(
                        f"{self._promise}, but may name the machines first."
                        f" {self._options.either('jobs_in', *sides)}"
                    )
                return draft
        return self._wrapped(taillard)

    def _oriented(self, times: Floats, by_job: bool) -> Draft:
        if by_job:
            return Draft(times.reshape(self._jobs, -1), notes=["a row for each job"])
        return Draft(times.reshape(self._machines, -1).T, notes=["a row for each machine"])

    def _rows_are_numbered(self) -> bool:
        firsts = [line.words[0] for line in self._lines[self._at : self._at + self._jobs]]
        return len(firsts) == self._jobs and _labels.counts_up(firsts)

    def _square_is_by_job(self, taillard: bool) -> bool:
        if self._options.jobs_in is not None:
            return self._options.jobs_in == "rows"
        if self._sizes_apart or self._jobs == 1 or MACHINE_COLUMNS.search(self._heading):
            return True
        if taillard or self._is_hybrid:
            return False
        raise self._options.ask_orientation(self._head.place, self._jobs, self._jobs)

    def _wrapped(self, taillard: bool) -> Draft:
        """Times whose line breaks mean nothing."""
        first = self._lines[self._at]
        rows = self._rows_holding(self._jobs * self._machines)
        if rows is None:
            hint = ""
            if len(self._head.words) == 3 and len(first.words) > 2 * self._machines:
                hint = ". A flexible job shop file, which this may be, cannot be solved"
            raise InputError(
                f"{first.place}: expected {self._machines} times or (machine, time) pairs, or"
                f" {self._jobs} times, but found {len(first.words)} numbers ({self._promise}){hint}"
            )
        if self._options.jobs_in is None and not taillard:
            raise self._options.ask_orientation(first.place, self._jobs, self._machines)
        return self._oriented(self._numbers(rows, "time"), self._options.jobs_in == "rows")

    def _pairs(self) -> Draft:
        block = self._lines[self._at : self._at + self._jobs]
        rows = self._take(self._jobs, 2 * self._machines)
        routes, times = rows[:, 0::2], rows[:, 1::2]
        numbers = np.arange(self._machines)
        if not any(np.array_equal(np.sort(routes[0]), numbers + base) for base in (0, 1)):
            raise InputError(
                f"{block[0].place}: expected {self._machines} times, or (machine, time) pairs that"
                f" name each machine once ({self._promise})"
            )
        check_same_route(routes, lambda job: block[job].place)
        in_order = bool((np.diff(routes[0]) > 0).all())
        names = None if in_order else [f"{machine:.0f}" for machine in routes[0]]
        return Draft(times, machine_names=names, notes=["(machine, time) pairs for each job"])

    def _extra(self, draft: Draft) -> bool:
        """Reads one section after the times, and tells whether there was one."""
        jobs, machines, line = self._jobs, self._machines, self._lines[self._at]
        title = line.above[-1] if line.above else ""
        role = None if names_sizes(line) else _labels.role(title)
        role = "weight" if role == "priority" else role
        if "reldue" in self._heading:
            self._dates_and_weights(draft)
        elif title.casefold().strip(" :") == "machines" and self._fits(jobs, machines):
            block = self._lines[self._at : self._at + jobs]
            check_same_route(routes := self._take(jobs, machines), lambda job: block[job].place)
            draft.machine_names = [f"{machine:.0f}" for machine in routes[0]]
            if jobs == machines and self._options.jobs_in is None:
                raise self._options.ask_orientation(self._head.place, jobs, jobs)
        elif role in PER_JOB and getattr(draft, PER_JOB[role]) is None:
            if (rows := self._rows_holding(jobs)) is None:
                raise InputError(f"{line.place}: expected {jobs} numbers under {title!r}")
            setattr(draft, PER_JOB[role], self._numbers(rows, "value", signed=role == "due"))
        elif draft.setups is None and self._at_setups():
            count = 1 if self.lines_left == jobs and _labels.numbered(title) is None else machines
            matrices = self._take(count * jobs, jobs, "setup time").reshape(count, jobs, jobs)
            draft.setups = matrices[0] if count == 1 else matrices
            draft.notes.append(f"setups from {line.place} on")
        elif (
            (title or not is_numeric(line.words[0]))
            and not names_sizes(line)
            and (rows := self._answer())
        ):
            self._at += rows
            draft.notes.append(f"left out the answer from {line.place} on")
        else:
            return False
        return True

    def _answer(self) -> int:
        """How many of the next lines hold a best value, a best order, or both."""
        value = self._fits(1, 1)
        order = [
            word
            for line in self._lines[self._at + value : self._at + value + 1]
            for word in line.words
        ]
        order = order[-self._jobs :] if sum(map(is_numeric, order)) == self._jobs else []
        is_order = _labels.counts_up(sorted(order, key=_labels.natural))
        opens = (
            value
            and not is_order
            and self._fits(1, 1, skip=1)
            and not self._lines[self._at + 1].above
        )
        return 0 if opens or NAME.fullmatch(self._heading) else value + is_order

    def _at_setups(self) -> bool:
        if _labels.mentions(self._heading, "setup") or "setup" in self._heading:
            return True
        rows = self._jobs * self._machines
        return self.lines_left == rows and self._fits(rows, self._jobs) and self._jobs > 1

    def _dates_and_weights(self, draft: Draft) -> None:
        place = self._lines[self._at].place
        release, due, deadline, weight = self._take(self._jobs, 4, "value", signed=True).T
        if (deadline != -1).any():
            raise InputError(f"{place}: expected -1 in the third column of Reldue")
        # -1 stands for a value that is not given.
        if (release != -1).any():
            draft.release_dates = np.where(release == -1, 0, release)
        if (due != -1).any():
            draft.due_dates = due
        if (weight != -1).any():
            draft.weights = weight

    def _check_end(self, draft: Draft) -> None:
        if not self.lines_left:
            return
        line = self._lines[self._at]
        if self.lines_left == 1 and len(line.words) == 1 and min(self._jobs, self._machines) > 1:
            draft.notes.append(f"left out the lone number on {line.place}")
            self._at += 1
        elif len(line.words) != len(self._head.words) or self.lines_left == 1:
            raise InputError(f"{line.place}: more numbers follow than expected ({self._promise})")
