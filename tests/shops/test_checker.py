"""The checker that the other tests trust finds each kind of fault."""

import polars as pl
import pytest

import pfsp_rs as pf
from tests.shops.checker import check_rows

INSTANCE = pf.Instance(
    [[2, 3], [2, 3]],
    ["a", "b"],
    ["Mix", "Bake"],
    release_dates=[0, 1],
    setups=[[0, 1], [1, 0]],
    parallel=[1, {"Old": [3, None], "New": 1}],
    lines=2,
    breaks={"Old": [(20, 22)]},
)
COLUMNS = [
    "position",
    "job",
    "machine",
    "resource",
    "line",
    "setup_start",
    "setup_end",
    "start",
    "end",
]
ROWS = [
    (0, "a", "Mix", "Mix", 0, 0, 0, 0, 2),
    (0, "a", "Bake", "Old", 0, 0, 0, 2, 5),
    (1, "b", "Mix", "Mix", 0, 2, 3, 3, 5),
    (1, "b", "Bake", "New", 0, 0, 0, 5, 8),
]
ALONE = {"line": 1, "setup_end": 2}
FAULTS = {
    "overlap": {2: {"setup_start": 1, "setup_end": 2, "start": 2, "end": 4}},
    "precedence": {3: {"start": 4, "end": 7}},
    "eligibility": {3: {"resource": "Old", "setup_start": 5, "setup_end": 6, "start": 6, "end": 9}},
    "duration": {3: {"end": 7}},
    "changeover": {2: {"setup_end": 2}},
    "release": {2: ALONE | {"start": 0, "end": 2}, 3: {"line": 1}},
    "break": {1: {"start": 19, "end": 22}},
    "two lines": {3: {"line": 1}},
}


def checked(changes, rows=ROWS, pinned=()):
    named = (dict(zip(COLUMNS, row, strict=True)) for row in rows)
    schedule = pl.DataFrame([row | changes.get(at, {}) for at, row in enumerate(named)])
    return check_rows(INSTANCE, [0, 1], schedule, pinned)


def test_feasible_plans_pass():
    assert checked({}) == ([5, 8], 1)
    assert checked({1: {"start": 19, "end": 24}, 2: ALONE, 3: {"line": 1}}) == ([24, 8], 0)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_found(fault):
    with pytest.raises(AssertionError):
        checked(FAULTS[fault])


def test_a_missing_operation_is_found():
    with pytest.raises(AssertionError):
        checked({}, ROWS[:3])


def test_a_pinned_job_that_does_not_lead_is_found():
    with pytest.raises(AssertionError):
        checked({}, pinned=["b"])
