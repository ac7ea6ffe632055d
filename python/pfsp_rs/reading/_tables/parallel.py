"""Which of a table's machines stand side by side in one stage, and not one after another."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.model._types import Bools, Floats
from pfsp_rs.reading import _labels
from pfsp_rs.reading._grid import any_down
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._parallel import names_in
from pfsp_rs.reading._tables import counts, given, twins
from pfsp_rs.reading._tables.routing import Routing, Stage
from pfsp_rs.reading._tables.table import Table

ONE_EACH = "each job visits only one of them"
_STATED = "it is named as a parallel machine"
_MOST_ALTERNATIVES = 6


def stated(line: Sequence[str], options: Options) -> list[Stage]:
    """The stages that the option `parallel` makes of the machines, by a list or by their stem."""
    stages = []
    for name, entry in options.parallel.items() if isinstance(options.parallel, Mapping) else ():
        own = names_in(entry)
        if isinstance(entry, int) and name not in line:
            own = [machine for machine in line if twins.stem(machine) == name]
        if len(set(own)) > 1 and set(own) <= set(line):
            own = [machine for machine in line if machine in own]
            stages.append(Stage(twins.stage_name(own, line, name), own, _STATED))
    named = [machine for stage in stages for machine in stage.machines]
    for machine in (machine for machine in named if named.count(machine) > 1):
        raise InputError(f"{options.name('parallel')} puts {machine} into two stages")
    return stages


def merged(first: list[Stage], second: Sequence[Stage]) -> list[Stage]:
    """The first, and those of the second that share no machine with them."""
    taken = {machine for stage in first for machine in stage.machines}
    return first + [stage for stage in second if taken.isdisjoint(stage.machines)]


def is_told_a_row(table: Table) -> bool:
    """Whether the user has said of a long table that its jobs only pass some machines by."""
    column, options = table.having("machine")[0], table.options
    passing = options.empty is not None or bool(options.skip_zeros)
    return passing and table.is_given(column) and column not in given.parallel_columns(table)


class Finder:
    """`times` has a column for each machine, and NaN where a cell is empty."""

    def __init__(self, routing: Routing, times: Floats) -> None:
        self._routing, self._times, self._line = routing, times, routing.names
        self._table, self._options = routing.runs.table, routing.runs.table.options
        self._is_long = bool(self._table.having("time"))
        self._index = {name: machine for machine, name in enumerate(self._line)}
        self._confirmed = given.parallel_columns(self._table)
        self.notes: list[str] = []

    def stages(self) -> list[Stage]:
        known = [stage for stage in self._routing.stages if not self._is_denied(stage)]
        found = merged(stated(self._line, self._options), known)
        found = merged(found, [] if self._is_long else list(self._by_role(found)))
        if self._routing.machines is not None and not self._is_counted(found):
            runs = [run for run in twins.runs(self._line) if self._is_open(run, found)]
            counted = [self._stage(run, _STATED) for run in runs]
            if self._is_counted(found + counted):
                found += counted
            else:
                found += filter(None, map(self._judge_twins, runs))
                found += filter(None, map(self._judge_others, self._unnamed(found, runs)))
        # As with Oven 1 and Oven 2 early in the line, and Oven 3 and Oven 4 later.
        uses = Counter(stage.name for stage in found)
        found = [s._replace(name="/".join(s.machines)) if uses[s.name] > 1 else s for s in found]
        for stage in found:
            self._question(stage)
        return found

    def mark(self, stages: Sequence[Stage]) -> None:
        """Gives their columns the role by which a layout knows them again."""
        for column in () if self._is_long else self._routing.runs.columns:
            if column in self._confirmed or counts.is_counted(self._routing, column):
                self._table.parts[column].role = "parallel"
        for stage in stages:
            for column in map(self._column, stage.machines):
                part = self._table.parts[column]
                part.role = "parallel"
                if not self._table.is_given(column):
                    part.evidence = f"stage {stage.name}: {stage.evidence}"

    def _column(self, machine: str) -> int:
        if self._is_long:
            return self._table.having("machine", "parallel")[0]
        return self._routing.runs.columns[self._index[machine]]

    def _of(self, machines: Sequence[str]) -> Floats:
        return self._times[:, [self._index[name] for name in machines]]

    def _stage(self, machines: list[str], evidence: str, sure: bool = True) -> Stage:
        return Stage(twins.stage_name(machines, self._line), machines, evidence, sure)

    def _is_counted(self, stages: Sequence[Stage]) -> bool:
        """Whether the option has an entry for each stage, if these are all that have several."""
        entries = self._options.parallel
        count = len(self._line) - sum(len(stage.machines) - 1 for stage in stages)
        return isinstance(entries, Sequence | np.ndarray) and len(entries) == count

    def _is_denied(self, stage: Stage) -> bool:
        columns = set(map(self._column, stage.machines)) - self._confirmed
        return not self._is_long and any(map(self._table.is_given, columns))

    def _is_open(self, machines: list[str], stages: Sequence[Stage]) -> bool:
        """Whether nothing has settled yet how they stand."""
        table, gaps = self._table, np.isnan(self._of(machines)).any()
        if any(name in stage.machines for stage in stages for name in machines):
            return False
        told = [c for c in map(self._column, machines) if table.is_given(c)]
        if not self._is_long:
            return not told
        parted = table.having("step") and ((self._of(machines) > 0).sum(axis=1) > 1).any()
        settled = told and not gaps and told[0] not in self._confirmed
        return not (parted or settled or is_told_a_row(table))

    def _by_role(self, known: Sequence[Stage]) -> Iterator[Stage]:
        """Neighbours with the role are one stage, unless their names or their times part them."""
        taken = {name for stage in known for name in stage.machines}
        taken |= {n for n in self._line if counts.is_counted(self._routing, self._column(n))}
        left = [name for name in self._line if self._column(name) in self._confirmed]
        for run in twins.runs(self._line):
            own = [name for name in run if name in left]
            if own and taken.isdisjoint(run := own if len(own) > 1 else run):
                taken.update(run)
                yield self._stage(run, _STATED)
        for wanted, each in groupby(self._line, lambda name: name in left and name not in taken):
            if not wanted:
                continue
            if len(run := list(each)) == 1:
                raise InputError(
                    f"{self._table.called(self._column(run[0]))} has the role parallel, but its"
                    " neighbours have not. Give it to each machine of the stage or, for several"
                    f" that share these times, give {self._options.spell_stage(run[0], 2)}"
                )
            parts = [[run[k] for k in part] for part in _alternatives(self._of(run) > 0)]
            for part in parts if sum(map(len, parts)) == len(run) else [run]:
                yield self._stage(part, _STATED)

    def _judge_twins(self, run: list[str]) -> Stage | None:
        own = self._of(run)
        visits, gaps = (own > 0).sum(axis=1), bool(np.isnan(own).any())
        # An empty column alone shows nothing where the user has said what an empty cell means.
        unexplained = gaps and self._options.empty is None and not self._options.skip_zeros
        if visits.max() == 1 and any_down(own > 0).sum() > 1 and (gaps or len(own) > 2):
            return self._stage(run, ONE_EACH, sure=gaps)
        if not twins.are_counted(run) or len(run) > _MOST_ALTERNATIVES:
            return None
        if unexplained and visits.min() > 0:
            return self._stage(run, "some jobs have no time on one of them", sure=False)
        if len(own) > 2 and np.ptp(own[:, 0]) > 0 and (own == own[:, :1]).all():
            self._question_row(run, "they have the same times")
        elif _labels.has(run[0], _labels.REPEATED):
            self.notes.append(f"{_text.listed(run)} one after another")
        else:
            self._question_row(run, "they are named alike")
        return None

    def _unnamed(self, stages: Sequence[Stage], runs: list[list[str]]) -> Iterator[list[str]]:
        """Neighbours that share out the jobs, whatever they are called."""
        named = {name for run in runs for name in run}
        for part in _alternatives(self._times > 0) if len(self._times) > 2 or self._is_long else ():
            run = [self._line[machine] for machine in part]
            if named.isdisjoint(run) and not _labels.numbered(run[0]):
                yield from [run] if self._is_open(run, stages) else []

    def _judge_others(self, run: list[str]) -> Stage | None:
        if np.isnan(self._of(run)).any() and self._options.empty is None:
            return self._stage(run, ONE_EACH, sure=False)
        self._question_row(run, ONE_EACH)
        return None

    def _question(self, stage: Stage) -> None:
        column = self._column(stage.machines[0])
        if not (stage.sure or self._options.settles(stage.name) or column in self._confirmed):
            listed = _text.listed(stage.machines)
            text = f"is in doubt: {listed} are read as parallel machines, since {stage.evidence}"
            self._table.doubt(column, f"{text}. {self._advice(stage)}")

    def _question_row(self, run: list[str], why: str) -> None:
        text = f"is in doubt: {_text.listed(run)} are read as one after another, but {why}"
        self._table.doubt(self._column(run[0]), f"{text}. {self._advice(self._stage(run, why))}")

    def _advice(self, stage: Stage) -> str:
        options, gaps = self._options, np.isnan(self._of(stage.machines)).any()
        row = self._table.option(self._column(stage.machines[0]), "machine")
        needed = (
            gaps or (self._is_long and stage in self._routing.stages)
        ) and options.empty is None
        if needed and not options.skip_zeros:
            row += f" and {options.spell('skip_zeros', True)}"
        beside = options.spell_stage(stage.name, stage.machines)
        return f"Give {beside} if they stand side by side, or {row} if in a row"


def _alternatives(visited: Bools) -> Iterator[list[int]]:
    """Each run of machines of which every job visits exactly one."""
    some, free = set(np.flatnonzero(any_down(visited) & any_down(~visited)).tolist()), 0
    for first in sorted(some):
        for count in range(2, _MOST_ALTERNATIVES + 1) if first >= free else ():
            run = list(range(first, first + count))
            if some.issuperset(run) and (visited[:, run].sum(axis=1) == 1).all():
                free = first + count
                yield run
                break
