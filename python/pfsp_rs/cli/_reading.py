"""The flags that say how to read an instance, for every subcommand that takes one."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.io._read import read_instances
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._options import ROLES, Options
from pfsp_rs.reading._sources import finish
from pfsp_rs.reading._tables.attributes import UNUSED_DUE_DATES
from pfsp_rs.taillard import NAME, taillard


def _flag(
    kind: Any, text: str, *names: str, metavar: str | None = None, panel: str = "Reading the file"
) -> Any:
    option = typer.Option(*names, help=text, metavar=metavar, rich_help_panel=panel)
    return Annotated[kind | None, option]


_LINE = "The line"
_FLAGS = {
    "flow": _flag(str, "buffered, blocking, no-wait or no-idle.", panel=_LINE),
    "setups": _flag(Path, "A file with the changeover times.", panel=_LINE),
    "time_unit": _flag(str, "What the times count: s, min, h or d.", panel=_LINE),
    "start": _flag(str, 'When the plan starts, as in "2027-01-04 06:00".', panel=_LINE),
    "instance": _flag(str, "Which of the file's instances, by name or number."),
    "sheet": _flag(str, "The sheet with the jobs, by name or number."),
    "jobs_in": _flag(str, "rows or columns."),
    "header": _flag(bool, "Whether the first row holds headings.", "--header/--no-header"),
    "columns": _flag(
        list[str],
        f"A column's role: {', '.join(ROLES)}. Repeat it for more.",
        "--column",
        metavar="NAME=ROLE",
    ),
    "decimal": _flag(str, 'The decimal mark: "." or ",".'),
    "date_order": _flag(str, "dmy or mdy, for dates such as 03/04/2027."),
    "empty": _flag(float, "The time that an empty cell stands for."),
    "encoding": _flag(str, "The text's encoding, such as cp1250."),
}


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Replaces a command's keyword parameter `reading`, of type `Options`, with all the flags."""

    @functools.wraps(command)
    def wrapped(**arguments: Any) -> None:
        given = {name: arguments.pop(name) for name in _FLAGS}
        given["columns"] = dict(map(_column_role, given["columns"] or []))
        command(**arguments, reading=Options(**given, as_flags=True))

    own = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    flags = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=flag)
        for name, flag in _FLAGS.items()
    ]
    vars(wrapped)["__signature__"] = inspect.Signature([*own, *flags])
    wrapped.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *flags)}
    return wrapped


def load_instance(source: str, reading: Options, objective: str = "makespan") -> Instance:
    """The instance in a file, or the one of Taillard's that has this name."""
    instance = load_instances(source, reading, every=False)[0]
    if objective == "tardiness" and instance.due_dates is None:
        unused = (note for note in instance.notes if note.startswith(UNUSED_DUE_DATES))
        hint = f"none were found. Name their column, as in {reading.spell_role('Ship by', 'due')}"
        reason = next(unused, hint).removeprefix(f"{UNUSED_DUE_DATES}: ")
        raise InputError(f"{source}: objective 'tardiness' needs due dates, but {reason}")
    return instance


def load_instances(source: str, reading: Options, every: bool = True) -> list[Instance]:
    if not NAME.fullmatch(source) or Path(source).exists():
        return read_instances(source, reading, every)
    line = {name: getattr(reading, name) for name in ("flow", "setups", "time_unit", "start")}
    if replace(reading, columns=reading.columns or None) != Options(**line, as_flags=True):
        raise InputError(f"{source} is built in, so the flags for reading a file do not apply")
    built_in = taillard(source)
    return [Instance(**finish(Draft(built_in.times, name=built_in.name), reading))]


def _column_role(text: str) -> tuple[str, str]:
    name, equals, role = text.rpartition("=")
    if not equals:
        raise InputError(f'--column takes NAME=ROLE, as in "Ship by=due", not {text!r}')
    return name, role.strip()
