"""The reference on cases that are worked out in their comments."""

import numpy as np
import pytest

import pfsp_rs as pf

FRIDAY = {"time_unit": "h", "start": "2027-01-08 13:00", "shifts": "Mon-Fri 06:00-14:00"}


@pytest.mark.parametrize(
    ("times", "rules", "ends"),
    [
        # One hour on Friday, and then from Monday 06:00, which is hour 65.
        ([[3, 1]], FRIDAY, [[67, 68]]),
        ([[3, 1]], FRIDAY | {"uninterrupted": ["1"]}, [[68, 69]]),
        ([[3, 1]], FRIDAY | {"holidays": ["2027-01-11"]}, [[91, 92]]),
        # Work that ends with the shift does not wait for the next, nor does what takes no time.
        ([[1, 0]], FRIDAY, [[1, 1]]),
        # The weekend of the change to summer time is an hour shorter.
        ([[3]], FRIDAY | {"start": "2027-03-26 13:00", "timezone": "Europe/Berlin"}, [[66]]),
        # The changeover pauses from 3 to 5.
        ([[2], [2]], {"setups": [[0, 2], [2, 0]], "breaks": [(3, 5)]}, [[2], [8]]),
        # The first job holds its machine until the second machine opens at 6.
        ([[1, 1], [1, 1]], {"flow": "blocking", "breaks": {"2": [(0, 6)]}}, [[1, 7], [7, 8]]),
        ([[1, 5, 0], [1, 0, 1]], {"skip_zeros": True}, [[1, 6, 6], [2, 2, 3]]),
        ([[1, 5, 0], [1, 0, 1]], {}, [[1, 6, 6], [2, 6, 7]]),
        ([[1, 1]], {"busy_until": {"2": 4}}, [[1, 5]]),
        ([[0.5, 0.25]], {"breaks": [(0.25, 1)]}, [[1.25, 1.5]]),
    ],
)
def test_the_reference_and_the_core_give_the_worked_times(times, rules, ends):
    instance, order = pf.Instance(times, **rules), range(len(times))
    assert pf.reference.completion_times(instance, order) == ends
    assert pf.evaluate(instance, order) == np.max(ends)


def test_it_refuses_numbers_that_have_no_tick():
    with pytest.raises(pf.InputError, match="common unit"):
        pf.reference.evaluate(pf.Instance([[np.pi]], breaks=[(1, 2)]), [0])
