"""A benchmark file as lines of numbers, each with the prose above it."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?")
_ONLY_DIGITS = re.compile(r"[\d\s]+")
_COMMENT = re.compile(r"#|//|%")
_PADDING = re.compile(r"[\"\[\]]")
_LONGEST_PREFACE = 1000


class Line(NamedTuple):
    number: int
    words: list[str]
    above: list[str]
    """The lines of prose and comment since the last line of numbers."""

    @property
    def place(self) -> str:
        return f"line {self.number}"


def numeric_lines(text: Iterable[str]) -> Iterator[Line]:
    above: list[str] = []
    for number, line in enumerate(text, 1):
        words = _words(line)
        if words and (_ONLY_DIGITS.fullmatch(line) or _mostly_numbers(words)):
            yield Line(number, words, above)
            above = []
        elif line.strip(" \t,;"):
            above.append(line.strip())
            if len(above) == number > _LONGEST_PREFACE:
                return


def is_numeric(word: str) -> bool:
    return _NUMERIC.fullmatch(word) is not None


def _mostly_numbers(words: list[str]) -> bool:
    # A row with a slip in it is still a row, and its slip is reported where it stands.
    return 2 * sum(map(is_numeric, words)) > len(words)


def _words(line: str) -> list[str]:
    content = _PADDING.sub(" ", _COMMENT.split(line, maxsplit=1)[0])
    words = re.sub(r"[;|]|,+(?=\s|$)|(?<=\s),", " ", content).split()
    # With no other separator, commas part the numbers. Otherwise they are decimal commas.
    return words[0].split(",") if len(words) == 1 else words
