"""The Tyrannosaurus Optimization Algorithm (Sahu, Samal and Panigrahi, 2023)."""

from dataclasses import dataclass

from pfsp_rs.algorithms._population.troa import TROA


@dataclass(frozen=True, kw_only=True)
class TROAClassic(TROA):
    """The hunt alone, from a random start."""

    name = "troa-classic"

    neh_share: float = 0.0
    vns_trials: int = 0
    relink_to_best: bool = False
    relink_pairs: int = 0
