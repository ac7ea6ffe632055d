"""The reference's decoder, on cases that are small enough to follow by eye."""

import pytest

import pfsp_rs as pf

TIMES = [[5, 2], [1, 3], [2, 4]]
CASES = {
    "later stages take jobs as they arrive": (
        {"parallel": [2, 1]},
        [[5, 10], [1, 4], [3, 8]],
    ),
    "a job waits for the fast machine if it ends first there": (
        {"parallel": [{"Fast": 1, "Slow": 0.125}, 3]},
        [[5, 7], [6, 9], [8, 12]],
    ),
    "a job keeps off a machine that it may not use": (
        {"parallel": [{"A": [5, 1, 2], "B": [None, None, 9]}, 3]},
        [[5, 7], [6, 9], [8, 12]],
    ),
    "a changeover runs before the job arrives, but not before its hold": (
        {
            "parallel": 3,
            "setups": [[0] * 3] * 3,
            "initial_setups": [4] * 3,
            "_held_until": [0, 0, 9],
        },
        [[9, 11], [5, 8], [11, 15]],
    ),
    "each machine has its own breaks": (
        {"parallel": [{"A": 1, "B": 1}, 3], "breaks": {"A": [(2, 20)]}},
        [[5, 7], [1, 4], [7, 11]],
    ),
    "work under way stays": (
        {"parallel": [2, 1], "_under_way": [("3", "1.1", 1, 3), ("3", "2", 3, 7)]},
        [[5, 12], [4, 10], [3, 7]],
    ),
    "each job joins the line where it ends first": (
        {"lines": 2},
        [[5, 7], [1, 4], [3, 8]],
    ),
    "the first stage picks the line": (
        {"lines": 2, "parallel": [2, 1]},
        [[5, 7], [1, 4], [2, 6]],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_completion_times(case):
    rules, wanted = CASES[case]
    assert pf.reference.completion_times(pf.Instance(TIMES, **rules), range(3)) == wanted


def test_among_equal_ends_the_machine_that_is_free_first_wins():
    """That leaves the second job the machine that is busy until 3."""
    instance = pf.Instance([[2], [1]], release_dates=[4, 0], parallel=2, busy_until=[3, 0])
    assert pf.reference.completion_times(instance, [0, 1]) == [[6], [4]]
