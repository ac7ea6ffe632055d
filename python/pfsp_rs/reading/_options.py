"""The choices that settle what a file leaves open."""

import codecs
import os
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks, _clock
from pfsp_rs.model._types import FLOWS

ROLES = ("job", "machine", "time", "due", "weight", "release", "family", "ignore")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `read`, which describes them."""

    instance: str | int | None = None
    sheet: str | int | None = None
    jobs_in: str | None = None
    header: bool | None = None
    columns: Mapping[str, str] | Mapping[int, str] | None = None
    decimal: str | None = None
    date_order: str | None = None
    empty: float | None = None
    encoding: str | None = None
    time_unit: str | None = None
    start: datetime | str | None = None
    setups: str | os.PathLike[str] | None = None
    flow: str | None = None
    as_flags: bool = False
    """Whether messages spell these options as the command line does."""

    def __post_init__(self) -> None:
        for name, known in (
            ("jobs_in", ("rows", "columns")),
            ("decimal", (".", ",")),
            ("date_order", ("dmy", "mdy")),
            ("flow", FLOWS),
        ):
            if (value := getattr(self, name)) is not None:
                _checks.choice(self.name(name), value, known)
        if self.columns is not None and not isinstance(self.columns, Mapping):
            raise InputError('columns must give each a role, as in {"Ship by": "due"}')
        for role in (self.columns or {}).values():
            _checks.choice("column role", role, ROLES)
        if self.empty is not None:
            _checks.real(self.name("empty"), self.empty)
        if self.start is not None:
            _clock.moment(self.start)
        if self.encoding is not None:
            try:
                codecs.lookup(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise InputError(f"unknown encoding {self.encoding!r}") from None

    def name(self, option: str) -> str:
        flag = "--column" if option == "columns" else f"--{option.replace('_', '-')}"
        return flag if self.as_flags else option

    def spell(self, option: str, value: object) -> str:
        """An option with a value, as the user would type it."""
        if not self.as_flags:
            return f"{option}={value!r}"
        if isinstance(value, bool):
            return self.name(option if value else f"no_{option}")
        return f"{self.name(option)} {_quoted(str(value))}"

    def spell_role(self, column: str, role: str) -> str:
        if self.as_flags:
            return f"--column {_quoted(f'{column}={role}')}"
        return f"columns={{{column!r}: {role!r}}}"

    def ask_orientation(self, place: str, rows: int, columns: int) -> InputError:
        return InputError(
            f"{place}: this {rows} x {columns} matrix is ambiguous: nothing says whether a row is"
            f" a job or a machine. Give {self.spell('jobs_in', 'rows')}"
            f" or {self.spell('jobs_in', 'columns')}"
        )


def _quoted(text: str) -> str:
    return text if text.replace("=", "").isalnum() else f'"{text}"'
