"""Algorithms that misbehave, and ways to watch a study from outside."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

from pfsp_rs.algorithms import RandomUpdate

ROOT = Path(__file__).resolve().parents[2]
REPEATABLE = ["instance", "algorithm", "run", "seed", "value", "sequence"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@dataclass(frozen=True, kw_only=True)
class Small(RandomUpdate):
    population: int = 4


@dataclass(frozen=True, kw_only=True)
class Slow(Small):
    def update(self, swarm):
        time.sleep(0.05)
        return super().update(swarm)


@dataclass(frozen=True, kw_only=True)
class Fragile(Small):
    """Raises while a file exists."""

    flag: str

    def update(self, swarm):
        if Path(self.flag).exists():
            raise ZeroDivisionError("out of luck")
        return super().update(swarm)


@dataclass(frozen=True, kw_only=True)
class Crashing(Small):
    def update(self, swarm):
        os._exit(1)


def stored_keys(folder):
    """Those of every whole line, so that a doubled run shows."""
    file = folder / "runs.jsonl"
    lines = file.read_text().split("\n")[:-1] if file.exists() else []
    return [(run["instance"], run["algorithm"], run["run"]) for run in map(json.loads, lines)]


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return found


def wait_for_runs(count, folder, process):
    wait_for(lambda: len(stored_keys(folder)) >= count or process.poll() is not None)
    assert process.poll() is None, process.stderr.read()


def python(*arguments, **options):
    return subprocess.Popen([sys.executable, *map(str, arguments)], cwd=ROOT, text=True, **options)


def outcome(process, seconds=120):
    """The exit status and both outputs of a process that must not hang."""
    try:
        outputs = process.communicate(timeout=seconds)
        return process.returncode, *outputs
    finally:
        process.kill()


def pfsp_process(*arguments, **options):
    return python("-c", "from pfsp_rs.cli import main; main()", *arguments, **options)
