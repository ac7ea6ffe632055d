"""What `solve` promises, whichever algorithm runs."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

import pfsp_rs as pf
from pfsp_rs import _core
from tests.oracles import check_result
from tests.strategies import any_instances, random_instance, with_objective

SEARCHES = ["auto", "ig", "beam", "exact", "troa"]
HARD = random_instance(60, 20)


def few(algorithm):
    return {"beam": 4, "troa": 2}.get(algorithm, 40)


@pytest.mark.parametrize("algorithm", [*SEARCHES, "neh", "gwo"])
@given(with_objective(any_instances(jobs=18)))
def test_every_schedule_is_feasible(algorithm, case):
    instance, objective = case
    check_result(pf.solve(instance, objective, algorithm, iterations=2, threads=1))


@pytest.mark.parametrize("algorithm", SEARCHES)
@pytest.mark.parametrize("times", [[[5]], [[1, 2, 3]], [[3], [1], [2]], [[0, 0], [0, 0]]])
def test_one_job_one_machine_and_no_work_are_valid(algorithm, times):
    result = pf.solve(pf.Instance(times), algorithm=algorithm, iterations=2)
    assert (result.value, result.optimal, result.gap) == (np.sum(times), True, 0)


@pytest.mark.parametrize("algorithm", SEARCHES)
@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
@pytest.mark.parametrize("threads", [1, 2])
def test_a_run_repeats_on_every_back_end(algorithm, objective, threads, monkeypatch):
    found = []
    for backend in [*_core.backends(), _core.backends()[0]]:
        monkeypatch.setenv("PFSP_BACKEND", backend)
        result = pf.solve(
            HARD, objective, algorithm, iterations=few(algorithm), seed=3, threads=threads
        )
        found.append(result.sequence)
        assert (result.iterations, result.stopped) == (few(algorithm), "iterations")
    assert found == found[:1] * len(found)


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_a_warm_start_is_never_lost(algorithm):
    good = pf.solve(HARD, iterations=100)
    assert (
        pf.solve(HARD, algorithm=algorithm, iterations=1, initial=good.sequence).value <= good.value
    )


def test_the_history_leads_to_the_result():
    result = pf.solve(replace(HARD, job_names=[f"J{job}" for job in range(60)]), iterations=50)
    values = result.history["value"].to_list()
    assert values == sorted(set(values), reverse=True)
    assert values[-1] == result.value
    assert result.jobs == [f"J{job}" for job in result.sequence]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithm": "trao"}, "Did you mean 'troa'"),
        ({"algorithm": pf.algorithms.IG}, r"write IG\(\)"),
        ({"objective": "speed"}, "unknown objective"),
        ({"time_limit": 0}, "time_limit must be more than 0"),
        ({"time_limit": float("nan")}, "finite"),
        ({"iterations": 1.5}, "whole number"),
        ({"threads": 0}, "at least 1"),
        ({"seed": -1}, "seed"),
        ({"initial": [0, 0]}, "initial holds job 1 twice"),
        ({"initial": [60]}, "indices run from 0 to 59"),
        ({"initial": ["61"]}, "'61', which is not a job"),
        ({"pinned": 3}, "must be a list of jobs"),
        ({"then": "makespan"}, "must differ"),
        ({"then": "tardiness"}, "needs due dates"),
        ({"then": "flowtime", "algorithm": "troa"}, "'troa' and then do not combine"),
        ({"objective": "changeovers"}, "needs setups"),
        ({"now": 3}, "after and now need each other"),
        ({"after": "plan.json", "now": 3}, "load_result"),
        ({"callback": 3}, "must be a function"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(pf.InputError, match=message):
        pf.solve(HARD, **arguments)


def test_solving_loads_no_plotting_or_statistics_library():
    script = (
        "import sys, atexit; from pfsp_rs.cli import main;"
        "heavy = {'matplotlib', 'scipy', 'seaborn', 'pandas'};"
        "atexit.register(lambda: print(heavy & {*sys.modules}));"
        "main(['solve', 'ta001'])"
    )
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert "1278" in printed.stdout
    assert printed.stdout.endswith("set()\n")
