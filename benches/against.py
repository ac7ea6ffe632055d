"""The classic problem's speed against another build of pfsp-rs, for the same iterations.

Install the other with `pip install --no-deps --target FOLDER`. The two take turns, and the
median of their ratios counts, since a machine's speed drifts.
"""

import argparse
import json
import os
import subprocess
import sys
from statistics import geometric_mean, median

from common import print_table

CASES = [
    (name, objective, algorithm, iterations)
    for objective, turns in (("makespan", 900), ("flowtime", 12))
    for name, share in (("ta051", 1), ("ta081", 3))
    for algorithm, iterations in (
        ("auto", 60 // share),
        ("ig", turns // share),
        ("beam", 5),
        ("troa", 1),
    )
]
WORKER = """
import json, sys, pfsp_rs as pf
for line in sys.stdin:
    name, objective, algorithm, iterations = json.loads(line)
    result = pf.solve(pf.taillard(name), objective, algorithm, iterations=iterations, threads=1)
    print(json.dumps([result.runtime, result.sequence]), flush=True)
"""


def worker(folder: str | None) -> subprocess.Popen:
    path = {} if folder is None else {"PYTHONPATH": folder}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", WORKER], env=os.environ | path, **pipes)


def measure(workers: list[subprocess.Popen], case: tuple, turns: int) -> list[object]:
    runs = [], []
    for _ in range(turns):
        for process, own in zip(workers, runs, strict=True):
            print(json.dumps(case), file=process.stdin, flush=True)
            own.append(json.loads(process.stdout.readline()))
    ratio = median(ours[0] / theirs[0] for ours, theirs in zip(*runs, strict=True))
    return [*case[:3], "yes" if runs[0][0][1] == runs[1][0][1] else "no", ratio]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", help="holds the other pfsp_rs")
    parser.add_argument("--turns", type=int, default=41)
    options = parser.parse_args()
    # On one core, both meet the same neighbours.
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    with worker(None) as ours, worker(options.folder) as theirs:
        rows = [measure([ours, theirs], case, options.turns) for case in CASES]
    rows.append(["all", "", "", "", geometric_mean(row[-1] for row in rows)])
    print_table(
        ["instance", "objective", "algorithm", "same sequence", "time, ours / theirs"], rows, 3
    )
