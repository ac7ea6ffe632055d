"""Machines that switch off while they wait."""

import math

import numpy as np

from pfsp_rs.energy._line import Line
from pfsp_rs.energy._model import KJ_IN_A_KWH
from pfsp_rs.errors import InputError
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Bools, Numbers


class Restarts:
    """Arrays are by machine, with 0 for one that stays on."""

    def __init__(self, line: Line) -> None:
        keys = ("restart_time", "restart_energy")
        times, kwh = (line.model._per_machine(key, line.instance) for key in keys)
        for name, time, energy in zip(line.instance.machine_names, times, kwh, strict=True):
            if math.isnan(time) != math.isnan(energy):
                raise InputError(f"machine {name} needs both a restart_time and a restart_energy")
            if energy > 0 and not time:
                raise InputError(
                    f"machine {name}'s restart takes energy, so it must take some time"
                )
        self.allowed: Bools = ~np.isnan(times)
        self.times = np.nan_to_num(times)
        seconds = line.seconds * np.where(self.times > 0, self.times, 1)
        self.kilowatts = np.nan_to_num(kwh) * KJ_IN_A_KWH / seconds

    def spans(self, timetable: Timetable, off: Numbers, restarts: Bools) -> list[Numbers]:
        """As a `Draw` holds them. After its last job, a machine is off until the end."""
        found: list[Numbers] = []
        for k, time in enumerate(self.times.tolist()):
            ready = timetable.start[restarts[:, k], k]
            rows = np.column_stack([off[restarts[:, k], k], ready - time, ready])
            done = timetable.end[timetable.visited[:, k], k].max(initial=timetable.busy_until[k])
            if self.allowed[k] and done < timetable.makespan:
                rows = np.vstack([rows, [done, timetable.makespan, timetable.makespan]])
            found.append(rows)
        return found
