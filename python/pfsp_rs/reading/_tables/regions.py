"""Cuts a sheet into its separate tables."""

from itertools import pairwise

import numpy as np

from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._cells import Kind
from pfsp_rs.reading._grid import Grid, any_across, any_down

_DEEPEST = 4


def regions(grid: Grid, depth: int = 0) -> list[Grid]:
    """The tables and notes on a sheet, each with the titles above it, without blank lines."""
    if not grid.filled.any():
        return []
    if depth < _DEEPEST:
        for cut in (_side_by_side, _stacked):
            if len(parts := cut(grid)) > 1:
                return [region for part in parts for region in regions(part, depth + 1)]
    return [grid.take(any_across(grid.filled), any_down(grid.filled))]


def _side_by_side(grid: Grid) -> list[Grid]:
    """Cuts at empty columns, except at those that only space one table out."""
    # A lone title or remark may stand anywhere, even in the gap.
    tabular = (grid.filled.sum(axis=1) > 1) | any_across(grid.valued)
    used = np.flatnonzero(grid.filled[tabular].any(axis=0))
    starts = [*used[1:][np.diff(used) > 1].tolist(), grid.width]
    cuts = [0]
    for start, end in pairwise(starts):
        left, right = (
            grid.take(tabular, slice(*span)) for span in ((cuts[-1], start), (start, end))
        )
        if not _continues(left, right):
            cuts.append(start)
    return [grid.take(columns=slice(*span)) for span in pairwise([*cuts, grid.width])]


def _continues(left: Grid, right: Grid) -> bool:
    ours, theirs = any_across(left.filled), any_across(right.filled)
    valued = any_across(right.valued)
    top = int(theirs.argmax())
    role = _labels.role(_cells.as_text(right.cells[top, 0]))
    if role in ("due", "weight", "priority", "release", "family") and ours[top]:
        return True
    headings = set(filter(None, right.row_text(top))) if not valued[top] else set()
    if headings & set(left.row_text(top)) or {"other", "property", "outcome", "time"} & set(
        map(_labels.role, headings)
    ):
        return False
    has_names = right.worded[valued, 0].sum() * 2 > valued.sum()
    if has_names or role in ("job", "id") or not valued.any() or (valued & ~ours).sum() > 1:
        return False
    rows = any_across(left.valued)
    rows = rows if rows.any() else ours & (np.arange(left.height) > top)
    return bool((valued & rows).sum() >= 0.6 * rows.sum())


def _stacked(grid: Grid) -> list[Grid]:
    """Cuts above each header but the first. Blank rows alone do not end a table."""
    counts, values = grid.filled.sum(axis=1), grid.valued.sum(axis=1)
    worded = grid.worded.sum(axis=1)
    data_rows = np.flatnonzero(values)
    cuts, header, last = [0], None, None
    for row in np.flatnonzero(counts).tolist():
        if not len(data_rows) or row >= data_rows[-1]:
            break
        apart = last is not None and row > last + 1
        opens = False
        if last is not None and (apart or not values[row] or counts[row] > counts[last]):
            opens = _opens_table(grid, row, last, header, apart)
        if opens and last is not None:
            cuts.append(last + 1)
            header, last = row, None
        elif values[row]:
            last = row
        elif last is None and worded[row] > 1:
            header = row
    return [grid.take(slice(*span)) for span in pairwise([*cuts, grid.height])]


def _opens_table(grid: Grid, row: int, last: int, header: int | None, apart: bool) -> bool:
    """Whether a row is a new header. `last` is the row of data above it."""
    kinds, above = grid.kinds[row], grid.kinds[last]
    first = int((above > Kind.EMPTY).argmax())
    label, label_above = (_cells.as_text(grid.cells[at, first]) for at in (row, last))
    count = np.count_nonzero(kinds)
    if _labels.in_series(label, [label_above]):
        return False
    if count == 1:
        return apart and _labels.mentions(" ".join(grid.row_text(row)), "setup")
    if (kinds == Kind.VALUE).any():
        # Numbers can be headings only beside a corner that says so.
        return _labels.role(label) in ("job", "machine") or _labels.words(label)[:1] == ["from"]
    if header is not None and not apart:
        return bool(count > np.count_nonzero(grid.kinds[header]))
    if count > np.count_nonzero(above):
        return True
    return bool(((kinds == Kind.TEXT) & (above == Kind.VALUE)).any())
