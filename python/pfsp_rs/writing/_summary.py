"""The labelled lines that describe a sequence or a result to a person."""

from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from pfsp_rs.evaluate import evaluate
from pfsp_rs.instance import Instance
from pfsp_rs.model import _clock, _text
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.taillard import best_known

if TYPE_CHECKING:
    from pfsp_rs.result import Result, Searched

Lines: TypeAlias = list[tuple[str, str]]

_ENDINGS = {
    "optimal": "stopped with a proof",
    "callback": "stopped by the callback",
    "interrupt": "interrupted, so this is the best so far",
}


def of_result(result: "Result", default_limit: bool = False) -> Lines:
    instance = result.instance
    bound = f"{_text.number(result.lower_bound)} (at most {result.gap:.2%} left to gain)"
    return [
        *of_instance(instance),
        *of_value(instance, result.objective, result.value),
        ("Optimal", "yes, proven") if result.optimal else ("Lower bound", bound),
        *of_gain(instance, result.objective, result.value),
        *of_timetable(result._timetable),
        ("Search", of_search(result, default_limit)),
    ]


def of_instance(instance: Instance) -> Lines:
    notes = [("Read as", "; ".join(instance.notes))] if instance.notes else []
    return [("Instance", describe(instance)), *notes]


def describe(instance: Instance) -> str:
    parts = [
        f"{_text.counted(instance.num_jobs, 'job')}"
        f" x {_text.counted(instance.num_machines, 'machine')}"
    ]
    if instance.flow != "buffered":
        parts.append(instance.flow)
    for extra in ("setups", "release_dates", "due_dates", "weights"):
        if getattr(instance, extra) is not None:
            parts.append(extra.replace("_", " "))
    return (f"{instance.name}: " if instance.name else "") + ", ".join(parts)


def objective_label(instance: Instance, objective: str) -> str:
    if objective == "makespan":
        return "Makespan"
    kind = "Total" if instance.weights is None else "Weighted"
    return f"{kind} {'flow time' if objective == 'flowtime' else objective}"


def of_value(instance: Instance, objective: str, value: float) -> Lines:
    lines = [(objective_label(instance, objective), amount(instance, value))]
    if (known := best_known(instance, objective)) is not None:
        lines.append(("Best known", f"{known} (gap {value / known - 1:.2%})"))
    return lines


def of_gain(instance: Instance, objective: str, value: float) -> Lines:
    before = evaluate(instance, range(instance.num_jobs), objective)
    given = f"the order in the file ({amount(instance, before)})"
    given = given if instance._files else given.replace("in the file", "given", 1)
    if value < before:
        return [("Gain", f"{1 - value / before:.1%} over {given}")]
    return [("Gain", f"none: {'the same as' if value == before else 'worse than'} {given}")]


def of_timetable(timetable: Timetable) -> Lines:
    instance, jobs = timetable.instance, timetable.jobs
    lines = [("Order", ", ".join(jobs))]
    if instance.start is not None:
        end = _clock.at(instance.start, instance.time_unit, timetable.makespan)
        lines.append(
            ("Runs", f"from {instance.start:%a %Y-%m-%d %H:%M} to {end:%a %Y-%m-%d %H:%M}")
        )
    if (tardiness := timetable.tardiness) is not None:
        late = [
            f"{jobs[at]} by {amount(instance, tardiness[at].item())}"
            for at in np.flatnonzero(tardiness).tolist()
        ]
        lines.append(
            ("Late jobs", f"{len(late)} of {len(jobs)}: {', '.join(late)}" if late else "none")
        )
    shares = zip(instance.machine_names, timetable.utilisation, strict=True)
    lines.append(("Utilisation", ", ".join(f"{name}: {share:.0%}" for name, share in shares)))
    return [*lines, ("Bottleneck", _bottleneck(timetable))]


def amount(instance: Instance, value: float) -> str:
    return _text.number(value) + (f" {instance.time_unit}" if instance.time_unit else "")


def as_text(lines: Lines) -> str:
    width = max(len(label) for label, _ in lines)
    return "\n".join(f"{label:{width}}  {_text.printable(text)}" for label, text in lines)


def _bottleneck(timetable: Timetable) -> str:
    machine = timetable.bottleneck
    name = timetable.instance.machine_names[machine]
    text = f"{'machine ' * name.isdecimal()}{name}, busy {timetable.utilisation[machine]:.0%}"
    if changing := timetable.setup_times[:, machine].sum():
        text += f" and changing over {changing / timetable.makespan:.0%}"
    return f"{text} of the time"


def of_search(result: "Searched", default_limit: bool = False) -> str:
    spent = _text.duration(result.runtime)
    if result.time_limit is None:
        spent += f", {_text.counted(result.iterations, 'iteration')}"
    else:
        spent += f" ({'default ' * default_limit}time limit {result.time_limit:g} s)"
    text = f"{result.algorithm}, {spent}, {_text.counted(result.threads, 'thread')}"
    ending = _ENDINGS.get(result.stopped)
    return f"{text}, seed {result.seed}" + (f"; {ending}" if ending else "")
