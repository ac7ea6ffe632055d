"""The default energy search: good orders at uniform speeds, then Pareto local search from them."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import takewhile

import numpy as np

from pfsp_rs import _core
from pfsp_rs.algorithms._auto import Auto
from pfsp_rs.energy._line import Line
from pfsp_rs.energy._quest import Quest
from pfsp_rs.instance import Instance
from pfsp_rs.model._types import Ints
from pfsp_rs.search._scaled import Scaled
from pfsp_rs.search._start import is_small
from pfsp_rs.search._turns import TURN_SECONDS

_MOST_ANCHORS = 4
_OPERATIONS_IN_A_TURN = 5000


def default_seconds(instance: Instance) -> float:
    return min(30.0, max(1.0, instance.times.size / 200))


class Explorer:
    """Stages get shares of the time limit. Under a budget of iterations, each gets them all."""

    def __init__(self, quest: Quest, method: Auto, whole_front: bool) -> None:
        self._quest, self._method = quest, method
        self._line, self._monitor = quest.line, quest.monitor
        self._goal = None if whole_front else quest.goal
        self._seed = quest.new_seed()
        self._set_up = 0.0 if is_small(self._line.instance) else quest.monitor.elapsed / 2
        """About the seconds that a search for an order takes to get going."""
        self.search = _core.FrontSearch(self._line.plant, self._goal, self._seed)

    def run(self) -> None:
        quest, line = self._quest, self._line
        self._monitor.default_to(time_limit=default_seconds(line.instance))
        anchors = self._anchors() if self._has_time else {}
        if not self._has_time:
            return
        self.search = self._starting_from(anchors, line)
        self._publish()
        if quest.hopeless:
            return
        if line.mode == "operation" and quest.going:
            coarse = self._starting_from(anchors, Line(line.instance, line.model, "machine"))
            self._explore(coarse, share=0.2, counted=False)
            self._adopt_from_machines(coarse.plans())
        if self._goal is not None and self._monitor.iterations is None:
            self._explore(self.search, share=0.25)
            self._reorder_best(share=0.15)
        self._explore(self.search, share=1)

    def plans(self) -> Ints:
        return self.search.plans()

    @property
    def _has_time(self) -> bool:
        """A small line gets the ends of its front even past the deadline."""
        return not self._monitor.control.should_stop() or is_small(self._line.instance)

    def _anchors(self) -> dict[int, Ints]:
        """A good order for running everything at one speed, for each of a few speeds."""
        quest, line = self._quest, self._line
        by_time = line.levels.fastest_first
        spread = np.linspace(0, len(by_time) - 1, min(len(by_time), _MOST_ANCHORS)).round()
        levels = by_time[spread.astype(np.int64)].tolist()
        # No line is quicker than the buffered one, nor is that made quicker by a longer operation.
        fastest = self._at_levels(np.array(levels[0]))
        buffered = fastest if fastest.flow == "buffered" else replace(fastest, flow="buffered")
        relaxed = Scaled(buffered, "makespan")
        quest.least_makespan = relaxed.bound(
            _core.lower_bound(relaxed.problem, self._monitor.control)
        )
        anchors, sequence = {}, quest.sequence if quest.initial is None else quest.initial
        for level in takewhile(lambda _: self._has_time, levels):
            # Operation mode cannot improve the two ends of the front by any other means.
            share = 0.15 if line.mode != "machine" and level in (levels[0], levels[-1]) else 0.06
            if level == levels[0] and self._goal is not None:
                share = 0.25
            sequence, bound = self._order(np.array(level), sequence, share)
            if level == levels[0] and line.instance.flow in ("buffered", "blocking"):
                quest.least_makespan = max(quest.least_makespan, bound)
            anchors[level] = sequence
            quest.offer(line.row(sequence, level)[None], "auto")
            quest.advance(0)
        return anchors

    def _order(self, levels: Ints, start: Ints, share: float) -> tuple[Ints, float]:
        """The default solver's order at fixed speeds, and its lower bound."""
        left = self._monitor.time_left
        if not self._quest.going or (left is not None and left < self._set_up):
            return start, 0.0
        result = self._quest.ordered(self._at_levels(levels), self._method, start, share)
        return (start, 0.0) if result is None else (np.array(result.sequence), result.lower_bound)

    def _at_levels(self, levels: Ints) -> Instance:
        """On a large line this takes long enough for a report to fall due."""
        instance = self._line.at_levels(levels)
        self._monitor.report_if_due()
        return instance

    def _reorder_best(self, share: float) -> None:
        levels = self._quest.best.row[self._line.instance.num_jobs :]
        order, _ = self._order(levels, self._quest.sequence, share)
        self._adopt([np.concatenate([order, levels])])

    def _starting_from(self, anchors: dict[int, Ints], line: Line) -> _core.FrontSearch:
        search = _core.FrontSearch(line.plant, self._goal, self._seed)
        plans: list[tuple[int | Ints, Ints]] = [*anchors.items()]
        plans.append((line.leanest_levels, anchors[min(anchors)]))
        self._feed(search, (line.row(sequence, levels) for levels, sequence in plans))
        return search

    def _adopt_from_machines(self, rows: Ints) -> None:
        jobs = self._line.instance.num_jobs
        self._adopt(np.concatenate([row[:jobs], np.tile(row[jobs:], jobs)]) for row in rows)

    def _adopt(self, rows: Iterable[Ints]) -> None:
        self._feed(self.search, rows)
        self._publish()

    def _feed(self, search: _core.FrontSearch, rows: Iterable[Ints]) -> None:
        """One by one, as each plan of a large line takes a while."""
        for row in rows:
            if not self._has_time:
                return
            search.adopt(self._monitor.control, row[None])

    def _explore(self, search: _core.FrontSearch, share: float, counted: bool = True) -> None:
        quest, monitor, seconds = self._quest, self._monitor, self._quest.seconds(share)
        end, done = None if seconds is None else monitor.elapsed + seconds, 0
        turn = 1 + _OPERATIONS_IN_A_TURN // self._line.instance.times.size
        while quest.going and not search.complete and done != monitor.iterations:
            rounds = turn if monitor.iterations is None else min(turn, monitor.iterations - done)
            if end is not None and monitor.iterations is None and monitor.elapsed >= end:
                return
            left = None if end is None or monitor.iterations is not None else end - monitor.elapsed
            rounds = search.run(monitor.control, rounds, left and min(left, 10 * TURN_SECONDS))
            done += rounds
            if counted:
                self._publish()
            quest.advance(rounds * counted)

    def _publish(self) -> None:
        quest, search = self._quest, self.search
        quest.complete = search.complete
        if len(best := search.best(quest.goal)):
            quest.offer(best, "pareto")
        if self._goal is None:
            quest.note_front(search.values)
