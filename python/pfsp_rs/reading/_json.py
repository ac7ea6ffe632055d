"""The stored JSON: an envelope that names its format and version, and instances within it."""

import json
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from pfsp_rs import _core
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.reading import _limits
from pfsp_rs.reading._draft import Draft

VERSIONS = {"pfsp-result": 1, "pfsp-energy-plan": 1, "pfsp-energy-front": 1}
"""The newest version of each format."""
_KEYS = [field.name for field in fields(Instance) if not field.name.startswith("_")]


def dumps(kind: str, version: int, content: Mapping[str, object]) -> str:
    """A document with one key on each line, which keeps it both readable and short."""
    document = {"format": kind, "version": version, "pfsp_rs": _core.VERSION, **content}
    lines = (
        f"  {json.dumps(key)}: {json.dumps(value, default=_plain)}"
        for key, value in document.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)


def parse(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg})"
        ) from None
    except (RecursionError, ValueError):
        raise InputError("this JSON is nested too deeply, or a number in it is too long") from None


def check_format(document: Any, kind: str, newest: int) -> None:
    found = document.get("format") if isinstance(document, dict) else None
    if found != kind:
        raise InputError(f"expected JSON with the format {kind!r}, found {found!r}")
    version = document.get("version")
    if not isinstance(version, int) or version < 1:
        raise InputError(f"expected a version from 1 to {newest}, found {version!r}")
    if version > newest:
        raise InputError(
            f"this file has format version {version}, and pfsp-rs {_core.VERSION} reads up to"
            f" version {newest}. Upgrade pfsp-rs to read it"
        )


def instance_fields(instance: Instance) -> dict[str, object]:
    """The arguments of `Instance` that differ from their defaults."""
    content = {key: getattr(instance, key) for key in _KEYS}
    for key in ("setups", "initial_setups"):
        if content[key] is not None and (content[key] == content[key][0]).all():
            content[key] = content[key][0]
    return {key: value for key, value in content.items() if value is not None}


def instance_draft(content: Any) -> Draft:
    if not isinstance(content, dict) or not isinstance(times := content.get("times"), list):
        raise InputError('expected a JSON object with "times": a list of times for each job')
    for key in content:
        if key not in _KEYS:
            raise InputError(f"unknown key {key!r} in the JSON. Expected: {', '.join(_KEYS)}")
    if times and isinstance(times[0], list):
        _limits.check_size(len(times), len(times[0]), "times")
    if not isinstance(content.get("notes", []), list):
        raise InputError('expected "notes" to be a list')
    instance = Instance(**content)
    checked = {key: getattr(instance, key) for key in _KEYS if key != "notes"}
    return Draft(**checked, notes=[*instance.notes])
