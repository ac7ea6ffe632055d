"""The rows and columns of a table that are not jobs or machines: totals, remarks, subheadings."""

from dataclasses import replace
from itertools import compress

import numpy as np

from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._tables.table import Table


def without_margins(table: Table) -> Table:
    """Drops the rows that say they are totals, repeat the header, or hold only a remark."""
    body = table.body
    counts, values = body.filled.sum(axis=1), body.valued.sum(axis=1)
    if not values.any():
        return table
    usual = np.median(counts[values > 0])
    worded = body.worded
    first = worded.argmax(axis=1)
    labels = [body.cells[row, c] if worded[row, c] else "" for row, c in enumerate(first.tolist())]
    full = (values > 0) & (2 * counts > usual)
    series = set(map(_labels.pattern, set(compress(labels, full))))
    last = int(np.flatnonzero(full)[-1])
    gaps = np.flatnonzero(np.diff(body.rows[last:]) > 1)
    footer = last + 1 + int(gaps[0]) if len(gaps) else body.height
    dropped = {}
    for row, label in enumerate(labels):
        # Beside a job's number, "Total" or "Average" is a customer or a remark.
        leads = label and not label[-1].isdigit() and not body.kinds[row, : first[row]].any()
        if leads and _labels.role(label) == "total":
            dropped[row] = f"the totals in {body.row_place(row)}"
        elif leads and _labels.is_machine_fact(label):
            dropped[row] = f"{_cells.shown(label)} in {body.row_place(row)}"
        elif not values[row] and body.row_text(row) == table.headings:
            dropped[row] = f"the repeated header in {body.row_place(row)}"
        elif label and not full[row] and _labels.pattern(label) not in series:
            heads_or_trails = not values[row] and (counts[row] == 1 or row > last)
            if row >= footer or heads_or_trails:
                dropped[row] = f"{_cells.shown(label)} in {body.row_place(row)}"
    if not dropped:
        return table
    kept = table.rows([row for row in range(body.height) if row not in dropped])
    return replace(kept, dropped=[*table.dropped, *dropped.values()])


def ends_with_sums(times: Floats) -> bool:
    """Whether the last row is the sum of the others, beyond what chance would bring about."""
    rest, last = np.nan_to_num(times[:-1]), times[-1]
    if len(rest) < 2 or rest.size < 6 or not (rest > 0).sum(axis=0).max() > 1:
        return False
    sums = rest.sum(axis=0)
    exact = (rest == rest.round()).all()
    return bool(np.allclose(last, sums, rtol=1e-9 if exact else 5e-3, atol=0))


def ends_with_extreme(names: list[str], times: Floats) -> bool:
    """Whether a last row named "Max" or "Min" is what it says, and not someone's order."""
    word = names[-1].casefold().strip(" .:")
    if word not in ("max", "maximum", "min", "minimum") or len(times) < 3:
        return False
    rest = times[:-1]
    return bool(np.allclose(times[-1], rest.max(axis=0) if "max" in word else rest.min(axis=0)))
