"""Tables of machines: their kilowatts, their own speeds and their restarts."""

import re
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from pfsp_rs.errors import InputError
from pfsp_rs.model import _clock, _text
from pfsp_rs.reading import _cells, _labels, _units, _vocabulary
from pfsp_rs.reading._notation import Notation
from pfsp_rs.reading._tables.table import Table

_WORDS = {name: set(_labels.fold(text).split()) for name, text in _vocabulary.POWER.items()}
_UNIT = re.compile(r"(?i)(?<![^\W_]|/)(kWh|Wh|MJ|kJ|kW|MW|W|watts?|kilowatts?)(?![^\W_]|/)")
_KILOWATTS = {"kw": 1, "kilowatt": 1, "w": 1e-3, "watt": 1e-3, "mw": 1e3}
_KWH = {"kwh": 1, "wh": 1e-3, "mj": 1 / 3.6, "kj": 1 / 3600}
_NOUNS = {
    "working": "working kW",
    "idle": "idle kW",
    "factor": "time factor",
    "restart_time": "restart time",
    "restart_energy": "restart kWh",
    "restart_power": "restart kW",
    "speed": "speed",
}
_EXAMPLE = 'the headings "Machine", "Working kW" and "Idle kW"'

_Row = dict[str, Any]
"""By role, with the row's "place"."""


def is_power(table: Table) -> bool:
    """Whether it lists machines, and has a column of their power or of their speeds' factors."""
    roles = {role_of(heading) for heading in table.headings or ()}
    if not roles & {"working", "rated", "factor", "restart_energy"}:
        return False
    if {"job", "due", "quantity"} & {*map(_labels.role, table.headings or ())} and not any(
        map(names_machines, table.context.splitlines())
    ):
        return False
    return any(map(names_machines, [*(table.headings or ()), *table.context.splitlines()]))


def power_in(tables: Sequence[Table], machines: Sequence[str], unit: str | None) -> dict[str, Any]:
    """The arguments of an energy model. A machine that lists no speeds has one."""
    if not tables:
        raise InputError(f"expected a table with {_EXAMPLE}")
    rows: dict[str, list[_Row]] = {name: [] for name in machines}
    for table in tables:
        try:
            for name, row in _rows(table, machines, unit):
                rows[name].append(row)
        except InputError as error:
            raise InputError(table.within(str(error))) from None
    if missing := [name for name, own in rows.items() if not any("working" in row for row in own)]:
        raise InputError(f"{tables[0].where} has no working kW for {_text.listed(missing)}")
    found = {name: _machine(name, own) for name, own in rows.items()}
    keys = ("base_power", "idle_power", "machine_speeds", "restart_time", "restart_energy")
    by_key = {key: {name: own[key] for name, own in found.items() if key in own} for key in keys}
    return {"speeds": (1,)} | {key: values for key, values in by_key.items() if values}


def names_machines(label: str) -> bool:
    return _labels.role(label) == "machine" or _labels.has(label, _WORDS["machines"])


def _power_unit(heading: str) -> str | None:
    found = _UNIT.findall(re.sub(r"(?i)(?<![^\W_])k[ _]w", "kW", heading[:200]))
    return found[-1].casefold().removesuffix("s") if found else None


def role_of(heading: str) -> str | None:
    words, unit = (
        set(_labels.words(re.sub(r"(?i)(?<=[a-z])[- ](?=up|by)", "", heading))),
        _power_unit(heading),
    )
    has = {name for name, known in _WORDS.items() if words & known}
    if "restart" in has:
        if unit in _KWH or "energy" in has:
            return "restart_energy"
        return "restart_power" if unit in _KILOWATTS or "power" in has else "restart_time"
    if "factor" in has and words <= _WORDS["factor"] | _WORDS["time"]:
        return "factor"
    if unit in _KILOWATTS or (unit is None and "power" in has and "factor" not in has):
        return "idle" if "idle" in has else "rated" if "rated" in has else "working"
    if unit is None and words and words <= _WORDS["idle"]:
        return "idle"
    return "speed" if "speed" in has and unit is None else None


def _columns(table: Table) -> dict[str, int]:
    having: dict[str, list[int]] = {}
    for column, heading in enumerate(table.headings or ()):
        if (role := role_of(heading)) and table.body.filled[:, column].any():
            having.setdefault(role, []).append(column)
    if rated := having.pop("rated", None):
        having.setdefault("working", rated)
    # Without their partners, these are only facts about a machine.
    if "factor" not in having and len(having.get("speed", ())) > 1:
        del having["speed"]
    if not having.keys() & {"restart_energy", "restart_power"}:
        having.pop("restart_time", None)
    for role, columns in having.items():
        if len(columns) > 1:
            both = " and ".join(map(table.called, columns[:2]))
            raise InputError(f"{both} could both be the {_NOUNS[role]}. Rename one")
    if not having:
        raise InputError(f"expected a table with {_EXAMPLE}")
    return {role: columns[0] for role, columns in having.items()}


