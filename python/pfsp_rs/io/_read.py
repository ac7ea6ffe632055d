"""The front door for files and frames."""

import os
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from pfsp_rs.instance import Instance
from pfsp_rs.reading import _sources
from pfsp_rs.reading._options import Options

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
    options = dict(locals())
    found = read_instances(options.pop("path"), Options(**options), every=False)[0]
    _sources.warn_of(found.notes)
    return found


def read_all(path: Source, **options: Any) -> list[Instance]:
    """Every instance in a file, or on the sheets of a workbook. The options are those of `read`."""
    found = read_instances(path, Options(**options), every=True)
    _sources.warn_of(note for instance in found for note in instance.notes)
    return found


def read_instances(source: Source, options: Options, every: bool) -> list[Instance]:
    if not isinstance(source, str | os.PathLike):
        return [Instance(**_sources.from_frame(source, options))]
    with _sources.naming(file := Path(source).expanduser()):
        return [Instance(**found) for found in _sources.from_file(file, options, every)]
