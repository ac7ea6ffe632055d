"""Who does what, and in which order, where jobs have a choice of machines or lines."""

from typing import NamedTuple

from pfsp_rs.model._types import Ints


class Dispatch(NamedTuple):
    """Each table has a row for each stage. Lines without parallel machines have one row in all."""

    orders: Ints
    """All jobs. Each machine takes its own in this order."""
    machines: Ints
    """By job: its machine, counted through all stages and lines, or -1 if it passes the stage by.
    Where there is one row in all, it is the job's line."""
