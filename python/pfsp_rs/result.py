"""What `solve` returns."""

from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from pfsp_rs._schedule import Scheduled, timetable_of
from pfsp_rs.evaluate import evaluate
from pfsp_rs.instance import Instance
from pfsp_rs.model import _text
from pfsp_rs.model._changes import Changes
from pfsp_rs.model._dispatch import Dispatch
from pfsp_rs.model._timetable import Timetable
from pfsp_rs.model._types import Objective
from pfsp_rs.search._head import Head
from pfsp_rs.search._scaled import Scaled
from pfsp_rs.search._search import Improvement as Improvement
from pfsp_rs.taillard import best_known
from pfsp_rs.writing import _summary

if TYPE_CHECKING:
    import polars as pl

_GIVEN = "given"
"""The algorithm of an order that no search went into."""
_ENDINGS = {
    "optimal": "; stopped with a proof",
    "callback": "; stopped by the callback",
    "interrupt": "; interrupted, so this is the best so far",
}


def history_frame(improvements: tuple[Improvement, ...]) -> "pl.DataFrame":
    import polars as pl

    return pl.DataFrame(list(improvements), schema=Improvement._fields, orient="row")


@dataclass(frozen=True, kw_only=True)
class Searched:
    """How a search went."""

    algorithm: str
    settings: dict[str, Any] = field(repr=False)
    """The algorithm's parameters."""
    optimal: bool
    """True only with a proof."""
    runtime: float
    """Seconds."""
    iterations: int
    """How many were done."""
    time_limit: float | None
    """The limit in force, given or chosen."""
    seed: int
    threads: int
    stopped: str
    """"optimal", "time_limit", "iterations", "callback", "interrupt" or "finished"."""

    def _search_fields(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(Searched)}

    def _search_line(self, default_limit: bool = False) -> tuple[str, str]:
        spent = _text.duration(self.runtime)
        if self.time_limit is None:
            spent += f", {_text.counted(self.iterations, 'iteration')}"
        else:
            spent += f" ({'default ' * default_limit}time limit {self.time_limit:g} s)"
        text = f"{self.algorithm}, {spent}, {_text.counted(self.threads, 'thread')}"
        return "Search", f"{text}, seed {self.seed}{_ENDINGS.get(self.stopped, '')}"


