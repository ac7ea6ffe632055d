"""The least cost under a tariff, on one thread. Every plan goes through `plan_checker`."""

import argparse
import hashlib
import json
import resource
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import pfsp_rs as pf
from common import budget, gap, outside, print_table, reference_rows, size
from plan_checker import check
from time_indexed import least_cost

FACTOR = 5
SMALL = [(5, 3), (6, 4), (7, 3), (7, 4), (8, 3), (8, 4)]
PROOFS = Path(__file__).resolve().parents[1] / "build" / "tariff-optima.json"
"""The proofs take long, so they are kept."""


class Case(NamedTuple):
    """Its times are whole hours."""

    instance: pf.Instance
    working: np.ndarray
    idle: np.ndarray
    prices: np.ndarray

    def solve(self, seed: int = 0) -> pf.energy.EnergyResult:
        model = pf.energy.EnergyModel(speeds=[1], base_power=self.working, idle_power=self.idle)
        return solved(self.instance, model, np.arange(len(self.prices) + 1), self.prices, seed)


def solved(instance, model, edges, prices, seed=0) -> pf.energy.EnergyResult:
    tariff, seconds = pf.energy.Tariff(edges, prices), budget(instance, FACTOR)
    plan = pf.energy.solve(instance, model, tariff=tariff, time_limit=seconds, threads=1, seed=seed)
    check(plan)
    return plan


@cache
def real_prices(name: str, column: str | None = None) -> np.ndarray:
    return np.array(pf.energy.read_tariff(outside(f"data/prices/{name}.csv"), column).prices)


def generated(jobs: int, machines: int, number: int) -> Case:
    """Times of 1 to 4 h, 5 to 60 kW, idling in every third, and 15 to 80% more time than NEH's."""
    rng = np.random.default_rng([jobs, machines, number])
    instance = pf.Instance(rng.integers(1, 5, (jobs, machines)), time_unit="h")
    hours = int(pf.solve(instance, algorithm="neh").value * rng.uniform(1.15, 1.8))
    source = ("entsoe_new_FI_2024_spring",) if number % 2 else ("smard_2024_autumn", "Deutschland")
    prices = np.resize(np.roll(real_prices(*source), -rng.integers(200)), hours)
    working = rng.integers(5, 61, machines).astype(float)
    idle = np.round(working * rng.uniform(0, 0.15, machines), 1) * (number % 3 == 0)
    return Case(instance, working, idle, prices)


def optimum(case: Case) -> float:
    known = json.loads(PROOFS.read_text()) if PROOFS.exists() else {}
    key = hashlib.sha256(np.concatenate([case.instance.times.ravel(), *case[1:]])).hexdigest()
    if key not in known:
        known[key], proven = least_cost(*case, seconds=3600)
        assert proven
        PROOFS.parent.mkdir(exist_ok=True)
        PROOFS.write_text(json.dumps(known))
    return known[key]


def references() -> None:
    """A machine draws 1 while it works. The last price holds until the horizon."""
    rows = []
    for row in reference_rows("data/tariffs.csv"):
        file = outside(f"data/tariffs/{row['file']}")
        lines = file.with_name(f"{file.stem}__6CW.txt").read_text().splitlines()
        (horizon,), firsts, _, prices = (np.array(line.split(), float) for line in lines)
        instance = pf.read(file, time_unit="h")
        model = pf.energy.EnergyModel(speeds=[1], base_power=1)
        cost = solved(instance, model, [*(firsts - 1), horizon], prices).cost
        better = min(float(row["published_cost"]), float(row["late_plan_cost"]))
        bound = float(row["lower_bound"])
        rows.append([size(instance), cost, better, bound, gap(cost, bound), gap(better, bound)])
    print_table(["size", "cost", "better reference", "bound", "above it, %", "reference, %"], rows)
    _, costs, betters, _, ours, theirs = map(np.array, zip(*rows, strict=True))
    matched = costs <= betters + 1e-6
    print(f"No dearer than either reference: {matched.sum()} of {len(rows)}")
    print(f"At the bound, with a reference below it: {(~matched & (ours < 1e-6)).sum()}")
    print(f"Mean distance to the bound: {ours.mean():.2f}%, against {theirs.mean():.2f}%")


def small() -> None:
    cases = [generated(*shape, number) for shape in SMALL for number in range(5)]
    optima = list(map(optimum, cases))
    gaps = np.array(
        [gap(case.solve().cost, best) for case, best in zip(cases, optima, strict=True)]
    )
    assert min(optima) > 0 and gaps.min() > -1e-6
    print_table(
        ["cases", "mean gap, %", "largest, %", "at the optimum"],
        [[len(gaps), gaps.mean(), gaps.max(), int((gaps < 1e-6).sum())]],
        digits=3,
    )


def against_highs() -> None:
    """HiGHS gets the whole problem, and then only the timing of a short order."""

    def compare(jobs: int, machines: int, number: int) -> list[object]:
        case = generated(jobs, machines, number)
        plan, seconds = case.solve(), budget(case.instance, 100 * FACTOR)
        short = pf.solve(case.instance, time_limit=budget(case.instance, FACTOR), threads=1)
        rivals = (least_cost(*case, order=o, seconds=seconds)[0] for o in (None, short.sequence))
        gaps = ("no plan" if cost is None else gap(cost, plan.cost) for cost in rivals)
        return [size(case.instance), plan.cost, *gaps]

    cases = [(20, 5, 0), (20, 5, 1), (20, 5, 2), (50, 10, 0)]
    header = ["size", "our cost", "HiGHS is dearer by, %", "with a short order, %"]
    print_table(header, (compare(*case) for case in cases))


def week() -> None:
    """200 x 10 over a week, with ever finer ticks and ever more periods."""
    rng = np.random.default_rng(0)
    times = rng.uniform(5, 60, (200, 10))
    quarters = np.resize(real_prices("entsoe_new_FI_2025_autumn_15min"), 672)
    model = pf.energy.EnergyModel(speeds=[1], base_power=rng.integers(5, 61, 10), idle_power=1)

    def measure(unit: str, in_a_minute: int, periods: int) -> list[object]:
        instance = pf.Instance(np.rint(times * in_a_minute), time_unit=unit)
        prices = np.interp(np.linspace(0, 671, periods), range(672), quarters)
        edges = np.linspace(0, 10_080 * in_a_minute, periods + 1)
        started = time.perf_counter()
        plan = pf.energy.solve(
            instance, model, tariff=pf.energy.Tariff(edges, prices), time_limit=10, threads=1
        )
        seconds, peak = (
            time.perf_counter() - started,
            resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
        )
        check(plan)
        saved = 100 * plan.saving / (plan.cost + plan.saving)
        return [int(edges[-1]), periods, seconds, peak // 1024, plan.iterations, saved]

    cases = [
        ("s", 60, 672),
        ("min", 1, 672),
        ("ms", 60_000, 672),
        ("s", 60, 168),
        ("s", 60, 10_080),
    ]
    header = ["ticks", "periods", "seconds of 10", "peak MB so far", "iterations", "saving, %"]
    print_table(header, (measure(*case) for case in cases))


if __name__ == "__main__":
    parts = {"references": references, "small": small, "highs": against_highs, "week": week}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parts[parser.parse_args().part]()
