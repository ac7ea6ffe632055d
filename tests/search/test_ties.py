"""Second objectives, pins, and starts that lack some jobs."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import pfsp_rs as pf
from tests.oracles import check_result
from tests.strategies import random_instance

_rng = np.random.default_rng(0)
PLANT = random_instance(
    48,
    4,
    due_dates=_rng.integers(2500, 6000, 48),
    families=_rng.integers(6, size=48),
    setups=_rng.integers(40, 90, (6, 6)) * (1 - np.eye(6, dtype=int)),
)
BUDGET = {"iterations": 200, "threads": 1}


@pytest.mark.parametrize("algorithm", ["auto", "exact", "ig"])
def test_with_no_job_late_the_time_that_is_left_shortens_the_plan(algorithm):
    alone, tied = (
        pf.solve(PLANT, "tardiness", algorithm, then=then, **BUDGET) for then in (None, "auto")
    )
    for result in (alone, tied):
        assert (result.value, result.optimal, result.stopped) == (0, True, "optimal")
    assert pf.evaluate(PLANT, tied.sequence) < 0.95 * pf.evaluate(PLANT, alone.sequence)
    assert tied.history["value"].to_list() == alone.history["value"].to_list()


def test_a_share_is_kept_where_the_first_objective_is_not_proven():
    tight = replace(PLANT, due_dates=PLANT.due_dates - 2500)
    alone, tied = (pf.solve(tight, "late-jobs", then=then, **BUDGET) for then in (None, "makespan"))
    assert (tied.optimal, tied.stopped, tied.iterations) == (False, "iterations", 200)
    assert pf.evaluate(tight, tied.sequence) < pf.evaluate(tight, alone.sequence)


def test_with_few_jobs_late_the_second_objective_gets_half_the_budget():
    dues = np.append([0, 0], PLANT.due_dates[2:])
    plant, seen = replace(PLANT, due_dates=dues), []
    pf.solve(plant, "tardiness", iterations=2000, threads=1, callback=seen.append)
    changes = [
        b.iteration for a, b in pairwise(seen) if a.value == b.value and a.sequence != b.sequence
    ]
    assert min(changes) < 1200


@pytest.mark.parametrize(
    ("objective", "algorithm", "then"),
    [
        ("makespan", "auto", "tardiness"),
        ("changeovers", "ig", "makespan"),
        ("max-lateness", "auto", "makespan"),
        ("flowtime", "auto", None),
        ("tardiness", "troa", None),
    ],
)
def test_the_default_second_objective(objective, algorithm, then):
    result = pf.solve(PLANT, objective, algorithm, iterations=1, threads=1)
    assert result.then == then
    assert all(figure in str(result) for figure in ("makespan", "late jobs", "changeover time"))


def test_the_least_changeovers_are_proven_among_many_jobs():
    result = pf.solve(PLANT, "changeovers", **BUDGET)
    assert result.optimal
    assert np.count_nonzero(np.diff(PLANT.families[result.sequence])) == 5


def test_families_get_the_batch_search_which_beats_neh():
    tight = replace(PLANT, due_dates=PLANT.due_dates - 2500)
    batches, jobs = (pf.solve(tight, "tardiness", name, **BUDGET) for name in ("auto", "neh"))
    assert batches.history["source"][-1] == "batches"
    assert batches.value < 0.9 * jobs.value


@pytest.mark.parametrize("algorithm", ["auto", "ig", "beam", "neh", "troa"])
def test_pins_hold_for_every_algorithm_and_for_the_callback(algorithm):
    seen = []
    more = {"iterations": 2, "callback": seen.append, "initial": ["3", "9", 0]}
    result = pf.solve(replace(PLANT, pinned=["1"]), "flowtime", algorithm, pinned=["9", 4], **more)
    check_result(result)
    assert result.pinned == ["9", "5"]
    for progress in seen:
        assert progress.sequence[:2] == [8, 4]
        assert progress.value == pf.evaluate(PLANT, progress.sequence, "flowtime")
    assert seen


def test_a_start_that_lacks_jobs_keeps_its_order_and_fits_them_in():
    yesterday = pf.solve(PLANT._only(np.arange(45)), **BUDGET).jobs
    start = pf.solve(PLANT, initial=yesterday, iterations=0)
    assert [job for job in start.jobs if job in yesterday] == yesterday
    appended = [*(int(job) - 1 for job in yesterday), 45, 46, 47]
    assert start.value < pf.evaluate(PLANT, appended)
    assert len(pf.energy.solve(PLANT, initial=yesterday, iterations=1).jobs) == 48
