"""What a heading says about the cells under it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from pfsp_rs.model import _clock
from pfsp_rs.reading import _vocabulary

_BRACKETS = re.compile(r"\s*[(\[（［]([^()\[\]]{0,40}?)[)\]）］]")
_TRAILING_UNIT = re.compile(r"(?:[_,/]\s?| in | )(\w{1,10})\.?$")
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")
_CLOCK_FORMATS = {"mm:ss": "min", "m:ss": "min", "hh:mm": "h", "h:mm": "h"}
_TWO_WORDS = re.compile(r"(?i)\b(set|change)[- ](up|over)")
_MASSES = {"kg", "g", "t", "lb", "lbs", "кг"}
_LONGEST = 200


def fold(text: str) -> str:
    """The text without case or accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words(label: str) -> list[str]:
    spaced = _TWO_WORDS.sub(r"\1\2", _CAMEL_CASE.sub(" ", label[:_LONGEST]))
    return re.findall(r"[^\W\d_]+|\d+|∑", fold(spaced))


def _known(text: str) -> frozenset[str]:
    return frozenset(fold(text).split())


_ROLES = {name: _known(text) for name, text in _vocabulary.ROLES.items()}
_DELIVERY, _DATED = _known(_vocabulary.DELIVERY), _known(_vocabulary.DATED)
_GENERAL = _known(_vocabulary.FILLERS).union(*(_ROLES[name] for name in ("job", "time", "id")))
_MACHINE_FACTS = _known(_vocabulary.MACHINE_FACTS)
_OPERATIONS = tuple(_vocabulary.OPERATIONS.split())
FROM, TO, INITIAL = map(_known, (_vocabulary.FROM, _vocabulary.TO, _vocabulary.INITIAL))


@lru_cache(maxsize=4096)
def role(label: str) -> str | None:
    """The key of `ROLES` that the whole label stands for: "Due date" is one, "Due east" is not."""
    if label.strip() in ("#", "№"):
        return "id"
    if (corner := re.split(r"[/\\]", label, maxsplit=1))[1:] and mentions(
        corner[1], "job", "machine"
    ):
        return role(corner[0])
    bare = split_unit(label)[0]
    bare = re.sub(r"(?i)^([dwr])_?[ij]$|^(unnamed): \d+$", lambda m: m[2] or f"{m[1]}j", bare)
    found = set(words(_BRACKETS.sub("", bare)))
    if found & _DELIVERY and found & _DATED:
        return "due"
    if _MASSES & set(words(label)) and found & _ROLES["weight"]:
        return "other"
    for name, known in _ROLES.items():
        rest = {word for word in found - known - _GENERAL if not _clock.unit_named(word)}
        if name in ("total", "setup"):
            rest -= _ROLES["machine"]
        elif name == "release":
            rest -= {"start"}
        elif name in ("due", "weight"):
            rest -= _DELIVERY | {"customer", "tardiness", "late"}
        if found & known and not rest:
            return name
    return "time" if _clock.unit_named(label) and len(label) > 1 else None


def mentions(label: str, *roles: str) -> bool:
    return any(word in _ROLES[name] for word in words(label) for name in roles)


def is_doubtful(label: str) -> bool:
    """Whether a label may name a machine as well as something else: "Mould release"."""
    found = set(words(label))
    return (
        mentions(label, "due", "release", "weight", "setup", "quantity", "total")
        or (len(found) == 1 and found <= {"delivery", "target", "start", "end", "entrega"})
        or bool(found & {"date", "id", "lead"})
    )


def numbered(label: str) -> str | None:
    """What a label counts: "job" for J7 or Order 12, and "machine" for M3."""
    *stem, last = words(split_unit(label)[0]) or [""]
    if not stem or not (last.isdecimal() or len(last) == 1):
        return None
    for name, letters in (("machine", ("m", "м")), ("job", ("j",))):
        known = _ROLES[name] | _ROLES["step"] if name == "machine" else _ROLES[name]
        if stem[-1] in known or stem[-1] in letters:
            return name
    return None


def is_machine(label: str) -> bool:
    found = words(label)
    return numbered(label) == "machine" or any(word.startswith(_OPERATIONS) for word in found)


