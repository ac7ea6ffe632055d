"""What a heading says about the cells under it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Set
from functools import lru_cache

from pfsp_rs.model import _clock
from pfsp_rs.reading import _units, _vocabulary

_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?i:(?<=setup|ocess|cycle|queue)(?=time))")
_TWO_WORDS = re.compile(r"(?i)\b(set|change|make)[- ](up|over|ready)")
_LONGEST = 200


def fold(text: str) -> str:
    """The text without case or accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def name_key(name: str | int) -> str:
    """What an option names a row or a column by. Unlike `key`, it also drops accents."""
    return fold(" ".join(str(name).split()))


def words(label: str) -> list[str]:
    spaced = _TWO_WORDS.sub(r"\1\2", _CAMEL_CASE.sub(" ", label[:_LONGEST]))
    return re.findall(r"[^\W\d_]+|\d+|∑", fold(spaced))


def _known(text: str) -> frozenset[str]:
    return frozenset(fold(text).split())


_ROLES = {name: _known(text) for name, text in _vocabulary.ROLES.items()}
_DELIVERY, _DATED = _known(_vocabulary.DELIVERY), _known(_vocabulary.DATED)
_GENERAL = _known(_vocabulary.FILLERS).union(*(_ROLES[name] for name in ("job", "time", "id")))
_OPERATIONS = tuple(_vocabulary.OPERATIONS.split())
_STEMS = "|".join(operation.rstrip("e") for operation in _OPERATIONS)
_OPERATION = re.compile(rf"(?:{_STEMS})\w??(?:e|y|er|ing|ion)?(?<!s)|press")
"""Such as "cutting" and "mixer". Plurals, such as "coats", are counts."""
FROM, TO, INITIAL = map(_known, (_vocabulary.FROM, _vocabulary.TO, _vocabulary.INITIAL))
RUN, CYCLE, BASE = map(_known, (_vocabulary.RUN, _vocabulary.CYCLE, _vocabulary.BASE))
LINES, URGENT, CLOSED = map(_known, (_vocabulary.LINES, _vocabulary.URGENT, _vocabulary.CLOSED))
COUNTS, COUNTING = _known(_vocabulary.COUNTS), _known(_vocabulary.COUNTING)
_STAGES, REPEATED = _known(_vocabulary.STAGES), _known(_vocabulary.REPEATED)
CLOCKED, NOT_PLANNED = _known(_vocabulary.CLOCKED), _known(_vocabulary.NOT_PLANNED)
ALSO_STAGES, MACHINE_FACTS = _known(_vocabulary.ALSO_STAGES), _known(_vocabulary.MACHINE_FACTS)
_AMOUNTS, _ENDINGS = _known(_vocabulary.AMOUNTS), _vocabulary.ENDINGS.split()
ORDERS, POSITIONS = _known(_vocabulary.ORDERS), _known(_vocabulary.POSITIONS)
PRIORITIES = {w: level for level, text in enumerate(_vocabulary.PRIORITIES) for w in _known(text)}
HOURS = {name: _known(text) for name, text in _vocabulary.HOURS.items()}
WEEKDAYS = {word: day for day, text in enumerate(_vocabulary.WEEKDAYS) for word in _known(text)}
EVERY_DAY = _vocabulary.EVERY_DAY
MARKS, NO_MARKS = _known(_vocabulary.MARKS), _known(_vocabulary.NO_MARKS) | {""}
_TELLING = MACHINE_FACTS.union(*_ROLES.values(), RUN, ["parallel", "break", "load"])
_COMPANIONS = {
    "total": _ROLES["machine"] | RUN,
    "setup": _ROLES["machine"],
    "release": {"start"},
    "quantity": BASE | {"open", "planned", "required"},
    "time": RUN | CYCLE,
    **dict.fromkeys(("due", "weight", "priority"), _DELIVERY | {"customer", "tardiness", "late"}),
}
"""The words that may stand beside a role's own without changing it."""


@lru_cache(maxsize=4096)
def role(label: str) -> str | None:
    """The key of `ROLES` that the whole label stands for: "Due date" is one, "Due east" is not."""
    if label.strip() in ("#", "№"):
        return "id"
    bare, measure = _units.split(label)
    if (corner := re.split(r"[/\\]", bare, maxsplit=1))[1:] and mentions(
        corner[1], "job", "machine"
    ):
        return role(corner[0])
    bare = re.sub(r"(?i)^([dwr])_?[ij]$|^(unnamed): \d+$", lambda m: m[2] or f"{m[1]}j", bare)
    found = set(words(_units.BRACKETS.sub("", bare)))
    if found & _DELIVERY and found & _DATED:
        return "due"
    if found & _ROLES["weight"] and _units.other_unit(label):
        return "property"
    if _units.measure(label) and not measure.is_rate and measure.unit:
        return "time"
    found = {word for word in found if not _clock.unit_named(word)}
    for name, known in _ROLES.items():
        if found & known and not found - known - _GENERAL - _COMPANIONS.get(name, set()):
            return name
    ends = {*name_words(label)[:1], last_word(label)}
    if ends & _AMOUNTS and not mentions(label, "property", "setup") and not found & NOT_PLANNED:
        return "quantity"
    only_unit = measure.unit and len(label) > 1 and (bare == label or found <= RUN | CYCLE)
    return "time" if only_unit or (found and found <= RUN - {"plan", "std", "standard"}) else None


