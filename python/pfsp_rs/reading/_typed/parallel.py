"""Parallel machines, as a person types them."""

import csv
from contextlib import suppress
from typing import Any

from pfsp_rs.errors import InputError
from pfsp_rs.model._resources import OTHERS

_FORMS = "1,2,1 or Oven=2 or Oven=Deck,Rack or, with speeds, Oven=Deck:1,Rack:1.5"


def parse_parallel(flags: list[str] | None) -> list[int] | dict[str, Any] | None:
    """Each flag is a count for every stage, a list of counts, or STAGE=MACHINES."""
    found: dict[str, Any] = {}
    for flag in flags or []:
        # As in "Oven=2,Pack=3".
        for text in flag.split(",") if flag.count("=") == flag.count(",") + 1 else [flag]:
            stage, equals, entry = map(str.strip, text.rpartition("="))
            words = [word.strip() for word in next(csv.reader([entry], skipinitialspace=True), [])]
            counts = [int(word) for word in words if word.isdecimal() and len(word) < 19]
            listed = not equals and len(counts) == len(words) > 1 and flags == [flag]
            if listed:
                return counts
            single = len(counts) == len(words) == 1
            if not (single or (stage and words and all(words) and "=" not in stage)):
                raise InputError(f"--parallel takes {_FORMS}, not {flag!r}")
            found[stage or OTHERS] = counts[0] if single else _machines(words, flag)
    return found or None


def _machines(words: list[str], flag: str) -> list[str] | dict[str, float]:
    speeds = dict(map(_with_speed, words))
    if len(speeds) < len(words) or (len(words) == 1 and not any(map(str.isalpha, words[0]))):
        raise InputError(f"--parallel takes a whole number or distinct names, not {flag!r}")
    return words if words == list(speeds) else speeds


def _with_speed(word: str) -> tuple[str, float]:
    name, _, speed = word.rpartition(":")
    with suppress(ValueError):
        return name.strip() or word, float(speed) if name else 1
    return word, 1
