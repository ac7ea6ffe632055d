"""An instance while it is being read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from datetime import datetime
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from pfsp_rs.model import _resources
from pfsp_rs.model._types import Numbers
from pfsp_rs.reading._parts import Part


@dataclass
class Draft:
    """The arguments of `Instance`, as they are gathered."""

    times: Numbers
    job_names: Sequence[str] | None = None
    machine_names: Sequence[str] | None = None
    name: str | None = None
    due_dates: ArrayLike | None = None
    weights: ArrayLike | None = None
    release_dates: ArrayLike | None = None
    setups: ArrayLike | None = None
    flow: str = "buffered"
    families: ArrayLike | None = None
    initial_setups: ArrayLike | None = None
    time_unit: str | None = None
    start: datetime | str | None = None
    timezone: Any = None
    shifts: Any = None
    holidays: Any = None
    breaks: Any = None
    uninterrupted: Any = None
    skip_zeros: bool = False
    busy_until: Any = None
    pinned: Sequence[str | int] | None = None
    _held_until: ArrayLike | None = None
    parallel: Any = None
    lines: int = 1
    _under_way: Any = None
    included_setups: ArrayLike | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    power: dict[str, Any] | str | None = None
    """The arguments of an energy model, or why the table of them cannot be used."""
    groupings: dict[str, list[str]] = field(default_factory=dict)
    """Columns of words, by name. Changeovers may go by any one of them, the first for choice."""
    unused: dict[str, str] = field(default_factory=dict)
    """The parts of the file that were left out, each with any remark on it."""

    @property
    def jobs(self) -> list[str]:
        return list(self.job_names or map(str, range(1, len(self.times) + 1)))

    @property
    def machines(self) -> list[str]:
        return list(self.machine_names or map(str, range(1, self.times.shape[1] + 1)))

    @property
    def resources(self) -> _resources.Resources:
        found = vars(self) | {"job_names": self.jobs, "machine_names": self.machines}
        return _resources.Resources(found | _resources.checked(self.parallel, 1, found))

    def arguments(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in KEYS}


KEYS = [each.name for each in fields(Draft) if each.name not in ("power", "groupings", "unused")]
STORED_KEYS = {name.lstrip("_"): name for name in KEYS}
"""Each argument by its key in JSON."""


class Entry(NamedTuple):
    """One of a file's instances. It is read on demand, so that its faults spare the others."""

    name: str | None
    read: Callable[[list[Part]], Draft]
    """It adds the parts of the file's layout to the list."""
    sheet: str | None = None
    table: str | None = None
    """Where its jobs stand, unless the file is no table."""


PER_JOB = {"due": "due_dates", "weight": "weights", "release": "release_dates"}
"""The attribute that each role of a column fills."""


class Remarks(NamedTuple):
    """On a file as a whole."""

    notes: list[str]
    doubts: list[str]


def ready(drafts: Sequence[Draft]) -> list[Entry]:
    def entry(draft: Draft) -> Entry:
        return Entry(draft.name, lambda _: draft)

    return list(map(entry, drafts))
