"""`auto` on parallel machines and on several lines, on one thread."""

import argparse
import resource
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import product
from statistics import fmean

import numpy as np

import pfsp_rs as pf
from common import Case, budget, gap, generated, outside, print_table, reference_rows, size
from limits import ALGORITHMS, timed

LARGEST = 5000, 20
RULES = {
    "3 identical machines": {"parallel": 3},
    "3 speeds, changeovers": {
        "parallel": [{f"{k}a": 1, f"{k}b": 0.5, f"{k}c": 2} for k in range(LARGEST[1])],
        "setups": 30 * (1 - np.eye(8, dtype=int)),
        "families": np.arange(LARGEST[0]) % 8,
    },
    "7 lines": {"lines": 7},
    "3 lines of 2 machines": {"lines": 3, "parallel": 2},
}


def hybrid_cases() -> Iterator[Case]:
    for row in reference_rows("data/hybrid.csv"):
        instance = pf.read(outside(f"data/hybrid/{row['file']}"))
        assert instance.parallel == (int(row["machines_in_a_stage"]),) * int(row["stages"])
        yield Case(replace(instance, name=row["file"]), "makespan", int(row["best_cp_makespan"]))


def distributed_cases() -> Iterator[Case]:
    """Of each of Taillard's twelve sizes, the first instance on 2 lines, up to the sixth on 7."""
    rows = reference_rows("data/distributed.csv")
    best = {(row["taillard"], int(row["lines"])): int(row["best_known"]) for row in rows}
    for group, lines in product(range(12), range(2, 8)):
        instance = pf.taillard(10 * group + lines - 1)
        if (instance.name, lines) in best:
            yield Case(replace(instance, lines=lines), "makespan", best[instance.name, lines])


CASES = {"hybrid": hybrid_cases, "distributed": distributed_cases}


def solved(case: Case, factor: float, seed: int = 0) -> pf.Result:
    result = pf.solve(case.instance, time_limit=budget(case.instance, factor), seed=seed, threads=1)
    assert result.lower_bound <= case.published, f"a false bound on {case.instance}"
    assert result.value == result.schedule["end"].max()
    return result


def grouped(cases: Sequence[Case], label: Callable[[pf.Instance], str]) -> dict[str, list[int]]:
    """The cases' indices."""
    groups = defaultdict(list)
    for index, case in enumerate(cases):
        groups[label(case.instance)].append(index)
    return groups | {"all": list(range(len(cases)))}


def gaps(cases: Sequence[Case], factor: float, seed: int) -> None:
    """To the published makespans. Below 0 is better than they are."""
    results = [solved(case, factor, seed) for case in cases]

    def row(name: str, group: list[int]) -> list[object]:
        own = [gap(results[at].value, cases[at].published) for at in group]
        bounds = fmean(100 * results[at].gap for at in group)
        proofs = sum(results[at].optimal for at in group)
        each = " ".join(f"{figure:.2f}" for figure in own) if len(own) < len(cases) else ""
        return [name, fmean(own), max(own), bounds, f"{proofs} of {len(own)}", each]

    labels = {"size": size}
    if any(case.instance.lines > 1 for case in cases):
        labels["lines"] = lambda instance: str(instance.lines)
    for title, label in labels.items():
        header = [title, "mean gap, %", "worst", "to the bound, %", "proven", "each"]
        print_table(header, (row(*group) for group in grouped(cases, label).items()))


def at_the_largest_size(rules: str, objective: str, limit: float) -> list[object]:
    """The worst of the algorithms, and the peak of a process that also makes their timetables."""
    due_dates = np.random.default_rng(0).integers(10 * LARGEST[0], size=LARGEST[0])
    instance = replace(generated(*LARGEST), due_dates=due_dates, **RULES[rules])
    # The first run of a process also loads tables.
    pf.solve(generated(20, 20), iterations=100)
    methods = [each for each in ALGORITHMS if each != "beam"]
    runs = [timed(partial(pf.solve, instance, objective, each), limit) for each in methods]
    results, delays = zip(*runs, strict=True)
    assert all(len(each.schedule) == instance.times.size for each in results)
    gain = -gap(results[0].value, pf.evaluate(instance, np.arange(LARGEST[0]), objective))
    latest = methods[np.argmax(delays, axis=0)[0]]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000
    return [rules, objective, f"{limit:g} s", latest, *np.max(delays, axis=0), gain, peak]


def limits(seconds: Sequence[float]) -> None:
    header = ["rules", "objective", "limit", "latest", "overrun, ms", "silence, ms", "gain, %"]
    cases = product(RULES, ("makespan", "tardiness"), seconds)
    # A process for each row, since a peak of memory never falls.
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        rows = (pool.submit(at_the_largest_size, *case).result() for case in cases)
        print_table([*header, "peak, MB"], rows, 1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=[*CASES, "limits"])
    parser.add_argument("--factor", type=float, default=1, help="milliseconds for each operation")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, nargs="+", default=[0.1, 2], help="for limits")
    options = parser.parse_args()
    if options.part == "limits":
        limits(options.seconds)
    else:
        gaps(list(CASES[options.part]()), options.factor, options.seed)
