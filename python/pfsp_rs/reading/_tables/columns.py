"""What a column's heading and the kind of its cells say that it is for.

A column of numbers that nothing explains comes out as a "machine". That is only a proposal, which
`signs` weighs in a wide table, and which stands nowhere else.
"""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _labels, _units
from pfsp_rs.reading._parts import Look
from pfsp_rs.reading._tables import priorities
from pfsp_rs.reading._tables.given import column_roles
from pfsp_rs.reading._tables.table import Table

ATTRIBUTES = ("due", "release", "weight", "rank", "family", "pinned")
HEADING, COUNTED, _DATES = "its heading", "the times are for each of these", "it holds dates"
ROUGH = "its cells look like times, but are not numbers"
_INITIALS = {"d": "due", "w": "weight", "r": "release", "j": "job"}
_ROUGH_TIME = re.compile(
    r"(?i)(?:[~≈<>≤≥]|ca\.?|approx\.?|about|min\.?|max\.?)? ?\d{1,4}(?:[.,]\d+)?"
    r"(?: ?(?:[-–~/+]|to|bis) ?\d{1,4}(?:[.,]\d+)?)? ?[+?*']?(?: ?(?:min|h|s))?"
)
_COUNT = re.compile(r"\d[\d.,' ]* ?[^\W\d_]+[23²³]?\.?")


def stated_roles(table: Table, by_place: bool = False) -> list[str | None]:
    """The role that the user or its heading gives each column."""
    headings = table.headings or [""] * table.body.width
    roles = list(map(_labels.role, headings))
    # Among A, B and C, D is a machine. Among M1, M2 and M3 it is a due date.
    if all(heading.casefold() in "dwrj" for heading in headings if len(heading) == 1):
        roles = [_INITIALS.get(h.casefold(), role) for h, role in zip(headings, roles, strict=True)]
    given = column_roles(table, by_place)
    return [given[column].role if column in given else role for column, role in enumerate(roles)]


def described(table: Table, counted: Collection[str], by_place: bool = True) -> Table:
    """The table with a part for each column. `counted` is what times are for, such as "sheet"."""
    given, table = column_roles(table, by_place), replace(table, parts=[])
    for column, stated in enumerate(stated_roles(table, by_place)):
        found = given.get(column) or _look(table, column, stated, counted)
        table.parts.append(
            table.part(table.body.column_place(column), table.heading(column), "", "")
        )
        table.decide(column, found.role, found.evidence, *found.others)
    return table


def _look(table: Table, column: int, stated: str | None, counted: Collection[str]) -> Look:
    body, heading = table.body, table.heading(column)
    has_values = bool(body.valued[:, column].any())
    if stated == "pinned":
        return Look(stated, HEADING)
    if stated in ("total", "route", "family") and body.filled[:, column].any():
        return _urgency(table, column) or Look(stated, HEADING)
    if not body.filled[:, column].any():
        firm = stated is None and (table.has_unit(column) or _labels.is_machine(heading))
        return Look("machine", HEADING) if firm else Look("ignore", "it is empty")
    if holds_units(table, column):
        return Look("unit", "its cells are units of time")
    if stated in ("weight", "priority", "rank") or priorities.explains_itself(heading):
        return priorities.look(table, column, stated)
    if stated in ("due", "release"):
        why = "it holds neither dates nor times"
        return Look(stated, HEADING) if has_values else Look("ignore", why, ["ignore"])
    dated = table.holds_dates(column)
    if not dated and (found := _look_at_counts(table, column, stated, counted)):
        return found
    in_words = not has_values or 2 * body.worded[:, column].sum() > body.height
    if in_words and (found := _look_at_words(table, column, stated)):
        return found
    if dated and stated not in ("job", "id") and not _labels.is_operation(heading):
        if _labels.mentions(heading, "due") or _labels.is_delivery(heading):
            return Look("due", "it holds dates, and its heading")
        known = stated is not None or _labels.has(heading, _labels.CLOCKED)
        return Look("ignore", _DATES, [] if known else ["due", "release"])
    return _look_at_numbers(table, column, stated)


