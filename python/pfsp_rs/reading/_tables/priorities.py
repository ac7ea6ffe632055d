"""Priorities, as weights, as ranks or in words."""

import re

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _cells, _labels
from pfsp_rs.reading._cells import Kind
from pfsp_rs.reading._parts import Look
from pfsp_rs.reading._tables.table import Table

_HEAVIEST = 20
"""A larger "weight" is likelier a mass."""
_NUMBERED = re.compile(r"(?i)(?:p|prio ?)?(\d{1,2})(?:[ .:=-]+(\D+))?")
_MARKS = {"x": "yes", "y": "yes", "true": "yes", "n": "no", "false": "no"}
_MOST, _LEAST = {"most", "first", "more", "higher", "hochste"}, {"least", "last", "less", "lower"}


def explains_itself(heading: str) -> bool:
    """Whether a heading is like "Priority 1 = high"."""
    return _labels.mentions(heading, "priority") and _direction(heading) is not None


def look(table: Table, column: int, stated: str | None) -> Look:
    body = table.body
    if body.worded[:, column].any() and not body.valued[:, column].any():
        texts = set(body.cells[body.worded[:, column], column])
        if unknown := sorted(text for text in texts if _level(text) is None):
            why = f"{_cells.shown(unknown[0])} is no known priority. To use them, write numbers"
            return Look("ignore", why, ["ignore"])
        return Look("weight", "its cells are priorities")
    numbers = np.nan_to_num(table.sample.numbers[:, column], nan=1)
    if stated == "weight" and numbers.max() > _HEAVIEST:
        why = f"but {numbers.max():g} is more like a mass than an importance"
        return Look("weight", why, ["ignore"])
    titled = _labels.mentions(table.title, "priority") and _direction(table.title)
    if role := _direction(table.heading(column)) or titled:
        return Look(role, "its heading says which end is urgent")
    if stated == "rank":
        return Look("rank", "its heading")
    if stated == "weight" or (numbers % 1).any() or np.ptp(numbers) == 0:
        return Look("weight", "its heading")
    return Look("weight", "higher counts more, which is wrong if 1 is the most urgent", ["rank"])


def from_ranks(ranks: Floats) -> Floats:
    """The last rank weighs 1, and each before it one more."""
    known = np.unique(ranks[~np.isnan(ranks)])
    return np.where(np.isnan(ranks), np.nan, len(known) - np.searchsorted(known, ranks))


def from_words(table: Table, column: int) -> Floats:
    texts = table.body.column_text(column)
    filled = (table.body.kinds[:, column] > Kind.MISSING) | np.isin(texts, ("x", "X"))
    levels = np.full(len(texts), np.nan)
    for row in np.flatnonzero(filled).tolist():
        if (level := _level(texts[row])) is None:
            raise InputError(
                f"{table.body.place(row, column)}: expected a priority such as High, Medium or Low,"
                f" found {_cells.shown(texts[row])}"
            )
        levels[row] = level
    # Where only some jobs are marked, the others are ordinary.
    return from_ranks(-np.nan_to_num(levels, nan=_level("normal") or 0))


def _level(text: str) -> float | None:
    """Higher is more urgent. A number with a letter, as in P1, is a rank."""
    if (found := _NUMBERED.fullmatch(text)) and not found[2]:
        return None if text.isdecimal() else _labels.PRIORITIES["high"] + 1 - int(found[1])
    words = _labels.words(found[2] if found else _MARKS.get(text.casefold(), text))
    levels = [_labels.PRIORITIES[word] for word in words if word in _labels.PRIORITIES]
    rest = [word for word in words if word not in _labels.PRIORITIES and _labels.role(word) is None]
    if len(levels) != 1 or rest not in ([], ["very"], ["sehr"], ["tres"], ["muy"]):
        return None
    return float(levels[0] + 0.5 * len(rest) * np.sign(levels[0] - _labels.PRIORITIES["normal"]))


def _direction(text: str) -> str | None:
    """The role "rank" for "1 = most urgent", and "weight" for "5 = high" or "1 = low"."""
    found = re.search(r"(\d+) ?(?:[=:-]|is|ist)? ?([^\W\d_][^\d,;)]*)", text)
    words = _labels.words(found[2]) if found else []
    level = next((_labels.PRIORITIES[word] for word in words if word in _labels.PRIORITIES), None)
    middle = _labels.PRIORITIES["normal"]
    low = bool(_LEAST & set(words)) or (level is not None and level < middle)
    high = not low and (bool(_MOST & set(words)) or (level is not None and level > middle))
    if found is None or not (low or high):
        return None
    return "rank" if high == (int(found[1]) <= 1) else "weight"
