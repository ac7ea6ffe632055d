"""`pfsp energy`."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Any

import typer

from pfsp_rs import energy
from pfsp_rs.cli import _options
from pfsp_rs.cli._answering import check_outputs, deliver
from pfsp_rs.cli._groups import with_flags
from pfsp_rs.cli._reading import load_instance, reading_flags
from pfsp_rs.errors import InputError
from pfsp_rs.reading._options import Options


def _model(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Energy model")


@with_flags(budget=_options.Budget, reading=reading_flags)
def command(
    source: _options.Source,
    speed_mode: Annotated[
        str, typer.Option(help="One speed for each machine, job or operation.")
    ] = "machine",
    max_makespan: Annotated[
        float | None, typer.Option(help="Find the least energy that meets this deadline.")
    ] = None,
    max_energy: Annotated[
        float | None, typer.Option(help="Find the shortest makespan within so many kJ.")
    ] = None,
    front: Annotated[bool, typer.Option("--front", help="Find the whole trade-off.")] = False,
    algorithm: Annotated[
        str, typer.Option(help="auto, or a population algorithm such as troa.")
    ] = "auto",
    published: Annotated[
        bool,
        typer.Option(
            "--published",
            help="Start from the model of the study's Table 12.",
            rich_help_panel="Energy model",
        ),
    ] = False,
    speeds: Annotated[
        str | None, _model("The speeds to choose from. The default is 1,2,3.")
    ] = None,
    beta: Annotated[float | None, _model("Time falls with speed to this power: 0.9.")] = None,
    gamma: Annotated[float | None, _model("The time lost for each step in speed: 0.1.")] = None,
    base_power: Annotated[
        str | None, _model("kW at speed 1, for all machines or each: 1.5.")
    ] = None,
    power_exponent: Annotated[
        float | None, _model("Power grows with speed to this power: 3.")
    ] = None,
    idle_power: Annotated[str | None, _model("kW when idle, for all machines or each: 0.")] = None,
    makespan_weight: Annotated[
        float | None, _model("The makespan's weight in Z; energy's is 1.")
    ] = None,
    worst_makespan: Annotated[float | None, _model("Z's reference makespan.")] = None,
    worst_energy: Annotated[float | None, _model("Z's reference energy, in kJ.")] = None,
    *,
    budget: _options.Budget,
    out: _options.Outputs = None,
    as_json: _options.AsJson = False,
    reading: Options,
) -> None:
    """Choose an order and speeds that trade makespan against energy."""
    if front and (max_makespan is not None or max_energy is not None or algorithm != "auto"):
        raise InputError(
            "--front does not combine with --max-makespan, --max-energy or --algorithm"
        )
    given: dict[str, Any] = {
        "speeds": None if speeds is None else _numbers("--speeds", speeds),
        "beta": beta,
        "gamma": gamma,
        "base_power": _power("--base-power", base_power),
        "power_exponent": power_exponent,
        "idle_power": _power("--idle-power", idle_power),
        "makespan_weight": makespan_weight,
        "worst_makespan": worst_makespan,
        "worst_energy": worst_energy,
    }
    model = energy.EnergyModel.published() if published else energy.EnergyModel()
    model = replace(model, **{name: value for name, value in given.items() if value is not None})
    instance = load_instance(source, reading)
    paths = check_outputs(out, instance, energy.Front if front else energy.Plan)
    one_plan = partial(
        energy.solve, max_makespan=max_makespan, max_energy=max_energy, algorithm=algorithm
    )
    search: Any = energy.front if front else one_plan
    found = search(instance, model, speed_mode, **budget.arguments(instance))
    fields = {k: v for k, v in found._stored().items() if k != "history"} if as_json else None
    deliver(found, paths, fields)


def _numbers(flag: str, text: str) -> list[float]:
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise InputError(f"{flag} takes numbers with commas between, not {text!r}") from None


def _power(flag: str, text: str | None) -> float | list[float] | None:
    values = None if text is None else _numbers(flag, text)
    return values[0] if values and len(values) == 1 else values
