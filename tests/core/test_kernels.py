"""Every kernel agrees with the reference evaluator, on every back end and in every width."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs import _core
from pfsp_rs.model._types import OBJECTIVES
from pfsp_rs.search._scaled import Then
from tests.core.helpers import expected, in_all_lanes, on_backend, relocated, values
from tests.strategies import (
    any_instances,
    instances,
    objectives,
    objectives_of,
    with_objective,
    with_order,
)

OPERATORS = range(6)
cases = with_objective(with_order(any_instances(20, 10)))


@given(cases)
def test_single_and_batch(case):
    instance, order, objective = case
    batch = np.array([np.roll(order, shift) for shift in range(19)])
    wanted = expected(instance, objective, batch)
    for scaled in in_all_lanes(instance, objective):
        assert scaled.evaluate(order) == wanted[0]
        assert values(scaled, scaled.problem.costs(batch, _core.Control())) == wanted


@given(cases)
def test_insertion(case):
    instance, order, objective = case
    wanted = expected(instance, objective, [relocated(order, -1, to) for to in range(len(order))])
    for scaled in in_all_lanes(instance, objective):
        assert values(scaled, _core.insertion_costs(scaled.problem, order)) == wanted


@given(cases, st.integers(1, 4))
def test_insertion_of_a_block(case, length):
    instance, order, objective = case
    others, block = order[:-length], order[-length:]
    orders = [np.insert(others, gap, block) for gap in range(len(others) + 1)]
    wanted = expected(instance, objective, orders)
    for scaled in in_all_lanes(instance, objective):
        assert values(scaled, _core.block_costs(scaled.problem, order, length)) == wanted


@pytest.mark.parametrize("calendar", [None, "shared", "own"])
@pytest.mark.parametrize("rule", [None, "skip_zeros", "_held_until", "blocking"])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_every_mix_of_rules_with_changeovers(calendar, rule, objective):
    """Each has a kernel path of its own, which a few random instances could miss."""
    rng, order = np.random.default_rng(1), np.arange(18)
    edges = rng.integers(1, 12, (3, 40)).cumsum(axis=1).reshape(3, -1, 2)
    instance = pf.Instance(
        rng.integers(0, 6, (18, 3)),
        due_dates=rng.integers(0, 150, 18),
        setups=rng.integers(0, 5, (3, 3, 3)) * (1 - np.eye(3, dtype=int)),
        families=rng.integers(3, size=18),
        flow="blocking" if rule == "blocking" else "buffered",
        breaks={None: None, "shared": edges[0], "own": edges}[calendar],
        uninterrupted=[1] if calendar == "own" else None,
        skip_zeros=rule == "skip_zeros",
        _held_until=rng.integers(0, 60, 18) if rule == "_held_until" else None,
    )
    orders = np.array([np.insert(order[:-2], gap, order[-2:]) for gap in range(17)])
    wanted = expected(instance, objective, orders)
    for scaled in in_all_lanes(instance, objective):
        assert values(scaled, _core.block_costs(scaled.problem, order, 2)) == wanted
        assert values(scaled, scaled.problem.costs(orders, _core.Control())) == wanted


@given(cases, st.data())
def test_a_second_objective_orders_what_the_first_leaves_equal(case, data):
    instance, order, objective = case
    then = data.draw(objectives_of(instance))
    orders = np.array([relocated(order, -1, to) for to in range(len(order))])
    pairs = list(
        zip(*(expected(instance, each, orders) for each in (objective, then)), strict=True)
    )
    for scaled in in_all_lanes(instance, objective, Then(then, -np.inf, pairs[0][0])):
        costs = scaled.problem.costs(orders, _core.Control()).tolist()
        assert costs == _core.insertion_costs(scaled.problem, order)
        assert values(scaled, costs) == [second for _, second in pairs]
        assert [sorted(costs).index(c) for c in costs] == [sorted(pairs).index(p) for p in pairs]


@given(cases)
def test_relocation_scan(case):
    instance, order, objective = case
    moves = [(a, b) for a in range(len(order)) for b in range(len(order)) if a != b]
    wanted = expected(instance, objective, [relocated(order, *move) for move in moves])
    for scaled in in_all_lanes(instance, objective):
        costs = _core.relocation_costs(scaled.problem, order)
        assert values(scaled, [costs[a][b] for a, b in moves]) == wanted


@given(with_order(instances()))
def test_trade_scan(case):
    instance, order = case
    instance = pf.Instance(instance.times, flow=instance.flow.replace("no-idle", "buffered"))
    others, wanted = order[:-1], []
    for out in range(len(others)):
        orders = [np.insert(np.delete(others, out), to, order[-1]) for to in range(len(others))]
        lines = [pf.Instance(instance.times[each], flow=instance.flow) for each in orders]
        wanted.append([pf.reference.evaluate(line, range(len(others))) for line in lines])
    for scaled in in_all_lanes(instance, "makespan"):
        assert [values(scaled, row) for row in _core.trade_costs(scaled.problem, order)] == wanted


@pytest.mark.parametrize("operator", OPERATORS)
@given(cases)
def test_moves_give_other_permutations_at_their_true_cost(operator, case):
    instance, order, objective = case
    wanted = None
    for scaled in in_all_lanes(instance, objective):
        neighbours, costs = _core.random_moves(scaled.problem, order, operator, 18, seed=1)
        assert len(neighbours) == 18 or len(order) < 4
        assert (np.sort(neighbours) == np.sort(order)).all()
        assert (neighbours != order).any() or len(neighbours) == 0
        wanted = wanted or expected(instance, objective, neighbours)
        assert values(scaled, costs) == wanted


@settings(max_examples=settings().max_examples // 2)
@given(cases)
def test_vns_and_relinking_never_lose_and_agree_in_all_lanes(case):
    instance, order, objective = case
    starts, found = np.array([order, np.sort(order)]), []
    for scaled in in_all_lanes(instance, objective):
        for orders, costs in (
            _core.vns(scaled.problem, _core.Control(), starts, 60, 0),
            _core.relink(scaled.problem, _core.Control(), starts, starts[::-1]),
        ):
            assert values(scaled, costs) == expected(instance, objective, orders)
            assert (costs <= scaled.problem.costs(starts, _core.Control())).all()
            found.append(orders.tolist())
    assert found == found[:2] * (len(found) // 2)


@given(with_order(instances(12, 6, plain=True)))
def test_neh_is_the_textbook_heuristic(case):
    instance, built = case[0], []
    for job in np.argsort(-instance.times.sum(axis=1), kind="stable").tolist():
        options = [[*built[:at], job, *built[at:]] for at in range(len(built) + 1)]
        built = min(
            options,
            key=lambda jobs: pf.reference.evaluate(
                pf.Instance(instance.times[jobs]), range(len(jobs))
            ),
        )
    for scaled in in_all_lanes(instance, "makespan"):
        assert _core.neh(scaled.problem, _core.Control())[0].tolist() == built


@pytest.mark.parametrize("edge", [2**15, 2**16 - 4097, 2**16 - 1, 2**31, 2**32, 2**53])
@given(with_order(instances(9, 3, longest=[99])), objectives, st.integers(-2, 2), st.booleans())
def test_values_at_the_edge_of_a_width(edge, case, objective, offset, on_makespan):
    """One long operation takes the total work, or else the makespan, to the edge."""
    instance, order = case
    times = instance.times.copy()
    reached = pf.evaluate(instance, order) if on_makespan else times.sum()
    times[order[0], 0] += edge + offset - reached
    instance = pf.Instance(times, flow=instance.flow, due_dates=instance.due_dates)
    neighbours = np.array([relocated(order, -1, to) for to in range(len(order))])
    wanted = expected(instance, objective, neighbours)
    for backend in _core.backends():
        scaled = on_backend(backend, instance, objective)
        assert values(scaled, scaled.problem.costs(neighbours, _core.Control())) == wanted
        assert values(scaled, _core.insertion_costs(scaled.problem, order)) == wanted
        for cost, value in zip(
            _core.relocation_costs(scaled.problem, order)[-1], wanted, strict=True
        ):
            assert cost == _core.UNKNOWN or scaled.value(cost) == value


@given(with_order(instances()), objectives, st.sampled_from([0.1, 0.25, 1 / 60, np.pi, 1e-7]))
def test_decimal_times(case, objective, factor):
    instance, order = case
    scaled = pf.Instance(
        instance.times * factor, flow=instance.flow, due_dates=instance.due_dates * factor
    )
    wanted = pytest.approx(
        pf.reference.evaluate(scaled, order, objective), rel=1e-12, abs=1e-9 * factor
    )
    assert pf.evaluate(scaled, order, objective) == wanted
    assert pf.evaluate(scaled, [order], objective)[0] == wanted


@given(instances(20, 6, flows=("buffered", "blocking", "no-idle")), st.integers(1, 20))
def test_profile_fitting(instance, choices):
    def waiting(jobs):
        part = instance._only(np.array(jobs))
        free = np.array(pf.reference.completion_times(part, range(len(jobs)))[-1])
        if instance.flow == "blocking":
            free[:-1] = free[1:] - part.times[-1, 1:]
        return free.sum() - part.times[-1].sum()

    wanted, left = [], np.argsort(-instance.times.sum(axis=1), kind="stable").tolist()
    while left:
        wanted.append(min(left[:choices], key=lambda job: waiting([*wanted, job])))
        left.remove(wanted[-1])
    for scaled in in_all_lanes(instance, "makespan"):
        assert _core.fit_profiles(scaled.problem, _core.Control(), choices)[0].tolist() == wanted
