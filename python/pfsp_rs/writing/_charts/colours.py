"""What a Gantt chart shows, whether it becomes a picture or a page."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Ints
from pfsp_rs.writing import _summary

if TYPE_CHECKING:
    from pfsp_rs.result import Result

# Light enough for dark text, and alternating in lightness so that neighbours differ in grey too.
JOB_COLOURS = (
    *("#7fb0dd", "#ffc98a", "#77bf8b", "#f5b9c6", "#a795d6"),
    *("#f0df7d", "#5fbdc0", "#e3c4a8", "#e38fb9", "#c2df95"),
)
INK, SETUP, BLOCKED, LATE = "#1c2733", "#8b949e", "#d9822b", "#c62828"


@dataclass(frozen=True, eq=False)
class Chart:
    timetable: Timetable
    title: str
    critical_path: bool = False
    legend: Mapping[str, str] = field(default_factory=dict)
    """Colours by meaning, for bars that are not coloured by job."""
    shades: Ints | None = None
    """Each operation's index into `legend`."""

    @classmethod
    def of(cls, result: "Result", critical_path: bool = False) -> "Chart":
        instance = result.instance
        label = _summary.objective_label(instance, result.objective).lower()
        title = f"{_summary.describe(instance)}; {label} {_summary.amount(instance, result.value)}"
        return cls(result._timetable, title, critical_path)

    @property
    def palette(self) -> list[str]:
        return list(JOB_COLOURS if self.shades is None else self.legend.values())

    @property
    def colour_indices(self) -> Ints:
        """Each operation's index into `palette`."""
        if self.shades is not None:
            return self.shades
        positions: Ints = np.indices(self.timetable.start.shape)[0]
        return positions % len(JOB_COLOURS)
