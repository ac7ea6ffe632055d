"""A Gantt chart's time axis."""

from datetime import datetime, time, timedelta

from pfsp_rs.model import _clock
from pfsp_rs.model._clock import Clock
from pfsp_rs.model._shifts import DAY
from pfsp_rs.model._timetable import Timetable

_STEPS = (1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 14_400, 21_600, 43_200, DAY)
_MOST_TICKS = 12


def time_range(timetable: Timetable) -> tuple[float, float]:
    begin = timetable.begin
    return begin, begin + 1.01 * (timetable.makespan - begin or 1)


def ticks(clock: Clock, begin: float, end: float) -> dict[float, str]:
    """Round readings of the clock, by the time since the start."""
    least = (end - begin) * _clock.seconds_in(clock.unit) / _MOST_TICKS
    step = timedelta(seconds=next((s for s in _STEPS if s >= least), DAY * -(-least // DAY)))
    first, last = clock.at(begin), clock.at(end)
    midnight, labels = datetime.combine(first, time()), dict[float, str]()
    for count in range(-((midnight - first) // step), (last - midnight) // step + 1):
        elapsed = clock.elapsed(midnight + count * step, "a tick")
        at = clock.at(elapsed)
        day, hour = (
            f"{at:%a %d %b}",
            f"{at:%H:%M:%S}" if step.total_seconds() < 60 else f"{at:%H:%M}",
        )
        opens_day = at.time() == time() or not labels
        labels[elapsed] = day if step.days else f"{hour}\n{day}" if opens_day else hour
    return labels
