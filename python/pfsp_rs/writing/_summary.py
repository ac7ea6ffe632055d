"""The labelled lines that describe a timetable to a person."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from pfsp_rs.model import _text
from pfsp_rs.model._resources import Resources
from pfsp_rs.model._rules import Arguments, clock_of
from pfsp_rs.model._timetable import Timetable

Lines: TypeAlias = list[tuple[str, str]]
_WIDEST = 40
_SHOWN_JOBS, _SHOWN_MACHINES, _SHOWN_LINES = 8, 10, 20
_HIDDEN_SHARE = 0.1
"""A stage's mean hides a machine that is busier by so much."""
CHECK = "Check"
"""The label of a doubt about how the file was read."""


def doubts_in(lines: Lines) -> list[str]:
    return [text for label, text in lines if label == CHECK]


def shown_without_doubts(lines: Lines) -> Lines:
    """For a page, which gives the doubts a place of their own."""
    return [(label, _text.printable(text)) for label, text in lines if label != CHECK]


def of_rules(instance: Arguments) -> Lines:
    """When the machines can work."""
    unit, clock = instance["time_unit"], clock_of(instance)

    def moment(time: float) -> str:
        return _text.moment(time, unit, clock)

    spell: dict[str, Callable[[Any], str]] = {
        "shifts": lambda text: text or "always open",
        "holidays": lambda days: _text.listed(list(map(str, days))),
        "breaks": lambda spans: _text.listed([" to ".join(map(moment, span)) for span in spans]),
    }
    lines = [
        (name.capitalize(), _by_machine(instance, list(map(text, instance[name]))))
        for name, text in spell.items()
        if instance[name] is not None
    ]
    rules = [f"time zone {instance['timezone']}"] if instance["timezone"] else []
    if instance["uninterrupted"]:
        rules.append(f"no pause within an operation on {', '.join(instance['uninterrupted'])}")
    if instance["skip_zeros"]:
        rules.append("jobs pass by machines on which they take no time")
    if instance["busy_until"] is not None and instance["_held_until"] is None:
        busy = [moment(time) if time else "" for time in instance["busy_until"].tolist()]
        lines.append(("Busy until", _by_machine(instance, busy)))
    return lines + [("Rules", "; ".join(rules))] * bool(rules)


def _by_machine(instance: Arguments, texts: Sequence[str]) -> str:
    """From a text for each stage, or for each machine."""
    stages = instance["machine_names"]
    machines = stages if len(texts) == len(stages) else Resources(instance).names
    groups: dict[str, list[str]] = {}
    for machine, text in zip(machines, texts, strict=True):
        groups.setdefault(text, []).append(machine)
    if len(groups) == 1:
        return texts[0]
    return " | ".join(f"{', '.join(names)}: {text}" for text, names in groups.items() if text)


def first_jobs(instance: Arguments) -> list[list[str]]:
    """A corner of the instance's table, with headings."""
    (jobs, machines), unit = instance["times"].shape, instance["time_unit"]
    times, clock = instance["times"][:_SHOWN_JOBS, :_SHOWN_MACHINES], clock_of(instance)

    def short(value: float) -> str:
        return _text.number(_text.rounded(value))

    def moment(time: float) -> str:
        return short(time) if clock is None else _text.moment(time, unit, clock)

    columns = [["job", *instance["job_names"][:_SHOWN_JOBS]]]
    for name, column in zip(instance["machine_names"], times.T.tolist(), strict=False):
        columns.append([f"{name} ({unit})" if unit else name, *map(short, column)])
    if machines > _SHOWN_MACHINES:
        columns.append([f"… {machines - _SHOWN_MACHINES} more", *["…"] * len(times)])
    for heading, key, spell in (
        ("release", "release_dates", moment),
        ("due", "due_dates", moment),
        ("weight", "weights", short),
        ("family", "families", short),
    ):
        if instance[key] is not None:
            columns.append([heading, *map(spell, instance[key][:_SHOWN_JOBS].tolist())])
    rows = [list(row) for row in zip(*columns, strict=True)]
    more = [f"… {jobs - _SHOWN_JOBS} more", *[""] * (len(columns) - 1)]
    return [*rows, more] if jobs > _SHOWN_JOBS else rows


def of_timetable(timetable: Timetable) -> Lines:
    jobs, unit = timetable.jobs, timetable.time_unit
    lines = [*_outcome(timetable), *_changes(timetable), *_orders(timetable)]
    started = set(timetable.changes.started if timetable.changes else ())
    if pinned := [job for job in jobs[: timetable.pinned] if job not in started]:
        lines.append(("Pinned", ", ".join(pinned)))
    if timetable.clock is not None:
        at_once = not (timetable.closed or timetable.begin or timetable.waits)
        first = 0 if at_once else timetable.first_start.min().item()
        begin, end = map(timetable.moment, (first, timetable.makespan))
        lines.append(("Runs", f"from {begin} to {end}"))
    if (tardiness := timetable.tardiness) is not None:
        late = [
            f"{jobs[at]} by {_text.span(tardiness[at].item(), unit)}"
            for at in np.flatnonzero(tardiness).tolist()
        ]
        lines.append(
            ("Late jobs", f"{len(late)} of {len(jobs)}: {', '.join(late)}" if late else "none")
        )
    if (setups := timetable.included_setups) is not None:
        total = _text.amount(setups.sum().item(), unit)
        lines.append(("Setups", f"{total} in all, at the start of the operations"))
    shares = zip(_stages(timetable), timetable.utilisation, strict=True)
    lines.append(("Utilisation", ", ".join(f"{name}: {share:.0%}" for name, share in shares)))
    return [*lines, ("Bottleneck", _bottleneck(timetable))]


