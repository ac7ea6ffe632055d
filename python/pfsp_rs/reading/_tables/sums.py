"""Whether a column or a row follows from the others, as a total does."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pfsp_rs.model import _clock
from pfsp_rs.model._types import Bools, Floats
from pfsp_rs.reading._tables.signs import CERTAIN, STRONG, WEAK
from pfsp_rs.reading._tables.table import Table

_CONVERSIONS = (1, 60, 1 / 60, 3600, 1 / 3600, 1 / 24, 1 / 1440)
_ENOUGH = 6
"""So many numbers do not add up by chance."""


class Derivation(NamedTuple):
    name: str
    weight: float


def derivation(table: Table, column: int, machines: list[int]) -> Derivation | None:
    """How the column is worked out from those of the machines, in any unit."""
    numbers = table.sample.numbers
    rows = ~np.isnan(numbers[:, column])
    numbers, own = np.nan_to_num(numbers[rows]), numbers[rows, column]
    units = [_clock.SECONDS[table.measure(c).unit or "min"] for c in range(table.body.width)]
    if len({table.measure(c).unit for c in machines} - {None}) > 1:
        numbers = numbers * units / min(units[c] for c in machines)
    half = next((0.5 / 10**d for d in range(6) if np.allclose(own, own.round(d), 1e-9, 0)), 0)
    before, after = [c for c in machines if c < column], [c for c in machines if c > column]
    setups = numbers[:, table.having("setup")].sum(axis=1)
    # A few of the columns at the far end may be no machines.
    for skip in range(3):
        for columns in (before[skip:], after[: max(0, len(after) - skip)]):
            times = numbers[:, columns]
            if len(columns) < 2 or not own.any() or not ((times > 0).sum(axis=1) > 1).any():
                continue
            pieces = [numbers[:, c] for c in table.having("quantity")[:3] or before[:skip]]
            for name, values in _formulas(own, times, setups, pieces, columns[0] < column):
                if _agree(own, values, half):
                    # Rows that are multiples of one another prove no more than one of them does.
                    shapes = (times / times.max(axis=1, keepdims=True).clip(min=1e-9)).round(6)
                    proofs = len(np.unique(shapes, axis=0))
                    if name == "sum":
                        sure = proofs > 1 + (not before) and proofs * len(columns) >= _ENOUGH
                        return Derivation(name, CERTAIN if sure else WEAK)
                    # Small numbers are each other's mean or maximum by chance more often.
                    sure = (proofs >= _ENOUGH and "multiple" not in name) or name == "running total"
                    return Derivation(name, CERTAIN if sure else STRONG if proofs > 3 else WEAK)
    return None


def _formulas(
    own: Floats, times: Floats, setups: Floats, pieces: list[Floats], trails: bool
) -> Iterator[tuple[str, Floats]]:
    total = times.sum(axis=1)
    for run in (total, *(total * each for each in pieces)):
        yield "sum", run
        yield "sum", run + setups
    if trails and len(times) > 3 and np.ptp(own) > own.mean() / 5 and own.sum() > total.sum() > 0:
        yield "fixed multiple of the sum", total * own.sum() / total.sum()
    if trails and len(times) > 2:
        yield "running total", total.cumsum()
        for name, values in (
            ("maximum", times.max(1)),
            ("minimum", times.min(1)),
            ("mean", times.mean(1)),
        ):
            if not (times == values[:, None]).all(axis=0).any() or (
                name == "maximum" and times.shape[1] > 2
            ):
                yield name, values


def _agree(shown: Floats, values: Floats, half: float) -> bool:
    """Whether the numbers are the same in some unit, but for `half` of the last digit shown."""
    exact = np.outer(_CONVERSIONS, values)
    slack = np.minimum(half, 0.05 * exact)
    if (values % 1).any():
        slack[0] = np.maximum(slack[0], 5e-3 * values)
    return bool((np.abs(shown - exact) <= slack + 1e-9).all(axis=1).any())


def subtotals(times: Floats, eligible: Bools, named: Bools) -> dict[int, bool]:
    """The rows that sum those above, and whether that is beyond chance.

    A row sums the jobs since the last such row, or all jobs so far. One that is `named` as a total
    ends a group even if its numbers are stale.
    """
    found: dict[int, bool] = {}
    times = np.nan_to_num(times)
    sums, tolerance = times.cumsum(axis=0), 5e-3 if (times % 1).any() else 1e-9
    totals, opening, since = np.zeros(times.shape[1]), np.zeros(times.shape[1]), 0
    for row in np.flatnonzero(eligible[1:] | named[1:]).tolist():
        jobs, own = sums[row] - totals, times[row + 1]
        size = row + 1 - since
        for count, expected in ((size, jobs - opening), (row + 1 - len(found), jobs)):
            plural = count > 1 or (count == 1 and (bool(found) or named[row + 1]))
            if plural and own.any() and (np.abs(own - expected) <= tolerance * expected).all():
                found[row + 1] = count * len(own) >= _ENOUGH
                totals, opening, since = totals + own, jobs, row + 2
                break
    return found
