"""A slow, plain evaluator in pure Python. Every kernel is tested against it."""

from pfsp_rs.reference._evaluate import completion_times, evaluate, makespan_and_energy

__all__ = ["completion_times", "evaluate", "makespan_and_energy"]
