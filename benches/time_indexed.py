"""The least cost at one speed, as a time-indexed model for HiGHS. All times must be whole.

A variable says whether an operation has started by a tick. Changeovers hold between all pairs of
jobs, so they must keep the triangle inequality.
"""

from itertools import combinations

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array


class Model:
    def __init__(self):
        self.costs, self.lows, self.highs, self.rows, self.limits = [], [], [], [], []

    def variables(self, costs, lows=0, highs=1):
        first = len(self.costs)
        self.costs += list(costs)
        self.lows += list(np.broadcast_to(lows, len(costs)))
        self.highs += list(np.broadcast_to(highs, len(costs)))
        return np.arange(first, len(self.costs))

    def at_most(self, limit, *terms):
        """A term is a factor and a variable. Arrays of them make one constraint each."""
        count = max(np.size(variables) for _, variables in terms)
        rows = len(self.limits) + np.arange(count)
        self.rows += [np.broadcast_arrays(factor, rows, variables) for factor, variables in terms]
        self.limits += list(np.broadcast_to(limit, count))

    def solve(self, seconds):
        factors, rows, columns = (np.concatenate(part) for part in zip(*self.rows, strict=True))
        matrix = coo_array((factors, (rows, columns)), (len(self.limits), len(self.costs)))
        return milp(
            self.costs,
            integrality=1,
            bounds=Bounds(self.lows, self.highs),
            constraints=LinearConstraint(matrix.tocsr(), ub=self.limits),
            options={"time_limit": seconds, "mip_rel_gap": 1e-9},
        )


def least_cost(instance, working, idle, prices, cap=None, dues=False, order=None, seconds=600):
    """The cost, or None if it found no plan, and whether that is proven.

    `prices` are for a kW in each tick until the deadline. With an `order`, it only times that.
    """
    (jobs, machines), ticks, model = instance.times.shape, len(prices), Model()
    now, never = np.arange(ticks + 1), model.variables([0], highs=0)[0]
    is_open = np.ones((machines, ticks), dtype=bool)
    for k, calendar in enumerate(instance._calendars):
        for start, end in calendar.closed(ticks):
            is_open[k, start:end] = False
    opened = np.column_stack([np.zeros(machines, int), is_open.cumsum(axis=1)])
    paid = np.column_stack([np.zeros(machines), (is_open * prices).cumsum(axis=1)])

    def last_start(k, length):
        """For each tick, the last start of work that is over by then, or -1."""
        return np.searchsorted(opened[k], opened[k] - length, side="right") - 1

    def over(job, k, extra=0):
        last = last_start(k, instance.times[job, k] + extra)
        return np.where(last < 0, never, started[job, k][last])

    started = {}
    for (job, k), time in np.ndenumerate(instance.times):
        release = 0 if instance.release_dates is None else instance.release_dates[job]
        due = min(ticks, instance.due_dates[job]) if dues else ticks
        first, last = release + instance.times[job, :k].sum(), due - instance.times[job, k:].sum()
        ends = np.searchsorted(opened[k], opened[k] + time).clip(max=ticks)
        costs = (working[k] - idle[k]) * (paid[k, ends] - paid[k])
        started[job, k] = own = model.variables(
            -np.diff(costs, append=0), now >= last, now >= first
        )
        model.at_most(0, (1, own[:-1]), (-1, own[1:]))
        model.at_most(-1, (-1, over(job, k)[due]))
        if k:
            model.at_most(0, (1, own), (-1, over(job, k - 1)))
    running = model.variables(idle @ (is_open * prices))
    for job in range(jobs):
        model.at_most(-1, (-1, running), (-1, over(job, machines - 1)[:-1]))
    ended = [(1, over(job, machines - 1)[:-1]) for job in range(jobs)]
    model.at_most(jobs, (1, running), *ended)

    def load(k, factors):
        sides = ((factors, started[job, k][:-1]) for job in range(jobs))
        return [*sides, *((-factors, over(job, k)[:-1]) for job in range(jobs))]

    for k in range(machines):
        model.at_most(1, *load(k, 1 * is_open[k]))
    if cap is not None:
        loads = (load(k, (working[k] - idle[k]) * is_open[k]) for k in range(machines))
        model.at_most(cap - idle @ is_open, *(term for terms in loads for term in terms))

    def follows(before, job, k):
        setup = 0
        if instance.setups is not None:
            setup = instance.setups[k, instance._families[before], instance._families[job]]
        return (1, started[job, k]), (-1, over(before, k, setup))

    for one, other in combinations(range(jobs), 2) if order is None else ():
        is_first = model.variables([0])[0]
        for k in range(machines):
            model.at_most(1, *follows(one, other, k), (1, is_first))
            model.at_most(0, *follows(other, one, k), (-1, is_first))
    for at, k in np.ndindex(jobs - 1, machines) if order is not None else ():
        model.at_most(0, *follows(order[at], order[at + 1], k))
    found = model.solve(seconds)
    return found.fun, found.status in (0, 2)
