"""The Gantt chart of a result."""

from matplotlib.axes import Axes

from pfsp_rs.energy import Plan
from pfsp_rs.errors import InputError
from pfsp_rs.plot._style import axes, literal_text, new_figure
from pfsp_rs.result import Result
from pfsp_rs.writing._charts.gantt import draw, fill, size


@literal_text
def gantt(result: Result | Plan, ax: Axes | None = None, *, critical_path: bool = False) -> Axes:
    """A row of bars for each machine, with changeovers, blocked time and due dates.

    `critical_path` marks the operations that decide the makespan. An energy plan is coloured by
    speed and, unless `ax` is given, has its power and any price beneath.
    """
    if not isinstance(result, Result | Plan):
        raise InputError(f"expected the Result of solve, not {type(result).__name__}")
    timetable = result._timetable
    if ax is not None:
        return draw(timetable, axes(ax), critical_path)
    return fill(timetable, new_figure(size(timetable)), critical_path)
