"""How speed changes an operation's time and its power."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, TypeAlias

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _clock, _rules
from pfsp_rs.model._types import Floats

KJ_IN_A_KWH = 3600
_MOST_SPEEDS = 32
_WIDEST_RANGE = 1e9
_OPTIONAL = ("machine_speeds", "restart_time", "restart_energy")

PerMachine: TypeAlias = float | Sequence[float] | Mapping[str, float]
Speed: TypeAlias = tuple[float | str, float, float]
"""Its value or its name, the factor on the instance's times, and its kilowatts."""


@dataclass(frozen=True, kw_only=True)
class EnergyModel:
    """At speed `s`, an operation of time `p` takes `p * (1 + gamma * (s - 1)) / s**beta`, and its
    machine draws `base_power * s**power_exponent` kilowatts.

    What is given for each machine is one value for all, a list, or a mapping from their names, in
    which "*" stands for all others.
    """

    speeds: Sequence[float] = (1, 2, 3)
    """The speeds that a machine can run at. The instance's times are those at speed 1."""
    beta: float = 0.9
    gamma: float = 0.1
    base_power: PerMachine = 1.5
    """Kilowatts at speed 1."""
    power_exponent: float = 3
    idle_power: PerMachine = 0
    """Kilowatts whenever a machine is open and not processing, from time 0 to the makespan."""
    machine_speeds: Mapping[str, Sequence[Speed]] | None = None
    """Machines' own speeds, in place of the formula, each with its time factor and kilowatts:
    `{"Oven": [("eco", 1.25, 30), ("normal", 1, 45)]}`."""
    restart_time: PerMachine | None = None
    """How long a machine takes to restart. One that has a time may switch off while it waits."""
    restart_energy: PerMachine | None = None
    """The kWh that a restart takes."""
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
            machine_speeds=_machine_speeds(self.machine_speeds),
        )
        if (self.restart_time is None) != (self.restart_energy is None):
            raise InputError("to switch machines off, give both restart_time and restart_energy")
        for name in ("restart_time", "restart_energy") if self.restart_time is not None else ():
            vars(self)[name] = _power(name, getattr(self, name), _checks.real, optional=True)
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

    def _per_machine(self, name: str, instance: Instance, otherwise: float = np.nan) -> Floats:
        given, machines = getattr(self, name), instance.num_machines
        if isinstance(given, tuple) and len(given) != machines:
            raise InputError(f"{name} has {len(given)} values for {machines} machines")
        values = _rules.for_each_machine(name, given, instance.machine_names, np.isscalar)
        return np.array([otherwise if each is None else each for each in values], np.float64)

    def _stored(self) -> dict[str, Any]:
        """Unused options are left out, so that a study folder from before them still agrees."""
        return {k: v for k, v in asdict(self).items() if v is not None or k not in _OPTIONAL}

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


def _power(name: str, given: Any, check: Any, optional: bool = False) -> Any:
    def one(label: str, value: object) -> float | None:
        if value is None and optional:
            return None
        return _checks.real(label, check(label, value), most=_WIDEST_RANGE)

    if isinstance(given, Mapping):
        return {str(key): one(f"{name} of machine {key}", value) for key, value in given.items()}
    if isinstance(given, str) or not isinstance(given, Collection):
        return one(name, given)
    return tuple(one(f"{name} of machine {k}", value) for k, value in enumerate(given, 1))


def _machine_speeds(given: Any) -> dict[str, tuple[Speed, ...]] | None:
    example = """as in {"Oven": [("eco", 1.25, 30), ("normal", 1, 45)]}"""

    def is_list(value: Any) -> bool:
        return isinstance(value, Collection) and not isinstance(value, str | Mapping)

    def one(machine: str, speed: Any) -> Speed:
        if not is_list(speed) or len(speed) != 3:
            why = f"needs a name or a value, a time factor and kW, {example}"
            raise InputError(f"each speed of machine {machine} {why}. Found {speed!r}")
        name, factor, power = speed
        of = f"of speed {name} of machine {machine}"
        if not isinstance(name, str):
            name = _checks.positive(f"a speed of machine {machine}", name)
        return (
            int(name) if isinstance(name, float) and name.is_integer() else name,
            _checks.real(f"the time factor {of}", factor, 1e-6, 1e6),
            _checks.real(f"the power {of}", power, most=_WIDEST_RANGE),
        )

    if given is None:
        return None
    if not isinstance(given, Mapping) or not all(map(is_list, given.values())):
        raise InputError(f"machine_speeds must give machines their speeds, {example}")
    found = {str(key): tuple(one(key, speed) for speed in own) for key, own in given.items()}
    for machine, own in found.items():
        if not 1 <= len(own) <= _MOST_SPEEDS or len({str(s[0]) for s in own}) < len(own):
            raise InputError(f"machine {machine} must have 1 to {_MOST_SPEEDS} different speeds")
    return found or None
