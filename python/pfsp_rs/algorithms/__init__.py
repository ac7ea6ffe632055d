"""The algorithms, as objects to configure and pass to `solve`."""

from pfsp_rs.algorithms._abc import ABC
from pfsp_rs.algorithms._auto import Auto
from pfsp_rs.algorithms._ba import BA
from pfsp_rs.algorithms._beam import Beam
from pfsp_rs.algorithms._dhtroa import DHTROA
from pfsp_rs.algorithms._exact import Exact
from pfsp_rs.algorithms._fa import FA
from pfsp_rs.algorithms._gwo import GWO
from pfsp_rs.algorithms._ig import IG
from pfsp_rs.algorithms._itroa import ITROA
from pfsp_rs.algorithms._neh import NEH
from pfsp_rs.algorithms._pso import PSO
from pfsp_rs.algorithms._random import RandomUpdate
from pfsp_rs.algorithms._ssa import SSA
from pfsp_rs.algorithms._troa import TROA
from pfsp_rs.algorithms._troa_classic import TROAClassic
from pfsp_rs.algorithms._troa_neh_pr import TROANehPR
from pfsp_rs.algorithms._troa_vns_pr import TROAVnsPR
from pfsp_rs.algorithms._tso import TSO
from pfsp_rs.algorithms._woa import WOA
from pfsp_rs.search._encoding import decode, encode
from pfsp_rs.search._hybrid import Hybrid
from pfsp_rs.search._swarm import Swarm

__all__ = [
    "ABC",
    "BA",
    "DHTROA",
    "FA",
    "GWO",
    "IG",
    "ITROA",
    "NEH",
    "PSO",
    "SSA",
    "TROA",
    "TSO",
    "WOA",
    "Auto",
    "Beam",
    "Exact",
    "Hybrid",
    "RandomUpdate",
    "Swarm",
    "TROAClassic",
    "TROANehPR",
    "TROAVnsPR",
    "decode",
    "encode",
]