@dataclass(frozen=True, kw_only=True)
class Result(Searched, Scheduled):
    """The best sequence that a search found, and how good it is. Print it for a summary."""

    _format = "pfsp-result"

    instance: Instance
    objective: Objective
    sequence: list[int]
    """0-based job indices, first job first.

    With parallel machines or several lines, the jobs are released in this order. The plan is then
    the `schedule`, whose value may differ from what `evaluate` makes of the order.
    """
    value: float
    lower_bound: float
    """No plan has a lower value."""
    then: Objective | None = None
    """The objective that decided among equals."""
    pinned: list[str] = field(default_factory=list)
    """The jobs that had to go first. No plan that keeps them there beats `lower_bound`."""
    _improvements: tuple[Improvement, ...] = field(repr=False)
    _changes: Changes | None = field(default=None, repr=False)
    _dispatch: Dispatch | None = field(default=None, repr=False, compare=False)
    _listed_dispatch: dict[str, Any] | None = field(default=None, init=False, repr=False)
    """The same in lists, to compare and to store."""

    def __post_init__(self) -> None:
        tables = self._dispatch._asdict() if self._dispatch else {}
        vars(self)["_listed_dispatch"] = {key: t.tolist() for key, t in tables.items()} or None

    @classmethod
    def _given(
        cls,
        instance: Instance,
        order: list[int],
        objective: Objective,
        pinned: int = 0,
        dispatch: Dispatch | None = None,
    ) -> Self:
        """An order that no search went into. So many of its first jobs are `pinned`."""
        scaled, sequence = Scaled(instance, objective), np.array(order)
        if pinned:
            instance._check_pinnable()
        if dispatch is None and pinned and instance.parallel:
            head = Head(instance, objective, order[:pinned])
            rest = Scaled(head.rest, objective).problem.decode(np.array(head.part(order)))
            dispatch = head.whole_dispatch(Dispatch(*rest))
        value = scaled.evaluate(sequence, dispatch := dispatch or scaled.dispatch(sequence))
        return cls(
            instance=instance,
            objective=objective,
            algorithm=_GIVEN,
            settings={},
            sequence=order,
            pinned=[instance.job_names[job] for job in order[:pinned]],
            value=value,
            lower_bound=min(value, scaled.bound(0)),
            optimal=value == 0 and objective != "max-lateness",
            runtime=0.0,
            iterations=0,
            time_limit=None,
            seed=0,
            threads=1,
            stopped="finished",
            _improvements=(Improvement(0, 0.0, value, "start"),),
            _dispatch=dispatch,
        )

    @property
    def _was_searched(self) -> bool:
        return self.algorithm != _GIVEN

    @property
    def gap(self) -> float:
        """The share of the value, from 0 to 1, that a better sequence could save at most.

        A lateness can be negative, so its share is of the furthest that it or its bound is from 0.
        """
        spread = max(abs(self.value), abs(self.lower_bound), self.value - self.lower_bound)
        return (self.value - self.lower_bound) / spread if spread else 0.0

    @cached_property
    def history(self) -> "pl.DataFrame":
        """One row for each improvement: `iteration`, `elapsed`, `value` and `source`."""
        return history_frame(self._improvements)

    def _on_clock(self, start: datetime | str | None, time_unit: str | None) -> Self:
        return replace(self, instance=self.instance._on_clock(start, time_unit))

    @cached_property
    def _timetable(self) -> Timetable:
        label, value = self._value_line()
        return timetable_of(
            self.instance,
            self.sequence,
            f"{label.lower()} {value}",
            dispatch=self._dispatch,
            pinned=len(self.pinned),
            changes=self._changes,
        )

    def _lines(self, default_limit: bool = False) -> _summary.Lines:
        bound = _text.number(self.lower_bound)
        if self.objective != "max-lateness":
            bound += f" (at most {self.gap:.2%} left to gain)"
        proven = "yes, proven" + ", if the file was read rightly" * bool(self.instance.doubts)
        searched = self._was_searched
        reordered = searched or self.sequence != sorted(self.sequence)
        return [
            *self.instance._lines(),
            self._value_line(),
            *self._best_known_lines(),
            *[("Optimal", proven) if self.optimal else ("Lower bound", bound)] * searched,
            *([self._gain_line()] if reordered and not self._changes else []),
            *self._then_lines(),
            *_summary.of_timetable(self._timetable),
            *[self._search_line(default_limit)] * searched,
        ]

    def _value_line(self) -> tuple[str, str]:
        text = self._amount(self.value, self.objective)
        spelled = _text.span(self.value, self.instance.time_unit)
        if self.objective != "late-jobs" and spelled.split()[1:] != text.split()[1:]:
            text += f" ({spelled})"
        return self._label(self.objective), text

    def _then_lines(self) -> _summary.Lines:
        if self.then is None:
            return []
        value = Scaled(self.instance, self.then).evaluate(np.array(self.sequence), self._dispatch)
        text = f"{self._label(self.then).lower()} {self._amount(value, self.then)}"
        return [("Among equals", text)]

    def _label(self, objective: str) -> str:
        return _summary.objective_label(objective, self.instance.weights is not None)

    def _amount(self, value: float, objective: str) -> str:
        return _text.amount(value, None if objective == "late-jobs" else self.instance.time_unit)

    def _best_known_lines(self) -> _summary.Lines:
        known = None if self.pinned else best_known(self.instance, self.objective)
        return [("Best known", f"{known} (gap {self.value / known - 1:.2%})")] if known else []

    def _gain_line(self) -> tuple[str, str]:
        instance, value = self.instance, self.value
        order = dict.fromkeys([*self.sequence[: len(self.pinned)], *range(instance.num_jobs)])
        before = evaluate(instance, list(order), self.objective)
        where = "in the file" if instance._files else "given"
        given = f"the order {where} ({self._amount(before, self.objective)})"
        if value < before and self.objective == "max-lateness":
            return "Gain", f"{self._amount(before - value, self.objective)} over {given}"
        if value < before:
            return "Gain", f"{1 - value / before:.1%} over {given}"
        return "Gain", f"none: {'the same as' if value == before else 'worse than'} {given}"

    def _what_if_line(self, gains: dict[str, float], seconds: float) -> tuple[str, str]:
        """The stages that gain most come first. Those that `gains` lacks were not searched."""

        def amount(gain: float) -> str:
            share = "" if self.objective == "max-lateness" else f" ({gain / self.value:.1%})"
            return self._amount(_text.rounded(gain), self.objective) + share

        named = {s: "stage " * s.isdecimal() + s for s in self.instance.machine_names}
        gaining = sorted(filter(gains.__getitem__, gains), key=gains.__getitem__, reverse=True)
        found = ", ".join(f"{amount(gains[stage])} in {named[stage]}" for stage in gaining)
        others = {
            "no gain found in": [named[stage] for stage, gain in gains.items() if not gain],
            "interrupted before": [name for stage, name in named.items() if stage not in gains],
        }
        parts = [f"gains {found}"] * bool(found)
        parts += [f"{words} {', '.join(stages)}" for words, stages in others.items() if stages]
        what = "one more machine" + " on each line" * (self.instance.lines > 1)
        how = f"Searched for {_text.duration(seconds)}, so more may be possible"
        how += ", and small gains may need no new machine" * (bool(found) and not self.optimal)
        return "What if", f"{what}: {'; '.join(parts)}" + f". {how}" * bool(gains)

    def _stored(self) -> dict[str, Any]:
        keys = ("objective", "value", "lower_bound", "optimal", "sequence", *self._search_fields())
        history = [improvement._asdict() for improvement in self._improvements]
        return {key: getattr(self, key) for key in (*keys, "gap", "jobs", "then", "pinned")} | {
            **({"dispatch": self._listed_dispatch} if self._dispatch else {}),
            "changes": self._changes and self._changes.stored(),
            "history": history,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"pinned": []} | state)
