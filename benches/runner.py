"""The study runner: its overhead, its gain from a second worker, and how analysis scales."""

import argparse
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np

import pfsp_rs as pf
from common import generated, print_table, taillard_range
from pfsp_rs.experiment._goals import SequenceGoal
from pfsp_rs.experiment._plan import Plan
from pfsp_rs.experiment._store import open_store
from pfsp_rs.experiment._trial import perform


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def overhead() -> None:
    """All the time of a study outside `solve`, on the shortest runs of the published study."""
    instances = taillard_range("1-10")
    pf.experiment.run(instances[0], "neh", 1, workers=1)  # Loads the libraries.
    started = time.perf_counter()
    table = pf.experiment.run(instances, ["troa", "gwo"], 5, workers=1)
    total, solving = time.perf_counter() - started, table["runtime"].sum()
    row = [table.height, solving, f"{total / solving - 1:.1%}", "under 5%"]
    print_table(["runs", "solving, s", "runner adds", "target"], [row])


def workers() -> None:
    """Starting the worker processes counts."""
    study = partial(pf.experiment.run, taillard_range("1-60"), "troa", 3)
    study(workers=1, iterations=0)
    one, two = (seconds(partial(study, workers=count)) for count in (1, 2))
    row = [one, two, f"{one / two:.2f}x", "at least 1.8x"]
    print_table(["one worker, s", "two workers, s", "gain", "target"], [row])


def store_study(folder: Path, instances: int, runs: int) -> None:
    """Ten algorithms. Every run is a copy of one real record, with a value of its own."""
    shops = [generated(20, 5, seed) for seed in range(instances)]
    rules = {f"rule {number}": "troa" for number in range(10)}
    plan = Plan(shops, rules, runs, SequenceGoal("flowtime"), None, None, seed=0, threads=1)
    record, rng = perform(plan.trial(next(plan.in_order()))), np.random.default_rng(0)
    with open_store(folder, plan.description()) as store:
        for key in plan.in_order():
            store.add(record | key._asdict() | {"value": record["value"] + int(rng.integers(99))})


def analyse(folder: Path) -> None:
    cells = pf.stats.summary(pf.experiment.load(folder))
    pf.stats.ame(cells)
    pf.stats.compare(cells, value="mean_error")


def analysis_seconds(instances: int, runs: int) -> float:
    with TemporaryDirectory() as name:
        store_study(Path(name), instances, runs)
        return median(seconds(partial(analyse, Path(name))) for _ in range(3))


def analysis() -> None:
    """Loading, errors and all tests, for 100,000 runs against 10,000."""
    small = analysis_seconds(100, 10)
    rows = (
        [grown, small, large, f"{large / small:.1f}x", "at most 12x"]
        for grown, shape in {"runs": (100, 100), "instances": (1000, 10)}.items()
        for large in [analysis_seconds(*shape)]
    )
    print_table(["ten times the", "10,000 runs, s", "100,000 runs, s", "ratio", "target"], rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (overhead, workers, analysis)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts, nargs="?", help="the default is all")
    chosen = parser.parse_args().part
    for name, part in parts.items():
        if chosen in (None, name):
            part()
