"""Checks that share no code with the solver: the rules of a line, and brute force."""

from itertools import pairwise, permutations

import pytest

import pfsp_rs as pf

SLACK = 1e-9


def optimum(instance, objective):
    orders = permutations(range(instance.num_jobs))
    return min(pf.reference.evaluate(instance, order, objective) for order in orders)


def setup_time(instance, machine, before, job):
    if instance.setups is None:
        return 0
    family = range(instance.num_jobs) if instance.families is None else instance.families
    if before is not None:
        return instance.setups[machine, family[before], family[job]]
    return 0 if instance.initial_setups is None else instance.initial_setups[machine, family[job]]


def check_schedule(instance, sequence, schedule):
    """Asserts every rule of the line on a schedule's rows, and returns each job's completion."""
    assert sorted(sequence) == list(range(instance.num_jobs))
    rows = {
        (instance.job_names.index(row["job"]), instance.machine_names.index(row["machine"])): row
        for row in schedule.iter_rows(named=True)
    }
    assert len(rows) == len(schedule) == instance.times.size
    machines = range(instance.num_machines)
    for job in sequence:
        release = 0 if instance.release_dates is None else instance.release_dates[job]
        assert rows[job, 0]["start"] >= release - SLACK
        for k in machines:
            assert rows[job, k]["end"] - rows[job, k]["start"] == pytest.approx(
                instance.times[job, k], abs=SLACK
            )
        for k, after in pairwise(machines):
            wait = rows[job, after]["start"] - rows[job, k]["end"]
            assert wait >= -SLACK
            assert instance.flow != "no-wait" or wait <= SLACK
    for k in machines:
        free = 0
        for before, job in pairwise([None, *sequence]):
            idle = rows[job, k]["start"] - free - setup_time(instance, k, before, job)
            assert idle >= -SLACK
            assert instance.flow != "no-idle" or before is None or idle <= SLACK
            blocked = instance.flow == "blocking" and k < machines[-1]
            free = rows[job, k + 1]["start"] if blocked else rows[job, k]["end"]
    return [rows[job, machines[-1]]["end"] for job in range(instance.num_jobs)]


def check_result(result):
    """Asserts that a result's schedule is feasible, and has the value that it claims."""
    instance = result.instance
    ends = check_schedule(instance, result.sequence, result.schedule)
    value = max(ends)
    if result.objective != "makespan":
        dates = instance.due_dates if result.objective == "tardiness" else instance.release_dates
        spans = ends if dates is None else (ends - dates).clip(min=0)
        value = sum(spans if instance.weights is None else instance.weights * spans)
    assert result.value == pytest.approx(value, abs=SLACK)
    assert result.lower_bound <= result.value
