"""What the searches of one call share: the line, the goal, the budget and the best so far."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs.energy._line import ROUNDING, Goal, Line
from pfsp_rs.instance import Instance
from pfsp_rs.model._types import Costs, Floats, Ints, Numbers, Objective
from pfsp_rs.result import Result
from pfsp_rs.search._algorithm import Algorithm
from pfsp_rs.search._monitor import Monitor, Progress
from pfsp_rs.search._run import completed
from pfsp_rs.search._scaled import Scaled
from pfsp_rs.search._search import Search
from pfsp_rs.solve import solve

_TIE_BREAK = 1e-9
_STAGE_GROWTH = 1.1
"""A front is noted again once the time spent has grown by this factor."""


class Best(NamedTuple):
    row: Ints
    score: float
    makespan: float
    bill: float
    on_time: bool = True


class Stage(NamedTuple):
    """A front as it stood during the search."""

    iteration: int
    elapsed: float
    makespans: Numbers
    bills: Floats


class Quest(Search):
    def __init__(
        self,
        line: Line,
        monitor: Monitor,
        seed: int,
        initial: ArrayLike | None,
        max_makespan: float | None = None,
        max_energy: float | None = None,
    ) -> None:
        start = None
        if initial is not None:
            jobs = line.instance._jobs("initial", initial)
            start = completed(Scaled(line.instance, "makespan"), jobs, monitor)
        super().__init__(monitor, seed, start)
        self.line, self.objective = line, "z"
        if line.tariff is not None:
            self.objective = "cost"
        elif max_energy is None and (max_makespan is not None or line.keeps_due_dates):
            self.objective = "energy"
        elif max_energy is not None and max_makespan is None:
            self.objective = "makespan"
        self._deadline = math.inf if max_makespan is None else line.ticks_until(max_makespan)
        self.max_makespan = math.inf if max_makespan is None else max_makespan * ROUNDING
        self.max_energy = math.inf if max_energy is None else max_energy * ROUNDING
        self.least_makespan = 0.0
        """A lower bound, at any speeds."""
        self.must_be_late = False
        """Whether it is proven that some job misses a due date that it should keep."""
        self.complete = False
        """Whether every plan has been accounted for."""
        self.stages: list[Stage] = []
        given = self.pinned_first(np.arange(line.instance.num_jobs))
        self.best = Best(line.row(given, 0), math.inf, math.inf, math.inf)
        self._start_from(self.sequence)
        if self.initial is not None:
            self._start_from(self.pinned_first(self.initial))

    @property
    def sequence(self) -> Ints:
        return self.best.row[: self.line.instance.num_jobs]

    @property
    def goal(self) -> Goal:
        return *self.weights(self.objective), self._deadline, self.max_energy

    def weights(self, objective: str) -> tuple[float, float]:
        """Those of a tick and of the bill."""
        makespan, dearest, cheapest = self.line.ranges
        bill = dearest - cheapest
        per_time, per_bill = {
            "z": self.line.z_weights,
            "makespan": (1 / makespan, _TIE_BREAK / bill),
        }.get(objective, (_TIE_BREAK / makespan, 1 / bill))
        return per_time * float(self.line.scale.unit), per_bill

    @property
    def least_bill(self) -> float:
        return self.line.least_bill(self.least_makespan)

    @property
    def hopeless(self) -> bool:
        """Whether a bound shows that a limit cannot be met."""
        too_long = self.least_makespan > self.max_makespan
        return too_long or self.must_be_late or self.least_bill > self.max_energy

    @property
    def going(self) -> bool:
        return not self.complete and self.monitor.stopped is None

    def seconds(self, share: float) -> float | None:
        """A share of the time limit, as far as it is left."""
        monitor = self.monitor
        if monitor.time_limit is None or (left := monitor.time_left) is None:
            return None
        return min(left, share * monitor.time_limit)

    def is_over(self, _: Progress) -> bool:
        """A callback for a search within this one. Asking also gives this one's its turn."""
        return self.monitor.control.should_stop()

    def ordered(
        self,
        instance: Instance,
        method: Algorithm,
        start: Ints,
        share: float,
        objective: Objective = "makespan",
    ) -> Result | None:
        """The solver's result at fixed speeds, if there is time for one."""
        monitor, seconds = self.monitor, self.seconds(share)
        if seconds is not None and seconds <= 0:
            return None
        result = solve(
            instance,
            objective,
            algorithm=method,
            time_limit=seconds,
            iterations=monitor.iterations,
            seed=self.new_seed(),
            threads=monitor.threads,
            initial=start.tolist(),
            callback=self.is_over,
            then=None if objective == "makespan" else "makespan",
        )
        if result.stopped == "interrupt":
            monitor.halt("interrupt")
        return result

    def pinned_first(self, order: Ints) -> Ints:
        pinned = np.array(self.line.instance._pins(None), dtype=np.int64)
        return np.concatenate([pinned, order[~np.isin(order, pinned)]])

    def _start_from(self, order: Ints) -> None:
        """Offers an order at each uniform speed."""
        self.offer(self.line.at_each_speed(order), "start")

    def offer(self, rows: Ints, source: str) -> None:
        scores = self.line.scores(rows, self.goal)
        if scores.min() < self.best.score:
            row = rows[scores.argmin()].copy()
            makespan, bill = (each[0].item() for each in self.line.values(row[None]))
            self.best = Best(row, float(scores.min()), makespan, bill, self.line.is_on_time(row))
            value, feasible = self.judge()
            if feasible:
                self._record(value, source)

    def note_front(self, values: Callable[[], tuple[Costs, Floats]]) -> None:
        monitor = self.monitor
        if not self.stages or monitor.elapsed >= _STAGE_GROWTH * self.stages[-1].elapsed:
            makespans, bills = values()
            numbers = self.line.scale.numbers(makespans)
            self.stages.append(Stage(monitor.iteration, monitor.elapsed, numbers, bills))

    def judge(self) -> tuple[float, bool]:
        """The best plan's value, and whether it keeps the limits."""
        _, _, makespan, bill, on_time = self.best
        feasible = on_time and makespan <= self.max_makespan and bill <= self.max_energy
        return self._value(makespan, bill), feasible

    def _value(self, makespan: float, bill: float) -> float:
        z: float = self.line.z(makespan, bill)
        return {"z": z, "makespan": makespan}.get(self.objective, bill)

    def standing(self) -> tuple[float, list[int], float]:
        bound = self._value(self.least_makespan, self.least_bill)
        return self.judge()[0], self.sequence.tolist(), bound
