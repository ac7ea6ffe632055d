"""Hypothesis strategies for instances."""

import numpy as np
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs.model._types import FLOWS, OBJECTIVES

objectives = st.sampled_from(OBJECTIVES)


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
