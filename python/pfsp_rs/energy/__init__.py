"""Energy, its cost and its peak, and the trade-off between those and the makespan."""

from pfsp_rs.energy._front import Front
from pfsp_rs.energy._machines import read_machines
from pfsp_rs.energy._model import EnergyModel
from pfsp_rs.energy._plan import Plan, evaluate
from pfsp_rs.energy._result import EnergyResult, LimitError
from pfsp_rs.energy._solve import front, solve
from pfsp_rs.energy._tariff import Tariff, read_tariff

__all__ = [
    "EnergyModel",
    "EnergyResult",
    "Front",
    "LimitError",
    "Plan",
    "Tariff",
    "evaluate",
    "front",
    "read_machines",
    "read_tariff",
    "solve",
]
