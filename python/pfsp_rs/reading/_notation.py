"""Decimal marks and thousands separators, which only a whole table can settle."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _cells
from pfsp_rs.reading._options import Options

_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_OTHER = {".": ",", ",": "."}
_AS_PYTHON = {mark: str.maketrans(mark, ".", f" '’{other}") for mark, other in _OTHER.items()}
_NAMES = {".": "decimal points", ",": "decimal commas"}


class Notation:
    """Reads numbers in the light of their neighbours: 1,250 beside 2,5 is one and a quarter."""

    def __init__(self, cells: Iterable[object], options: Options, point_is_usual: bool) -> None:
        """`point_is_usual` is for formats in which nobody would write a thousand as 1.000."""
        self._options, self._point_is_usual = options, point_is_usual
        texts = {cell for cell in cells if isinstance(cell, str) and not cell.isdecimal()}
        numbers = [number for text in texts for number in _numbers_in(_cells.normal(text))]
        marks = {mark for number in numbers if (mark := _own_mark(number))}
        self._mark = options.decimal or (marks.pop() if len(marks) == 1 else None)
        self.notes = []
        if self._mark and any(_OTHER[self._mark] in number for number in numbers):
            self.notes.append(f"{_NAMES[self._mark]} and thousands separators")
        elif self._mark == "," and any("," in number for number in numbers):
            self.notes.append(_NAMES[","])

    def number(self, text: str) -> float:
        """The value of a text that `_cells.NUMBER` matches. The error lacks only the place."""
        if text.isdecimal():
            return float(text)
        own = _own_mark(text)
        if own and self._options.decimal not in (None, own):
            raise InputError(f"{text!r} is not a number with {_NAMES[_OTHER[own]]}")
        mark = own or self._mark
        either = _EITHER.fullmatch(text)
        if mark is None and either and (either[1] == "," or not self._point_is_usual):
            raise self._ask(text, either[1])
        mark = mark or "."
        return float(text.translate(_AS_PYTHON[mark]))

    def value(self, text: str, counts_seconds: Callable[[], bool]) -> tuple[float, bool] | None:
        """A number, or the seconds of a duration and True. The function settles 1:30."""
        if _cells.NUMBER.fullmatch(text):
            return self.number(text), False
        if parts := _cells.amounts(text):
            return sum(self.number(amount) * _clock.SECONDS[unit] for amount, unit in parts), True
        if clock := _cells.CLOCK.fullmatch(text):
            days, hours, minutes, seconds = (float(p.replace(",", ".")) for p in clock.groups("0"))
            if clock[4] is None and "h" not in text and counts_seconds():
                hours, minutes, seconds = 0, hours, minutes
            return ((days * 24 + hours) * 60 + minutes) * 60 + seconds, True
        return None

    def _ask(self, text: str, mark: str) -> InputError:
        spell = self._options.spell
        return InputError(
            f"{text!r} is ambiguous. Give {spell('decimal', _OTHER[mark])} if it means"
            f" {text.replace(mark, '')}, or {spell('decimal', mark)} if it means"
            f" {float(text.replace(mark, '.')):g}"
        )


def plain_numbers(
    words: Sequence[str], place: Callable[[int], str], options: Options, what: str, signed: bool
) -> Floats:
    """The values of words that must all be numbers. `place` describes one by its index."""
    if "".join(words).isdecimal():
        with suppress(ValueError):
            return checked(np.array(words, dtype=np.float64), place, what, signed)
    notation, values = Notation(words, options, point_is_usual=True), np.empty(len(words))
    for index, word in enumerate(map(_cells.normal, words)):
        try:
            if not _cells.NUMBER.fullmatch(word):
                raise InputError(f"expected a {what}, found {_cells.shown(word)}")
            values[index] = notation.number(word)
        except InputError as error:
            raise InputError(f"{place(index)}: {error}") from None
    return checked(values, place, what, signed)


def checked(values: Floats, place: Callable[[int], str], what: str, signed: bool) -> Floats:
    for index in np.flatnonzero(np.abs(values) >= 2**53)[:1].tolist():
        raise InputError(f"{place(index)}: the {what} {values[index]:g} is too large")
    for index in np.flatnonzero((values < 0) & (not signed))[:1].tolist():
        raise InputError(f"{place(index)}: expected a {what} of 0 or more, found {values[index]:g}")
    return values


def _numbers_in(text: str) -> list[str]:
    if _cells.NUMBER.fullmatch(text):
        return [text]
    return [number for number, _ in _cells.amounts(text)]


def _own_mark(number: str) -> str | None:
    """The decimal mark that a number shows by itself."""
    marks = [char for char in number if char in _OTHER]
    if not marks or _EITHER.fullmatch(number):
        return None
    return _OTHER[marks[0]] if len(marks) > 1 and marks[0] == marks[-1] else marks[-1]
