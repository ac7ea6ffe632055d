"""The machines in each stage of a line, and what each job takes on each of them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks
from pfsp_rs.model._types import Bools, Ints, Numbers

Pace: TypeAlias = float | tuple[float | None, ...]
"""A machine's speed, or each job's time on it, with None for a job that may not use it."""
Stage: TypeAlias = int | tuple[tuple[str, Pace], ...]
"""A count of identical machines, or each one's name and pace."""
OTHERS = "*"
"""In a mapping, the key for all machines that it does not name."""
MOST_MACHINES = 10_000
_MOST_CELLS = 3_000_000
"""A timetable has a cell for each job and machine, and this many keep it under a gigabyte."""


@dataclass(frozen=True, eq=False)
class Resources:
    """The machines of one line, stage by stage. On a plain line each stage is one."""

    _found: Mapping[str, Any]
    """The instance's arguments."""

    @property
    def parallel(self) -> tuple[Stage, ...]:
        """Also on a plain line."""
        return self._found["parallel"] or (1,) * len(self._found["machine_names"])

    @cached_property
    def _machines(self) -> list[tuple[int, str, Pace]]:
        names = self._found["machine_names"]
        return [
            (index, *machine)
            for index, (name, stage) in enumerate(zip(names, self.parallel, strict=True))
            for machine in (numbered(name, stage) if isinstance(stage, int) else stage)
        ]

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(name for _, name, _ in self._machines)

    def names_in(self, stage: int) -> list[str]:
        return [name for own, name, _ in self._machines if own == stage]

    @cached_property
    def stages(self) -> Ints:
        """Each machine's."""
        return np.array([stage for stage, _, _ in self._machines], dtype=np.int64)

    @property
    def counts(self) -> Ints:
        """Each stage's."""
        return np.bincount(self.stages)

    @property
    def firsts(self) -> Ints:
        """Each stage's first machine."""
        counts = self.counts
        return np.cumsum(counts) - counts

    @cached_property
    def _given_times(self) -> Numbers:
        """NaN where a job may not use a machine."""
        times: Numbers = self._found["times"]
        if all(pace == 1 for _, _, pace in self._machines):
            return times if self._found["parallel"] is None else times[:, self.stages]
        # A time that overflows is refused by name, in `times`.
        with np.errstate(over="ignore"):
            columns = [
                np.array(pace, np.float64) if isinstance(pace, tuple) else times[:, stage] / pace
                for stage, _, pace in self._machines
            ]
        return np.column_stack(columns)

    @cached_property
    def times(self) -> Numbers:
        """By job and machine. It is 0 where a job may not use one."""
        if self._given_times.dtype.kind == "i" or self._found["parallel"] is None:
            return self._given_times
        jobs = self._found["job_names"]
        return _checks.numbers(
            np.nan_to_num(self._given_times, posinf=np.inf),
            lambda job, k: f"the time of job {jobs[job]} on machine {self.names[k]}",
        )

    @cached_property
    def allowed(self) -> Bools:
        """By job and machine. A job passes by a stage in which it may use none."""
        return self._given_times > 0 if self._found["skip_zeros"] else self._given_times >= 0

    def by_stage(self, combine: np.ufunc, table: Any) -> Any:
        """Combines a table's columns, which are machines, into one for each stage."""
        return combine.reduceat(table, self.firsts, axis=-1)

    def spread(self, values: Any) -> Any:
        """One value for each machine, where there may be only one for each stage."""
        if values is None or len(values) == len(self.names):
            return values
        stages = self.stages
        return values[stages] if isinstance(values, np.ndarray) else [values[k] for k in stages]

    def gathered(self, values: Any) -> Any:
        """One value for each stage, if its machines agree. So it outlasts a change of counts."""
        firsts = self.firsts
        pairs = zip(values, firsts[self.stages].tolist(), strict=True)
        if isinstance(values, np.ndarray):
            return values[firsts] if np.array_equal(values, values[firsts][self.stages]) else values
        return [values[k] for k in firsts] if all(v == values[k] for v, k in pairs) else values

    @property
    def known_names(self) -> list[str]:
        """The stages' names, and then those of machines that are called otherwise."""
        return list(dict.fromkeys([*self._found["machine_names"], *self.names]))

    def among(self, names: Collection[str] | None) -> Bools:
        """Marks the machines that are named, themselves or by their stage."""
        stages, wanted = self._found["machine_names"], set(names or ())
        return np.array([bool({name, stages[k]} & wanted) for k, name, _ in self._machines])

    def by_name(self, argument: str, given: Mapping[Any, Any]) -> dict[str, Any]:
        """A mapping from machines alone. A machine's own entry comes before its stage's."""
        known, stages = self.known_names, self._found["machine_names"]
        keys = [key for key in given if key != OTHERS or key in known]
        indices = _checks.indices(argument, "machine", keys, known)
        own = {known[index]: given[key] for index, key in zip(indices, keys, strict=True)}
        others = None if OTHERS in keys else given.get(OTHERS)
        return {name: own.get(name, own.get(stages[k], others)) for k, name, _ in self._machines}


