"""Checks the public timetable of a result on parallel machines or on several lines."""

from collections import defaultdict
from itertools import chain, groupby, permutations, product

import polars as pl
import pytest

from pfsp_rs.reference._evaluate import value_of
from pfsp_rs.reference._machines import machines_of
from pfsp_rs.reference._shop import Shop
from tests.oracles import SLACK, check_schedule, date_of, open_between, ticks_of


def check_plan(result):
    """Asserts that the schedule keeps every rule, and has the value that the result claims."""
    instance = result.instance
    assert sorted(result.sequence) == list(range(instance.num_jobs))
    assert result.jobs[: len(result.pinned)] == result.pinned
    assert result.value == pytest.approx(value_in(result, result.objective), abs=SLACK)
    assert result.lower_bound <= result.value
    assert not result.optimal or result.lower_bound == result.value


def value_in(result, objective):
    instance = result.instance
    ends, changeovers = check_rows(instance, result.sequence, result.schedule, result.pinned)
    return value_of(instance, objective, list(range(instance.num_jobs)), ends, changeovers)


def check_rows(instance, sequence, schedule, pinned=()):
    """Returns each job's completion, and the total changeover time."""
    assert ("line" in schedule.columns) == (instance.lines > 1)
    if instance.lines == 1:
        schedule = schedule.with_columns(line=0)
    lines = dict(schedule["job", "line"].rows())
    assert set(schedule["job", "line"].rows()) == set(lines.items()), "a job changes its line"
    assert set(lines.values()) <= set(range(instance.lines))
    assert all(instance.job_names[sequence[at]] == job for at, job in schedule[:, :2].rows())
    if instance.parallel is None:
        return check_plain_lines(instance, sequence, schedule, lines)
    return check_stages(instance, schedule, instance._jobs("pinned", pinned))


def check_plain_lines(instance, sequence, schedule, lines):
    ends, changeovers = {}, 0
    for line in range(instance.lines):
        # A job that visits no machine has no row, and is as well off on any line.
        if jobs := [job for job in sequence if lines.get(instance.job_names[job], 0) == line]:
            alone, rows = instance._only(jobs, lines=1), schedule.filter(pl.col("line") == line)
            own, setups = check_schedule(alone, range(len(jobs)), rows)
            ends, changeovers = (
                ends | dict(zip(jobs, own.tolist(), strict=True)),
                changeovers + setups,
            )
    return [ends[job] for job in range(instance.num_jobs)], changeovers


def check_stages(instance, schedule, pinned):
    machines, rows = machines_of(instance), schedule.to_dicts()
    names, queues = [machine.name for machine in machines], defaultdict(list)
    started = set(instance._under_way or ())
    for row in rows:
        name = row.get("resource", row["machine"])
        row["under_way"] = (row["job"], name, row["start"], row["end"]) in started
        row["job"], row["k"] = instance.job_names.index(row["job"]), names.index(name)
        assert row["machine"] == instance.machine_names[machines[row["k"]].stage]
        queues[row["line"], row["k"]].append(row)
    assert sum(row["under_way"] for row in rows) == len(started)
    ends = [
        check_job(instance, machines, job, [row for row in rows if row["job"] == job])
        for job in range(instance.num_jobs)
    ]
    for (_, k), queue in queues.items():
        busy = [end for _, name, _, end in started if name == names[k]]
        free, planned = (
            max([machines[k].busy_until, *busy]),
            [r for r in queue if not r["under_way"]],
        )
        assert any(
            keeps_to_its_turns(instance, machines[k], free, order, pinned)
            for order in possible_orders(planned)
        ), f"{names[k]} cannot do {planned}"
    check_pins(instance, rows, pinned)
    return ends, sum(changeover_in(instance, row) for row in rows)


def check_job(instance, machines, job, rows):
    rows = sorted(rows, key=lambda row: row["k"])
    stages = sorted({machine.stage for machine in machines if machine.times[job] is not None})
    assert [machines[row["k"]].stage for row in rows] == stages
    done = release = max(date_of(instance.release_dates, job), date_of(instance._held_until, job))
    for row in rows:
        start, end, machine = row["start"], row["end"], machines[row["k"]]
        time = machine.times[job]
        assert time is not None, f"job {job} may not use {machine.name}"
        if row["under_way"]:
            assert changeover_in(instance, row) == 0
        else:
            assert start >= max(done, release) - SLACK
            assert open_between(instance, row["k"], start, end) == pytest.approx(time, abs=SLACK)
            assert not machine.uninterrupted or end - start == pytest.approx(time, abs=SLACK)
        done = end
    return done


def possible_orders(rows):
    """The times leave open the order of operations that take no time at the same moment."""

    def span(row):
        return row["start"], row["end"]

    ties = (permutations(group) for _, group in groupby(sorted(rows, key=span), span))
    return (list(chain(*each)) for each in product(*ties))


def keeps_to_its_turns(instance, machine, free, order, pinned):
    """Whether nothing overlaps, each changeover is the right one, and the pinned jobs lead."""
    family, setups = instance._families, machine.initial_setups
    for row in order:
        job, taken = row["job"], changeover_in(instance, row)
        ready = max(free, date_of(instance._held_until, job))
        if abs(taken - (0 if setups is None else setups[family[job]])) > SLACK:
            return False
        if taken and not ready - SLACK <= row["setup_start"] <= row["setup_end"] <= row["start"]:
            return False
        if row["start"] < ready - SLACK:
            return False
        free = row["end"]
        setups = None if instance.setups is None else instance.setups[machine.stage, family[job]]
    unpinned = [row["job"] not in pinned for row in order]
    return unpinned == sorted(unpinned)


def changeover_in(instance, row):
    if instance.setups is None:
        return 0
    return open_between(instance, row["k"], row["setup_start"], row["setup_end"])


def check_pins(instance, rows, pinned):
    """They run just as they would with no other job to plan."""
    alone = Shop(instance, ticks_of(instance))
    alone.decode(pinned)
    ends = {(r["job"], r["k"]): r["end"] for r in rows if r["job"] in pinned and not r["under_way"]}
    wanted = {(each.job, each.machine): each.end for each in alone.operations}
    assert ends == pytest.approx(wanted, abs=SLACK)
