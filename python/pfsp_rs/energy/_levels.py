"""Each machine's speeds, as tables by machine and level."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfsp_rs.energy._model import EnergyModel, Speed
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _rules
from pfsp_rs.model._types import Floats, Ints


class Levels:
    """A machine that has fewer speeds than another repeats its fastest."""

    def __init__(self, model: EnergyModel, instance: Instance) -> None:
        self._names = instance.machine_names
        rows = _speeds_by_machine(model, instance)
        self.count = max(map(len, rows))
        rows = [[*row, *row[-1:] * (self.count - len(row))] for row in rows]
        self.speeds = np.array(_labels(rows))
        """Numbers, or else names."""
        self.factors: Floats = np.array([[s[1] for s in row] for row in rows], dtype=np.float64)
        self.power: Floats = np.array([[s[2] for s in row] for row in rows], dtype=np.float64)

    @property
    def are_shared(self) -> bool:
        return bool((self.speeds == self.speeds[0]).all())

    @property
    def fastest_first(self) -> Ints:
        return np.argsort(self.factors.mean(axis=0), kind="stable")

    def of(self, speeds: NDArray[Any], machines: Ints) -> Ints:
        """The levels of some speeds. Their last axis runs along the machines.

        Among names, 1 stands for the speed that the instance's times are for.
        """
        known = self.speeds[machines]
        if known.dtype.kind == "U":
            names = np.vectorize(spelled, otypes=[str])(speeds)[..., None]
            matches = names == known
            unnamed = (names == "1") & ~matches.any(axis=-1, keepdims=True)
            matches |= unnamed & (self.factors[machines] == 1)
        else:
            numbers = _checks.numbers(speeds, lambda *at: f"speeds{list(at)}")
            matches = np.isclose(numbers[..., None], known, 1e-9, 0)
        for index in np.argwhere(~matches.any(axis=-1))[:1].tolist():
            machine = index[-1] % len(known)
            own = ", ".join(dict.fromkeys(map(spelled, known[machine].tolist())))
            whose = "the model's" if self.are_shared else f"machine {self._names[machine]}'s"
            found = spelled(speeds[tuple(index)])
            raise InputError(f"speeds{index} is {found}, but {whose} speeds are {own}")
        return np.asarray(matches.argmax(axis=-1))

    def legend(self) -> tuple[list[str], Ints]:
        """The different speeds from slow to fast, and each level's index among them."""
        names, index = np.unique(self.speeds, return_inverse=True)
        index = index.reshape(self.speeds.shape)
        factors = [self.factors[index == each].mean() for each in range(len(names))]
        order = np.argsort(np.negative(factors) if names.dtype.kind == "U" else names)
        return [f"speed {spelled(name)}" for name in names[order]], np.argsort(order)[index]


def spelled(speed: Any) -> str:
    return f"{speed:g}" if isinstance(speed, float | np.floating) else str(speed)


def _labels(rows: list[list[Speed]]) -> list[list[Any]]:
    """If any speed has a name, all get one. A machine's only speed is then the normal one."""
    named = [speed for row in rows for speed in row if isinstance(speed[0], str)]
    if not named:
        return [[speed[0] for speed in row] for row in rows]
    normal = next((name for name, factor, _ in named if factor == 1), "normal")
    return [
        [normal if row[0][:2] == row[-1][:2] == (1, 1) else spelled(s[0]) for s in row]
        for row in rows
    ]


def _speeds_by_machine(model: EnergyModel, instance: Instance) -> list[list[Speed]]:
    names, base = instance.machine_names, model._per_machine("base_power", instance)
    own = _rules.for_each_machine("machine_speeds", model.machine_speeds, names, callable)
    scaling = np.array(model.speeds, dtype=np.float64) ** model.power_exponent
    rows = []
    for name, kilowatts, speeds in zip(names, base, own, strict=True):
        if speeds is None and np.isnan(kilowatts):
            raise InputError(f"base_power has no value for machine {name}")
        formula = zip(model.speeds, model._time_factors(), kilowatts * scaling, strict=True)
        rows.append(list(speeds or formula))
    # A level is then slow or fast on all machines alike, as the searches expect.
    return [sorted(row, key=lambda s: -s[1]) for row in rows] if any(own) else rows
