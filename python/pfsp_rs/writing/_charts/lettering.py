"""Users' names as matplotlib text: literal, measured, and in a font that has their letters."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from typing import Any

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from pfsp_rs.model import _text

_FAMILY = "DejaVu Sans"
_LONGEST_LABEL = 48


class Lettering:
    def __init__(self, texts: Iterable[str]) -> None:
        self._missing = {char for text in texts for char in _text.printable(text)}
        families = [_FAMILY]
        self._missing -= _covered(font_manager.findfont(_FAMILY), self._missing)
        for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name):
            usable = (
                font.style == "normal" and font.weight == 400 and "Last Resort" not in font.name
            )
            if self._missing and usable and (found := _covered(font.fname, self._missing)):
                self._missing -= found
                families.append(font.name)
        self.style: dict[str, Any] = {
            "fontfamily": [*families, "sans-serif"],
            "parse_math": False,
            "usetex": False,
        }

    def label(self, name: str, stand_in: str | None, longest: int = 24) -> str:
        """The name, shortened if need be, or the stand-in if no installed font can draw it."""
        text = _text.printable(name)
        if stand_in is not None and not self._missing.isdisjoint(text):
            return stand_in
        half = longest // 2
        return text if len(text) <= longest else f"{text[:half]}…{text[1 - half :]}"


def literal(name: str) -> str:
    """A name that matplotlib will not read as mathematics, short enough to leave room to plot."""
    text, half = _text.printable(name), _LONGEST_LABEL // 2
    short = text if len(text) <= _LONGEST_LABEL else f"{text[:half]}…{text[-half:]}"
    return short.replace("$", r"\$")


def width(text: str, size: float) -> float:
    """In points."""
    return size * sum(map(_advance, text))


@cache
def _advance(char: str) -> float:
    font = font_manager.get_font(font_manager.findfont(_FAMILY))
    if not font.get_char_index(ord(char)):
        return 1.0
    font.set_size(100, 72)
    return font.load_char(ord(char)).linearHoriAdvance / 65536 / 100


def _covered(file: str, chars: set[str]) -> set[str]:
    with suppress(OSError, RuntimeError):
        font = FT2Font(file)
        return {char for char in chars if font.get_char_index(ord(char))}
    return set()
