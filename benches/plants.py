"""The default solver on generated plants of 60 to 500 orders, on one thread."""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import replace
from statistics import fmean, median
from unittest import mock

import numpy as np

import pfsp_rs as pf
from common import budget, gap, plant, print_table
from pfsp_rs.model._calendar import first_moment
from pfsp_rs.search import _batches

SIZES = {60: 6, 120: 6, 200: 6, 500: 8}
"""The machines for each number of orders."""
TUNING_SEEDS = 100
"""Settings are chosen on the seeds from here on, and the other tables use those from 0."""
SHIFTS = "Mon-Fri 06:00-10:00, 10:30-18:00, 18:30-22:00"
Rows = Iterator[list[object]]


def solved(instance: pf.Instance, objective: str, factor: float = 1, **more: object) -> pf.Result:
    return pf.solve(instance, objective, time_limit=budget(instance, factor), threads=1, **more)


def with_one_calendar(instance: pf.Instance) -> pf.Instance:
    """The due dates move with the shifts, so that the jobs are as pressed as they were."""
    line = replace(instance, start="2027-01-04 06:00", timezone="Europe/Berlin", shifts=SHIFTS)
    closed = line._calendars[0].closed(10 * float(instance.due_dates.max()))
    return replace(line, due_dates=first_moment(closed, instance.due_dates))


def with_downtime(instance: pf.Instance) -> pf.Instance:
    """One machine is serviced every Wednesday morning."""
    line, week = with_one_calendar(instance), 7 * 86_400
    starts = range(2 * 86_400, int(line.due_dates.max()) + week, week)
    return replace(line, breaks={2: [(start, start + 7200) for start in starts]})


def with_different_calendars(instance: pf.Instance) -> pf.Instance:
    """Each machine has its meals at its own time, but for an oven that must not be interrupted."""
    line = with_one_calendar(instance)
    shifts = [SHIFTS.replace("10:", f"{8 + k}:").replace("18:", f"{16 + k % 4}:") for k in range(8)]
    shifts[2] = "Mon-Sat 06:00-22:00"
    return replace(line, shifts=shifts[: line.num_machines], uninterrupted=[2])


CALENDARS = {
    "one": with_one_calendar,
    "downtime": with_downtime,
    "all differ": with_different_calendars,
}


def ties(jobs: int, seeds: range) -> list[object]:
    """With no job late: how much longer than the shortest, which ignores the due dates."""
    gaps, without = [], []
    for instance in (plant(jobs, SIZES[jobs], seed, slack=0.4) for seed in seeds):
        shortest = solved(instance, "makespan", 3, then=None).value
        for found, then in ((gaps, "auto"), (without, None)):
            if (result := solved(instance, "tardiness", then=then)).value == 0:
                found.append(gap(pf.evaluate(instance, result.sequence), shortest))
    return [f"{len(gaps)} of {len(seeds)}", fmean(gaps), max(gaps), fmean(without)]


def calendars(jobs: int, seeds: range) -> list[object]:
    """The time for the same iterations, against that without a calendar."""
    ratios = []
    for objective in ("tardiness", "makespan"):
        paces = []
        for instance in (plant(jobs, SIZES[jobs], seed) for seed in seeds):
            lines = [instance, *(change(instance) for change in CALENDARS.values())]
            # Many short turns, since a machine's speed drifts.
            for seed in range(7):
                work = {"iterations": 30_000 // jobs, "seed": seed, "threads": 1, "then": None}
                runs = [pf.solve(each, objective, **work) for each in lines]
                paces.append([run.runtime / run.iterations for run in runs])
        ratios += [median(each[line] / each[0] for each in paces) for line in (1, 2, 3)]
    return list(ratios)


def budgets(jobs: int, seeds: range) -> list[object]:
    """How far the default budget is above what 20 times as much finds."""
    row: list[object] = []
    for objective in ("tardiness", "makespan"):
        gaps = []
        for instance in (plant(jobs, SIZES[jobs], seed) for seed in seeds):
            short, long = (solved(instance, objective, factor).value for factor in (1, 20))
            # Where no job need be late, there is no gap to speak of.
            gaps += [gap(short, long)] if long else []
        row += [fmean(gaps), " ".join(f"{each:.1f}" for each in gaps)]
    return row


def settings(sizes: list[int], seeds: range) -> Rows:
    """Each setting of the batch search at half and at twice its value: the mean gap to the best."""
    trials: dict[str, tuple[dict, dict]] = {"as they are": ({}, {})}
    for factor in (0.5, 2):
        for name, value in _batches.SETTINGS.items():
            trials[f"{name} x {factor}"] = {name: round(value * factor)}, {}
        hotter = tuple(factor * each for each in _batches.TEMPERATURES["tardiness"])
        trials[f"temperatures x {factor}"] = {}, {"tardiness": hotter}
    instances = [plant(n, SIZES[n], TUNING_SEEDS + seed) for n in sizes for seed in seeds]
    values = []
    for own, temperatures in trials.values():
        with (
            mock.patch.dict(_batches.SETTINGS, own),
            mock.patch.dict(_batches.TEMPERATURES, temperatures),
        ):
            values.append([solved(instance, "tardiness").value for instance in instances])
    for name, found in zip(trials, values, strict=True):
        pairs = zip(found, np.min(values, axis=0), strict=True)
        yield [name, fmean(gap(value, best) for value, best in pairs if best)]


TABLES: dict[str, tuple[Callable[[int, range], list[object]], list[str]]] = {
    "ties": (ties, ["none late", "above the shortest, %", "at most", "without then"]),
    "calendars": (
        calendars,
        [f"{o}: {kind}" for o in ("tardiness", "makespan") for kind in CALENDARS],
    ),
    "budgets": (budgets, ["tardiness, %", "each", "makespan, %", "each"]),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=[*TABLES, "settings"])
    parser.add_argument("--orders", type=int, nargs="+", choices=SIZES, default=list(SIZES))
    parser.add_argument("--plants", type=int, default=5, help="how many of each size")
    options = parser.parse_args()
    if options.table == "settings":
        print_table(["settings", "gap, %"], settings(options.orders, range(options.plants)))
    else:
        measure, header = TABLES[options.table]
        rows = ([f"{n} x {SIZES[n]}", *measure(n, range(options.plants))] for n in options.orders)
        print_table(["orders", *header], rows)