def _look_at_counts(
    table: Table, column: int, stated: str | None, counted: Collection[str]
) -> Look | None:
    heading, body = table.heading(column), table.sample.body
    texts = body.cells[body.worded[:, column], column]
    if table.has_unit(column) or not (
        body.valued[:, column].any() or (len(texts) and all(map(_COUNT.fullmatch, texts)))
    ):
        return None
    if counts(heading, counted) and (stated not in ("job", "id") or heading.endswith("s")):
        return Look("quantity", COUNTED)
    unit = (_units.other_unit(heading) or [""])[0]
    if (
        stated == "quantity"
        and unit
        and not _units.is_piece(unit)
        and _labels.has(heading, {"size", "volume"})
    ):
        return None
    if stated == "quantity" or (not stated and _units.is_piece(unit)):
        return Look("base" if _labels.has(heading, _labels.BASE) else "quantity", HEADING)
    return None


def _look_at_words(table: Table, column: int, stated: str | None) -> Look | None:
    """Nothing, if the column should hold times all the same."""
    heading, body = table.heading(column), table.sample.body
    texts = [_labels.fold(text) for text in body.cells[body.worded[:, column], column]]
    if stated in (None, "time"):
        rough = 2 * sum(map(bool, map(_ROUGH_TIME.fullmatch, texts))) > len(texts)
        is_machine = _labels.is_machine(heading) and (rough or not texts)
        if table.has_unit(column) or is_machine or _labels.numbered(heading) == "machine":
            return None
        if rough:
            return Look("ignore", ROUGH, ["machine"])
    closed = [text for text in texts if text.removeprefix("on ") in _labels.CLOSED]
    if closed and stated in (None, "other"):
        why = f"but {closed[0]!r} may mark a job that should not be planned. If so, remove its row"
        return Look("ignore", why, ["ignore"])
    return _urgency(table, column) or Look("ignore", "it holds words")


def _urgency(table: Table, column: int) -> Look | None:
    texts = set(map(_labels.fold, table.sample.body.column_text(column))) - {""}
    ranked = len(texts) > 1 and texts <= _labels.PRIORITIES.keys() - {"a", "b", "c", "yes", "no"}
    has_due_dates = ranked and "due" in map(_labels.role, table.headings or [])
    if has_due_dates or _labels.has(table.heading(column), _labels.URGENT - {"hot"}):
        return Look("ignore", "but it may say which jobs are urgent", ["weight"])
    return None


def _look_at_numbers(table: Table, column: int, stated: str | None) -> Look:
    heading, timed = table.heading(column), table.has_unit(column)
    if timed and stated in ("other", "job", "quantity"):
        return Look("machine", "but it is not named like one", ["ignore"])
    if stated not in (None, "machine", "time", "setup"):
        return Look("ignore", HEADING)
    unit, certain = _units.other_unit(heading) or ("", False)
    # Beside "Cut (m1)", the m2 of "Weld (m2)" is no area.
    if certain and not timed and not any("(m1)" in other for other in table.headings or []):
        return Look("ignore", f"its unit, {unit}, is no time")
    qualified = _labels.has(
        heading, _labels.NOT_PLANNED | _labels.CLOCKED | {"incl", "including", "with"}
    )
    if _labels.mentions(heading, "setup") and not qualified:
        return Look("ignore" if _labels.mentions(heading, "property") else "setup", HEADING)
    return Look("machine", "it holds numbers")


def holds_units(table: Table, column: int) -> bool:
    body = table.sample.body
    if body.valued[:, column].any() or not body.worded[:, column].any():
        return False
    texts = set(body.cells[body.worded[:, column], column])
    # Alone, S and H may be sizes or grades.
    spelled = any(len(text) > 1 or text.islower() for text in texts)
    named = _labels.has(table.heading(column), {"unit", "uom", "einheit"})
    timed = [bool(found and found.unit) for found in map(_units.measure, texts)]
    return any(timed) if named else all(timed) and spelled


