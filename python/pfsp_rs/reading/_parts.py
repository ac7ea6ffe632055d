"""What the reader takes each sheet, row and column for, and why."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pfsp_rs.reading._grid import Grid

GIVEN, REMEMBERED, HIDDEN = "given as an option", "given by the layout", "it is hidden"

COLUMN_ROLES = (
    *("job", "machine", "time", "setup", "quantity", "base", "unit", "step", "product"),
    *("due", "release", "weight", "rank", "family", "pinned", "parallel", "stage", "ignore"),
)
ROW_ROLES = ("job", "setup", "count", "ignore")
TABLE_ROLES = ("times", "orders", "details", "changeovers", "shifts", "power", "machines", "ignore")
MACHINE_ROLES = ("machine", "parallel")
FOUND_ROLES = ("headings", "total", "hidden", "empty", "route")
"""Roles that the reader reports and nobody needs to give."""


class Look(NamedTuple):
    """A role with its evidence, before it becomes a part."""

    role: str
    evidence: str
    others: Sequence[str] = ()
    """The roles that it may have instead. Any make it a doubt."""


class Cut(NamedTuple):
    """Where a table's cells are, for a preview."""

    body: Grid
    margins: Sequence["Part"]
    headed: bool


@dataclass(kw_only=True)
class Part:
    """A sheet, table, row or column of a file. Change its `role` to read it otherwise."""

    table: str
    """The sheet's name, with a number where it holds several tables."""
    kind: str
    """"table", "row" or "column"."""
    place: str
    """Such as "column C" or "row 7"."""
    name: str
    role: str
    evidence: str
    doubt: str | None = None
    _cut: Cut | None = field(default=None, repr=False, compare=False)
