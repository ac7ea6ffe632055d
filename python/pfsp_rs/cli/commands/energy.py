"""`pfsp energy`."""

import time
from dataclasses import replace
from typing import Annotated, Any

import typer

from pfsp_rs import energy
from pfsp_rs._registry import built_in
from pfsp_rs.algorithms import Hybrid
from pfsp_rs.cli import _options
from pfsp_rs.cli._answering import check_outputs, deliver
from pfsp_rs.cli._completion import one_of
from pfsp_rs.cli._energy_model import ModelFor, model_flags
from pfsp_rs.cli._groups import with_flags
from pfsp_rs.cli._reading import load_instance, reading_flags
from pfsp_rs.cli._sequence import parse_jobs
from pfsp_rs.cli._tariff import tariff_flags
from pfsp_rs.energy import _today
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model._types import SPEED_MODES
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._typed.calendar import time_of

_ALGORITHMS = ["auto", *(name for name, kind in built_in().items() if issubclass(kind, Hybrid))]


@with_flags(
    prices=tariff_flags, model_for=model_flags, budget=_options.Budget, reading=reading_flags
)
def command(
    source: _options.Source,
    speed_mode: Annotated[
        str,
        typer.Option(
            help="One speed for each machine, job or operation.", autocompletion=one_of(SPEED_MODES)
        ),
    ] = "machine",
    max_makespan: Annotated[
        str | None,
        typer.Option(
            help="Find the least energy or cost that meets this deadline: a number, or a date and"
            " time.",
            metavar="DEADLINE",
        ),
    ] = None,
    max_energy: Annotated[
        float | None, typer.Option(help="Find the shortest makespan within so many kJ.")
    ] = None,
    max_power: Annotated[
        float | None, typer.Option(help="Never draw more than so many kW.")
    ] = None,
    keep_due_dates: Annotated[
        bool, typer.Option("--keep-due-dates", help="Let no job be late.")
    ] = False,
    front: Annotated[bool, typer.Option("--front", help="Find the whole trade-off.")] = False,
    algorithm: Annotated[
        str,
        typer.Option(
            help="auto, or a population algorithm such as troa.", autocompletion=one_of(_ALGORITHMS)
        ),
    ] = "auto",
    *,
    pinned: _options.Pinned = None,
    prices: energy.Tariff | None,
    model_for: ModelFor,
    budget: _options.Budget,
    out: _options.Outputs = None,
    as_json: _options.AsJson = False,
    reading: Options,
) -> None:
    """Choose an order, speeds and start times that save energy, money or carbon."""
    if front and (max_energy is not None or (max_makespan is not None and prices is None)):
        raise InputError(
            "--front does not combine with --max-energy, or with --max-makespan unless there are"
            " prices"
        )
    instance, model = model_for(load_instance(source, reading), reading)
    if pinned is not None:
        instance = instance._with(pinned=parse_jobs(pinned, instance, "--pinned"))
    inputs = instance._with(_files=instance._files + prices._files) if prices else instance
    paths = check_outputs(out, inputs, energy.Front if front else energy.Plan)
    asked: dict[str, Any] = budget.arguments(instance) | {
        "model": model,
        "speed_mode": speed_mode,
        "algorithm": algorithm,
        "tariff": prices,
        "max_makespan": None if max_makespan is None else time_of(max_makespan),
        "max_power": max_power,
        "keep_due_dates": keep_due_dates,
    }
    no_question = max_makespan is None and max_energy is None and not keep_due_dates
    found: energy.Front | energy.EnergyResult
    today = None
    if front:
        found = energy.front(instance, **asked)
    elif no_question and _today.may_differ(instance, model, prices):
        found, today = _with_today(instance, asked)
    else:
        found = energy.solve(instance, max_energy=max_energy, **asked)
    summary, fields = found._lines(), None
    if today is not None:
        summary.insert(-1, today.line())
    if as_json:
        fields = {key: value for key, value in found._stored().items() if key != "history"}
        fields |= {} if today is None else {"todays_pace": today.fields()}
    deliver(found, paths, fields, summary)


def _with_today(
    instance: Instance, asked: dict[str, Any]
) -> tuple[energy.EnergyResult, _today.Today | None]:
    """Both searches share any time limit."""
    started, limit = time.perf_counter(), asked.pop("time_limit")
    own = limit * (1 - _today.SHARE) if limit is not None and limit > 0 else limit
    found, today = energy.solve(instance, time_limit=own, **asked), None
    if found.stopped != "interrupt":
        today = _today.at_todays_pace(found, limit, asked["iterations"])
    if limit is not None:
        found = replace(found, time_limit=limit, runtime=time.perf_counter() - started)
    return found, today
