"""The flags that say how to read an instance, for every subcommand that takes one."""

from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any

import typer

from pfsp_rs.cli._completion import one_of
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.io._layout import options_of
from pfsp_rs.io._read import read_instances
from pfsp_rs.model._types import DATED, FLOWS
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._options import DATE_ORDERS, JOBS_IN, Flags, Options
from pfsp_rs.reading._parts import COLUMN_ROLES, ROW_ROLES, TABLE_ROLES
from pfsp_rs.reading._sources import finish
from pfsp_rs.reading._tables.dates import UNUSED_DUE_DATES
from pfsp_rs.reading._typed.calendar import parse_rules
from pfsp_rs.reading._typed.parallel import parse_parallel
from pfsp_rs.taillard import NAME, taillard


def _line(text: str, values: Collection[str] = ()) -> Any:
    return typer.Option(help=text, autocompletion=one_of(values), rich_help_panel="The line")


def _hours(text: str, metavar: str | None = None) -> Any:
    return typer.Option(
        help=text,
        metavar=metavar,
        rich_help_panel="Working hours (each for the line, or as MACHINE=...; repeat for more)",
    )


def _file(text: str, *names: str, metavar: str | None = None, values: Collection[str] = ()) -> Any:
    return typer.Option(
        *names,
        help=text,
        autocompletion=one_of(values),
        metavar=metavar,
        rich_help_panel="Reading the file",
    )


def _roles(option: str, whose: str, roles: tuple[str, ...]) -> Any:
    return _file(
        f"{whose} role: {', '.join(roles)}. Repeat it for more.", option, metavar="NAME=ROLE"
    )


_OF_THE_LINE = (
    *("flow", "setups", "time_unit", "start", "timezone", "skip_zeros", "uninterrupted"),
    *("shifts", "holidays", "breaks", "busy_until", "parallel", "lines", "strict", "otherwise"),
)
_PER_PIECE = "Whether the times are for one piece, and so multiplied by the quantity."
_PARALLEL = "The machines in each stage: 1,2,1 or Oven=2 or Oven=Deck,Rack. Repeat it for more."
_HIDDEN = "Whether hidden rows and columns count."
_HEADER = "Whether the first row holds headings."


def reading_flags(
    flow: Annotated[str | None, _line("buffered, blocking, no-wait or no-idle.", FLOWS)] = None,
    setups: Annotated[Path | None, _line("A file with the changeover times.")] = None,
    time_unit: Annotated[
        str | None, _line("What the times count: s, min, h or d.", ("s", "min", "h", "d"))
    ] = None,
    start: Annotated[str | None, _line('When the plan starts, as in "2027-01-04 06:00".')] = None,
    timezone: Annotated[str | None, _line("The plant's, such as Europe/Berlin.")] = None,
    skip_zeros: Annotated[
        bool | None, _line("Jobs pass by machines on which they take no time.")
    ] = None,
    parallel: Annotated[list[str] | None, _line(_PARALLEL)] = None,
    lines: Annotated[int | None, _line("How many such lines stand side by side.")] = None,
    uninterrupted: Annotated[list[str] | None, _line("Machines whose work must not pause.")] = None,
    shifts: Annotated[list[str] | None, _hours('As in "Mon-Fri 06:00-10:00, 10:30-14:00".')] = None,
    holidays: Annotated[
        list[str] | None, _hours("As in 2027-01-06,2027-03-26..2027-03-29.")
    ] = None,
    breaks: Annotated[
        list[str] | None, _hours("One-off, in numbers or dates and times.", "FROM..TO")
    ] = None,
    busy_until: Annotated[list[str] | None, _hours("When it is first free.")] = None,
    instance: Annotated[
        str | None, _file("Which of the file's instances, by name or number.")
    ] = None,
    sheet: Annotated[str | None, _file("The sheet with the jobs, by name or number.")] = None,
    jobs_in: Annotated[str | None, _file("rows or columns.", values=JOBS_IN)] = None,
    header: Annotated[bool | None, _file(_HEADER, "--header/--no-header")] = None,
    columns: Annotated[list[str] | None, _roles("--column", "A column's", COLUMN_ROLES)] = None,
    rows: Annotated[list[str] | None, _roles("--row", "A row's", ROW_ROLES)] = None,
    tables: Annotated[list[str] | None, _roles("--table", "A sheet's", TABLE_ROLES)] = None,
    per_piece: Annotated[bool | None, _file(_PER_PIECE, "--per-piece/--no-per-piece")] = None,
    hidden: Annotated[bool | None, _file(_HIDDEN, "--hidden/--no-hidden")] = None,
    decimal: Annotated[str | None, _file('The decimal mark: "." or ",".')] = None,
    date_order: Annotated[
        str | None,
        _file("dmy or mdy for 03/04/2027, serial for 46391.", values=DATE_ORDERS),
    ] = None,
    empty: Annotated[float | None, _file("The time that an empty cell stands for.")] = None,
    encoding: Annotated[str | None, _file("The text's encoding, such as cp1250.")] = None,
    layout: Annotated[Path | None, _file("A layout that pfsp inspect saved.")] = None,
    strict: Annotated[bool, _file("Stop at any doubt about the file.", "--strict")] = False,
) -> Options:
    given: dict[str, Any] = dict(locals())
    for option in ("columns", "rows", "tables"):
        given[option] = dict(_role(option, text) for text in given[option] or []) or None
    return options_of(given | parse_rules(given) | {"parallel": parse_parallel(parallel)}, Flags)


def load_instance(source: str, reading: Options, objective: str = "makespan") -> Instance:
    """The instance in a file, or the one of Taillard's that has this name."""
    instance = load_instances(source, reading, every=False)[0]
    if objective in DATED and instance.due_dates is None:
        unused = (doubt for doubt in instance.doubts if doubt.startswith(UNUSED_DUE_DATES))
        hint = f"none were found. Name their column, as in {reading.spell_role('Ship by', 'due')}"
        reason = next(unused, hint).removeprefix(f"{UNUSED_DUE_DATES}: ")
        raise InputError(f"{source}: objective {objective!r} needs due dates, but {reason}")
    return instance


def load_instances(source: str, reading: Options, every: bool = True) -> list[Instance]:
    if not NAME.fullmatch(source) or Path(source).exists():
        return read_instances(source, reading, every)
    line = {name: getattr(reading, name) for name in _OF_THE_LINE}
    if reading != Flags(**line):
        raise InputError(f"{source} is built in, so the flags for reading a file do not apply")
    built_in = taillard(source)
    return [Instance(**finish(Draft(built_in.times, name=built_in.name), reading))]


def _role(option: str, text: str) -> tuple[str, str]:
    name, equals, role = text.rpartition("=")
    if not equals:
        raise InputError(f'--{option[:-1]} takes NAME=ROLE, as in "Old=ignore", not {text!r}')
    return name, role.strip()
