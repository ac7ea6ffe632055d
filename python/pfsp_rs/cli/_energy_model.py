"""The flags that make an energy model."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

from pfsp_rs.energy import EnergyModel
from pfsp_rs.energy._machines import model_of, read_model
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.reading._options import Options

ModelFor: TypeAlias = Callable[[Instance, Options], tuple[Instance, EnergyModel]]
"""Gives the instance back too, as it must know every file that was read."""


def _flag(text: str, *names: str) -> Any:
    return typer.Option(*names, help=text, rich_help_panel="Energy model")


def model_flags(
    machines: Annotated[
        Path | None, _flag("A table of the machines' kW, if the jobs' own file has none.")
    ] = None,
    published: Annotated[
        bool, _flag("Start from the model of the study's Table 12.", "--published")
    ] = False,
    speeds: Annotated[str | None, _flag("The speeds to choose from. The default is 1,2,3.")] = None,
    beta: Annotated[float | None, _flag("Time falls with speed to this power: 0.9.")] = None,
    gamma: Annotated[float | None, _flag("The time lost for each step in speed: 0.1.")] = None,
    base_power: Annotated[
        str | None, _flag("kW at speed 1, for all machines or each: 1.5.")
    ] = None,
    power_exponent: Annotated[
        float | None, _flag("Power grows with speed to this power: 3.")
    ] = None,
    idle_power: Annotated[str | None, _flag("kW when idle, for all machines or each: 0.")] = None,
    restart_time: Annotated[
        str | None, _flag("Lets machines switch off: a restart's time, for all or each.")
    ] = None,
    restart_energy: Annotated[str | None, _flag("A restart's kWh, for all or each.")] = None,
    makespan_weight: Annotated[
        float | None, _flag("The makespan's weight in Z; energy's is 1.")
    ] = None,
    worst_makespan: Annotated[float | None, _flag("Z's reference makespan.")] = None,
    worst_energy: Annotated[float | None, _flag("Z's reference energy, in kJ.")] = None,
) -> ModelFor:
    """The flags change what the plant's table says, or else the study's defaults."""
    given: dict[str, Any] = {name: value for name, value in locals().items() if value is not None}
    if given.pop("machines", None) and published:
        raise InputError("--published and --machines do not combine")
    del given["published"]
    for name in ("speeds", "base_power", "idle_power", "restart_time", "restart_energy"):
        if name in given:
            values = _numbers(f"--{name.replace('_', '-')}", given[name])
            given[name] = values[0] if len(values) == 1 and name != "speeds" else values

    def model_for(instance: Instance, reading: Options) -> tuple[Instance, EnergyModel]:
        if machines is None:
            model = EnergyModel.published() if published else model_of(instance)
        else:
            model = read_model(machines, instance, reading)
            notes = (*instance.notes, f"power from {machines.name}")
            instance = instance._with(notes=notes, _files=(*instance._files, machines.absolute()))
        return instance, replace(model, **given)

    return model_for


def _numbers(flag: str, text: str) -> list[float]:
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise InputError(f"{flag} takes numbers with commas between, not {text!r}") from None
