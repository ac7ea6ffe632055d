"""Taillard's 120 instances (1993), generated from their seeds, and their best published values.

The makespans are from Timefold, Taillard and Brunner, the flow times from Libralesso and Fontan,
the blocking makespans from Teixeira, Shao, Ribas and Fontan, and the no-wait ones from PyJobShop.
"""

import csv
import re
from functools import cache
from importlib.resources import files

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import OBJECTIVES, Ints, Objective

NAME = re.compile(r"ta0*([0-9]{1,9})", re.IGNORECASE)

_MODULUS = 2**31 - 1
_MULTIPLIER = 16807


def taillard(name: str | int) -> Instance:
    """One of Taillard's instances, by name ("ta001" to "ta120") or by number."""
    match = NAME.fullmatch(name if isinstance(name, str) else f"ta{name}")
    key = f"ta{int(match[1]):03}" if match else ""
    if key not in _table():
        raise InputError(f"unknown Taillard instance {name!r}: the names are ta001 to ta120")
    return Instance(_times(key), name=key)


def best_known(instance: Instance, objective: Objective = "makespan") -> int | None:
    """The best published value, if the instance is one of Taillard's. For reports only."""
    _checks.choice("objective", objective, OBJECTIVES)
    column: str = objective
    if instance.flow != "buffered":
        column = instance.flow if objective == "makespan" else ""
    weights = None if objective == "makespan" else instance.weights
    extras = (instance.setups, instance.release_dates, weights)
    if instance._rules_in_use or any(extra is not None for extra in extras):
        return None
    for name, row in _table().items():
        same_size = (row["jobs"], row["machines"]) == instance.times.shape
        if same_size and np.array_equal(instance.times, _times(name)):
            return row.get(column)
    return None


@cache
def _table() -> dict[str, dict[str, int]]:
    text = files("pfsp_rs").joinpath("data/taillard.csv").read_text(encoding="ascii")
    return {
        row["name"]: {key: int(value) for key, value in row.items() if value.isdigit()}
        for row in csv.DictReader(text.splitlines())
    }


@cache
def _times(name: str) -> Ints:
    row = _table()[name]
    state, times = row["seed"], []
    for _ in range(row["jobs"] * row["machines"]):
        state = state * _MULTIPLIER % _MODULUS
        times.append(1 + 99 * state // _MODULUS)
    return np.array(times, dtype=np.int64).reshape(row["machines"], row["jobs"]).T
