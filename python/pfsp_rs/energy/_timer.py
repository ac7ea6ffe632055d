"""The search where start times are chosen: a short order, and then annealing of the whole plan."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pfsp_rs import _core
from pfsp_rs.algorithms._auto import Auto
from pfsp_rs.energy._auto import Explorer, default_seconds
from pfsp_rs.energy._line import ROUNDING, Goal, Line
from pfsp_rs.energy._quest import Quest
from pfsp_rs.energy._timed import TimedLine
from pfsp_rs.model._calendar import open_time
from pfsp_rs.model._types import Ints, Objective
from pfsp_rs.search._monitor import Monitor

_HOT, _WARM, _GENTLE, _COLD = 0.6, 0.25, 0.05, 0.01
"""Temperatures, in what moving an average operation changes."""
_SMALL = 200
_STEPS = 16
"""Of the temperature, in one cooling."""
_LONGEST_STEP, _STEP_FOR_AN_OPERATION = 0.05, 2e-5
"""Seconds. To take the best plan out after a step is slow on a large line."""
_TRIES = 5
_FRONT_PLANS = 30


class Timer:
    """Stages get shares of the budget. Under one of iterations, the first orders get them all."""

    def __init__(self, quest: Quest, line: TimedLine, method: Auto, whole_front: bool) -> None:
        self._quest, self._line, self._method = quest, line, method
        self._monitor, self._whole_front = quest.monitor, whole_front
        self._front: list[tuple[int, float, Ints]] = []
        """Makespans in ticks, bills and plans, from the shortest on."""

    def run(self) -> None:
        quest = self._quest
        self._monitor.default_to(time_limit=default_seconds(self._line.instance))
        if self._whole_front:
            self._offer(quest.best.row)
        shortest = self._shortest()
        if quest.hopeless or self._monitor.control.should_stop():
            return
        if self._line.levels.count > 1:
            self._choose_speeds()
        if self._whole_front:
            self._trace(shortest)
        else:
            self._improve()

    def plans(self) -> Ints:
        return np.array([row for _, _, row in self._front])

    def _shortest(self) -> Ints:
        """The default solver's order at full speed, with its bounds."""
        quest, line = self._quest, self._line
        levels = line.usable(line.levels.fastest_first[0])
        start = quest.sequence if quest.initial is None else quest.pinned_first(quest.initial)
        objective: Objective = "tardiness" if line.keeps_due_dates else "makespan"
        instance = line.at_levels(levels.ravel())
        if line.keeps_due_dates and instance.due_dates is not None:
            dues = instance.due_dates.clip(max=line.deadline or instance.due_dates.max())
            instance = replace(instance, due_dates=dues, weights=None)
        result = None
        for _ in range(_TRIES):
            if (found := quest.ordered(instance, self._method, start, 0.15, objective)) is None:
                break
            result, start = found, np.array(found.sequence)
            if objective == "makespan":
                quest.least_makespan, enough = found.lower_bound, quest.max_makespan
            else:
                quest.must_be_late, enough = found.lower_bound > 0, 0
            # This solver closes in on a tight limit far sooner than annealing does.
            if found.value <= enough or quest.hopeless or not quest.going:
                break
        if result is None:
            return quest.best.row
        for level in line.levels.fastest_first[::-1]:
            self._offer_timed(row := line.row(start, level))
        return row

    def _choose_speeds(self) -> None:
        """As if the line had no rules and one price. That search knows speeds far better."""
        quest, line, monitor = self._quest, self._line, self._monitor
        if not quest.going:
            return
        plain = line.instance._with(**dict.fromkeys(line.instance._rules_in_use))
        deadline = line.deadline
        if deadline is not None:
            closed = [calendar.closed(deadline) for calendar in line.instance._calendars]
            times = [open_time(spans, np.array(deadline)).item() for spans in closed]
            deadline = min(times, default=deadline)
        seconds = quest.seconds(0.15)
        if seconds is not None and seconds <= 0:
            return
        own = Monitor(seconds, monitor.iterations, monitor.threads, callback=quest.is_over)
        budget = None if math.isinf(quest.max_energy) else quest.max_energy
        relaxed = Line(plain, line.model, line.mode)
        inner = Quest(relaxed, own, quest.new_seed(), quest.sequence.tolist(), deadline, budget)
        with own.searching("speeds", inner.standing):
            Explorer(inner, self._method, whole_front=False).run()
        if own.stopped == "interrupt":
            monitor.halt("interrupt")
        levels = relaxed.levels_in(inner.best.row).reshape(line.shape)
        self._offer_timed(line.row(quest.pinned_first(inner.sequence), levels))

    def _improve(self) -> None:
        """First gently, to keep what is good in the order. A small line then cools many times."""
        quest = self._quest
        heat, share = (_HOT, 0.2) if self._line.instance.times.size <= _SMALL else (_WARM, 1)
        self._anneal(quest.best.row, quest.goal, _GENTLE, 0.1)
        while quest.going:
            self._anneal(quest.best.row, quest.goal, heat, share)

    def _trace(self, shortest: Ints) -> None:
        """The two ends, and then deadlines that halve the widest step between two plans."""
        quest, share, tried = self._quest, 1 / _FRONT_PLANS, set[int]()
        limit, lean = quest.goal[2], quest.weights("energy")
        self._anneal(shortest, (*quest.weights("makespan"), limit, math.inf), _WARM, 2 * share)
        self._anneal(quest.best.row, (*lean, limit, math.inf), _WARM, 2 * share)
        while quest.going and self._front:
            steps = [
                (((later - ends) * (bill - less)), (ends + later) // 2, row)
                for (ends, bill, row), (later, less, _) in pairwise(self._front)
            ]
            steps += [(0, ends, row) for ends, _, row in self._front]
            # Once all have been tried, they are tried again from the better plans.
            _, deadline, row = max(steps, key=lambda step: (step[1] not in tried, step[0]))
            tried = tried | {deadline} if deadline not in tried else set()
            self._anneal(row, (*lean, deadline, math.inf), _WARM, share)

    def _anneal(self, start: Ints, goal: Goal, heat: float, share: float) -> None:
        """One cooling."""
        quest, monitor = self._quest, self._monitor
        search = _core.Annealing(self._line.timed, monitor.control, goal, start, quest.new_seed())
        self._offer(search.best())
        used = monitor.share_used
        share = max(1e-9, 1 - used) if used + 1.5 * share > 1 else share
        while quest.going and (done := (monitor.share_used - used) / share) < 1:
            rounds, seconds = 2**32, None
            if monitor.iterations is not None:
                rounds = math.ceil(monitor.iterations * share / _STEPS)
                rounds = min(rounds, monitor.iterations - monitor.iteration)
            elif monitor.time_limit is not None:
                longest = _LONGEST_STEP + _STEP_FOR_AN_OPERATION * self._line.instance.times.size
                seconds = min(longest, monitor.time_limit * share / _STEPS)
            now = heat * (_COLD / heat) ** done if done < 1 - 1 / _STEPS else 0
            rounds = search.run(monitor.control, now, rounds, seconds)
            self._offer(search.best())
            quest.advance(rounds)

    def _offer_timed(self, row: Ints) -> None:
        """What an order costs when it starts at once says little about it."""
        quest, control = self._quest, self._monitor.control
        self._offer(row)
        if not control.should_stop():
            self._offer(_core.Annealing(self._line.timed, control, quest.goal, row, 0).best())

    def _offer(self, row: Ints) -> None:
        quest, line = self._quest, self._line
        quest.offer(row[None], "auto")
        if not self._whole_front:
            value, feasible = quest.judge()
            at_the_bound = value <= quest.standing()[2] + abs(value) * (ROUNDING - 1)
            quest.complete = feasible and at_the_bound and quest.objective in ("cost", "energy")
            return
        ends, _, bill, on_time = line.measured(row)
        noise = 1e-9 * abs(bill)
        beaten = any(time <= ends and other <= bill + noise for time, other, _ in self._front)
        if on_time and ends <= quest.goal[2] and not beaten:
            kept = [each for each in self._front if each[0] < ends or each[1] < bill - noise]
            self._front = sorted([*kept, (ends, bill, row)], key=lambda each: each[0])
