"""How far an earlier plan has come by now, and what that fixes in the next one."""

from abc import ABC, abstractmethod
from typing import Any

from pfsp_rs.instance import Instance
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._types import Numbers
from pfsp_rs.result import Result


class Past(ABC):
    """The next plan's jobs are the `started` ones, and then those that are still open."""

    finished: list[str]
    started: list[str]
    set_up_for: dict[str, list[str | None]] | None = None

    def __init__(self, earlier: Result, today: Instance, now: float) -> None:
        self._earlier, self._plan = earlier.instance, earlier._timetable
        self._today, self._now = today, now
        self._index = {name: job for job, name in enumerate(today.job_names)}
        self.doubts: list[str] = []

    @abstractmethod
    def arguments(self, open_jobs: list[str], pinned: list[str], held: Numbers) -> dict[str, Any]:
        """Those of the next instance that keep the past. `held` has each job's own hold."""

    @abstractmethod
    def on_the_calendar_of(self, instance: Instance) -> Instance:
        """The next instance, once what has started has met today's closed times."""

    def dispatch(self, instance: Instance) -> Dispatch | None:
        """The earlier plan as one for the next instance, where its order does not say it all."""
        return None
