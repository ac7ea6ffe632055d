"""The front door for files and frames."""

import os
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import datetime, tzinfo
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.io._layout import Layout, options_of
from pfsp_rs.model._types import Flow
from pfsp_rs.reading import _sources
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._parts import Part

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
    rows: Mapping[str, str] | Mapping[int, str] | None = None,
    tables: Mapping[str, str] | None = None,
    per_piece: bool | None = None,
    hidden: bool | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    empty: float | None = None,
    encoding: str | None = None,
    time_unit: str | None = None,
    start: datetime | str | None = None,
    setups: str | os.PathLike[str] | None = None,
    flow: Flow | None = None,
    timezone: str | tzinfo | None = None,
    shifts: str | Collection[Any] | None = None,
    holidays: Collection[Any] | None = None,
    breaks: Collection[Any] | None = None,
    uninterrupted: Collection[str | int] | None = None,
    busy_until: float | Collection[Any] | None = None,
    skip_zeros: bool | None = None,
    parallel: int | Collection[Any] | None = None,
    lines: int | None = None,
    strict: bool = False,
    layout: Layout | str | os.PathLike[str] | None = None,
) -> Instance:
    """The instance in a table, a workbook, a benchmark file, a saved result or a data frame.

    The content decides how a file is read, and the instance's `notes` say what was understood.
    Each of its `doubts` is a `ReadWarning` too. A doubt, like an `InputError`, names the place
    and the argument that settles it.

    Args:
        path: A file, or a polars or pandas frame.
        instance: Which of several, by name or by number from 1. The default is the first.
        sheet: The sheet with the jobs, by name or by number from 1.
        jobs_in: "rows" or "columns".
        header: Whether the table's first row holds headings.
        columns: Roles by heading, letter or number, as in `{"Ship by": "due"}`. The roles are
            "job", "machine", "time", "setup", "quantity", "base", "unit", "step", "product",
            "due", "release", "weight", "rank", "family", "pinned", "parallel", "stage" and
            "ignore". "Orders!C" is that column of one table.
        rows: Roles by label, number or "Orders!7": "job", "setup", "count" or "ignore".
        tables: Roles by a sheet's or a table's name: "times", "orders", "details", "changeovers",
            "shifts", "power", "machines" or "ignore".
        per_piece: Whether the times are for one piece, and so multiplied by the quantity.
        hidden: Whether hidden rows and columns count.
        decimal: The decimal mark, "." or ",".
        date_order: "dmy" or "mdy", for dates such as 03/04/2027, or "serial" for 46391.
        empty: The time that an empty cell stands for.
        encoding: The text's encoding, such as "cp1250".
        time_unit: What plain numbers count: "s", "min", "h" or "d". Other times are converted.
        start: The date and time of time 0. Calendar dates in the file are counted from it.
        setups: Another file, with the changeover times.
        flow: "buffered", "blocking", "no-wait" or "no-idle".
        timezone: As for `Instance`, like the next five. The file's dates are read on that clock.
        shifts: They replace the file's, for the machines that they are given for.
        holidays: They add to the file's.
        breaks: Likewise.
        uninterrupted: The machines whose operations must not pause.
        busy_until: When each machine is first free.
        skip_zeros: Whether a job passes by a machine where its cell is 0 or empty.
        parallel: As for `Instance`, in place of the file's for the stages that it names. A list of
            the table's own machines, as in `{"Oven": ["Deck", "Rack"]}`, makes them one stage.
        lines: How many copies of the whole line stand side by side.
        strict: Raises an `InputError` in place of any doubt.
        layout: What `inspect` returned, or a file that it was saved in. Other arguments come first.
    """
    options = dict(locals())
    found = read_instances(options.pop("path"), options_of(options), every=False)[0]
    _sources.warn_of(found.doubts)
    return found


def read_all(path: Source, **options: Any) -> list[Instance]:
    """Every instance in a file, or on the sheets of a workbook. The options are those of `read`."""
    found = read_instances(path, options_of(options), every=True)
    _sources.warn_of(doubt for instance in found for doubt in instance.doubts)
    return found


def inspect(path: Source, **options: Any) -> Layout:
    """What `read` takes each sheet, row and column for, and why. The options are those of `read`.

    Where `read` would refuse the content, the layout shows how far it came, and the `error`.
    """
    return layout_of(path, options_of(options))


def layout_of(source: Source, options: Options) -> Layout:
    parts, instance, failure, own = list[Part](), None, None, list[str]()
    try:
        instance = read_instances(source, replace(options, strict=False), False, parts)[0]
        own = [doubt for doubt in instance.doubts if not doubt.endswith(_sources.MORE)]
    except InputError as error:
        if not parts:
            raise
        failure = str(error)
    # An instance keeps only the first of many doubts.
    doubts = dict.fromkeys([*(part.doubt for part in parts if part.doubt), *own])
    return Layout._of(source, options, parts, list(doubts), instance, failure)


def read_instances(
    source: Source, options: Options, every: bool, layout: list[Part] | None = None
) -> list[Instance]:
    if not isinstance(source, str | os.PathLike):
        return [Instance(**_sources.from_frame(source, options, layout))]
    with _sources.naming(file := Path(source).expanduser()):
        return [Instance(**found) for found in _sources.from_file(file, options, every, layout)]
