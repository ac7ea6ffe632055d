"""The flags that make an energy model."""

from dataclasses import replace
from typing import Annotated, Any

import typer

from pfsp_rs.energy import EnergyModel
from pfsp_rs.errors import InputError


def _flag(text: str, *names: str) -> Any:
    return typer.Option(*names, help=text, rich_help_panel="Energy model")


def model_flags(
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
    makespan_weight: Annotated[
        float | None, _flag("The makespan's weight in Z; energy's is 1.")
    ] = None,
    worst_makespan: Annotated[float | None, _flag("Z's reference makespan.")] = None,
    worst_energy: Annotated[float | None, _flag("Z's reference energy, in kJ.")] = None,
) -> EnergyModel:
    given: dict[str, Any] = {name: value for name, value in locals().items() if value is not None}
    for name in ("speeds", "base_power", "idle_power"):
        if name in given:
            values = _numbers(f"--{name.replace('_', '-')}", given[name])
            given[name] = values[0] if len(values) == 1 and name != "speeds" else values
    return replace(EnergyModel.published() if given.pop("published") else EnergyModel(), **given)


def _numbers(flag: str, text: str) -> list[float]:
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise InputError(f"{flag} takes numbers with commas between, not {text!r}") from None
