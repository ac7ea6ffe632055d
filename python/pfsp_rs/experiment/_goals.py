"""What the runs of a study seek: one of `solve`'s objectives, the energy model's Z, or a front."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, TypeAlias

from pfsp_rs import energy
from pfsp_rs.energy._lines import line_for, timed_by
from pfsp_rs.energy._solve import check_algorithm
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import STUDY_OBJECTIVES, Objective, SpeedMode, StudyObjective
from pfsp_rs.result import Improvement, Searched
from pfsp_rs.search._algorithm import Algorithm
from pfsp_rs.search._scaled import Scaled
from pfsp_rs.solve import solve
from pfsp_rs.taillard import best_known


class Outcome(NamedTuple):
    search: Searched
    kept: dict[str, Any]
    """What a record keeps of the answer."""
    history: Sequence[Improvement]


@dataclass(frozen=True)
class SequenceGoal:
    objective: Objective

    def check_algorithm(self, algorithm: Algorithm) -> None:
        """Every algorithm can order jobs."""

    def check_instance(self, instance: Instance) -> None:
        Scaled(instance, self.objective)

    def solve(self, instance: Instance, **search: Any) -> Outcome:
        result = solve(instance, self.objective, then=None, **search)
        kept = _kept(result, "lower_bound")
        if result._dispatch is not None:
            # The sequence alone would not give the value again.
            kept["dispatch"] = result._listed_dispatch
        return Outcome(result, kept, result._improvements)

    def best_known(self, instance: Instance) -> int | None:
        return best_known(instance, self.objective)

    def description(self) -> dict[str, Any]:
        return {"objective": self.objective}


@dataclass(frozen=True)
class EnergyGoal:
    model: energy.EnergyModel
    speed_mode: SpeedMode

    objective: ClassVar[str] = "z"

    def check_algorithm(self, algorithm: Algorithm) -> None:
        check_algorithm(algorithm)

    def check_instance(self, instance: Instance) -> None:
        line_for(instance, self.model, self.speed_mode)
        if reason := timed_by(instance, self.model):
            raise InputError(f"a study of the energy model and {reason} do not combine")

    def solve(self, instance: Instance, **search: Any) -> Outcome:
        plan = energy.solve(instance, self.model, self.speed_mode, **search)
        return Outcome(plan, _kept(plan, "makespan", "energy_kj", "speeds"), plan._improvements)

    def best_known(self, instance: Instance) -> None:
        """None are published."""

    def description(self) -> dict[str, Any]:
        model = json.loads(json.dumps(self.model._stored(), default=lambda number: number.item()))
        settings = {"speed_mode": self.speed_mode, "model": model}
        return {"objective": self.objective, "energy": settings}


@dataclass(frozen=True)
class FrontGoal(EnergyGoal):
    """A run's value is what its hypervolume lacks of 1, so that lower is better as ever."""

    objective = "front"

    def solve(self, instance: Instance, **search: Any) -> Outcome:
        front = energy.front(instance, self.model, self.speed_mode, **search)
        history = front._descent()
        points = zip(*(values.tolist() for values in front._values), strict=True)
        kept = [{"makespan": makespan, "energy_kj": kj} for makespan, kj in points]
        return Outcome(front, {"value": 1 - front.hypervolume, "front": kept}, history)


def _kept(result: object, *more: str) -> dict[str, Any]:
    return {name: getattr(result, name) for name in ("value", "sequence", *more)}


Goal: TypeAlias = SequenceGoal | EnergyGoal


def goal_of(
    objective: StudyObjective | None,
    model: energy.EnergyModel | None,
    speed_mode: SpeedMode | None,
) -> Goal:
    has_speeds = model is not None or speed_mode is not None
    if objective is None:
        objective = "z" if has_speeds else "makespan"
    if objective == "max-lateness":
        raise InputError(
            "a study compares values as ratios, so max-lateness does not combine with it"
        )
    _checks.choice("objective", objective, STUDY_OBJECTIVES)
    if objective in ("z", "front"):
        kind = EnergyGoal if objective == "z" else FrontGoal
        return kind(energy.EnergyModel() if model is None else model, speed_mode or "machine")
    if has_speeds:
        raise InputError(
            f"an energy model and a speed mode go with objective 'z' or 'front', not {objective!r}"
        )
    return SequenceGoal(objective)
