"""How speed changes an operation's time and its power."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _clock
from pfsp_rs.model._types import Floats

_MOST_SPEEDS = 32
_WIDEST_RANGE = 1e9


@dataclass(frozen=True, kw_only=True)
class EnergyModel:
    """At speed `s`, an operation of time `p` takes `p * (1 + gamma * (s - 1)) / s**beta`, and its
    machine draws `base_power * s**power_exponent` kilowatts.
    """

    speeds: Sequence[float] = (1, 2, 3)
    """The speeds that a machine can run at. The instance's times are those at speed 1."""
    beta: float = 0.9
    gamma: float = 0.1
    base_power: float | Sequence[float] = 1.5
    """Kilowatts at speed 1: one value, or one for each machine."""
    power_exponent: float = 3
    idle_power: float | Sequence[float] = 0
    """Kilowatts whenever a machine is not processing, from time 0 to the makespan."""
    time_unit: str | None = None
    """"ms", "s", "min", "h" or "d". The default is the instance's unit, or else seconds."""
    truncate_times: bool = False
    """Rounds each operation's time down to a whole number. Its energy is that of the exact time."""
    worst_makespan: float | None = None
    """Z's reference. The default is a makespan that no order exceeds at the slowest speed."""
    worst_energy: float | None = None
    """Z's reference, in kJ. The default is the most that any choice of speeds uses."""
    makespan_weight: float | None = None
    """The weight of the makespan in Z, where that of energy is 1. The default is the study's:
    `worst_energy / worst_makespan`."""

    def __post_init__(self) -> None:
        _checks.real("beta", self.beta, 0, 10)
        _checks.real("gamma", self.gamma)
        _checks.real("power_exponent", self.power_exponent, 0, 10)
        for name in ("worst_makespan", "worst_energy"):
            if getattr(self, name) is not None:
                _checks.positive(name, getattr(self, name))
        if self.makespan_weight is not None:
            _checks.real("makespan_weight", self.makespan_weight)
        if not isinstance(self.truncate_times, bool | np.bool_):
            raise InputError(f"truncate_times must be True or False, not {self.truncate_times!r}")
        vars(self).update(
            speeds=_speeds(self.speeds),
            base_power=_power("base_power", self.base_power, _checks.positive),
            idle_power=_power("idle_power", self.idle_power, _checks.real),
        )
        if self.time_unit is not None:
            unit = _clock.unit_named(str(self.time_unit)) or self.time_unit
            vars(self)["time_unit"] = _checks.choice("time_unit", unit, _clock.SECONDS)
        for speed, factor in zip(self.speeds, self._time_factors(), strict=True):
            if not 0 < factor < _WIDEST_RANGE:
                raise InputError(
                    f"with gamma {self.gamma:g} and beta {self.beta:g}, speed {speed:g} would"
                    f" multiply times by {factor:g}"
                )

    @classmethod
    def published(cls) -> "EnergyModel":
        """The settings that the study's Table 12 was computed with, which are not its text's."""
        return cls(power_exponent=2, truncate_times=True)

    def _time_factors(self) -> Floats:
        speeds = np.array(self.speeds, dtype=np.float64)
        return np.asarray((1 + self.gamma * (speeds - 1)) / speeds**self.beta)

    def _per_machine(self, name: str, instance: Instance) -> Floats:
        power, machines = np.array(getattr(self, name), dtype=np.float64), instance.num_machines
        if power.shape not in ((), (machines,)):
            raise InputError(f"{name} has {power.size} values for {machines} machines")
        return np.broadcast_to(power, machines)

    def _seconds_in_unit(self, instance: Instance) -> float:
        unit = _clock.agreed_unit(instance.time_unit, self.time_unit) or "s"
        if (known := _clock.unit_named(unit)) is None:
            raise InputError(f"energy needs times in {', '.join(_clock.SECONDS)}, not in {unit!r}")
        return _clock.SECONDS[known]


def _speeds(given: Any) -> tuple[float, ...]:
    if isinstance(given, str) or not isinstance(given, Collection):
        raise InputError(f"speeds must be a list of numbers, such as (1, 2, 3), not {given!r}")
    speeds = sorted(
        _checks.real("a speed", _checks.positive("a speed", s), 1e-6, 1e6) for s in given
    )
    if not 1 <= len(speeds) <= _MOST_SPEEDS or len(set(speeds)) < len(speeds):
        raise InputError(f"speeds must be 1 to {_MOST_SPEEDS} different numbers, not {given!r}")
    return tuple(map(int, speeds) if all(map(float.is_integer, speeds)) else speeds)


def _power(name: str, given: Any, check: Any) -> float | tuple[float, ...]:
    def one(label: str, value: object) -> float:
        return _checks.real(label, check(label, value), most=_WIDEST_RANGE)

    if isinstance(given, str) or not isinstance(given, Collection):
        return one(name, given)
    return tuple(one(f"{name} of machine {k}", value) for k, value in enumerate(given, 1))
