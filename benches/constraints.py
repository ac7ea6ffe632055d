"""`auto` on constrained lines: the mean gap to published values, on one thread, in n*m ms."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

import pfsp_rs as pf
from common import budget, gap, outside, print_table, reference_rows, taillard_range

PROBLEMS = ("blocking", "no-wait", "setups", "tardiness")


def cases(problem: str) -> Iterator[tuple[pf.Instance, str, float]]:
    if problem in ("blocking", "no-wait"):
        for instance in (replace(each, flow=problem) for each in taillard_range("1-120/10")):
            yield instance, "makespan", pf.best_known(instance)
    else:
        for row in reference_rows("data/constrained.csv"):
            if row["file"].startswith(problem):
                instance = pf.read(outside(f"data/constrained/{row['file']}"))
                yield instance, row["objective"], float(row["published_value"])


def measure(problem: str, factor: float) -> list[object]:
    gaps, proofs = [], 0
    for instance, objective, published in cases(problem):
        result = pf.solve(instance, objective, time_limit=budget(instance, factor), threads=1)
        assert result.lower_bound <= published
        gaps.append(gap(result.value, published))
        proofs += result.optimal
    return [problem, len(gaps), fmean(gaps), proofs, " ".join(f"{each:.2f}" for each in gaps)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", default=PROBLEMS, help=", ".join(PROBLEMS))
    parser.add_argument("--factor", type=float, default=1, help="milliseconds for each operation")
    options = parser.parse_args()
    header = ["problem", "instances", "mean gap, %", "proven", "each"]
    print_table(header, (measure(problem, options.factor) for problem in options.problems))
