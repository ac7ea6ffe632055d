"""What a number counts, as a heading or a cell says it: "min", "s/pc", "sheets/h" or "°C"."""

import re
from functools import lru_cache
from typing import NamedTuple

from pfsp_rs.model import _clock
from pfsp_rs.reading import _vocabulary

BRACKETS = re.compile(r"\s*[(\[（［]([^()\[\]]{0,40}?)[)\]）］]")
PIECES, BATCHES = (frozenset(text.split()) for text in (_vocabulary.PIECES, _vocabulary.BATCHES))
_OTHER_UNITS = frozenset(_vocabulary.OTHER_UNITS.split())
_CLOCK_FORMATS = {"mm:ss": "min", "m:ss": "min", "hh:mm": "h", "h:mm": "h"}
_ALSO_NAMES = ("tim", "sn", "mn", "dk", "ora", "hod", "saat")
"""These are units only in brackets."""
_HOURLY = ("pph", "uph", "sph", "iph", "cph")
_PER = r"(?: ?/ ?|(?:^| )(?:per|pro|je|par|por|pour|na|za|al|på|на) |每)"
_COUNTED = re.compile(
    r"(\d{1,3}(?:[ .,']?000){0,2}|k|thousand|hundred)?(?:(?<![a-z]) ?| |$)([^\W\d_]*[23²³]?)\.?"
)
_EACH = re.compile(r"(?i)\b(?:each|ea|apiece)\b\.?$")
_LAST_WORDS = re.compile(r"[_,/]\s?| in | ")
_SYMBOLS = re.compile(r"[°℃℉%‰€$£¥₺₽µμ⌀]|m[²³]|(?<!\w)[Øø](?!\w)")
_SETTING = re.compile(r"(?<![^\W\d_]|/)\d[\d.,]* ?(?:[°℃℉%µμ]\w?|[^\W\d_]{1,3}\b)")
"""In "Cure 180 °C", the unit is that of the 180."""
_SYMBOLIC = re.compile(
    r"[AVWNK]|[a-z]{1,2}|[a-zA-Z]?[a-z][A-Z]\w?|[A-Z][b-df-hj-np-tv-z]{1,2}|[a-z]\w{0,2}/\w{1,3}"
)
_LONGEST = 200


class Measure(NamedTuple):
    unit: str | None = None
    """A unit of time."""
    of: str | None = None
    """What a time is for, or a rate counts, such as "pc". It is empty where a rate does not say."""
    pieces: float = 1
    """How many of those a time is for."""
    is_rate: bool = False


@lru_cache(maxsize=4096)
def measure(text: str) -> Measure | None:
    """The measure that the whole text spells."""
    text = _EACH.sub("per pc", text[:60].casefold().replace("_", " ").strip().removeprefix("in "))
    if unit := _clock.unit_named(text) or _CLOCK_FORMATS.get(text):
        return Measure(unit)
    if text in _HOURLY:
        return Measure("h", "", is_rate=True)
    if len(sides := re.split(_PER, text)) != 2:
        return None
    above, below = map(_clock.unit_named, sides)
    found = _COUNTED.fullmatch(sides[0] if below else sides[1])
    if found is None or (above and below) or not (above or below or not sides[0]):
        return None
    amount = {"k": "1000", "thousand": "1000", "hundred": "100"}.get(found[1], found[1] or "1")
    count = float(re.sub(r"\D", "", amount))
    if not count or not (below or found[0]) or found[2] in ("eur", "usd", "shift"):
        return None
    return Measure(above or below, found[2], 1 / count if below else count, bool(below))


@lru_cache(maxsize=4096)
def split(label: str) -> tuple[str, Measure]:
    """A heading such as "Cutting (min/pc)" as the name and the measure."""
    name, found = label[:_LONGEST], Measure()
    for _ in range(2):
        # Twice, for "Time per piece (min)".
        if (taken := _in_brackets(name) or _at_the_end(name)) is None:
            break
        if (taken[1].unit and found.unit) or None not in (taken[1].of, found.of):
            break
        name, unit = taken[0], found.unit or taken[1].unit
        found = (found if taken[1].of is None else taken[1])._replace(unit=unit)
    return (name or label if found != Measure() else label), found


def _in_brackets(label: str) -> tuple[str, Measure] | None:
    for brackets in BRACKETS.finditer(label):
        found = measure(brackets[1])
        if found and (found.unit or _is_countable(found)):
            return (label[: brackets.start()] + label[brackets.end() :]).strip(), found
    return None