def may_tell(label: str) -> bool:
    """Whether any word is known. It is far quicker than `role`, for the names of many jobs."""
    known = (word in _TELLING or _clock.unit_named(word) for word in words(label))
    return any(known) or "%" in label or _units.BRACKETS.search(label) is not None


def name_words(label: str) -> list[str]:
    """The words of a heading, without its unit and whatever else stands in brackets."""
    return words(_units.BRACKETS.sub("", _units.split(label)[0]))


def last_word(label: str) -> str:
    """What a heading is a kind of: "temp" for "Oven temp", and for "Ofentemp."."""
    last = (name_words(label) or [""])[-1]
    return next((end for end in _ENDINGS if last.endswith(end) and len(last) > len(end) + 2), last)


def mentions(label: str, *roles: str) -> bool:
    return any(word in _ROLES[name] for word in words(label) for name in roles)


def has(label: str, known: Set[str]) -> bool:
    return not known.isdisjoint(words(label))


def without(label: str, *roles: str, also: frozenset[str] = frozenset()) -> str:
    """The label without its unit and the words of those roles: "Cut" for "Cut set-up (min)"."""
    known = also.union(*(_ROLES[name] for name in roles))
    spaced = _TWO_WORDS.sub(r"\1\2", _CAMEL_CASE.sub(" ", _units.split(label)[0]))
    kept = re.sub(r"[^\W\d_]+", lambda word: "" if fold(word[0]) in known else word[0], spaced)
    return " ".join(re.sub(r"\(\s*\)", "", kept).split()).strip(" _-–:/.,")


def key(label: str) -> str:
    """What two spellings of one name share."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())


def is_doubtful(label: str) -> bool:
    """Whether a label may name a machine as well as something else: "Mould release"."""
    found = set(name_words(label))
    return (
        mentions(
            " ".join(found), "due", "release", "weight", "priority", "setup", "quantity", "total"
        )
        or (len(found) == 1 and found <= {"delivery", "target", "start", "end", "entrega"})
        or bool(found & {"date", "id"})
    )


def numbered(label: str) -> str | None:
    """What a label counts: "job" for J7 or Order 12, and "machine" for M3."""
    *stem, last = words(_units.split(label)[0]) or [""]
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


def is_step(heading: str) -> bool:
    """Whether a heading for machines may as well head the steps of a route."""
    return heading.casefold().startswith(("op", "stage", "process", "arbeitsgang"))


def is_stage(heading: str) -> bool:
    return has(heading, _STAGES) and role(heading) in ("machine", "step")


def is_operation(label: str) -> bool:
    """Whether the label can hardly be anything but a machine's name, as "Oven temp" can."""
    found = [word for word in name_words(label) if len(word) > 1 and not word.isdecimal()]
    rest = [
        word for word in found if word not in _ROLES["machine"] | _ROLES["time"] | RUN - {"run"}
    ]
    return (numbered(label) == "machine" and not _units.other_unit(label)) or (
        bool(rest) and all(map(_OPERATION.fullmatch, rest))
    )


def counts_machines(label: str) -> bool:
    """Whether a label such as "No. of machines" says how many there are of each."""
    found = name_words(label)
    plural = any(word in _ROLES["machine"] and word.endswith(("s", "en")) for word in found)
    counted = any(mentions(word, "quantity") or word in ("no", "number", "nb") for word in found)
    named = (plural and (counted or len(found) == 1)) or (
        counted and "count" in found and mentions(label, "machine")
    )
    return named or "parallel" in found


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


def filled_down(names: Iterable[str]) -> list[str]:
    """The names with each gap filled from before it, as under a merged cell."""
    filled = [""]
    for name in names:
        filled.append(name or filled[-1])
    return filled[1:]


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
    title = re.sub(r"(?i)\b(?:n_?jobs|nb_?jobs|tasks)\b", "jobs", title)
    title = re.sub(r"(?i)\b(?:nb?_?mach(?:ines)?|stages)\b", "machines", title)
    for form in (r"(?<![\w.])(\d{{1,9}}) +{}\b", r"\b(?:{}\W{{0,3}}|{} ?[=:] ?)(\d{{1,9}})\b"):
        jobs, machines = (
            re.search(form.format(*names), title, re.I)
            for names in (("jobs", "n"), ("machines", "m"))
        )
        if jobs and machines:
            return int(jobs[1]), int(machines[1])
    return None


def is_machine_fact(label: str) -> bool:
    found = set(name_words(label)) - _ROLES["machine"]
    return bool(found) and found <= MACHINE_FACTS


def is_delivery(label: str) -> bool:
    return not _DELIVERY.isdisjoint(words(label))


def counts_up(texts: list[str], starts: tuple[int, ...] | None = (0, 1)) -> bool:
    """Whether the texts are consecutive whole numbers, from one of the `starts` or from any."""
    if not texts or not all(text.isdecimal() and len(text) < 19 for text in texts):
        return False
    first = int(texts[0])
    consecutive = list(map(int, texts)) == list(range(first, first + len(texts)))
    return consecutive and (starts is None or first in starts)
