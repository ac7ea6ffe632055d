"""Hypothesis strategies for instances."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs.model._types import FLOWS, OBJECTIVES

objectives = st.sampled_from([each for each in OBJECTIVES if each != "changeovers"])


@st.composite
def instances(draw, jobs=7, machines=5, longest=(1, 9, 99), flows=FLOWS, plain=False):
    """Instances with due dates, and unless `plain` with any mix of the other constraints."""
    n, m = draw(st.integers(1, jobs)), draw(st.integers(1, machines))
    rng, top = np.random.default_rng(draw(st.integers(0, 2**32))), draw(st.sampled_from(longest))

    def numbers(*shape, most=top):
        return rng.integers(0, most + 1, shape)

    extras = {"due_dates": numbers(n, most=top * (n + m) // 2) - top // 4}
    if not plain:
        extras["flow"] = draw(st.sampled_from(flows))
        if draw(st.booleans()):
            extras["weights"] = numbers(n, most=5)
        if draw(st.integers(0, 2)) == 0:
            extras["release_dates"] = numbers(n, most=top * n // 2)
        kind = draw(st.sampled_from([None, None, None, "shared", "each", "families"]))
        if kind and extras["flow"] != "no-idle":
            size = 3 if kind == "families" else n
            extras["setups"] = numbers(size, size) if kind == "shared" else numbers(m, size, size)
            extras["families"] = numbers(n, most=2) if kind == "families" else None
            extras["initial_setups"] = numbers(m, size) if draw(st.booleans()) else None
    return pf.Instance(numbers(n, m), **extras)


@st.composite
def plants(draw, jobs=7, machines=4):
    """Instances with any mix of calendars, skipped machines and work under way."""
    flow = draw(st.sampled_from(["buffered", "buffered", *FLOWS]))
    base = draw(instances(jobs, machines, longest=(2, 9), flows=[flow]))
    rng, (n, m) = np.random.default_rng(draw(st.integers(0, 2**32))), base.times.shape
    apart = flow in ("buffered", "blocking") and draw(st.booleans())

    def breaks():
        return np.cumsum(rng.integers(1, 14, 12)).reshape(-1, 2) - 1

    def shifts():
        return str(rng.choice(["Mon-Fri 06:00-16:00", "Sat-Wed 22-09", "1-2, 5-17", "Sun-Mon"]))

    rules = {"times": base.times * (rng.random((n, m)) < draw(st.sampled_from([1, 0.7])))}
    if draw(st.booleans()):
        rules["breaks"] = [breaks() for _ in range(m)] if apart else breaks()
    if draw(st.booleans()):
        # The clocks change within two days of each start.
        rules["start"] = draw(st.sampled_from(["2027-03-27 05:00", "2027-10-29 23:00"]))
        rules["shifts"] = [shifts() for _ in range(m)] if apart else shifts()
        rules["holidays"] = draw(st.sampled_from([None, ["2027-03-29", "2027-10-31"]]))
        rules |= {"time_unit": "h", "timezone": draw(st.sampled_from([None, "Europe/Berlin"]))}
    if flow in ("buffered", "blocking"):
        rules["uninterrupted"] = np.flatnonzero(rng.random(m) < draw(st.sampled_from([0, 0.5])))
        rules["skip_zeros"] = flow == "buffered" and draw(st.booleans())
    else:
        rules["times"][:, 0] += ~rules["times"].any(axis=1)
    if flow != "no-idle":
        rules["busy_until"] = rng.integers(0, 30, m) if draw(st.booleans()) else None
        rules["_held_until"] = rng.integers(0, 30, n) if draw(st.integers(0, 3)) == 0 else None
    return replace(base, **rules)


def any_instances(jobs=7, machines=5):
    sizes = jobs, machines
    return st.one_of(instances(*sizes), instances(*sizes, plain=True), plants(*sizes))


def objectives_of(instance):
    return st.sampled_from(
        [o for o in OBJECTIVES if o != "changeovers" or instance.setups is not None]
    )


@st.composite
def with_objective(draw, cases):
    """An instance, or an instance with an order, and an objective that it has the numbers for."""
    case = draw(cases)
    parts = case if isinstance(case, tuple) else (case,)
    return (*parts, draw(objectives_of(parts[0])))


@st.composite
def with_order(draw, instances):
    instance = draw(instances)
    return instance, np.array(draw(st.permutations(range(instance.num_jobs))))


def random_instance(jobs, machines, seed=0, **extras):
    return pf.Instance(np.random.default_rng(seed).integers(1, 100, (jobs, machines)), **extras)


def solved(instance, objective="makespan"):
    return pf.solve(instance, objective, algorithm="neh", threads=1)


@st.composite
def named_instances(draw, names, plain=False):
    jobs, machines = (draw(st.lists(names, min_size=1, max_size=5, unique=True)) for _ in "jm")
    number = st.integers(0, 10**6) | st.integers(0, 10**4).map(lambda cents: cents / 100)

    def row(length):
        return st.lists(number, min_size=length, max_size=length)

    def table(rows, length):
        return st.lists(row(length), min_size=rows, max_size=rows)

    extras = {
        key: draw(st.none() | row(len(jobs))) for key in ("due_dates", "weights", "release_dates")
    }
    extras["time_unit"] = draw(st.sampled_from([None, "min", "h"]))
    if not plain:
        extras["flow"] = draw(st.sampled_from(["buffered", "blocking", "no-wait"]))
        extras["setups"] = draw(st.none() | table(len(jobs), len(jobs)))
        extras["start"] = extras["time_unit"] and "2027-01-04 06:00"
    return pf.Instance(draw(table(len(jobs), len(machines))), jobs, machines, "plan", **extras)
