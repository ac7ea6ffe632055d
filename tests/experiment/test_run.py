"""What a study runs, and what it returns."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, fields, replace

import numpy as np
import pytest

import pfsp_rs as pf
from pfsp_rs.experiment import grid, load, run
from pfsp_rs.experiment._instances import fingerprint
from pfsp_rs.io._dispatch import checked_dispatch
from pfsp_rs.search._scaled import Scaled
from tests.experiment.helpers import REPEATABLE, Crashing, Fragile, Small, stored_keys


def test_each_run_can_be_repeated_from_its_row():
    table = run("ta001-ta002", {"mine": Small(), "neh": "neh"}, 2, iterations=2, workers=1)
    assert table["instance", "algorithm", "run"].rows() == [
        (name, label, number)
        for name in ("ta001", "ta002")
        for label in ("mine", "neh")
        for number in (0, 1)
    ]
    row = table.row(5, named=True)
    rule = Small(**json.loads(row["settings"]))
    again = pf.solve(pf.taillard("ta002"), algorithm=rule, iterations=2, seed=row["seed"])
    assert (row["sequence"], row["value"]) == (again.sequence, again.value)
    assert (row["version"], row["best_known"]) == (pf.__version__, 1359)
    assert row["history"][-1]["value"] == again.value


def test_results_depend_on_neither_order_nor_company_nor_workers():
    @dataclass(frozen=True, kw_only=True)
    class Local(Small):
        """Workers cannot import this, as with a class in a notebook."""

    unnamed = pf.Instance(pf.taillard("ta003").times)
    alone = run([unnamed, "ta011"], Local(), 3, iterations=2, workers=1)
    with ThreadPoolExecutor(3) as pool:
        threaded = run(["ta011", unnamed], [Local()], 3, executor=pool, iterations=2)
    crowded = run(["ta001", "ta011", unnamed], ["neh", Local()], 4, iterations=2, workers=2)
    assert alone["seed"].n_unique() == 6
    for other in (threaded, crowded):
        assert alone.join(other, on=REPEATABLE, how="semi").height == 6


def test_another_seed_gives_other_runs():
    seeds = [set(run("ta001", "neh", 3, seed=seed, workers=1)["seed"]) for seed in (0, 1)]
    assert len(seeds[0] | seeds[1]) == 6


@pytest.mark.parametrize("objective", ["makespan", "flowtime", "tardiness"])
def test_every_objective_runs_on_a_constrained_line(objective):
    times = pf.taillard("ta001").times[:8] / 4
    line = pf.Instance(times, due_dates=[60] * 8, setups=np.ones((8, 8)), flow="blocking")
    table = run(line, Small(), 1, objective=objective, iterations=1, workers=1)
    [(sequence, value, known)] = table["sequence", "value", "best_known"].rows()
    assert (value, known) == (pf.reference.evaluate(line, sequence, objective), None)


@pytest.mark.parametrize("speed_mode", ["machine", "job", "operation"])
def test_energy_runs_store_their_plans(speed_mode, tmp_path):
    model, instance = (
        pf.energy.EnergyModel(speeds=(1, 1.5), makespan_weight=1),
        pf.taillard("ta001"),
    )
    settings = {"speed_mode": speed_mode, "iterations": 1, "workers": 1}
    run(instance, Small(), 1, tmp_path, model=model, **settings)
    row = run(instance, Small(), 1, tmp_path, model=model, **settings).row(0, named=True)
    plan = pf.energy.evaluate(instance, row["sequence"], row["speeds"], model)
    assert (row["objective"], plan.speed_mode) == ("z", speed_mode)
    assert (row["value"], row["makespan"], row["energy_kj"]) == (
        plan.z,
        plan.makespan,
        plan.energy_kj,
    )
    with pytest.raises(pf.InputError, match=r"model > beta is 0\.9 there"):
        run(instance, Small(), 1, tmp_path, model=replace(model, beta=1), **settings)


def test_the_fingerprint_covers_every_field():
    base = pf.Instance([[1, 2], [3, 4]], setups=[[0, 1], [1, 0]], time_unit="h", start="2027-01-01")
    changes = {
        "times": [[1, 2], [3, 5]],
        "job_names": ["a", "b"],
        "machine_names": ["a", "b"],
        "name": "line",
        "due_dates": [1, 2],
        "weights": [1, 2],
        "release_dates": [1, 2],
        "setups": [[0, 2], [1, 0]],
        "flow": "blocking",
        "families": [1, 0],
        "initial_setups": [1, 2],
        "time_unit": "min",
        "start": "2027-01-04 06:00",
        "timezone": "Europe/Berlin",
        "shifts": "Mon-Fri",
        "holidays": ["2027-01-06"],
        "breaks": [(1, 2)],
        "uninterrupted": [0],
        "skip_zeros": True,
        "busy_until": [1, 2],
        "pinned": [0],
        "_held_until": [1, 2],
        "parallel": [2, 1],
        "lines": 2,
        "_under_way": [("1", "1.1", 0, 1)],
    }
    assert changes.keys() == {field.name for field in fields(base) if field.compare}
    bases = {"_under_way": replace(base, parallel=changes["parallel"])}
    changed = [replace(bases.get(name, base), **{name: value}) for name, value in changes.items()]
    assert (
        len({fingerprint(each) for each in [base, replace(base, notes=["read"]), *changed]})
        == len(changes) + 1
    )


def test_a_time_limit_can_depend_on_the_instance():
    table = run(
        ["ta001", "ta011"], Small(), 1, time_limit=lambda i: i.num_machines / 1000, workers=1
    )
    assert table["time_limit"].to_list() == [0.005, 0.01]


def test_a_grid_has_every_combination_and_labels_what_is_not_default():
    rules = grid(Small(), population=np.array([4, 5]), neh_share=[0.7, 0.1 + 0.2])
    assert run("ta001", rules, 1, iterations=0, workers=1)["algorithm"].to_list() == [
        "small",
        "small(neh_share=0.3)",
        "small(population=5)",
        "small(population=5, neh_share=0.3)",
    ]


def test_a_failure_is_recorded_and_tried_again(tmp_path):
    flag, folder = tmp_path / "flag", tmp_path / "study"
    rules = {"fragile": Fragile(flag=str(flag)), "small": Small()}
    flag.touch()
    with pytest.warns(UserWarning, match="2 of 4 runs failed.*fragile on ta002"):
        run("ta002", rules, 2, folder, iterations=1, workers=1)
    assert load(folder)["error"].to_list() == ["ZeroDivisionError: out of luck"] * 2 + [None] * 2
    flag.unlink()
    table = run("ta002", rules, 2, folder, iterations=1, workers=1)
    assert (table.height, table["value"].count(), table["error"].count()) == (4, 4, 0)
    assert stored_keys(folder).count(("ta002", "small", 0)) == 1


def test_a_crash_fails_its_own_run_alone():
    with pytest.warns(UserWarning, match="worker process died"):
        table = run("ta002-ta003", [Crashing(), Small()], 1, iterations=1, workers=2)
    assert table.drop_nulls("value")["algorithm"].to_list() == ["small", "small"]
    assert table.drop_nulls("error")["algorithm"].to_list() == ["crashing", "crashing"]


def test_a_run_that_is_interrupted_is_not_stored(tmp_path):
    class Interrupted(Small):
        def update(self, swarm):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run("ta002", ["neh", Interrupted()], 1, tmp_path, iterations=1, workers=1)
    assert stored_keys(tmp_path) == [("ta002", "neh", 0)]


def test_an_executor_that_has_stopped_is_not_blamed_on_the_runs(tmp_path):
    with ThreadPoolExecutor(1) as pool:
        pass
    with pytest.raises(pf.InputError, match="executor stopped working"):
        run("ta001", "neh", 1, tmp_path, pool)
    assert load(tmp_path).is_empty()


def test_progress_counts_the_runs_on_stderr(capsys):
    run("ta001", "neh", 3, workers=1, progress=True)
    out, errors = capsys.readouterr()
    assert (out, "3/3" in errors, "left" in errors) == ("", True, True)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"instances": []}, "at least one instance"),
        ({"instances": ["ta001", "ta1"]}, "both called 'ta001'"),
        ({"instances": "ta003-ta001"}, "backwards"),
        ({"instances": [3.5]}, "expected an Instance"),
        ({"algorithms": []}, "at least one algorithm"),
        ({"algorithms": ["gwo", pf.algorithms.GWO()]}, "both called 'gwo'"),
        ({"algorithms": "trao"}, "Did you mean 'troa'"),
        ({"objective": "z"}, "cannot choose speeds"),
        ({"objective": "flowtime", "speed_mode": "job"}, "go with objective 'z'"),
        ({"algorithms": "troa", "model": "published"}, "EnergyModel"),
        ({"runs": 0}, "runs must be"),
        ({"objective": "tardiness"}, "ta001: .*due"),
        ({"time_limit": lambda _: None}, "time_limit must be"),
        ({"workers": 0}, "workers must be"),
        ({"executor": "somewhere"}, "executor must be"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(changes, message, tmp_path):
    with pytest.raises(pf.InputError, match=message):
        run(**{"instances": "ta001", "algorithms": "neh", "out": tmp_path / "study"} | changes)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"err": [0.1]}, "Did you mean 'er'"),
        ({"er": 0.1}, "list of values"),
        ({"er": [2]}, "between"),
    ],
)
def test_a_bad_grid_is_refused(values, message):
    with pytest.raises(pf.InputError, match=message):
        grid("troa", **values)


def test_a_run_on_parallel_machines_keeps_the_plan_that_has_its_value(tmp_path):
    shop = replace(pf.taillard(1), parallel=[2, 1, 2, 3, 2])
    table = run(shop, ["auto", Small()], 1, iterations=2, workers=1, out=tmp_path)
    assert table["best_known"].to_list() == [None, None]
    for record in map(json.loads, (tmp_path / "runs.jsonl").read_text().splitlines()):
        dispatch = checked_dispatch(record["dispatch"], shop)
        value = Scaled(shop, "makespan").evaluate(np.array(record["sequence"]), dispatch)
        assert value == record["value"]
