"""The choices that settle what a file leaves open."""

import codecs
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks, _clock
from pfsp_rs.model._resources import MOST_MACHINES, OTHERS
from pfsp_rs.model._types import FLOWS
from pfsp_rs.reading._parts import COLUMN_ROLES, ROW_ROLES, TABLE_ROLES, Part

ROLES = {"columns": COLUMN_ROLES, "rows": ROW_ROLES, "tables": TABLE_ROLES}

JOBS_IN = ("rows", "columns")
DATE_ORDERS = ("dmy", "mdy", "serial")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `read`, which describes them. A subclass spells them otherwise."""

    instance: str | int | None = None
    sheet: str | int | None = None
    jobs_in: str | None = None
    header: bool | None = None
    columns: Mapping[str, str] | Mapping[int, str] | None = None
    rows: Mapping[str, str] | Mapping[int, str] | None = None
    tables: Mapping[str, str] | None = None
    per_piece: bool | None = None
    hidden: bool | None = None
    decimal: str | None = None
    date_order: str | None = None
    empty: float | None = None
    encoding: str | None = None
    time_unit: str | None = None
    start: datetime | str | None = None
    setups: str | os.PathLike[str] | None = None
    flow: str | None = None
    timezone: Any = None
    shifts: Any = None
    holidays: Any = None
    breaks: Any = None
    uninterrupted: Any = None
    busy_until: Any = None
    skip_zeros: bool | None = None
    parallel: Any = None
    lines: int | None = None
    strict: bool = False
    layout: Sequence[Part] = ()
    otherwise: Mapping[str, Any] = field(default_factory=dict)
    """The start, the time zone and each stage's machines, if neither user nor file gives them."""

    def __post_init__(self) -> None:
        for name, known in (
            ("jobs_in", JOBS_IN),
            ("decimal", (".", ",")),
            ("date_order", DATE_ORDERS),
            ("flow", FLOWS),
        ):
            if (value := getattr(self, name)) is not None:
                _checks.choice(self.name(name), value, known)
        for name, roles in ROLES.items():
            if not isinstance(given := getattr(self, name), Mapping | None):
                raise InputError(f'{name} must give each a role, as in {{"Old": "ignore"}}')
            for role in (given or {}).values():
                _checks.choice(f"{name[:-1]} role", role, roles)
        for name in ("per_piece", "hidden", "skip_zeros"):
            if (value := getattr(self, name)) not in (None, True, False):
                raise InputError(f"{name} must be true or false, not {value!r}")
        if self.lines is not None:
            _checks.whole(self.name("lines"), self.lines, least=1, most=MOST_MACHINES)
        for stage in self.parallel if isinstance(self.parallel, Mapping) else ():
            if not isinstance(stage, str):
                raise InputError(
                    f'parallel must name each stage, as in {{"Oven": 2}}, not {stage!r}'
                )
        if self.empty is not None:
            _checks.real(self.name("empty"), self.empty)
        if self.start is not None:
            _clock.moment(self.start)
        if self.timezone is not None:
            _clock.zone_named(self.timezone)
        if self.encoding is not None:
            try:
                codecs.lookup(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise InputError(f"unknown encoding {self.encoding!r}") from None

    @property
    def zone(self) -> str | None:
        return None if self.timezone is None else _clock.zone_named(self.timezone)

    def settles(self, stage: str) -> bool:
        """Whether `parallel` says what machines the stage has."""
        if isinstance(self.parallel, Mapping):
            return stage in self.parallel or OTHERS in self.parallel
        return self.parallel is not None

    def name(self, option: str) -> str:
        return option

    def spell(self, option: str, value: object) -> str:
        """An option with a value, as the user would give it."""
        return f"{option}={value!r}"

    def spell_role(self, name: str, role: str, option: str = "columns") -> str:
        return self.spell(option, {name: role})

    def spell_stage(self, stage: str, machines: int | Sequence[str]) -> str:
        return self.spell("parallel", {stage: machines})

    def ask_role(self, name: str, *roles: str, option: str = "columns") -> str:
        """The advice to choose among the roles."""
        first, *others = roles
        listed = " or ".join(filter(None, (", ".join(others[:-1]), *others[-1:])))
        rest = f", or the role {listed}" if others else ""
        return f"Give {self.spell_role(name, first, option)}{rest}"

    def ask_orientation(self, place: str, rows: int, columns: int) -> InputError:
        return InputError(
            f"{place}: this {rows} x {columns} matrix is ambiguous: nothing says whether a row is"
            f" a job or a machine. {self.either('jobs_in', 'rows', 'columns')}"
        )

    def either(self, option: str, first: object, second: object) -> str:
        return f"Give {self.spell(option, first)} or {self.spell(option, second)}"


class Flags(Options):
    """Messages spell these as the command line does."""

    def name(self, option: str) -> str:
        return "--" + (option[:-1] if option in ROLES else option.replace("_", "-"))

    def spell(self, option: str, value: object) -> str:
        flag, *values = self.words(option, value)
        return " ".join([flag, *map(_quoted, values)])

    def words(self, option: str, value: object) -> list[str]:
        """The arguments of a command that give an option this value."""
        if isinstance(value, bool):
            return [self.name(option if value else f"no_{option}")]
        if not isinstance(value, Mapping):
            return [self.name(option), _listed(value)]
        entries = (f"{name}={_listed(entry)}" for name, entry in value.items())
        return [word for entry in entries for word in (self.name(option), entry)]


def _listed(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _quoted(text: str) -> str:
    return text if text.replace("=", "").isalnum() else '"{}"'.format(text.replace('"', '\\"'))
