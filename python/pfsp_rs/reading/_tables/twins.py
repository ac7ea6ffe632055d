"""Machines that are named alike, as Oven 1 and Oven 2 are, and the name of their stage."""

import re
from collections.abc import Sequence
from itertools import groupby

from pfsp_rs.reading import _labels

_MARK = re.compile(r"[\W_]*(\d{1,9})\)?$|[\W_]+([A-Za-z])\)?$")
_LONGEST_LIST = 3


def stem(name: str) -> str:
    """The name without its number or its letter: "Oven" for "Oven 2" and "Oven (B)"."""
    return _MARK.sub("", name[:200])


def are_twins(machines: Sequence[str], line: Sequence[str]) -> bool:
    """M1 and M2 are not, nor are any in a line that is numbered throughout."""
    shared, *others = {_labels.key(stem(name)) for name in machines}
    if others or not shared or len(machines) < 2:
        return False
    # "Stage 2 Machine 1" has a number for the stage too.
    counts_stages = _labels.numbered(machines[-1]) and not any(map(str.isdecimal, shared))
    return not counts_stages and any(_labels.key(stem(name)) != shared for name in line)


def runs(line: Sequence[str]) -> list[list[str]]:
    """The twins that stand next to each other."""
    found = (list(run) for _, run in groupby(line, lambda name: _labels.key(stem(name))))
    return [run for run in found if are_twins(run, line)]


def are_counted(machines: Sequence[str]) -> bool:
    """Whether they are one word with 1, 2 or A, B. Codes such as WC10 and WC20 are not."""
    marks = [_MARK.search(name[:200]) for name in machines]
    numbers = [1 if m is None else int(m[1]) if m[1] else ord(m[2].upper()) - 64 for m in marks]
    shared = stem(machines[0])
    worded = len(shared) > 3 or _labels.is_machine(shared) or shared[-1:].isdecimal()
    return worded and sorted(numbers) == list(range(1, len(machines) + 1))


def stage_name(machines: Sequence[str], line: Sequence[str], wanted: str = "") -> str:
    """The wanted name or else their stem, unless a machine has it already."""
    shared = stem(machines[0]) if are_twins(machines, line) else ""
    shared = re.sub(r"(?i)(?<=\d)[\W_]*(?:m|machine)$", "", shared)
    for name in (wanted, shared):
        if name and name not in line:
            return name
    if len(machines) > _LONGEST_LIST:
        return f"{machines[0]} to {machines[-1]}"
    return "/".join(machines)
