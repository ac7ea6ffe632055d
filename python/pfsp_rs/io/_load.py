"""Opens what `save` wrote as JSON, and checks its figures against its instance."""

import math
import os
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from pfsp_rs.energy import EnergyModel, EnergyResult, Front, Plan, Tariff
from pfsp_rs.energy._line import Line
from pfsp_rs.energy._lines import line_for
from pfsp_rs.energy._plan import plan_fields, row_of, starts_in
from pfsp_rs.energy._result import GOAL_KEYS, TIMED_KEYS
from pfsp_rs.energy._timed import Terms
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.io._dispatch import check_pins, checked_dispatch
from pfsp_rs.model import _checks
from pfsp_rs.model._changes import Changes
from pfsp_rs.model._types import PLAN_VERSIONS, Ints
from pfsp_rs.reading import _formats, _json
from pfsp_rs.reading._sources import naming
from pfsp_rs.result import Improvement, Result, Searched
from pfsp_rs.search._scaled import Scaled, check_objective

_NUMBER = int | float
_TYPES: dict[str, Any] = {
    "objective": str,
    "value": _NUMBER,
    "lower_bound": _NUMBER,
    "optimal": bool,
    "sequence": list,
    "algorithm": str,
    "settings": dict,
    "runtime": _NUMBER,
    "iterations": int,
    "time_limit": _NUMBER | None,
    "seed": int,
    "threads": int,
    "stopped": str,
}


def load_result(path: str | os.PathLike[str]) -> Result | Any:
    """What `save` wrote as JSON, with its instance: a `Result`, or an energy plan or front."""
    with naming(file := Path(path).expanduser()):
        document = _formats.document_in(file)
        if isinstance(document, dict) and document.get("format") in (Plan._format, Front._format):
            return _with_speeds(document)
        return _result(document)


def is_saved_plan(file: Path) -> bool:
    """Whether the file says that it is one of those that `load_result` opens."""
    try:
        document = _formats.document_in(file)
    except InputError:
        return False
    return isinstance(document, dict) and document.get("format") in list(PLAN_VERSIONS)


def _result(document: Any) -> Result:
    _json.check_format(document, Result._format)
    for key, expected in (_TYPES | {"history": list}).items():
        if key not in document or not isinstance(document[key], expected):
            raise InputError(f"the key {key!r} is missing, or its value is of the wrong type")
    instance = _instance(document)
    sequence = _checks.permutation("sequence", document["sequence"], instance.num_jobs).tolist()
    dispatch = checked_dispatch(document.get("dispatch"), instance)
    value = Scaled(instance, document["objective"]).evaluate(np.array(sequence), dispatch)
    if not math.isclose(value, stored := _checks.real("value", document["value"], -math.inf)):
        plan = "dispatch" if dispatch else "sequence"
        raise InputError(f"the value is {stored:g}, but that of its {plan} is {value:g}")
    try:
        history = tuple(Improvement(**row) for row in document["history"])
    except TypeError:
        keys = ", ".join(Improvement._fields)
        raise InputError(f"expected each row of 'history' to have the keys {keys}") from None
    stored_fields = {key: document[key] for key in _TYPES} | {"sequence": sequence}
    then, pinned = document.get("then"), document.get("pinned", [])
    if then is not None:
        check_objective(instance, then)
    if (first := instance._jobs("pinned", pinned)) != sequence[: len(first)]:
        raise InputError("the sequence does not begin with its pinned jobs")
    if dispatch is not None:
        check_pins(dispatch, instance, first)
    return Result(
        instance=instance,
        then=then,
        pinned=[instance.job_names[job] for job in first],
        _improvements=history,
        _changes=_changes(document.get("changes")),
        _dispatch=dispatch,
        **stored_fields,
    )


def _changes(content: Any) -> Changes | None:
    if content is None:
        return None
    lists = dict.fromkeys(("finished", "started", "new", "removed"), list)
    kinds: dict[str, Any] = {"now": _NUMBER, **lists, "moved": dict}
    if (
        not isinstance(content, dict)
        or content.keys() - {"set_up_for"} != kinds.keys()
        or not isinstance(states := content.get("set_up_for", {}), dict)
        or not all(isinstance(jobs, list) and jobs for jobs in states.values())
        or not all(isinstance(job, str | None) for jobs in states.values() for job in jobs)
        or not all(isinstance(content[key], kind) for key, kind in kinds.items())
        or not all(isinstance(shift, _NUMBER) for shift in content["moved"].values())
        or not all(isinstance(job, str) for key in kinds if key != "now" for job in content[key])
    ):
        raise InputError(f"expected 'changes' as `save` writes it, with {', '.join(kinds)}")
    return Changes(**content)


def _with_speeds(document: dict[str, Any]) -> Plan | Front:
    _json.check_format(document, document["format"])
    instance, keys = _instance(document), [each.name for each in fields(Searched)]
    try:
        is_front = document["format"] == Front._format
        points = document["table"] if is_front else [document]
        terms = Terms(
            document.get("tariff") and Tariff._loaded(document["tariff"]),
            document.get("max_power"),
            document.get("keep_due_dates", False),
            document.get("max_makespan") if is_front else None,
            starts_in(points, instance),
        )
        line = line_for(instance, EnergyModel(**document["model"]), document["speed_mode"], terms)
        rows = np.vstack([_row(line, point) for point in points])
        if is_front:
            return Front(**{key: document[key] for key in keys}, _line=line, _rows=rows)
        plan = plan_fields(line, rows[0])
        if "algorithm" not in document:
            return Plan(**plan)
        history = tuple(Improvement(**row) for row in document["history"])
        search = {key: document[key] for key in (*keys, *GOAL_KEYS)}
        search |= {key: document[key.lstrip("_")] for key in TIMED_KEYS if "starts" in document}
        return EnergyResult(**plan, **search, _improvements=history)
    except KeyError as error:
        raise InputError(f"the key {error} is missing") from None
    except InputError:
        raise
    except (AttributeError, IndexError, TypeError, ValueError) as error:
        raise InputError(f"a value is not as this format has it ({error})") from None


def _instance(document: dict[str, Any]) -> Instance:
    return Instance(**_json.instance_arguments(document.get("instance")))


def _row(line: Line, point: dict[str, Any]) -> Ints:
    row = row_of(line, point)
    for key, values in line.figures(row[None]).items():
        if key != "peak_kw" and not math.isclose(point[key], values[0], abs_tol=1e-9):
            raise InputError(f"a plan's {key} is {point[key]:g}, but it works out as {values[0]:g}")
    return row
