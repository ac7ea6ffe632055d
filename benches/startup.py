"""How long `pfsp solve` takes on an instance that needs no search, against its libraries alone."""

import argparse
import os
import pty
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from common import print_table

LIBRARIES = "import numpy.random, typer"
SOLVE = "from pfsp_rs.cli import main; main(['solve', 'ta001', '--algorithm', 'neh'])"


def seconds(code: str, environment: dict[str, str], in_terminal: bool) -> float:
    ends = pty.openpty() if in_terminal else os.pipe()
    started = time.perf_counter()
    command = [sys.executable, "-c", code]
    subprocess.run(command, env=environment, stdout=ends[1], stderr=ends[1], check=True)
    elapsed = time.perf_counter() - started
    for end in ends:
        os.close(end)
    return elapsed


def measure(programs: list[tuple[str, dict[str, str]]], in_terminal: bool, runs: int) -> list[str]:
    """The programs take turns, so that a busy host slows all alike. The first round compiles."""
    rounds = [[seconds(*each, in_terminal) for each in programs] for _ in range(runs + 1)][1:]
    libraries, *ours = map(median, zip(*rounds, strict=True))
    ratios = (f"{1000 * each:.0f} ms, {each / libraries:.2f}x" for each in ours)
    return ["terminal" if in_terminal else "pipe", f"{1000 * libraries:.0f} ms", *ratios]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("others", nargs="*", type=Path, help="folders that hold another pfsp_rs")
    parser.add_argument("--runs", type=int, default=40)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as cache:
        compiled = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        programs = [(LIBRARIES, compiled), (SOLVE, compiled)]
        programs += [(SOLVE, compiled | {"PYTHONPATH": str(other)}) for other in options.others]
        print_table(
            ["output to", "NumPy and Typer", "pfsp solve", *map(str, options.others)],
            (measure(programs, in_terminal, options.runs) for in_terminal in (False, True)),
        )
