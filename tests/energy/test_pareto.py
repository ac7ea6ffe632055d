"""The Pareto form of the hybrid loop."""

import _thread
import threading
from dataclasses import dataclass

import moocore
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import pfsp_rs as pf
from pfsp_rs import _core
from pfsp_rs._registry import built_in
from pfsp_rs.algorithms import TROA, Hybrid
from pfsp_rs.energy._line import Line
from tests.energy.models import MODES, check_plan, models, points
from tests.strategies import instances, random_instance

LINE = random_instance(12, 6)
RULES = [kind for kind in built_in().values() if issubclass(kind, Hybrid)]
ALONE = {"vns_trials": 0, "relink_to_best": False, "relink_pairs": 0}


@pytest.mark.parametrize("mode", MODES)
@given(instances(8, 5), models)
def test_each_point_is_a_true_plan_and_none_beats_another(mode, instance, model):
    rule = TROA(population=4, vns_trials=1, relink_pairs=2)
    front = pf.energy.front(instance, model, mode, algorithm=rule, iterations=2, threads=1)
    assert (np.diff(points(front), axis=0) * [1, -1] > 0).all()
    for index in {0, len(front) // 2, -1}:
        check_plan(front[index])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", RULES, ids=lambda kind: kind.name)
def test_each_rule_gains_and_repeats_on_any_thread_count(kind):
    rule = kind(population=10)
    start, one, two = (
        pf.energy.front(LINE, algorithm=rule, iterations=iterations, threads=threads)
        for iterations, threads in ((0, 1), (4, 1), (4, 2))
    )
    assert one.table.equals(two.table)
    assert (one.algorithm, one.hypervolume > start.hypervolume) == (kind.name, True)


@pytest.mark.parametrize("mode", ["machine", "job"])
def test_it_finds_all_of_a_small_front(mode):
    instance = random_instance(5, 4)
    proven = pf.energy.front(instance, speed_mode=mode, iterations=1000)
    assert proven.optimal
    assert_allclose(
        points(pf.energy.front(instance, speed_mode=mode, algorithm="troa")), points(proven)
    )


def test_a_users_rule_sees_lags_and_changing_leaders_and_loses_no_find():
    seen, leaders = [], set()

    @dataclass(frozen=True, kw_only=True)
    class Watcher(Hybrid):
        def update(self, swarm):
            assert swarm.positions.shape == (self.population, len(swarm.best))
            assert_allclose(swarm.evaluate(swarm.positions), swarm.values)
            assert swarm.values.min() == pytest.approx(1, abs=1e-3)
            leaders.add(swarm.best.tobytes())
            seen.extend(tried := swarm.best + swarm.rng.normal(0, 0.2, swarm.positions.shape))
            swarm.evaluate(tried)
            return swarm.positions

    front = pf.energy.front(LINE, algorithm=Watcher(population=10, **ALONE), iterations=10)
    assert len(leaders) > 3
    for position in seen:
        speeds = 1 + (3 * position[12:]).clip(0, 2).astype(int)
        plan = pf.energy.evaluate(LINE, pf.algorithms.decode(position[:12]), speeds)
        assert (points(front) <= [plan.makespan + 1e-6, plan.energy_kj + 1e-6]).all(axis=1).any()


def test_a_plans_score_is_its_epsilon_behind_the_archive():
    line, rng = Line(LINE, pf.energy.EnergyModel(), "machine"), np.random.default_rng(0)
    phases, control = _core.Phases(line.plant, None), _core.Control()
    rows = np.array([line.row(rng.permutation(12), rng.integers(3, size=6)) for _ in range(120)])
    phases.scores(control, rows[:60])
    phases.renew(0.5)
    archive = np.column_stack(line.values(phases.plans()))
    assert_allclose(
        archive, sorted(moocore.filter_dominated(np.column_stack(line.values(rows[:60]))).tolist())
    )
    span = np.ptp(archive, axis=0)
    others = np.column_stack(line.values(rows[60:]))
    expected = [-moocore.epsilon_additive(archive / span, ref=[each / span]) for each in others]
    assert_allclose(phases.scores(control, rows[60:]), expected, atol=3e-4)
    assert min(expected) < 0 < max(expected)


def test_limits_callbacks_and_ctrl_c_end_it():
    def search(**budget):
        return pf.energy.front(random_instance(40, 15), algorithm="troa", **budget)

    assert (search(time_limit=1e-9).stopped, len(search(time_limit=1e-9)) > 1) == (
        "time_limit",
        True,
    )
    reports = []
    stopped = search(callback=lambda now: reports.append(now.value) or now.iteration > 0)
    assert stopped.stopped == "callback"
    assert reports[-1] == pytest.approx(stopped.table["z"].min())
    threading.Timer(0.2, _thread.interrupt_main).start()
    assert search(time_limit=3600).stopped == "interrupt"


def test_it_starts_from_a_given_order_and_saves_its_settings(tmp_path):
    order = pf.solve(LINE, iterations=20).sequence
    rule = TROA(population=2, neh_share=0)
    front = pf.energy.front(LINE, algorithm=rule, iterations=0, initial=order)
    assert front[0].makespan <= pf.energy.evaluate(LINE, order, 3).makespan
    front.save(tmp_path / "front.json")
    assert pf.load_result(tmp_path / "front.json").settings["population"] == 2


def test_an_algorithm_without_speeds_is_refused():
    with pytest.raises(pf.InputError, match="'dde' does not combine with the energy model"):
        pf.energy.front(LINE, algorithm="dde")
