"""A chart's colours, whether it becomes a picture or a page."""

import numpy as np

from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Ints

# Light enough for dark text, and alternating in lightness so that neighbours differ in grey too.
JOB_COLOURS = (
    *("#7fb0dd", "#ffc98a", "#77bf8b", "#f5b9c6", "#a795d6"),
    *("#f0df7d", "#5fbdc0", "#e3c4a8", "#e38fb9", "#c2df95"),
)
INK, SETUP, BLOCKED, LATE = "#1c2733", "#8b949e", "#d9822b", "#c62828"
FIXED_SETUP = "#1c273355"
"""It lies over the start of a bar, whose colour shows through."""
CLOSED, BUSY = "#e9ecef", "#cdd3d9"
BETWEEN_STAGES, BETWEEN_LINES = "#c3cad1", "#4b5a6a"
OFF, RESTART, POWER, PRICE = "#4b5a6a", "#e8590c", "#cccccc", "#1f6fb2"
_COOL_TO_HOT = ((0x8F, 0xC1, 0xE8), (0xF7, 0xE0, 0x8A), (0xE8, 0x7A, 0x5D))


def bar_colours(timetable: Timetable) -> tuple[list[str], Ints]:
    """A palette, and each operation's index into it."""
    if timetable.shades is None:
        # Counted line by line, so that neighbours on a line differ.
        ranks = timetable.lines.argsort(kind="stable").argsort() % len(JOB_COLOURS)
        return list(JOB_COLOURS), np.broadcast_to(ranks[:, None], timetable.start.shape)
    places = np.linspace(0, len(_COOL_TO_HOT) - 1, len(timetable.legend))
    channels = [np.interp(places, range(3), values) for values in zip(*_COOL_TO_HOT, strict=True)]
    palette = ["#" + bytes(map(round, colour)).hex() for colour in zip(*channels, strict=True)]
    return palette, timetable.shades


def dividers(timetable: Timetable) -> dict[int, str]:
    """The rows that begin another line, or another stage where some have several machines."""
    floor = timetable.floor
    stages, lines = (np.flatnonzero(np.diff(each)) + 1 for each in (floor.stages, floor.lines))
    found = dict.fromkeys(stages.tolist() if floor.counts.max() > 1 else (), BETWEEN_STAGES)
    return found | dict.fromkeys(lines.tolist(), BETWEEN_LINES)


def key(timetable: Timetable) -> dict[str, str]:
    return dict(zip(timetable.legend, bar_colours(timetable)[0], strict=False))
