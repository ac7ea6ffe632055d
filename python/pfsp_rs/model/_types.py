"""Type aliases, and the names of the objectives, flows and formats."""

from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Bools: TypeAlias = NDArray[np.bool_]
Costs: TypeAlias = NDArray[np.uint64]
"""Times or objective values in the core's integer units."""
Numbers: TypeAlias = NDArray[np.int64 | np.float64]
"""A user's numbers: integers if all are whole, floats otherwise."""
Records: TypeAlias = dict[str, list[Any]]
"""A table's columns, by name."""

Objective: TypeAlias = Literal[
    "makespan", "flowtime", "tardiness", "late-jobs", "max-lateness", "changeovers"
]
StudyObjective: TypeAlias = Objective | Literal["z", "front"]
Flow: TypeAlias = Literal["buffered", "blocking", "no-wait", "no-idle"]
SpeedMode: TypeAlias = Literal["machine", "job", "operation"]

OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
STUDY_OBJECTIVES = (*OBJECTIVES, "z", "front")
FLOWS: tuple[Flow, ...] = get_args(Flow)
SPEED_MODES: tuple[SpeedMode, ...] = get_args(SpeedMode)
WEIGHTED = ("flowtime", "tardiness", "late-jobs")
DATED = ("tardiness", "late-jobs", "max-lateness")
"""The objectives that need due dates."""
PEAKS = ("makespan", "max-lateness")
"""The objectives that take the largest of the jobs' values, and not their sum."""
PLAN_VERSIONS = {"pfsp-result": 2, "pfsp-energy-plan": 2, "pfsp-energy-front": 2}
VERSIONS = PLAN_VERSIONS | {"pfsp-layout": 1, "pfsp-choices": 1}
"""The newest version of each stored JSON format."""
