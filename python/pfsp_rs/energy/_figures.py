"""Draws fronts and plans with matplotlib."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pfsp_rs.energy._chart import power_draw, speed_chart
from pfsp_rs.energy._front import Front
from pfsp_rs.energy._plan import KJ_IN_A_KWH, Plan
from pfsp_rs.writing import _summary
from pfsp_rs.writing._charts import figure as gantt
from pfsp_rs.writing._charts.colours import INK, LATE
from pfsp_rs.writing._charts.lettering import Lettering

FRONT_SIZE = (7, 4.5)
_POWER_INCHES = 1.6


def plan_size(plan: Plan) -> tuple[float, float]:
    width, height = gantt.size(speed_chart(plan))
    return width, height + _POWER_INCHES


def draw_plan(plan: Plan, figure: Figure, critical_path: bool, any_script: bool = False) -> Axes:
    """The Gantt chart, whose axes it returns, with the power draw beneath."""
    heights = (figure.get_figheight() - _POWER_INCHES, _POWER_INCHES)
    bars, power = figure.subplots(2, sharex=True, height_ratios=heights)
    draw_power(plan, power)
    gantt.draw(speed_chart(plan, critical_path), bars, any_script)
    power.set_xlabel(
        bars.get_xlabel(), fontproperties=bars.xaxis.label.get_fontproperties(), parse_math=False
    )
    bars.set_xlabel("")
    return bars  # type: ignore[no-any-return]


def draw_power(plan: Plan, ax: Axes) -> None:
    edges, kilowatts = power_draw(plan)
    ax.stairs(kilowatts, edges, fill=True, color="0.8")
    ax.stairs(kilowatts, edges, color=INK, linewidth=0.6)
    ax.set(ylabel="Power (kW)", ylim=(0, None), axisbelow=True)
    ax.grid(color="0.9")
    ax.spines[["top", "right"]].set_visible(False)


def draw_front(front: Front, ax: Axes) -> None:
    (makespans, energies), knee = front._values, front._knee_index
    title, unit = _summary.describe(front.instance), front.instance.time_unit
    lettering, kwh = Lettering([title, unit or ""]), energies / KJ_IN_A_KWH
    label, size = f"a speed for each {front.speed_mode}", 4 if len(front) < 100 else 1.5
    ax.step(makespans, kwh, "o-", where="post", markersize=size, linewidth=0.9, label=label)
    named = "knee" if "knee" not in ax.get_legend_handles_labels()[1] else None
    ax.plot(
        makespans[knee], kwh[knee], "o", markersize=10, color=LATE, fillstyle="none", label=named
    )
    ax.set_title(lettering.label(title, None, 80), loc="left", **lettering.style)
    ax.set_xlabel(
        lettering.label(f"Makespan ({unit})" if unit else "Makespan", None), **lettering.style
    )
    ax.set(ylabel="Energy (kWh)", axisbelow=True)
    ax.grid(color="0.9")
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False)


def plan_picture(plan: Plan, critical_path: bool, file_format: str) -> bytes:
    figure = Figure(figsize=plan_size(plan), layout="constrained")
    draw_plan(plan, figure, critical_path, any_script=file_format == "svg")
    return gantt.figure_bytes(figure, file_format)


def front_picture(front: Front, file_format: str) -> bytes:
    figure = Figure(figsize=FRONT_SIZE, layout="constrained")
    draw_front(front, figure.add_subplot())
    return gantt.figure_bytes(figure, file_format)