def checked(parallel: Any, lines: Any, found: Mapping[str, Any]) -> dict[str, Any]:
    """These two arguments as an instance keeps them. `found` has the names and the times."""
    stages, jobs = found["machine_names"], found["job_names"]
    entries = zip(stages, for_each_stage(parallel, stages), strict=True)
    kept = tuple(_stage(entry, name, jobs) for name, entry in entries)
    lines = _checks.whole("lines", 1 if lines is None else lines, least=1, most=MOST_MACHINES)
    arguments = {"parallel": None if all(each == 1 for each in kept) else kept, "lines": lines}
    if arguments["parallel"] is not None or lines > 1:
        machines = lines * sum(each if isinstance(each, int) else len(each) for each in kept)
        if machines > (most := min(MOST_MACHINES, _MOST_CELLS // len(jobs))):
            raise InputError(
                f"parallel and lines make {machines:,} machines in all;"
                f" with {len(jobs):,} jobs the limit is {most:,}"
            )
        _check_machines({**found, **arguments})
    return arguments


def only(parallel: tuple[Stage, ...], jobs: Iterable[int]) -> tuple[Stage, ...]:
    """The same machines for some of the jobs."""
    kept = list(jobs)

    def own(pace: Pace) -> Pace:
        return tuple(pace[job] for job in kept) if isinstance(pace, tuple) else pace

    return tuple(
        stage if isinstance(stage, int) else tuple((name, own(pace)) for name, pace in stage)
        for stage in parallel
    )


def goes_by_job(stage: Stage) -> bool:
    """Whether any of its machines has a time for each job, and not only a speed."""
    return not isinstance(stage, int) and any(isinstance(pace, tuple) for _, pace in stage)


def numbered(stage: str, count: int) -> list[tuple[str, float]]:
    """The names and speeds of a stage's identical machines."""
    gap = "." if stage[-1:].isdigit() else " "
    return [(f"{stage}{gap}{number}" if count > 1 else stage, 1) for number in range(1, count + 1)]


def for_each_stage(given: Any, stages: Sequence[str]) -> list[Any]:
    if isinstance(given, Mapping):
        keys = [key for key in given if key != OTHERS or key in stages]
        own = dict(zip(_checks.indices("parallel", "stage", keys, stages), keys, strict=True))
        others = 1 if OTHERS in keys else given.get(OTHERS, 1)
        return [given[own[stage]] if stage in own else others for stage in range(len(stages))]
    if isinstance(given, str) or not isinstance(given, Collection):
        return [1 if given is None else given] * len(stages)
    if len(given) != len(stages):
        raise InputError(
            f"parallel has {len(given)} entries for {len(stages)} stages, the columns of times."
            " Give one for each, or a mapping from their names"
        )
    return list(given)


def _stage(entry: Any, stage: str, jobs: Sequence[str]) -> Stage:
    if isinstance(entry, str) or not isinstance(entry, Collection):
        count = int(entry) if isinstance(entry, float) and entry.is_integer() else entry
        return _checks.whole(f"the number of machines in stage {stage}", count, 1, MOST_MACHINES)
    if len(entry) == 0:
        raise InputError(f"parallel gives stage {stage} no machine")
    machines = []
    for each in entry.items() if isinstance(entry, Mapping) else entry:
        pair = (each, 1) if isinstance(each, str) else each
        if not isinstance(pair, Sequence) or len(pair) != 2 or not isinstance(pair[0], str):
            raise InputError(
                f"parallel holds {each!r} for stage {stage}. Give a count, the machines' names,"
                " or a mapping from each name to its speed or its times"
            )
        machines.append((str(pair[0]), _pace(pair[1], pair[0], jobs)))
    return 1 if machines == [(stage, 1)] else tuple(machines)


def _pace(given: Any, machine: str, jobs: Sequence[str]) -> Pace:
    if isinstance(given, str) or not isinstance(given, Collection):
        return _plain(_checks.positive(f"the speed of machine {machine}", given))
    if isinstance(given, Mapping):
        named = _checks.indices(f"the times of machine {machine}", "job", given, jobs)
        own = dict(zip(named, given.values(), strict=True))
        given = [own.get(job) for job in range(len(jobs))]
    if len(given) != len(jobs):
        raise InputError(
            f"machine {machine} has {len(given)} times for {len(jobs)} jobs."
            " Give None for a job that may not use it"
        )
    times = _checks.numbers(
        np.array([0 if time is None else time for time in given], dtype=object),
        lambda job, *_: f"the time of job {jobs[job]} on machine {machine}",
    )
    if times.ndim != 1:
        raise InputError(f"the times of machine {machine} must be one number for each job")
    pairs = zip(given, times.tolist(), strict=True)
    return tuple(None if stated is None else _plain(time) for stated, time in pairs)


def _plain(number: float) -> float:
    return int(number) if number == int(number) else number


def _check_machines(found: Mapping[str, Any]) -> None:
    resources, stages = Resources(found), found["machine_names"]
    owners = {name: index for index, name in enumerate(stages)}
    counts, seen = resources.counts, set[str]()
    for name, stage in zip(resources.names, resources.stages.tolist(), strict=True):
        if name in seen or (name in owners and (owners[name] != stage or counts[stage] > 1)):
            raise InputError(f"two machines or stages are both named {name!r}")
        seen.add(name)
    barred = np.isnan(resources._given_times)
    stuck = resources.by_stage(np.logical_and, barred)
    stuck &= (found["times"] > 0) | (not found["skip_zeros"])
    for job, stage in np.argwhere(stuck)[:1].tolist():
        raise InputError(
            f"job {found['job_names'][job]} may use no machine of stage {stages[stage]}."
            " If it passes that stage by, give it a time of 0 and skip_zeros"
        )
