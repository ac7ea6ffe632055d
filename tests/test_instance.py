"""Instances and sequences are checked, and errors say where the fault is."""

import pickle

import numpy as np
import pytest

import pfsp_rs as pf

TIMES = [[3, 2], [1, 4], [2, 2]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"times": [[1, -2]]}, "job 1 on machine 2 is negative"),
        ({"times": [[1], [np.nan]]}, r"job 2 on machine 1 is missing \(NaN\)"),
        ({"times": [[np.inf]]}, "infinite"),
        ({"times": [[1, 2], [3]]}, "row 2 has length 1"),
        ({"times": []}, "empty"),
        ({"times": [1, 2]}, "must be a table"),
        ({"times": [[1, "two"]]}, "machine 2 is 'two'"),
        ({"times": [[2**70]]}, "overflow"),
        ({"times": [[2**61], [2**61]]}, "overflow"),
        ({"job_names": "abc"}, "list of 3 names"),
        ({"job_names": ["a", "b", "a"]}, "jobs 1 and 3 are both named 'a'"),
        ({"weights": [1, 2]}, "one number for each of the 3 jobs"),
        ({"release_dates": [0, -1, 0]}, "release date of job 2 is negative"),
        ({"flow": "nowait"}, "Did you mean 'no-wait'"),
        ({"setups": np.ones((2, 2))}, "expected 3 x 3"),
        ({"setups": np.ones((2, 2)), "families": [0, 1, 2]}, "from 0 to 1"),
        ({"setups": np.ones((3, 3)), "flow": "no-idle"}, "'no-idle' and setups do not combine"),
    ],
)
def test_bad_instances_are_refused(arguments, message):
    with pytest.raises(pf.InputError, match=message):
        pf.Instance(**{"times": TIMES} | arguments)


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


def test_an_instance_is_immutable_even_after_pickling():
    source = np.array(TIMES)
    instance = pf.Instance(source, name="line")
    source[0, 0] = 99
    copy = pickle.loads(pickle.dumps(instance))
    assert copy == instance == pf.Instance(TIMES, name="line")
    with pytest.raises(ValueError, match="read-only"):
        copy.times[0, 0] = 1
    with pytest.raises(AttributeError):
        copy.name = "other"


def test_worked_values():
    instance = pf.Instance(TIMES, due_dates=[4, 9, 9], weights=[2, 1, 3], release_dates=[0, 0, 1])
    found = [
        pf.evaluate(instance, [0, 1, 2], each) for each in ("makespan", "flowtime", "tardiness")
    ]
    assert found == [11, 2 * 5 + 9 + 3 * 10, 2 * 1 + 3 * 2]


def test_tardiness_needs_due_dates():
    with pytest.raises(pf.InputError, match="needs due dates"):
        pf.solve(pf.Instance(TIMES), "tardiness")
