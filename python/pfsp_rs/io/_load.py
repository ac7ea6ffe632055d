"""A result as JSON, and back."""

import math
import os
from pathlib import Path
from typing import Any

from pfsp_rs.errors import InputError
from pfsp_rs.evaluate import evaluate
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.model._types import VERSIONS
from pfsp_rs.reading import _formats, _json
from pfsp_rs.reading._decode import decode
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._sources import naming
from pfsp_rs.result import Improvement, Result
from pfsp_rs.writing._json import json_text

FORMAT = "pfsp-result"
_ENERGY_FORMATS = VERSIONS.keys() - {FORMAT}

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


def result_json(result: Result) -> str:
    content = {key: getattr(result, key) for key in _TYPES} | {
        "gap": result.gap,
        "jobs": result.jobs,
        "history": [improvement._asdict() for improvement in result._improvements],
        "instance": result.instance._stored(),
    }
    return json_text(FORMAT, content)


def load_result(path: str | os.PathLike[str]) -> Result | Any:
    """What `save` wrote as JSON, with its instance: a `Result`, or an energy plan or front."""
    with naming(file := Path(path).expanduser()):
        document = _json.parse(decode(_formats.load(file), Options())[0])
        if isinstance(document, dict) and str(document.get("format")) in _ENERGY_FORMATS:
            from pfsp_rs.energy._stored import restore

            return restore(document)
        _json.check_format(document, FORMAT)
        for key, expected in (_TYPES | {"history": list}).items():
            if key not in document or not isinstance(document[key], expected):
                raise InputError(f"the key {key!r} is missing, or its value is of the wrong type")
        instance = Instance(**_json.instance_draft(document.get("instance")).arguments())
        sequence = _checks.permutation("sequence", document["sequence"], instance.num_jobs).tolist()
        value = evaluate(instance, sequence, document["objective"])
        if not math.isclose(value, stored := _checks.real("value", document["value"])):
            raise InputError(f"the value is {stored:g}, but that of its sequence is {value:g}")
        try:
            history = tuple(Improvement(**row) for row in document["history"])
        except TypeError:
            keys = ", ".join(Improvement._fields)
            raise InputError(f"expected each row of 'history' to have the keys {keys}") from None
        stored_fields = {key: document[key] for key in _TYPES} | {"sequence": sequence}
        return Result(instance=instance, _improvements=history, **stored_fields)
