"""JSON: the envelope of a stored result, and the instance within it."""

import json
from typing import Any

from pfsp_rs import _core
from pfsp_rs.errors import InputError
from pfsp_rs.model._arguments import Arguments, checked
from pfsp_rs.model._types import VERSIONS
from pfsp_rs.reading import _limits
from pfsp_rs.reading._draft import STORED_KEYS, Draft

LAYOUT = "pfsp-layout"


def parse(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg})"
        ) from None
    except (RecursionError, ValueError):
        raise InputError("this JSON is nested too deeply, or a number in it is too long") from None


def check_format(document: Any, kind: str) -> None:
    found = document.get("format") if isinstance(document, dict) else None
    if found != kind:
        raise InputError(f"expected JSON with the format {kind!r}, found {found!r}")
    version, newest = document.get("version"), VERSIONS[kind]
    if not isinstance(version, int) or version < 1:
        raise InputError(f"expected a version from 1 to {newest}, found {version!r}")
    if version > newest:
        raise InputError(
            f"this file has format version {version}, and pfsp-rs {_core.VERSION} reads up to"
            f" version {newest}. Upgrade pfsp-rs to read it"
        )


def instance_arguments(content: Any) -> Arguments:
    """The content, if it has the shape of an instance's arguments."""
    if not isinstance(content, dict) or not isinstance(times := content.get("times"), list):
        raise InputError('expected a JSON object with "times": a list of times for each job')
    for key in content:
        if key not in STORED_KEYS:
            raise InputError(f"unknown key {key!r} in the JSON. Expected: {', '.join(STORED_KEYS)}")
    if times and isinstance(times[0], list):
        _limits.check_size(len(times), len(times[0]), "times")
    for key in ("notes", "doubts"):
        if not isinstance(content.get(key, []), list):
            raise InputError(f'expected "{key}" to be a list')
    return {STORED_KEYS[key]: value for key, value in content.items()}


def instance_draft(content: Any) -> Draft:
    found = checked(instance_arguments(content))
    found.update(notes=list(found["notes"]), doubts=list(found["doubts"]))
    return Draft(**found)
