"""Stored JSON, in an envelope that names its format and version."""

import json
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from pfsp_rs import _core
from pfsp_rs.model._types import VERSIONS


def json_text(kind: str, content: Mapping[str, Any], to_edit: Collection[str] = ()) -> str:
    """A document with one key on each line, which keeps it both readable and short.

    The lists that a person is `to_edit` get a line for each item, in their own letters.
    """
    document = {"format": kind, "version": VERSIONS[kind], "pfsp_rs": _core.VERSION, **content}
    lines = []
    for key, value in document.items():
        text = json.dumps(value, default=_plain)
        if key in to_edit and value:
            text = "[\n" + ",\n".join(f"    {_legible(item)}" for item in value) + "\n  ]"
        lines.append(f"  {json.dumps(key)}: {text}")
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _legible(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if text.isprintable() else json.dumps(value)


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)