def _rows(table: Table, machines: Sequence[str], unit: str | None) -> list[tuple[str, _Row]]:
    """Those of the line's machines. An empty name repeats the one above."""
    body, columns, known = table.body, _columns(table), {_labels.key(m): m for m in machines}
    others = [column for column in range(body.width) if column not in columns.values()]
    names = max(
        (list(map(_labels.key, _labels.filled_down(body.column_text(c)))) for c in others),
        key=lambda keys: len(known.keys() & keys),
        default=[],
    )
    if known.keys().isdisjoint(names):
        raise InputError(f"{body.extent()} names none of the machines {_text.listed(machines)}")
    notation = Notation(body.cells.flat, table.options, body.point_is_usual)
    found = []
    for index, key in enumerate(names):
        row: _Row = {"place": table.within(body.row_place(index))}
        for role, column in columns.items() if key in known else ():
            if body.filled[index, column] and body.kinds[index, column] != _cells.Kind.MISSING:
                try:
                    cell = body.cells[index, column]
                    row[role] = _value(role, cell, table.heading(column), notation, unit)
                except InputError as error:
                    raise InputError(f"{body.place(index, column)}: {error}") from None
        found += [(known[key], row)] if len(row) > 1 else []
    return found


def _value(role: str, cell: _cells.Cell, heading: str, notation: Notation, unit: str | None) -> Any:
    """In kW, in kWh or in the instance's unit of time."""
    number, is_seconds, own_unit = cell, False, _power_unit(heading)
    if isinstance(cell, timedelta):
        number, is_seconds = cell.total_seconds(), True
    elif isinstance(cell, str):
        text = _cells.normal(cell)
        if role != "speed" and (written := re.fullmatch(r"(.*\d) ?([kKM]?Wh?|[kM]J)", text)):
            text, own_unit = written[1], written[2].casefold()
        number, is_seconds = notation.value(text, lambda: False) or (cell, False)
    if role == "speed":
        return number if isinstance(number, float) and not is_seconds else _cells.as_text(cell)
    if not isinstance(number, float) or is_seconds > (role == "restart_time"):
        raise InputError(f"expected a number for the {_NOUNS[role]}, found {_cells.shown(cell)}")
    if not 0 <= number < 1e9 or (role == "factor" and not number):
        raise InputError(f"the {_NOUNS[role]} cannot be {number:g}")
    if role == "restart_time":
        own = "s" if is_seconds else _units.split(heading)[1].unit
        if own is not None and _clock.unit_named(unit) is None:
            raise InputError(
                "the restart time has a unit, and the jobs' have none: give --time-unit"
            )
        return number if own is None else number * _clock.SECONDS[own] / _clock.seconds_in(unit)
    if role == "factor":
        return number
    sizes = _KWH if role == "restart_energy" else _KILOWATTS
    if own_unit not in sizes:
        wanted = "kWh" if role == "restart_energy" else "kW"
        raise InputError(
            f'the unit is not clear. Put it in the heading, as in "{heading} ({wanted})"'
        )
    return number * sizes[own_unit] * (_hours_in(unit) if role == "restart_power" else 1)


def _hours_in(unit: str | None) -> float:
    return _clock.SECONDS[_clock.unit_named(unit) or "s"] / 3600


def _machine(name: str, rows: list[_Row]) -> dict[str, Any]:
    def single(role: str, among: list[_Row]) -> Any:
        having = [row for row in among if role in row]
        for row in having:
            if row[role] != having[0][role]:
                hint = ". Give each row a speed and a time factor" * (role == "working")
                raise InputError(
                    f"{row['place']}: machine {name} has a second {_NOUNS[role]}{hint}"
                )
        return having[0][role] if having else None

    time, energy, power = (single(f"restart_{what}", rows) for what in ("time", "energy", "power"))
    if energy is None and None not in (time, power):
        energy = time * power
    if (time is None) != (energy is None):
        raise InputError(
            f"{rows[0]['place']}: to switch off, {name} needs a restart time and its kWh"
        )
    found = {"idle_power": single("idle", rows), "restart_time": time, "restart_energy": energy}
    speeds = [row for row in rows if "factor" in row or ("speed" in row and len(rows) > 1)]
    plain = single("working", [row for row in rows if row not in speeds])
    for row in speeds:
        for role in ("factor", "working"):
            if role not in row:
                raise InputError(f"{row['place']}: this speed of {name} has no {_NOUNS[role]}")
    own = [
        (row.get("speed", round(1 / row["factor"], 3)), row["factor"], row["working"])
        for row in speeds
    ]
    if plain is not None and (own or not plain) and all(factor != 1 for _, factor, _ in own):
        own.append(("normal" if any(isinstance(speed[0], str) for speed in own) else 1, 1, plain))
    if len({speed for speed, _, _ in own}) < len(own):
        raise InputError(f"{rows[-1]['place']}: machine {name} lists a speed twice")
    found |= {"machine_speeds": own} if own else {"base_power": plain}
    return {key: value for key, value in found.items() if value is not None}
