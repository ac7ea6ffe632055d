"""What does not combine with parallel machines or several lines is refused by name."""

import pytest

import pfsp_rs as pf
from tests.strategies import random_instance

CHOICES = {"parallel machines": {"parallel": [2, 1]}, "several lines": {"lines": 2}}
STARTED = [("1", "1.1", 0, 5)]


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        *(
            ({"parallel": 2, "flow": flow}, f"flow '{flow}' and parallel do not combine")
            for flow in ("blocking", "no-wait", "no-idle")
        ),
        ({"lines": 2, "pinned": [0]}, "several lines and pinned do not combine"),
        (
            {"lines": 2, "parallel": 2, "_under_way": STARTED},
            "several lines and under_way do not combine",
        ),
        ({"_under_way": STARTED}, "under_way needs parallel machines"),
    ],
)
def test_rules(rules, message):
    with pytest.raises(pf.InputError, match=message):
        random_instance(4, 2, **rules)


def test_pins_on_several_lines():
    with pytest.raises(pf.InputError, match="several lines and pinned do not combine"):
        pf.solve(random_instance(4, 2, lines=2), pinned=[0])


def test_planning_again_on_several_lines():
    earlier = pf.solve(random_instance(4, 2, lines=2), algorithm="neh")
    with pytest.raises(pf.InputError, match="several lines and planning again do not combine"):
        pf.solve(earlier.instance, after=earlier, now=1)


@pytest.mark.parametrize("what", CHOICES)
def test_the_beam(what):
    with pytest.raises(pf.InputError, match=f"'beam' and {what} do not combine"):
        pf.solve(random_instance(4, 2, **CHOICES[what]), algorithm="beam")


@pytest.mark.parametrize("what", CHOICES)
@pytest.mark.parametrize(
    "plan",
    [pf.energy.solve, pf.energy.front, lambda instance: pf.energy.evaluate(instance, range(4), 1)],
    ids=["solve", "front", "evaluate"],
)
def test_the_energy_model(what, plan):
    with pytest.raises(pf.InputError, match=f"the energy model and {what} do not combine"):
        plan(random_instance(4, 2, **CHOICES[what]))
