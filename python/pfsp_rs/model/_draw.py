"""A line's power over time, and what it costs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pfsp_rs.model._types import Floats, Numbers


class Prices(NamedTuple):
    edges: Numbers
    values: Floats
    """For a kWh, between each edge and the next."""
    unit: str | None
    noun: str
    """"price" or "carbon"."""

    @property
    def label(self) -> str:
        return f"{self.noun.capitalize()} ({self.unit or ''}/kWh)".replace("(/", "(per ")


class Draw(NamedTuple):
    edges: Numbers
    """The times at which the power changes."""
    kilowatts: Floats
    cap: float | None = None
    prices: Prices | None = None
    off: Sequence[Numbers] = ()
    """For each machine or for none: rows of when it goes off, restarts, and is ready again."""
    restarts: Sequence[int] = ()
    """How many of those rows end in a restart. One more may last until the end."""


def drawn_by(start: Numbers, end: Numbers, power: Floats, idle: Floats) -> tuple[Floats, Floats]:
    """The edges and the kilowatts of a line whose machines idle between their operations."""
    above_idle = (power - idle).ravel()
    moments = np.concatenate([[0], start.ravel(), end.ravel()])
    edges, at = np.unique(moments.astype(np.float64), return_inverse=True)
    changes = np.bincount(at, np.concatenate([[idle.sum()], above_idle, -above_idle]))
    # Rounding can part an end from a start at the same moment, which would show as a peak.
    lasting = np.diff(edges) > 1e-12 * edges[-1]
    return np.append(edges[:-1][lasting], edges[-1]), changes.cumsum()[:-1][lasting]
