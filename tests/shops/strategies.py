"""Hypothesis strategies for instances with parallel machines or several lines."""

from dataclasses import replace

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs.model._types import OBJECTIVES
from pfsp_rs.reference._shop import Shop
from pfsp_rs.reference._ticks import Ticks
from tests.strategies import any_instances

FEW = settings(max_examples=settings().max_examples // 3)
"""For properties whose examples each check much."""
# Hypothesis favours small and repeated draws. A few dozen examples meet more mixes of rules if a
# seed decides them all.
generators = st.integers(0, 2**32).map(np.random.default_rng)


def objectives_for(instance):
    return [each for each in OBJECTIVES if each != "changeovers" or instance.setups is not None]


def size(rng, most):
    """Mostly in the upper half."""
    return int(rng.integers(1, most + 1, 2).max())


def dates(rng, jobs, stages, top):
    """Due dates, and any mix of weights and release dates."""
    return {
        "due_dates": rng.integers(0, top * (jobs + 2 * stages) // 3 + 1, jobs) - top // 4,
        "weights": rng.integers(0, 6, jobs) if rng.random() < 0.5 else None,
        "release_dates": rng.integers(0, top * jobs // 3 + 1, jobs) if rng.random() < 0.4 else None,
    }


def counts(rng, stages, most):
    found = rng.integers(1, most + 1, stages)
    found[rng.integers(stages)] = rng.integers(2, most + 1)
    return found.tolist()


def uniform_shop(rng, jobs, stages, machines, longest):
    """Identical machines and no time of 0, which the vector decoder takes."""
    n, m, top = size(rng, jobs), size(rng, stages), int(rng.choice(longest))
    times = rng.integers(1, top + 1, (n, m))
    return pf.Instance(times, parallel=counts(rng, m, machines), **dates(rng, n, m, top))


def uniform_shops(jobs=7, stages=4, machines=4, longest=(2, 9, 25)):
    """With up to 19 jobs and 3 stages, the decoder's keys fit 16 bits."""
    return generators.map(lambda rng: uniform_shop(rng, jobs, stages, machines, longest))


def mixed_shop(rng, jobs, stages, machines, lines):
    n, m, top = size(rng, jobs), size(rng, stages), int(rng.choice([2, 9]))
    each = counts(rng, m, machines)
    times = rng.integers(1, top + 1, (n, m)) * (rng.random((n, m)) < rng.choice([1, 0.75]))
    rules = dates(rng, n, m, top) | {
        "parallel": [stage_of(rng, k, count, times[:, k], top) for k, count in enumerate(each)],
        "lines": rng.choice([1, 1, size(rng, lines)]),
        "skip_zeros": bool(rng.random() < 0.5),
        "busy_until": rng.integers(0, 2 * top, sum(each)) if rng.random() < 0.3 else None,
        "_held_until": rng.integers(0, 2 * top, n) if rng.random() < 0.25 else None,
    }
    if rng.random() < 0.5:
        rules["setups"] = rng.integers(0, top + 1, (m, 3, 3))
        rules["families"] = rng.integers(0, 3, n)
        if rows := rng.choice([0, m, sum(each)]):
            rules["initial_setups"] = rng.integers(0, top + 1, (rows, 3))
    shop = pf.Instance(times, **rules)
    if rng.random() < 0.4:
        shop = with_calendars(rng, shop)
    return with_work_under_way(rng, shop) if shop.lines == 1 and rng.random() < 0.3 else shop


def stage_of(rng, stage, count, times, top):
    """Identical machines, or ones with their own speeds, or with their own times for some jobs."""
    names, kind = [f"M{stage}{letter}" for letter in "abcdefgh"[:count]], rng.random()
    if kind < 0.5:
        return count
    if kind < 0.7:
        # These speeds keep the times whole.
        return {name: float(rng.choice([1, 0.5, 0.25])) for name in names}
    barred = rng.random((count, len(times))) < 0.4
    barred[rng.integers(count, size=len(times)), np.arange(len(times))] = False
    own = np.where(barred, None, rng.integers(1, top + 1, barred.shape) * (times > 0))
    return dict(zip(names, own.tolist(), strict=True))


def with_calendars(rng, shop):
    """For the whole line, for each stage, or for each machine."""
    names = shop._resources.names
    count = rng.choice([1, shop.num_machines, len(names)])
    breaks = rng.integers(1, 12, (count, 10)).cumsum(axis=1).reshape(count, -1, 2) - 1
    rules = {"breaks": breaks[0] if count == 1 else breaks}
    if rng.random() < 0.3:
        weeks = rng.choice(["Mon-Fri 06:00-16:00", "Sat-Wed 22-09", "1-2, 5-17"], count).tolist()
        rules |= {"start": "2027-03-27 05:00", "time_unit": "h", "timezone": "Europe/Berlin"}
        rules["shifts"] = weeks[0] if count == 1 else weeks
    # The shortest shift has ten hours.
    fits = shop._resources.times.max(axis=0) <= 9
    whole = fits & (rng.random(len(names)) < rng.choice([0, 0.5]))
    return replace(shop, uninterrupted=np.array(names)[whole].tolist(), **rules)


def with_work_under_way(rng, shop):
    """What some plan has started by some moment."""
    plan = Shop(shop, Ticks(shop))
    plan.decode(rng.permutation(shop.num_jobs).tolist())
    now = rng.choice([each.start for each in plan.operations] or [0])
    started = [
        (shop.job_names[each.job], plan.machines[each.machine].name, each.start, each.end)
        for each in plan.operations
        if each.start <= now
    ]
    # Planning again holds all that has not started.
    held = np.full(shop.num_jobs, now) if rng.random() < 0.5 else shop._held_until
    return replace(shop, _under_way=started, _held_until=held)


def mixed_shops(jobs=7, stages=4, machines=3, lines=3):
    """Parallel machines under any mix of the rules that they combine with."""
    return generators.map(lambda rng: mixed_shop(rng, jobs, stages, machines, lines))


def several_lines(jobs=7, stages=4, lines=3):
    """Plain lines of any flow, side by side."""
    return st.builds(replace, any_instances(jobs, stages), lines=st.integers(2, lines))


def kinds_of_shop(jobs=7, stages=4, machines=3):
    """Each takes other paths through the core, so each has its own examples."""
    return {
        "uniform": uniform_shops(jobs, stages, machines),
        "mixed": mixed_shops(jobs, stages, machines, machines),
        "lines": several_lines(jobs, stages, machines),
    }
