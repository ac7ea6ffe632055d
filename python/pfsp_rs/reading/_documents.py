"""The instances in a JSON document, ours or anyone's."""

from functools import partial
from typing import Any

from pfsp_rs.errors import InputError
from pfsp_rs.model._types import PLAN_VERSIONS
from pfsp_rs.reading import _cells, _json, _labels, _limits
from pfsp_rs.reading._draft import PER_JOB, STORED_KEYS, Draft, Entry, ready
from pfsp_rs.reading._grid import Grid
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._parts import Part
from pfsp_rs.reading._tables.sheets import Contents, tables_in

_SIDES = {"n": "job", "jobs": "job", "m": "machine", "machines": "machine"}
_LISTS = set(STORED_KEYS) - {"lines"}


def entries(document: Any, options: Options) -> list[Entry]:
    if isinstance(document, dict):
        if (kind := document.get("format")) == _json.LAYOUT:
            raise InputError(f"this is a layout. Give it with {options.name('layout')}")
        if isinstance(kind, str) and kind in PLAN_VERSIONS:
            _json.check_format(document, kind)
            return ready([_json.instance_draft(document.get("instance"))])
        if "times" in document and not any(map(_side, document)):
            return ready([_json.instance_draft(document)])
        inner = [value for value in document.values() if isinstance(value, list | dict)]
        if len(inner) != 1 or not _is_list_of(inner[0], dict):
            return ready([_foreign(document, options, [])])
        document = inner[0]
    if _is_list_of(document, dict) and all(map(_matrices, document)):
        reads = ((each.get("name"), partial(_foreign, each, options)) for each in document)
        return [Entry(name if isinstance(name, str) else None, read) for name, read in reads]
    if _is_list_of(document, dict):
        rows = list(map(_flat, document))
        keys = list(dict.fromkeys(key for row in rows for key in row))
        _limits.check_cells(len(rows), len(keys))
        document = [keys, *([row.get(key) for key in keys] for row in rows)]
    if not _is_list_of(document, list):
        raise InputError("expected a JSON list of rows, or of objects with the same keys")
    grid = Grid.of([list(map(_cells.as_cell, row)) for row in document], "frame")
    return Contents(tables_in(grid, options)).entries()


def _flat(row: dict[str, Any]) -> dict[str, Any]:
    """A job's list or object of times, as a key for each machine."""
    flat: dict[str, Any] = {}
    for key, value in row.items():
        timed = _labels.mentions(key, "time") or key in ("p", "ops", "operations")
        if timed and isinstance(value, list):
            value = {f"M{number}": time for number, time in enumerate(value, 1)}
        elif isinstance(value, list | dict) and any(map(str.isdecimal, str(value))) and not timed:
            raise InputError(f'{key!r} holds numbers. If they are times, rename it to "times"')
        flat |= value if timed and isinstance(value, dict) else {key: value}
    return flat


def _foreign(content: dict[str, Any], options: Options, _: list[Part]) -> Draft:
    """An object with one matrix, under whatever key, and perhaps its sizes and the jobs' dates."""
    matrices = _matrices(content)
    if len(keys := [key for key in matrices if _labels.role(key) == "time"] or matrices) != 1:
        raise InputError('expected a JSON object with "times": a list of times for each job')
    (key,), doubts, sizes, found = keys, [], {}, dict[str, Any]()
    for name, value in content.items():
        side, role = _side(name), _labels.role(name)
        if name == "parallel" or (name == "lines" and isinstance(value, int)):
            found |= {} if isinstance(value, bool) else {name: value}
        elif side and isinstance(value, int | list) and name != key:
            sizes[side] = len(value) if isinstance(value, list) else value
            found |= {f"{side}_names": value} if _is_list_of(value, str) else {}
            if side == "machine" and _are_counts(value):
                doubts.append(f'the key {name!r} may count machines. If so, name it "parallel"')
        elif isinstance(value, list) and (role in PER_JOB or name in _LISTS) and name != key:
            found[PER_JOB.get(role or "", name)] = value
        elif name in ("flow", "time_unit"):
            found[name] = value
        elif isinstance(value, list | dict) and name != key:
            doubts.append(f"the key {name!r} is left out. To use it, name it as Instance does")
    times = _json.instance_draft({"times": content[key]}).times
    fitting = [
        each
        for jobs_in, each in (("rows", times), ("columns", times.T))
        if options.jobs_in in (None, jobs_in)
        if (sizes.get("job", len(each)), sizes.get("machine", each.shape[1])) == each.shape
    ]
    if not fitting:
        raise InputError(f"the shape of {key!r}, {times.shape}, does not fit the sizes beside it")
    if len(fitting) > 1 and 1 < len(times) <= times.shape[1]:
        advice = options.either("jobs_in", "columns", "rows")
        doubts.append(f"each row of {key!r} is read as a job, but may be a machine. {advice}")
    remarks = {"notes": [f"times from the key {key!r}"], "doubts": doubts}
    return _json.instance_draft(found | remarks | {"times": fitting[0].tolist()})


def _side(key: str) -> str | None:
    """What a key such as "n_jobs" counts."""
    words = [word for word in _labels.words(key) if word not in ("num", "nb", "number", "of")]
    return _SIDES.get(" ".join(words).removeprefix("n "))


def _are_counts(value: Any) -> bool:
    """The numbers that name machines would all differ."""
    return _is_list_of(value, int) and len(set(value)) < len(value)


def _matrices(content: dict[str, Any]) -> list[str]:
    return [key for key, value in content.items() if _is_list_of(value, list) and key != "parallel"]


def _is_list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(each, kind) for each in value)
