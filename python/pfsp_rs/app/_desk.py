"""A tab's work, its history and its search. The page's actions are the methods in `ACTIONS`."""

import threading
import time
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from pfsp_rs.app import _bill, _figures, _memory, _settings, _uploads, _words
from pfsp_rs.app._opening import opened
from pfsp_rs.app._search import FrontSearch, OrderSearch, Search
from pfsp_rs.app._uploads import Upload
from pfsp_rs.app._work import Work
from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks

_MOST_STEPS = 100
_REMEMBERED_OPERATIONS = 5_000_000
"""Each step holds a timetable, so a large plan has fewer."""
_RELOAD_SECONDS = 3.0
"""A tab that has been away for longer is closed, not reloading."""
SIDE_FILES = {"tariff": "prices", "machines": "power"}
ACTIONS = (
    *("look", "example", "choose", "forget", "remove", "move", "pin", "as_given"),
    *("solve", "trade_off", "point", "stop", "undo", "redo"),
)


class Folders(NamedTuple):
    uploads: Path
    memories: Path


class Notice(NamedTuple):
    """What the last action did, or why it could not."""

    text: str
    failed: bool = False
    changes: list[dict[str, Any]] | None = None
    """From the plan before."""
    moved: int | None = None


class Desk:
    """Whoever uses one holds its `lock`. A search never touches it: `settle` takes the outcome."""

    def __init__(self, folders: Folders, like: "Desk | None" = None) -> None:
        self.lock, self._folders = threading.Lock(), folders
        self.past: list[Work] = list(like.past) if like else []
        self.undone: list[Work] = list(like.undone) if like else []
        self.search: Search | None = None
        self.notice: Notice | None = None
        self.table: tuple[str, int] = ("", 0)
        """The name and the page of the one that is looked at."""
        self._moving = lru_cache(maxsize=1)(Work.moving)
        """A drop is the move that was quoted last."""
        self.tabs, self.left_at = 0, time.monotonic()

    @property
    def work(self) -> Work:
        if not self.past:
            raise InputError("open a file first")
        return self.past[-1]

    @property
    def in_view(self) -> Work:
        return self.search.best_so_far() if self.search else self.work

    def act(self, action: str, /, **arguments: Any) -> None:
        if _checks.choice("action", action, ACTIONS) not in ("look", "stop") and self.search:
            raise InputError("the search is still running. Stop it first")
        getattr(self, action)(**arguments)

    def settle(self) -> None:
        if self.search is not None and self.search.outcome.done():
            outcome, self.search = self.search.outcome, None
            self._take(outcome.result())

    def open(self, kind: str, upload: Upload) -> None:
        # A file that is refused leaves a search running.
        first = opened(upload, self._folders.memories) if kind == "jobs" else None
        with suppress(InputError):
            self.stop()
        if first is not None:
            self._take(first)
            return
        deed = f"Took the {SIDE_FILES[kind]} from {upload.name}"
        work = replace(self.work, deed=deed, files=self.work.files | {kind: upload})
        if kind == "machines":
            _bill.model_of(work)
        else:
            # These spoke of the last file.
            kept = [name for name, _ in work.choices if not name.startswith("tariff_")]
            work = replace(work, choices=_settings.among(work.choices, tuple(kept)))
        self._take(work)
        if kind == "tariff":
            # A fault in the prices may need only a setting, so their file stays.
            _bill.tariff_of(work)

    def look(self, table: str | None = None, page: int = 0) -> None:
        if table is not None:
            self.table = str(table), _checks.whole("page", page)

    def example(self) -> None:
        jobs, prices = (_uploads.example(self._folders.uploads, name) for name in _uploads.EXAMPLE)
        self._take(replace(opened(jobs, self._folders.memories), files={"tariff": prices}))

    def choose(self, setting: str, text: str, key: str = "") -> None:
        choices = _settings.with_choice(self.work.choices, setting, key, text)
        if choices != self.work.choices:
            label = _words.choice_label(
                setting, key, text.strip() or self.work.choices[setting, key]
            )
            deed = f"{'Chose' if text.strip() else 'Took back'} “{label}”"
            self._take(self.work.choosing(deed, choices))
        elif (setting, key) in self.work.recalled:
            others = {k: v for k, v in self.work.recalled.items() if k != (setting, key)}
            self._take(replace(self.work, deed="Kept your last choice", recalled=others))

    def forget(self) -> None:
        work = self.work
        kept = {
            place: text for place, text in work.choices.items() if work.recalled.get(place) != text
        }
        self._take(replace(work.choosing("Forgot your last choices", kept), recalled={}))

    def remove(self, kind: str) -> None:
        files = {name: file for name, file in self.work.files.items() if name != kind}
        self._take(replace(self.work, deed=f"Removed the {SIDE_FILES[kind]}", files=files))

    def move(self, job: int, to: int | None = None, by: int = 0) -> None:
        to = self.work.shown.sequence.index(job) + by if to is None else to
        self._take(self._moving(self.work, job, to), moved=job)

    def quote(self, job: int, to: int) -> list[dict[str, Any]] | None:
        """What a move would change."""
        return _figures.changes(self._moving(self.work, job, to).shown, self.work.shown)

    def pin(self, job: int) -> None:
        self._take(self.work.pinning(job))

    def as_given(self) -> None:
        work, deed = self.work, "Took the order at normal speed, without waiting"
        self._take(work.in_order(deed, work.shown.sequence, work.pinned))

    def solve(self, around: int | None = None) -> None:
        if around is not None:
            self._take(self.work.pinning_up_to(around))
        self._start(OrderSearch)

    def trade_off(self) -> None:
        self._start(FrontSearch)

    def point(self, index: int) -> None:
        self._take(self.work.at_point(f"Took plan {index + 1} of the trade-off", index))

    def stop(self) -> None:
        if self.search is not None:
            self.search.stop()
            self.settle()

    def undo(self) -> None:
        if len(self.past) > 1:
            self._go(self.past[:-1], [*self.undone, self.work], f"Undid: {self.work.deed}")

    def redo(self) -> None:
        if self.undone:
            self._go([*self.past, self.undone[-1]], self.undone[:-1], self.undone[-1].deed)

    def _start(self, kind: type[Search]) -> None:
        def abandoned() -> bool:
            return not self.tabs and time.monotonic() - self.left_at > _RELOAD_SECONDS

        self.search, self.notice = kind(self.work, abandoned), None

    def _take(self, work: Work, moved: int | None = None) -> None:
        if work not in self.past[-1:]:
            size = work.plan.instance.times.size if work.plan else 1
            steps = max(1, min(_MOST_STEPS, _REMEMBERED_OPERATIONS // size))
            self._go([*self.past[-steps:], work], [], work.deed, moved)

    def _go(
        self, past: list[Work], undone: list[Work], text: str, moved: int | None = None
    ) -> None:
        work, before, changes = past[-1], self.past[-1] if self.past else None, None
        if before is None or before.source is not work.source:
            before, self.table = None, ("", 0)
        # These come first, so that a plan whose figures fail is not taken.
        if work.plan and before and before.plan and work.plan is not before.plan:
            changes = _figures.changes(work.plan, before.plan)
        elif work.plan:
            _figures.figures(work.plan)
        self.past, self.undone, self.notice = past, undone, Notice(text, False, changes, moved)
        try:
            if before is not None:
                _remember(work, before)
        except InputError as error:
            self.notice = Notice(f"{text}, but it will not be remembered: {error}")


def _remember(work: Work, before: Work) -> None:
    """Only choices that changed here, since another tab may have made others."""
    now, earlier = _memory.lasting(work.choices), _memory.lasting(before.choices)
    changed = now != earlier or (now and before.reading.error)
    if work.memory and changed and not (now and work.reading.error):
        _memory.keep(work.memory, now)
