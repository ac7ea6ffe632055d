"""TROA-NEH-PR, of the study's Table 3."""

from dataclasses import dataclass

from pfsp_rs.algorithms._population.troa import TROA


@dataclass(frozen=True, kw_only=True)
class TROANehPR(TROA):
    """The Hybrid TROA without VNS."""

    name = "troa-neh-pr"

    vns_trials: int = 0
