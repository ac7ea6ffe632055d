"""What an editor and a type checker make of a user's program."""

import re

import pytest

import pfsp_rs as pf

PROGRAM = """\
from pathlib import Path
from typing import assert_type

import pfsp_rs as pf

objective: pf.Objective = "flowtime"
line = pf.Instance([[1, 2]], flow="no-wait")
result = pf.solve(line, objective, then="makespan", initial=["1"])
assert_type(pf.evaluate(line, result.sequence, result.objective), float)
assert_type(pf.energy.front(line, speed_mode="job"), pf.energy.Front)
runs = pf.experiment.run(line, "neh", objective="z")
assert_type(pf.stats.compare(runs), pf.stats.Comparison)
assert_type(pf.report.write(runs), Path)
assert_type(pf.io.inspect("a.csv"), pf.io.Layout)
pf.plot.gantt(result).set_title("Plan")
pf.solve(line, "makspan")  # wrong
pf.solve(line, then="quick")  # wrong
pf.Instance([[1]], flow="nowait")  # wrong
pf.read("a.csv", flow="nowait")  # wrong
pf.energy.solve(line, speed_mode="each")  # wrong
pf.plot.gant(result)  # wrong
pf.plots  # wrong
"""


def test_a_type_checker_finds_the_wrong_lines_and_no_others(tmp_path):
    api = pytest.importorskip("mypy.api")
    (file := tmp_path / "program.py").write_text(PROGRAM)
    report = api.run(["--strict", str(file)])[0]
    found = {int(line) for line in re.findall(r"program\.py:(\d+): error", report)}
    wrong = {number for number, line in enumerate(PROGRAM.splitlines(), 1) if "# wrong" in line}
    assert found == wrong, report


def test_the_lazy_modules_are_offered_for_completion():
    assert {"energy", "experiment", "plot", "report", "stats", "solve"} <= set(dir(pf))
