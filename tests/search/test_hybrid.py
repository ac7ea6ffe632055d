"""The hybrid loop runs a user's own rule."""

from dataclasses import dataclass

import numpy as np
import pytest

import pfsp_rs as pf
from pfsp_rs.algorithms import Hybrid


@dataclass(frozen=True, kw_only=True)
class Drift(Hybrid):
    fault: object = None

    def update(self, swarm):
        moved = swarm.best + swarm.rng.normal(0, 0.1, swarm.positions.shape)
        return moved if self.fault is None else self.fault(moved)


def test_a_users_rule_plugs_in():
    rule = Drift(neh_share=0, vns_trials=0, relink_to_best=False, relink_pairs=0)
    result = pf.solve(pf.taillard("ta001"), algorithm=rule, iterations=10)
    assert result.algorithm == "drift"
    assert result.history["source"][-1] == "update"


def test_a_rule_may_work_in_place():
    class Copying(Hybrid):
        def update(self, swarm):
            return swarm.positions + swarm.rng.normal(0, 0.1, swarm.positions.shape)

    class InPlace(Hybrid):
        def update(self, swarm):
            swarm.positions += swarm.rng.normal(0, 0.1, swarm.positions.shape)
            return swarm.positions

    alone = {"neh_share": 0, "vns_trials": 0, "relink_to_best": False, "relink_pairs": 0}
    one, other = (
        pf.solve(pf.taillard("ta011"), algorithm=kind(**alone)) for kind in (Copying, InPlace)
    )
    assert one.sequence == other.sequence


@pytest.mark.parametrize(
    ("fault", "message"),
    [(lambda x: x[1:], "Drift.update returned shape"), (lambda x: x * np.nan, "NaN")],
)
def test_a_users_mistake_is_named(fault, message):
    with pytest.raises(pf.InputError, match=message):
        pf.solve(pf.taillard("ta002"), algorithm=Drift(fault=fault), iterations=1)
