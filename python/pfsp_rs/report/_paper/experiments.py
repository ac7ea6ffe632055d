"""The studies behind the paper's tables. Tables that can share runs do."""

from dataclasses import dataclass

from pfsp_rs.energy import EnergyModel
from pfsp_rs.experiment import grid
from pfsp_rs.experiment._algorithms import Algorithms
from pfsp_rs.experiment._goals import EnergyGoal, Goal, SequenceGoal
from pfsp_rs.experiment._plan import Plan, TimeLimit
from pfsp_rs.instance import Instance

GOALS = {objective: SequenceGoal(objective) for objective in ("makespan", "flowtime")}
PAPER_NINE = ("troa", "gwo", "ba", "pso", "abc", "woa", "tso", "ssa", "fa")
ABLATIONS = ("troa-classic", "troa-neh-pr", "troa-vns-pr")
RECONSTRUCTIONS = ("itroa", "dhtroa")
CONTROL = "random"

FIRST_OF_EACH_GROUP = range(1, 61, 10)
SECONDS_PER_OPERATION = 0.0004
"""For the runs at equal time. It lets TROA do about half of the paper's 20 iterations."""


@dataclass(frozen=True, kw_only=True)
class Scale:
    """How much is run."""

    instances: tuple[int, ...]
    """Taillard's numbers."""
    runs: int
    iterations: int
    rates: tuple[float, ...]
    """The values that Er and pr each take in the parameter analysis."""
    few_runs: int
    """For the parameter analysis, energy, and the runs at equal time."""


FULL = Scale(
    instances=tuple(range(1, 61)),
    runs=10,
    iterations=20,
    rates=tuple(tenths / 10 for tenths in range(1, 10)),
    few_runs=3,
)
QUICK = Scale(
    instances=tuple(first + step for first in FIRST_OF_EACH_GROUP for step in (0, 1)),
    runs=2,
    iterations=2,
    rates=(0.1, 0.5, 0.9),
    few_runs=1,
)


def plans(scale: Scale) -> dict[str, Plan]:
    """Each study, by the name of its folder."""

    def plan(
        numbers: tuple[int, ...],
        algorithms: Algorithms,
        runs: int,
        goal: Goal,
        time_limit: TimeLimit = None,
    ) -> Plan:
        names = [f"ta{number}" for number in numbers]
        iterations = scale.iterations if time_limit is None else None
        return Plan(names, algorithms, runs, goal, time_limit, iterations, seed=0, threads=1)

    def equal_time(instance: Instance) -> float:
        return round(SECONDS_PER_OPERATION * instance.times.size, 6)

    firsts = tuple(number for number in scale.instances if number in FIRST_OF_EACH_GROUP)
    found = {
        objective: plan(scale.instances, (*PAPER_NINE, CONTROL), scale.runs, goal)
        for objective, goal in GOALS.items()
    }
    found["variants"] = plan(firsts, ABLATIONS + RECONSTRUCTIONS, scale.runs, GOALS["makespan"])
    rates = grid("troa", er=scale.rates, pr=scale.rates)
    found["parameters"] = plan(firsts, rates, scale.few_runs, GOALS["makespan"])
    least_z = EnergyGoal(EnergyModel.published(), "machine")
    found["energy"] = plan(scale.instances, ("troa", "gwo"), scale.few_runs, least_z)
    for objective, goal in GOALS.items():
        found[f"equal-time-{objective}"] = plan(
            scale.instances, ("troa", "auto"), scale.few_runs, goal, equal_time
        )
    return found
