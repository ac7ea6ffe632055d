"""The Hybrid TROA: its quality under the study's settings, and where its time goes."""

import argparse
import cProfile
import pstats
import time
from statistics import median

import numpy as np

import pfsp_rs as pf
from common import gap, means_by_size, print_table, taillard_range
from pfsp_rs.search._run import Run

RUNS = 10


def quality(threads: int) -> None:
    instances = taillard_range("1-60")

    def best_error(instance: pf.Instance, objective: str) -> float:
        runs = (pf.solve(instance, objective, "troa", seed=s, threads=threads) for s in range(RUNS))
        return gap(min(run.value for run in runs), pf.best_known(instance, objective))

    errors = {
        objective: means_by_size(instances, [best_error(each, objective) for each in instances])
        for objective in ("makespan", "flowtime")
    }
    rows = ([objective, *means.values()] for objective, means in errors.items())
    print_table(["error, %", *errors["makespan"]], rows)


class CountingTROA(pf.algorithms.TROA):
    """Notes how many candidates its last run used. NEH's count, and speculative ones do not."""

    evaluations = 0

    def _search(self, run: Run) -> None:
        super()._search(run)
        CountingTROA.evaluations = run.monitor.control.evaluations


def reference_rate(instance: pf.Instance, objective: str) -> float:
    rng = np.random.default_rng(0)
    sequences = [rng.permutation(instance.num_jobs).tolist() for _ in range(300)]
    started = time.perf_counter()
    for sequence in sequences:
        pf.reference.evaluate(instance, sequence, objective)
    return len(sequences) / (time.perf_counter() - started)


def python_share(instance: pf.Instance, objective: str) -> float:
    """All time outside the core, NumPy's and the profiler's own included."""
    with cProfile.Profile() as profile:
        result = pf.solve(instance, objective, "troa", threads=1)
    calls = pstats.Stats(profile).stats.items()
    in_core = sum(stats[2] for (_, _, name), stats in calls if "pfsp_rs._core" in name)
    return 1 - in_core / result.runtime


def speed(objective: str) -> list[str]:
    instance, samples = pf.taillard("ta051"), []
    for seed in range(21):
        one = pf.solve(instance, objective, CountingTROA(), seed=seed, threads=1).runtime
        two = pf.solve(instance, objective, "troa", seed=seed, threads=2).runtime
        rate = CountingTROA.evaluations / one
        samples.append((one, rate, rate / reference_rate(instance, objective), one / two))
    seconds, rate, over_reference, scaling = map(median, zip(*samples, strict=True))
    return [
        objective,
        f"{seconds:.2f} s",
        f"{rate / 1e6:.1f} M",
        f"{over_reference:.0f}x",
        f"{python_share(instance, objective):.1%}",
        f"{scaling:.2f}x",
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["quality", "speed"])
    parser.add_argument("--threads", type=int, help="for quality, which does not depend on them")
    options = parser.parse_args()
    if options.part == "quality":
        quality(options.threads)
    else:
        header = ["ta051", "one run", "candidates/s", "over reference", "in Python", "two threads"]
        print_table(header, map(speed, ["makespan", "flowtime"]))
