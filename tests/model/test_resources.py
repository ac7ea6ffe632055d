"""The arguments `parallel`, `lines` and `under_way`, and the rules that go by machine."""

import dataclasses
import pickle

import numpy as np
import pytest

import pfsp_rs as pf

TIMES = [[5, 30, 4], [6, 20, 5]]
OWN = {"Deck": 2, "Rack": [None, 25]}


def line(**arguments):
    return pf.Instance(
        arguments.pop("times", TIMES), ["A", "B"], ["Mix", "Oven", "Pack"], **arguments
    )


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        (None, None),
        ([1, 1, 1], None),
        ({"Oven": ["Oven"]}, None),
        (2, (2, 2, 2)),
        ([1, 2.0, 1], (1, 2, 1)),
        (np.array([1, 2, 1]), (1, 2, 1)),
        ({"Oven": 2}, (1, 2, 1)),
        ({1: 2}, (1, 2, 1)),
        ({"*": 3, "Oven": 2}, (3, 2, 3)),
        ({"Oven": ["Deck", "Rack"]}, (1, (("Deck", 1), ("Rack", 1)), 1)),
        ({"Oven": OWN}, (1, (("Deck", 2), ("Rack", (None, 25))), 1)),
        ({"Oven": {"Deck": 2, "Rack": {"B": 25}}}, (1, (("Deck", 2), ("Rack", (None, 25))), 1)),
        ([1, [["Deck", 2], "Rack"], 1], (1, (("Deck", 2), ("Rack", 1)), 1)),
    ],
)
def test_accepted_forms(given, kept):
    instance = line(parallel=given)
    assert instance.parallel == kept
    assert instance == line(parallel=kept) == dataclasses.replace(instance)
    assert pickle.loads(pickle.dumps(instance)) == instance


def test_each_machine_has_a_name_and_times():
    assert line(parallel=[1, 2, 1])._resources.names == ("Mix", "Oven 1", "Oven 2", "Pack")
    assert pf.Instance([[1, 2]], parallel=[2, 1])._resources.names == ("1.1", "1.2", "2")
    resources = line(parallel={"Oven": OWN})._resources
    assert resources.times.tolist() == [[5, 15, 0, 4], [6, 10, 25, 5]]
    assert resources.allowed[:, 2].tolist() == [False, True]


def test_the_machines_and_the_lines_count_in_equality():
    changes = [{}, {"lines": 2}, {"parallel": 2}, {"parallel": {"Oven": OWN}}]
    instances = [line(**change) for change in changes]
    assert [instances.count(each) for each in instances] == [1] * len(changes)
    assert dataclasses.replace(instances[0], lines=2) == instances[1]
    assert dataclasses.replace(instances[2], parallel=None) == instances[0]


def test_a_job_that_may_use_no_machine_can_pass_the_stage_by():
    parallel, times = {"Oven": {"Deck": [None, 9], "Rack": [None, 25]}}, [[5, 0, 4], [6, 20, 5]]
    assert not line(times=times, parallel=parallel, skip_zeros=True)._visits[0, 1:3].any()


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        (7, [7, 7, 7]),
        ([0, 7, 0], [0, 7, 0]),
        ([0, 7, 7, 0], [0, 7, 0]),
        ({"Oven": 7}, [0, 7, 0]),
        ({"Oven 2": 7}, [0, 0, 7, 0]),
        ({"Oven 2": 7, "Oven": 3, "*": 1}, [1, 3, 7, 1]),
    ],
)
def test_a_rule_goes_by_stage_unless_its_machines_differ(given, kept):
    instance = line(parallel=[1, 2, 1], busy_until=given)
    assert instance.busy_until.tolist() == kept
    assert dataclasses.replace(instance) == instance


def test_breaks_of_the_line_are_not_taken_for_one_for_each_machine():
    breaks = [(1, 2), (3, 4), (5, 6), (7, 8)]
    assert line(parallel=[1, 2, 1], breaks=breaks).breaks == (tuple(breaks),) * 3


def test_a_rule_for_a_stage_outlasts_a_change_of_counts():
    instance = line(parallel=[1, 2, 1], breaks={"Oven": [(1, 2)]}, uninterrupted=["Oven"])
    calendars = dataclasses.replace(instance, parallel=[1, 3, 1])._calendars
    assert [bool(each.breaks) for each in calendars] == [False, True, True, True, False]


