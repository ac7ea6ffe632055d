"""Plans and fronts as JSON, and back."""

import math
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from pfsp_rs.energy._front import Front
from pfsp_rs.energy._line import Line
from pfsp_rs.energy._model import EnergyModel
from pfsp_rs.energy._plan import Plan, plan_fields
from pfsp_rs.energy._result import EnergyResult
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import Ints
from pfsp_rs.reading import _json
from pfsp_rs.result import Improvement, Searched
from pfsp_rs.writing._json import json_text

PLAN, FRONT = "pfsp-energy-plan", "pfsp-energy-front"
_POINT_KEYS = ("makespan", "energy_kj", "energy_kwh", "z", "sequence", "speeds")
_SEARCH_KEYS = tuple(each.name for each in fields(Searched))
_GOAL_KEYS = ("objective", "max_makespan", "max_energy")


def public_fields(found: Plan | Front) -> dict[str, Any]:
    """What both `--json` and a stored file hold."""
    content: dict[str, Any] = {"speed_mode": found.speed_mode, "model": asdict(found.model)}
    if isinstance(found, Front):
        plans = found.table.select(_POINT_KEYS).to_dicts()
        content |= {"hypervolume": found.hypervolume, "knee": found._knee_index, "table": plans}
    else:
        content |= {key: getattr(found, key) for key in (*_POINT_KEYS, "jobs")}
    if isinstance(found, EnergyResult):
        content |= {key: getattr(found, key) for key in (*_GOAL_KEYS, "value")}
    if isinstance(found, Searched):
        content |= {key: getattr(found, key) for key in _SEARCH_KEYS}
    return content


def dumps(found: Plan | Front) -> str:
    content = public_fields(found)
    if isinstance(found, EnergyResult):
        content["history"] = [improvement._asdict() for improvement in found._improvements]
    content["instance"] = found.instance._stored()
    kind = FRONT if isinstance(found, Front) else PLAN
    return json_text(kind, content)


def restore(document: dict[str, Any]) -> Plan | Front:
    kind = document["format"]
    _json.check_format(document, kind)
    instance = Instance(**_json.instance_draft(document.get("instance")).arguments())
    try:
        line = Line(instance, EnergyModel(**document["model"]), document["speed_mode"])
        if kind == FRONT:
            rows = np.vstack([_row(line, point) for point in document["table"]])
            return Front(**{key: document[key] for key in _SEARCH_KEYS}, _line=line, _rows=rows)
        plan = plan_fields(line, _row(line, document))
        if "algorithm" not in document:
            return Plan(**plan)
        history = tuple(Improvement(**row) for row in document["history"])
        search = {key: document[key] for key in (*_SEARCH_KEYS, *_GOAL_KEYS)}
        return EnergyResult(**plan, **search, _improvements=history)
    except KeyError as error:
        raise InputError(f"the key {error} is missing") from None
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError(f"a value is not as this format has it ({error})") from None


def _row(line: Line, point: dict[str, Any]) -> Ints:
    order = _checks.permutation("sequence", point["sequence"], line.instance.num_jobs)
    row = np.concatenate([order, line.levels_of(point["speeds"])])
    for key, values in zip(("makespan", "energy_kj"), line.values(row[None]), strict=True):
        if not math.isclose(point[key], values[0]):
            raise InputError(f"a plan's {key} is {point[key]:g}, but it works out as {values[0]:g}")
    return row
