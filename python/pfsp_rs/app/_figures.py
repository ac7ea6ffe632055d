"""The figures that a planner weighs, and how they differ between two plans."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from pfsp_rs.energy import Plan
from pfsp_rs.model import _text
from pfsp_rs.result import Result


class Figure(NamedTuple):
    text: str
    detail: str = ""
    value: float | None = None
    """Where less is better."""
    spell: Callable[[float], str] = _text.number
    unit: str | None = None
    counts: bool = False
    """Whether it gets fewer, and not less."""


def figures(plan: Result | Plan) -> dict[str, Figure]:
    """By their labels."""
    timetable, found = plan._timetable, dict[str, Figure]()

    def span(value: float) -> str:
        return _text.span(value, timetable.time_unit)

    def time(value: float, detail: str = "") -> Figure:
        return Figure(span(value), detail, value, span, timetable.time_unit)

    if (tardiness := timetable.tardiness) is None:
        found["Late jobs"] = Figure("not known", "no due dates are in use")
    else:
        late = int(np.count_nonzero(tardiness))
        worst = f"by up to {span(tardiness.max().item())}" * bool(late)
        found["Late jobs"] = Figure(f"{late} of {len(tardiness)}", worst, late, counts=True)
    if isinstance(plan, Result) and plan.objective not in ("makespan", "changeovers"):
        counts = plan.objective == "late-jobs"
        own = Figure(_text.number(plan.value), "", plan.value) if counts else time(plan.value)
        if not counts or plan.instance.weights is not None:
            found[plan._label(plan.objective)] = own._replace(detail="the objective")
    ends = f"ends {timetable.moment(timetable.makespan)}" if timetable.clock else ""
    found["Makespan"] = time(timetable.makespan, ends)
    found["Changeovers"] = Figure("none", "none were read", unit=timetable.time_unit)
    if timetable.setups is not None:
        count = _text.counted(int(np.count_nonzero(timetable.setups)), "changeover")
        found["Changeovers"] = time(timetable.setups.sum().item(), f"in {count}")
    name = _text.printable(timetable.stages[stage := timetable.bottleneck])
    busy = f"busy {timetable.utilisation[stage]:.0%}"
    found["Bottleneck"] = Figure(f"{'Machine ' * name.isdecimal()}{name}", busy)
    return found | (_energy(plan) if isinstance(plan, Plan) else {})


def _energy(plan: Plan) -> dict[str, Figure]:
    def kwh(value: float) -> str:
        return f"{value:,.1f} kWh"

    peak = f"peak {plan.peak_kw:,.4g} kW"
    if plan.tariff is None or plan.cost is None:
        return {"Energy": Figure(kwh(plan.energy_kwh), peak, plan.energy_kwh, kwh)}
    spell, detail = plan.tariff._amount, f"{kwh(plan.energy_kwh)}, {peak}"
    return {
        plan.tariff._bill.capitalize(): Figure(
            spell(plan.cost), detail, plan.cost, spell, plan.tariff.unit
        )
    }


def cards(plan: Result | Plan, of_the_file: Result | Plan) -> list[dict[str, Any]]:
    others, found = figures(of_the_file), []
    for label, own in figures(plan).items():
        other = others.get(label)
        before = other and (
            f"{other.text}, {other.detail}" if label == "Bottleneck" else other.text
        )
        card = {"label": label, "text": own.text, "detail": own.detail, "file": before}
        found.append(card | _change(own, other))
    return found


def changes(plan: Result | Plan, before: Result | Plan) -> list[dict[str, Any]] | None:
    """Only those figures that differ. None if some are in another unit."""
    ours, others = figures(plan), figures(before)
    if any(own.unit != others[label].unit for label, own in ours.items() if label in others):
        return None
    found = ({"label": label, **_change(own, others.get(label))} for label, own in ours.items())
    return [each for each in found if each["sign"]]


def _change(own: Figure, other: Figure | None) -> dict[str, Any]:
    if other is None or own.value is None or other.value is None:
        return {"sign": 0}
    if math.isclose(own.value, other.value):
        return {"sign": 0}
    by = own.value - other.value
    return {"sign": 1 if by > 0 else -1, "by": own.spell(abs(by)), "counts": own.counts}
