"""What was stored opens again, whole."""

import json
from datetime import datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pfsp_rs as pf
from tests.strategies import named_instances, solved

SAMPLE = Path(__file__).with_name("result-v1.json")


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
