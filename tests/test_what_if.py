"""What one more machine in each stage would gain."""

import json
from dataclasses import replace

import pytest

import pfsp_rs as pf
from pfsp_rs._what_if import _with_one_more
from tests.strategies import random_instance, solved

LINE = pf.Instance([[1, 20, 1]] * 4, machine_names=["Cut", "Oven", "Pack"])


def gains(instance, **more):
    return pf.what_if(pf.solve(instance, iterations=3, threads=1, **more), iterations=9)


def test_a_second_oven_halves_the_wait():
    assert gains(LINE) == {"Cut": 0, "Oven": 39, "Pack": 0}
    assert gains(replace(LINE, lines=2))["Oven"] == 19


def test_the_copy_is_of_the_fastest_machine_with_its_rules():
    ovens = {"Old": 0.5, "Picky": [1, None, None, None], "New": 2}
    rules = {"breaks": {"New": [(5, 9)]}, "uninterrupted": ["New"], "busy_until": {"New": 3}}
    more = _with_one_more(replace(LINE, parallel={"Oven": ovens}, **rules), 1, now=4)
    assert more._resources.times[1].tolist() == [1, 40, 0, 10, 10, 1]
    assert more._resources.among(more.uninterrupted).tolist() == [0, 0, 0, 1, 1, 0]
    assert (more.breaks[4], more.busy_until[3:5].tolist()) == (((5, 9),), [3, 4])


@pytest.mark.parametrize("parallel", [None, [2, 1, 1]])
def test_a_new_machine_cannot_change_the_past(parallel):
    line = replace(LINE, parallel=parallel)
    assert gains(line, after=solved(line), now=50)["Oven"] == 11


def test_no_gain_is_negative_however_short_the_search():
    result = pf.solve(random_instance(12, 3, parallel=4), iterations=50, threads=1)
    assert min(pf.what_if(replace(result, value=result.value // 2), iterations=0).values()) == 0


def test_the_command_says_it_after_the_bottleneck(pfsp, write):
    file = write("Job,Cut,Oven,Pack\nA,1,20,1\nB,1,20,1\nC,1,20,1\nD,1,20,1\n")
    command = ("solve", file, "--iterations", 6, "--threads", 1, "--what-if")
    lines = pfsp(*command)[1].splitlines()
    assert lines[-3].startswith("Bottleneck")
    assert "one more machine: gains 39 (47.6%) in Oven; no gain found in Cut, Pack." in lines[-2]
    found = json.loads(pfsp(*command, "--json", "--parallel", "Oven=2")[1])
    assert (found["what_if"]["Oven"], found["bottleneck"]) == (1, "Oven")
    assert list(found["work_lists"]) == ["Cut", "Oven 1", "Oven 2", "Pack"]
    status, _, errors = pfsp(*command, "--flow", "blocking")
    assert (status, "flow 'blocking' and what-if do not combine" in errors) == (2, True)