def pattern(label: str) -> str:
    """What the labels of a numbered series share: "J#" for J1, J2 and J10."""
    return re.sub(r"\d+", "#", label)


def natural(label: str) -> list[tuple[int, str]]:
    """A key that sorts M2 before M10."""
    parts = re.split(r"(\d+)", label)
    return [(len(p.lstrip("0")), p.lstrip("0")) if p.isdecimal() else (0, p) for p in parts]


def sorted_as_text(labels: list[str]) -> bool:
    """Whether a series runs M1, M10, M2, as a pivot table leaves it."""
    is_series = len(set(map(pattern, labels))) == 1
    return is_series and labels == sorted(labels) != sorted(labels, key=natural)


def in_series(label: str, others: Iterable[str]) -> bool:
    """Whether the label is numbered in the same way as one of the others."""
    return "#" in pattern(label) and pattern(label) in map(pattern, others)


def split_unit(label: str) -> tuple[str, str | None]:
    """A heading such as "Cutting (min)" as the name and the unit of time."""
    for found in _BRACKETS.finditer(label[:_LONGEST]):
        inside = found[1].casefold().removeprefix("in ")
        if unit := _clock.unit_named(inside) or _CLOCK_FORMATS.get(inside):
            return (label[: found.start()] + label[found.end() :]).strip() or label, unit
    last = _TRAILING_UNIT.search(label[:_LONGEST])
    # "Machine H" and "line_d" are names, not hours and days.
    if last and (unit := _clock.unit_named(last[1])):
        name = label[: last.start()].strip()
        if len(last[1]) > 1 or mentions(name, "time", "due", "release"):
            return name or label, unit
    return label, None


def is_unit(word: str) -> bool:
    """Whether a word is a unit of time, mass or count. A lone capital is a machine's name."""
    others = (*_MASSES, *_CLOCK_FORMATS, "pcs")
    return not (len(word) == 1 and word.isupper()) and bool(
        _clock.unit_named(word) or word in others
    )


def unit_in(title: str) -> str | None:
    """The unit that a title such as "Times in minutes" gives."""
    stated = re.findall(r"(?:\b(?:in|en|em|w|units?:?)\s+|[(\[])(\w+)\b(?=\s*(?:$|[^\w\s]))", title)
    units = {unit for word in stated if (unit := _clock.unit_named(word))}
    return units.pop() if len(units) == 1 else None


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with "(2)" and so on after those that repeat an earlier one."""
    given = list(names)
    taken, seen, result = set(given), Counter[str](), []
    for name in given:
        seen[name] += 1
        while (new := name if seen[name] == 1 else f"{name} ({seen[name]})") != name:
            if new not in taken:
                break
            seen[name] += 1
        taken.add(new)
        result.append(new)
    return result


def sizes_in(title: str) -> tuple[int, int] | None:
    """The sizes in a title such as "20 jobs, 5 machines" or "n=20 m=5"."""
    for form in (r"(?<![\w.])(\d{{1,9}}) +{}\b", r"\b(?:{}\W{{0,3}}|{} ?= ?)(\d{{1,9}})\b"):
        jobs, machines = (
            re.search(form.format(*names), title, re.I)
            for names in (("jobs", "n"), ("machines", "m"))
        )
        if jobs and machines:
            return int(jobs[1]), int(machines[1])
    return None


def is_machine_fact(label: str) -> bool:
    found = set(words(_BRACKETS.sub("", label))) - _ROLES["machine"]
    return bool(found) and found <= _MACHINE_FACTS


def is_delivery(label: str) -> bool:
    return not _DELIVERY.isdisjoint(words(label))


def counts_up(texts: list[str], starts: tuple[int, ...] | None = (0, 1)) -> bool:
    """Whether the texts are consecutive whole numbers, from one of the `starts` or from any."""
    if not texts or not all(text.isdecimal() and len(text) < 19 for text in texts):
        return False
    first = int(texts[0])
    consecutive = list(map(int, texts)) == list(range(first, first + len(texts)))
    return consecutive and (starts is None or first in starts)
