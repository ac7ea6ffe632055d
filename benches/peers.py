"""PyJobShop (CP-SAT), pymoo and mealpy beside `auto`, on one thread and at equal time.

They are not dependencies: `pip install pyjobshop pymoo`, and `pip install --no-deps mealpy opfunu`,
since mealpy asks for an old NumPy that it does not need here.
"""

import argparse
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise, permutations, product

import mealpy
import numpy as np
import pyjobshop
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import ElementwiseProblem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

import pfsp_rs as pf
from common import (
    budget,
    gap,
    generated,
    print_table,
    size,
    taillard_range,
    with_due_dates,
    with_setups,
)
from pfsp_rs.model._types import FLOWS
from pfsp_rs.search._scaled import Scaled

WEIGHTS = {
    "makespan": "makespan",
    "flowtime": "total_flow_time",
    "tardiness": "total_tardiness",
    "late-jobs": "tardy_jobs",
}


def cp_model(instance: pf.Instance, objective: str) -> pyjobshop.Model:
    model, (jobs, stages) = pyjobshop.Model(), instance.times.shape
    closed = [[*map(tuple, each.closed(math.inf).tolist())] for each in instance._calendars]
    machines = [
        model.add_machine(own, instance.flow == "no-idle") for own in closed or [None] * stages
    ]
    pauses = [
        bool(closed) and name not in (instance.uninterrupted or ())
        for name in instance.machine_names
    ]
    tasks = []
    for j in range(jobs):
        given = {
            "weight": instance.weights,
            "release_date": instance.release_dates,
            "due_date": instance.due_dates,
        }
        job = model.add_job(
            **{name: int(values[j]) for name, values in given.items() if values is not None}
        )
        holds = [instance.flow == "blocking" and k < stages - 1 for k in range(stages)]
        tasks.append(
            [
                model.add_task(job, allow_idle=a, allow_breaks=b)
                for a, b in zip(holds, pauses, strict=True)
            ]
        )
        for task, machine, time in zip(tasks[j], machines, instance.times[j].tolist(), strict=True):
            model.add_mode(task, machine, time)
        at_once = instance.flow in ("blocking", "no-wait")
        for pair in pairwise(tasks[j]):
            (model.add_end_at_start if at_once else model.add_end_before_start)(*pair)
    for pair in pairwise(machines):
        model.add_same_sequence(*pair)
    if instance.setups is not None:
        for k, (a, b) in product(range(stages), permutations(range(jobs), 2)):
            model.add_setup_time(
                machines[k], tasks[a][k], tasks[b][k], int(instance.setups[k, a, b])
            )
    model.set_objective(**{f"weight_{WEIGHTS[objective]}": 1})
    return model


def evaluator(instance: pf.Instance) -> Callable[[np.ndarray], float]:
    """The peers that need a makespan function get ours, so that Python does not hold them back."""
    scaled = Scaled(instance, "makespan")
    return lambda order: scaled.problem.cost(np.asarray(order, dtype=np.int64))


def with_pyjobshop(instance: pf.Instance, seconds: float) -> float:
    model = cp_model(instance, "makespan")
    return model.solve(time_limit=seconds, display=False, num_workers=1).objective


def with_pymoo(instance: pf.Instance, seconds: float) -> float:
    makespan = evaluator(instance)

    class FlowShop(ElementwiseProblem):
        def _evaluate(self, order: np.ndarray, out: dict[str, float]) -> None:
            out["F"] = makespan(order)

    jobs = instance.num_jobs
    method = GA(
        20, PermutationRandomSampling(), crossover=OrderCrossover(), mutation=InversionMutation()
    )
    problem = FlowShop(n_var=jobs, xl=0, xu=jobs - 1, vtype=int)
    return minimize(problem, method, TimeBasedTermination(seconds), seed=0).F[0]


def with_mealpy(instance: pf.Instance, seconds: float) -> float:
    makespan, jobs = evaluator(instance), instance.num_jobs
    problem = {
        "obj_func": lambda keys: makespan(keys.argsort()),
        "bounds": mealpy.FloatVar(lb=[0] * jobs, ub=[1] * jobs),
        "log_to": None,
    }
    method = mealpy.GA.EliteSingleGA(epoch=100_000, pop_size=30)
    return method.solve(problem, termination={"max_time": seconds}, seed=0).target.fitness


def with_auto(instance: pf.Instance, seconds: float) -> float:
    return pf.solve(instance, time_limit=seconds, threads=1).value


def race() -> None:
    solvers = {
        "auto": with_auto,
        "PyJobShop": with_pyjobshop,
        "pymoo": with_pymoo,
        "mealpy": with_mealpy,
    }

    def row(instance: pf.Instance) -> list[object]:
        values = (solver(instance, budget(instance)) for solver in solvers.values())
        gaps = (
            gap(value, pf.best_known(instance)) if math.isfinite(value) else "none"
            for value in values
        )
        return [f"{instance.name}, {size(instance)}", *gaps]

    print_table(["makespan gap, %", *solvers], map(row, taillard_range("1-110/10")))


def small_cases() -> Iterator[tuple[pf.Instance, str]]:
    rng, switches = np.random.default_rng(0), [(False, True)] * 3
    for seed, (flow, objective, setups, releases, weights) in enumerate(
        product(FLOWS, list(WEIGHTS)[:3], *switches)
    ):
        if not (setups and flow == "no-idle"):
            instance = replace(
                with_due_dates(generated(6, 3, seed), 0.3, 0.6, seed),
                flow=flow,
                release_dates=rng.integers(0, 200, 6) if releases else None,
                weights=rng.integers(1, 6, 6) if weights else None,
            )
            yield with_setups(instance, 0.5, seed) if setups else instance, objective


def cases_with_breaks() -> Iterator[tuple[pf.Instance, str]]:
    rng, wholes = np.random.default_rng(0), ([], [1], [0, 1, 2])
    for seed, (objective, shared, whole, _) in enumerate(
        product(WEIGHTS, (True, False), wholes, range(3))
    ):
        edges = rng.integers(15, 130, (3, 8)).cumsum(axis=1).reshape(3, -1, 2)
        instance = with_due_dates(generated(6, 3, seed), -0.1, 0.8, seed)
        extras = {"weights": rng.integers(1, 6, 6), "release_dates": rng.integers(0, 100, 6)}
        yield (
            replace(instance, breaks=edges[0] if shared else edges, uninterrupted=whole, **extras),
            objective,
        )


def optima(cases: list[tuple[pf.Instance, str]]) -> None:
    """Both prove small instances under every combination of constraints."""
    agreed = 0
    for instance, objective in cases:
        theirs = cp_model(instance, objective).solve(display=False, num_workers=1)
        ours = pf.solve(instance, objective, "exact", then=None)
        if ours.optimal and ours.value == theirs.objective == theirs.lower_bound:
            agreed += 1
        else:
            print(f"{objective}: {ours.value} against {theirs.objective} on\n{ours}")
    print(f"The optima agree on {agreed} of {len(cases)} instances")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=["race", "optima", "breaks"], default="race")
    if (part := parser.parse_args().part) == "race":
        race()
    else:
        optima(list(small_cases() if part == "optima" else cases_with_breaks()))
