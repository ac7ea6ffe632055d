"""A plan as a Gantt chart, coloured by speed, and its power draw."""

import numpy as np

from pfsp_rs.energy._plan import Plan, time_text
from pfsp_rs.model._types import Floats
from pfsp_rs.writing import _summary
from pfsp_rs.writing._charts.colours import Chart

_SLOW_TO_FAST = ((0x8F, 0xC1, 0xE8), (0xF7, 0xE0, 0x8A), (0xE8, 0x7A, 0x5D))


def speed_chart(plan: Plan, critical_path: bool = False) -> Chart:
    speeds, instance = plan.model.speeds, plan.instance
    places = np.linspace(0, len(_SLOW_TO_FAST) - 1, len(speeds))
    channels = [np.interp(places, range(3), values) for values in zip(*_SLOW_TO_FAST, strict=True)]
    colours = ("#" + bytes(map(round, colour)).hex() for colour in zip(*channels, strict=True))
    legend = {f"speed {speed:g}": colour for speed, colour in zip(speeds, colours, strict=True)}
    makespan = time_text(instance, plan.makespan)
    title = f"{_summary.describe(instance)}; makespan {makespan}, {plan.energy_kwh:,.2f} kWh"
    return Chart(plan._timetable, title, critical_path, legend, plan._levels)


def power_draw(plan: Plan) -> tuple[Floats, Floats]:
    """The times at which the line's power changes, and its kilowatts between them."""
    timetable, idle = plan._timetable, plan._line.idle_power
    above_idle = (plan._power - idle).ravel()
    moments = np.concatenate([[0], timetable.start.ravel(), timetable.end.ravel()])
    edges, at = np.unique(moments.astype(np.float64), return_inverse=True)
    changes = np.bincount(at, np.concatenate([[idle.sum()], above_idle, -above_idle]))
    return edges, changes.cumsum()[:-1]
