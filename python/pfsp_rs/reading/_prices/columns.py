"""Which column holds the prices, and in what unit."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.reading import _cells, _labels

CARBON = re.compile(r"(?i)co[2₂]")
_UNIT = re.compile(r"([^\s()\[\]/_]+(?: ?CO2 ?(?:eq?\.?)?)?)(?: ?/ ?|[ _]per[ _])([kM]Wh)", re.I)
_GRAMS = re.compile(r"(?i)(g|kg|t|lbs?) ?(?:co2.*)?")
_IN_GRAMS = {"g": 1, "kg": 1e3, "t": 1e6, "lb": 453.59237, "lbs": 453.59237}
_SIGNS = {"€": "EUR", "euro": "EUR", "£": "GBP", "$": "$", "kr": "kr", "zł": "PLN", "kč": "CZK"}
_HUNDREDTHS = {
    **dict.fromkeys(("p", "pence"), "GBP"),
    **dict.fromkeys(("€ct", "€c", "c€", "eurocent", "eurct"), "EUR"),
    **dict.fromkeys(("ct", "cts", "snt"), "EUR"),
    **dict.fromkeys(("c", "cent", "cents", "¢"), None),
    **dict.fromkeys(("öre", "øre"), "kr"),
    **dict.fromkeys(("rp", "rp."), "CHF"),
}


class Unit(NamedTuple):
    name: str | None
    factor: float
    """Turns the column's numbers into that unit for a kWh."""


def unit_in(heading: str) -> Unit | None:
    if (found := _UNIT.search(_cells.normal(heading[:300]))) is None:
        return None
    word, factor = found[1].casefold(), 1.0 if found[2].casefold() == "kwh" else 1e-3
    if grams := _GRAMS.fullmatch(word):
        return Unit("gCO2eq", factor * _IN_GRAMS[grams[1]])
    if word in _HUNDREDTHS:
        return Unit(_HUNDREDTHS[word], factor / 100)
    if word in _SIGNS or re.fullmatch("[A-Z]{3}", found[1]) or word in ("eur", "gbp", "usd", "chf"):
        return Unit(_SIGNS.get(word, found[1].upper()), factor)
    return None


def chosen(headings: Mapping[int, str], wanted: str | None) -> int:
    """One of the columns that hold numbers."""
    priced = {column: text for column, text in headings.items() if unit_in(text)}
    if wanted is not None:
        among = matching(headings, wanted, exactly=True) or matching(priced or headings, wanted)
        if not among:
            raise InputError(
                f"no column of numbers is called {wanted!r}. {_choice(priced or headings)}"
            )
    else:
        # What a plant would be paid for its own power is no cost.
        bought = {c: text for c, text in priced.items() if "export" not in _labels.words(text)}
        among = bought or priced or dict(headings)
    if not among:
        raise InputError("expected a column of prices beside the times")
    if not (with_unit := {column: text for column, text in among.items() if column in priced}):
        raise InputError(
            f"column {_cells.shown(next(iter(among.values())))} does not say its unit."
            ' Put it in the heading, as in "Price (EUR/MWh)" or "Price (ct/kWh)"'
        )
    if len(with_unit) > 1:
        raise InputError(f"{len(with_unit)} columns could be meant. {_choice(with_unit)}")
    return next(iter(with_unit))


def matching(names: Mapping[int, str], wanted: str, exactly: bool = False) -> dict[int, str]:
    def folded(text: str) -> str:
        return " ".join(_labels.fold(text).split())

    key = folded(wanted)
    return {
        index: name
        for index, name in names.items()
        if key == folded(name) or (not exactly and key in folded(name))
    }


def _choice(headings: Mapping[int, str]) -> str:
    names = [text if len(headings) < 4 else text.partition(" [")[0] for text in headings.values()]
    quoted = [_cells.shown(name) if len(name) > 99 else repr(name) for name in names]
    return f"Name one, or a part of it, with --tariff-column (column=): {_text.listed(quoted, 30)}"
