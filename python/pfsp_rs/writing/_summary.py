"""The labelled lines that describe a timetable to a person."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from pfsp_rs.model import _clock, _text
from pfsp_rs.model._timetable import Timetable

Lines: TypeAlias = list[tuple[str, str]]
_WIDEST = 40
CHECK = "Check"
"""The label of a doubt about how the file was read."""


def doubts_in(lines: Lines) -> list[str]:
    return [text for label, text in lines if label == CHECK]


def of_timetable(timetable: Timetable) -> Lines:
    jobs, unit = timetable.jobs, timetable.time_unit
    lines = [("Order", ", ".join(jobs))]
    if (start := timetable.origin) is not None:
        end = _clock.at(start, unit, timetable.makespan)
        lines.append(("Runs", f"from {start:%a %Y-%m-%d %H:%M} to {end:%a %Y-%m-%d %H:%M}"))
    if (tardiness := timetable.tardiness) is not None:
        late = [
            f"{jobs[at]} by {_text.amount(tardiness[at].item(), unit)}"
            for at in np.flatnonzero(tardiness).tolist()
        ]
        lines.append(
            ("Late jobs", f"{len(late)} of {len(jobs)}: {', '.join(late)}" if late else "none")
        )
    if (setups := timetable.included_setups) is not None:
        total = _text.amount(setups.sum().item(), unit)
        lines.append(("Setups", f"{total} in all, at the start of the operations"))
    shares = zip(timetable.machines, timetable.utilisation, strict=True)
    lines.append(("Utilisation", ", ".join(f"{name}: {share:.0%}" for name, share in shares)))
    return [*lines, ("Bottleneck", _bottleneck(timetable))]


def objective_label(objective: str, weighted: bool) -> str:
    if objective == "makespan":
        return "Makespan"
    kind = "Weighted" if weighted else "Total"
    return f"{kind} {'flow time' if objective == 'flowtime' else objective}"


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


def _bottleneck(timetable: Timetable) -> str:
    machine = timetable.bottleneck
    name = timetable.machines[machine]
    text = f"{'machine ' * name.isdecimal()}{name}, busy {timetable.utilisation[machine]:.0%}"
    if changing := timetable.setup_times[:, machine].sum():
        text += f" and changing over {changing / timetable.makespan:.0%}"
    return f"{text} of the time"