def test_what_is_under_way_is_kept_in_the_order_of_the_jobs():
    operations = [("B", "Mix", 5, 11), ("A", "Oven 2", 5, 35), ("A", "Mix", 0, 5)]
    instance = line(parallel=[1, 2, 1], _under_way=operations)
    assert instance._under_way == tuple(reversed(operations))
    assert pickle.loads(pickle.dumps(instance)) == instance != line(parallel=[1, 2, 1])


@pytest.mark.parametrize(
    ("parallel", "message"),
    [
        ([1, 2], "2 entries for 3 stages"),
        ({"Ovn": 2}, "not a stage. Did you mean 'Oven'"),
        (0, "machines in stage Mix must be a whole number of at least 1"),
        ([1, 1.5, 1], "machines in stage Oven must be a whole number"),
        (True, "must be a whole number"),
        ("1,2,1", "must be a whole number"),
        (10_001, "at most 10,000"),
        (5000, "15,000 machines in all"),
        ({"Oven": []}, "gives stage Oven no machine"),
        ({"Oven": [1, 2]}, "holds 1 for stage Oven"),
        ({"Oven": {"Deck": 0}}, "speed of machine Deck must be more than 0"),
        ({"Oven": {"Deck": "fast"}}, "speed of machine Deck must be a finite number"),
        ({"Oven": {"Deck": 1e-320, "Rack": 1}}, "job A on machine Deck"),
        ({"Oven": {"Deck": [1]}}, "Deck has 1 times for 2 jobs"),
        ({"Oven": {"Deck": [1, -1]}}, "job B on machine Deck"),
        ({"Oven": {"Deck": [1, "x"]}}, "job B on machine Deck"),
        ({"Oven": {"Deck": [[1], [2]]}}, "one number for each job"),
        ({"Oven": {"Deck": {"C": 1}}}, "'C', which is not a job"),
        ({"Oven": ["Deck", "Deck"]}, "both named 'Deck'"),
        ({"Oven": ["Deck", "Pack"]}, "both named 'Pack'"),
        ({"Oven": ["Oven", "Deck"]}, "both named 'Oven'"),
        ({"Oven": {"Deck": [None, 1]}}, "job A may use no machine of stage Oven"),
    ],
)
def test_faults_in_parallel(parallel, message):
    with pytest.raises(pf.InputError, match=message):
        line(parallel=parallel)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"lines": 0}, "lines must be a whole number of at least 1"),
        ({"lines": 2.5}, "lines must be a whole number"),
        ({"lines": 4000}, "12,000 machines in all"),
        ({"lines": 2, "pinned": ["A"]}, "several lines and pinned do not combine"),
        ({"parallel": 2, "flow": "no-wait"}, "'no-wait' and parallel do not combine"),
        ({"parallel": 2, "busy_until": [1, 2]}, "2 entries for 3 machines"),
        ({"parallel": 2, "busy_until": {"Oven 3": 1}}, "'Oven 3', which is not a machine"),
        ({"_under_way": [("A", "Mix", 0, 5)]}, "needs parallel machines"),
        (
            {"parallel": {"Oven": 2}, "lines": 2, "_under_way": [("A", "Mix", 0, 5)]},
            "several lines and under_way do not combine",
        ),
    ],
)
def test_other_faults(arguments, message):
    with pytest.raises(pf.InputError, match=message):
        line(**arguments)


@pytest.mark.parametrize(
    ("operations", "message"),
    [
        ("A", "must be a list of operations"),
        ([("A", "Mix", 0)], "expected a job, a machine, a start and an end"),
        ([("C", "Mix", 0, 5)], "one of them is not known"),
        ([("A", "Mix", 5, 0)], "the end of job A"),
        ([("A", "Mix", 0, 5), ("A", "Rack", 5, 9)], "which it may not use"),
        ([("A", "Deck", 0, 15)], "before it has passed each earlier stage"),
        ([("A", "Mix", 0, 5), ("A", "Deck", 4, 19)], "before it has passed each earlier stage"),
        ([("A", "Mix", 0, 5), ("B", "Mix", 4, 10)], "two jobs at once on machine Mix"),
    ],
)
def test_faults_in_what_is_under_way(operations, message):
    with pytest.raises(pf.InputError, match=message):
        line(parallel={"Oven": OWN}, _under_way=operations)
