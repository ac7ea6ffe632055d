"""A table: its title, its headings and its body, told apart."""

from dataclasses import dataclass, field, replace

import numpy as np

from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._cells import Kind
from pfsp_rs.reading._grid import Grid, Selection, any_across, any_down
from pfsp_rs.reading._options import Options


@dataclass(frozen=True)
class Table:
    body: Grid
    headings: list[str] | None
    title: str = ""
    header_row: int = 0
    """The source's number for the row of headings."""
    notes: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)
    """The rows and columns that were cut off it."""
    doubt: str | None = None
    """Why the first row may be headings after all. It matters only if the table is used."""

    @property
    def context(self) -> str:
        """All that is written above the table."""
        return f"{self.title}\n{self.body.sheet or ''}"

    def heading(self, column: int) -> str:
        return "" if self.headings is None else self.headings[column]

    def called(self, column: int) -> str:
        """A column as messages name it."""
        if heading := self.heading(column):
            return f"{'row' if self.body.flipped else 'column'} {_cells.shown(heading)[1:-1]}"
        return self.body.column_place(column)

    def key(self, column: int) -> str:
        """A column as the option `columns` can name it."""
        return self.heading(column) or self.body.column_key(column)

    def rows(self, rows: Selection) -> "Table":
        return replace(self, body=self.body.take(rows))

    def transposed(self, first_column_heads: bool) -> "Table":
        whole = self.body
        if self.headings is not None:
            top = Grid.of([self.headings], whole.medium)
            whole = replace(
                whole,
                cells=np.vstack([top.cells, whole.cells]),
                kinds=np.vstack([top.kinds, whole.kinds]),
                rows=np.append(self.header_row, whole.rows),
            )
        whole = whole.transposed()
        if not first_column_heads:
            return replace(self, body=whole, headings=None)
        headings = whole.row_text(0)
        if self.headings is not None and _labels.role(headings[0]) != "job":
            # The corner headed the machines. What it heads now is the names of the jobs.
            headings[0] = ""
        return replace(self, body=whole.take(slice(1, None)), headings=headings)


def table_in(region: Grid, options: Options) -> Table | None:
    """The table in a region, unless the region holds only words."""
    values = any_across(region.valued)
    if not values.any():
        return _worded_table(region)
    counts = region.filled.sum(axis=1)
    first = int((values & (2 * counts > np.median(counts[values]))).argmax())
    top, doubt = _row_of_headings(region, first), None
    if options.header is False:
        top = None
    elif top is None and first + 1 < region.height:
        heads = options.header or _numbers_are_headings(region.take(slice(first, None)))
        if heads is None:
            doubt = (
                f"{region.row_place(first)} is ambiguous: it may number the columns or hold times."
                f" Give {options.spell('header', True)} or {options.spell('header', False)}"
            )
        top = first if heads else None
    start = first if top is None else top + 1 + _holds_units(region, top + 1)
    above = range(start if top is None else top)
    title = "\n".join(" ".join(filter(None, region.row_text(row))) for row in above)
    body = region.take(slice(start, None))
    headings = None if top is None else _headings(region, top, start)
    used = any_down(body.filled) | np.array([bool(text) for text in headings or [""]])
    body = body.take(columns=used)
    if headings is not None:
        headings = _aligned([h for h, kept in zip(headings, used, strict=True) if kept], body)
    skipped = [row for row in above if region.valued[row].any()]
    dropped = [f"{region.row_place(row)} above the table" for row in skipped[:3]]
    return Table(
        body, headings, title, 0 if top is None else int(region.rows[top]), [], dropped, doubt
    )


def _worded_table(region: Grid) -> Table | None:
    """A list of jobs and their families has no number in it."""
    for row in range(min(region.height - 1, 10)):
        if {"job", "family"} <= set(map(_labels.role, headings := region.row_text(row))):
            return Table(region.take(slice(row + 1, None)), headings)
    return None


