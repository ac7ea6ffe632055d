"""Every search gives a feasible plan, and bounds and proofs hold over all schedules."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs import _core
from pfsp_rs._registry import built_in
from tests.shops.brute_force import least_value, least_values
from tests.shops.checker import check_plan, value_in
from tests.shops.strategies import (
    FEW,
    generators,
    kinds_of_shop,
    mixed_shop,
    mixed_shops,
    objectives_for,
    uniform_shop,
)
from tests.strategies import random_instance

PLENTY = 10**6
TINY, SMALL = kinds_of_shop(jobs=4, stages=3, machines=2), kinds_of_shop(jobs=9)
SHOPS = {
    "uniform": random_instance(18, 3, parallel=[2, 3, 2], due_dates=np.arange(18) * 20),
    "mixed": random_instance(
        12,
        3,
        parallel=[2, {"Old": 0.5, "New": 1}, 1],
        lines=2,
        due_dates=np.arange(12) * 20,
        setups=[[0, 9], [14, 0]],
        families=np.arange(12) % 2,
    ),
    "lines": random_instance(18, 4, lines=3, due_dates=np.arange(18) * 20),
}
each_kind = pytest.mark.parametrize("kind", SHOPS)


def drawn(data, shops):
    """An instance, and its objectives in any order."""
    instance = data.draw(shops)
    return instance, data.draw(generators).permutation(objectives_for(instance)).tolist()


@pytest.mark.parametrize("algorithm", sorted({*built_in()} - {"beam"}))
def test_every_algorithm_gives_a_feasible_plan(algorithm):
    rng = np.random.default_rng(list(algorithm.encode()))
    shops = [SHOPS["uniform"], SHOPS["lines"], mixed_shop(rng, 6, 3, 3, 2)]
    for instance in (each._only(np.arange(min(6, each.num_jobs))) for each in shops):
        objective = str(rng.choice(objectives_for(instance)))
        check_plan(result := pf.solve(instance, objective, algorithm, iterations=1, threads=1))
        decoded = pf.reference.evaluate(instance, result.sequence, objective)
        assert result.value == decoded or algorithm in ("auto", "exact")


@each_kind
@given(data=st.data())
def test_the_default_search_keeps_every_rule(kind, data):
    instance, (objective, *_) = drawn(data, SMALL[kind])
    start = data.draw(st.permutations(range(instance.num_jobs)))
    threads = data.draw(st.integers(1, 2))
    result = pf.solve(instance, objective, iterations=12, threads=threads, initial=start)
    check_plan(result)
    assert result.value <= pf.reference.evaluate(instance, start, objective)
    assert result.value == result.history["value"][-1]


@each_kind
@given(data=st.data())
def test_bounds_are_true_and_proofs_end_at_the_optimum(kind, data):
    instance, objectives = drawn(data, TINY[kind])
    for objective in objectives:
        least = least_value(instance, objective)
        first = pf.solve(instance, objective, "neh", threads=1)
        assert first.lower_bound <= least <= first.value
        assert not first.optimal or first.value == least
        proof = pf.solve(instance, objective, "exact", iterations=PLENTY, threads=1, then=None)
        assert (proof.value, proof.lower_bound, proof.optimal) == (least, least, True)
    check_plan(proof)


@FEW
@given(generators, st.integers(1, 2))
def test_bounds_are_true_at_speeds_that_no_unit_divides(rng, lines):
    shop = uniform_shop(rng, jobs=4, stages=2, machines=2, longest=[9])
    speeds = [{f"M{k}{i}": rng.uniform(0.5, 2) for i in "ab"} for k in range(shop.num_machines)]
    instance, objective = (
        replace(shop, parallel=speeds, lines=lines),
        rng.choice(objectives_for(shop)),
    )
    result = pf.solve(instance, str(objective), "exact", iterations=PLENTY, threads=1, then=None)
    check_plan(result)
    least = least_value(instance, objective)
    assert result.lower_bound <= least + 1e-9
    assert result.value == pytest.approx(least, abs=1e-5)


@each_kind
@FEW
@given(data=st.data())
def test_a_search_that_is_cut_short_claims_only_what_is_true(kind, data):
    instance, (objective, *_) = drawn(data, TINY[kind])
    least = least_value(instance, objective)
    for algorithm, iterations in [("auto", 1), ("auto", 30), ("ig", 3), ("exact", 1)]:
        result = pf.solve(instance, objective, algorithm, iterations=iterations, threads=1)
        assert result.lower_bound <= least <= result.value
        assert not result.optimal or result.value == least


@each_kind
@FEW
@given(data=st.data())
def test_a_proof_holds_with_pins_and_a_second_objective(kind, data):
    instance, (objective, then, *_) = drawn(data, TINY[kind])
    order = data.draw(st.permutations(range(instance.num_jobs)))
    pinned = order[: data.draw(st.integers(0, 2))] if instance.lines == 1 else []
    threads = data.draw(st.integers(1, 2))
    result = pf.solve(
        instance, objective, "exact", iterations=PLENTY, threads=threads, then=then, pinned=pinned
    )
    check_plan(result)
    assert result.optimal
    found = [result.value, value_in(result, then)]
    assert found == least_values(instance, [objective, then], pinned)


@given(mixed_shops(lines=1), generators)
def test_pinned_jobs_are_planned_alone_and_lead_on_every_machine(instance, rng):
    pinned = rng.permutation(instance.num_jobs)[: rng.integers(instance.num_jobs) + 1].tolist()
    result = pf.solve(instance, "flowtime", iterations=3, threads=1, pinned=pinned)
    assert result.sequence[: len(pinned)] == pinned
    check_plan(result)


@FEW
@given(mixed_shops(lines=1), generators)
def test_planning_again_keeps_every_rule_and_moves_nothing_into_the_past(instance, rng):
    earlier = pf.solve(instance, "flowtime", iterations=3, threads=1)
    assume(earlier.schedule["end"].max())
    now = int(rng.integers(earlier.schedule["end"].max()))
    check_plan(result := pf.solve(instance, after=earlier, now=now, iterations=3, threads=1))
    before, after = (
        {row for row in plan.schedule["job", "resource", "start", "end"].rows() if row[2] < now}
        for plan in (earlier, result)
    )
    assert {row for row in before if row[3] > now} <= after <= before


@pytest.mark.parametrize("algorithm", ["auto", "exact"])
def test_the_optimum_may_lie_beyond_the_decoder(algorithm):
    instance = pf.Instance([[7, 4, 6], [2, 9, 1], [3, 6, 1], [5, 2, 9]], parallel=[2, 1, 2])
    decoded = pf.evaluate(instance, list(permutations(range(4)))).min()
    result = pf.solve(instance, algorithm=algorithm, iterations=PLENTY, threads=1)
    check_plan(result)
    assert result.optimal
    assert result.value == least_value(instance, "makespan") < decoded


@each_kind
@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_a_seed_gives_the_same_plan_on_every_back_end(kind, objective, monkeypatch):
    for algorithm, iterations, threads in [("auto", 40, 1), ("auto", 20, 2), ("troa", 1, 1)]:
        plans = []
        for backend in _core.backends():
            monkeypatch.setenv("PFSP_BACKEND", backend)
            result = pf.solve(SHOPS[kind], objective, algorithm, None, iterations, 5, threads)
            plans.append((result.value, result.lower_bound, result.schedule.rows()))
        assert plans == plans[:1] * len(plans)


@each_kind
@pytest.mark.parametrize("algorithm", ["auto", "ig"])
def test_the_searches_beat_neh(kind, algorithm):
    found = pf.solve(SHOPS[kind], "flowtime", algorithm, iterations=30, threads=1)
    assert found.value < pf.solve(SHOPS[kind], "flowtime", "neh").value


@each_kind
def test_each_machine_of_the_first_stage_keeps_to_the_sequence(kind):
    first = pf.solve(SHOPS[kind], iterations=30, threads=1).schedule.filter(machine="1")
    machines = first.sort("position").partition_by(list({"line", "resource"} & {*first.columns}))
    assert len(machines) > 1
    assert all(rows["start"].is_sorted() for rows in machines)


@pytest.mark.parametrize("rules", [{}, {"flow": "blocking"}, {"_held_until": np.full(120, 9)}])
def test_a_beam_reorders_long_lines(rules):
    instance = random_instance(120, 8, lines=2, **rules)
    result = pf.solve(instance, "flowtime", iterations=60, threads=1)
    check_plan(result)
    assert "beam" in result.history["source"]


def test_one_machine_in_each_stage_and_one_line_is_the_plain_line():
    plain = random_instance(30, 6)
    stated = replace(plain, parallel=[1] * 6, lines=1)
    results = [pf.solve(each, iterations=20, threads=1) for each in (plain, stated)]
    assert stated == plain
    assert results[0].sequence == results[1].sequence
    assert results[0].schedule.equals(results[1].schedule)
    assert results[1].schedule.columns == ["position", "job", "machine", "start", "end"]


@pytest.mark.parametrize("pinned", [1, 3, 6])
def test_a_given_order_keeps_its_pins_as_a_search_does(pinned, tmp_path):
    shop = pf.Instance(pf.taillard("ta001").times[:6], parallel=[2, 1, 3, 1, 2])
    order = [4, 2, 5, 0, 1, 3]
    given = pf.Result._given(shop, order, "flowtime", pinned)
    # Loading checks that no machine takes another job before a pinned one.
    given.save(tmp_path / "plan.json")
    assert pf.load_result(tmp_path / "plan.json").pinned == given.jobs[:pinned]
    started = pf.solve(shop, "flowtime", initial=order, pinned=order[:pinned], iterations=1)
    assert started.history["value"][0] == given.value
