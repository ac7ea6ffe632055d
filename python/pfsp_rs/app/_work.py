"""All that a tab holds at one moment. Each change makes another, which is how it is undone."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import cast

from pfsp_rs.app import _settings
from pfsp_rs.app._reading import Reading, read
from pfsp_rs.app._settings import Choices
from pfsp_rs.app._uploads import Upload
from pfsp_rs.energy import Front, Plan
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import DATED, Objective
from pfsp_rs.result import Result

_USUAL_SECONDS = "5"


@dataclass(frozen=True, kw_only=True, eq=False)
class Work:
    deed: str
    """What led to it, in the past tense."""
    source: Upload
    choices: Choices
    reading: Reading
    keeps_its_start: bool = False
    """A saved plan's dates count from its start, and would move with it."""
    memory: Path | None = None
    """Where the choices for files with these headings are kept."""
    recalled: Choices = field(default_factory=dict)
    plan: Result | Plan | None = None
    """While the file cannot be read, this is the last one, to go on from."""
    command: list[str] | None = None
    """Of the search that found the plan."""
    files: dict[str, Upload] = field(default_factory=dict)
    """The "tariff" and the "machines", if they were given."""
    front: Front | None = None
    front_command: list[str] | None = None
    front_terms: tuple[object, ...] = ({}, {})
    """The `terms` that the front was found on."""
    point: int | None = None
    """The plan's index in the front."""

    @property
    def instance(self) -> Instance:
        if self.reading.instance is None:
            raise InputError("the file cannot be planned yet. Step 1 says why")
        return self.reading.instance

    @property
    def shown(self) -> Result | Plan:
        if self.plan is None or self.reading.instance is None:
            raise InputError("there is no plan yet. Step 1 says why")
        return self.plan

    @property
    def pinned(self) -> int:
        """How many of the plan's first jobs."""
        if (plan := self.plan) is None:
            return 0
        return len(plan.pinned if isinstance(plan, Result) else plan.instance.pinned or ())

    @property
    def follows_the_file(self) -> bool:
        """Whether the jobs behind the pinned ones are in the file's order."""
        rest = self.shown.sequence[self.pinned :]
        return rest == sorted(rest)

    @property
    def objectives(self) -> list[str]:
        """Those that the file has the figures for. The first is the default."""
        instance, lacking = self.reading.instance, list[str]()
        if instance is not None:
            lacking += DATED * (instance.due_dates is None)
            lacking += ["changeovers"] * (instance.setups is None)
        return [name for name in _settings.OBJECTIVES if name not in lacking]

    @property
    def objective(self) -> Objective:
        chosen = self.choices.get(("objective", ""))
        return cast(Objective, chosen if chosen in self.objectives else self.objectives[0])

    @property
    def time_limit(self) -> str:
        return self.choices.get(("time_limit", ""), _USUAL_SECONDS)

    @property
    def terms(self) -> tuple[object, ...]:
        """All that an energy plan rests on besides the instance."""
        return _settings.among(self.choices, _settings.OF_THE_BILL), self.files

    @property
    def started(self) -> int:
        """So many first jobs stay: they had started or were pinned when the plan was made again."""
        return 0 if self.instance._held_until is None else len(self.instance.pinned or ())

    def with_plan(self, deed: str, plan: Result | Plan, command: list[str] | None = None) -> "Work":
        return replace(self, deed=deed, plan=plan, command=command, point=None)

    def in_order(self, deed: str, order: list[int], pinned: int) -> "Work":
        return self.with_plan(deed, Result._given(self.instance, order, self.objective, pinned))

    def in_the_file_s_order(self, deed: str, with_pins: bool = True) -> "Work":
        first = self.instance._pins(None)[: None if with_pins else self.started]
        order = dict.fromkeys([*first, *range(self.instance.num_jobs)])
        return self.in_order(deed, list(order), len(first))

    def at_point(self, deed: str, point: int) -> "Work":
        if self.front is None:
            raise InputError("there are no plans to choose from yet")
        plan = self.front[_checks.whole("the plan's number", point, 0, len(self.front) - 1)]
        return replace(self.with_plan(deed, plan, self.front_command), point=point)

    def choosing(self, deed: str, choices: Choices) -> "Work":
        if self.keeps_its_start and ("start", "") in choices:
            raise InputError("a saved plan keeps its start. For another, open the jobs' own file")
        work, plan = replace(self, deed=deed, choices=choices), self.plan
        if _reading_part(choices) != _reading_part(self.choices):
            return work._read_anew()
        if self.reading.instance and isinstance(plan, Result) and plan.objective != work.objective:
            same = plan.sequence, work.objective, self.pinned, plan._dispatch
            return work.with_plan(deed, Result._given(work.instance, *same))
        return work

    def _read_anew(self) -> "Work":
        """The jobs keep their order and their pins, unless those were only the file's."""
        work = replace(self, reading=read(self.source, self.choices))
        if (instance := work.reading.instance) is None:
            # The sheet stays in view, so that the role which broke it can be changed back.
            parts = work.reading.parts or [replace(p, doubt=None) for p in self.reading.parts]
            return replace(work, reading=work.reading._replace(parts=parts))
        if isinstance(self.plan, Result) and self.plan.instance == instance:
            return replace(work, plan=replace(self.plan, instance=instance))
        work = replace(work, front=None, front_command=None)
        if (plan := self.plan) is None:
            return work.in_the_file_s_order(self.deed)
        own, names = plan.instance.pinned or (), plan.instance.job_names
        untouched = plan.jobs == list(dict.fromkeys([*own, *names])) and self.pinned == len(own)
        pins = plan.jobs[: self.pinned]
        if isinstance(plan, Result) and instance.pinned != plan.instance.pinned:
            pins = list(instance.pinned or ())
        index = {name: job for job, name in enumerate(instance.job_names)}
        jobs = dict.fromkeys([*pins, *([] if untouched else plan.jobs), *index])
        order = [index[name] for name in jobs if name in index]
        return work.in_order(self.deed, order, sum(name in index for name in pins))

    def moving(self, job: int, to: int) -> "Work":
        """A job is pinned if it lands among the pinned ones, and free if it leaves them."""
        at, name = self._find(job)
        to = max(self.started, min(to, self.instance.num_jobs - 1))
        pinned = self.pinned - (at < self.pinned) + (to < self.pinned)
        deed = f"Moved {name} from place {at + 1} to {to + 1}"
        deed += " and pinned it" * (pinned > self.pinned) + " and unpinned it" * (
            pinned < self.pinned
        )
        return self if to == at else self._placing(deed, at, to, pinned)

    def pinning(self, job: int) -> "Work":
        """It goes behind the other pinned jobs, whether it joins or leaves them."""
        at, name = self._find(job)
        if at < self.pinned:
            return self._placing(f"Unpinned {name}", at, self.pinned - 1, self.pinned - 1)
        deed = f"Pinned {name} in place {self.pinned + 1}"
        return self._placing(deed, at, self.pinned, self.pinned + 1)

    def pinning_up_to(self, job: int) -> "Work":
        at, name = self._find(job)
        deed = f"Pinned {name} and all jobs before it"
        return self if at < self.pinned else self._placing(deed, at, at, at + 1)

    def _find(self, job: int) -> tuple[int, str]:
        job = _checks.whole("the job", job, 0, self.instance.num_jobs - 1)
        at, name = self.shown.sequence.index(job), self.instance.job_names[job]
        if isinstance(self.shown, Plan):
            raise InputError("this plan's speeds and waits are for its order, so jobs cannot move")
        if at < self.started:
            raise InputError(f"job {name} was fixed when the plan was made again, so it stays")
        return at, name

    def _placing(self, deed: str, at: int, to: int, pinned: int) -> "Work":
        order = list(self.shown.sequence)
        order.insert(to, order.pop(at))
        if (
            isinstance(plan := self.shown, Result)
            and plan._was_searched
            and plan.instance._has_choices
        ):
            deed += ". All jobs got their machines anew, which is part of the change"
        return self.in_order(deed, order, pinned)


def _reading_part(choices: Choices) -> tuple[object, ...]:
    return tuple(_settings.among(choices, _settings.READING).items())
