"""The energy model, against worked values and the reference evaluator."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pfsp_rs as pf
from pfsp_rs.energy import EnergyModel
from pfsp_rs.energy._line import Line
from tests.energy.models import MODES, every_operation, models
from tests.oracles import check_schedule
from tests.strategies import instances, with_order

TA001 = pf.taillard(1)


def test_the_published_example():
    speeds, model = [2, 1, 1, 2, 2], EnergyModel.published()
    assert pf.energy.evaluate(TA001, range(20), speeds, model).energy_kj == pytest.approx(
        14_259.65, abs=0.005
    )
    best = pf.solve(
        pf.Instance(np.floor(TA001.times * [1.1 / 2**0.9 if s == 2 else 1 for s in speeds]))
    )
    assert best.optimal
    assert pf.energy.evaluate(TA001, best.sequence, speeds, model).makespan == 1063


def test_a_worked_example_with_idling_and_minutes():
    model = EnergyModel(
        speeds=[1, 2], beta=1, gamma=0, base_power=[1, 2], idle_power=0.5, time_unit="min"
    )
    plan = pf.energy.evaluate(pf.Instance([[4, 6]]), [0], [1, 2], model)
    kilowatt_minutes = 4 * 1 + 3 * 2 * 2**3 + 0.5 * (3 + 4)
    assert (plan.makespan, plan.energy_kwh) == pytest.approx((7, kilowatt_minutes / 60))


def test_z_is_as_printed_and_its_terms_can_be_set():
    model = EnergyModel(worst_makespan=2000, worst_energy=50_000)
    plan = pf.energy.evaluate(TA001, range(20), 2, model)
    assert plan.z == pytest.approx((25 * plan.makespan / 2000 + plan.energy_kj / 50_000) / 26)
    even = pf.energy.evaluate(TA001, range(20), 2, replace(model, makespan_weight=1))
    assert even.z == pytest.approx((plan.makespan / 2000 + plan.energy_kj / 50_000) / 2)


@pytest.mark.parametrize("mode", MODES)
@given(with_order(instances(12, 6)), models, st.randoms())
def test_plans_agree_with_the_reference(mode, case, model, random):
    instance, order = case
    shape = {
        "machine": instance.times.shape[1:],
        "job": order.shape,
        "operation": instance.times.shape,
    }[mode]
    speeds = np.reshape(random.choices(model.speeds, k=int(np.prod(shape))), shape)
    plan, table = (
        pf.energy.evaluate(instance, order, speeds, model, mode),
        every_operation(instance, speeds, mode),
    )
    wanted = pf.reference.makespan_and_energy(instance, order, table, model)
    assert (plan.makespan, plan.energy_kj) == pytest.approx(wanted, rel=1e-11, abs=1e-9)
    assert 0 <= plan.z <= 1 + 1e-9
    assert plan.z == pytest.approx(pf.energy.evaluate(instance, order, table, model).z)
    line = Line(instance, model, mode)
    at_speed = line.at_levels(line.levels_of(speeds))
    assert max(check_schedule(at_speed, order, plan.schedule)[0]) == pytest.approx(plan.makespan)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"speeds": []}, "1 to 32 different"),
        ({"speeds": [1, 1]}, "different"),
        ({"speeds": [0, 1]}, "more than 0"),
        ({"speeds": 3}, "a list of numbers"),
        ({"speeds": [0.1, 1], "gamma": 2}, "speed 0.1 would multiply times by -"),
        ({"beta": float("nan")}, "beta must be a finite"),
        ({"gamma": -1}, "gamma must be at least 0"),
        ({"base_power": [1, -1]}, "base_power of machine 2"),
        ({"idle_power": "low"}, "idle_power must be a finite"),
        ({"time_unit": "weeks"}, "unknown time_unit"),
        ({"worst_energy": 0}, "worst_energy must be more than 0"),
    ],
)
def test_nonsense_is_refused(arguments, message):
    with pytest.raises(pf.InputError, match=message):
        EnergyModel(**arguments)


@pytest.mark.parametrize(
    ("instance", "speeds", "model", "message"),
    [
        (TA001, [1, 2], None, "expected 5 values, one for each machine"),
        (TA001, [1, 2, 3, 0, 1], None, r"speeds\[3\] is 0, but the model's speeds are 1, 2, 3"),
        (TA001, 1, EnergyModel(base_power=[1, 2]), "2 values for 5 machines"),
        (TA001, 1, "published", "must be an EnergyModel"),
        (replace(TA001, time_unit="min"), 1, EnergyModel(time_unit="h"), "cannot be h"),
        (replace(TA001, time_unit="shifts"), 1, None, "not in 'shifts'"),
    ],
)
def test_a_mismatch_is_named(instance, speeds, model, message):
    with pytest.raises(pf.InputError, match=message):
        pf.energy.evaluate(instance, range(20), speeds, model)
