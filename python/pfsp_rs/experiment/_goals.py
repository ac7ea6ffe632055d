"""What the runs of a study minimise: one of `solve`'s objectives, or the energy model's Z."""

import json
from dataclasses import asdict, dataclass
from typing import Any, Literal, TypeAlias

from pfsp_rs import energy
from pfsp_rs.energy._line import Line
from pfsp_rs.energy._solve import check_algorithm
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import OBJECTIVES, Objective, SpeedMode
from pfsp_rs.result import Result
from pfsp_rs.search._algorithm import Algorithm
from pfsp_rs.search._scaled import Scaled
from pfsp_rs.solve import solve
from pfsp_rs.taillard import best_known


@dataclass(frozen=True)
class SequenceGoal:
    objective: Objective

    stored = ("lower_bound",)
    """The attributes of a result that a record keeps for this goal alone."""

    def check_algorithm(self, algorithm: Algorithm) -> None:
        """Every algorithm can order jobs."""

    def check_instance(self, instance: Instance) -> None:
        Scaled(instance, self.objective)

    def solve(self, instance: Instance, **search: Any) -> Result:
        return solve(instance, self.objective, then=None, **search)

    def best_known(self, instance: Instance) -> int | None:
        return best_known(instance, self.objective)

    def description(self) -> dict[str, Any]:
        return {"objective": self.objective}


@dataclass(frozen=True)
class EnergyGoal:
    model: energy.EnergyModel
    speed_mode: SpeedMode

    stored = ("makespan", "energy_kj", "speeds")

    def check_algorithm(self, algorithm: Algorithm) -> None:
        check_algorithm(algorithm)

    def check_instance(self, instance: Instance) -> None:
        Line(instance, self.model, self.speed_mode)

    def solve(self, instance: Instance, **search: Any) -> energy.EnergyResult:
        return energy.solve(instance, self.model, self.speed_mode, **search)

    def best_known(self, instance: Instance) -> None:
        """No values of Z are published."""

    def description(self) -> dict[str, Any]:
        model = json.loads(json.dumps(asdict(self.model), default=lambda number: number.item()))
        return {"objective": "z", "energy": {"speed_mode": self.speed_mode, "model": model}}


Goal: TypeAlias = SequenceGoal | EnergyGoal


def goal_of(
    objective: Objective | Literal["z"] | None,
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
    _checks.choice("objective", objective, (*OBJECTIVES, "z"))
    if objective == "z":
        return EnergyGoal(energy.EnergyModel() if model is None else model, speed_mode or "machine")
    if has_speeds:
        raise InputError(
            f"an energy model and a speed mode go with objective 'z', not {objective!r}"
        )
    return SequenceGoal(objective)
