"""The page's fields. Most bear the name of a flag, and take the same text."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks
from pfsp_rs.reading._options import ROLES

Choices: TypeAlias = Mapping[tuple[str, str], str]
"""Texts by their setting, and by the table, column, row or stage that they are for, if any."""

SEPARATOR = "|"
"""Between the texts of a flag that repeats."""
_LONGEST = 2000


class Setting(NamedTuple):
    label: str
    kind: str = "text"
    """Also "texts" for a flag that repeats, "whole", "number", "moment" or "switch"."""
    answers: Mapping[str, str] | None = None
    """Where there are only a few, each with its label."""
    hint: str = ""

    def value(self, text: str) -> Any:
        if self.kind == "texts":
            return [each.strip() for each in text.split(SEPARATOR) if each.strip()]
        if self.kind == "switch":
            return text == "True"
        # 1,250 could be either, but 0,18 and 0,125 are decimals.
        if self.kind == "number" and re.fullmatch(r"-?(0,\d+|\d+,(\d\d?|\d{4,}))", text):
            text = text.replace(",", ".")
        try:
            return {"whole": int, "number": float}.get(self.kind, str)(text)
        except ValueError:
            wanted = "a whole number" if self.kind == "whole" else "a number such as 1.5"
            raise InputError(f"“{self.label}” takes {wanted}, not {text}") from None


def _switch(label: str, yes: str, no: str) -> Setting:
    return Setting(label, "switch", {"True": yes, "False": no})


def _one_of(label: str, answers: Mapping[str, str]) -> Setting:
    return Setting(label, answers=answers)


OF_THE_FILE = {
    "per_piece": _switch("Times are for", "one piece", "a whole job"),
    "jobs_in": _one_of("Jobs are in", {"rows": "rows", "columns": "columns"}),
    "header": _switch("First row", "headings", "times"),
    "hidden": _switch("Hidden rows and columns", "count", "are left out"),
    "decimal": _one_of("Decimal mark", {".": "point", ",": "comma"}),
    "date_order": _one_of("Dates", {"dmy": "day first", "mdy": "month first", "serial": "numbers"}),
    "empty": Setting("Time of an empty cell", "number"),
    "skip_zeros": _switch("With no time at a machine", "jobs pass it by", "jobs still queue"),
    "encoding": Setting("Text encoding", hint="cp1250"),
    "sheet": Setting("Sheet with the jobs", hint="2"),
    "instance": Setting("Table with the jobs", hint="2"),
}
UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days"}
_FLOWS = {"buffered": "jobs queue", "blocking": "no room to queue"}
_FLOWS |= {"no-wait": "jobs never wait", "no-idle": "machines never idle"}
OF_THE_LINE = {
    "start": Setting("Start", "moment"),
    "shifts": Setting("Shifts", "texts", hint="Mon-Fri 06:00-14:00"),
    "time_unit": _one_of("Time unit", UNITS),
    "holidays": Setting("Holidays", "texts", hint="2027-01-06, 2027-03-26..2027-03-29"),
    "breaks": Setting("Downtime", "texts", hint="Oven=2027-01-05 08:00..2027-01-05 12:00"),
    "timezone": Setting("Time zone", hint="Europe/Berlin"),
    "parallel": Setting("Parallel machines", "texts", hint="Oven=2"),
    "lines": Setting("Identical lines", "whole", hint="1"),
    "flow": _one_of("Between machines", _FLOWS),
}
OBJECTIVES = {
    "tardiness": "Least lateness in all",
    "late-jobs": "Fewest late jobs",
    "max-lateness": "Least lateness of any job",
    "makespan": "Shortest makespan",
    "flowtime": "Least time in the shop",
    "changeovers": "Least changeover time",
}
_LIMITS = {"1": "1 second", "5": "5 seconds", "30": "30 seconds", "120": "2 minutes"}
OF_THE_SEARCH = {
    "objective": _one_of("Objective", OBJECTIVES),
    "time_limit": Setting("Search for", "number", _LIMITS | {"600": "10 minutes"}),
}
OF_THE_BILL = {
    "price": Setting("Price of a kWh", "number", hint="0.18"),
    "peak_hours": Setting("Peak hours", hint="Mon-Fri 07:00-20:00"),
    "peak_price": Setting("Peak price", "number", hint="0.31"),
    "price_unit": Setting("Currency", hint="EUR"),
    "tariff_column": Setting("Column with the prices", hint="Germany"),
    "tariff_timezone": Setting("Time zone of the prices", hint="UTC"),
    "max_makespan": Setting("Deadline", "moment"),
    "max_power": Setting("Most power (kW)", "number"),
    "keep_due_dates": _one_of("Due dates", {"True": "must be kept"})._replace(kind="switch"),
}
SETTINGS = OF_THE_FILE | OF_THE_LINE | OF_THE_SEARCH | OF_THE_BILL
"""No request can set any other option, and so none that is a path."""
READING = (*OF_THE_FILE, *OF_THE_LINE, *ROLES)


def with_choice(choices: Choices, setting: str, key: str, text: str) -> Choices:
    """An empty text takes the choice back. The newest goes last, where it overrides others."""
    _checks.choice("setting", setting, (*SETTINGS, *ROLES))
    if not isinstance(key, str) or not isinstance(text, str) or len(key + text) > _LONGEST:
        raise InputError(f"a setting takes a text of at most {_LONGEST:,} characters")
    if bool(key) != (setting in ROLES) and setting != "parallel":
        raise InputError(f"only a role is for a part of the file, and not {setting} for {key!r}")
    others = {place: old for place, old in choices.items() if place != (setting, key)}
    if not (text := text.strip()):
        return others
    if setting in ROLES:
        _checks.choice("role", text, ROLES[setting])
    elif (field := SETTINGS[setting]).answers:
        _checks.choice(field.label.lower(), text, field.answers)
    else:
        field.value(text)
    return others | {(setting, key): text}


def among(choices: Choices, settings: tuple[str, ...] | Mapping[str, Setting]) -> Choices:
    return {place: text for place, text in choices.items() if place[0] in settings}


def values(choices: Choices) -> dict[str, Any]:
    """As the command would get them from its flags, but with a mapping for each kind of role."""
    found: dict[str, Any] = {}
    for (setting, key), text in choices.items():
        if setting in ROLES:
            found.setdefault(setting, {})[key] = text
        elif SETTINGS[setting].kind == "texts":
            texts = [f"{key}={text}"] if key else SETTINGS[setting].value(text)
            found.setdefault(setting, []).extend(texts)
        else:
            found[setting] = SETTINGS[setting].value(text)
    return found
