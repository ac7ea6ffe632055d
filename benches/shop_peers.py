"""PyJobShop (CP-SAT) on parallel machines and several lines: at equal time, and small optima.

It is not a dependency: `pip install pyjobshop`. It has one worker, and the time that it takes to
build its model does not count.
"""

import argparse
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, permutations, product
from statistics import fmean

import numpy as np
import pyjobshop

import pfsp_rs as pf
from common import Case, budget, gap, generated, print_table, size, with_setups
from pfsp_rs.reference._machines import machines_of
from shops import CASES, grouped, solved

WEIGHTS = {"makespan": "makespan", "flowtime": "total_flow_time", "tardiness": "total_tardiness"}
SHAPES = {
    "identical": {"parallel": [2, 1, 2]},
    "eligibility": {"parallel": [2, 2, 2]},
    "lines": {"lines": 2},
    "lines of identical": {"lines": 2, "parallel": [1, 2, 1]},
}


def with_tasks(instance: pf.Instance, objective: str) -> tuple[pyjobshop.Model, list[list]]:
    """A model without resources, and its tasks by job and stage."""
    model, tasks = pyjobshop.Model(), []
    given = {
        "weight": instance.weights,
        "release_date": instance.release_dates,
        "due_date": instance.due_dates,
    }
    for j in range(instance.num_jobs):
        job = model.add_job(**{name: int(v[j]) for name, v in given.items() if v is not None})
        tasks.append([model.add_task(job) for _ in range(instance.num_machines)])
        for pair in pairwise(tasks[j]):
            model.add_end_before_start(*pair)
    model.set_objective(**{f"weight_{WEIGHTS[objective]}": 1})
    return model, tasks


def model_of_capacities(instance: pf.Instance, objective: str) -> pyjobshop.Model:
    """A stage of identical machines is one resource, which spares CP-SAT their symmetry."""
    model, tasks = with_tasks(instance, objective)
    stages = [model.add_renewable(count) for count in instance.parallel]
    for (j, k), time in np.ndenumerate(instance.times):
        model.add_mode(tasks[j][k], stages[k], int(time), 1)
    return model


def model_of_machines(instance: pf.Instance, objective: str) -> pyjobshop.Model:
    model, tasks = with_tasks(instance, objective)
    jobs, machines = range(instance.num_jobs), machines_of(instance)
    for _ in range(instance.lines):
        line = [model.add_machine() for _ in machines]
        for j in jobs:
            modes = [[] for _ in tasks[j]]
            for own, resource in zip(machines, line, strict=True):
                if own.times[j] is not None:
                    mode = model.add_mode(tasks[j][own.stage], resource, int(own.times[j]))
                    modes[own.stage].append(mode)
            for earlier, later in pairwise(modes) if instance.lines > 1 else ():
                for mode in earlier:
                    model.add_mode_dependency(mode, later)
        for pair in pairwise(line) if instance.parallel is None else ():
            model.add_same_sequence(*pair)
        for own, resource in zip(machines, line, strict=True):
            users = [j for j in jobs if own.times[j] is not None and instance.setups is not None]
            for a, b in permutations(users, 2):
                time = int(instance.setups[own.stage, a, b])
                model.add_setup_time(resource, tasks[a][own.stage], tasks[b][own.stage], time)
    return model


def with_pyjobshop(instance: pf.Instance, seconds: float) -> float:
    """The makespan, which is infinite if it finds no schedule."""
    build = model_of_capacities if instance.lines == 1 else model_of_machines
    model = build(instance, "makespan")
    return model.solve(time_limit=seconds, display=False, num_workers=1).objective


def race(cases: Sequence[Case], factor: float) -> None:
    ours = [gap(solved(case, factor).value, case.published) for case in cases]
    theirs = [
        gap(with_pyjobshop(instance, budget(instance, factor)), published)
        for instance, _, published in cases
    ]

    def row(name: str, group: list[int]) -> list[object]:
        found = [theirs[at] for at in group if math.isfinite(theirs[at])]
        means = fmean(ours[at] for at in group), fmean(found) if found else "none"
        wins = sum(theirs[at] < ours[at] for at in group)
        return [name, *means, f"{len(found)} of {len(group)}", wins]

    header = ["makespan gap, %", "auto", "PyJobShop", "it has a schedule", "it is better"]
    print_table(header, (row(*group) for group in grouped(cases, size).items()))


def small_cases(jobs: int) -> Iterator[tuple[pf.Instance, str]]:
    rng, switches = np.random.default_rng(0), [(False, True)] * 2
    for seed, (shape, objective, setups, dated) in enumerate(product(SHAPES, WEIGHTS, *switches)):
        instance = replace(
            generated(jobs, 3, seed),
            due_dates=rng.integers(100, 50 * jobs, jobs),
            release_dates=rng.integers(0, 100, jobs) if dated else None,
            weights=rng.integers(1, 6, jobs) if dated else None,
            **SHAPES[shape],
        )
        if shape == "eligibility":
            # Each job is barred from one of a stage's two machines, or from neither.
            barred = rng.integers(4, size=(3, 1, jobs)) == np.arange(2)[:, None]
            times = np.where(barred, None, rng.integers(1, 100, barred.shape)).tolist()
            stages = [{f"{k}a": a, f"{k}b": b} for k, (a, b) in enumerate(times)]
            instance = replace(instance, parallel=stages)
        yield with_setups(instance, 0.5, seed) if setups else instance, objective


def optima(jobs: int, seconds: float) -> None:
    """Both prove small instances, over all schedules."""
    agreed, cases = 0, list(small_cases(jobs))
    for instance, objective in cases:
        model = model_of_machines(instance, objective)
        theirs = model.solve(time_limit=seconds, display=False, num_workers=1)
        ours = pf.solve(instance, objective, "exact", seconds, threads=1, then=None)
        if ours.optimal and ours.value == theirs.objective == theirs.lower_bound:
            agreed += 1
        else:
            print(
                f"{instance}, {objective}: {ours.lower_bound} to {ours.value},"
                f" against {theirs.lower_bound:g} to {theirs.objective:g}"
            )
    print(f"The optima agree on {agreed} of {len(cases)} instances")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=[*CASES, "optima"])
    parser.add_argument("--factor", type=float, default=10, help="milliseconds for each operation")
    parser.add_argument("--jobs", type=int, help="at most in a race, and exactly for the optima")
    parser.add_argument("--seconds", type=float, default=60, help="for each of the optima")
    options = parser.parse_args()
    if options.part == "optima":
        optima(options.jobs or 5, options.seconds)
    else:
        # The model of several lines grows with the square of the jobs.
        most = options.jobs or (50 if options.part == "distributed" else math.inf)
        chosen = [case for case in CASES[options.part]() if case.instance.num_jobs <= most]
        race(chosen, options.factor)
