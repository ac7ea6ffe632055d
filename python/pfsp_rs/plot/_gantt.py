"""The Gantt chart of a result."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pfsp_rs.energy._chart import speed_chart
from pfsp_rs.energy._figures import draw_plan, plan_size
from pfsp_rs.energy._plan import Plan
from pfsp_rs.errors import InputError
from pfsp_rs.result import Result
from pfsp_rs.writing._charts import gantt as figure
from pfsp_rs.writing._charts.colours import Chart


def gantt(result: Result | Plan, ax: Axes | None = None, *, critical_path: bool = False) -> Axes:
    """A row of bars for each machine, with changeovers, blocked time and due dates.

    `critical_path` marks the operations that decide the makespan. An energy plan is coloured by
    speed and, unless `ax` is given, has its power draw beneath.
    """
    if isinstance(result, Plan):
        if ax is None:
            return draw_plan(result, _new_figure(plan_size(result)), critical_path)
        chart = speed_chart(result, critical_path)
    elif isinstance(result, Result):
        chart = Chart.of(result, critical_path)
    else:
        raise InputError(f"expected the Result of solve, not {type(result).__name__}")
    ax = ax or _new_figure(figure.size(chart)).add_subplot()
    figure.draw(chart, ax)
    return ax


def _new_figure(size: tuple[float, float]) -> Figure:
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout="constrained")
