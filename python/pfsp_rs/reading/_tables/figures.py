"""Several figures for each machine, as in Cut plan, Cut booked, Weld plan, Weld booked."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from pfsp_rs.reading import _labels
from pfsp_rs.reading._tables.signs import STRONG, WEAK, Line, Sign

_Groups = list[dict[str, int]]
"""Each machine's columns, by the words for the figure."""


def repeated(line: Line) -> Iterator[Sign]:
    """Against every figure but the one that is likeliest the time."""
    if not (groups := _grouped(line)):
        return
    main, sure = _main(line, groups)
    for group in groups:
        for kind, column in group.items():
            known = kind in _labels.NOT_PLANNED or _labels.role(kind)
            timed = not line.timed or column in line.timed
            is_setup = main == "run" and len(group) == 2 and timed and not known
            text = f"several machines have a figure {kind!r} beside their time"
            if kind != main:
                yield Sign(column, STRONG if sure else WEAK, text, is_setup=is_setup)


def _grouped(line: Line) -> _Groups:
    table = line.table
    # Those that the user has settled still show what their neighbours are.
    settled = filter(table.is_given, table.having("setup", "ignore"))
    names = {c: _labels.name_words(table.heading(c)) for c in sorted({*line.columns, *settled})}
    found = []
    for cut, leads in ((-1, True), (1, True), (1, False), (-1, False)):
        groups = defaultdict[str, dict[str, int]](dict)
        for column, words in names.items():
            sides = (words[:cut], words[cut:])[:: 1 if leads else -1] if words[1:] else (words, [])
            groups[" ".join(sides[0])][" ".join(sides[1])] = column
        for kinds, count in Counter(tuple(g) for g in groups.values() if len(g) > 1).items():
            own = {stem: group for stem, group in groups.items() if tuple(group) == kinds}
            if count > 1 and (
                _are_positions(kinds) or _are_positions(own) or _are_stages([*kinds, *own])
            ):
                return []
            if count > 1 and not _are_stages(kinds):
                found.append(list(own.values()))
    # A machine's figures stand side by side, sooner than all machines' first ones.
    return min(found, key=lambda groups: np.ptp(list(groups[0].values())), default=[])


def _are_positions(words: Iterable[str]) -> bool:
    return all(word in _labels.POSITIONS or len(word) < 2 or word.isdecimal() for word in words)


def _are_stages(words: Iterable[str]) -> bool:
    return all(map(_labels.is_operation, words))


def _main(line: Line, groups: _Groups) -> tuple[str, bool]:
    """The figure that is the time, and whether its words say so."""
    kinds = [k for k in groups[0] if all(group[k] in line.columns for group in groups)] or [
        *groups[0]
    ]
    for kind in kinds:
        if kind in ("", *_labels.RUN) or _labels.role(kind) == "time":
            return kind, True
    sizes = {k: sum(line.medians.get(group[k], 0) for group in groups) for k in kinds}
    largest = max(kinds, key=sizes.__getitem__)
    return largest if sizes[largest] > 1.5 * sizes[kinds[0]] else kinds[0], False
