"""The beam's estimate of a partial schedule, as coefficients for each depth and machine.

A coefficient runs from its `first` value at the root to its `last` at full depth. Its `early` or
`late` part fades within about as many jobs as there are machines. Each value is linear in the
logarithms of the instance's size. `benches/tune.py` refines all but a few fixed ones.
"""

import csv
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from pfsp_rs.model._types import Floats, Ints
from pfsp_rs.search._scaled import Scaled

_MOST_DEPTHS = 400
_STAND_INS = {"late-jobs": "tardiness", "max-lateness": "tardiness", "changeovers": "makespan"}


def family(scaled: Scaled) -> str:
    """Which set of coefficients suits a problem."""
    instance = scaled.instance
    objective = _STAND_INS.get(scaled.objective, scaled.objective)
    if objective != "makespan":
        weighted = instance.weights is not None and np.ptp(instance.weights) > 0
        return "weighted " * bool(weighted) + objective
    if instance.flow in ("blocking", "no-wait"):
        return "blocking"
    return "makespan" if scaled.problem.is_two_ended else "forward"


def guided(scaled: Scaled) -> Scaled:
    """The problem, or the nearest one that the beam can work on."""
    if scaled.problem.suits_a_beam:
        return scaled
    objective = _STAND_INS.get(scaled.objective, scaled.objective)
    return Scaled(replace(scaled.instance, skip_zeros=False), objective)


def size_terms(jobs: int, machines: int) -> Floats:
    """What a coefficient's three values are multiplied by. Extreme sizes are clipped."""
    machines = min(60, max(5, machines))
    return np.array([1, math.log(machines / 20), math.log(min(700, max(20, jobs)) / 100)])


@cache
def fitted() -> dict[str, dict[str, Floats]]:
    text = files("pfsp_rs").joinpath("data/guides.csv").read_text(encoding="ascii")
    families: dict[str, dict[str, Floats]] = {}
    for name, coefficient, *values in list(csv.reader(text.splitlines()))[1:]:
        families.setdefault(name, {})[coefficient] = np.array(values, dtype=np.float64)
    return families


def coefficients(scaled: Scaled) -> dict[str, float]:
    terms = size_terms(*scaled.times.shape)
    return {name: float(values @ terms) for name, values in fitted()[family(scaled)].items()}


def prices(scaled: Scaled) -> NDArray[np.float32]:
    """How unevenly each job's time is spread over the machines, which makes it hard to place."""
    steps = np.diff(scaled.times - scaled.times.mean(axis=0), axis=1)
    return np.asarray(np.abs(steps).sum(axis=1) / max(1, steps.shape[1]), dtype=np.float32)


def merge(scaled: Scaled, width: float) -> str:
    """Orders of the same jobs crowd out others in a narrow beam, but a roomy one needs them."""
    room = width / scaled.instance.num_jobs**3
    last, never = (1 / 25, math.inf) if scaled.objective == "makespan" else (1 / 200, 1 / 35)
    if room >= never:
        return "never"
    return "last" if room >= last or scaled.instance.setups is not None else "jobs"


def pace(scaled: Scaled, sequence: Ints) -> float:
    """The mean time between two jobs leaving the line, where the guide needs it."""
    if scaled.objective != "tardiness":
        return float(scaled.times.mean())
    return scaled.problem.pace(sequence)


def table(scaled: Scaled, values: Mapping[str, float], pace: float) -> NDArray[np.float32]:
    """A row for each depth, laid out as the core's `Guide`."""
    jobs, machines = scaled.times.shape
    depth = np.linspace(0, 1, min(jobs, _MOST_DEPTHS), endpoint=False)[:, None]
    early, late = (1 / (1 + 2 * share * jobs / machines) for share in (depth, 1 - depth))

    def at_depth(name: str) -> Floats:
        line = values.get(f"{name}_first", 0) * (1 - depth) + values.get(f"{name}_last", 0) * depth
        ends = values.get(f"{name}_early", 0) * early + values.get(f"{name}_late", 0) * late
        return np.asarray(line + ends)

    # Two shapes across the machines: towards the first, and towards both ends.
    slope = 1 - (2 * np.arange(machines) + 1) / machines
    bowl = 1.5 * slope**2 - 0.5
    front = np.exp(at_depth("tilt") * slope + at_depth("curve") * bowl)
    rest = 1 + at_depth("rest_tilt") * slope + at_depth("rest_curve") * bowl
    columns = [
        *map(at_depth, ("focus", "load", "even_rest", "price", "bound", "cushion")),
        np.full_like(depth, scaled.times.mean() * math.exp(values["full_cushion"])),
        pace * (1 + at_depth("pace")),
        np.exp(at_depth("blur")),
        at_depth("risk").clip(0, 1),
        at_depth("wait"),
        at_depth("front") * front / front.mean(axis=1, keepdims=True),
        at_depth("rest") * rest,
    ]
    return np.hstack(columns).astype(np.float32)
