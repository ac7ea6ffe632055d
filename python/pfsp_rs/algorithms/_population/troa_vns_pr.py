"""TROA-VNS-PR, of the study's Table 3."""

from dataclasses import dataclass

from pfsp_rs.algorithms._population.troa import TROA


@dataclass(frozen=True, kw_only=True)
class TROAVnsPR(TROA):
    """The Hybrid TROA without NEH."""

    name = "troa-vns-pr"

    neh_share: float = 0.0