def _at_the_end(label: str) -> tuple[str, Measure] | None:
    starts = [(0, 0), *(gap.span() for gap in _LAST_WORDS.finditer(label))][-6:]
    for end, start in starts:
        for tail in (label[start:], label[end:]):
            found = measure(tail)
            if found is None or not (found.unit or _is_countable(found)):
                continue
            if (found.is_rate and not _is_rate(found, tail)) or tail.strip().lower() in _ALSO_NAMES:
                continue
            if found.is_rate and not end:
                return re.split(_PER, label)[0], found
            # "Machine H" and "line_d" are names, not hours and days.
            if len(tail.strip(" .,_/")) > 1 or _names_a_time(label[:end]) or label[end] == "/":
                return None if _clock.unit_named(label[:end]) else (label[:end].strip(), found)
    return None


def _is_rate(found: Measure, text: str) -> bool:
    """Outside brackets, "Cut/min" gives a unit, as scientists write it, and "sheets/h" a rate."""
    counted = found.of or ""
    if "/" not in text or counted in PIECES | _OTHER_UNITS:
        return bool(counted) or text.strip().casefold() in _HOURLY
    is_name = _names_a_time(counted) or counted.startswith(tuple(_vocabulary.OPERATIONS.split()))
    return found.unit == "h" and bool(counted) and not is_name


def _is_countable(found: Measure) -> bool:
    """Without a unit, only the words tell "Time/pc" from "Cut/Fold"."""
    return found.of in PIECES or found.of in BATCHES or found.pieces > 1


def _names_a_time(name: str) -> bool:
    known = " ".join(_vocabulary.ROLES[role] for role in ("time", "due", "release")).split()
    return any(word in known for word in re.findall(r"[^\W\d_]+", name.casefold()))


def other_unit(label: str) -> tuple[str, bool] | None:
    """A unit that is no time, and whether it can only be a unit: "Tow bar" may be a name."""
    label = _SETTING.sub("", label[:_LONGEST])
    inside = [found[1].strip(" .") for found in BRACKETS.finditer(label[:_LONGEST])]
    for text in inside:
        # "Press (A)" and "Cut (M2)" are names.
        if _SYMBOLS.search(text) or (_is_other(text) and not re.fullmatch(r"[A-Z]\d?", text)):
            return text, True
    for text in filter(_SYMBOLIC.fullmatch, inside):
        if (len(text) > 1 or text.isupper()) and measure(text) is None:
            return text, False
    last = re.split(r"[ _,]", label[:_LONGEST].strip(" ."))[-1]
    if symbol := _SYMBOLS.search(label[:_LONGEST]):
        return (last if symbol[0] in last else symbol[0]), True
    if len(last) > 1 and _is_other(last) and not re.fullmatch(r"M\d", last):
        return last, False
    return None


def _is_other(text: str) -> bool:
    return text.casefold().partition("/")[0].strip() in _OTHER_UNITS or is_piece(text)


def unknown_ratio(label: str) -> str | None:
    """What stands in brackets like "pcs/h" does, but is not understood."""
    inside = (found[1] for found in BRACKETS.finditer(label[:_LONGEST]))
    return next((text for text in inside if "/" in text and not measure(text)), None)


def is_physical(unit: str) -> bool:
    return unit.casefold() in _OTHER_UNITS or bool(_SYMBOLS.search(unit))


def is_piece(unit: str) -> bool:
    # Times are in "units" too, where their unit does not matter.
    return unit.casefold() in PIECES - {"unit", "units"}


def is_unit(word: str) -> bool:
    """Whether a cell is a unit of any kind. A lone capital is a machine's name."""
    lone_capital = len(word) == 1 and word.isupper()
    return not lone_capital and bool(
        measure(word) or _is_other(word) or _SYMBOLS.fullmatch(word[:1])
    )


def in_title(title: str) -> Measure:
    """The measure that a title such as "Times in minutes per piece" gives."""
    lead, end = r"(?:\b(?:in|en|em|w|units?:?)\s+|[(\[]|^)", r"(?=\s*(?:$|[^\w\s/]))"
    stated = re.findall(rf"(?im){lead}(\w+{_PER}[\w ]{{1,20}}?){end}", title)
    stated += re.findall(rf"(?:\b(?:in|en|em|w|units?:?)\s+|[(\[])(\w+)\b{end}", title)
    stated += re.findall(rf"(?i)\b(\w{{4,}}{_PER}\w+)", title)
    stated += [
        word
        for line in title.splitlines()
        if _names_a_time(line)
        for word in re.findall(r"\w{5,}s\b|hours", line)
        if not stated
    ]
    stated += re.findall(r"(?i)\b(?:per|pro|je|par|por) \w+(?: \w+)?", title)
    found = [each for text in stated if (each := measure(text) or measure(text.rpartition(" ")[0]))]
    found = [each for each in found if not each.is_rate or each.of in PIECES]
    units = {each.unit for each in found if each.unit}
    counted = next(
        (each for each in found if each.of and (each.unit or _is_countable(each))), Measure()
    )
    return counted._replace(unit=units.pop() if len(units) == 1 else None)
