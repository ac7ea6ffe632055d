"""The studies behind the paper's tables. Tables that can share runs do."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pfsp_rs.energy import EnergyModel
from pfsp_rs.experiment import grid
from pfsp_rs.experiment._algorithms import Algorithms
from pfsp_rs.experiment._goals import EnergyGoal, Goal, SequenceGoal
from pfsp_rs.experiment._plan import Plan, TimeLimit
from pfsp_rs.instance import Instance
from pfsp_rs.search._algorithm import Algorithm

GOALS = {objective: SequenceGoal(objective) for objective in ("makespan", "flowtime")}
RIVALS = ("gwo", "ba", "pso", "abc", "woa", "tso", "ssa", "fa")
PAPER_NINE = ("troa", *RIVALS)
ABLATIONS = ("troa-classic", "troa-neh-pr", "troa-vns-pr")
RECONSTRUCTIONS = ("itroa", "dhtroa")
LITERATURE = ("dde", "psoent", "hmsa")
"""Those of Table 11's methods for which a description could be found."""
CONTROL, NEH_CONTROL = CONTROLS = ("random", "random-neh")

FIRST_OF_EACH_GROUP = range(1, 61, 10)
SECONDS_PER_OPERATION = 0.0004
"""For the runs at equal time. It lets TROA do some of the paper's 20 iterations."""


class Strength(NamedTuple):
    """How much local search follows each update."""

    vns_trials: int
    relinking: bool

    @property
    def name(self) -> str:
        parts = [f"VNS {self.vns_trials}"] * bool(self.vns_trials) + ["PR"] * self.relinking
        return " + ".join(parts) or "none"

    def folder(self, objective: str) -> str:
        words = [] if self == DEFAULT_STRENGTH else self.name.lower().replace("+", "").split()
        return "-".join([objective, *words])

    def rules(self, names: Iterable[str]) -> dict[str, Algorithm]:
        settings: dict[str, list[object]] = {"vns_trials": [self.vns_trials]}
        if not self.relinking:
            settings |= {"relink_to_best": [False], "relink_pairs": [0]}
        return {name: grid(name, **settings)[0] for name in names}


DEFAULT_STRENGTH = Strength(10, True)


class Study(NamedTuple):
    """A later one may name the same folder, and then adds to it."""

    folder: str
    plan: Plan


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
    """For the parameter analysis, energy, equal time, and the rivals in the sweep."""
    weaker: tuple[Strength, ...]
    """The local searches of the sweep that lie below the default, the weakest first."""
    literature_iterations: int | None
    """None leaves each method its own budget, since their iterations are of unlike size."""

    @property
    def strengths(self) -> tuple[Strength, ...]:
        return (*self.weaker, DEFAULT_STRENGTH)


FULL = Scale(
    instances=tuple(range(1, 61)),
    runs=10,
    iterations=20,
    rates=tuple(tenths / 10 for tenths in range(1, 10)),
    few_runs=3,
    weaker=(
        *(Strength(trials, False) for trials in (0, 1, 3)),
        *(Strength(trials, True) for trials in (0, 1)),
    ),
    literature_iterations=None,
)
QUICK = Scale(
    instances=tuple(first + step for first in FIRST_OF_EACH_GROUP for step in (0, 1)),
    runs=2,
    iterations=2,
    rates=(0.1, 0.5, 0.9),
    few_runs=1,
    weaker=(Strength(0, False), Strength(1, False)),
    literature_iterations=1,
)


def studies(scale: Scale) -> Iterator[Study]:
    everywhere = _names(scale.instances)
    firsts = _names(number for number in scale.instances if number in FIRST_OF_EACH_GROUP)

    def study(
        folder: str,
        names: Sequence[str],
        algorithms: Algorithms,
        runs: int,
        goal: Goal = GOALS["makespan"],
        iterations: int | None = scale.iterations,
        time_limit: TimeLimit = None,
    ) -> Study:
        return Study(folder, Plan(names, algorithms, runs, goal, time_limit, iterations, 0, 1))

    def equal_time(instance: Instance) -> float:
        return round(SECONDS_PER_OPERATION * instance.times.size, 6)

    for objective, goal in GOALS.items():
        yield study(objective, everywhere, (*PAPER_NINE, *CONTROLS), scale.runs, goal)
        for strength in scale.weaker:
            folder = strength.folder(objective)
            yield study(folder, everywhere, strength.rules(PAPER_NINE), scale.few_runs, goal)
            yield study(folder, everywhere, strength.rules(("troa", *CONTROLS)), scale.runs, goal)
    yield study("variants", firsts, ABLATIONS + RECONSTRUCTIONS, scale.runs)
    yield study("parameters", firsts, grid("troa", er=scale.rates, pr=scale.rates), scale.few_runs)
    least_z = EnergyGoal(EnergyModel.published(), "machine")
    yield study("energy", everywhere, ("troa", "gwo"), scale.few_runs, least_z)
    yield study(
        "literature", everywhere, LITERATURE, scale.runs, iterations=scale.literature_iterations
    )
    for objective, goal in GOALS.items():
        folder = f"equal-time-{objective}"
        yield study(folder, everywhere, ("troa", "auto"), scale.few_runs, goal, None, equal_time)


def rematch(scale: Scale, objective: str, strength: Strength, names: Sequence[str]) -> Study:
    """Gives the rivals all their runs on some instances, at one strength of the sweep."""
    rules, goal = strength.rules(RIVALS), GOALS[objective]
    plan = Plan(names, rules, scale.runs, goal, None, scale.iterations, seed=0, threads=1)
    return Study(strength.folder(objective), plan)


def _names(numbers: Iterable[int]) -> list[str]:
    return [f"ta{number:03}" for number in numbers]
