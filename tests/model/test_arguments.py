"""An instance's arguments are checked, and errors say where the fault is."""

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
