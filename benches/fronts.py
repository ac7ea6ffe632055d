"""Fronts of `auto`, TROA and pymoo's NSGA-II and MOEA/D, on one thread and one evaluator.

pymoo is not a dependency: `pip install pymoo`.
"""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from unittest.mock import patch

import moocore
import numpy as np
import polars as pl
from pymoo.algorithms.moo.moead import ParallelMOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import ox, random_sequence
from pymoo.optimize import minimize
from pymoo.termination.max_eval import MaximumFunctionCallTermination
from pymoo.termination.max_time import TimeBasedTermination

import pfsp_rs as pf
from common import budget, print_table, size, taillard_range
from pfsp_rs import _core
from pfsp_rs.energy._line import Line
from pfsp_rs.model._types import SPEED_MODES, Floats, Ints

POPULATION = 100
PEERS = ("NSGA-II", "MOEA/D")
TENTH = "auto, a tenth"


class Plans(Problem):
    """A plan is an order and then the speeds. Like our searches, it loses none that it has seen."""

    def __init__(self, line: Line) -> None:
        self.line, self.jobs = line, line.instance.num_jobs
        self.groups, self.speeds = line.energies.shape
        self.seen = np.empty((0, 2))
        super().__init__(n_var=self.jobs + self.groups, n_obj=2, vtype=int)

    def start(self) -> Ints:
        """Random plans, and NEH's order at each uniform speed, which gives the front its ends."""
        rng, line = np.random.default_rng(0), self.line
        ends = line.at_each_speed(pf.solve(line.instance, algorithm="neh", threads=1).sequence)
        self.spans = np.ptp(np.column_stack(line.values(ends)), axis=0)
        others = (
            line.row(rng.permutation(self.jobs), rng.integers(self.speeds, size=line.shape))
            for _ in range(POPULATION - len(ends))
        )
        return np.vstack([ends, *others])

    def _evaluate(self, x: Ints, out: dict[str, Floats], *_: object, **__: object) -> None:
        points = np.column_stack(self.line.values(x.astype(np.int64)))
        self.seen = moocore.filter_dominated(np.vstack([self.seen, points]))
        out["F"] = points / self.spans


class Mating(Crossover):
    """Order crossover on the jobs, and uniform crossover on the speeds."""

    def __init__(self) -> None:
        super().__init__(2, 2)

    def _do(self, problem: Plans, x: Ints, random_state: np.random.Generator, **_: object) -> Ints:
        jobs = problem.jobs
        children = np.where(random_state.random(x.shape[1:]) < 0.5, x, x[::-1])
        for pair, (one, other) in enumerate(zip(*x[:, :, :jobs], strict=True)):
            cut = random_sequence(jobs, random_state=random_state)
            children[:, pair, :jobs] = ox(one, other, cut), ox(other, one, cut)
        return children


class Change(Mutation):
    """Relocates a job in half of the plans, and draws one speed anew on average."""

    def _do(self, problem: Plans, x: Ints, random_state: np.random.Generator, **_: object) -> Ints:
        x, jobs = x.copy(), problem.jobs
        for row in np.flatnonzero(random_state.random(len(x)) < 0.5):
            order = x[row, :jobs].tolist()
            order.insert(random_state.integers(jobs), order.pop(random_state.integers(jobs)))
            x[row, :jobs] = order
        drawn = random_state.random(x[:, jobs:].shape) < 1 / problem.groups
        x[:, jobs:][drawn] = random_state.integers(problem.speeds, size=drawn.sum())
        return x


def peer(name: str, instance: pf.Instance, termination: object) -> Floats:
    problem = Plans(Line(instance, pf.energy.EnergyModel(), "machine"))
    operators = {"sampling": problem.start(), "crossover": Mating(), "mutation": Change()}
    weights = np.linspace([0, 1], [1, 0], POPULATION)
    method = (
        NSGA2(POPULATION, **operators) if name == "NSGA-II" else ParallelMOEAD(weights, **operators)
    )
    minimize(problem, method, termination, seed=0)
    return problem.seen


def ours(name: str, instance: pf.Instance, mode: str = "machine", **budget: float) -> Floats:
    front = pf.energy.front(instance, None, mode, algorithm=name, threads=1, **budget)
    return front.table.select("makespan", "energy_kj").to_numpy()


