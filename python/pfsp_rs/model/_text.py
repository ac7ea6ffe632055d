"""Numbers and users' names as they are shown to people."""

import math
import unicodedata
from collections.abc import Sequence

from pfsp_rs.model._clock import SECONDS, Clock, unit_named

_LEAST_SPELLED = {0.001: 300_000, 1: 300, 60: 1440}
"""By the seconds in a unit. Hours and days are easy to picture as they are."""
_BIDI_CONTROLS = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


def number(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:.12g}"


def rounded(value: float, digits: int = 6) -> float:
    """To significant digits. An integer stays whole."""
    return value if isinstance(value, int) else float(f"{value:.{digits}g}")


def amount(value: float, unit: str | None) -> str:
    return number(value) + (f" {unit}" if unit else "")


def span(value: float, unit: str | None) -> str:
    """An amount of time that a person can picture: "2 d 3 h 20 min" for 184,800 seconds."""
    length = SECONDS.get(unit_named(unit) or "", 0)
    if abs(value) < _LEAST_SPELLED.get(length, math.inf):
        return amount(rounded(value), unit)
    hours, minutes = divmod(round(abs(value) * length / 60), 60)
    parts = zip((*divmod(hours, 24), minutes), ("d", "h", "min"), strict=True)
    return "-" * (value < 0) + " ".join(f"{count} {name}" for count, name in parts if count)


def moment(time: float, unit: str | None, clock: Clock | None) -> str:
    """A time as people know it: by the clock, where there is one."""
    return amount(time, unit) if clock is None else f"{clock.at(time):%a %Y-%m-%d %H:%M}"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.2f} s"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], most: int = 5) -> str:
    if len(items) <= most:
        return ", ".join(items)
    return f"{', '.join(items[: most - 1])} and {len(items) - most + 1} more"


def printable(text: str) -> str:
    """The text with its control characters spelled out, so that a terminal does not obey them."""
    if text.isprintable():
        return text
    return "".join(ascii(char)[1:-1] if _is_control(char) else char for char in text)


def _is_control(char: str) -> bool:
    category, direction = unicodedata.category(char), unicodedata.bidirectional(char)
    unwritable = category in ("Cc", "Cs", "Zl", "Zp") or char in "\ufffe\uffff"
    return unwritable or direction in _BIDI_CONTROLS


def width(text: str) -> int:
    """In the cells of a terminal or a sheet."""
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)
