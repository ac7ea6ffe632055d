"""The front doors of energy-aware scheduling."""

from datetime import date, datetime
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pfsp_rs._registry import resolve
from pfsp_rs.algorithms._auto import Auto
from pfsp_rs.energy._auto import Explorer
from pfsp_rs.energy._bounds import CapError
from pfsp_rs.energy._front import Front
from pfsp_rs.energy._line import Line
from pfsp_rs.energy._lines import line_for, timed_by
from pfsp_rs.energy._model import EnergyModel
from pfsp_rs.energy._pareto import ParetoLoop
from pfsp_rs.energy._plan import plan_fields
from pfsp_rs.energy._quest import Quest
from pfsp_rs.energy._result import EnergyResult, LimitError
from pfsp_rs.energy._space import PlanSpace
from pfsp_rs.energy._tariff import Tariff
from pfsp_rs.energy._timed import Terms, TimedLine
from pfsp_rs.energy._timer import Timer
from pfsp_rs.energy._wording import deadline_text, time_text
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks, _rules, _text
from pfsp_rs.model._types import SpeedMode
from pfsp_rs.search._algorithm import Algorithm
from pfsp_rs.search._hybrid import Hybrid, Loop
from pfsp_rs.search._monitor import Callback, Monitor
from pfsp_rs.search._scaled import check_instance


