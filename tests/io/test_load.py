"""What was stored opens again, whole."""

import json
from datetime import datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pfsp_rs as pf
from tests.strategies import named_instances, random_instance, solved

SAMPLE = Path(__file__).with_name("result-v1.json")
SHOP = SAMPLE.with_name("parallel-v2.json")


@given(named_instances(st.text(max_size=5)), st.sampled_from(["makespan", "flowtime"]))
def test_json_loads_back_whole(tmp_path_factory, instance, objective):
    result, path = solved(instance, objective), tmp_path_factory.getbasetemp() / "plan.json"
    result.save(path)
    assert pf.load_result(path) == result
    assert pf.read(path) == instance


@pytest.mark.parametrize("algorithm", ["auto", "troa", "pso"])
def test_settings_and_history_load_back(tmp_path, algorithm):
    result = pf.solve(pf.taillard(1), algorithm=algorithm, iterations=1, threads=1)
    result.save(tmp_path / "plan.json")
    loaded = pf.load_result(tmp_path / "plan.json")
    assert loaded == result
    assert loaded.history.equals(result.history)


@pytest.mark.parametrize("name", ["result", "plan", "front"])
def test_the_second_format_keeps_doubts_and_fixed_setups(name):
    instance = pf.load_result(SAMPLE.with_name(f"{name}-v2.json")).instance
    assert instance.included_setups.tolist() == [[1, 0], [1, 2]]
    assert instance.doubts == ("column Weld may be no machine",)


def test_the_second_format_keeps_a_plant_that_was_planned_again():
    result = pf.load_result(SAMPLE.with_name("plant-v2.json"))
    assert (result.jobs, result.pinned, result.then) == (["B", "N", "C"], ["B"], "makespan")
    assert (result.instance.timezone, result.instance.uninterrupted) == ("Europe/Berlin", ("Oven",))
    assert "1 finished (A); 1 started (B); 1 new (N)" in str(result)


def test_the_first_format_still_loads():
    result = pf.load_result(SAMPLE)
    assert (result.jobs, result.value, result.objective) == (["B", "C", "A"], 16.5, "tardiness")
    assert (result.instance.flow, result.instance.families.tolist()) == ("blocking", [0, 1, 0])
    assert result.instance.start == datetime(2027, 1, 4, 6)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "format version 3.*Upgrade pfsp-rs"),
        ({"format": "other"}, "expected JSON with the format 'pfsp-result'"),
        ({"sequence": [0, 0, 1]}, "not a permutation"),
        ({"value": 1}, "the value is 1, but that of its sequence is 16.5"),
        ({"seed": "x"}, "'seed'"),
        ({"history": [1]}, "'history'"),
        ({"pinned": ["A"]}, "does not begin with its pinned jobs"),
        ({"changes": {"now": 1}}, "'changes'"),
        ({"instance": None}, "times"),
    ],
)
def test_a_newer_or_damaged_result_is_refused(write, change, message):
    path = write(json.dumps(json.loads(SAMPLE.read_text()) | change))
    with pytest.raises(pf.InputError, match=f"data: .*{message}"):
        pf.load_result(path)


@pytest.mark.parametrize(
    "shop",
    [
        {"lines": 2, "flow": "no-wait"},
        {"lines": 2, "parallel": [2, 1], "breaks": {"1.2": [(5, 9)]}},
        {"parallel": [{"Fast": 1.5, "Odd": [3, None, 4, 0]}, 1], "pinned": [2], "skip_zeros": True},
    ],
)
def test_a_plan_with_a_choice_of_machines_loads_back_whole(tmp_path, shop):
    result = solved(random_instance(4, 2, name="shop", **shop))
    result.save(path := tmp_path / "plan.json")
    assert pf.load_result(path) == result
    assert pf.load_result(path).schedule.equals(result.schedule)
    assert pf.read(path) == result.instance


def test_the_second_format_keeps_parallel_machines_that_were_planned_again():
    result = pf.load_result(SHOP)
    assert result.schedule.filter(machine="Oven")["job", "resource", "end"].rows() == [
        ("A", "Oven 1", 70),
        ("C", "Oven 2", 68),
        ("D", "Oven 2", 98),
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (None, "need a 'dispatch', with 'orders' and 'machines'"),
        ({"orders": [[0, 1, 2]]}, "'orders' to be 2 rows of 3 whole numbers"),
        ({"orders": [[0, 1, 2], [0, 0, 1]]}, "row 1 of the dispatch's 'orders' is not a perm"),
        ({"machines": [[-1] * 3, [-1, 2, "x"]]}, "'machines' to be 2 rows of 3 whole numbers"),
        ({"machines": [[-1] * 3, [-1] * 3]}, "stage Oven, the dispatch gives job D no machine"),
        ({"machines": [[-1] * 3, [-1, -1, 0]]}, "job D machine number 0, which it may not use"),
        ({"machines": [[-1] * 3, [-1, -1, 1]]}, "the value is 98, but that of its dispatch is"),
    ],
)
def test_a_damaged_dispatch_is_refused(write, change, message):
    document = json.loads(SHOP.read_text())
    document["dispatch"] = change and document["dispatch"] | change
    with pytest.raises(pf.InputError, match=message):
        pf.load_result(write(json.dumps(document)))


@pytest.mark.parametrize(
    ("shop", "machines", "message"),
    [
        ({"lines": 2}, [[0, 2]], "job 2 on line 2, but the lines run from 0 to 1"),
        ({"lines": 2, "parallel": [2, 1]}, [[0, 3], [2, 2]], "moves job 2 from one line to"),
    ],
)
def test_a_job_must_keep_to_one_of_the_lines(tmp_path, write, shop, machines, message):
    solved(random_instance(2, 2, **shop)).save(path := tmp_path / "plan.json")
    document = json.loads(path.read_text())
    document["dispatch"]["machines"] = machines
    with pytest.raises(pf.InputError, match=message):
        pf.load_result(write(json.dumps(document)))
