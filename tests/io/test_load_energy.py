"""Stored plans and fronts open again."""

import json
from pathlib import Path

import pytest

import pfsp_rs as pf

SAMPLES = Path(__file__).parent


def test_version_1_still_opens():
    plan, front = (pf.load_result(SAMPLES / f"{name}-v1.json") for name in ("plan", "front"))
    assert (plan.makespan, plan.speeds, plan.max_makespan, plan.optimal) == (8, [1, 2], 8, True)
    assert front.table["makespan"].to_list() == [4, 7, 8, 9]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "Upgrade"),
        ({"makespan": 9}, "works out as 8"),
        ({"model": {"x": 1}}, "not as this format"),
    ],
)
def test_a_changed_file_is_refused(change, message, tmp_path):
    (tmp_path / "plan.json").write_text(
        json.dumps(json.loads((SAMPLES / "plan-v1.json").read_text()) | change)
    )
    with pytest.raises(pf.InputError, match=message):
        pf.load_result(tmp_path / "plan.json")


def test_plans_with_start_times_open(tmp_path):
    plan, front = (pf.load_result(SAMPLES / f"timed-{name}-v2.json") for name in ("plan", "front"))
    assert (plan.cost, plan.peak_kw, plan.max_power) == (-1.54, 24, 30)
    assert plan.schedule["off_before"].to_list() == [0, 5, 0, 0]
    assert front.table["cost"].gather([0, -1]).to_list() == [22.2, 5.9]
    changed = json.loads((SAMPLES / "timed-plan-v2.json").read_text()) | {"restarts": []}
    (tmp_path / "plan.json").write_text(json.dumps(changed))
    with pytest.raises(pf.InputError, match="energy_kj is 277200, but it works out as 324000"):
        pf.load_result(tmp_path / "plan.json")