@contextmanager
def counting() -> Iterator[Callable[[], int]]:
    """Gives the candidates costed so far. A search for a front may start others of its own."""
    controls, make = [], _core.Control

    def noted(*arguments: object) -> _core.Control:
        controls.append(make(*arguments))
        return controls[-1]

    with patch.object(_core, "Control", noted):
        yield lambda: sum(control.evaluations for control in controls)


def measured(
    instance: pf.Instance, fronts: dict[str, Floats], mode: str = "machine"
) -> pl.DataFrame:
    """The indicators against the pooled front, and `Front.hypervolume` as a share of auto's."""
    worst = Line(instance, pf.energy.EnergyModel(), mode).worst
    areas = {name: moocore.hypervolume(each / worst, ref=[1, 1]) for name, each in fronts.items()}
    rows = [(instance.name, name, 0, *point) for name in fronts for point in fronts[name].tolist()]
    points = pl.DataFrame(
        rows, ["instance", "algorithm", "run", "makespan", "energy_kj"], orient="row"
    )
    return pf.stats.indicators(points.with_columns(group=pl.lit(size(instance)))).with_columns(
        of_auto=pl.Series([area / areas["auto"] for area in areas.values()])
    )


def print_means(table: pl.DataFrame, *keys: str) -> None:
    means = table.group_by(keys, maintain_order=True).agg(
        pl.col("of_auto").mean(),
        pl.col("of_auto").min().alias("least"),
        pl.col("hypervolume", "igd_plus", "epsilon").mean(),
    )
    figures = ["hypervolume / auto's", "least", "share of the pooled front's", "IGD+", "epsilon"]
    print_table([*keys, *figures], means.rows(), digits=3)


def equal_time(instances: list[pf.Instance], factor: float) -> None:
    def compare(instance: pf.Instance) -> pl.DataFrame:
        seconds = budget(instance, factor)
        fronts = {
            "auto": ours("auto", instance, time_limit=seconds),
            TENTH: ours("auto", instance, time_limit=seconds / 10),
            "troa": ours("troa", instance, time_limit=seconds),
        }
        fronts |= {name: peer(name, instance, TimeBasedTermination(seconds)) for name in PEERS}
        return measured(instance, fronts)

    table = pl.concat(map(compare, instances))
    print_means(table, "algorithm")
    for measure in ("of_auto", "hypervolume"):
        wide = table.pivot("algorithm", index="instance", values=measure)
        for name in (*PEERS, "troa"):
            behind = wide.filter(pl.col(TENTH) <= pl.col(name))["instance"].to_list()
            wins = f"{wide.height - len(behind)} of {wide.height}"
            print(f"By {measure}, {TENTH} beats {name} on {wins}.", *behind)


def equal_evaluations(instances: list[pf.Instance], _: float) -> None:
    """All get as many as auto's shortest search takes, which is one iteration."""

    def compare(instance: pf.Instance) -> pl.DataFrame:
        with counting() as used:
            fronts = {"auto": ours("auto", instance, iterations=1)}
        allowed = used()
        for iterations in count():
            with counting() as used:
                front = ours("troa", instance, iterations=iterations)
            if used() > allowed:
                break
            fronts["troa"] = front
        fronts |= {
            name: peer(name, instance, MaximumFunctionCallTermination(allowed)) for name in PEERS
        }
        print(f"{instance.name}: {allowed:,} evaluations", flush=True)
        return measured(instance, fronts)

    print_means(pl.concat(map(compare, instances)), "algorithm")


def modes(instances: list[pf.Instance], factor: float) -> None:
    def compare(instance: pf.Instance, mode: str) -> pl.DataFrame:
        seconds = budget(instance, factor)
        fronts = {name: ours(name, instance, mode, time_limit=seconds) for name in ("auto", "troa")}
        return measured(instance, fronts, mode).with_columns(mode=pl.lit(mode))

    table = pl.concat(compare(each, mode) for mode in SPEED_MODES for each in instances)
    print_means(table, "mode", "algorithm")


if __name__ == "__main__":
    parts = {
        "time": (equal_time, "1-60"),
        "evaluations": (equal_evaluations, "1-21/10"),
        "modes": (modes, "21-30"),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--instances", type=taillard_range)
    parser.add_argument("--factor", type=float, default=5, help="milliseconds for each operation")
    options = parser.parse_args()
    run, usual = parts[options.part]
    run(options.instances or taillard_range(usual), options.factor)
