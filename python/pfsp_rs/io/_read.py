"""The front door for files and frames."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _clock, _text
from pfsp_rs.reading import _formats, _frame, _labels
from pfsp_rs.reading._draft import Draft, Entry
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.attributes import UNUSED_DUE_DATES
from pfsp_rs.reading._tables.changeovers import add_changeovers
from pfsp_rs.reading._tables.sheets import Contents

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

Source: TypeAlias = "str | os.PathLike[str] | pl.DataFrame | pd.DataFrame"


def read(
    path: Source,
    instance: str | int | None = None,
    *,
    sheet: str | int | None = None,
    jobs_in: str | None = None,
    header: bool | None = None,
    columns: Mapping[str, str] | Mapping[int, str] | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    empty: float | None = None,
    encoding: str | None = None,
    time_unit: str | None = None,
    start: datetime | str | None = None,
    setups: str | os.PathLike[str] | None = None,
    flow: str | None = None,
) -> Instance:
    """The instance in a table, a workbook, a benchmark file, a saved result or a data frame.

    The content decides how a file is read, and the instance's `notes` say what was understood.
    Where a file is ambiguous, the `InputError` names the argument that settles it.

    Args:
        path: A file, or a polars or pandas frame.
        instance: Which of several, by name or by number from 1. The default is the first.
        sheet: The sheet with the jobs, by name or by number from 1.
        jobs_in: "rows" or "columns".
        header: Whether the table's first row holds headings.
        columns: Roles by heading, letter or number, as in `{"Ship by": "due"}`. The roles are
            "job", "machine", "time", "due", "release", "weight", "family" and "ignore".
        decimal: The decimal mark, "." or ",".
        date_order: "dmy" or "mdy", for dates such as 03/04/2027.
        empty: The time that an empty cell stands for.
        encoding: The text's encoding, such as "cp1250".
        time_unit: What plain numbers count: "s", "min", "h" or "d". Other times are converted.
        start: The date and time of time 0. Calendar dates in the file are counted from it.
        setups: Another file, with the changeover times.
        flow: "buffered", "blocking", "no-wait" or "no-idle".
    """
    options = Options(
        instance=instance,
        sheet=sheet,
        jobs_in=jobs_in,
        header=header,
        columns=columns,
        decimal=decimal,
        date_order=date_order,
        empty=empty,
        encoding=encoding,
        time_unit=time_unit,
        start=start,
        setups=setups,
        flow=flow,
    )
    return _warned(read_instances(path, options, every=False))[0]


def read_all(path: Source, **options: Any) -> list[Instance]:
    """Every instance in a file, or on the sheets of a workbook. The options are those of `read`."""
    return _warned(read_instances(path, Options(**options), every=True))


def read_instances(source: Source, options: Options, every: bool) -> list[Instance]:
    if _frame.is_frame(source):
        table = _frame.frame_table(source)
        if not table.body.height or not table.body.width:
            raise InputError("the frame is empty: expected a row for each job")
        return [finish(Contents(options, jobs=[table]).entries()[0].read(), options)]
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a path or a data frame, not {type(source).__name__}")
    file = Path(source).expanduser()
    with naming(file):
        entries, notes = _formats.entries_in(_formats.load(file), options)
        names = _names(entries, file)
        chosen = range(len(entries) if every else 1)
        if options.instance is not None:
            first = _formats.position(names, options.instance, "instance")
            chosen = range(first, first + 1)
        instances = []
        for index in chosen:
            draft = entries[index].read()
            draft.name = names[index]
            draft.notes = [*_origin(entries, index, options, every), *draft.notes, *notes]
            instances.append(finish(draft, options, (file.absolute(),)))
        return instances


@contextmanager
def naming(file: Path) -> Iterator[None]:
    """Puts the file's name before the message of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def finish(draft: Draft, options: Options, files: tuple[Path, ...] = ()) -> Instance:
    """Applies the options that hold for every kind of source."""
    draft.time_unit = _clock.agreed_unit(draft.time_unit, options.time_unit)
    draft.start = options.start or draft.start
    draft.flow = options.flow or draft.flow
    if options.setups is not None:
        with naming(file := Path(options.setups).expanduser()):
            tables = _formats.changeover_tables(_formats.load(file), options)
            add_changeovers(draft, tables, options, origin=file.name)
        files = (*files, file.absolute())
    if unused := [part + remark for part, remark in draft.unused.items()]:
        draft.notes.append(f"left out {_text.listed(unused, most=12)}")
    arguments = draft.arguments()
    arguments.update(notes=list(dict.fromkeys(draft.notes)), _files=files)
    if draft.due_dates is None or not np.isnan(due := np.asarray(draft.due_dates, float)).any():
        return Instance(**arguments)
    # A job with no due date gets one that no schedule can miss.
    arguments["due_dates"] = None
    undated = Instance(**arguments)
    return replace(undated, due_dates=np.nan_to_num(due, nan=np.ceil(undated._horizon())))


def _names(entries: list[Entry], file: Path) -> list[str]:
    if len(entries) == 1:
        return [file.stem if entries[0].sheet or not entries[0].name else entries[0].name]
    numbered = (entry.name or f"{file.stem}-{number}" for number, entry in enumerate(entries, 1))
    return _labels.distinct(numbered)


def _origin(entries: list[Entry], index: int, options: Options, every: bool) -> list[str]:
    sheets = list(dict.fromkeys(entry.sheet for entry in entries if entry.sheet))
    notes = [f"sheet {entries[index].sheet}"] if sheets else []
    if len(entries) > 1 and not every and options.instance is None:
        if len(sheets) == len(entries):
            return [f"{notes[0]} (for {_text.listed(sheets[1:])}, give {options.name('sheet')})"]
        notes.append(
            f"the first of {len(entries)} instances (choose with {options.name('instance')})"
        )
    return notes


def _warned(instances: list[Instance]) -> list[Instance]:
    for instance in instances:
        for note in instance.notes:
            if note.startswith(UNUSED_DUE_DATES):
                warnings.warn(note, stacklevel=3)
    return instances
