"""What planning again did to an earlier plan."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Changes:
    """Jobs are given by name."""

    now: float
    """When the plan was made again, counted from time 0."""
    finished: list[str]
    """The jobs that have dropped out, in this plan or in any before it."""
    started: list[str]
    """Those that stay where they were."""
    new: list[str]
    removed: list[str]
    """Those that had not started, and are no longer asked for."""
    moved: dict[str, float]
    """How much later each of the earlier plan's jobs now ends, where that has changed."""
