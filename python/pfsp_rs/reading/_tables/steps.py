"""The machines of a long table that do the same step, and so stand side by side."""

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import pairwise

from pfsp_rs.reading import _labels
from pfsp_rs.reading._tables import parallel, twins
from pfsp_rs.reading._tables.operations import Shape
from pfsp_rs.reading._tables.routing import Stage
from pfsp_rs.reading._tables.table import Table


def with_numbered_machines(table: Table, shape: Shape) -> Shape:
    """Beside stages in words, a column of machines in numbers looks at first like the steps."""
    if shape.step is None or table.is_given(shape.step) or table.is_given(shape.machine):
        return shape
    stage, number = map(table.heading, (shape.machine, shape.step))
    if not _labels.is_stage(stage) or _labels.role(number) != "machine" or _labels.is_step(number):
        return shape
    columns = (_labels.filled_down(table.body.column_text(c)) for c in (shape.machine, shape.step))
    pairs = set(zip(*columns, strict=True))
    if _labels.is_stage(number) or len(pairs) == len({name for name, _ in pairs}):
        return shape
    table.decide(shape.machine, "stage", "its heading")
    return shape._replace(machine=shape.step, step=None)


def qualified(table: Table, jobs: Sequence[str], machines: list[str]) -> list[str]:
    """Where the machines' numbers start anew in each stage, their names take the stage's too."""
    sources = [c for c in _sources(table) if _names_stages(table, c)]
    numbered = all(name.isdecimal() or _labels.numbered(name) for name in set(machines))
    if not sources or not numbered:
        return machines
    told = table.parts[sources[0]].role == "stage" and all(map(str.isdecimal, machines))
    if not told and len({*zip(jobs, machines, strict=True)}) == len(jobs):
        return machines
    pairs = list(zip(_steps(table, sources[0]), machines, strict=True))
    counts = Counter(stage for stage, _ in set(pairs))

    def name(stage: str, machine: str) -> str:
        gap = "." if (stage[-1:] + machine).isdecimal() else " "
        return f"{stage}{gap}{machine}" if counts[stage] > 1 else stage

    return [name(*pair) for pair in pairs]


def stages_in(table: Table, jobs: Sequence[str], machines: Sequence[str]) -> list[Stage]:
    """Those that must be known before the route is."""
    line = list(dict.fromkeys(machines))
    found = parallel.stated(line, table.options)
    if parallel.is_told_a_row(table):
        return found
    for source in _sources(table):
        more = parallel.merged(found, list(_sharing(table, source, jobs, machines)))
        if len(more) > len(found) and table.parts[source].role == "ignore":
            table.decide(source, "stage", "several machines do one of these")
        found = more
    alike: dict[str, list[str]] = {}
    for name in sorted(line, key=_labels.natural):
        alike.setdefault(_labels.key(twins.stem(name)), []).append(name)
    # Where steps are given and differ, such machines are in different places of the line.
    for own in [] if _sources(table) else alike.values():
        if twins.are_twins(own, line) and _is_one_each(own, jobs, machines):
            stage = Stage(twins.stage_name(own, line), own, parallel.ONE_EACH)
            found = parallel.merged(found, [stage])
    return found


def _sources(table: Table) -> list[int]:
    """The columns that may say what a row's machine is there for."""
    headings = {c: table.heading(c) for c in table.guessed("ignore")}
    worded = [c for c, text in headings.items() if _labels.is_step(text) and _labels.role(text)]
    staged = [c for c, text in headings.items() if _labels.is_stage(text)]
    return list(dict.fromkeys(table.having("stage") + staged + worded + table.having("step")))


def _names_stages(table: Table, column: int) -> bool:
    """A step or an operation may only count along each job's own route."""
    return table.parts[column].role == "stage" or _labels.is_stage(table.heading(column))


def _steps(table: Table, column: int) -> list[str]:
    """A stage's name may stand only in the first of its rows."""
    texts = table.body.column_text(column)
    texts = _labels.filled_down(texts) if _names_stages(table, column) else texts
    spellings = {_labels.key(text): text for text in reversed(dict.fromkeys(texts))}
    same = {text: spellings[_labels.key(text)] for text in set(texts)}
    return [same[text] for text in texts]


def _sharing(
    table: Table, source: int, jobs: Sequence[str], machines: Sequence[str]
) -> Iterator[Stage]:
    """The machines that do one step and no other."""
    steps: dict[str, list[str]] = {}
    for machine, step in dict.fromkeys(zip(machines, _steps(table, source), strict=True)):
        steps.setdefault(machine, []).append(step)
    line, doing = list(steps), dict[str, list[str]]()
    for machine in sorted(line, key=_labels.natural):
        if len(steps[machine]) == 1 and steps[machine][0]:
            doing.setdefault(steps[machine][0], []).append(machine)
    for step, own in doing.items():
        if len(own) < 2 or _are_consecutive(table, own, jobs, machines):
            continue
        alike, staged = twins.are_twins(own, line), _names_stages(table, source)
        worded = not step.isdecimal()
        sure = alike or table.parts[source].role == "stage" or (staged and not worded)
        sure = sure or (worded and _is_one_each(own, jobs, machines) and not _may_be_slips(own))
        name = twins.stage_name(
            own, line, step if worded else f"Stage {step}" * (staged and not alike)
        )
        yield Stage(name, own, f"they share {table.heading(source) or 'step'} {step}", sure)


def _is_one_each(own: Sequence[str], jobs: Sequence[str], machines: Sequence[str]) -> bool:
    visitors = [job for job, machine in zip(jobs, machines, strict=True) if machine in own]
    return len(set(visitors)) == len(visitors)


def _may_be_slips(names: Sequence[str]) -> bool:
    """Whether two names may be one machine's, once misspelled."""
    return any(get_close_matches(a, [b], cutoff=0.8) for a, b in pairwise(names[:50]))


def _are_consecutive(
    table: Table, own: Sequence[str], jobs: Sequence[str], machines: Sequence[str]
) -> bool:
    """Whether a job visits them in different steps, as it does the machines of a department."""
    for column in table.having("step")[:1]:
        rows = zip(jobs, table.body.column_text(column), machines, strict=True)
        visits = {(job, step) for job, step, machine in rows if machine in own}
        return len(visits) > len({job for job, _ in visits})
    return False
