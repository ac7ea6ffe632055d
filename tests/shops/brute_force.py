"""The best of all schedules of a tiny shop, and not only of those that the decoder reaches.

No objective gains by waiting, so it is enough to try every queue on every machine or line.
"""

from functools import cache, lru_cache
from itertools import permutations, product
from operator import le

from pfsp_rs.reference._evaluate import value_of
from pfsp_rs.reference._line import ends_along, setups_along
from pfsp_rs.reference._shop import Shop
from pfsp_rs.reference._ticks import Ticks


def least_values(instance, objectives, pinned=()):
    """Each objective decides among the equals of those before."""
    jobs = list(range(instance.num_jobs))
    return min(
        [value_of(instance, objective, jobs, ends, changeovers) for objective in objectives]
        for *ends, changeovers in outcomes(instance, tuple(pinned))
    )


def least_value(instance, objective):
    return least_values(instance, [objective])[0]


@lru_cache(maxsize=2)
def outcomes(instance, pinned):
    """Each is every job's completion, and then the time of all changeovers."""
    hours, jobs = Ticks(instance), range(instance.num_jobs)

    @cache
    def of_a_line(own):
        if instance.parallel is None:
            return undominated(on_a_plain_line(instance, hours, own))
        return through_the_stages(instance, hours, own, pinned)

    found = set()
    for lines in product(range(instance.lines), repeat=len(jobs)):
        shares = filter(None, (tuple(j for j in jobs if lines[j] == line) for line in set(lines)))
        # A line's outcomes have a 0 for each job of another line.
        for parts in product(*map(of_a_line, shares)):
            found.add(tuple(map(sum, zip(*parts, strict=True))))
    return found


def on_a_plain_line(instance, hours, jobs):
    for order in map(list, permutations(jobs)):
        ends = dict(
            zip(order, (row[-1] for row in ends_along(instance, hours, order)), strict=True)
        )
        changeovers = sum(map(sum, setups_along(instance, order)))
        yield (*(ends.get(job, 0) for job in range(instance.num_jobs)), changeovers)


def through_the_stages(instance, hours, jobs, pinned):
    shop = Shop(instance, hours)
    first = [release if job in jobs else 0 for job, release in enumerate(shop.releases)]
    for job, ends in zip(pinned, shop.decode(pinned), strict=True):
        first[job] = ends[-1]
    free = [job for job in jobs if job not in pinned]
    for (job, _), end in sorted(shop.under_way.items()):
        first[job] = end if job in free else first[job]
    states, run = [(*first, sum(each.setup for each in shop.operations))], cache(shop.run)

    def after(state, queues):
        *done, changeovers = state
        for k, queue in queues:
            before = shop.last.get((0, k))
            for job in queue:
                before = run(job, done[job], 0, k, before)
                done[job], changeovers = before.end, changeovers + before.setup
        return (*done, changeovers)

    for stage in range(instance.num_machines):
        ways = all_queues({job: own for job in free if (own := shop.choices(job, stage))})
        states = undominated(after(state, queues) for state in states for queues in ways)
    return states


def all_queues(choices):
    """Every way to put each job on one of its machines, in every order."""
    ways = []
    for machines in product(*choices.values()):
        chosen, used = dict(zip(choices, machines, strict=True)), sorted(set(machines))
        orders = (permutations(job for job in chosen if chosen[job] == k) for k in used)
        ways += [list(zip(used, queues, strict=True)) for queues in product(*orders)]
    return ways


def undominated(states):
    """A job that arrives later never lets anything end sooner."""
    kept = []
    for state in sorted(set(states)):
        if not any(all(map(le, other, state)) for other in kept):
            kept.append(state)
    return kept