def solve(
    instance: Instance,
    model: EnergyModel | None = None,
    speed_mode: SpeedMode = "machine",
    max_makespan: float | datetime | str | None = None,
    max_energy: float | None = None,
    *,
    tariff: Tariff | None = None,
    max_power: float | None = None,
    keep_due_dates: bool = False,
    algorithm: str | Algorithm = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    initial: ArrayLike | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> EnergyResult:
    """Finds the plan with the least cost or the least Z, or the best that keeps a limit.

    The arguments from `time_limit` on are those of `pfsp_rs.solve`.

    Args:
        instance: The jobs and machines, with their times at speed 1.
        model: The default is that of the Machines sheet in the instance's file, or else the
            study's, which is `EnergyModel()`.
        speed_mode: One speed for each "machine", each "job" or each "operation".
        max_makespan: A deadline, as a number or a date and time. Alone, it asks for the least
            energy that meets it.
        max_energy: A budget in kJ. Alone, it asks for the shortest makespan within it.
        tariff: Asks for the least cost. The plan ends by the deadline, and within the prices.
        max_power: The kilowatts that the line must not exceed at any moment.
        keep_due_dates: Whether each job must end by its due date.
        algorithm: "auto", or a population algorithm such as "troa" or "gwo".

    Raises:
        LimitError: No plan was found within the limits. It holds the one that came nearest.
    """
    monitor = Monitor(time_limit, iterations, threads, progress, callback)
    method = check_algorithm(algorithm)
    if tariff is not None and max_energy is not None:
        raise InputError("a tariff and max_energy do not combine")
    terms = Terms(tariff, max_power, keep_due_dates)
    line, deadline = _line(instance, model, speed_mode, terms, max_makespan, method)
    limits: dict[str, Any] = {
        "max_makespan": deadline,
        "max_energy": None if max_energy is None else _checks.positive("max_energy", max_energy),
    }
    quest = Quest(line, monitor, seed, initial, **limits)
    with monitor.searching(method.name, quest.standing):
        if isinstance(method, Hybrid):
            Loop(method, PlanSpace(quest), quest).run()
        elif isinstance(line, TimedLine):
            Timer(quest, line, method, whole_front=False).run()
        else:
            Explorer(quest, method, whole_front=False).run()
    return _result(quest, method, limits)


def _result(quest: Quest, method: Algorithm, limits: dict[str, Any]) -> EnergyResult:
    line, feasible = quest.line, quest.judge()[1]
    result = EnergyResult(
        **plan_fields(line, quest.best.row),
        **quest.outcome(method.name, method._settings(), quest.complete and feasible),
        **limits,
        objective=quest.objective,
        max_power=line.max_power,
        keep_due_dates=line.keeps_due_dates,
        _deadline_reason=line.deadline_reason if isinstance(line, TimedLine) else "",
        _improvements=tuple(quest.improvements),
    )
    if not feasible:
        proven = quest.complete or quest.hopeless
        raise LimitError(_shortfall(quest, result, proven), result, proven)
    return result


def front(
    instance: Instance,
    model: EnergyModel | None = None,
    speed_mode: SpeedMode = "machine",
    time_limit: float | None = None,
    *,
    tariff: Tariff | None = None,
    max_makespan: float | datetime | str | None = None,
    max_power: float | None = None,
    keep_due_dates: bool = False,
    algorithm: str | Algorithm = "auto",
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    initial: ArrayLike | None = None,
    progress: bool = False,
    callback: Callback | None = None,
) -> Front:
    """Finds the plans that no other beats on both makespan and energy, or cost under a tariff.

    The arguments are those of `solve`, but `max_makespan` goes only with a tariff. A callback and
    the progress bar see the least cost so far, or the least Z.
    """
    monitor = Monitor(time_limit, iterations, threads, progress, callback)
    method = check_algorithm(algorithm)
    if tariff is None and max_makespan is not None:
        raise InputError("a front does not combine with max_makespan, unless there is a tariff")
    terms = Terms(tariff, max_power, keep_due_dates)
    line, deadline = _line(instance, model, speed_mode, terms, max_makespan, method)
    quest = Quest(line, monitor, seed, initial, deadline)
    explorer: Timer | ParetoLoop | Explorer
    if isinstance(method, Hybrid):
        explorer = ParetoLoop(method, quest)
    elif isinstance(line, TimedLine):
        explorer = Timer(quest, line, method, whole_front=True)
    else:
        explorer = Explorer(quest, method, whole_front=True)
    if not isinstance(line, TimedLine):
        quest.note_front(lambda: line.plant.evaluate(line.at_each_speed(quest.sequence)))
    with monitor.searching("front", quest.standing):
        explorer.run()
    if not quest.judge()[1]:
        _result(quest, method, {"max_makespan": deadline})
    rows = explorer.plans()
    return Front(
        **quest.outcome(method.name, method._settings(), quest.complete),
        _line=quest.line,
        _rows=rows if len(rows) else quest.best.row[None],
        _stages=tuple(quest.stages),
    )


def _line(
    instance: Instance,
    model: EnergyModel | None,
    mode: SpeedMode,
    terms: Terms,
    max_makespan: object,
    method: Algorithm,
) -> tuple[Line, float | None]:
    """With the deadline that holds on it."""
    check_instance(instance)
    deadline = None
    if isinstance(max_makespan, str | date | np.datetime64):
        fitted = terms.tariff._fitted(instance) if isinstance(terms.tariff, Tariff) else instance
        if (deadline := _rules.when("max_makespan", max_makespan, fitted._wall_clock)) <= 0:
            raise InputError(f"max_makespan is {max_makespan}, which is not after the plan's start")
    elif max_makespan is not None:
        deadline = _checks.positive("max_makespan", max_makespan)
    try:
        line = line_for(instance, model, mode, terms._replace(deadline=deadline))
    except CapError as error:
        nearest = solve(instance, model, mode, max_power=error.needed, iterations=1, threads=1)
        raise LimitError(str(error), nearest, bool(error.proven)) from None
    if not isinstance(line, TimedLine):
        return line, deadline
    if isinstance(method, Hybrid):
        raise InputError(
            f"algorithm {method.name!r} and {timed_by(instance, line.model, terms)} do not combine,"
            " as it cannot choose start times. Use 'auto'"
        )
    return line, line.deadline


def check_algorithm(algorithm: str | Algorithm) -> Auto | Hybrid:
    method = resolve(algorithm)
    if type(method) is Auto or isinstance(method, Hybrid):
        return method
    raise InputError(
        f"algorithm {method.name!r} does not combine with the energy model, as it cannot choose"
        " speeds. Use 'auto', or a population algorithm such as 'troa'"
    )


def _shortfall(quest: Quest, best: EnergyResult, proven: bool) -> str:
    def time(value: float) -> str:
        return time_text(best.instance, value)

    wanted, nearest = [], f"has a makespan of {time(best.makespan)}"
    if best.max_makespan is not None:
        reason = f" ({best._deadline_reason})" * bool(best._deadline_reason)
        wanted.append(f"ends by {deadline_text(best.instance, best.max_makespan)}{reason}")
    if best.max_energy is not None:
        wanted.append(f"uses at most {best.max_energy:,.2f} kJ")
    if best.max_power is not None:
        wanted.append(f"stays within {best.max_power:g} kW")
    if best.keep_due_dates and (tardiness := best._timetable.tardiness) is not None:
        wanted.append("keeps the due dates")
        late = [job for job, delay in zip(best.jobs, tardiness, strict=True) if delay]
        nearest += f", is late with {_text.listed(late)}," * bool(late)
    verdict = "That is not proven impossible: a longer search may find one"
    if quest.least_makespan > quest.max_makespan:
        verdict = f"That is proven impossible: none can end before {time(quest.least_makespan)}"
    elif quest.least_bill > quest.max_energy:
        verdict = f"That is proven impossible: none can use less than {quest.least_bill:,.2f} kJ"
    elif quest.must_be_late:
        verdict = "That is proven impossible: in every order some job ends too late"
    elif proven:
        verdict = "That is proven impossible: every plan is accounted for"
    return (
        f"found no plan that {' and '.join(wanted)}. The nearest {nearest}"
        f" and uses {best.energy_kj:,.2f} kJ. {verdict}"
    )
