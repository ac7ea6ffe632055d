"""Tables of results, long or wide, in the one shape that the statistics use."""

from pathlib import Path
from typing import Any

import polars as pl

from pfsp_rs.errors import InputError
from pfsp_rs.model import _checks
from pfsp_rs.stats._source import as_frame

EVERYTHING = "all"
"""The group of instances that have none, and the group of all instances."""

_INSTANCE_NAMES = ("instance", "instances", "dataset", "data set", "problem", "name", "id", "index")
_ALGORITHM_NAMES = ("algorithm", "method", "solver")
_ANNOTATIONS = ("group", "jobs", "machines", "best_known", "run", "seed")
_BLANKS = ("", "-", "na", "n/a", "nan", "null", "none")


def tidy(
    table: Any, instance: str | None = None, algorithm: str | None = None, value: str | None = None
) -> pl.DataFrame:
    """One row for each result: `instance`, `algorithm`, `value`, `group` and `best_known`.

    A long table has a column of algorithms. A wide table has a column for each algorithm. Every
    function here tidies its table, so call this only to name columns that it would not find.

    Args:
        table: A study folder, a CSV or Excel file, a polars or pandas frame, a dict of columns,
            or a matrix with a row for each instance.
        instance: The column of instances. The default is "instance", "dataset" or "problem",
            and in a wide table a first column of text.
        algorithm: The column of algorithms. The default is "algorithm", "method" or "solver".
        value: The column of results. The default is "value", or the only other column.
    """
    frame = as_frame(table)
    if frame.is_empty():
        raise InputError("the table has no results")
    instance = _column(frame, instance, *_INSTANCE_NAMES)
    algorithm = _column(frame, algorithm, *_ALGORITHM_NAMES)
    notes = {name: found for name in _ANNOTATIONS if (found := _column(frame, None, name))}
    if algorithm is None and value is not None:
        raise InputError(f"value={value!r} needs a long table, with a column of algorithms")
    if algorithm is None and instance is None and _holds_labels(frame.to_series()):
        instance = frame.columns[0]
    rest = [name for name in frame.columns if name not in (instance, algorithm, *notes.values())]

    if instance is not None:
        instances = _labels(frame[instance])
    elif algorithm is None:
        instances = pl.Series(range(1, frame.height + 1)).cast(pl.String)
    else:
        raise _unnamed("instance", frame)
    if algorithm is not None:
        value = _column(frame, value, "value") or (rest[0] if len(rest) == 1 else None)
        if value is None:
            raise _unnamed("value", frame)
        parts = [(_labels(frame[algorithm]), _numbers(frame[value], instances))]
    elif rest:
        parts = [
            (pl.repeat(name, frame.height, eager=True), _numbers(frame[name], instances))
            for name in rest
        ]
    else:
        raise InputError("the table has no column of results")

    known = _numbers(frame[notes["best_known"]], instances) if "best_known" in notes else None
    shared = {"group": _groups(frame, notes), "best_known": known}
    long = pl.concat(
        pl.DataFrame({"instance": instances, "algorithm": names, "value": values, **shared})
        for names, values in parts
    )
    return _one_for_each_instance(long.cast({"best_known": pl.Float64}))


def read_best_known(file: Path) -> dict[str, float]:
    """The columns `instance` and `best_known` of a table."""
    frame = as_frame(file)
    instance, known = _column(frame, None, *_INSTANCE_NAMES), _column(frame, None, "best_known")
    if instance is None or known is None:
        raise InputError(f"{file} needs the columns instance and best_known")
    names = _labels(frame[instance])
    for name in names.filter(names.is_duplicated())[:1]:
        raise InputError(f"{file} has instance {name} more than once")
    return dict(pl.DataFrame([names, _numbers(frame[known], names)]).drop_nulls().rows())


def _column(frame: pl.DataFrame, given: str | None, *usual: str) -> str | None:
    if given is not None:
        return _checks.choice("column", given, frame.columns)
    lowered = {name.strip().lower(): name for name in reversed(frame.columns)}
    return next((lowered[name] for name in usual if name in lowered), None)


def _unnamed(role: str, frame: pl.DataFrame) -> InputError:
    return InputError(
        f"the table has no column {role!r}, only {', '.join(frame.columns)}."
        f" Rename one, or name it with stats.tidy(table, {role}=...)"
    )


def _holds_labels(column: pl.Series) -> bool:
    if not column.name:
        return True
    if column.dtype.is_numeric():
        return False
    cells = column.cast(pl.String).drop_nulls().to_list()
    if len(cells) > 3 and any(cells == [str(n + i) for i in range(len(cells))] for n in (0, 1)):
        raise InputError(
            f"column {column.name!r} counts the rows: is it an algorithm or the instances?"
            " Call the column of instances 'instance'"
        )
    return bool(cells) and pl.Series(cells).cast(pl.Float64, strict=False).is_null().all()


def _labels(column: pl.Series) -> pl.Series:
    if column.has_nulls():
        row = column.is_null().arg_true()[0] + 1
        raise InputError(f"column {column.name!r} is empty in result {row}")
    return column.cast(pl.String)


def _numbers(column: pl.Series, instances: pl.Series) -> pl.Series:
    """Blanks and NaN become null."""
    if column.dtype.is_numeric() or column.dtype == pl.Null:
        numbers = column.cast(pl.Float64)
        faulty = numbers.is_infinite()
    elif column.dtype in (pl.String, pl.Categorical, pl.Enum):
        text = column.cast(pl.String).str.strip_chars()
        numbers = text.cast(pl.Float64, strict=False)
        faulty = numbers.is_infinite().fill_null(~text.str.to_lowercase().is_in(_BLANKS))
    else:
        raise InputError(f"column {column.name!r} holds {column.dtype}; expected numbers")
    for row in faulty.arg_true()[:1]:
        hint = "" if numbers.count() else ". A long table needs a column called 'algorithm'"
        raise InputError(
            f"column {column.name!r} holds {column[row]!r} for instance {instances[row]};"
            f" expected a finite number{hint}"
        )
    return numbers.fill_nan(None)


def _groups(frame: pl.DataFrame, notes: dict[str, str]) -> pl.Series:
    if "group" in notes:
        return _labels(frame[notes["group"]])
    if "jobs" in notes and "machines" in notes:
        return _labels(frame[notes["jobs"]]) + "x" + _labels(frame[notes["machines"]])
    return pl.repeat(EVERYTHING, frame.height, eager=True)


def _one_for_each_instance(long: pl.DataFrame) -> pl.DataFrame:
    for column in ("group", "best_known"):
        pairs = long.select("instance", column).drop_nulls().unique(maintain_order=True)
        for name in pairs.filter(pl.col("instance").is_duplicated())["instance"][:1]:
            raise InputError(f"instance {name} has more than one {column}")
    return long.with_columns(pl.col("best_known").max().over("instance"))
