"""Plans whose start times are chosen, against an independent checker and a time-indexed model."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import pfsp_rs as pf
from benches.plan_checker import check
from benches.time_indexed import least_cost
from pfsp_rs.energy import EnergyModel, LimitError, Tariff
from tests.energy.models import MODES
from tests.strategies import plants, random_instance, with_order

ONE_SPEED = EnergyModel(speeds=[1], base_power=10, time_unit="h")
PAIR = pf.Instance([[2, 1], [1, 2]], ["A", "B"], ["Cut", "Oven"], time_unit="h")
VALLEY = Tariff([0, 4, 8, 12], [0.3, 0.1, 0.3], unit="EUR")
QUICK = {"iterations": 6, "threads": 1}


def buffered(jobs=6, machines=3):
    def plain(instance):
        timed = replace(instance, _held_until=None, flow="buffered", time_unit="h")
        return replace(timed, pinned=[timed.num_jobs - 1] if timed.times.sum() % 5 == 0 else None)

    return plants(jobs, machines).map(plain)


@st.composite
def terms(draw, instance):
    """A model with any mix of speeds, idling and restarts, and a tariff with negative prices."""
    rng, machines = np.random.default_rng(draw(st.integers(0, 2**32))), instance.num_machines
    own = {"1": [("eco", 1.5, 2), ("normal", 1, 7), ("idle", 2, 0.5)]}
    options = draw(st.sampled_from([{}, {}, {"speeds": (1, 1.5)}, {"machine_speeds": own}]))
    if draw(st.booleans()):
        times = [rng.choice([None, 1, 2.5]) for _ in range(machines)]
        options |= {"restart_time": times, "restart_energy": [t and rng.integers(9) for t in times]}
    model = EnergyModel(
        **{"speeds": [1]} | options,
        base_power=rng.integers(1, 9, machines),
        idle_power=rng.integers(0, 4, machines) * draw(st.booleans()),
    )
    edges = np.cumsum([0, *rng.integers(1, 9, 60), 5000]) / draw(st.sampled_from([1, 1, 4]))
    return model, Tariff(edges, rng.integers(-2, 9, 61) / 10)


@given(with_order(buffered()), st.data())
def test_an_order_runs_as_the_reference_has_it(case, data):
    instance, order = case
    model, tariff = data.draw(terms(instance))
    plan = pf.energy.evaluate(
        instance, order, 1, replace(model, machine_speeds=None), tariff=tariff
    )
    ends = np.array(pf.reference.completion_times(instance, order))
    assert plan.schedule["end"].to_list() == ends[instance._visits[order]].tolist()
    assert plan.saving == 0
    check(plan)


@pytest.mark.parametrize("mode", MODES)
@given(buffered(), st.data())
def test_every_plan_passes_the_checker_and_opens_again(mode, tmp_path_factory, instance, data):
    model, tariff = data.draw(terms(instance))
    assume(mode != "job" or model.machine_speeds is None)
    earliest = pf.solve(instance, algorithm="neh").value
    asked = {
        "tariff": data.draw(st.sampled_from([tariff, tariff, None])),
        "max_makespan": 1 + earliest * data.draw(st.sampled_from([1, 1.37, 3])),
        "max_power": data.draw(st.sampled_from([None, 15, 100])),
        "keep_due_dates": data.draw(st.booleans()),
    }
    instance = replace(instance, due_dates=instance.due_dates + earliest)
    try:
        plan = pf.energy.solve(instance, model, mode, **asked, **QUICK)
    except LimitError:
        assert asked["max_power"] or asked["keep_due_dates"]
        return
    check(plan)
    assert plan.jobs[: len(instance.pinned or ())] == list(instance.pinned or ())
    plan.save(file := tmp_path_factory.mktemp("plans") / "plan.json")
    assert str(pf.load_result(file)) == str(plan)


@pytest.mark.parametrize(
    "rule", ["plain", "idle", "cap", "breaks", "setups", "release dates", "due dates"]
)
def test_small_cases_reach_the_proven_optimum(rule):
    rng = np.random.default_rng(1)
    extras = {
        "breaks": {"breaks": [[(5, 8)], [(6, 9), (15, 16)], []]},
        "setups": {"setups": rng.integers(1, 3, (3, 4, 4))},
        "release dates": {"release_dates": [6, 0, 9, 3]},
        "due dates": {"due_dates": [12, 21, 15, 21]},
    }
    instance = pf.Instance(rng.integers(1, 4, (4, 3)), time_unit="h", **extras.get(rule, {}))
    working, idle = np.array([9, 4, 6]), np.array([2, 1, 1]) * (rule in ("idle", "cap", "breaks"))
    prices, cap, dues = rng.integers(-1, 9, 21), 15 if rule == "cap" else None, rule == "due dates"
    plan = pf.energy.solve(
        instance,
        EnergyModel(speeds=[1], base_power=working, idle_power=idle),
        tariff=Tariff(range(22), prices),
        max_power=cap,
        keep_due_dates=dues,
        iterations=150,
        threads=1,
    )
    check(plan)
    assert least_cost(instance, working, idle, prices, cap, dues) == (
        pytest.approx(plan.cost),
        True,
    )


def test_work_moves_into_the_cheap_hours():
    plan = pf.energy.solve(PAIR, ONE_SPEED, tariff=VALLEY, **QUICK)
    assert (plan.jobs, plan.schedule["start"].to_list()) == (["B", "A"], [4, 5, 5, 7])
    assert (plan.cost, plan.saving, plan.peak_kw) == pytest.approx((6, 12, 20))
    assert (plan.objective, plan.value, plan.optimal) == ("cost", plan.cost, True)
    assert plan.schedule["cost"].to_list() == pytest.approx([1, 2, 2, 1])
    assert "12.00 EUR (66.7%) against the same order" in str(plan)
    assert "ending by 12 h (the end of the prices)" in str(plan)


def test_the_short_order_is_timed_even_if_it_is_dearer_at_once():
    line = random_instance(30, 8, time_unit="h")
    short = pf.solve(line, iterations=0, threads=1)
    tariff = Tariff([0, 900, 5000, 5000 + short.value], [1, 9, 0.5])
    plan = pf.energy.solve(line, ONE_SPEED, tariff=tariff, initial=short.sequence, iterations=1)
    assert plan.cost == pytest.approx(line.times.sum() * 10 * 0.5)


def test_among_equal_costs_the_plan_is_the_earliest():
    plan = pf.energy.solve(PAIR, ONE_SPEED, tariff=Tariff([0, 50], [1]), max_power=99, **QUICK)
    assert (plan.makespan, plan.saving) == (4, 0)
    for_good = Tariff([0, 7, 1e15], [2, 1])
    assert pf.energy.solve(PAIR, ONE_SPEED, tariff=for_good, **QUICK).makespan == 11


def test_a_cap_alone_asks_for_a_short_plan_within_it():
    plan = pf.energy.solve(PAIR, ONE_SPEED, max_power=19, **QUICK)
    assert (plan.makespan, plan.peak_kw, plan.cost, plan.saving) == (6, 10, None, None)


def test_a_cap_rules_out_the_speeds_that_break_it():
    plan = pf.energy.solve(PAIR, EnergyModel(), "operation", max_power=13, iterations=30)
    assert plan.peak_kw <= 13 and np.max(plan.speeds) == 2


@pytest.mark.parametrize(("kwh", "cap", "off"), [(3, None, 8), (17, None, 0), (12, 11, 0)])
def test_a_machine_switches_off_where_that_pays_and_keeps_the_cap(kwh, cap, off):
    line = pf.Instance([[1], [1]], release_dates=[0, 9], due_dates=[1, 10], time_unit="h")
    model = replace(ONE_SPEED, idle_power=2, restart_time=1, restart_energy=kwh)
    plan = pf.energy.solve(line, model, keep_due_dates=True, max_power=cap, **QUICK)
    assert plan.schedule["off_before"].to_list() == [0, off]
    assert plan.energy_kwh == pytest.approx(20 + (kwh if off else 16))
    assert ("7 h, with 1 restart" in str(plan)) == bool(off)


def test_a_closed_machine_draws_nothing():
    line = pf.Instance([[10]], time_unit="h", start="2027-01-04 06:00", shifts="06:00-14:00")
    plan = pf.energy.evaluate(line, [0], 1, replace(ONE_SPEED, idle_power=3))
    assert (plan.makespan, plan.energy_kwh) == pytest.approx((26, 100))


def test_a_speed_at_which_work_outlasts_the_shift_is_not_chosen():
    line = pf.Instance([[6]], time_unit="h", start="2027-01-04", shifts="6-14", uninterrupted=[0])
    model = EnergyModel(machine_speeds={"1": [("slow", 2, 1), ("normal", 1, 9)]})
    assert pf.energy.solve(line, model, max_makespan=999, **QUICK).speeds == ["normal"]


def test_given_starts_are_priced_or_refused_by_place():
    def priced(starts):
        return pf.energy.evaluate(PAIR, [0, 1], 1, ONE_SPEED, tariff=VALLEY, starts=starts)

    assert priced([[3.5, 6], [6, 7]]).cost == pytest.approx(1.5 + 1.5 + 1 + 1 + 1 + 3)
    with pytest.raises(pf.InputError, match=r"job A cannot start on machine Oven at 1 h.* is 2 h"):
        priced([[0, 1], [2, 3]])
    with pytest.raises(
        pf.InputError, match="outlasts the prices: it ends at 13 h, and they end at 12"
    ):
        priced([[0, 2], [2, 11]])


@pytest.mark.parametrize(
    ("changes", "asked", "message"),
    [
        ({}, {"max_makespan": 3}, "ends by 3 h.*proven impossible"),
        ({}, {"tariff": Tariff([0, 3], [1])}, r"ends by 3 h \(the end of the prices\)"),
        ({"due_dates": [3, 3]}, {"keep_due_dates": True}, "late with .* some job ends too late"),
        ({}, {"max_power": 9}, "needs 10 kW for machine Cut"),
        ({}, {"max_makespan": 5, "max_power": 10}, "within 10 kW.*makespan of 6 h.*not proven"),
    ],
)
def test_a_limit_that_is_not_kept_is_named(changes, asked, message):
    with pytest.raises(LimitError, match=message):
        pf.energy.solve(replace(PAIR, **changes), ONE_SPEED, **{"tariff": VALLEY} | asked, **QUICK)


@pytest.mark.parametrize(
    ("changes", "asked", "message"),
    [
        ({"flow": "blocking"}, {}, "flow 'blocking' and a tariff do not combine"),
        ({"_held_until": [1, 1]}, {}, "planning again do not combine"),
        ({}, {"algorithm": "troa"}, "'troa' and a tariff do not combine"),
        ({}, {"max_energy": 5}, "a tariff and max_energy do not combine"),
        ({}, {"model": EnergyModel.published()}, "truncate_times .* do not combine"),
        ({}, {"max_power": -1}, "max_power must be"),
        ({}, {"keep_due_dates": True}, "needs due dates"),
        ({}, {"tariff": [1, 2]}, "must be a Tariff"),
        ({}, {"max_makespan": "2027-01-05"}, "needs the plan's start"),
        (
            {},
            {"model": replace(ONE_SPEED, restart_time=0, restart_energy=1)},
            "must take some time",
        ),
    ],
)
def test_what_does_not_combine_is_refused_by_name(changes, asked, message):
    with pytest.raises(pf.InputError, match=message):
        pf.energy.solve(replace(PAIR, **changes), **{"model": ONE_SPEED, "tariff": VALLEY} | asked)


def test_a_study_refuses_a_line_that_needs_start_times():
    with pytest.raises(pf.InputError, match="energy model and breaks do not combine"):
        pf.experiment.run([replace(PAIR, breaks=[(1, 2)], name="pair")], "auto", 1, objective="z")


@pytest.mark.parametrize("tariff", [None, Tariff(range(0, 3001, 60), np.sin(range(50)) + 2)])
def test_a_front_is_valid_ordered_and_stored_whole(tariff, tmp_path):
    line = random_instance(7, 3, time_unit="min", breaks=[(200, 260)])
    model = EnergyModel(speeds=[1, 1.5], idle_power=0.05)
    front = pf.energy.front(line, model, "operation", tariff=tariff, iterations=90, threads=1)
    bills = front.table["energy_kj" if tariff is None else "cost"].to_numpy()
    assert len(front) > 8 and 0 < front.hypervolume < 1
    assert (np.diff(front.table["makespan"]) > 0).all() and (np.diff(bills) < 0).all()
    for plan in front:
        check(plan)
    front.save(tmp_path / "front.json")
    for again in (pf.load_result(tmp_path / "front.json"), pickle.loads(pickle.dumps(front))):
        assert (str(again), again.table.to_dicts()) == (str(front), front.table.to_dicts())


@pytest.mark.parametrize("threads", [1, 3])
def test_a_budget_of_iterations_repeats_on_every_back_end(threads, monkeypatch):
    def solved(backend):
        monkeypatch.setenv("PFSP_BACKEND", backend)
        tariff = Tariff(range(0, 2401, 60), np.cos(range(40)))
        line = random_instance(15, 4, time_unit="min")
        return pf.energy.solve(line, tariff=tariff, iterations=20, threads=threads).schedule.rows()

    first, *others = map(solved, [*pf._core.backends(), pf._core.backends()[0]])
    assert all(other == first for other in others)


def test_ctrl_c_returns_a_valid_plan():
    def interrupt(progress):
        if progress.iteration:
            raise KeyboardInterrupt

    tariff, model = Tariff(range(0, 6001, 60), np.cos(range(100))), EnergyModel(speeds=[1])
    line = random_instance(9, 4, time_unit="min")
    plan = pf.energy.solve(line, model, tariff=tariff, time_limit=60, callback=interrupt)
    assert plan.stopped == "interrupt"
    check(plan)
