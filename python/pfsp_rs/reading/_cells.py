"""Single cells: what kind each is, and the number, duration or date that it spells."""

import math
import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from enum import IntEnum
from functools import lru_cache
from typing import TypeAlias

from pfsp_rs.model import _clock, _text

Cell: TypeAlias = str | float | timedelta | date
"""A `date` is a whole day, and a `datetime` a moment."""

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula whose value was not saved."""


class Kind(IntEnum):
    EMPTY = 0
    MISSING = 1
    """A stand-in for nothing, such as "-" or "n/a"."""
    TEXT = 2
    VALUE = 3
    """Also an error such as #N/A, so that its row and its column count, and reading it fails."""


_MISSING = re.compile(r"[-–—?x×]|-+|n/?a|n\.a\.|nan|null|none|tbd", re.I)
_ERROR = re.compile(
    r"#(?:n/[a-z]|nv|н/д|saknas|yok|[¡¿]?[^\W\d_][\w/]*[!?]|#{2,}|bezug|getting_data)|Err:\d{3}",
    re.I,
)
_DIGITS = (
    r"\d+(?:[.,]\d*)?|[.,]\d+"
    r"|\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?"
    r"|\d{1,3}(?:,\d{2,3})*,\d{3}(?:\.\d+)?|\d{1,3}(?:\.\d{3})+(?:,\d+)?"
)
NUMBER = re.compile(rf"[-+]?(?:{_DIGITS})(?:[eE][-+]?\d+)?")
CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+)[:h]([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_HALF_DAY = re.compile(r"(?i)(1[0-2]|0?[1-9])(?::([0-5]\d)(?::[0-5]\d)?)? ?([ap])\.?m\.?")
_AMOUNT = re.compile(rf"({_DIGITS}) ?([^\W\d_]+)\.? ?")
_TIME_OF_DAY = r"(?:[ ,T]+(\d{1,2}):(\d\d)(?::(\d\d))? ?([AaPp][Mm])?)?"
_NUMERIC_DATE = re.compile(rf"(\d{{1,4}})([-./])(\d{{1,2}})\2(\d{{1,4}}){_TIME_OF_DAY}")
_WEEKDAY = re.compile(r"(?i)^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? ")
_WORDED_DATES = ("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y")
_WHOLE = re.compile(r"\d+(?:[.,]0+)?|\d(?:[.,]\d+)?[eE]\+\d\d")
_INVISIBLE = " \u200b\u200e\u200f\ufeff"
_LONGEST_VALUE = 60


def tidy(text: str) -> str:
    """A cell's text without padding, and with each letter and space in its usual form."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ").strip(_INVISIBLE)
    return text.strip()


def as_cell(value: object) -> Cell:
    """A value from a workbook or a frame as one of the types that a grid holds."""
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, float):
        return float(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return float(value) if abs(value) < 2**53 else str(value)
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, date):
        return value
    if isinstance(value, time):
        return datetime.combine(date.min, value, tzinfo=None) - datetime.min
    if isinstance(value, timedelta):
        return value
    return "" if value is None else str(value)


def unguarded(text: str) -> str:
    """A CSV field without what keeps a spreadsheet from taking it for a number or a formula."""
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    guarded = text.startswith("'") and (text[1:2] in tuple("=+-@'") or text[1:].isdecimal())
    return text[1:] if guarded else text


def plain_wholes(texts: list[str]) -> list[str]:
    """Labels such as 1.0 and 2e+00 as 1 and 2, if all are whole numbers written so."""
    if all(text.isascii() and text.isdecimal() for text in texts):
        return texts
    if not all(len(text) < 30 and _WHOLE.fullmatch(normal(text)) for text in texts):
        return texts
    numbers = [float(normal(text).replace(",", ".")) for text in texts]
    return list(map(as_text, numbers)) if all(map(float.is_integer, numbers)) else texts


def normal(text: str) -> str:
    """The text with wide digits, fixed spaces and typographic minus signs made plain."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")


def kind(cell: Cell) -> Kind:
    if not isinstance(cell, str):
        return Kind.MISSING if isinstance(cell, float) and math.isnan(cell) else Kind.VALUE
    return _kind_of_text(cell) if cell else Kind.EMPTY


@lru_cache(maxsize=4096)
def _kind_of_text(cell: str) -> Kind:
    if len(cell) > _LONGEST_VALUE:
        return Kind.TEXT
    text = normal(cell)
    readers = (NUMBER.fullmatch, CLOCK.fullmatch, _HALF_DAY.fullmatch, amounts, dates, is_error)
    if any(spells(text) for spells in readers):
        return Kind.VALUE
    return Kind.MISSING if _MISSING.fullmatch(text) else Kind.TEXT


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def fault(error: str) -> str:
    """What is wrong with a cell that holds an error, to follow its place."""
    if error == UNCALCULATED:
        return (
            "holds a formula that was never calculated, so it has no saved value."
            " Open the workbook in a spreadsheet, recalculate it and save it"
        )
    return f"holds the error {error}. Mend it in the spreadsheet"


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else _text.number(cell)
    return str(cell).removesuffix(" 00:00:00") if isinstance(cell, datetime) else str(cell)


def shown(cell: Cell) -> str:
    """A cell as a message quotes it."""
    text = as_text(cell)
    return repr(text if len(text) <= 40 else f"{text[:37]}...")


def amounts(text: str) -> list[tuple[str, str]]:
    """The numbers and units of a duration such as "1h 30m", or nothing."""
    parts, at = [], 0
    while found := _AMOUNT.match(text, at):
        unit = "min" if found[2] == "m" else _clock.unit_named(found[2])
        if unit is None or (len(found[2]) == 1 and found[2].isupper() and " " not in found[0]):
            return []
        parts.append((found[1], unit))
        at = found.end()
    return parts if at == len(text) else []


def time_of_day(cell: Cell) -> timedelta | None:
    """The time since midnight, if the cell could be a reading of the clock."""
    if isinstance(cell, str):
        if found := _HALF_DAY.fullmatch(normal(cell)):
            hours = int(found[1]) % 12 + 12 * (found[3] in "pP")
            return timedelta(hours=hours, minutes=int(found[2] or 0))
        if (found := CLOCK.fullmatch(normal(cell))) and not found[1] and len(found[2]) < 3:
            seconds = float((found[4] or "0").replace(",", "."))
            cell = timedelta(hours=int(found[2]), minutes=int(found[3]), seconds=seconds)
    return cell if isinstance(cell, timedelta) and timedelta() <= cell <= timedelta(1) else None


def dates(text: str) -> dict[str, datetime]:
    """The date that the text spells if the day comes first ("dmy"), and if the month does."""
    if len(text) < 6 or not text[-1].isalnum():
        return {}
    text = _WEEKDAY.sub("", text)
    if found := _NUMERIC_DATE.fullmatch(text):
        return _numeric_dates(found)
    with suppress(ValueError):
        if re.match(r"\d{4}-\d\d-\d\d", text):
            return dict.fromkeys(("dmy", "mdy"), datetime.fromisoformat(text).replace(tzinfo=None))
    spaced = re.sub(r"[-,. ]+", " ", text)
    if re.match(r"\d\d? [A-Za-z]{3,9} \d\d|[A-Za-z]{3,9} \d\d? \d{4}", spaced):
        for form in _WORDED_DATES:
            for full_form in (form, f"{form} %H:%M"):
                with suppress(ValueError):
                    return dict.fromkeys(("dmy", "mdy"), datetime.strptime(spaced, full_form))
    return {}


def _numeric_dates(found: re.Match[str]) -> dict[str, datetime]:
    first, second, third = int(found[1]), int(found[3]), int(found[4])
    hour, minute, seconds = (int(part or 0) for part in found.groups()[4:7])
    if found[8]:
        hour = hour % 12 + (12 if found[8].casefold() == "pm" else 0)
    if len(found[1]) == 4:
        readings = dict.fromkeys(("dmy", "mdy"), (first, second, third))
    elif len(found[4]) in (2, 4):
        year = third + (2000 if third < 100 else 0)
        readings = {"dmy": (year, second, first), "mdy": (year, first, second)}
        if found[2] == ".":
            readings["mdy"] = readings["dmy"]
    else:
        return {}
    valid = {}
    for order, day in readings.items():
        with suppress(ValueError):
            valid[order] = datetime(*day, hour, minute, seconds)
    return valid


def is_date(cell: Cell) -> bool:
    return isinstance(cell, date) or (isinstance(cell, str) and bool(dates(normal(cell))))


def packed_date(cell: Cell) -> datetime | None:
    """The day that a number such as 20270104 spells, as ERP systems write it."""
    text = re.sub(r"[.,]0$|[., ](?=\d{3}(?:\D|$))", "", as_text(cell))
    if len(text) in (8, 12, 14) and text.isdecimal() and text.startswith("20"):
        with suppress(ValueError):
            return datetime.strptime(text.ljust(14, "0"), "%Y%m%d%H%M%S")
    return None


def is_no_date(cell: Cell) -> bool:
    """Whether the cell is how they write that there is none."""
    return as_text(cell) in ("0", "00000000", "99991231", "99999999")