def _row_of_headings(region: Grid, first: int) -> int | None:
    """The last row above the data that has words over most of its values."""
    valued = region.valued[first : first + 20].any(axis=0)
    found = None
    for row in range(max(0, first - 5), first):
        filled, known = region.filled[row], any(map(_labels.role, region.row_text(row)))
        covered = (filled if known else region.worded[row] | region.valued[row]) & valued
        if (
            filled.sum() < min(2, valued.sum())
            or region.valued[row].all()
            or _holds_units(region, row)
        ):
            continue
        if 2 * covered.sum() + known > valued.sum() and not _is_job(region, row, found):
            found = row
    return found


def _is_job(region: Grid, row: int, header: int | None) -> bool:
    """Whether a row without times stands under a whole header, with a name under "Job"."""
    if header is None or (region.filled[row] & ~region.filled[header]).any():
        return False
    pairs = zip(region.row_text(header), region.row_text(row), strict=True)
    names = (name for heading, name in pairs if _labels.role(heading) == "job")
    return any(
        name and _labels.role(name) is None and not name.startswith(("(", "[")) for name in names
    )


def _numbers_are_headings(grid: Grid) -> bool | None:
    """Whether the first row heads the others although it holds numbers. None if nothing tells."""
    corner, *rest = grid.row_text(0)
    labels = grid.column_text(0)[1:]
    roles = set(map(_labels.role, rest))
    if _labels.role(corner) in ("job", "machine", "id") or roles & {"due", "weight", "release"}:
        return not roles & {"job", "id"} or grid.kinds[0, 0] != Kind.VALUE
    if _labels.words(corner)[:1] == ["from"] or (not corner and rest == labels):
        return True
    numbers = [text for text in rest if _labels.role(text) != "total"]
    if not corner:
        return bool(grid.kinds[1, 0] == Kind.TEXT) or (
            len(numbers) > 1 and _labels.counts_up(numbers)
        )
    if grid.kinds[0, 0] == Kind.VALUE:
        return None if grid.width > 3 and _labels.counts_up([corner, *numbers]) else False
    if len(numbers) < 3 or not _labels.counts_up(numbers) or _labels.in_series(corner, labels):
        return False
    return True if _labels.in_series(labels[0], labels[1:]) else None


def _headings(region: Grid, top: int, below: int) -> list[str]:
    """The headings, with any row of units joined on, and with merged cells filled from above."""
    headings = [" ".join(text.split()) for text in region.row_text(top)]
    if top > 0 and region.filled[top - 1].sum() > 1:
        pairs = zip(headings, region.row_text(top - 1), strict=True)
        headings = [own or (upper if _labels.role(upper) else "") for own, upper in pairs]
    if below > top + 1:
        units = [text.strip("()[]-–") for text in region.row_text(top + 1)]
        pairs = zip(headings, units, strict=True)
        headings = [f"{name} ({unit})" if _labels.is_unit(unit) else name for name, unit in pairs]
    return headings


def _holds_units(region: Grid, row: int) -> bool:
    """Whether a row says only what the columns count, as in "-, min, min, kg"."""
    if not 0 < row < region.height - 1 or region.valued[row].any():
        return False
    texts = [text for text in region.row_text(row) if text.strip("()[]-–")]
    units = [text for text in texts if text[0] in "([" or _labels.is_unit(text)]
    return region.filled[row - 1].sum() > 1 and (not texts or 2 * len(units) > len(texts))


def _aligned(headings: list[str], body: Grid) -> list[str]:
    """Moves the headings right where their writer left out the corner, as R does."""
    lacks_corner = len(headings) > 2 and not headings[-1] and body.filled[:, -1].all()
    if lacks_corner and body.medium == "text" and _labels.role(headings[0]) is None:
        named = body.worded[:, 0].all()
        machine_first = _labels.is_machine(headings[0]) or _labels.in_series(
            headings[0], headings[1:]
        )
        if machine_first and (named or _labels.counts_up(body.column_text(0))):
            return ["", *headings[:-1]]
    return headings
