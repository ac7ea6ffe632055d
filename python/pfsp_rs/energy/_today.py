"""The leanest plan that is no slower than the line is at its normal speed."""

from contextlib import suppress
from typing import Any, NamedTuple

from pfsp_rs.energy._auto import default_seconds
from pfsp_rs.energy._levels import Levels
from pfsp_rs.energy._model import EnergyModel
from pfsp_rs.energy._result import EnergyResult, LimitError
from pfsp_rs.energy._solve import solve
from pfsp_rs.energy._tariff import Tariff
from pfsp_rs.energy._wording import energy_text, time_text
from pfsp_rs.instance import Instance
from pfsp_rs.model import _text
from pfsp_rs.solve import solve as shortest

_ORDER_SHARE, _PLAN_SHARE = 0.1, 0.2
SHARE = _ORDER_SHARE + _PLAN_SHARE
"""Of a time limit."""


class Today(NamedTuple):
    makespan: float
    """Of the best order found for the instance's own times."""
    plan: EnergyResult | None

    def line(self) -> tuple[str, str]:
        deadline, plan = _text.number(self.makespan), self.plan
        if plan is None:
            return "Today's pace", f"found no plan that is as short as {deadline} within the limits"
        spent = energy_text(plan.energy_kj, plan.instance, plan.model)
        if plan.tariff is not None and plan.cost is not None:
            spent = plan.tariff._amount(plan.cost)
        return "Today's pace", (
            f"at its normal speed the line needs {time_text(plan.instance, self.makespan)}. The"
            f" leanest plan that is no slower takes {spent}. Get it with --max-makespan {deadline}"
        )

    def fields(self) -> dict[str, Any]:
        keys = ("makespan", "energy_kj", "energy_kwh", "cost", "sequence", "speeds")
        return {"max_makespan": self.makespan} | {
            key: getattr(self.plan, key, None) for key in keys
        }


def may_differ(instance: Instance, model: EnergyModel, tariff: Tariff | None) -> bool:
    """With one speed and one price, the shortest plan is already that plan."""
    return tariff is not None or Levels(model, instance).count > 1


def at_todays_pace(beside: EnergyResult, time_limit: float | None, iterations: int | None) -> Today:
    """On the terms of another plan. `time_limit` is for both together."""
    instance = beside.instance
    if time_limit is None and iterations is None:
        time_limit = default_seconds(instance)

    def budget(share: float) -> dict[str, Any]:
        seconds = time_limit and share * time_limit
        return {
            "time_limit": seconds,
            "iterations": iterations,
            "seed": beside.seed,
            "threads": beside.threads,
        }

    order = shortest(instance, initial=beside.sequence, then=None, **budget(_ORDER_SHARE))
    line = instance, beside.model, beside.speed_mode
    terms: dict[str, Any] = {"tariff": beside.tariff, "max_power": beside.max_power} | budget(
        _PLAN_SHARE
    )
    plans = [beside] * (beside.makespan <= order.value)
    with suppress(LimitError):
        plans.append(solve(*line, order.value or None, initial=order.sequence, **terms))
    leanest = min(plans, key=lambda p: p.energy_kj if p.cost is None else p.cost, default=None)
    return Today(order.value, leanest)
