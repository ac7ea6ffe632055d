"""Checks that share no code with the solver: the rules of a line, and brute force."""

from functools import lru_cache
from itertools import pairwise, permutations

import numpy as np
import pytest

import pfsp_rs as pf
from pfsp_rs.reference._ticks import Ticks

SLACK = 1e-9


def optimum(instance, objective):
    return best_values(instance, [objective])[0]


def best_values(instance, objectives, pinned=()):
    """The least values, where each objective decides among the equals of those before."""
    orders = permutations(sorted({*range(instance.num_jobs)} - {*pinned}))
    return min(values_of(instance, [*pinned, *order], objectives) for order in orders)


def values_of(instance, order, objectives):
    return [pf.reference.evaluate(instance, order, each) for each in objectives]


def setup_time(instance, machine, before, job):
    if instance.setups is None:
        return 0
    family = range(instance.num_jobs) if instance.families is None else instance.families
    if before is not None:
        return instance.setups[machine, family[before], family[job]]
    return 0 if instance.initial_setups is None else instance.initial_setups[machine, family[job]]


def open_between(instance, machine, start, end):
    """The open time by the reference's ticks: the most work that could be done in between."""
    if not instance._calendars:
        return end - start
    ticks = ticks_of(instance)
    return (
        sum(ticks._is_open(t, machine) for t in range(ticks._count(start), ticks._count(end)))
        * ticks._tick
    )


ticks_of = lru_cache(maxsize=4)(Ticks)


def check_schedule(instance, sequence, schedule):
    """Asserts every rule of the line on a schedule's rows.

    Returns each job's completion, and the total changeover time.
    """
    assert sorted(sequence) == list(range(instance.num_jobs))
    rows = {
        (instance.job_names.index(row["job"]), instance.machine_names.index(row["machine"])): row
        for row in schedule.iter_rows(named=True)
    }
    visits = np.argwhere((instance.times > 0) | (not instance.skip_zeros)).tolist()
    assert sorted(map(list, rows)) == visits
    assert len(rows) == len(schedule)
    ends = [check_job(instance, job, rows) for job in range(instance.num_jobs)]
    machines = range(instance.num_machines)
    return np.array(ends), sum(check_machine(instance, k, sequence, rows) for k in machines)


def date_of(dates, index):
    return 0 if dates is None else dates[index]


def check_job(instance, job, rows):
    done = max(date_of(instance.release_dates, job), date_of(instance._held_until, job))
    for k in (k for k in range(instance.num_machines) if (job, k) in rows):
        start, end, time = rows[job, k]["start"], rows[job, k]["end"], instance.times[job, k]
        assert start >= done - SLACK
        assert (
            instance.flow != "no-wait" or k == 0 or open_between(instance, k, done, start) <= SLACK
        )
        assert open_between(instance, k, start, end) == pytest.approx(time, abs=SLACK)
        if instance.machine_names[k] in (instance.uninterrupted or ()):
            assert end - start == pytest.approx(time, abs=SLACK)
        done = end
    return done


def check_machine(instance, k, sequence, rows):
    free, changeovers = date_of(instance.busy_until, k), 0
    for before, job in pairwise([None, *(job for job in sequence if (job, k) in rows)]):
        row, setup = rows[job, k], setup_time(instance, k, before, job)
        free = max(free, date_of(instance._held_until, job))
        # On a line that pauses as a whole, what takes no time need not wait for a break to end.
        assert row["start"] >= free - SLACK or (row["start"] == row["end"] and instance._calendars)
        assert open_between(instance, k, row["start"], free) <= SLACK
        idle = open_between(instance, k, free, row["start"]) - setup
        assert idle >= -SLACK
        assert instance.flow != "no-idle" or before is None or idle <= SLACK
        if setup:
            assert free - SLACK <= row["setup_start"] <= row["setup_end"] <= row["start"] + SLACK
            taken = open_between(instance, k, row["setup_start"], row["setup_end"])
            assert taken == pytest.approx(setup, abs=SLACK)
        blocked = instance.flow == "blocking" and k < instance.num_machines - 1
        free, changeovers = (
            rows[job, k + 1]["start"] if blocked else row["end"],
            changeovers + setup,
        )
    return changeovers


def check_result(result):
    """Asserts that a result's schedule is feasible, and has the value that it claims."""
    instance = result.instance
    ends, changeovers = check_schedule(instance, result.sequence, result.schedule)
    dates = instance.release_dates if result.objective == "flowtime" else instance.due_dates
    spans = ends if dates is None else ends - dates
    charges = spans > SLACK if result.objective == "late-jobs" else spans.clip(min=0)
    total = sum(charges if instance.weights is None else instance.weights * charges)
    others = {"makespan": max(ends), "max-lateness": max(spans), "changeovers": changeovers}
    assert result.value == pytest.approx(others.get(result.objective, total), abs=SLACK)
    assert result.lower_bound <= result.value
    assert result.jobs[: len(result.pinned)] == result.pinned
