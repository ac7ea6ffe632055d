"""Checks an energy plan from its schedule alone, with none of the core's arithmetic."""

import numpy as np


def closed_time(closed, begin, end):
    return np.clip(np.minimum(closed[:, 1], end) - np.maximum(closed[:, 0], begin), 0, None).sum()


def own_value(given, instance, k, otherwise=None):
    if isinstance(given, dict):
        return given.get(instance.machine_names[k], given.get("*", otherwise))
    return given[k] if isinstance(given, tuple) else given


def factor_and_power(model, instance, k, speed):
    for name, factor, power in own_value(model.machine_speeds, instance, k) or ():
        if speed in (name, str(name)):
            return factor, power
    speed = 1 if model.speeds == (1,) else float(speed)
    assert speed in model.speeds
    factor = (1 + model.gamma * (speed - 1)) / speed**model.beta
    return factor, own_value(model.base_power, instance, k) * speed**model.power_exponent


def machine_loads(plan, k, rows, closed, hours, slack):
    """Checks one machine's rows. Yields each stretch with its kW, and whether closing stops it."""
    instance, model = plan.instance, plan.model
    idle = own_value(model.idle_power, instance, k, 0)
    restart, kwh = (own_value(v, instance, k) for v in (model.restart_time, model.restart_energy))
    free = 0 if instance.busy_until is None else instance.busy_until[k]
    setups = None if instance.initial_setups is None else instance.initial_setups[k]
    for row in rows:
        job, start, end = plan.sequence[row["position"]], row["start"], row["end"]
        factor, power = factor_and_power(model, instance, k, row["speed"])
        pause, off = closed_time(closed, start, end), row.get("off_before", 0)
        assert abs(end - start - pause - instance.times[job, k] * factor) <= slack
        assert pause <= slack or instance.machine_names[k] not in (instance.uninterrupted or ())
        setup = 0 if setups is None else setups[instance._families[job]]
        assert start - off >= free - slack
        assert start - off - free - closed_time(closed, free, start - off) >= setup - slack
        yield free, start - off, idle, True
        if off:
            assert off >= restart - slack
            yield start - restart, start, kwh and kwh / (restart * hours), False
        yield start, end, power, True
        free = end
        setups = None if instance.setups is None else instance.setups[k, instance._families[job]]
    if restart is None:
        yield free, plan.makespan, idle, True


def check(plan, edges=None, prices=None):
    """The prices are those of the plan's tariff, unless they are given in the instance's unit."""
    instance, rows, slack = plan.instance, plan.schedule.to_dicts(), 1e-9 * plan.makespan
    unit = instance.time_unit or plan.model.time_unit or "s"
    hours = {"ms": 1 / 3_600_000, "s": 1 / 3600, "min": 1 / 60, "h": 1}[unit]
    assert sorted(plan.sequence) == list(range(instance.num_jobs))
    assert len(rows) == np.count_nonzero((instance.times > 0) | (not instance.skip_zeros))
    done = np.zeros(instance.num_jobs) + (
        0 if instance.release_dates is None else instance.release_dates
    )
    by_machine = {name: [] for name in instance.machine_names}
    for row in rows:
        job = plan.sequence[row["position"]]
        assert row["job"] == instance.job_names[job]
        assert row["start"] >= done[job] - slack
        done[job] = row["end"]
        by_machine[row["machine"]].append(row)
    assert abs(done.max() - plan.makespan) <= slack

    calendars = [calendar.closed(plan.makespan + 1) for calendar in instance._calendars]
    calendars = calendars or [np.empty((0, 2))] * instance.num_machines
    loads = [
        np.array([*machine_loads(plan, k, own, closed, hours, slack)], float).reshape(-1, 4)
        for k, (own, closed) in enumerate(zip(by_machine.values(), calendars, strict=True))
    ]
    if edges is None and plan.tariff is not None:
        edges, prices = plan.tariff.edges, plan.tariff.prices
    moments = [each[:, :2].ravel() for each in (*loads, *calendars)]
    cuts = np.unique(
        np.concatenate([*moments, [0], [] if edges is None else edges]).clip(0, plan.makespan)
    )
    middles, lengths = (cuts[1:] + cuts[:-1]) / 2, np.diff(cuts)
    kilowatts = np.zeros(len(middles))
    for own, closed in zip(loads, calendars, strict=True):
        is_open = np.searchsorted(closed.ravel(), middles) % 2 == 0
        for begin, end, power, stops in own:
            within = slice(*np.searchsorted(middles, [begin, end]))
            kilowatts[within] += power * (is_open[within] | (not stops))
    kwh, peak = kilowatts * lengths * hours, kilowatts[lengths > slack].max(initial=0)
    assert np.isclose(plan.energy_kwh, kwh.sum(), 1e-8)
    assert np.isclose(plan.peak_kw, peak, 1e-8)
    assert peak <= (getattr(plan, "max_power", None) or np.inf) * (1 + 1e-9)
    if edges is not None:
        assert plan.makespan <= edges[-1] + slack
        assert np.isclose(
            plan.cost, kwh @ np.array(prices)[np.searchsorted(edges, middles) - 1], 1e-8, 1e-7
        )
    assert plan.makespan <= (getattr(plan, "max_makespan", None) or np.inf) * (1 + 1e-12)
    assert not getattr(plan, "keep_due_dates", False) or (done <= instance.due_dates + slack).all()
