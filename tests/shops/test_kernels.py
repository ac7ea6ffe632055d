"""The decoder and its kernels agree with the reference, on every back end and in every width."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs import _core
from pfsp_rs.search._scaled import Scaled, Then
from tests.core.helpers import expected, in_all_lanes, on_backend, relocated, values
from tests.shops.strategies import (
    FEW,
    generators,
    kinds_of_shop,
    objectives_for,
    uniform_shop,
    uniform_shops,
)

# More than sixteen jobs fill more than one block of lanes.
LARGE, SMALL = kinds_of_shop(jobs=19, stages=3, machines=4), kinds_of_shop()
each_kind = pytest.mark.parametrize("kind", SMALL)


def drawn(data, shops):
    instance, rng = data.draw(shops), data.draw(generators)
    return instance, rng.permutation(instance.num_jobs), str(rng.choice(objectives_for(instance)))


def one_by_one(instance, objective, orders):
    """The core's scalar decoder, for more orders than the reference has time for."""
    scaled = Scaled(instance, objective)
    found = [scaled.evaluate(order) for order in orders]
    step = 1 + len(orders) // 3
    assert found[::step] == expected(instance, objective, orders[::step])
    return found


@each_kind
@given(data=st.data())
def test_every_objective_of_an_order(kind, data):
    instance, order, _ = drawn(data, SMALL[kind])
    for objective in objectives_for(instance):
        wanted = pf.reference.evaluate(instance, order, objective)
        assert pf.evaluate(instance, order, objective) == wanted
        scaled = Scaled(instance, objective)
        assert scaled.evaluate(order, scaled.dispatch(order)) == wanted


@each_kind
@FEW
@given(data=st.data())
def test_batches_insertions_and_moves(kind, data):
    instance, order, objective = drawn(data, LARGE[kind])
    places, length = range(len(order)), data.draw(st.integers(1, 4))
    others, block = order[:-length], order[-length:]
    moves = [(a, b) for a in places for b in places if a != b]
    batch = np.array([np.roll(order, shift) for shift in range(19)])
    rolled, inserted, blocks, moved = (
        one_by_one(instance, objective, orders)
        for orders in (
            batch,
            [relocated(order, -1, to) for to in places],
            [np.insert(others, gap, block) for gap in range(len(others) + 1)],
            [relocated(order, *move) for move in moves],
        )
    )
    for scaled in in_all_lanes(instance, objective):
        problem = scaled.problem
        assert kind != "uniform" or problem.decodes_in_lanes
        assert values(scaled, problem.costs(batch, _core.Control())) == rolled
        assert values(scaled, _core.insertion_costs(problem, order)) == inserted
        assert values(scaled, _core.block_costs(problem, order, length)) == blocks
        costs = _core.relocation_costs(problem, order)
        assert values(scaled, [costs[a][b] for a, b in moves]) == moved
        for operator in range(6):
            neighbours, costs = _core.random_moves(problem, order, operator, 18, seed=1)
            assert list(costs) == [problem.cost(each) for each in neighbours]


@each_kind
@FEW
@given(data=st.data())
def test_a_second_objective_orders_what_the_first_leaves_equal(kind, data):
    instance, order, objective = drawn(data, SMALL[kind])
    then = data.draw(st.sampled_from(objectives_for(instance)))
    orders = np.array([relocated(order, -1, to) for to in range(len(order))])
    both = (expected(instance, each, orders) for each in (objective, then))
    pairs = list(zip(*both, strict=True))
    for scaled in in_all_lanes(instance, objective, Then(then, -np.inf, pairs[0][0])):
        costs = scaled.problem.costs(orders, _core.Control()).tolist()
        assert costs == _core.insertion_costs(scaled.problem, order)
        assert values(scaled, costs) == [second for _, second in pairs]
        assert [sorted(costs).index(c) for c in costs] == [sorted(pairs).index(p) for p in pairs]


@pytest.mark.parametrize("rule", ["shared breaks", "busy_until", "_held_until", "slow machines"])
@FEW
@given(uniform_shops(jobs=12), generators)
def test_rules_that_leave_the_machines_alike(rule, instance, rng):
    jobs, stages = instance.times.shape
    halved = [{f"M{k}{i}": 0.5 for i in "ab"} for k in range(stages)]
    changes = {
        "shared breaks": {"breaks": rng.integers(1, 30, 12).cumsum().reshape(-1, 2)},
        "busy_until": {"busy_until": rng.integers(0, 30, stages)},
        "_held_until": {"_held_until": rng.integers(0, 30, jobs)},
        "slow machines": {"parallel": halved},
    }
    instance, order = replace(instance, **changes[rule]), rng.permutation(jobs)
    objective = str(rng.choice(objectives_for(instance)))
    wanted = one_by_one(instance, objective, [relocated(order, -1, to) for to in range(jobs)])
    for scaled in in_all_lanes(instance, objective):
        assert values(scaled, _core.insertion_costs(scaled.problem, order)) == wanted


def test_the_vector_decoder_is_right_from_small_times_to_the_largest():
    """The times grow in small steps, so some come close to each width's limit."""
    rng, widths = np.random.default_rng(0), set()
    for power in [*np.arange(5, 17, 0.25), *np.arange(22, 33, 0.25), *range(36, 52, 3)]:
        instance = uniform_shop(rng, jobs=18, stages=3, machines=4, longest=[int(2**power)])
        order, objective = rng.permutation(instance.num_jobs), rng.choice(objectives_for(instance))
        orders = np.array([relocated(order, -1, to) for to in range(len(order))])
        wanted = one_by_one(instance, str(objective), orders)
        for backend in _core.backends():
            scaled = on_backend(backend, instance, str(objective))
            assert values(scaled, scaled.problem.costs(orders, _core.Control())) == wanted
            assert values(scaled, _core.insertion_costs(scaled.problem, order)) == wanted
            if scaled.problem.decodes_in_lanes:
                widths.add(scaled.problem.bits)
    assert widths == {16, 32, 64}


@pytest.mark.parametrize("machines", [2, 5, 9, 40, 200])
def test_many_jobs_overtake_on_many_machines(machines):
    rng = np.random.default_rng(machines)
    times = rng.integers(1, 4, (130, 3)) * rng.choice([1, 60], (130, 3))
    instance = pf.Instance(times, parallel=[machines, 2, machines])
    orders = np.array([rng.permutation(130) for _ in range(2)])
    assert pf.evaluate(instance, orders, "flowtime").tolist() == expected(
        instance, "flowtime", orders
    )


@FEW
@given(generators)
def test_speeds_that_no_unit_divides(rng):
    """Such times seldom tie, so rounding them does not change the decoder's choices."""
    shop = uniform_shop(rng, jobs=8, stages=3, machines=2, longest=[99])
    speeds = [{f"M{k}{i}": rng.uniform(0.5, 2) for i in "ab"} for k in range(shop.num_machines)]
    instance = replace(shop, times=shop.times + rng.random(shop.times.shape), parallel=speeds)
    order = rng.permutation(shop.num_jobs)
    for objective in objectives_for(instance):
        wanted = pytest.approx(pf.reference.evaluate(instance, order, objective), abs=1e-9)
        assert pf.evaluate(instance, order, objective) == wanted
        assert pf.evaluate(instance, [order], objective)[0] == wanted
