"""Sequences are checked, and their values are right."""

import pytest

import pfsp_rs as pf

TIMES = [[3, 2], [1, 4], [2, 2]]


@pytest.mark.parametrize(
    ("sequence", "message"),
    [
        ([0, 1], "has 2 jobs"),
        ([0, 1, 1], "job 1 appears twice and job 2 is missing"),
        ([1, 2, 3], "run from 0 to 2"),
        ([0, 1.5, 2], "not a job index"),
        ([[0, 1, 2], [2, 2, 0]], "row 1 of sequence"),
    ],
)
def test_bad_sequences_are_refused(sequence, message):
    with pytest.raises(ValueError, match=message):
        pf.evaluate(pf.Instance(TIMES), sequence)


def test_worked_values():
    instance = pf.Instance(TIMES, due_dates=[4, 9, 9], weights=[2, 1, 3], release_dates=[0, 0, 1])
    found = [
        pf.evaluate(instance, [0, 1, 2], each) for each in ("makespan", "flowtime", "tardiness")
    ]
    assert found == [11, 2 * 5 + 9 + 3 * 10, 2 * 1 + 3 * 2]


def test_tardiness_needs_due_dates():
    with pytest.raises(pf.InputError, match="needs due dates"):
        pf.solve(pf.Instance(TIMES), "tardiness")
