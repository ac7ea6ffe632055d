"""The population algorithms as optimisers: on a continuous bowl, and in the hybrid loop."""

from dataclasses import replace

import numpy as np
import pytest

import pfsp_rs as pf
from pfsp_rs._registry import built_in
from pfsp_rs.algorithms import Hybrid, Swarm

RULES = {name: kind for name, kind in built_in().items() if issubclass(kind, Hybrid)}
BOTTOM = np.linspace(0.2, 0.8, 10)


def bowl(positions):
    return ((positions - BOTTOM) ** 2).sum(axis=1)


def share_left(name, **parameters):
    """How much of the first best value the rule alone leaves on the bowl: the median of 3 runs."""
    return np.median([descend(RULES[name](**parameters), seed) for seed in range(3)])


def descend(rule, seed, size=30, iterations=200):
    rng = np.random.default_rng(seed)

    def anywhere(count):
        return rng.random((count, len(BOTTOM)))

    x = anywhere(size)
    swarm = Swarm(
        positions=x,
        values=bowl(x),
        rng=rng,
        evaluate=bowl,
        construct=anywhere,
        improved=np.full(size, True),
    )
    for swarm.iteration in range(iterations):
        swarm.progress = swarm.iteration / iterations
        proposed = rule.update(swarm)
        swarm.improved = bowl(proposed) < swarm.values
        swarm.positions = np.where(swarm.improved[:, None], proposed, swarm.positions)
        swarm.values = bowl(swarm.positions)
    return swarm.values.min() / bowl(x).min()


@pytest.mark.parametrize("name", ["gwo", "pso", "woa", "abc", "tso", "ssa", "fa"])
def test_the_rule_minimises_a_bowl(name):
    assert share_left(name) < 0.03


@pytest.mark.parametrize("name", ["troa", "itroa", "dhtroa"])
def test_the_hunt_does_not_minimise_a_bowl(name):
    # Its step does not depend on where the prey is, so nothing draws a prey to the target.
    assert share_left(name) > share_left("random") / 3 > 0.05


def test_the_bat_rule_does_not_minimise_a_bowl():
    # A flight leads away from the best, and a walk is as wide as the bowl until it succeeds.
    assert share_left("ba") > share_left("random")


@pytest.mark.parametrize("name", RULES)
@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
def test_each_algorithm_searches_and_repeats_on_any_thread_count(name, objective):
    instance, rule = pf.taillard("ta011"), RULES[name](population=12)
    one, two = (pf.solve(instance, objective, rule, iterations=3, threads=n) for n in (1, 2))
    assert one.sequence == two.sequence
    assert one.value == pf.reference.evaluate(instance, one.sequence, objective)
    assert one.value < pf.evaluate(instance, range(20), objective)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", RULES)
@pytest.mark.parametrize(("jobs", "population"), [(1, 5), (2, 1), (6, 2), (6, 3)])
def test_each_algorithm_copes_with_tiny_sizes_and_long_runs(name, jobs, population):
    instance = pf.Instance(pf.taillard("ta001").times[:jobs])
    rule = RULES[name](population=population)
    result = pf.solve(instance, "flowtime", rule, iterations=40, threads=1)
    assert result.value == pf.evaluate(instance, result.sequence, "flowtime")


@pytest.mark.parametrize(
    ("name", "phases"),
    [
        ("troa-classic", {"population", "update"}),
        ("troa-neh-pr", {"population", "update", "relinking"}),
    ],
)
def test_variants_leave_out_their_phases(name, phases):
    history = pf.solve(pf.taillard("ta021"), algorithm=name, iterations=5, threads=1).history
    assert set(history["source"]) - {"start"} <= phases


@pytest.mark.parametrize("name", ["troa-classic", "troa-vns-pr", "itroa", "dhtroa"])
def test_variants_without_neh_start_far_behind(name):
    def start(algorithm):
        return pf.solve(pf.taillard("ta021"), algorithm=algorithm, iterations=0).value

    assert start(name) > 1.03 * start("troa")


@pytest.mark.parametrize("name", RULES)
def test_every_numeric_parameter_is_checked(name):
    rule = RULES[name]()
    for parameter, default in rule._settings().items():
        if not isinstance(default, bool):
            with pytest.raises(pf.InputError, match=parameter):
                replace(rule, **{parameter: -1})