def counts(heading: str, counted: Collection[str]) -> bool:
    """Whether a heading names a thing that is counted: "Sheets" a sheet, and "Area (m²)" an m2."""
    if (
        _labels.mentions(_labels.last_word(heading), "property")
        and len(_labels.name_words(heading)) > 1
    ):
        return False
    names = re.findall(r"[^\W_]+", _labels.fold(heading))
    for thing in map(_labels.fold, counted):
        stem = thing[:-1] if len(thing) > 3 else thing
        inflected = (name.startswith(stem) and len(name) < len(thing) + 4 for name in names)
        if (thing in names and thing not in _units.PIECES) or (
            len(thing) > 2 and thing not in names and any(inflected)
        ):
            return True
    return False


def counted_in(table: Table) -> set[str]:
    """What the table's times are for, or its rates count."""
    measures = [table.measure(column) for column in range(table.body.width)]
    for column in range(table.body.width):
        if holds_units(table, column):
            measures += filter(None, map(_units.measure, set(table.body.column_text(column))))
    return {each.of for each in measures if each.of is not None and each.unit}


def guess_quantity(table: Table, candidates: list[int]) -> None:
    """Where a quantity is needed and none is named, the first column of whole numbers is one."""
    for column in [] if table.having("quantity") else candidates:
        named = table.has_unit(column) or _labels.is_operation(table.heading(column))
        if not named and not (np.nan_to_num(table.sample.numbers[:, column]) % 1).any():
            table.decide(
                column, "quantity", "the times need one, and it holds whole numbers", "ignore"
            )
            return


def is_explained(heading: str) -> bool:
    """Whether a heading says enough of its numbers to leave them out in silence."""
    known = _labels.mentions(heading, "property", "id", "total", "outcome")
    known = known or _labels.has(heading, _labels.CLOCKED | _labels.NOT_PLANNED)
    return known or _units.other_unit(heading) is not None


def settle_without_machines(table: Table, *also: str) -> None:
    """In a table whose columns are not machines, numbers that nothing explains are a doubt.

    `also` are the roles that only a table of times can give them.
    """
    for column in [] if also else table.having("machine", "time", "setup"):
        if table.is_given(column) or table.parts[column].role == "setup":
            table.decide(
                column, "ignore", "times and setups belong in the table of times", "ignore"
            )
    for column in table.guessed("machine"):
        matter = np.nan_to_num(table.sample.numbers[:, column]).any()
        if matter and not is_explained(table.heading(column)):
            roles = (*also, "quantity", "due", "release", "weight")
            table.decide(column, "ignore", "but its numbers may matter to the plan", *roles)
        else:
            table.decide(column, "ignore", HEADING if matter else "it holds only 0")
    settle_attributes(table)


def settle_attributes(table: Table) -> None:
    """Keeps one column of each kind, and drops the doubts that a known due date answers."""
    for roles in (("due",), ("release",), ("weight", "rank"), ("family",), ("pinned",)):
        first, *others = sorted(table.having(*roles), key=lambda c: not table.is_given(c)) or [0]
        pair = [first, *others] if len(others) == 1 else []
        if any(map(table.holds_dates, pair)) and any(map(table.holds_times_of_day, pair)):
            continue
        for column in others:
            why = f"{table.called(first)} has the role {roles[0]} already"
            if table.is_given(column):
                raise InputError(f"{table.called(column)}: {why}")
            settled = table.is_given(first) or roles == ("family",)
            table.decide(column, "ignore", why, *() if settled else roles[:1])
    for column in table.having("ignore") if table.having("due") else ():
        if table.parts[column].evidence == _DATES:
            table.parts[column].doubt = None
