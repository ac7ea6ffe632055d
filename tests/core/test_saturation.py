"""In 16-bit lanes only the good makespans have to fit. The others must never pass for good."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs import _core
from pfsp_rs.search._scaled import Scaled
from tests.core.helpers import expected, on_backend, relocated
from tests.strategies import instances


@st.composite
def crowded(draw, jobs, machines):
    """An instance whose listed order is good and only just runs in 16 bits."""
    small = pf.Instance(draw(instances(jobs, machines, longest=[99], plain=True)).times + 1)
    good = pf.solve(small, algorithm="neh")
    factor = draw(st.integers(45_000, 61_000)) // int(good.value)
    times = small.times[list(good.sequence)] * factor
    # Times with a common divisor would be scaled down.
    times[0, 0] += 1
    return pf.Instance(times)


@given(crowded(9, 4), st.randoms())
def test_a_relocation_is_right_or_unknown(instance, random):
    order = np.arange(instance.num_jobs)
    order = relocated(order, random.choice(order), random.choice(order))
    places = range(len(order))
    moves = [relocated(order, origin, target) for origin in places for target in places]
    wanted = expected(instance, "makespan", moves)
    for backend in _core.backends():
        scaled = on_backend(backend, instance, "makespan")
        assert scaled.problem.bits == 16
        costs = np.ravel(np.array(_core.relocation_costs(scaled.problem, order), dtype=np.uint64))
        for cost, value in zip(costs.tolist(), wanted, strict=True):
            assert cost == _core.UNKNOWN or scaled.value(cost) == value


@pytest.mark.parametrize("algorithm", ["beam", "exact"])
@given(crowded(6, 4))
def test_tree_searches_find_the_optimum(algorithm, instance):
    orders = permutations(range(instance.num_jobs))
    result = pf.solve(instance, algorithm=algorithm, time_limit=60)
    assert result.value == min(expected(instance, "makespan", orders))


def test_a_saturated_makespan_is_never_reported():
    """The given order fits 16 bits, and most others do not."""
    instance = pf.Instance([[1, 30_000], [7, 9_000], [2, 2], [9_000, 5], [30_000, 1]])
    scaled, worst = Scaled(instance, "makespan"), np.arange(5)[::-1]
    assert scaled.problem.bits == 16
    assert (
        pf.evaluate(instance, [worst]).tolist() == expected(instance, "makespan", [worst]) > [2**16]
    )
    result = pf.solve(instance, algorithm="ig", initial=worst, iterations=20)
    assert result.value == pf.reference.evaluate(instance, result.sequence) < 40_000
