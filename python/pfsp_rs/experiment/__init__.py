"""Studies: many runs of many algorithms on many instances, stored as they finish."""

from pfsp_rs.experiment._algorithms import grid
from pfsp_rs.experiment._load import load
from pfsp_rs.experiment._runner import run

__all__ = ["grid", "load", "run"]
