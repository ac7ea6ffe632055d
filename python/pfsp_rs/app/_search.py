"""A search in a thread of its own, which the page can watch and stop."""

import math
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import Any

from pfsp_rs import energy
from pfsp_rs.app import _bill, _command
from pfsp_rs.app._work import Work
from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.result import Result
from pfsp_rs.search._monitor import Progress
from pfsp_rs.solve import solve

_FINISH_SECONDS = 0.3


class Search(ABC):
    """It ends at its time limit, when it is stopped, or once it is `abandoned`."""

    def __init__(self, work: Work, abandoned: Callable[[], bool]) -> None:
        self.work, self.time_limit = work, float(work.time_limit)
        self.progress: Progress | None = None
        self.outcome = Future[Work]()
        self._abandoned, self._stopped = abandoned, False
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopped = True
        self._thread.join()

    def best_so_far(self) -> Work:
        return self.work

    @abstractmethod
    def _search(self) -> Work: ...

    def _run(self) -> None:
        try:
            self.outcome.set_result(self._search())
        except Exception as error:
            self.outcome.set_exception(error)

    def _watch(self, progress: Progress) -> bool:
        self.progress = progress
        return self._stopped or self._abandoned()

    def _flags(self, found: Result | energy.Front) -> dict[str, Any]:
        spent = math.ceil(10 * found.runtime) / 10
        seconds = spent if found.stopped == "callback" else self.time_limit
        return {"pinned": _command.pins_text(self.work), "time_limit": seconds}


class OrderSearch(Search):
    _best: Work | None = None

    def best_so_far(self) -> Work:
        best, now = self._best or self._before(), self.progress
        if now is not None and now.sequence != best.shown.sequence:
            found = best.in_order(best.deed, now.sequence, best.pinned)
            # With parallel machines, an order alone may make a worse plan than the search holds.
            best = found if _value(found) <= _value(best) else best
        self._best = best
        return best

    def _before(self) -> Work:
        work = self.work
        if isinstance(work.shown, Result):
            return work
        return work.in_order(work.deed, work.shown.sequence, work.pinned)

    def _search(self) -> Work:
        work, before = self.work, self._before()
        order, instance = work.shown.sequence, work.instance
        # The search starts from the file's order anyway.
        initial = None if work.follows_the_file else order
        search = partial(solve, instance, work.objective, pinned=order[: work.pinned])
        result = search(time_limit=self.time_limit, initial=initial, callback=self._watch)
        if result.stopped == "callback" and result.then is not None:
            result = _finished(result, search)
        if result.value > _value(before):
            return replace(before, deed="Found no better plan")
        flags = {"objective": work.objective, **self._flags(result)}
        flags["initial"] = initial and _command.jobs_text(instance, initial)
        deed = "Stopped with the best so far" if result.stopped == "callback" else "Solved"
        return work.with_plan(deed, result, _command.command("solve", work, flags))


class FrontSearch(Search):
    def _search(self) -> Work:
        work, (arguments, flags) = self.work, _bill.terms(self.work)
        instance = work.instance._with(pinned=work.shown.sequence[: work.pinned])
        try:
            front = energy.front(
                instance, time_limit=self.time_limit, callback=self._watch, **arguments
            )
        except energy.LimitError as error:
            raise InputError(_shortfall(error)) from None
        command = _command.command("energy", work, {"front": True, **flags, **self._flags(front)})
        work = replace(work, front=front, front_command=command, front_terms=work.terms)
        stopped = front.stopped == "callback"
        deed = "Stopped early, so cheaper plans are likely" if stopped else "Found the trade-off"
        return work.at_point(f"{deed}. Took the best compromise", front._knee_index)


def _shortfall(error: energy.LimitError) -> str:
    """The library's message counts in the instance's unit and in kJ."""
    best, timetable = error.best, error.best._timetable
    nearest = f"ends at {timetable.moment(best.makespan)}, with a peak of {best.peak_kw:,.4g} kW"
    if best.keep_due_dates and timetable.tardiness is not None and timetable.tardiness.any():
        late = list(compress(best.jobs, timetable.tardiness))
        nearest += f", and is late with {_text.listed(late)}"
    if best.max_makespan is not None and best.makespan > best.max_makespan:
        why = f" ({best._deadline_reason})" * bool(best._deadline_reason)
        nearest += f", but had to end by {timetable.moment(best.max_makespan)}{why}"
    advice = "None can, so ease a limit" if error.proven else "Ease a limit, or search for longer"
    return f"no plan was found that keeps the limits. The nearest {nearest}. {advice}"


def _finished(stopped: Result, search: Callable[..., Result]) -> Result:
    """The second objective gets its turn at the end of a search, which Stop has cut off."""
    last = search(time_limit=_FINISH_SECONDS, initial=stopped.sequence)
    if last.value > stopped.value:
        return stopped
    return replace(
        stopped,
        sequence=last.sequence,
        value=last.value,
        lower_bound=max(stopped.lower_bound, last.lower_bound),
        optimal=stopped.optimal or last.optimal,
        runtime=stopped.runtime + last.runtime,
        _dispatch=last._dispatch,
    )


def _value(work: Work) -> float:
    return plan.value if isinstance(plan := work.shown, Result) else math.inf
