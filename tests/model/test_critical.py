"""The critical path."""

from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs._schedule import timetable_of
from pfsp_rs.model._critical import critical_operations


@given(st.integers(0, 10**6), st.sampled_from(["buffered", "blocking", "no-wait", "no-idle"]))
def test_any_delay_on_the_critical_path_delays_the_end(seed, flow):
    rng = np.random.default_rng(seed)
    jobs, machines = rng.integers(1, 6, 2)
    setups = None if flow == "no-idle" or seed % 2 else rng.integers(0, 9, (machines, jobs, jobs))
    releases = rng.integers(0, 30, jobs) if seed % 3 == 0 else None
    times = rng.integers(1, 20, (jobs, machines))
    instance = pf.Instance(times, flow=flow, setups=setups, release_dates=releases)
    timetable = timetable_of(instance, range(jobs), "")
    critical = critical_operations(timetable)
    for job, machine in np.argwhere(critical):
        longer = times.copy()
        longer[job, machine] += 1
        assert pf.evaluate(replace(instance, times=longer), range(jobs)) > timetable.makespan
    if flow in ("buffered", "blocking") and setups is None and releases is None:
        assert times[critical].sum() == timetable.makespan
