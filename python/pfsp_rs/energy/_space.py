"""Orders and speeds together, as the hybrid loop of the population algorithms searches them."""

from typing import Any

import numpy as np

from pfsp_rs import _core
from pfsp_rs.energy._quest import Quest
from pfsp_rs.model._types import Floats, Ints
from pfsp_rs.search._encoding import decode, encode
from pfsp_rs.search._scaled import Scaled


class PlanSpace:
    """A position is one value for each job, and then one for each group.

    The speeds divide the range from 0 to 1 evenly, and values beyond it give the nearest speed.
    """

    def __init__(self, quest: Quest) -> None:
        self._quest, self._plant, self._goal = quest, quest.line.plant, quest.goal
        self._problem = Scaled(quest.line.instance, "makespan").problem
        self._groups, self._speeds = quest.line.energies.shape
        self.jobs = quest.line.instance.num_jobs
        self.dimension = self.jobs + self._groups
        self.initial = None if quest.initial is None else quest.best.row.copy()

    def decode(self, positions: Floats) -> Ints:
        order, speeds = np.split(positions, [self.jobs], axis=-1)
        levels = (speeds.clip(0, 1) * self._speeds).astype(np.int64).clip(max=self._speeds - 1)
        return np.concatenate([decode(order), levels], axis=-1)

    def encode(self, solutions: Ints) -> Floats:
        order, levels = np.split(solutions, [self.jobs], axis=-1)
        return np.concatenate([encode(order), (levels + 0.5) / self._speeds], axis=-1)

    def score(self, solution: Ints) -> Any:
        return self.scores(solution[None])[0]

    def scores(self, solutions: Ints) -> Floats:
        return self._plant.scores(solutions, self._goal)

    def values(self, scores: Floats) -> Floats:
        return scores.copy()

    def neh(self, count: int, alpha: float) -> Ints:
        quest = self._quest
        orders = _core.randomised_neh(
            self._problem, quest.monitor.control, count, alpha, quest.new_seed()
        )
        return np.hstack(
            [orders, quest.rng.integers(self._speeds, size=(len(orders), self._groups))]
        )

    def vns(self, solutions: Ints, trials: int) -> tuple[Ints, Floats]:
        quest = self._quest
        return self._plant.vns(
            quest.monitor.control, self._goal, solutions, trials, quest.new_seed()
        )

    def relink(self, starts: Ints, targets: Ints) -> tuple[Ints, Floats]:
        return self._plant.relink(self._quest.monitor.control, self._goal, starts, targets)

    def offer(self, solution: Ints, score: Any, source: str) -> None:
        self._quest.offer(solution[None], source)