def of_draw(timetable: Timetable) -> Lines:
    """The line's peak, and when machines are off."""
    if (draw := timetable.draw) is None or not len(draw.kilowatts):
        return []
    first = _text.rounded(draw.edges[draw.kilowatts.argmax()].item(), 7)
    peak = f"{draw.kilowatts.max():,.6g} kW, first at {timetable.moment(first)}"
    lines = [("Peak", peak + (f"; the cap is {draw.cap:,g} kW" if draw.cap else ""))]
    off = [
        f"{name}: {_text.span(float((rows[:, 1] - rows[:, 0]).sum()), timetable.time_unit)},"
        f" with {_text.counted(restarts, 'restart')}"
        for name, rows, restarts in zip(timetable.machines, draw.off, draw.restarts, strict=False)
        if len(rows)
    ]
    return lines + [("Switched off", "; ".join(off) or "nothing")] * bool(draw.off)


def objective_label(objective: str, weighted: bool) -> str:
    kind = "Weighted" if weighted else "Total"
    return {
        "makespan": "Makespan",
        "flowtime": f"{kind} flow time",
        "tardiness": f"{kind} tardiness",
        "late-jobs": "Weighted jobs late" if weighted else "Jobs late",
        "max-lateness": "Largest lateness",
        "changeovers": "Changeover time",
    }[objective]


def as_text(lines: Lines) -> str:
    width = max(len(label) for label, _ in lines)
    return "\n".join(f"{label:{width}}  {_text.printable(text)}" for label, text in lines)


def as_table(rows: Sequence[Sequence[str]]) -> str:
    cells = [list(map(_text.printable, row)) for row in rows]
    widths = [min(_WIDEST, max(map(_text.width, column))) for column in zip(*cells, strict=True)]
    padded = (
        [text + " " * (width - _text.width(text)) for text, width in zip(row, widths, strict=True)]
        for row in cells
    )
    return "\n".join("  ".join(row).rstrip() for row in padded)


def _outcome(timetable: Timetable) -> Lines:
    """The three figures that a plant weighs against each other, whichever was the objective."""
    unit, tardiness = timetable.time_unit, timetable.tardiness
    late = 0 if tardiness is None else np.count_nonzero(tardiness)
    figures = (
        f"makespan {_text.span(timetable.makespan, unit)}",
        f"late jobs {late} of {len(timetable.jobs)}",
        f"changeover time {_text.span(timetable.setup_times.sum().item(), unit)}",
    )
    return [("Outcome", ", ".join(figures))]


def _orders(timetable: Timetable) -> Lines:
    jobs, count = timetable.jobs, timetable.floor.line_count
    if not 1 < count <= _SHOWN_LINES:
        return [("Order", ", ".join(jobs))]
    own = (np.flatnonzero(timetable.lines == line).tolist() for line in range(count))
    orders = (", ".join(jobs[at] for at in positions) or "no jobs" for positions in own)
    return [(f"Line {number}", order) for number, order in enumerate(orders, 1)]


def _stages(timetable: Timetable) -> list[str]:
    """Their names, with the number of machines where a line has several."""
    pairs = zip(timetable.stages, timetable.floor.counts.tolist(), strict=True)
    return [name + f" ({count} machines)" * (count > 1) for name, count in pairs]


def _changes(timetable: Timetable) -> Lines:
    if (changes := timetable.changes) is None:
        return []
    groups = {
        "finished": changes.finished,
        "started": changes.started,
        "new": changes.new,
        "no longer listed": changes.removed,
    }
    counts = [f"{len(jobs)} {kind} ({_text.listed(jobs)})" for kind, jobs in groups.items() if jobs]
    moves = []
    for word, sign in (("later", 1), ("earlier", -1)):
        shifts = sorted((-sign * by, job) for job, by in changes.moved.items() if sign * by > 0)
        if named := [f"{job} by {_text.span(-by, timetable.time_unit)}" for by, job in shifts]:
            moves.append(f"{len(named)} {word}: {_text.listed(named, most=9)}")
    since = "; ".join([f"at {timetable.moment(changes.now)}", *counts])
    return [("Planned again", since), ("Moved", "; ".join(moves) or "nothing")]


def _bottleneck(timetable: Timetable) -> str:
    stage = timetable.bottleneck
    names = _stages(timetable)
    kind = "machine " if names == list(timetable.stages) else "stage "
    text = kind * timetable.stages[stage].isdecimal() + names[stage]
    text += f", busy {timetable.utilisation[stage]:.0%}"
    if changing := timetable.share_of_open_time(timetable.setup_times)[stage]:
        text += f" and changing over {changing:.0%}"
    text += f" of {'its open' if timetable.closed else 'the'} time"
    shares = timetable.machine_utilisation
    if shares.max() > timetable.utilisation[stage] + _HIDDEN_SHARE and timetable.has_choices:
        busiest = timetable.machines[int(shares.argmax())]
        text += f"; the busiest machine is {busiest}, at {shares.max():.0%}"
    return text
