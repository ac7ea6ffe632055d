"""Whether a text is a benchmark file: whether its first numbers count the jobs and machines."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _labels, _limits
from pfsp_rs.reading._lines import Line, is_numeric

NAME = re.compile(r"instance:?\s+(\S+)|([a-z][\w.-]*\d):|\[([a-z][\w.-]*\d)\]", re.IGNORECASE)
_MACHINES_FIRST = re.compile(r"\W*(?:n[a-z]*\W*(?:of\W*)?)?machines\b.*jobs\W*", re.IGNORECASE)
MACHINE_COLUMNS = re.compile(r"\bm(?:achine)? ?1\W+m(?:achine)? ?2\b", re.IGNORECASE)


def opened_by_sizes(found: Iterator[Line]) -> tuple[list[Line], bool]:
    """The lines with the sizes first, or none. Also whether these can only be sizes."""
    lines = list(islice(found, 3))
    if lines and (not lines[0].above or _is_keyed(lines[0])):
        lines = _with_sizes_first(lines, found)
    if not _may_open(lines[:3]):
        return [], False
    if certain := _must_open(lines):
        # Sizes past the limit are refused before the rest is read.
        sizes_at(lines, 0)
    lines.extend(found)
    return lines if certain or _counts_the_rest(lines) else [], certain


def _is_keyed(line: Line) -> bool:
    """Whether the numbers follow lines such as "jobs = 3", "machines = 2" and "times ="."""
    return (
        line.above[-1].endswith(("=", ":"))
        and _labels.sizes_in("\n".join(line.above[:-1])) is not None
    )


def _with_sizes_first(lines: list[Line], rest: Iterable[Line]) -> list[Line]:
    """Brings sizes that stand in words above the times, or below them, to the usual place."""
    first, title = lines[0], ["jobs machines"]
    if sizes := _labels.sizes_in("\n".join(first.above)):
        return [Line(first.number - 1, list(map(str, sizes)), title), *lines]
    if _must_open(lines) and _may_open(lines):
        return lines
    *times, last = lines = [*lines, *islice(rest, _limits.JOBS)]
    widths = {len(line.words) for line in times}
    fits = widths != {2} and Counter(map(whole, last.words)) == Counter([len(times), *widths])
    return (
        [last, *times] if times and len(last.words) == 2 and (fits or names_sizes(last)) else lines
    )


def _may_open(lines: Sequence[Line]) -> bool:
    """Whether the first numbers could be sizes, rather than a row of a table."""
    used = 2 if lines and len(lines[0].words) == 1 else 1
    words, rows = [word for line in lines[:used] for word in line.words], lines[used:]
    if not 2 <= len(words) <= (6 if used == 1 else 2):
        return False
    if not "".join(words[:2]).isdecimal() or not all(map(is_numeric, words)):
        return False
    if rows and not any(is_numeric(row.words[0]) for row in rows):
        return False
    return not any(_has_table_header(line) for line in (lines[0], *rows[:1]))


def _has_table_header(line: Line) -> bool:
    above = line.above[-1] if line.above else "#"
    if above.startswith(("#", "%", "//")) or names_sizes(line) or NAME.fullmatch(above):
        return False
    if _labels.sizes_in(above) not in (None, tuple(map(whole, line.words[:2]))):
        return len(line.words) > 2
    cells = re.split(r"[,;\t]+(?=[^,;\s])", above)
    return len(cells) > 1 or bool(MACHINE_COLUMNS.search(above))


def whole(word: str) -> int | None:
    return int(word) if word.isdecimal() and len(word) < 30 else None


def names_sizes(line: Line) -> bool:
    words = _labels.words(line.above[-1]) if line.above else []
    counted = any(word.isdecimal() for word in words)
    return words == ["n", "m"] or ({"jobs", "machines"} <= set(words) and not counted)


def _must_open(lines: Sequence[Line]) -> bool:
    """Whether the first numbers can only be sizes, so that a misfit below is an error."""
    first, *rest = (len(line.words) for line in lines[:3])
    if first > 2:
        return names_sizes(lines[0]) or (first == 3 and min(rest, default=0) > 4)
    if max(rest, default=0) > 2 or (first == 2 and (not rest or names_sizes(lines[0]))):
        return True
    digits = [[len(word) for word in line.words] for line in lines[:3]]
    return first == 2 and min(digits[0]) > max(chain(*digits[1:])) + 3


def _counts_the_rest(lines: Sequence[Line]) -> bool:
    """Whether the first numbers fit the rest, as a plain matrix's first row does by luck only."""
    try:
        jobs, machines, used = sizes_at(lines, 0)
    except InputError:
        return False
    widths = [len(line.words) for line in lines[used:]]
    if not widths:
        return False
    width, rows = next((key, len(list(run))) for key, run in groupby(widths))
    if used == 2 and (rows < len(widths) or (rows, width) == (jobs + 1, machines)):
        return True
    # The number of lines, and then the times.
    if (
        machines > 1
        and widths[0] == 1
        and len(widths) == jobs + 1
        and set(widths[1:]) == {machines}
    ):
        return True
    if set(widths) == {len(lines[0].words)}:
        headed = lines[0].above and re.fullmatch(r"\w+\s+\w+", lines[0].above[-1])
        if width > 2 or (headed and not NAME.fullmatch(lines[0].above[-1])):
            return False
    # A count that is out by one is more likely a lost row than a first job.
    nearly = width == machines and jobs > 5 and abs(rows - jobs) == 1
    return nearly or (rows, width) in ((jobs, machines), (machines, jobs), (jobs, 2 * machines))


def sizes_at(lines: Sequence[Line], at: int) -> tuple[int, int, int]:
    """The numbers of jobs and machines, and how many lines they take."""
    line = lines[at]
    used = 2 if len(line.words) == 1 else 1
    jobs, machines, *_ = *(whole(word) for part in lines[at : at + used] for word in part.words), 0
    if line.above and _MACHINES_FIRST.fullmatch(line.above[-1]):
        jobs, machines = machines, jobs
    if not jobs or not machines:
        raise InputError(f"{line.place}: expected the numbers of jobs and machines, each 1 or more")
    _limits.check_size(jobs, machines, line.place)
    return jobs, machines, used
