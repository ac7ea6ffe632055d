"""The value of given sequences."""

from collections.abc import Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs import _core
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import Numbers, Objective
from pfsp_rs.search._scaled import Scaled


@overload
def evaluate(instance: Instance, sequence: Sequence[int], objective: Objective = ...) -> float: ...
@overload
def evaluate(
    instance: Instance, sequence: Sequence[Sequence[int]], objective: Objective = ...
) -> Numbers: ...
@overload
def evaluate(instance: Instance, sequence: ArrayLike, objective: Objective = ...) -> Any: ...
def evaluate(
    instance: Instance, sequence: ArrayLike, objective: Objective = "makespan"
) -> float | Numbers:
    """The value of a sequence of 0-based job indices, or an array of them for a 2-D batch.

    `objective` is one of those of `solve`. Whole times give whole values. With parallel machines
    or several lines, it is that of the plan in which each job goes where it ends first.
    """
    scaled = Scaled(instance, objective)
    sequences = _checks.permutations("sequence", sequence, instance.num_jobs)
    if sequences.ndim == 1:
        return scaled.evaluate(sequences)
    if not scaled.exact:
        return np.array([scaled.evaluate(row) for row in sequences], dtype=np.float64)
    control = _core.Control()
    costs = scaled.problem.costs(sequences, control)
    if control.interrupted:
        raise KeyboardInterrupt
    return scaled.values(costs)
