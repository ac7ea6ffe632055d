"""What planning again did to an earlier plan."""

from dataclasses import asdict, dataclass
from typing import Any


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
    set_up_for: dict[str, list[str | None]] | None = None
    """With parallel machines, each one's last job and any that it had begun to change over to.
    None stands for the state before the first job."""

    def stored(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value is not None}
