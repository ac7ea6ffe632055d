"""Machines with several speeds, and the trade-off between makespan and energy."""

from pfsp_rs.energy._front import Front
from pfsp_rs.energy._model import EnergyModel
from pfsp_rs.energy._plan import Plan, evaluate
from pfsp_rs.energy._result import EnergyResult, LimitError
from pfsp_rs.energy._solve import front, solve

__all__ = [
    "EnergyModel",
    "EnergyResult",
    "Front",
    "LimitError",
    "Plan",
    "evaluate",
    "front",
    "solve",
]
