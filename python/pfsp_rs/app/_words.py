"""Roles and messages in a planner's words. Where one gives advice, the page has a button for it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from pfsp_rs.app._settings import SETTINGS
from pfsp_rs.model import _text
from pfsp_rs.reading._options import ROLES, Flags

Offers: TypeAlias = dict[str, dict[str, str]]
"""By the words that stand for it: a choice to make, or only the setting to go to."""
Message: TypeAlias = list[dict[str, str]]
"""Pieces with `words`. Those that are buttons have an offer's keys too."""

_ROLES = {
    "ignore": "Left out",
    "due": "Due date",
    "release": "Earliest start",
    "base": "Base quantity",
    "weight": "Weight (high first)",
    "rank": "Rank (1 first)",
    "parallel": "Parallel machine",
    "count": "Machine count",
    "total": "Total, left out",
    "hidden": "Hidden, left out",
    "route": "Route, left out",
}
_PLAINER = {
    "and pinned do not": "and pinned jobs do not",
    "the energy model and": "energy plans and",
    **{f"flow {flow!r}": f"“{words}”" for flow, words in (SETTINGS["flow"].answers or {}).items()},
}
_LONGEST_BUTTON = 80
_OF_THE_LIBRARY = re.compile(
    r"--([a-z-]+)(?: \(\w+=\))?|\b(max_makespan|max_power|keep_due_dates|skip_zeros)\b"
)


def role_label(role: str) -> str:
    return _ROLES.get(role, role.capitalize())


def _place_label(key: str) -> str:
    table, _, place = key.rpartition("!")
    return f"{place} in table {table}" if table and place.isalnum() else key


def choice_label(setting: str, key: str, text: str) -> str:
    if setting in ROLES:
        return f"{_place_label(key)}: {role_label(text)}"
    label, kind, answers, _ = SETTINGS[setting]
    text = text.replace("T", " ") if kind == "moment" else text
    return f"{label}: {key + '=' * bool(key)}{(answers or {}).get(text, text)}"


@dataclass(frozen=True, kw_only=True)
class Fields(Flags):
    """Messages spell these as the page labels them."""

    offers: Offers = field(default_factory=dict, compare=False)
    """All that they have offered."""

    def name(self, option: str) -> str:
        if option in SETTINGS:
            return self._offer(SETTINGS[option].label, setting=option)
        return "the menus in the sheet" if option in ROLES else super().name(option)

    def spell(self, option: str, value: object) -> str:
        # The advice for a start only shows its form.
        if option == "start":
            return self.name(option)
        key, entry = next(iter(value.items())) if isinstance(value, Mapping) else ("", value)
        text = str(entry) if isinstance(entry, bool) else self.words(option, entry)[-1]
        key = " ".join(key.split())
        return self._offer(choice_label(option, key, text), setting=option, key=key, text=text)

    def ask_role(self, name: str, *roles: str, option: str = "columns") -> str:
        return "Choose " + " or ".join(self.spell_role(name, role, option) for role in roles)

    def either(self, option: str, first: object, second: object) -> str:
        return f"Choose {self.spell(option, first)} or {self.spell(option, second)}"

    def _offer(self, label: str, **offer: str) -> str:
        self.offers[words := f"“{label}”"] = offer
        return words


def message(text: str, offers: Offers | None = None) -> Message:
    """As a sentence. Below the readers, the library names flags, which become fields here."""
    fields = Fields(offers=dict(offers or {}))

    def as_field(found: re.Match[str]) -> str:
        setting = (found[1] or found[2]).replace("-", "_")
        return fields.name(setting) if setting in SETTINGS else found[0]

    for theirs, ours in _PLAINER.items():
        text = text.replace(theirs, ours)
    pieces: Message = []
    for at, piece in enumerate(_split(text, list(fields.offers))):
        inner = [piece] if at % 2 else None
        inner = inner or _split(_OF_THE_LIBRARY.sub(as_field, piece), list(fields.offers))
        pieces += [_piece(words, fields.offers.get(words)) for words in inner if words]
    for first in pieces[:1]:
        first["words"] = first["words"][0].upper() + first["words"][1:]
    return pieces


def _split(text: str, phrases: Sequence[str]) -> list[str]:
    """Every second piece is one of the phrases."""
    present = [re.escape(phrase) for phrase in phrases if phrase in text]
    return re.split(f"({'|'.join(present)})", text) if present else [text]


def _piece(words: str, offer: Mapping[str, Any] | None) -> dict[str, str]:
    if offer and len(words := words[1:-1]) > _LONGEST_BUTTON:
        words = f"{words[: _LONGEST_BUTTON // 2]}…{words[-_LONGEST_BUTTON // 2 :]}"
    return {"words": _text.printable(words), **(offer or {})}
