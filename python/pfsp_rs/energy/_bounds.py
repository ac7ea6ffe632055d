"""What no choice of start times can get around."""

import numpy as np

from pfsp_rs.energy._line import ROUNDING, Line
from pfsp_rs.energy._model import KJ_IN_A_KWH
from pfsp_rs.errors import InputError
from pfsp_rs.model._draw import Prices
from pfsp_rs.model._types import Bools, Floats


class CapError(InputError):
    """A cap that leaves some machine no speed."""

    needed: float
    proven: bool
    """Or else a plan might keep it while other machines are closed or off."""


def usable_levels(line: Line) -> Bools:
    """By machine and level: whether it keeps the cap, and the work fits the shifts."""
    instance, power, idle = line.instance, line.levels.power, line.idle_power[:, None]
    fits = np.ones(power.shape, dtype=np.bool_)
    for k, calendar in enumerate(instance._calendars):
        if instance.machine_names[k] in (instance.uninterrupted or ()):
            fits[k] = line.times[:, k].max(axis=0) <= calendar.longest_stretch * ROUNDING
    if line.mode == "job":
        fits[:] = fits.all(axis=0)
    if not fits.any(axis=1).all():
        # The instance names the job and the machine.
        line.at_levels(line.levels.fastest_first[0])
    if (cap := line.max_power) is None:
        return fits
    totals = np.where(fits, np.maximum(power, idle) - idle + idle.sum(), np.inf)
    if line.mode == "job":
        totals[:] = totals.max(axis=0)
    if (least := totals.min(axis=1)).max() > cap * ROUNDING:
        error = CapError(
            f"max_power is {cap:g} kW, but the line needs {least.max():g} kW for machine"
            f" {instance.machine_names[least.argmax()]} to work while the others idle"
        )
        always_on = line.model.restart_time is None and not instance._rules_in_use
        error.needed, error.proven = float(least.max()), always_on or power.min(axis=1).max() > cap
        raise error
    return np.asarray(totals <= cap * ROUNDING)


def least_energy(line: Line) -> float:
    """In kJ, if nothing idled."""
    return float((line.times * line.levels.power).min(axis=2).sum() * line.seconds)


def least_cost(line: Line, prices: Prices, deadline: float, restarting: Floats) -> float:
    """With each machine's work in the cheapest hours, as if no other machine were there."""
    power, hours = line.levels.power, line.seconds / KJ_IN_A_KWH
    lengths = np.diff(np.minimum(prices.edges, deadline))
    order = np.argsort(np.where(lengths > 0, prices.values, np.inf))[: np.count_nonzero(lengths)]
    values, lengths = prices.values[order], lengths[order]
    if values[0] < 0 and (line.idle_rate or line.levels.count > 1 or restarting.any()):
        most = np.max([power.max(axis=1), line.idle_power, restarting], axis=0).sum()
        return float(most * (values.clip(max=0) @ lengths) * hours)
    if line.levels.count > 1:
        return float(least_energy(line) / KJ_IN_A_KWH * values[0])
    time, paid = (np.append(0, np.cumsum(each)) for each in (lengths, lengths * values))
    return float(np.interp(line.times[:, :, 0].sum(axis=0), time, paid) @ power[:, 0] * hours)
